"""Real 3D transforms by FFTW, ducc0 and MKL, each in place, unnormalised and on all cores.

Grids are aligned to 64 bytes, and NumPy asks for huge pages for them. A spare row in each plane
keeps the stride between planes off the powers of two, at which cache lines collide.
"""

import ctypes
import ctypes.util
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Protocol

import ducc0
import numpy as np
import pyfftw

from comparison.machine import CACHE, THREADS
from comparison.measure import median_seconds


def _load_fftw() -> ctypes.CDLL:
    """The system's FFTW, or else the older one in pyFFTW's wheel, which is slower at some sizes."""
    bundled = Path(pyfftw.__file__).parents[1].glob("pyfftw.libs/libfftw3_omp*")
    library = ctypes.CDLL(ctypes.util.find_library("fftw3_threads") or str(next(bundled)))
    library.fftw_init_threads()
    return library


# Loaded before MKL, which exports functions of the same names.
_FFTW = _load_fftw()
_MKL = sorted(Path(sys.prefix, "lib").glob("libmkl_rt.so*"))


def fftw_version() -> str:
    return ctypes.string_at(ctypes.addressof(ctypes.c_char.in_dll(_FFTW, "fftw_version"))).decode()


class Grid:
    """One block of memory, as n³ real `values`, as their `modes`, and `flat` with its padding."""

    def __init__(self, n: int) -> None:
        self.n = n
        block = pyfftw.empty_aligned((n, n + 1, n // 2 + 1), np.complex128, n=64)
        self.flat = block.view(np.float64).reshape(-1)
        self.modes = block[:, :n]
        self.values = block.view(np.float64)[:, :n, :n]
        self.address = ctypes.c_void_p(block.ctypes.data)


class Transform(Protocol):
    """Plans for the grids of one size."""

    def forward(self, grid: Grid) -> None: ...
    def inverse(self, grid: Grid) -> None: ...


class Fftw:
    """FFTW with measured plans. Their wisdom is kept between runs."""

    _MEASURE = 0

    def __init__(self, n: int) -> None:
        CACHE.mkdir(parents=True, exist_ok=True)
        wisdom = bytes(CACHE / f"{fftw_version()}.wisdom")
        _FFTW.fftw_plan_with_nthreads(THREADS)
        _FFTW.fftw_import_wisdom_from_filename(wisdom)
        grid = Grid(n)
        shape, real, modes = (
            (ctypes.c_int * 3)(*sizes)
            for sizes in ((n, n, n), (n, n + 1, 2 * (n // 2 + 1)), (n, n + 1, n // 2 + 1))
        )

        def plan(kind: str, before: object, after: object) -> ctypes.c_void_p:
            planner = getattr(_FFTW, f"fftw_plan_many_dft_{kind}")
            planner.restype = ctypes.c_void_p
            source, target = (grid.address, before, 1, 0), (grid.address, after, 1, 0)
            return ctypes.c_void_p(planner(3, shape, 1, *source, *target, self._MEASURE))

        self._forward, self._inverse = plan("r2c", real, modes), plan("c2r", modes, real)
        _FFTW.fftw_export_wisdom_to_filename(wisdom)

    def forward(self, grid: Grid) -> None:
        _FFTW.fftw_execute_dft_r2c(self._forward, grid.address, grid.address)

    def inverse(self, grid: Grid) -> None:
        _FFTW.fftw_execute_dft_c2r(self._inverse, grid.address, grid.address)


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
        self._call("ComputeForward", self._forward, grid.address)

    def inverse(self, grid: Grid) -> None:
        self._call("ComputeBackward", self._inverse, grid.address)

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
