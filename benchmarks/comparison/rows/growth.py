"""How time and the server's peak memory grow to ten times the size, each size in its own server."""

from functools import partial
from typing import Any

from comparison import ours, report
from comparison.jobs import EnergyJob, FieldsJob, Job
from comparison.machine import peak_bytes
from comparison.measure import Options
from comparison.suspension import State

# Twice as dense as the usual suspension, so that 100,000 colloids fit in 10 GB.
_DENSE = State(valence=100, eta=0.1, salt_molar=1e-6)

_PAIRS: list[tuple[Job[Any], Job[Any]]] = [
    (FieldsJob(100, points=120), FieldsJob(1000)),
    (EnergyJob(1000), EnergyJob(10_000)),
    (EnergyJob(10_000, 1e-3, _DENSE), EnergyJob(100_000, 1e-3, _DENSE)),
]


def _lines(jobs: tuple[Job[Any], Job[Any]], options: Options) -> list[list[str]]:
    with ours.server() as first, ours.server() as second:
        sides = list(zip(jobs, (first, second), strict=True))
        # The small job gets the code compiled far sooner.
        jobs[0].warm_up(second, options)
        sizes = [job.warm_up(server, options) for job, server in sides]
        turns = {str(job): partial(job.seconds, server) for job, server in sides}
        times = list(options.in_turn(turns).values())
        peaks = [peak_bytes(server.pid) for _, server in sides]
    growths = [
        ["", ""],
        [report.spread(report.ratios(times[1], times[0])), report.figure(peaks[1] / peaks[0])],
    ]
    return [
        [str(job), f"{job.state.eta:g}", f"{job.tolerance:.0e}", f"{size}³"]
        + [report.seconds(time), report.megabytes([peak]), *growth]
        for job, size, time, peak, growth in zip(jobs, sizes, times, peaks, growths, strict=True)
    ]


def run(options: Options) -> list[str]:
    header = ["work", "η", "tolerance", "working grid", "time", "memory"]
    lines = [line for pair in _PAIRS for line in _lines(pair, options)]
    return [report.table([*header, "growth of time", "of memory"], lines)]
