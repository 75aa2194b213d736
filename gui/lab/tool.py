"""The Working tool: click an element, or type its number or a point."""

from PySide6.QtCore import Qt

from ...core.meshing.places import node_at, snapped
from ...core.model.model import Pair
from ...core.model.numbers import parse_point
from ...core.problems import ModelError
from ..canvas.tool import Pointer, Tool
from ..state.tasks import Task
from .following import QUICK, Shared

_REACH = 8.0
"""Pixels within which a click catches a member or a node."""


class WorkingTool(Tool):
    cursor = Qt.CursorShape.PointingHandCursor

    def __init__(self, shared: Shared) -> None:
        self._shared, self._workspace = shared, shared.workspace
        self._task: Task | None = None

    def start(self) -> None:
        """Elements are picked where they stand undeformed, which the mesh view shows."""
        self._workspace.show_view("mesh")
        self._show_panel()

    def _show_panel(self) -> None:
        if not any(panel.isVisible() for panel in self._shared.panels):
            self._workspace.panel_wanted.emit("working")

    def hint(self) -> str:
        return "Click an element to see its working, or type its number, or x, y for the shape functions there"

    def prompt(self) -> str:
        return "element number, or x, y"

    @property
    def reach(self) -> float:
        return _REACH / self._workspace.canvas.viewport.scale

    def press(self, pointer: Pointer) -> None:
        self.take(pointer.point, self.reach)

    def typed(self, text: str, final: bool) -> None:
        if not final:
            return
        subject = self._shared.subject()
        if not text.strip().isdecimal():
            return self.take(parse_point(text, subject.model.units), 1e-6 * subject.mesh.size, typed=True)
        number, numbers = int(text), subject.numbers
        if not numbers.min() <= number <= numbers.max() or numbers[element := subject.numbered(number)] != number:
            raise ModelError(
                f"There is no element {number}. Their numbers run from {numbers.min()} to {numbers.max()}."
            )
        self._workspace.pick(element)
        return self._show_panel()

    def take(self, point: Pair, reach: float, typed: bool = False) -> None:
        subject, workspace = self._shared.subject(), self._workspace
        wants_node = any(panel.isVisible() and panel.wants_nodes for panel in self._shared.panels)

        def find() -> tuple[int | None, int | None, Pair]:
            element = subject.element_at(point, reach)
            node = node_at(subject.mesh, snapped(subject.mesh, point, 2 * reach)) if wants_node else None
            return element, node, point if element is None else subject.onto(element, point)

        def done(found: tuple[int | None, int | None, Pair]) -> None:
            element, node, place = found
            if subject.model is not workspace.document.model:
                return
            if typed and element is None:
                return workspace.told.emit("That point is outside the model.", "warning")
            self._shared.aim(place)
            workspace.pick(element if node is None else None, node)
            self._show_panel()

        if self._task is not None:
            self._task.cancel()
        if len(subject.mesh.nodes) <= QUICK:
            done(find())
        else:
            refused = workspace.canvas.refused.emit
            self._task = workspace.tasks.start("Finding", find, done, lambda why: refused(str(why)), quiet=True)
