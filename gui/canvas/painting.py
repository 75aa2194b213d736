"""Drawing arrays of pixels quickly, and labels that keep clear of each other."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import shiboken6
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from ...core.arrays import Floats, left_of, length, unit
from ...core.drawing.sight import links as links
from ...core.drawing.sight import seen_part
from ...core.model.model import Pair
from .viewport import Viewport

_TURNS = np.exp(1j * np.radians([0, 45, -45, 90, -90, 135, -135, 180])).tolist()
_taken: WeakKeyDictionary[QPainter, list[QRectF]] = WeakKeyDictionary()


def tint(colour: str | QColor, opacity: float = 1.0) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(tinted.alphaF() * opacity)
    return tinted


def pen(colour: str | QColor, width: float = 1.0, opacity: float = 1.0, dashed: bool = False) -> QPen:
    """A pen whose width is in pixels. Up to one pixel wide, Qt draws several times as fast."""
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(tint(colour, opacity), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def set_font(painter: QPainter, size: int = 12, bold: bool = False) -> None:
    """Text `size` pixels high, on the screen and on paper alike."""
    font = QFont(painter.font())
    font.setPixelSize(size)
    font.setBold(bold)
    painter.setFont(font)


def polygon(pixels: Floats) -> QPolygonF:
    """The points (n, 2), copied straight into Qt's memory."""
    points = QPolygonF()
    if len(pixels):
        points.resize(len(pixels))
        memory: Any = shiboken6.VoidPtr(points.data(), 16 * len(pixels), True)  # type: ignore[call-arg, arg-type]
        np.frombuffer(memory, np.float64).reshape(-1, 2)[:] = pixels
    return points


def clipped(segments: Floats, viewport: Viewport) -> Floats:
    """The parts of `segments` (k, 2, 2) that are in the picture. Qt is slow with lines that run far outside it."""
    if not len(segments) or (segments.min() > -2000 and segments.max() < 4000):
        return segments
    start, step = segments[:, 0], segments[:, 1] - segments[:, 0]
    enter, leave = seen_part(segments, viewport, 20)
    seen = enter < leave
    return np.asarray(start[seen, None] + np.stack([enter, leave], axis=1)[seen, :, None] * step[seen, None])


def draw_segments(painter: QPainter, segments: Floats) -> None:
    """Lines (k, 2, 2) in one call."""
    if len(segments):
        memory = np.ascontiguousarray(segments, np.float64)
        first: Any = shiboken6.wrapInstance(memory.ctypes.data, QLineF)
        painter.drawLines(first, len(memory))


def draw_polygons(painter: QPainter, polygons: Floats) -> None:
    """Polygons (k, n, 2) with the painter's pen and brush; for up to a few thousand."""
    for each in polygons:
        painter.drawPolygon(polygon(each))


def draw_dots(painter: QPainter, pixels: Floats, colour: str | QColor, diameter: float) -> None:
    """Round dots at `pixels` (n, 2); square ones, which are much quicker, when there are thousands."""
    dot = pen(colour, diameter)
    dot.setCapStyle(Qt.PenCapStyle.RoundCap if len(pixels) < 1500 else Qt.PenCapStyle.SquareCap)
    painter.setPen(dot)
    painter.drawPoints(polygon(pixels))


def draw_arrows(
    painter: QPainter, tails: Floats, tips: Floats, colour: str | QColor, width: float = 1.5, head: float = 9.0
) -> None:
    """Arrows from `tails` to `tips` (k, 2). A short arrow gets a smaller head."""
    back = unit(tails - tips) * np.minimum(head, length(tails - tips))[:, None]
    painter.setPen(pen(colour, width))
    draw_segments(painter, np.stack([tails, tips + 0.8 * back], axis=1))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    wing = 0.36 * left_of(back)
    draw_polygons(painter, np.stack([tips, tips + back + wing, tips + back - wing], axis=1))


def taken(painter: QPainter) -> list[QRectF]:
    """The boxes that labels keep clear of in the picture being painted. Append to it to reserve one."""
    return _taken.setdefault(painter, [])


def draw_label(
    painter: QPainter,
    text: str,
    at: QPointF,
    colour: str | QColor,
    halo: str | QColor,
    away: Pair = (1.0, -1.0),
    gap: float = 5.0,
    always: bool = False,
) -> QRectF | None:
    """Plain text on a halo, `gap` pixels from `at` towards `away` (y down), or centred on it if `away` is zero.

    If another label is there it goes round `at` to a free place. With none free it is left out, unless `always`.
    """
    metrics, others = QFontMetricsF(painter.font()), taken(painter)
    width, height = metrics.horizontalAdvance(text) + 6, metrics.height()
    direction = complex(*away) / (abs(complex(*away)) or 1)
    boxes = []
    for turn in _TURNS if direction else _TURNS[:1]:
        step = direction * turn
        x = at.x() + step.real * gap + max(-1, min(1, 1.6 * step.real)) * width / 2
        y = at.y() + step.imag * gap + max(-1, min(1, 1.6 * step.imag)) * height / 2
        boxes.append(QRectF(x - width / 2, y - height / 2, width, height))
        if not any(map(boxes[-1].intersects, others)):
            box = boxes[-1]
            break
    else:
        if not always:
            return None
        box = boxes[0]
    others.append(box)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(tint(halo, 0.78))
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(QColor(colour))
    painter.drawText(QPointF(box.left() + 3, box.top() + metrics.ascent()), text)
    return box
