"""Changing a number by dragging sideways."""

from math import floor, log10

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

_SLACK = 4
"""Pixels that a click may wander before it is a drag."""


def round_step(size: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is no more than `size`."""
    power = 10.0 ** floor(log10(size))
    return max(each * power for each in (1, 2, 5) if each == 1 or each * power <= size)


class Scrubber(QObject):
    """Turns drags on its handles into a distance in pixels. With Shift held, a pixel counts a tenth."""

    pressed = Signal()
    moved = Signal(float)
    released = Signal()
    """Sent only after `moved`, and not after `cancel`."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.dragging = False
        self._last: float | None = None
        self._distance = 0.0

    def add(self, handle: QWidget) -> None:
        handle.setCursor(Qt.CursorShape.SizeHorCursor)
        handle.installEventFilter(self)

    def cancel(self) -> None:
        self.dragging, self._last = False, None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        x, left = event.globalPosition().x(), event.button() == Qt.MouseButton.LeftButton
        if left and event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick):
            self._last, self._distance = x, 0.0
            self.pressed.emit()
        elif self._last is None:
            return False
        elif event.type() == QEvent.Type.MouseMove and (self.dragging or abs(x - self._last) >= _SLACK):
            self._distance += (x - self._last) * (0.1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
            self.dragging, self._last = True, x
            self.moved.emit(self._distance)
        elif left and event.type() == QEvent.Type.MouseButtonRelease:
            dragged = self.dragging
            self.cancel()
            if dragged:
                self.released.emit()
        return True
