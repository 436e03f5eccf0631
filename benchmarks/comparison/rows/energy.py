"""Energy and forces from a warm server, against the NumPy peer."""

from functools import partial

import macroion
import numpy as np

from comparison.machine import Reals
from comparison.measure import Options, deviation, require
from comparison.ours import Server
from comparison.peers.energy import Energy, EnergyPeer, force_scale
from comparison.rows.duel import TOLERANCE, Duel
from comparison.suspension import STATE


def duel(count: int, tolerance: float = TOLERANCE) -> Duel[macroion.Energy, Energy]:
    return Duel(
        f"energy and forces, {count:,} colloids",
        count,
        partial(Server.energy, tolerance=tolerance),
        partial(EnergyPeer, STATE, STATE.side(count)),
        _check,
        warm_ups=2,
        memory_target=None,
    )


def usual(options: Options) -> Duel[macroion.Energy, Energy]:
    return duel(options.pick(10_000, 20))


def run(options: Options) -> list[str]:
    return usual(options).run(options)


def _check(ours: macroion.Energy, theirs: Energy, _: Reals) -> float:
    """Each side may err by the tolerance."""
    differences = {name: deviation(getattr(ours, name), kt) for name, kt in theirs.terms.items()}
    forces = np.asarray(ours.forces_kt_per_nm)
    differences["the forces"] = deviation(forces, theirs.forces, force_scale(theirs.forces))
    return max(require(name, each, 2 * TOLERANCE) for name, each in differences.items())
