"""What these layers share."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ....core.arrays import Floats
from ....core.drawing.sight import in_sight
from ....core.drawing.sketch.wireframe import Shape
from ...canvas.painting import clipped, draw_dots, draw_segments, pen, polygon, tint
from ...canvas.scene import Layer
from ...canvas.viewport import Viewport
from ..drawings import Drawings


class ModelLayer(Layer):
    def __init__(self, drawings: Drawings) -> None:
        self.drawings, self.display = drawings, drawings.display


def stroke(painter: QPainter, viewport: Viewport, segments: Floats, line: QPen) -> None:
    """Segments (k, 2, 2) of the model."""
    painter.setPen(line)
    draw_segments(painter, clipped(viewport.pixels(segments), viewport))


def fill(painter: QPainter, viewport: Viewport, area: Floats, colour: QColor) -> None:
    """A polygon (n, 2) of the model. Its edge is left rough, which is quicker, for an outline to cover."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon(polygon(viewport.pixels(area)))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def seen(viewport: Viewport, points: Floats, most: int = 20_000) -> Floats:
    """The pixels of those model points (n, 2) that are in the picture; evenly fewer if there are over `most`."""
    pixels = viewport.pixels(points)
    pixels = pixels[in_sight(pixels, viewport, 10)]
    return np.asarray(pixels[:: len(pixels) // most + 1])


def mark(
    painter: QPainter, viewport: Viewport, shape: Shape, colour: str, strength: float = 1.0, filled: bool = True
) -> None:
    """Make a shape stand out."""
    for area in shape.areas if filled else ():
        fill(painter, viewport, area, tint(colour, 0.18 * strength))
    if not shape.areas:
        stroke(painter, viewport, shape.segments, pen(colour, 9, 0.25 * strength))
    stroke(painter, viewport, shape.segments, pen(colour, 2.5, strength))
    if len(shape.points):
        pixels = seen(viewport, shape.points)
        if len(pixels) < 100:
            draw_dots(painter, pixels, tint(colour, 0.3 * strength), 18)
        draw_dots(painter, pixels, tint(colour, strength), 9 if len(pixels) < 100 else 5)
