"""Runs `macroion sweep` at two sizes and the SciPy peer on a few of its rows, and compares them."""

import csv
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import sweep_peer

LAUNCHER = Path(__file__).resolve().parent.parent / "macroion"
DISTANCE_NM = 250
SIDE_NM = 150
PEER_ROWS = 3
COLUMNS = {
    "kappa": "kappa_per_nm",
    "volume_correction": "volume_energy_correction_kT",
    "pair": "pair_total_kT",
    "triplet": "triplet_kT",
}


def run_sweep(valences: int, output: Path) -> tuple[float, float]:
    """The seconds and peak megabytes of the whole process, for 1,000 states per valence."""
    flags = (
        f"--diameter 100nm --valence 100:600:{valences} --volume-fraction 0.005:0.1:50 "
        f"--salt 0.1uM:20uM:20:log --r {DISTANCE_NM} --sides {SIDE_NM},{SIDE_NM},{SIDE_NM}"
    )
    start = time.perf_counter()
    process = subprocess.Popen(
        [LAUNCHER, "sweep", *flags.split(), "--output", output], stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("the sweep failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def run_peer(row: dict[str, str]) -> float:
    """The peer's seconds for one row, which must agree with ours."""
    state = [float(row[name]) for name in ("diameter_nm", "valence", "volume_fraction")]
    start = time.perf_counter()
    wanted = sweep_peer.columns(
        state[0], state[1], state[2], float(row["salt_molar"]), DISTANCE_NM, SIDE_NM
    )
    seconds = time.perf_counter() - start
    for key, prefix in COLUMNS.items():
        got = next(float(value) for name, value in row.items() if name.startswith(prefix))
        if not math.isclose(got, wanted[key], rel_tol=10 * sweep_peer.ACCURACY):
            sys.exit(f"{prefix}: macroion gives {got}, and SciPy {wanted[key]}")
    return seconds


def main() -> None:
    subprocess.run([LAUNCHER, "--version"], check=True, stdout=subprocess.DEVNULL)
    print("| states | seconds | peak MB |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for valences in (10, 100):
            output = Path(folder, f"{valences}.csv")
            seconds, megabytes = run_sweep(valences, output)
            print(f"| {1000 * valences:,} | {seconds:.1f} | {megabytes:.0f} |", flush=True)
        with output.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
    peer = sum(map(run_peer, rows[:: len(rows) // PEER_ROWS + 1])) / PEER_ROWS
    ours = seconds / len(rows)
    print(f"\nper state: SciPy {peer:.2f} s on one core, macroion {1e3 * ours:.2f} ms")
    print(f"ratio: {peer / ours:.0f}")


if __name__ == "__main__":
    main()
