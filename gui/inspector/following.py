"""Keeping a panel up to date without slowing a drag."""

from collections.abc import Callable
from time import perf_counter

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QWidget

from ..state.workspace import Workspace

_DRAG_MILLISECONDS = 200
_DRAG_SHARE = 0.03
"""The most of a drag's time that a panel may take."""


class Follower(QObject):
    """Calls `refresh` after each change: at once, but only now and then during a drag, and not while out of sight."""

    def __init__(self, workspace: Workspace, panel: QWidget, refresh: Callable[[], object]) -> None:
        super().__init__(panel)
        self._document, self._panel, self._refresh = workspace.document, panel, refresh
        self.paused = False
        self._timer = QTimer(self, singleShot=True, interval=_DRAG_MILLISECONDS)
        self._timer.timeout.connect(self.now)
        # The outcome changes with every edit, and also when a solve finds problems.
        workspace.outcome.changed.connect(self._changed)
        workspace.document.meshed.connect(self._changed)
        workspace.document.selection_changed.connect(self.now)
        panel.installEventFilter(self)

    def now(self) -> None:
        self._timer.stop()
        if not self.paused and self._panel.isVisible():
            start = perf_counter()
            self._refresh()
            self._timer.setInterval(max(_DRAG_MILLISECONDS, round((perf_counter() - start) * 1000 / _DRAG_SHARE)))

    def _changed(self) -> None:
        if not self._document.previewing:
            self.now()
        elif not self._timer.isActive():
            self._timer.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self.now()
        return False
