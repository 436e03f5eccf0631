"""A convolution in place: forward, multiply, inverse.

The factors are made beforehand for one octant of modes, with the 1/n³ of the inverse, and each is
stored twice so that the product is a plain real one. That pass is threaded, and uses each plane of
factors for its four mirror images while it is in the cache.
"""

import numpy as np

from comparison.machine import Reals, in_parallel
from comparison.peers.fft import Grid, Transform

# As in Problem.java.
_KAPPA = 400


def screening_factors(n: int, reach: float) -> Reals:
    """1/(1 + m²/κ²) for the modes with |m| below the reach."""
    line = np.arange(n // 2 + 1.0) ** 2
    squares = line[:, None, None] + line[:, None] + line.repeat(2)
    return np.where(squares < reach**2, 1 / (1 + squares / _KAPPA**2) / n**3, 0)


def convolve(fft: Transform, grid: Grid, factors: Reals) -> None:
    n, half = grid.n, len(factors)
    modes = grid.modes.view(np.float64)

    def multiply(x: int) -> None:
        for plane in {x, -x % n}:
            modes[plane, :half] *= factors[x]
            modes[plane, half:] *= factors[x, n - half : 0 : -1]

    fft.forward(grid)
    in_parallel(multiply, range(half))
    fft.inverse(grid)
