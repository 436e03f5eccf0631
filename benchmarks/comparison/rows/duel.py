"""The rounds that the fields and the energy share: a warm server against a planned NumPy peer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

import macroion
import numpy as np

from comparison import ours, report
from comparison.jobs import Job
from comparison.machine import Reals, other_process, peak_bytes
from comparison.measure import Options, Samples, timed
from comparison.peers.fft import fastest_library
from comparison.peers.products import ESTIMATE, Stages
from comparison.report import Ratio

_TIME_TARGET = 1 / 4

# While it is timed, the peer's malloc keeps freed memory, in huge pages, as the JVM does. Fresh
# pages would cost it more than its transforms.
_KEEP_MEMORY = ":".join(
    f"glibc.malloc.{each}" for each in ("mmap_max=0", f"trim_threshold={1 << 40}", "hugetlb=1")
)

# This much is touched and freed beforehand, so that its heap need not grow in any round.
_HEAP_IN_WORKING_GRIDS = 6


class Answer(Protocol):
    @property
    def stages(self) -> Stages: ...
    @property
    def error_estimate(self) -> float: ...


Ours = TypeVar("Ours", bound=macroion.Result)
Theirs = TypeVar("Theirs", bound=Answer)
Plan = Callable[[int, str], Callable[[Reals], Theirs]]


@dataclass(frozen=True)
class Duel(Generic[Ours, Theirs]):
    """A job and its peer.

    `plan` makes the peer for a working size and an FFT library, in another process. `check` raises
    unless two answers agree, and returns their difference. Memory is compared if it has a target.
    """

    job: Job[Ours]
    plan: Plan[Theirs]
    check: Callable[[Job[Ours], Ours, Theirs, Reals], float]
    memory_target: float | None = None

    def run(self, options: Options) -> list[str]:
        mine: Samples = []
        stages: list[Stages] = []
        difference = estimate = 0.0
        with ours.server() as server, other_process(GLIBC_TUNABLES=_KEEP_MEMORY) as peer:
            working = self.job.warm_up(server, options)
            libraries = options.pick(options.libraries, ["ducc0"])
            library = peer.submit(fastest_library, libraries, working).result()
            for index in range(options.rounds):
                positions = self.job.fluid(index)
                options.settle()
                seconds, result = timed(self.job.ask, server, positions)
                working = self.job.working_size(result)
                options.settle()
                task = (self.plan, working, library, positions)
                answer: Theirs = peer.submit(_answer, *task).result()
                difference = max(difference, self.check(self.job, result, answer, positions))
                estimate = max(estimate, answer.error_estimate)
                mine.append(seconds)
                stages.append(answer.stages)
                del result, answer
            warm_peak = peak_bytes(server.pid)
        name = f"NumPy, FINUFFT, {library}"
        whole = [sum(each.values()) for each in stages]
        bare = [sum(each.values()) - each[ESTIMATE] for each in stages]
        lines = [
            Ratio(str(self.job), mine, name, whole, _TIME_TARGET),
            Ratio("the same", mine, "the same with no error estimate", bare),
        ]
        if options.memory and self.memory_target:
            lines += self._memory(name, working, library)
        by_stage = (f"{key} {report.seconds([each[key] for each in stages])}" for key in stages[0])
        return [
            report.ratio_table(lines),
            f"The working grid is {working}³. The answers differ by at most {difference:.1e}, and "
            f"the peer's error estimate is {estimate:.1e}. After all rounds the server had peaked "
            f"at {report.megabytes([warm_peak])}. The peer's stages: {', '.join(by_stage)}.",
        ]

    def _memory(self, peer: str, working: int, library: str) -> list[Ratio]:
        """The peaks of one job in fresh processes, with the results in hand."""
        positions = self.job.fluid(0)
        with other_process() as fresh:
            server, client = fresh.submit(self.job.peak_bytes, positions).result()
        with other_process() as fresh:
            task = (self.plan, working, library, positions)
            theirs: Samples = [fresh.submit(_peers_peak, *task).result()]
        return [
            Ratio("memory, server", [server], peer, theirs, self.memory_target, in_bytes=True),
            Ratio("memory, server and client", [server + client], peer, theirs, in_bytes=True),
        ]


# In the peer's process, its plans by working size.
_planned: dict[int, Callable[[Reals], Any]] = {}


def _answer(plan: Plan[Any], working: int, library: str, positions: Reals) -> Any:
    if not _planned:
        np.ones(_HEAP_IN_WORKING_GRIDS * working**3)
    if working not in _planned:
        _planned[working] = plan(working, library)
    return _planned[working](positions)


def _peers_peak(plan: Plan[Any], working: int, library: str, positions: Reals) -> int:
    plan(working, library)(positions)
    return peak_bytes()
