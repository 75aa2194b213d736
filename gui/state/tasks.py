"""Long work off the window's thread, with progress and cancelling."""

import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from ...core.problems import OUT_OF_MEMORY, ModelError
from ...core.progress import Cancelled, watching

T = TypeVar("T")

FAULT = "This stopped on a fault in Blockfem. The model is unchanged."


class Task:
    """One piece of work. Once cancelled, neither its result nor its failure is delivered."""

    def __init__(self, label: str, quiet: bool = False, cancellable: bool = True) -> None:
        self.label = self.stage = label
        self.quiet, self.cancellable = quiet, cancellable
        self.stopped_by_user = False
        self.fraction = 0.0
        self.cancelled = False
        self.started = time.monotonic()

    def cancel(self) -> None:
        self.cancelled = self.cancellable


class Tasks(QObject):
    """Runs work on threads, and calls back on the window's thread."""

    changed = Signal()
    """A task started or ended. Progress is read from `running`."""
    _ended = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.running: dict[Task, threading.Thread] = {}
        self._closed = False
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        label: str,
        work: Callable[[], T],
        done: Callable[[T], object],
        refused: Callable[[ModelError], object],
        cancelled: Callable[[], object] | None = None,
        *,
        quiet: bool = False,
        cancellable: bool = True,
    ) -> Task:
        """Run `work`, which must touch no widget. Exactly one of the three callbacks follows.

        An unexpected exception counts as a refusal, and is then raised on the window's thread. A `quiet` task is
        neither shown in the status bar nor stopped by its Cancel button.
        """
        task = Task(label, quiet, cancellable)

        def failed(failure: Exception) -> None:
            refused(ModelError(FAULT))
            raise failure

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
                outcome = failed, failure
            self._ended.emit(task, (*outcome, cancelled))

        self.running[task] = threading.Thread(target=run, name=label, daemon=True)
        self.running[task].start()
        self.changed.emit()
        return task

    def _deliver(self, task: Task, outcome: tuple[Any, ...]) -> None:
        callback, value, cancelled = outcome
        self.running.pop(task, None)
        if self._closed:
            return
        self.changed.emit()
        if not task.cancelled:
            callback(value)
        elif cancelled:
            cancelled()

    def wait(self, task: Task, seconds: float) -> None:
        """Hold the window until the task ends, for at most this long. Its callback still comes as an event."""
        if task in self.running:
            self.running[task].join(seconds)

    def cancel_all(self) -> None:
        """Stop all the work that the user can see."""
        for task in self.running:
            if not task.quiet:
                task.stopped_by_user = True
                task.cancel()

    def shut_down(self) -> None:
        """Cancel everything and wait for it to stop. No callback follows."""
        self._closed = True
        for task in self.running:
            task.cancel()
        for thread in self.running.values():
            thread.join()
