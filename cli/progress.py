"""A line of progress on a terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..core.progress import watching

_WIDTH = 60


@contextmanager
def progress_line() -> Iterator[None]:
    """Show the stage of work that takes over half a second, if standard error is a terminal."""
    due, shown = time.monotonic() + 0.5, False

    def show(stage: str, fraction: float) -> None:
        nonlocal due, shown
        if time.monotonic() > due and sys.stderr.isatty():
            due, shown = time.monotonic() + 0.1, True
            print(f"\r{f'{stage} {fraction:.0%} (Ctrl+C cancels)':<{_WIDTH}}", end="", file=sys.stderr, flush=True)

    try:
        with watching(show):
            yield
    finally:
        if shown:
            print(f"\r{'':<{_WIDTH}}\r", end="", file=sys.stderr, flush=True)
