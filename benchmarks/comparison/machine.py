"""The checkout, the cores and the memory that all contestants share."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
T = TypeVar("T")
R = TypeVar("R")

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = ROOT / "macroion"
CACHE = ROOT / "benchmarks" / "target" / "cache"
CORES = sorted(os.sched_getaffinity(0))
THREADS = len(CORES)

_POOL = ThreadPoolExecutor(THREADS)


def in_parallel(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """Gives each core a share of the items. NumPy's loops release the interpreter's lock."""
    listed = list(items)
    edges = [len(listed) * core // THREADS for core in range(THREADS + 1)]
    shares = [listed[start:end] for start, end in zip(edges, edges[1:], strict=False)]
    done = _POOL.map(lambda share: [work(item) for item in share], shares)
    return [result for share in done for result in share]


@contextmanager
def other_process(**variables: str) -> Iterator[Executor]:
    """A fresh Python, with these additions to its environment."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        with patch.dict(os.environ, variables):
            process.submit(os.getpid).result()
        yield process


def peak_bytes(pid: int | str = "self") -> int:
    """The most that a process has had resident, or 0 once it has ended.

    getrusage would not do, as its figure starts from the parent's.
    """
    found = re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return 1024 * int(found[1]) if found else 0
