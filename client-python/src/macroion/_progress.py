"""Reports of progress, and their display on one line."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

_REDRAW_SECONDS = 0.2


class Progress(NamedTuple):
    """How far a job has come, from 0 to 1. `job` counts the jobs of a sweep from 0."""

    job: int
    stage: str
    fraction: float


Listener = Callable[[Progress], object]


class _Line:
    """A line on standard error that appears only once the work has taken a while."""

    def __init__(self) -> None:
        self._width = 0
        self._drawn = time.monotonic()

    def show(self, progress: Progress) -> None:
        if time.monotonic() - self._drawn >= _REDRAW_SECONDS:
            self._draw(
                f"macroion: job {progress.job + 1}, {progress.fraction:.0%} {progress.stage}"
            )

    def clear(self) -> None:
        if self._width:
            self._draw("")

    def _draw(self, text: str) -> None:
        print(text.ljust(self._width), end="\r", file=sys.stderr, flush=True)
        self._width = len(text)
        self._drawn = time.monotonic()


@contextmanager
def reporting(choice: Listener | bool | None) -> Iterator[Listener]:
    """The listener for one call. None shows a line in a terminal or a notebook."""
    if choice is None:
        choice = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    line = _Line()
    try:
        yield choice if callable(choice) else line.show if choice else lambda _: None
    finally:
        line.clear()
