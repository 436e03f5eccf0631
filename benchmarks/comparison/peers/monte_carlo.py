"""v₃ of one triangle by Monte Carlo integration in NumPy, on one core.

Points are drawn from the first macroion's orbital, so that only the other two are averaged. They
come in batches that fit in the cache, until the standard error is low enough.
"""

import math

import numpy as np

from comparison.machine import Reals
from comparison.suspension import State

_BATCH = 4096


def triplet_energy(
    state: State, sides: Reals, relative_error: float, random: np.random.Generator
) -> float:
    a, kappa = state.a, state.kappa
    r12, r13, r23 = sides
    x3 = (r12**2 + r13**2 - r23**2) / (2 * r12)
    y3 = math.sqrt(max(0, r13**2 - x3**2))
    count, total, squares = 0, 0.0, 0.0
    while count == 0 or squares - total**2 / count >= (relative_error * total) ** 2:
        # r − a has the density (a + t) e^(−κt): one exponential deviate, or else the sum of two.
        which, cosine, turn = random.random((3, _BATCH))
        first, second = random.standard_exponential((2, _BATCH))
        r = a + (first + second * (which < 1 / (1 + kappa * a))) / kappa
        x = r * (2 * cosine - 1)
        # NumPy vectorises only the single-precision cosine, which is ample here.
        y = np.sqrt(r * r - x * x) * np.cos(np.float32(math.pi) * turn.astype(np.float32))
        r2 = np.sqrt(r * r - 2 * r12 * x + r12**2)
        r3 = np.sqrt(r * r - 2 * (x3 * x + y3 * y) + r13**2)
        values = np.exp(kappa * (2 * a - r2 - r3)) / (r2 * r3) * (np.minimum(r2, r3) >= a)
        count, total, squares = count + _BATCH, total + values.sum(), squares + values @ values
    return -state.g * state.valence * state.amplitude**2 * total / count
