"""The probe: points pinned to the material, whose values follow every solve."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QMenu

from ...core.arrays import length
from ...core.drawing.results.reading import on_outline, read, snapped_in
from ...core.model.model import Pair
from ...core.problems import ModelError
from ..canvas.point_tool import REACH, PointTool, mark
from ..canvas.scene import Scene
from ..canvas.tool import Pointer
from ..canvas.viewport import Viewport
from ..state.workspace import Workspace
from .layers import Stage
from .layers.marks import pin_pixel
from .sheets import is_heavy
from .showing import Showing
from .solver import Solver

MOST_PROBES = 12


class ProbeTool(PointTool):
    """The pointer picks the material drawn under it, so a probe's coordinates are those of the undeformed model."""

    def __init__(self, workspace: Workspace, solver: Solver, stage: Stage) -> None:
        super().__init__(workspace)
        self._solver, self._stage, self._outcome = solver, stage, workspace.outcome
        self._drawn: Pair | None = None
        self._before: tuple[Pair, ...] | None = None
        """The probes as they were, while the newest is being dragged."""
        workspace.canvas.menu_wanted.connect(self._offer)

    def start(self) -> None:
        self.workspace.document.select(())
        self._solver.solve()

    def hint(self) -> str:
        more = "; drag a probe to move it, right-click to remove it" if self._outcome.probes else ""
        return f"Click to pin a probe, or type x, y{more}"

    @property
    def _showing(self) -> Showing | None:
        showing = self._stage.showing() if self.workspace.view == "results" else None
        return showing if showing and not showing.behind else None

    def _aim_at(self, pointer: Pointer) -> tuple[Pair, Pair] | None:
        """The point of the model, and where it is drawn."""
        if not (showing := self._showing):
            return None
        plot, point, scale = showing.plot, np.array(pointer.point), showing.body_scale
        reading = read(plot, point, scale, self.reach)
        edge = (
            None if reading and reading.member else on_outline(plot, point, scale, self.reach / (3 if reading else 1))
        )
        if not (place := edge or (reading and reading.place)):
            return None
        x, y = place.points.tolist()
        if not pointer.modifiers & (Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.ShiftModifier):
            x, y = snapped_in(plot, (x, y), self.reach)
        return (x, y), (x + scale * float(place.moved[0]), y + scale * float(place.moved[1]))

    def _pin_at(self, pointer: Pointer) -> Pair | None:
        showing, viewport, at = self._showing, self.workspace.canvas.viewport, np.array(pointer.pixel.toTuple())
        pins = reversed(self._outcome.probes if showing else ())
        return next((pin for pin in pins if showing and length(pin_pixel(showing, viewport, pin) - at) <= REACH), None)

    def press(self, pointer: Pointer) -> None:
        if self._showing is None:
            return self.start()
        before, pin = self._outcome.probes, self._pin_at(pointer)
        self.move(pointer)
        if point := pin or self.aim:
            self.take(point)
            self._before = before

    def move(self, pointer: Pointer) -> None:
        self.aim, self._drawn = self._aim_at(pointer) or (None, None)
        if pointer.down and self._before is not None and self.aim and self._outcome.probes and not self._waiting:
            self._outcome.pin((*(each for each in self._outcome.probes[:-1] if each != self.aim), self.aim))

    def release(self, pointer: Pointer) -> None:
        self._before = None

    def leave(self) -> None:
        self.aim = self._drawn = None

    def typed(self, text: str, final: bool) -> None:
        super().typed(text, final)
        self._drawn = self.aim

    @property
    def _waiting(self) -> bool:
        """Whether the first probe of a large result has still to sort its elements."""
        showing = self._showing
        return showing is not None and is_heavy(showing) and "locator" not in vars(showing.plot.result)

    def take(self, point: Pair) -> None:
        """Raises ModelError for a point outside the model."""
        result, workspace = self._outcome.result, self.workspace

        def pin(_: object = None) -> None:
            self._outcome.pin((*(each for each in self._outcome.probes if each != point), point)[-MOST_PROBES:])

        def refused(failure: ModelError) -> None:
            workspace.told.emit(str(failure), "warning")

        if result and self._waiting:
            workspace.tasks.start("Probing", lambda: result.probe(*point), pin, refused)
        else:
            if result:
                result.probe(*point)
            pin()

    def cancel(self) -> bool:
        before, self._before, self._drawn = self._before, None, None
        if before is not None:
            self._outcome.pin(before)
        return before is not None

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if (
            self._drawn is not None
            and self._before is None
            and (self._showing or self.workspace.canvas.entry.isVisible())
        ):
            mark(painter, viewport, scene, self._drawn)

    def _offer(self, menu: QMenu, pointer: Pointer) -> None:
        if self.workspace.view != "results":
            return
        probes, pin, aim = self._outcome.probes, self._pin_at(pointer), self._aim_at(pointer)
        menu.addSeparator()
        if pin:
            menu.addAction("Remove this probe", lambda: self._outcome.pin(tuple(p for p in probes if p != pin)))
        elif aim:
            menu.addAction("Probe here", lambda: self.workspace.canvas.attempt(lambda: self.take(aim[0])))
        if probes:
            menu.addAction(self.workspace.actions["clear probes"])
