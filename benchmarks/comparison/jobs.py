"""The grid jobs that the benchmarks give a running server, on the CPU."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from statistics import mode
from typing import Generic, TypeVar

import macroion

from comparison import ours
from comparison.machine import Reals, peak_bytes
from comparison.measure import Options, timed
from comparison.ours import Server
from comparison.suspension import STATE, State

R = TypeVar("R", bound=macroion.Result)

# Seeds from here on are for warming up.
_WARM_UP = 1000

# The JVM has compiled its hot code about this long after the first job.
_WARM_UP_SECONDS = 10


@dataclass(frozen=True)
class Job(ABC, Generic[R]):
    """Each round has a configuration of its own, so that no cache can serve it."""

    count: int
    tolerance: float = 1e-4
    state: State = STATE

    @abstractmethod
    def ask(self, server: Server, positions: Reals) -> R: ...

    @abstractmethod
    def working_size(self, result: R) -> int:
        """The nodes along an edge of the grid on which the server formed its products."""

    @property
    def side(self) -> float:
        return self.state.side(self.count)

    def fluid(self, index: int) -> Reals:
        return self.state.fluid(self.count, index)

    def seconds(self, server: Server, index: int) -> float:
        return timed(self.ask, server, self.fluid(index))[0]

    def peak_bytes(self, positions: Reals) -> tuple[int, int]:
        """Those of a fresh server after one job, and of this process, its client."""
        with ours.server() as server:
            self.ask(server, positions)
            return peak_bytes(server.pid), peak_bytes()

    def warm_up(self, server: Server, options: Options) -> int:
        """Returns the usual working size."""
        sizes: list[int] = []
        spent = 0.0
        while len(sizes) < options.pick(2, 1) or spent < options.pick(_WARM_UP_SECONDS, 0):
            seconds, result = timed(self.ask, server, self.fluid(_WARM_UP + len(sizes)))
            sizes.append(self.working_size(result))
            spent += seconds if len(sizes) > 1 else 0
        return mode(sizes)


@dataclass(frozen=True)
class FieldsJob(Job[macroion.Grids]):
    """The density, pair and triplet fields."""

    points: int = 256

    @staticmethod
    def usual(options: Options) -> "FieldsJob":
        return options.pick(FieldsJob(1000), FieldsJob(20, points=64))

    def __str__(self) -> str:
        return f"three fields, {self.count:,} colloids, {self.points}³"

    def ask(self, server: Server, positions: Reals) -> macroion.Grids:
        return server.client.grid(
            positions,
            self.side,
            self.points,
            tolerance=self.tolerance,
            backend="simd",
            **self.state.keywords(),
        )

    def working_size(self, result: macroion.Grids) -> int:
        return result.message.grid.fields[-1].working_points[0]


@dataclass(frozen=True)
class EnergyJob(Job[macroion.Energy]):
    """The energy and the forces."""

    @staticmethod
    def usual(options: Options) -> "EnergyJob":
        return EnergyJob(options.pick(10_000, 20))

    def __str__(self) -> str:
        return f"energy and forces, {self.count:,} colloids"

    def ask(self, server: Server, positions: Reals) -> macroion.Energy:
        return server.client.energy(
            positions,
            self.side,
            forces=True,
            tolerance=self.tolerance,
            backend="simd",
            **self.state.keywords(),
        )

    def working_size(self, result: macroion.Energy) -> int:
        return result.message.energy.working_points[0]
