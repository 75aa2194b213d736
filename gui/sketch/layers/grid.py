"""Squared paper, with the axes and coordinates along two edges."""

from math import ceil, floor

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from ....core.arrays import Floats
from ....core.drawing.sketch.grid import grid_step, major_step
from ....core.model.numbers import format_number
from ....core.model.units import unit_label
from ...canvas.painting import draw_arrows, draw_segments, pen, set_font
from ...canvas.scene import Scene
from ...canvas.viewport import Viewport
from .base import ModelLayer


class Grid(ModelLayer):
    z = 0

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if not (scene.interactive and scene.view == "sketch" and self.display.grid):
            return
        colours, step = scene.colours, grid_step(viewport.scale)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for ticks, colour, opacity in (
            (_ticks(viewport, step), colours.grid, 0.55),
            (_ticks(viewport, major_step(step)), colours.faint, 0.25),
            ([np.zeros(1), np.zeros(1)], colours.faint, 0.7),
        ):
            # Mixed beforehand, since opaque lines are drawn several times as fast.
            ink, paper = (np.array(QColor(each).getRgbF()) for each in (colour, colours.background))
            painter.setPen(pen(QColor.fromRgbF(*(paper + opacity * (ink - paper)).tolist()), 0))
            draw_segments(painter, _lines(viewport, *ticks))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        set_font(painter, 10)
        painter.setPen(QColor(colours.faint))
        xs, ys = _ticks(viewport, major_step(step))
        for x in xs.tolist():
            if (at := viewport.pixel((x, 0)).x()) > 56:
                painter.drawText(QPointF(at + 3, viewport.height - 4), format_number(x, 12))
        for y in ys.tolist():
            if (at := viewport.pixel((0, y)).y()) < viewport.height - 56:
                painter.drawText(QPointF(3, at - 3), format_number(y, 12))
        corner = np.array([10.0, viewport.height - 10])
        painter.drawText(QRectF(40, corner[1] - 8, 12, 14), "x")
        painter.drawText(QRectF(7, corner[1] - 44, 12, 14), "y")
        painter.drawText(QPointF(16, corner[1] - 6), unit_label("length", scene.model.units))
        draw_arrows(painter, np.array([corner, corner]), corner + 28 * np.diag([1, -1]), colours.faint, 1, 6)


def _ticks(viewport: Viewport, step: float) -> list[Floats]:
    """The multiples of `step` in the picture, along x and along y."""
    low, high = viewport.point(QPointF(0, viewport.height)), viewport.point(QPointF(viewport.width, 0))
    return [
        (float(ceil(a / step)) + np.arange(min(floor((b - a) / step) + 1, 1000))) * step
        for a, b in zip(low, high, strict=True)
    ]


def _lines(viewport: Viewport, xs: Floats, ys: Floats) -> Floats:
    across = np.clip(viewport.pixels(np.column_stack([xs, xs]))[:, 0], -5, viewport.width + 5)
    down = np.clip(viewport.pixels(np.column_stack([ys, ys]))[:, 1], -5, viewport.height + 5)
    upright = np.column_stack([across, 0 * across, across, 0 * across + viewport.height])
    level = np.column_stack([0 * down, down, 0 * down + viewport.width, down])
    return np.concatenate([upright, level]).reshape(-1, 2, 2)
