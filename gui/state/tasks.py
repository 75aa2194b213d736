"""Long work off the window's thread, with progress and cancelling."""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from ...core.problems import ModelError
from ...core.progress import Cancelled, watching

T = TypeVar("T")

OUT_OF_MEMORY = (
    "There is not enough memory for this. The model is unchanged; use a coarser mesh or close other programs."
)


class Task:
    """One piece of work. Once cancelled, neither its result nor its failure is delivered."""

    def __init__(self, label: str) -> None:
        self.label = self.stage = label
        self.fraction = 0.0
        self.cancelled = False
        self.started = time.monotonic()

    def cancel(self) -> None:
        self.cancelled = True


class Tasks(QObject):
    """Runs work on threads, and calls back on the window's thread."""

    changed = Signal()
    """A task started or ended. Progress is read from `running`."""
    _ended = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.running: dict[Task, threading.Thread] = {}
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        label: str,
        work: Callable[[], T],
        done: Callable[[T], object],
        refused: Callable[[ModelError], object],
        cancelled: Callable[[], object] | None = None,
    ) -> Task:
        """Run `work`, which must touch no widget. Any exception but a ModelError is raised on the window's thread."""
        task = Task(label)

        def listen(stage: str, fraction: float) -> None:
            if task.cancelled:
                raise Cancelled
            task.stage, task.fraction = stage, fraction

        def run() -> None:
            outcome: tuple[Callable[[Any], object], Any]
            try:
                with watching(listen):
                    outcome = done, work()
            except ModelError as failure:
                outcome = refused, failure.with_traceback(None)
            except MemoryError:
                outcome = refused, ModelError(OUT_OF_MEMORY)
            except Exception as failure:
                outcome = _raise, failure
            self._ended.emit(task, (*outcome, cancelled))

        self.running[task] = threading.Thread(target=run, name=label, daemon=True)
        self.running[task].start()
        self.changed.emit()
        return task

    def _deliver(self, task: Task, outcome: tuple[Any, ...]) -> None:
        callback, value, cancelled = outcome
        self.running.pop(task, None)
        self.changed.emit()
        if not task.cancelled:
            callback(value)
        elif cancelled:
            cancelled()

    def cancel_all(self) -> None:
        for task in self.running:
            task.cancel()

    def shut_down(self) -> None:
        """Cancel everything and wait for it to stop."""
        self.cancel_all()
        for thread in self.running.values():
            thread.join()


def _raise(failure: Exception) -> None:
    raise failure
