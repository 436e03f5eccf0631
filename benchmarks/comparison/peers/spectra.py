"""Sums of spectra times radial factors, plane by plane so that each plane stays in the cache.

A spectrum with highest mode M has the shape (2M + 1, 2M + 1, M + 1), for the modes from −M to M
along x and y and from 0 to M along z. A factor is a table over the integer |m|².
"""

import math
from collections.abc import Sequence
from typing import Any

import finufft
import numpy as np
from numpy.typing import NDArray

from comparison.machine import THREADS, Complexes, Reals, in_parallel
from comparison.peers.fft import Grid, Transform
from comparison.peers.radial import Radial

_FFTW_MEASURE = 0

Term = tuple[Complexes, Complexes]
"""A spectrum and its factor."""


class Band:
    """The modes of a cube up to a highest |m|. Each plane is visited only as far as that sphere."""

    def __init__(self, side: float, highest: int) -> None:
        self.side = side
        self.highest = highest
        self.shape = (2 * highest + 1, 2 * highest + 1, highest + 1)
        self.modes = range(-highest, highest + 1)
        self.cutoff = 2 * math.pi / side * math.sqrt(highest * (highest + 1) + 0.5)
        self._k = 2 * math.pi / side * np.sqrt(np.arange(highest * (highest + 1) + 1))
        self._squares = np.square(self.modes)[:, None] + np.square(self.modes[highest:])

    def table(self, factor: Radial) -> Complexes:
        """Complex, since NumPy would convert a real factor at each use."""
        table = np.zeros(3 * self.highest**2 + 1, np.complex128)
        table[: self._k.size] = factor(self._k)
        return table

    def combine(self, terms: Sequence[Term]) -> Complexes:
        total = np.zeros(self.shape, np.complex128)

        def fill(x: int) -> None:
            _part(total[x + self.highest], self._width(x))[:] = self._plane(terms, x)

        in_parallel(fill, self.modes)
        return total

    def mean_product(self, spectrum: Complexes, terms: Sequence[Term]) -> float:
        """The mean over the box of one real function times another."""

        def of_plane(x: int) -> float:
            products = self._plane(terms, x).conj()
            products *= _part(spectrum[x + len(spectrum) // 2], self._width(x))
            return float(2 * products.real.sum() - products[:, 0].real.sum())

        return sum(in_parallel(of_plane, self.modes))

    def to_grid(self, terms: Sequence[Term], fft: Transform, grid: Grid) -> Grid:
        """Sums the terms straight into the grid's modes, and transforms them."""
        if grid.n <= 2 * self.highest:
            raise ValueError(f"{grid.n} nodes cannot hold the modes up to {self.highest}")

        def fill(index: int) -> None:
            x = index if 2 * index < grid.n else index - grid.n
            plane = grid.modes[index]
            plane.fill(0)
            if abs(x) <= self.highest:
                values, w = self._plane(terms, x), self._width(x)
                plane[: w + 1, : w + 1] = values[w:]
                plane[grid.n - w :, : w + 1] = values[:w]

        in_parallel(fill, range(grid.n))
        fft.inverse(grid)
        return grid

    def from_grid(self, fft: Transform, grid: Grid) -> Complexes:
        """The grid's spectrum times its count of nodes. Overwrites the grid."""
        fft.forward(grid)
        spectrum, m = np.empty(self.shape, np.complex128), self.highest

        def fill(x: int) -> None:
            spectrum[x + m, m:] = grid.modes[x, : m + 1, : m + 1]
            spectrum[x + m, :m] = grid.modes[x, grid.n - m :, : m + 1]

        in_parallel(fill, self.modes)
        return spectrum

    def _width(self, x: int) -> int:
        return math.isqrt(self._k.size - 1 - x * x)

    def _plane(self, terms: Sequence[Term], x: int) -> Complexes:
        """The first term must fill this band. The others may be narrower."""
        total: Complexes | None = None
        for spectrum, factor in terms:
            highest = min(len(spectrum) // 2, math.isqrt(len(factor) // 3))
            if abs(x) <= highest:
                w = min(highest, self._width(x))
                values = factor[x * x :].take(_part(self._squares, w), mode="clip")
                values *= _part(spectrum[x + len(spectrum) // 2], w)
                if total is None:
                    total = values
                else:
                    _part(total, w)[:] += values
        assert total is not None
        return total


def _part(plane: NDArray[Any], width: int) -> NDArray[Any]:
    middle = len(plane) // 2
    return plane[middle - width : middle + width + 1, : width + 1]


class Nufft:
    """A FINUFFT plan between points and a band.

    FINUFFT has no real transform. A phase on each point shifts its modes along z to 0 … M, which
    halves the work as a real transform would. Upsampling by 1.25 suits few points and many modes.
    Its FFTW plans are measured, which takes a while, and nearly halves the time of a transform.
    """

    def __init__(self, band: Band, kind: int, error: float) -> None:
        self._band = band
        self._plan = finufft.Plan(
            kind,
            band.shape,
            eps=error,
            isign=2 * kind - 3,
            upsampfac=1.25,
            nthreads=THREADS,
            fftw=_FFTW_MEASURE,
        )

    def density(self, positions: Reals) -> Complexes:
        """The structure factor, as the spectrum of the density of points. For a plan of type 1."""
        weights = self._place(positions).conj() / self._band.side**3
        return np.asarray(self._plan.execute(weights))

    def gradient(self, spectrum: Complexes, positions: Reals) -> Reals:
        """The gradient of a real function at the points. For a plan of type 2."""
        band, phases = self._band, self._place(positions)
        k: Complexes = np.multiply(2j * math.pi / band.side, band.modes)
        # Modes with z > 0 stand for their mirror images too.
        twice = np.where(np.arange(band.highest + 1) > 0, 2, 1)
        derivative = np.empty_like(spectrum)

        def along(factor: Complexes) -> Reals:
            each = np.broadcast_to(factor * twice, band.shape)
            in_parallel(lambda i: np.multiply(spectrum[i], each[i], derivative[i]), range(len(k)))
            return np.asarray((self._plan.execute(derivative) * phases).real)

        return np.column_stack(
            [along(k[:, None, None]), along(k[:, None]), along(k[band.highest :])]
        )

    def _place(self, positions: Reals) -> Complexes:
        angles = np.ascontiguousarray(positions.T) * (2 * math.pi / self._band.side)
        self._plan.setpts(*angles)
        return np.asarray(np.exp(1j * (self._band.shape[2] // 2) * angles[2]))
