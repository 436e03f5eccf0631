"""Three fields from a warm server, until the client holds them, against the NumPy peer."""

from functools import partial

import macroion
import numpy as np

from comparison.machine import Reals
from comparison.measure import Options, deviation, require
from comparison.ours import Server
from comparison.peers.fft import Grid
from comparison.peers.fields import CLEARANCE, Fields, FieldsPeer, NearNodes
from comparison.rows.duel import TOLERANCE, Duel
from comparison.suspension import STATE

# Nearer to a centre than the clearance, no tolerance covers the density.
_UNCOVERED_TOLERANCE = 1e-2


def duel(count: int, points: int) -> Duel[macroion.Grids, Fields]:
    return Duel(
        f"three fields, {count:,} colloids, {points}³",
        count,
        partial(Server.fields, points=points, tolerance=TOLERANCE),
        partial(FieldsPeer, STATE, STATE.side(count), points),
        _check,
        warm_ups=4,
        memory_target=0.5,
    )


def usual(options: Options) -> Duel[macroion.Grids, Fields]:
    return duel(*options.pick((1000, 256), (20, 64)))


def run(options: Options) -> list[str]:
    return usual(options).run(options)


def _check(ours: macroion.Grids, theirs: Fields, positions: Reals) -> float:
    """Each side may err by the tolerance."""
    worst = 0.0
    for name, expected in theirs.values.items():
        found = np.asarray(ours[name])
        covered = ~np.isnan(expected)
        require(f"the {name} field's NaN", float(np.mean(np.isnan(found) == covered)), 0)
        scale = float(np.nanmax(np.abs(expected)))
        if name == "density":
            require("the density near the cores", deviation(found, expected), _UNCOVERED_TOLERANCE)
            covered = _beyond_clearance(positions, len(found))
        difference = deviation(found[covered], expected[covered], scale)
        worst = max(worst, require(f"the {name} field", difference, 2 * TOLERANCE))
    return worst


def _beyond_clearance(positions: Reals, points: int) -> np.typing.NDArray[np.bool_]:
    marks = Grid(points)
    marks.flat.fill(0)
    nodes = NearNodes(positions, STATE.side(len(positions)), marks, CLEARANCE * STATE.a)
    for batch in nodes.batches:
        marks.flat[nodes.of(batch)[0]] = 1
    return np.asarray(marks.values == 0)
