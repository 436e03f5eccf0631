"""Each grid job's time, over the time in which the machine could move its bytes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from comparison import ours, report
from comparison.jobs import EnergyJob, FieldsJob, Job
from comparison.machine import THREADS, in_parallel
from comparison.measure import Options, Samples, median_seconds
from comparison.rows.convolution import in_java, noise

_MODEL = (
    "The bandwidth is that of scaling 1 GB in place on all cores, with reads and writes both "
    "counted. A transform must read and write its grid once: 16 bytes per node. A convolution has "
    "two. The fields have five on the working grid (the structure factor, and the two products "
    "there and back) and four on the output grid. The energy has those five, and one for the "
    "forces. The error estimate, the near fields and the transport count for nothing."
)

_BYTES_PER_NODE = 16
_STREAMED_BYTES = 10**9


def _line(work: str, nodes: int, turn: Callable[[int], float], options: Options) -> list[str]:
    shares = np.ones((THREADS, _STREAMED_BYTES // 8 // THREADS))

    def stream() -> None:
        in_parallel(lambda share: np.multiply(share, -1, share), shares)

    samples = options.in_turn(
        {"job": turn, "bandwidth": lambda _: 2 * shares.nbytes / median_seconds(stream, 3)}
    )
    moved = _BYTES_PER_NODE * nodes
    least: Samples = [moved / each for each in samples["bandwidth"]]
    return [
        work,
        report.seconds(samples["job"]),
        report.megabytes([moved]),
        report.spread([each / 1e9 for each in samples["bandwidth"]]),
        report.spread(report.ratios(samples["job"], least)),
    ]


def _of_job(job: Job[Any], transforms: int, output_nodes: int, options: Options) -> list[str]:
    with ours.server() as server:
        nodes = transforms * job.warm_up(server, options) ** 3 + output_nodes
        return _line(str(job), nodes, partial(job.seconds, server), options)


def _of_convolution(n: int, options: Options) -> list[str]:
    with in_java("simd", noise(n), n, options) as (_, turn):
        return _line(f"convolution, {n}³, all modes", 2 * n**3, turn, options)


def run(options: Options) -> list[str]:
    fields = FieldsJob.usual(options)
    lines = [
        *(_of_convolution(n, options) for n in options.pick((256, 512), (32,))),
        _of_job(fields, 5, 4 * fields.points**3, options),
        _of_job(EnergyJob.usual(options), 6, 0, options),
    ]
    header = ["work", "time", "must move", "bandwidth, GB/s", "time/limit"]
    return [report.table(header, lines), _MODEL]
