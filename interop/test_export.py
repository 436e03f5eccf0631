"""Real LAMMPS, given the exported tables, gives the command's own energies and forces."""

import itertools
import runpy
import sys
from types import SimpleNamespace

import numpy as np
import pytest

STATE = ["--diameter", 100, "--valence", 300, "--volume-fraction", 0.03, "--salt", "5uM"]
BOX = 8000.0

# LAMMPS' name for the units, their length in nm, and kT in their energy.
REDUCED = ("lj", 100.0, 1.0)
REAL = ("real", 0.1, 0.5925)
SI = ("si", 1e9, 4.116e-21)


def flags(units):
    return ["--length-unit", units[1], "--kt", units[2]]


def simulate(run_lammps, folder, positions, units, box=BOX):
    """Each macroion's energy in kT and force in kT/nm, by LAMMPS with the exported lines."""
    style, length, kt = units
    edge = box / length
    atoms = [f"create_atoms 1 single {x} {y} {z}" for x, y, z in positions / length]
    script = [
        f"units {style}",
        "atom_modify sort 0 0",
        f"region box block 0 {edge} 0 {edge} 0 {edge}",
        "create_box 1 box",
        "mass 1 1",
        *atoms,
        "include macroion.lmp",
        "neighbor 0 nsq",
        "compute energy all pe/atom",
        "dump out all custom 1 out.dump c_energy fx fy fz",
        "dump_modify out sort id format float %.17g",
        "run 0",
    ]
    run_lammps("\n".join(script) + "\n", folder)
    table = np.loadtxt(folder / "out.dump", skiprows=9) / kt
    return table[:, 0], table[:, 1:] / length


def cluster(count, radius, seed):
    """Macroions at random in a ball, the first two of them almost in contact."""
    rng = np.random.default_rng(seed)
    points = [np.zeros(3), np.array([60.03, 80.04, 0.0])]
    while len(points) < count:
        point = rng.uniform(-radius, radius, 3)
        if np.linalg.norm(point) < radius and np.linalg.norm(points - point, axis=1).min() > 100:
            points.append(point)
    return np.array(points) + BOX / 2


def listed(values):
    return ",".join(map(str, values))


def pair_sum(macroion, positions):
    """The energy and forces from `macroion pair`, with no cutoff."""
    i, j = np.triu_indices(len(positions), 1)
    apart = positions[i] - positions[j]
    r = np.linalg.norm(apart, axis=1)
    pair = macroion("pair", *STATE, "--r", listed(r))
    push = apart * (pair["force_kT_per_nm"] / r)[:, None]
    forces = np.zeros_like(positions)
    np.add.at(forces, i, push)
    np.add.at(forces, j, -push)
    return sum(pair["total_kT"]), forces


def box_energy(macroion, folder, positions, box, *words):
    lines = [str(len(positions)), f'Lattice="{box} 0 0 0 {box} 0 0 0 {box}"']
    lines += [f"C {x} {y} {z}" for x, y, z in positions]
    (folder / "box.xyz").write_text("\n".join(lines) + "\n")
    return macroion("energy", folder / "box.xyz", *STATE, *words)


def assert_forces_agree(found, expected):
    error = np.linalg.norm(found - expected, axis=1) / np.linalg.norm(expected, axis=1)
    assert error.max() < 1e-5


@pytest.mark.parametrize("units", [REDUCED, REAL, SI], ids=lambda units: units[0])
def test_pair_energy_and_forces(macroion, run_lammps, tmp_path, units):
    macroion("export", "lammps", *STATE, *flags(units), "--output", tmp_path)
    positions = cluster(20, 350, seed=1)
    energies, forces = simulate(run_lammps, tmp_path, positions, units)
    expected_energy, expected_forces = pair_sum(macroion, positions)
    assert energies.sum() == pytest.approx(expected_energy, rel=1e-5)
    assert_forces_agree(forces, expected_forces)


def test_periodic_box_in_linear_response(macroion, run_lammps, tmp_path):
    linear = ["--expansion", "linear"]
    macroion("export", "lammps", *STATE, *linear, "--cutoff", 1500, "--output", tmp_path)
    sites = np.array(list(itertools.product([130.0, 390.0, 650.0], repeat=3)))
    positions = sites + np.random.default_rng(2).uniform(-75, 75, sites.shape)
    energies, forces = simulate(run_lammps, tmp_path, positions, ("nano", 1.0, 1.0), box=780)
    ours = box_energy(macroion, tmp_path, positions, 780, *linear, "--forces", "--tolerance", 1e-7)
    assert energies.sum() == pytest.approx(ours["pair_linear_kT"], rel=1e-5)
    assert_forces_agree(forces, np.reshape(ours["forces_kT_per_nm"], (-1, 3)))


@pytest.fixture(scope="module")
def triplet_export(macroion, tmp_path_factory):
    folder = tmp_path_factory.mktemp("triplet")
    words = ["--triplet-cutoff", 360, "--triplet-bins", 24, "--output", folder]
    return folder, macroion("export", "lammps", *STATE, *flags(REAL), *words)


def triplet_part(run_lammps, folder, positions, box=BOX):
    """What LAMMPS gives with the exported lines, less what it gives with the pair table alone."""
    whole = simulate(run_lammps, folder, positions, REAL, box)
    alone = folder / "pair-only"
    alone.mkdir(exist_ok=True)
    lines = (folder / "macroion.lmp").read_text().splitlines()
    kept = "\n".join(lines[:-1]).replace(" threebody/table", "")
    (alone / "macroion.lmp").write_text(kept.replace("pair.table", "../pair.table") + "\n")
    pair = simulate(run_lammps, alone, positions, REAL, box)
    return whole[0] - pair[0], whole[1] - pair[1]


def test_triplet_energy_of_a_cluster(macroion, run_lammps, triplet_export):
    folder, export = triplet_export
    positions = cluster(8, export["triplet_taper_start_nm"] / 2, seed=3)
    energies, _ = triplet_part(run_lammps, folder, positions)
    ours = box_energy(macroion, folder, positions, 1200, "--tolerance", 1e-3)["triplet_kT"]
    assert export["triplet_binning_error"] < 0.3
    assert energies.sum() == pytest.approx(ours, rel=export["triplet_binning_error"])


def sides_of(triangles):
    return np.linalg.norm(triangles - np.roll(triangles, 1, axis=1), axis=2)


def tapered_energies(macroion, triangles, export):
    """The potential that docs/export.md says the table holds."""
    sides = sides_of(triangles)
    words = [f"--sides={listed(three)}" for three in sides]
    start, end = export["triplet_taper_start_nm"], export["triplet_cutoff_nm"]
    t = np.clip((end - sides) / (end - start), 0, 1)
    return macroion("triplet", *STATE, *words)["energy_kT"] * (t * t * (3 - 2 * t)).prod(axis=1)


def test_triplet_energies_and_forces_of_lone_triangles(macroion, run_lammps, triplet_export):
    folder, export = triplet_export
    rng = np.random.default_rng(4)
    triangles = rng.uniform(-160, 160, (2000, 3, 3))
    triangles = triangles[sides_of(triangles).min(axis=1) > 100.1][:512]
    places = np.array(list(itertools.product(np.arange(1000.0, 16000, 2000), repeat=3)))
    positions = (triangles + places[:, None]).reshape(-1, 3)
    energies, forces = triplet_part(run_lammps, folder, positions, box=16000)
    energies = energies.reshape(-1, 3).sum(axis=1)

    move = 1e-3 * rng.normal(size=triangles.shape)
    shapes = np.concatenate([triangles, triangles + move, triangles - move])
    expected, after, before = tapered_energies(macroion, shapes, export).reshape(3, -1)
    untapered = sides_of(triangles).max(axis=1) < export["triplet_taper_start_nm"]
    worst = np.abs(energies[untapered] / expected[untapered] - 1).max()
    assert export["triplet_binning_error"] / 10 < worst < export["triplet_binning_error"]

    # The errors of single bins have either sign, so over many triangles little is left of them.
    assert energies.sum() == pytest.approx(expected.sum(), rel=0.01)
    work = (forces.reshape(move.shape) * move).sum(axis=(1, 2))
    expected_work = (before - after) / 2
    assert work @ expected_work / (expected_work @ expected_work) == pytest.approx(1, abs=0.03)
    assert np.linalg.norm(work - expected_work) < 0.15 * np.linalg.norm(expected_work)


def test_hoomd_table_on_the_grid_that_hoomd_assumes(macroion, tmp_path, monkeypatch):
    """HOOMD is not on PyPI, so a stand-in records what the exported module would hand to it."""
    export = macroion("export", "hoomd", *STATE, *flags(REAL), "--output", tmp_path)
    pair = SimpleNamespace(Table=lambda nlist: SimpleNamespace(params={}, r_cut={}))
    monkeypatch.setitem(sys.modules, "hoomd", SimpleNamespace(md=SimpleNamespace(pair=pair)))
    table = runpy.run_path(export["input"])["pair_force"](nlist=None)
    params, cutoff = table.params["A", "A"], table.r_cut["A", "A"]

    _, length, kt = REAL
    nodes = length * np.linspace(params["r_min"], cutoff, len(params["U"]), endpoint=False)
    r = np.linspace(100, 900, 57)
    ours = macroion("pair", *STATE, "--r", listed(r))
    assert np.interp(r, nodes, params["U"]) / kt == pytest.approx(ours["total_kT"], rel=1e-5)
    forces = np.interp(r, nodes, params["F"]) / (kt * length)
    assert forces == pytest.approx(ours["force_kT_per_nm"], rel=1e-5)

    u, step = params["U"][nodes < 100], (nodes[1] - nodes[0]) / length
    slope = (u[:-4] - 8 * u[1:-3] + 8 * u[3:-1] - u[4:]) / (12 * step)
    assert params["F"][2 : len(u) - 2] == pytest.approx(-slope, rel=1e-5)
    assert np.interp(90, nodes, params["U"]) / kt > ours["total_kT"][0] + 100
