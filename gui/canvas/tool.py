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


@dataclass
class Choice:
    """A tool's kinds, shown as a strip of buttons while it is in hand. `kinds` maps each to its text and its tip."""

    title: str
    kinds: dict[str, tuple[str, str]]
    current: str


class Tool:
    """The canvas sends the left button and the keys here, and repaints after each. It pans and zooms by itself.

    A ModelError raised by a gesture is shown to the user.
    """

    cursor = Qt.CursorShape.ArrowCursor
    choice: Choice | None = None
    undeformed = False
    """Whether blocks are drawn undeformed while the tool is in hand, so that a click hits the material it seems to."""
    edits = False
    """Whether it changes the model, and so is put down when results are asked for."""
    keeps_typing = False
    """Whether a click elsewhere, or a shortcut, applies what was typed as Enter does."""

    def start(self) -> None:
        """The tool has been taken in hand."""

    def hint(self) -> str:
        """What the next click does, for the status bar."""
        return ""

    def press(self, pointer: Pointer) -> None: ...

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def double_click(self, pointer: Pointer) -> None:
        """Comes in place of the second press."""
        self.press(pointer)

    def leave(self) -> None:
        """The pointer has left the canvas."""

    def typing_ended(self) -> None:
        """The box for typing has closed: take back what it previewed."""
        self.leave()

    def typing_given_up(self) -> str:
        """The box is about to close on Esc, or on a text that cannot be read. Says what was taken back, if anything."""
        return ""

    def kind_chosen(self, clicked: bool) -> None:
        """Another kind is current, by a click on its button or by Tab."""

    def prompt(self) -> str:
        """What may be typed now, such as "x, y"; empty if nothing."""
        return ""

    def typed(self, text: str, final: bool) -> None:
        """Preview what is being typed, or if `final` act on it. Raises ValueError when it cannot be read."""

    def key(self, event: QKeyEvent) -> bool:
        """Whether the key was used."""
        return False

    def cancel(self) -> bool:
        """Give up the gesture in progress; whether there was one."""
        return False

    def escape(self) -> None:
        """Esc has been pressed in the default tool with nothing to give up."""

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        """Draw the gesture, over all layers."""
