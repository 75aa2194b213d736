"""What the parts of the window share. Each part gets this in its `install`, and knows no other part's widgets."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from ...core.problems import Item
from .. import theme
from ..actions import Actions
from ..canvas.canvas import Canvas
from ..canvas.scene import Scene, View
from .document import Document
from .outcome import Outcome
from .tasks import Tasks

Place = Literal["left", "right", "bottom", "view bar", "status bar"]


@dataclass(frozen=True)
class Panel:
    """A widget and where it goes. Panels at one side become tabs; those in the view bar show in their `views` only."""

    name: str
    title: str
    place: Place
    order: int
    make: Callable[[], QWidget]
    """Called when the panel is first shown, so that it costs nothing at launch."""
    views: tuple[View, ...] = ("sketch", "mesh", "results")
    width: int = 0
    """A narrower side is widened to this when the panel is wanted."""


class Workspace(QObject):
    view_changed = Signal()
    picked = Signal()
    """`element` or `node` has changed."""
    panel_wanted = Signal(str)
    """Bring the panel of this name to the front."""
    theme_changed = Signal()
    """`theme.colours()` has changed. Icons follow by themselves."""
    told = Signal(str, str)
    """A passing message for the user, and its severity: "note", "warning" or "error"."""
    model_offered = Signal(object)
    """Open this Model as an unsaved one, asking first about unsaved changes."""

    def __init__(self, window: QWidget, settings: QSettings) -> None:
        super().__init__(window)
        self.window = window
        self.settings = settings
        """What is remembered between runs."""
        self.tasks = Tasks(self)
        self.document = Document(self, self.tasks)
        self._picked_in = (0, 0)
        self.document.changed.connect(self._forget_missing)  # First, so that no listener meets a stale index.
        self.outcome = Outcome(self.document)
        self.actions = Actions(self)
        self.panels: list[Panel] = []
        self.view: View = "sketch"
        self.highlighted: tuple[Item, ...] = ()
        self.element: int | None = None
        """The index of the picked element; member elements follow the plane ones."""
        self.node: int | None = None
        self.canvas = Canvas(self.scene)
        document = self.document
        for signal in (
            document.meshed,
            document.selection_changed,
            self.outcome.changed,
            self.view_changed,
            self.picked,
            self.theme_changed,
        ):
            signal.connect(self.canvas.update)
        document.interrupted.connect(self._interrupt)
        document.replaced.connect(self.pick)

    def scene(self) -> Scene:
        document = self.document
        return Scene(
            model=document.model,
            mesh=document.mesh,
            view=self.view,
            colours=theme.colours(),
            result=self.outcome.result,
            problems=tuple(dict.fromkeys(document.problems + self.outcome.problems)),
            selection=document.selection,
            highlighted=self.highlighted,
            element=self.element,
            node=self.node,
            interactive=True,
        )

    def show_view(self, view: View) -> None:
        if view != self.view:
            self.view = view
            self.view_changed.emit()

    def highlight(self, items: tuple[Item, ...]) -> None:
        """Mark the items of a problem on the canvas."""
        self.highlighted = items
        self.canvas.update()

    def pick(self, element: int | None = None, node: int | None = None) -> None:
        """Choose the element or node that the Working and Tables panels and the canvas mark."""
        self.element, self.node, self._picked_in = element, node, self._counts()
        self.picked.emit()

    def _counts(self) -> tuple[int, int]:
        mesh = self.document.mesh
        return (mesh.element_count, len(mesh.nodes)) if mesh else (0, 0)

    def _forget_missing(self) -> None:
        """A pick outlives a drag, but not a mesh with other counts, where its index would mean something else."""
        self.highlighted = ()
        if (self.element, self.node) != (None, None) and self._counts() != self._picked_in:
            self.pick()

    def _interrupt(self) -> None:
        self.canvas.tool.cancel()
        self.canvas.refresh()
