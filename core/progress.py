"""Progress and cancellation of long work, without passing a callback through every function.

Long work calls `report` at least every few tenths of a second. Whoever started it listens with `watching`,
and stops it by raising `Cancelled` from the listener.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class Cancelled(Exception):
    """The user stopped the work."""


def report(stage: str, fraction: float = 0.0) -> None:
    """Say which stage is running, such as "Solving", and how much of that stage is done (0 to 1)."""
    listener = _listener.get()
    if listener is not None:
        listener(stage, fraction)


@contextmanager
def watching(listener: Listener) -> Iterator[None]:
    """Send this thread's reports to `listener` for the length of the block."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def within(step: str) -> Iterator[None]:
    """Put `step` before the name of every stage reported in the block, as in "Level 2: Solving"."""
    outer = _listener.get()
    with watching(lambda stage, fraction: outer(f"{step}: {stage}", fraction) if outer else None):
        yield
