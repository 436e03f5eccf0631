"""Triplet energy and forces by LAMMPS' threebody/table, with one MPI rank for each core.

The table is that of `macroion export lammps`, and LAMMPS computes no pair terms. It has no skin on
its neighbour lists. Only steps that evaluate the forces are timed, by LAMMPS' own clock: not its
start, the reading of the table, or the building of the lists.
"""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from comparison.machine import CACHE, LAUNCHER, THREADS, Reals
from comparison.suspension import State

# The wheel's own entry point, which finds the MPI library of the mpich wheel.
_LAMMPS = [sys.executable, "-c", "from lammps.executable import lmp; lmp()"]
_MPIEXEC = str(Path(sys.prefix, "bin", "mpiexec"))
_LEAST_ATOMS_PER_RANK = 32

_SCRIPT = """
units lj
region box block 0 {side} 0 {side} 0 {side}
create_box 1 box
mass 1 1
{atoms}
pair_style threebody/table
pair_coeff * * triplet.3b {element}
neighbor 0 bin
neigh_modify once yes one 10000
dump forces all custom 1 forces.dump fx fy fz
dump_modify forces sort id format float %.17g
run 0 post no
print "energy $(pe*atoms:%.17g)"
undump forces
run {steps} pre no
"""


@dataclass(frozen=True)
class Evaluation:
    seconds: float
    energy: float
    forces: Reals


class Lammps:
    """The table for one cutoff and count of bins, which is slow to make and so kept for reuse."""

    def __init__(self, state: State, cutoff_nm: float, bins: int) -> None:
        flags = [*state.flags(), f"--triplet-cutoff={cutoff_nm}", f"--triplet-bins={bins}"]
        self._state = state
        self._folder = CACHE / ("lammps" + "".join(flags))
        if not (self._folder / "triplet.table").exists():
            self._folder.mkdir(parents=True, exist_ok=True)
            self._output_of([str(LAUNCHER), "export", "lammps", *flags, f"--output={self._folder}"])

    def evaluate(self, positions: Reals, steps: int) -> Evaluation:
        script = _SCRIPT.format(
            side=self._state.side(len(positions)),
            atoms="\n".join(f"create_atoms 1 single {x} {y} {z}" for x, y, z in positions),
            element=(self._folder / "macroion.lmp").read_text().split()[-1],
            steps=steps,
        )
        (self._folder / "in.lammps").write_text(script)
        mpi = [_MPIEXEC, "-n", str(min(THREADS, len(positions) // _LEAST_ATOMS_PER_RANK))]
        log = self._output_of([*mpi, *_LAMMPS, "-in", "in.lammps", "-log", "none", "-nocite"])
        return Evaluation(
            float(re.findall(r"^Loop time of (\S+)", log, re.M)[-1]) / steps,
            float(re.findall(r"^energy (\S+)", log, re.M)[-1]),
            np.loadtxt(self._folder / "forces.dump", skiprows=9),
        )

    def _output_of(self, command: list[str]) -> str:
        done = subprocess.run(command, cwd=self._folder, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
        return done.stdout
