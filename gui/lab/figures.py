"""The pictures among the working: where a large matrix has terms, and shape functions."""

from html import escape

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter

from ...core.arrays import Floats
from ...core.working import Pattern, Picture
from ...core.working.sparsity import cell_of, coarsened
from ...core.working.typeset import markup_html, number_text
from .. import theme
from ..canvas.painting import draw_dots, draw_segments, pen, polygon, tint
from .pieces import Piece, Text, muted

_WIDTH = 112.0
"""Pixels to the unit of a picture of a shape function."""


class Sparsity(Piece):
    """A square of at most `side` pixels, with the chosen element's terms marked."""

    def __init__(self, pattern: Pattern, side: float) -> None:
        self._pattern, self.source = pattern, None if pattern.matrix is None else pattern
        self._lead = Text(f"<b>{markup_html(pattern.symbol)}</b> =")
        count = len(pattern.cells)
        side = round(side) if count > side / 2 else side // count * count
        self._box = QRectF(round(self._lead.size.width()) + 6, 2, side, side)
        self.size = QSizeF(self._box.right() + 2, side + 4)

    def paint(self, painter: QPainter, seen: QRectF) -> None:
        pattern, box, colours = self._pattern, self._box, theme.colours()
        count = len(pattern.cells)
        self._lead.paint_at(painter, 0, box.center().y() - self._lead.size.height() / 2)
        cells = coarsened(pattern.cells, round(box.width() * painter.device().devicePixelRatioF()))
        pixels = np.ascontiguousarray(np.where(cells, muted().rgba(), 0), np.uint32)
        image = QImage(pixels.data, len(cells), len(cells), 4 * len(cells), QImage.Format.Format_ARGB32_Premultiplied)
        painter.drawImage(box, image)
        cell = box.width() / count
        size = max(cell, 4.0)
        places = ((np.unique(cell_of(pattern.lit, pattern.size)) + 0.5) * cell - size / 2).tolist()
        for row in places:
            painter.fillRect(QRectF(box.left(), box.top() + row, box.width(), size), tint(colours.accent, 0.08))
            painter.fillRect(QRectF(box.left() + row, box.top(), size, box.height()), tint(colours.accent, 0.08))
        for row in places:
            for column in places:
                painter.fillRect(QRectF(box.left() + column, box.top() + row, size, size), QColor(colours.load))
        painter.setPen(pen(colours.faint))
        painter.drawRect(box.adjusted(-0.5, -0.5, 0.5, 0.5))

    def tip(self, at: QPointF) -> str:
        if not self._box.contains(at):
            return ""
        place = (at - self._box.topLeft()) * (self._pattern.size / self._box.width())
        row, column = (min(int(each) + 1, self._pattern.size) for each in (place.y(), place.x()))
        return f"Row {row:,}, column {column:,}"


class Shape(Piece):
    """One shape function. Those of a `family` are drawn to the same size."""

    def __init__(self, picture: Picture, family: tuple[Picture, ...]) -> None:
        self._picture = picture
        points = np.concatenate([part for each in family for part in (each.base, each.rim, each.node)])
        self._low, self._high = points.min(axis=0), points.max(axis=0)
        self._scale = _WIDTH * (1.1 if len(family) <= 4 else 0.85)
        width, self._height = ((self._high - self._low) * self._scale + 8).tolist()
        value = f" = {number_text(picture.probe[0], 4)}" if picture.probe else ""
        name = f'<span style="color:{theme.colours().accent}">{escape(picture.name)}</span>'
        self._caption = Text(f"<b>{markup_html(picture.symbol)}</b>{value} &nbsp; {name}")
        self.size = QSizeF(max(width, self._caption.size.width()), self._height + self._caption.size.height())

    def _pixels(self, points: Floats) -> Floats:
        return np.asarray((points - (self._low[0], self._high[1])) * (self._scale, -self._scale) + 4)

    def paint(self, painter: QPainter, seen: QRectF) -> None:
        picture, colours = self._picture, theme.colours()
        painter.setPen(pen(colours.faint))
        painter.setBrush(QColor(colours.grid))
        painter.drawPolygon(polygon(self._pixels(picture.base)))
        for facet, height in zip(self._pixels(picture.facets), picture.heights.tolist(), strict=True):
            colour = colours.accent if height > -1e-9 else colours.load
            painter.setPen(pen(colour, 0.6, 0.35))
            painter.setBrush(tint(colour, min(0.1 + 0.6 * abs(height), 0.7)))
            painter.drawPolygon(polygon(facet))
        painter.setPen(pen(colours.accent, 1.5))
        painter.drawPolyline(polygon(self._pixels(picture.rim)))
        stalks = [(picture.node, colours.ink, 5), *([(picture.probe[1], colours.heat, 7)] if picture.probe else [])]
        for stalk, colour, dot in stalks:
            painter.setPen(pen(colour, 1.2))
            draw_segments(painter, self._pixels(stalk)[None])
            draw_dots(painter, self._pixels(stalk)[1:], colour, dot)
        self._caption.paint_at(painter, 4, self._height)

    def tip(self, at: QPointF) -> str:
        return self._picture.polynomial
