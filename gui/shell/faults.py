"""An unexpected exception becomes one short message with details to copy, and the window carries on."""

import platform
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

from ...core.problems import OUT_OF_MEMORY
from .banner import Banner
from .help import versions

_MESSAGE = "Blockfem met a fault of its own, and the last step may not have finished. Your model is still here."
_MOST = 20


class Faults(QObject):
    """A fault is told once for each place and state of the model, since one in painting comes with every frame."""

    _caught = Signal(str, str, bool)

    def __init__(self, banner: Banner, safeguard: Callable[[], object]) -> None:
        super().__init__(banner)
        self._banner, self._safeguard = banner, safeguard
        self._details: dict[str, str] = {}
        self._told: set[str] = set()
        self._caught.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Take the exceptions of slots, events and threads for the length of the block."""
        hooks = sys.excepthook, threading.excepthook
        sys.excepthook = self._catch
        threading.excepthook = lambda raised: self._catch(raised.exc_type, raised.exc_value, raised.exc_traceback)
        try:
            yield
        finally:
            sys.excepthook, threading.excepthook = hooks

    def forget(self) -> None:
        """Tell the next fault even if it is an old one."""
        self._told.clear()

    def _catch(self, kind: type[BaseException], value: BaseException | None, trace: TracebackType | None) -> None:
        place = f"{kind.__name__} {[(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(trace)][-1:]}"
        if place not in self._told:
            self._told.add(place)
            self._caught.emit(place, "".join(traceback.format_exception(kind, value, trace)), kind is MemoryError)

    def _tell(self, place: str, details: str, out_of_memory: bool) -> None:
        if place not in self._details and len(self._details) < _MOST:
            self._details[place] = details
            if sys.stderr is not None:
                print(details, file=sys.stderr)
        self._banner.tell(OUT_OF_MEMORY if out_of_memory else _MESSAGE, "error", {"Copy details": self._copy})
        self._safeguard()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText("\n".join([versions(), platform.platform(), "", *self._details.values()]))
