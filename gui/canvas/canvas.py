"""The widget that shows the scene, pans and zooms, and hands the mouse to the tool."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QEvent, QMarginsF, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QMenu, QWidget

from ...core.drawing.sight import in_sight
from ...core.problems import ModelError
from .overlays import ChoiceStrip, Entry
from .scene import Layer, Scene, View, bounds_of, fitted, free_margins, paint_scene
from .tool import Pointer, Tool
from .viewport import Viewport

DRAG_START = 4.0
"""Pixels that a pressed pointer must travel before it drags."""

_LEFT = Qt.MouseButton.LeftButton


class Canvas(QWidget):
    hovered = Signal(object)
    """The Pointer, whenever it moves."""
    left = Signal()
    """The pointer has left the canvas."""
    tool_changed = Signal()
    hint_changed = Signal(str)
    refused = Signal(str)
    """Why a gesture could not be carried out."""
    menu_wanted = Signal(object, object)
    """The QMenu about to open, for parts to add to, and the Pointer."""

    def __init__(self, scene: Callable[[], Scene]) -> None:
        super().__init__()
        self.scene = scene
        self.layers: list[Layer] = []
        self.tool = self.default_tool = Tool()
        self.strip: ChoiceStrip | None = None
        self.entry = Entry(self)
        self._viewport = Viewport(self.width(), self.height())
        self._follows = True
        """Whether the view is kept fitted, as it is until the user pans or zooms."""
        self._fitted_for: tuple[View, QMarginsF] | None = None
        self._pan_from: QPointF | None = None
        self._panned = self._space = self._down = False
        self.entry.line.textEdited.connect(self._typing)
        self.entry.line.returnPressed.connect(self._enter)
        self.entry.closed.connect(self._give_up_entry)
        self.entry.due.connect(self.finish_typing)
        self.entry.left.connect(self._leave_entry)
        self.setAccessibleName("Canvas")
        self.setMouseTracking(True)
        self.setMinimumSize(240, 160)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    @property
    def viewport(self) -> Viewport:
        """A fitted view is fitted anew for another size or view, or when a legend needs more room; not for an edit."""
        if self._follows and not self._down:
            scene = self.scene()
            margins = free_margins(scene, self.layers)
            view, room = self._fitted_for or (None, margins)
            if view != scene.view or room | margins != room:
                self._viewport, self._fitted_for = fitted(self._viewport, scene, self.layers), (scene.view, margins)
        return self._viewport

    def use(self, tool: Tool) -> None:
        self._leave_entry()
        self.tool.cancel()
        self.tool.leave()
        self.tool = tool
        if self.strip is not None:
            self.strip.hide()
            self.strip.deleteLater()
        self.strip = ChoiceStrip(self, tool.choice) if tool.choice else None
        if self.strip is not None:
            self.strip.chosen.connect(lambda clicked: self.attempt(lambda: tool.kind_chosen(clicked)))
            self.strip.show()
        self._place_overlays()
        self.tool_changed.emit()
        self.attempt(tool.start)

    def put_down(self) -> None:
        """Go back to the default tool from one that changes the model."""
        if self.tool.edits and self.tool is not self.default_tool:
            self.use(self.default_tool)

    def finish_typing(self) -> bool:
        """Apply what is being typed, before acting on the model. False if it is refused: the box then stays open."""
        if self.entry.typing and self.tool.keeps_typing:
            self._enter()
            return not self.entry.typing
        return True

    def look(self, viewport: Viewport) -> None:
        self._viewport, self._follows = viewport, False
        self.update()

    def fit(self) -> None:
        self._follows, self._fitted_for = True, None
        self.update()

    def zoom(self, factor: float) -> None:
        self.look(self.viewport.zoomed(factor, QPointF(self.width() / 2, self.height() / 2)))

    def refresh(self) -> None:
        """Repaint, and say again what the next click does."""
        if self.entry.isVisible() and self.tool.prompt() != self.entry.prompt:
            self._close_entry()
        panning = self._space or (self._pan_from is not None and self._panned)
        self.setCursor(Qt.CursorShape.ClosedHandCursor if panning else self.tool.cursor)
        self.hint_changed.emit(self.tool.hint())
        self._place_overlays()
        self.update()

    def attempt(self, gesture: Callable[[], object]) -> None:
        """Do something that may be refused."""
        try:
            gesture()
        except ModelError as failure:
            self.refused.emit(str(failure))
        self.refresh()

    def ask(self, text: str = "", offered: bool = False) -> None:
        """Open the box for typed numbers. An `offered` text is replaced by what is typed."""
        self.entry.open(self.tool.prompt(), text, offered)
        self._place_overlays()

    def starts_typing(self, text: str) -> bool:
        """Whether a key with this text opens that box."""
        return bool(text and (text.isdecimal() or text in "-−+.(@") and self.tool.prompt() and not self._down)

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, viewport = self.scene(), self.viewport
        with QPainter(self) as painter:
            paint_scene(painter, viewport, scene, self.layers)
            self.tool.paint(painter, viewport, scene)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A view that showed the whole model goes on showing it."""
        before = self._viewport
        self._viewport, self._fitted_for = replace(before, width=self.width(), height=self.height()), None
        if not self._follows and (bounds := bounds_of(self.scene(), self.layers)) is not None:
            was, still = (bool(in_sight(each.pixels(bounds), each, 0).all()) for each in (before, self._viewport))
            self._follows = was and not still
        self._place_overlays()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.look(self.viewport.zoomed(1 + event.value(), event.position()))
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms. Two fingers on a trackpad pan, and zoom with Ctrl."""
        fingers = event.deviceType() == QInputDevice.DeviceType.TouchPad and not event.pixelDelta().isNull()
        if fingers and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.look(self.viewport.panned(QPointF(event.pixelDelta())))
        else:
            self.look(self.viewport.zoomed(1.0015 ** event.angleDelta().y(), event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._leave_entry()
        if event.button() != _LEFT or self._space:
            self._pan_from, self._panned = event.position(), False
        else:
            pointer, self._down = self._pointer(event), True
            twice = event.type() == QEvent.Type.MouseButtonDblClick
            self.attempt(lambda: (self.tool.double_click if twice else self.tool.press)(pointer))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is None:
            pointer = self._pointer(event)
            if not self.entry.typing:
                self.attempt(lambda: self.tool.move(pointer))
            self.hovered.emit(pointer)
        elif self._panned or (event.position() - self._pan_from).manhattanLength() > DRAG_START:
            self.look(self.viewport.panned(event.position() - self._pan_from))
            self._pan_from, self._panned = event.position(), True
            self.refresh()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pointer, clicked = self._pointer(event), self._pan_from is not None and not self._panned
        self._pan_from = None
        if event.button() == _LEFT and self._down:
            self.attempt(lambda: self.tool.release(pointer))
            self._down = False
        elif event.button() == Qt.MouseButton.RightButton and clicked and not self.tool.cancel():
            self._open_menu(pointer)
        self.refresh()

    def leaveEvent(self, event: QEvent) -> None:
        if not self.entry.typing:
            self.tool.leave()
        self.left.emit()
        self.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """For the menu key only: the right button opens the menu on release, since it also pans."""
        if event.reason() != QContextMenuEvent.Reason.Mouse:
            pixel = QPointF(event.pos())
            self._open_menu(Pointer(pixel, self.viewport.point(pixel), False, event.modifiers()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._escape()
        elif event.key() == Qt.Key.Key_Space:
            self._space = True
        elif self.starts_typing(event.text()):
            self.ask(event.text())
        else:
            self.attempt(lambda: event.setAccepted(self.tool.key(event)))
        self.refresh()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space = False
            self.refresh()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space = False

    def focusNextPrevChild(self, next: bool) -> bool:
        """Tab goes through the kinds of a tool that has them."""
        if self.strip is None or not self.hasFocus():
            return super().focusNextPrevChild(next)
        self.strip.step(1 if next else -1)
        return True

    def _escape(self) -> None:
        if self.tool.cancel():
            return
        if self.tool is self.default_tool:
            self.tool.escape()
        else:
            self.use(self.default_tool)

    def _pointer(self, event: QMouseEvent) -> Pointer:
        down = self._down if event.type() == QEvent.Type.MouseMove else True
        down &= bool(event.buttons() & _LEFT)
        return Pointer(event.position(), self.viewport.point(event.position()), down, event.modifiers())

    def _open_menu(self, pointer: Pointer) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_wanted.emit(menu, pointer)
        menu.popup(self.mapToGlobal(pointer.pixel.toPoint()))
        self.refresh()

    def _place_overlays(self) -> None:
        """Results have a heading at the top and remarks at the foot, which stay uncovered."""
        top, foot = (62, 44) if self.scene().view == "results" else (6, 24)
        if self.strip is not None:
            self.strip.move(max((self.width() - self.strip.width()) // 2, 0), top)
        self.entry.move(max((self.width() - self.entry.width()) // 2, 0), self.height() - self.entry.height() - foot)

    def _typing(self, text: str) -> None:
        self.entry.complain(None)
        self._place_overlays()
        with suppress(ValueError):
            self.tool.typed(text, False)
        self.update()

    def _enter(self) -> None:
        typed = self.entry.typing
        try:
            if typed:
                self.tool.typed(self.entry.line.text(), True)
        except ValueError as failure:
            self.entry.complain(failure)
            self._place_overlays()
            return
        if typed and self.entry.isVisible() and not self.entry.typing:  # The tool has gone on to ask for more.
            self.refresh()
        else:
            self._close_entry()

    def _leave_entry(self) -> None:
        if self.entry.typing and self.tool.keeps_typing:
            try:
                self.tool.typed(self.entry.line.text(), True)
            except ModelError as failure:
                self.refused.emit(f"{self.tool.typing_given_up() or 'Nothing was changed.'} {failure}")
        self._close_entry()

    def _give_up_entry(self) -> None:
        self.tool.typing_given_up()
        self._close_entry()

    def _close_entry(self) -> None:
        if self.entry.isVisible():
            self.entry.shut()
            self.tool.typing_ended()
            self.refresh()
