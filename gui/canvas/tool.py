"""A tool holds one whole gesture on the canvas."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainter

from ...core.model.model import Pair
from .scene import Scene
from .viewport import Viewport


@dataclass(frozen=True)
class Pointer:
    """Where the pointer is, in pixels and in the model, and whether the left button is down."""

    pixel: QPointF
    point: Pair
    down: bool
    modifiers: Qt.KeyboardModifier


class Tool:
    """The canvas sends the left button and the keys here, and repaints after each. It pans and zooms by itself."""

    cursor = Qt.CursorShape.ArrowCursor

    def hint(self) -> str:
        """What the next click does, for the status bar."""
        return ""

    def press(self, pointer: Pointer) -> None: ...

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def key(self, event: QKeyEvent) -> bool:
        """Whether the key was used."""
        return False

    def cancel(self) -> bool:
        """Give up the gesture in progress; whether there was one."""
        return False

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        """Draw the gesture, over all layers."""
