"""The widget that shows the scene, pans and zooms, and hands the mouse to the tool."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from .scene import Layer, Scene, fitted, paint_scene
from .tool import Pointer, Tool
from .viewport import Viewport


class Canvas(QWidget):
    hovered = Signal(object)
    """The Pointer, whenever it moves."""
    tool_changed = Signal()
    hint_changed = Signal(str)

    def __init__(self, scene: Callable[[], Scene]) -> None:
        super().__init__()
        self.scene = scene
        self.layers: list[Layer] = []
        self.viewport = Viewport(self.width(), self.height())
        self.tool = self.default_tool = Tool()
        self._pan_from: QPointF | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def use(self, tool: Tool) -> None:
        self.tool.cancel()
        self.tool = tool
        self.setCursor(tool.cursor)
        self.tool_changed.emit()
        self.refresh()

    def look(self, viewport: Viewport) -> None:
        self.viewport = viewport
        self.update()

    def fit(self) -> None:
        self.look(fitted(self.viewport, self.scene(), self.layers))

    def refresh(self) -> None:
        """Repaint, and say again what the next click does."""
        self.hint_changed.emit(self.tool.hint())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        scene = self.scene()
        with QPainter(self) as painter:
            paint_scene(painter, self.viewport, scene, self.layers)
            self.tool.paint(painter, self.viewport, scene)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = replace(self.viewport, width=self.width(), height=self.height())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.look(self.viewport.zoomed(1.0015 ** event.angleDelta().y(), event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.MiddleButton:
            self._pan_from = event.position()
        elif event.button() == Qt.MouseButton.LeftButton:
            self.tool.press(self._pointer(event))
            self.refresh()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is not None:
            self.look(self.viewport.panned(event.position() - self._pan_from))
            self._pan_from = event.position()
        else:
            self.tool.move(self._pointer(event))
            self.hovered.emit(self._pointer(event))
            self.refresh()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pan_from = None
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.release(self._pointer(event))
            self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            if not self.tool.cancel():
                self.use(self.default_tool)
        elif not self.tool.key(event):
            super().keyPressEvent(event)
        self.refresh()

    def _pointer(self, event: QMouseEvent) -> Pointer:
        down = bool(event.buttons() & Qt.MouseButton.LeftButton)
        return Pointer(event.position(), self.viewport.point(event.position()), down, event.modifiers())
