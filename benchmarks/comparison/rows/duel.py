"""The rounds that the fields and the energy share: a warm server against a planned NumPy peer."""

from collections.abc import Callable
from dataclasses import dataclass
from statistics import mode
from typing import Any, Generic, Protocol, TypeVar

import macroion

from comparison import ours, report
from comparison.machine import Reals, other_process, peak_bytes
from comparison.measure import Options, Samples, timed
from comparison.peers.fft import fastest_library
from comparison.peers.products import ESTIMATE, Stages
from comparison.report import Ratio
from comparison.suspension import STATE

TOLERANCE = 1e-4
_TIME_TARGET = 1 / 4

# While it is timed, the peer's malloc keeps freed memory, in huge pages, as the JVM does. Fresh
# pages would cost it more than its transforms.
_KEEP_MEMORY = ":".join(
    f"glibc.malloc.{each}" for each in ("mmap_max=0", f"trim_threshold={1 << 40}", "hugetlb=1")
)

# Seeds from here on are for warming up.
_WARM_UP = 1000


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
    """Its functions go to other processes, and so must be picklable.

    `plan` makes the peer for a working size and an FFT library. `check` raises unless two answers
    agree, and returns their difference.
    """

    work: str
    count: int
    ask: Callable[[ours.Server, Reals], Ours]
    plan: Plan[Theirs]
    check: Callable[[Ours, Theirs, Reals], float]
    warm_ups: int
    memory_target: float | None

    def run(self, options: Options) -> list[str]:
        """Each round has a configuration of its own, so that no cache can serve it."""
        mine: Samples = []
        stages: list[Stages] = []
        difference = estimate = 0.0
        with ours.server() as server, other_process(GLIBC_TUNABLES=_KEEP_MEMORY) as peer:
            working = self.warm_up(server, options)
            libraries = options.pick(options.libraries, ["ducc0"])
            library = peer.submit(fastest_library, libraries, working).result()
            for index in range(options.rounds):
                positions = STATE.fluid(self.count, index)
                options.settle()
                seconds, result = timed(self.ask, server, positions)
                working = ours.working_size(result)
                options.settle()
                job = (self.plan, working, library, positions, not options.quick)
                answer: Theirs = peer.submit(_answer, *job).result()
                difference = max(difference, self.check(result, answer, positions))
                estimate = max(estimate, answer.error_estimate)
                mine.append(seconds)
                stages.append(answer.stages)
                del result, answer
            warm_peak = server.peak_bytes()
        name = f"NumPy, FINUFFT, {library}"
        whole = [sum(each.values()) for each in stages]
        bare = [sum(each.values()) - each[ESTIMATE] for each in stages]
        lines = [
            Ratio(self.work, mine, name, whole, _TIME_TARGET),
            Ratio("the same", mine, "the same with no error estimate", bare),
        ]
        if options.memory:
            lines += self._memory(name, working, library)
        by_stage = (f"{key} {report.seconds([each[key] for each in stages])}" for key in stages[0])
        return [
            report.ratio_table(lines),
            f"The working grid is {working}³. The answers differ by at most {difference:.1e}, and "
            f"the peer's error estimate is {estimate:.1e}. After all rounds the server had peaked "
            f"at {report.megabytes([warm_peak])}. The peer's stages: {', '.join(by_stage)}.",
        ]

    def warm_up(self, server: ours.Server, options: Options) -> int:
        """Lets the JVM compile, and returns the usual working size."""
        seeds = range(_WARM_UP, _WARM_UP + options.pick(self.warm_ups, 1))
        fluids = (STATE.fluid(self.count, seed) for seed in seeds)
        return mode(ours.working_size(self.ask(server, each)) for each in fluids)

    def _memory(self, peer: str, working: int, library: str) -> list[Ratio]:
        """The peaks of one job in fresh processes, with the results in hand."""
        positions = STATE.fluid(self.count, 0)
        with other_process() as fresh:
            server, client = fresh.submit(_our_peaks, self.ask, positions).result()
        with other_process() as fresh:
            job = (self.plan, working, library, positions)
            theirs: Samples = [fresh.submit(_peers_peak, *job).result()]
        return [
            Ratio("memory, server", [server], peer, theirs, self.memory_target, in_bytes=True),
            Ratio("memory, server and client", [server + client], peer, theirs, in_bytes=True),
        ]


# In the peer's process, its plans by working size.
_planned: dict[int, Callable[[Reals], Any]] = {}


def _answer(plan: Plan[Any], working: int, library: str, positions: Reals, warm: bool) -> Any:
    if working not in _planned:
        _planned[working] = plan(working, library)
        if warm:
            _planned[working](positions)
    return _planned[working](positions)


def _our_peaks(ask: Callable[[ours.Server, Reals], object], positions: Reals) -> tuple[int, int]:
    with ours.server() as server:
        ask(server, positions)
        return server.peak_bytes(), peak_bytes()


def _peers_peak(plan: Plan[Any], working: int, library: str, positions: Reals) -> int:
    plan(working, library)(positions)
    return peak_bytes()
