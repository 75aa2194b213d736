"""The cut that the Plots panel follows, the tool that draws it, and its mark on the canvas."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QPainter

from ...core.arrays import Floats
from ...core.model import Model
from ...core.model.model import Pair
from ...core.model.names import Ends, side_name
from ...core.model.numbers import format_number
from ...core.problems import ModelError
from ...core.results.cuts import Cut, along_line, along_side, side_near, side_path
from ...core.results.result import Result
from ..canvas.painting import clipped, draw_arrows, draw_label, draw_segments, links, pen, set_font
from ..canvas.point_tool import REACH, PointTool, mark
from ..canvas.scene import Layer, Scene
from ..canvas.tool import Pointer
from ..canvas.viewport import Viewport
from ..state.workspace import Workspace


@dataclass(frozen=True)
class Line:
    start: Pair
    end: Pair

    def __str__(self) -> str:
        return " to ".join(f"({format_number(x, 5)}, {format_number(y, 5)})" for x, y in (self.start, self.end))

    def path(self, model: Model) -> Floats:
        return np.array([self.start, self.end])

    def of(self, result: Result) -> Cut:
        return along_line(result, self.start, self.end)


@dataclass(frozen=True)
class AlongSide:
    ends: Ends

    def __str__(self) -> str:
        return f"Side {side_name(self.ends)}"

    def path(self, model: Model) -> Floats:
        return side_path(model, self.ends)

    def of(self, result: Result) -> Cut:
        return along_side(result, self.ends)


class Cutting(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.route: Line | AlongSide | None = None
        workspace.document.replaced.connect(lambda: self.follow(None))
        self.changed.connect(workspace.canvas.update)

    def follow(self, route: Line | AlongSide | None) -> None:
        self.route = route
        self.changed.emit()


class CutTool(PointTool):
    """A click on a side takes the side. A drag, or two clicks elsewhere, draws a line."""

    undeformed = True

    def __init__(self, workspace: Workspace, cutting: Cutting) -> None:
        super().__init__(workspace)
        self._cutting = cutting
        self._first: Pair | None = None
        self._pressed: Pointer | None = None
        self._side: Ends | None = None

    def hint(self) -> str:
        if self._first is not None:
            return "Click the other end of the line, or type x, y"
        return "Click a side, or drag a line across the model (or type x, y of each end)"

    def press(self, pointer: Pointer) -> None:
        self.move(pointer)
        if self._first is None:
            self._first, self._pressed = self.aim, pointer
        elif self.aim is not None:
            self.take(self.aim)

    def move(self, pointer: Pointer) -> None:
        super().move(pointer)
        if self._first is None:
            self._side = side_near(self.workspace.document.mesh, pointer.point, self.reach)
        elif self.aim == pointer.point:  # Level and upright lines are the ones most often meant.
            x, y = (
                old if abs(new - old) < self.reach / 2 else new
                for old, new in zip(self._first, pointer.point, strict=True)
            )
            self.aim = x, y

    def release(self, pointer: Pointer) -> None:
        pressed, self._pressed = self._pressed, None
        if pressed is not None and (pointer.pixel - pressed.pixel).manhattanLength() > REACH:
            self.move(pointer)
            self.take(self.aim or pointer.point)
        elif pressed is not None and self._side is not None:
            self._finish(AlongSide(self._side))

    def take(self, point: Pair) -> None:
        if self._first is None:
            self._first = point
        elif point != self._first:
            self._finish(Line(self._first, point))

    def _finish(self, route: Line | AlongSide) -> None:
        self.cancel()
        workspace, model = self.workspace, self.workspace.document.model
        if not (model.blocks or model.mesh):
            raise ModelError("A cut goes through blocks, and this model has none. Members show their own diagrams.")
        self._cutting.follow(route)
        workspace.panel_wanted.emit("plots")
        workspace.show_view("results")
        if workspace.outcome.result is None:
            workspace.actions["solve"].trigger()

    def cancel(self) -> bool:
        started, self._first, self._pressed, self._side = self._first is not None, None, None, None
        return started

    def leave(self) -> None:
        super().leave()
        self._side = None

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if self._first is not None and self.aim is not None:
            _draw_path(painter, viewport, scene, np.array([self._first, self.aim]))
        elif self._side is not None:
            _draw_path(painter, viewport, scene, side_path(scene.model, self._side))
        super().paint(painter, viewport, scene)


class CutLayer(Layer):
    z = 78

    def __init__(self, cutting: Cutting) -> None:
        self._cutting = cutting

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        route = self._cutting.route
        if route is not None and scene.view == "results" and len(path := route.path(scene.model)):
            _draw_path(painter, viewport, scene, path)
            set_font(painter, 11)
            draw_label(
                painter, "cut", viewport.pixel(path[0].tolist()), scene.colours.accent, scene.colours.background, gap=8
            )


def _draw_path(painter: QPainter, viewport: Viewport, scene: Scene, path: Floats) -> None:
    if len(path):
        pixels = viewport.pixels(path)
        for colour, width in ((scene.colours.background, 5.0), (scene.colours.accent, 2.2)):
            painter.setPen(pen(colour, width))
            draw_segments(painter, clipped(links(pixels), viewport))
        draw_arrows(painter, pixels[None, max(len(pixels) - 6, 0)], pixels[-1:], scene.colours.accent, 0.1, 12)
        mark(painter, viewport, scene, path[0].tolist())
