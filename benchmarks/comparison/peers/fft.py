"""Real 3D transforms by FFTW, ducc0 and MKL, each in place, unnormalised and on all cores.

Grids are aligned to 64 bytes, and NumPy asks for huge pages for them. A spare row in each plane
keeps the stride between planes off the powers of two, at which cache lines collide.
"""

import ctypes
import pickle
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Protocol

import ducc0
import numpy as np
import pyfftw

from comparison.machine import CACHE, THREADS
from comparison.measure import median_seconds

_MKL = sorted(Path(sys.prefix, "lib").glob("libmkl_rt.so*"))


class Grid:
    """One block of memory, as n³ real `values`, as their `modes`, and `flat` with its padding."""

    def __init__(self, n: int) -> None:
        self.n = n
        block = pyfftw.empty_aligned((n, n + 1, n // 2 + 1), np.complex128, n=64)
        self.flat = block.view(np.float64).reshape(-1)
        self.modes = block[:, :n]
        self.values = block.view(np.float64)[:, :n, :n]


class Transform(Protocol):
    """Plans for the grids of one size."""

    def forward(self, grid: Grid) -> None: ...
    def inverse(self, grid: Grid) -> None: ...


class Fftw:
    """pyFFTW with measured plans. Their wisdom is kept between runs."""

    def __init__(self, n: int) -> None:
        wisdom = CACHE / "fftw-wisdom.pickle"
        if wisdom.exists():
            pyfftw.import_wisdom(pickle.loads(wisdom.read_bytes()))
        grid = Grid(n)
        plan = partial(pyfftw.FFTW, axes=(0, 1, 2), flags=["FFTW_MEASURE"], threads=THREADS)
        self._forward = plan(grid.values, grid.modes)
        self._inverse = plan(grid.modes, grid.values, direction="FFTW_BACKWARD")
        CACHE.mkdir(parents=True, exist_ok=True)
        wisdom.write_bytes(pickle.dumps(pyfftw.export_wisdom()))

    def forward(self, grid: Grid) -> None:
        self._forward.update_arrays(grid.values, grid.modes)
        self._forward.execute()

    def inverse(self, grid: Grid) -> None:
        self._inverse.update_arrays(grid.modes, grid.values)
        self._inverse.execute()


class Ducc:
    """ducc0 needs no plan. It buffers each line, so that a line's modes can take its place."""

    def __init__(self, n: int) -> None:
        self._n = n

    def forward(self, grid: Grid) -> None:
        ducc0.fft.r2c(grid.values, out=grid.modes, nthreads=THREADS)

    def inverse(self, grid: Grid) -> None:
        ducc0.fft.c2r(
            grid.modes,
            out=grid.values,
            lastsize=self._n,
            forward=False,
            nthreads=THREADS,
            allow_overwriting_input=True,
        )


class Mkl:
    """MKL's own interface, since mkl_fft would allocate and copy at each call."""

    # From mkl_dfti.h.
    _REAL, _CONJUGATE_EVEN_STORAGE, _COMPLEX_COMPLEX = 33, 10, 39
    _INPUT_STRIDES, _OUTPUT_STRIDES = 12, 13

    def __init__(self, n: int) -> None:
        self._library = ctypes.CDLL(str(_MKL[0]))
        self._library.MKL_Set_Num_Threads(THREADS)
        grid = Grid(n)
        real, modes = (
            (ctypes.c_long * 4)(0, *(stride // array.itemsize for stride in array.strides))
            for array in (grid.values, grid.modes)
        )
        self._forward = self._plan(n, real, modes)
        self._inverse = self._plan(n, modes, real)

    def forward(self, grid: Grid) -> None:
        self._call("ComputeForward", self._forward, ctypes.c_void_p(grid.flat.ctypes.data))

    def inverse(self, grid: Grid) -> None:
        self._call("ComputeBackward", self._inverse, ctypes.c_void_p(grid.flat.ctypes.data))

    def _plan(self, n: int, input_strides: object, output_strides: object) -> ctypes.c_void_p:
        plan = ctypes.c_void_p()
        shape = (ctypes.c_long * 3)(n, n, n)
        self._call("CreateDescriptor_d_md", ctypes.byref(plan), self._REAL, ctypes.c_long(3), shape)
        self._call("SetValue", plan, self._CONJUGATE_EVEN_STORAGE, self._COMPLEX_COMPLEX)
        self._call("SetValue", plan, self._INPUT_STRIDES, input_strides)
        self._call("SetValue", plan, self._OUTPUT_STRIDES, output_strides)
        self._call("CommitDescriptor", plan)
        return plan

    def _call(self, name: str, *arguments: object) -> None:
        if status := getattr(self._library, f"Dfti{name}")(*arguments):
            raise RuntimeError(f"MKL's Dfti{name} failed with status {status}")


LIBRARIES: dict[str, Callable[[int], Transform]] = {"FFTW": Fftw, "ducc0": Ducc}
if _MKL:
    LIBRARIES["MKL"] = Mkl


def fastest_library(names: Sequence[str], n: int) -> str:
    """Races the libraries at one size."""
    return names[0] if len(names) == 1 else min(names, key=lambda name: _round_trip(name, n))


@cache
def _round_trip(name: str, n: int) -> float:
    transform, grid = LIBRARIES[name](n), Grid(n)
    grid.flat.fill(0)

    def there_and_back() -> None:
        transform.forward(grid)
        transform.inverse(grid)

    return median_seconds(there_and_back, 3)
