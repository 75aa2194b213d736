"""A tool that takes points of the model: snapped to a corner or a node, or typed."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from ...core.meshing.places import snapped
from ...core.model.model import Pair
from ...core.model.numbers import parse_point
from ..state.workspace import Workspace
from .painting import draw_dots
from .scene import Scene
from .tool import Pointer, Tool
from .viewport import Viewport

REACH = 9.0
"""Pixels within which the pointer catches a point or a side."""


class PointTool(Tool):
    """Points are those of the undeformed model."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.aim: Pair | None = None

    def take(self, point: Pair) -> None:
        raise NotImplementedError

    @property
    def reach(self) -> float:
        return REACH / self.workspace.canvas.viewport.scale

    def snap(self, pointer: Pointer) -> Pair:
        mesh = self.workspace.document.mesh
        free = pointer.modifiers & (Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.ShiftModifier)
        return pointer.point if mesh is None or free else snapped(mesh, pointer.point, self.reach)

    def move(self, pointer: Pointer) -> None:
        self.aim = self.snap(pointer)

    def leave(self) -> None:
        self.aim = None

    def prompt(self) -> str:
        return "x, y"

    def typed(self, text: str, final: bool) -> None:
        self.aim = parse_point(text, self.workspace.document.model.units)
        if final:
            self.take(self.aim)

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if self.aim is not None:
            mark(painter, viewport, scene, self.aim)


def mark(painter: QPainter, viewport: Viewport, scene: Scene, point: Pair) -> None:
    pixel = viewport.pixels(np.array([point]))
    draw_dots(painter, pixel, scene.colours.background, 11)
    draw_dots(painter, pixel, scene.colours.accent, 7)
