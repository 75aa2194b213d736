"""What these tools share: picking, snapping, and the marks that follow the pointer."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from ....core.drawing.sketch.grid import grid_step, on_grid
from ....core.drawing.sketch.picking import Picker
from ....core.drawing.sketch.snapping import Snap, snap
from ....core.model import Model
from ....core.model.model import Pair
from ....core.model.numbers import format_number
from ....core.model.units import Quantity, unit_label
from ....core.problems import Item
from ...canvas.painting import draw_dots, draw_label, pen, set_font, tint
from ...canvas.scene import Scene
from ...canvas.tool import Pointer, Tool
from ...canvas.viewport import Viewport
from ...state.workspace import Workspace
from ..drawings import Drawings
from ..layers.base import stroke

SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
ALT = Qt.KeyboardModifier.AltModifier


class SketchTool(Tool):
    edits = True

    def __init__(self, workspace: Workspace, drawings: Drawings) -> None:
        self.workspace, self.drawings = workspace, drawings
        self.document, self.canvas = workspace.document, workspace.canvas

    @property
    def picker(self) -> Picker:
        return self.drawings.picker(self.workspace.scene(), self.canvas.viewport.scale)

    def step(self, pointer: Pointer | None = None) -> float:
        """The grid's spacing. Off the grid, numbers are still no longer than a pixel is worth."""
        scale = self.canvas.viewport.scale
        if not self.drawings.display.snap or (pointer and pointer.modifiers & ALT):
            return grid_step(scale, 0.5)
        return grid_step(scale) if self.workspace.view == "sketch" else grid_step(scale, 2)

    def snap(self, pointer: Pointer, marks: Sequence[Pair] = ()) -> Snap:
        if pointer.modifiers & ALT:
            return Snap(on_grid(pointer.point, self.step(pointer)))
        return snap(self.picker, pointer.point, self.step(), marks)

    def finish(self, label: str, model: Model, selection: Sequence[Item]) -> None:
        self.document.edit(label, model)
        self.document.select(tuple(selection))

    def unit(self, quantity: Quantity = "length") -> str:
        """For the end of a prompt."""
        return f" ({unit})" if (unit := unit_label(quantity, self.document.model.units)) else ""


def figures(*values: float, between: str = ", ") -> str:
    return between.join(format_number(value).replace("-", "−") for value in values)


def paint_snap(painter: QPainter, viewport: Viewport, scene: Scene, aim: Snap) -> None:
    """A dot where a click would land, ringed if it has caught something, with lines to what it is level with."""
    guides = np.array([(guide, aim.point) for guide in aim.guides], float).reshape(-1, 2, 2)
    stroke(painter, viewport, guides, pen(scene.colours.accent, 1, 0.55, dashed=True))
    draw_dots(painter, viewport.pixels(np.array([aim.point], float)), scene.colours.accent, 6)
    if aim.caught:
        painter.setPen(pen(scene.colours.accent, 1.6))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(viewport.pixel(aim.point), 8, 8)


def paint_box(painter: QPainter, viewport: Viewport, scene: Scene, first: Pointer, second: Pointer) -> None:
    painter.setPen(pen(scene.colours.accent, 1, dashed=True))
    painter.setBrush(tint(scene.colours.accent, 0.08))
    painter.drawRect(QRectF(viewport.pixel(first.point), second.pixel).normalized())


def paint_readout(painter: QPainter, scene: Scene, at: QPointF, text: str, wrong: bool = False) -> None:
    if text:
        set_font(painter, 12, bold=True)
        colour = scene.colours.error if wrong else scene.colours.accent
        draw_label(painter, text, at, colour, scene.colours.background, (1, -1), 14, always=True)
