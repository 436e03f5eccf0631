"""`macroion sweep`, with one pair value and one triangle per state, against SciPy's quadrature."""

import csv
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from comparison import report
from comparison.machine import LAUNCHER, peak_bytes
from comparison.measure import Options, deviation, require, timed
from comparison.peers import quadrature
from comparison.report import Ratio
from comparison.suspension import State

_DISTANCE_NM = 250
_SIDE_NM = 150
_PEER_ROWS = 3
_COLUMNS = {
    "kappa": "kappa_per_nm",
    "volume_correction": "volume_energy_correction_kT",
    "pair": "pair_total_kT",
    "triplet": "triplet_kT",
}

Row = dict[str, str]


def _sweep(valences: int, fractions: int, salts: int) -> tuple[float, int, list[Row]]:
    """The seconds and peak bytes of the whole process, and its rows."""
    flags = (
        f"--diameter 100nm --valence 100:600:{valences} --volume-fraction 0.005:0.1:{fractions} "
        f"--salt 0.1uM:20uM:{salts}:log --r {_DISTANCE_NM} --sides {_SIDE_NM},{_SIDE_NM},{_SIDE_NM}"
    )
    with TemporaryDirectory() as folder:
        output = Path(folder, "sweep.csv")
        command = [str(LAUNCHER), "sweep", *flags.split(), f"--output={output}"]
        start, peak = time.perf_counter(), 0
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                peak = max(peak, peak_bytes(process.pid))
                time.sleep(0.02)
        seconds = time.perf_counter() - start
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        with output.open(encoding="utf-8-sig", newline="") as file:
            return seconds, peak, list(csv.DictReader(file))


def _peer_seconds(row: Row) -> float:
    inputs = ("diameter_nm", "valence", "volume_fraction", "salt_molar")
    state = State(*(float(row[name]) for name in inputs))
    seconds, expected = timed(quadrature.columns, state, _DISTANCE_NM, _SIDE_NM)
    for key, prefix in _COLUMNS.items():
        found = next(float(value) for name, value in row.items() if name.startswith(prefix))
        require(prefix, deviation(found, expected[key]), 10 * quadrature.ACCURACY)
    return seconds


def run(options: Options) -> list[str]:
    """One run of each size, which is long enough to need no rounds."""
    runs = [_sweep(*counts) for counts in options.pick([(10, 50, 20), (100, 50, 20)], [(2, 2, 2)])]
    seconds, _, rows = runs[-1]
    sampled = options.pick(rows[:: len(rows) // _PEER_ROWS + 1], rows[-1:])
    theirs = [_peer_seconds(row) for row in sampled]
    mine = [seconds / len(rows)] * len(theirs)
    sizes = (
        [f"{len(each):,}", report.seconds([spent]), report.megabytes([peak])]
        for spent, peak, each in runs
    )
    return [
        report.ratio_table([Ratio("one state of a sweep", mine, "SciPy on one core", theirs)]),
        report.table(["states", "whole process", "peak memory"], sizes),
    ]
