"""A tool that takes a few points, each clicked or typed, and shows what they would make."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from PySide6.QtCore import QMarginsF, Qt
from PySide6.QtGui import QKeyEvent, QPainter

from ....core.drawing.sight import in_sight, links
from ....core.drawing.sketch.snapping import Snap, snap_direction
from ....core.drawing.sketch.wireframe import NO_SEGMENTS, Shape
from ....core.edits.adding import Patch
from ....core.meshing.curves import outline
from ....core.model.model import Pair
from ....core.model.numbers import parse_point
from ....core.problems import ModelError
from ...canvas.painting import draw_dots, pen, tint
from ...canvas.scene import Scene
from ...canvas.tool import Pointer
from ...canvas.viewport import Viewport
from ...state.workspace import Workspace
from ..drawings import Drawings
from ..layers.base import fill, stroke
from .base import SHIFT, SketchTool, figures, paint_readout, paint_snap

_ROOM = QMarginsF(110, 110, 110, 110)
_DRAWN = 12
"""Pixels that a pressed pointer must travel for its release to count as the second point."""


class StepTool(SketchTool):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, workspace: Workspace, drawings: Drawings) -> None:
        super().__init__(workspace, drawings)
        self.points: list[Pair] = []
        self.aim: Snap | None = None
        self._pressed: Pointer | None = None

    def make(self, points: list[Pair]) -> bool:
        """Make the edit if these are enough points, and say so. A ModelError refuses the last of them."""
        raise NotImplementedError

    def ghost(self, points: list[Pair]) -> Shape:
        """What these points would make. It may raise ModelError."""
        return Shape(segments=links(np.array(points, float)))

    def readout(self, points: list[Pair]) -> str:
        return figures(*points[-1])

    def aimed(self, pointer: Pointer) -> Snap:
        if self.points and pointer.modifiers & SHIFT:
            return snap_direction(self.points[-1], pointer.point, self.step(pointer))
        return self.snap(pointer, self.points)

    def read(self, text: str) -> Pair:
        return parse_point(text, self.document.model.units, self.points[-1] if self.points else (0.0, 0.0))

    def prompt(self) -> str:
        return f"x, y, or from the last point @x, y{self.unit()}" if self.points else f"x, y{self.unit()}"

    def start(self) -> None:
        if self.workspace.view == "results":
            self.workspace.show_view("sketch")

    def take(self, point: Pair) -> None:
        points = [*self.points, point]
        self.points = [] if self.make(points) else points

    def press(self, pointer: Pointer) -> None:
        self._pressed = None if self.points else pointer
        self.aim = self.aimed(pointer)
        self.take(self.aim.point)

    def double_click(self, pointer: Pointer) -> None:
        """The first click has given the point."""

    def move(self, pointer: Pointer) -> None:
        self.aim = self.aimed(pointer)

    def release(self, pointer: Pointer) -> None:
        pressed, self._pressed = self._pressed, None
        if pressed and len(self.points) == 1 and (pointer.pixel - pressed.pixel).manhattanLength() > _DRAWN:
            self.take(self.aimed(pointer).point)

    def leave(self) -> None:
        self.aim = None

    def typed(self, text: str, final: bool) -> None:
        self.aim = None
        self.aim = Snap(self.read(text))
        if final:
            before = self.document.model
            self.take(self.aim.point)
            self.reveal(self.document.model is not before)

    def reveal(self, edited: bool) -> None:
        """Typed points may be far out of the picture, or tiny in it."""
        scene, viewport = self.workspace.scene(), self.canvas.viewport
        xy = np.concatenate([self.drawings.wireframe(scene).extent, np.array(self.points, float).reshape(-1, 2)])
        size = float(np.ptp(xy, axis=0).max()) * viewport.scale if len(xy) else 0.0
        if edited:
            self.canvas.fit()
        elif not in_sight(viewport.pixels(xy), viewport, -20).all() or 0 < size < viewport.height / 4:
            self.canvas.look(viewport.fitted(np.array([xy.min(axis=0), xy.max(axis=0)]), _ROOM))

    def key(self, event: QKeyEvent) -> bool:
        if event.key() != Qt.Key.Key_Backspace or not self.points:
            return False
        self.points.pop()
        return True

    def cancel(self) -> bool:
        busy, self.points, self._pressed = bool(self.points), [], None
        return busy

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        points, accent = [*self.points, *([self.aim.point] if self.aim else [])], scene.colours.accent
        if not points:
            return
        ghost, wrong = Shape(), True
        with suppress(ModelError):
            ghost = self.ghost(self.points) if self.points else ghost
            ghost, wrong = self.ghost(points), False
        for area in ghost.areas:
            fill(painter, viewport, area, tint(accent, 0.12))
        stroke(painter, viewport, ghost.segments, pen(accent, 1.6))
        draw_dots(painter, viewport.pixels(np.array(points, float)), accent, 6)
        if self.aim is not None:
            paint_snap(painter, viewport, scene, self.aim)
            paint_readout(painter, scene, viewport.pixel(self.aim.point), self.readout(points), wrong)


def shape_of(patches: Sequence[Patch]) -> Shape:
    areas = tuple(outline(patch.curves) for patch in patches)
    lines = [links(np.vstack([area, area[:1]])) for area in areas]
    return Shape(segments=np.concatenate([NO_SEGMENTS, *lines]), areas=areas)
