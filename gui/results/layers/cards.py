"""Text and colour bars on patches of background, laid out first and painted later."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QLinearGradient, QPainter

from ...canvas.painting import pen, set_font, tint
from ...theme import Colours
from ..colouring import Colouring

EDGE, PAD, LINE = 6.0, 5.0, 17.0


class Words(NamedTuple):
    """Text, wrapped in its `box`, with a line of colour `key` before it."""

    box: QRectF
    text: str
    colour: str
    size: int = 12
    bold: bool = False
    key: str = ""


class Bar(NamedTuple):
    box: QRectF
    colouring: Colouring
    opacity: float


class Card(NamedTuple):
    """Things on one patch of background."""

    words: list[Words]
    bar: Bar | None = None

    @property
    def box(self) -> QRectF:
        box = QRectF(self.bar.box) if self.bar else QRectF()
        for each in self.words:
            box |= each.box
        return box.adjusted(-PAD, -PAD + 2, PAD, PAD - 2)


def placed(painter: QPainter, x: float, y: float, room: float, unplaced: Words) -> Words:
    set_font(painter, unplaced.size, unplaced.bold)
    indent = 24 if unplaced.key else 0
    metrics = QFontMetricsF(painter.font(), painter.device())
    text = metrics.elidedText(unplaced.text, Qt.TextElideMode.ElideRight, 3.5 * room)
    size = metrics.boundingRect(QRectF(0, 0, room - indent, 1e4), Qt.TextFlag.TextWordWrap, text).size()
    return unplaced._replace(box=QRectF(x, y, min(size.width() + indent + 2, room + 2), size.height()), text=text)


def line(text: str, colour: str, size: int = 12, bold: bool = False, key: str = "") -> Words:
    return Words(QRectF(), text, colour, size, bold, key)


def paint_cards(painter: QPainter, cards: list[Card], colours: Colours) -> None:
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(tint(colours.background, 0.88))
    for card in cards:
        painter.drawRoundedRect(card.box, 4, 4)
    for card in cards:
        if card.bar:
            _paint_bar(painter, card.bar, colours)
        for each in card.words:
            if each.key:
                middle = each.box.top() + LINE / 2 - 1
                painter.setPen(pen(each.key, 3))
                painter.drawLine(QPointF(each.box.left(), middle), QPointF(each.box.left() + 18, middle))
            set_font(painter, each.size, each.bold)
            painter.setPen(QColor(each.colour))
            painter.drawText(each.box.adjusted(24 if each.key else 0, 0, 0, 0), Qt.TextFlag.TextWordWrap, each.text)


def _paint_bar(painter: QPainter, bar: Bar, colours: Colours) -> None:
    box, colouring = QRectF(bar.box.toRect()), bar.colouring
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setOpacity(bar.opacity)
    if colouring.smooth:
        gradient = QLinearGradient(box.bottomLeft(), box.topLeft())
        for place in np.linspace(0, 1, 33).tolist():
            gradient.setColorAt(place, colouring.colour(1 + place * (colouring.shades - 1)))
        painter.fillRect(box, gradient)
    else:
        edges = np.linspace(box.bottom(), box.top(), colouring.shades + 1).round().tolist()
        for band, (bottom, top) in enumerate(pairwise(edges), 1):
            painter.fillRect(QRectF(box.left(), top, box.width(), bottom - top), colouring.colour(band))
    if colouring.locked:
        painter.fillRect(QRectF(box.left(), box.top() - 8, box.width(), 6), colouring.colour(colouring.shades + 1))
        painter.fillRect(QRectF(box.left(), box.bottom() + 3, box.width(), 6), colouring.colour(0))
    painter.setOpacity(1.0)
    painter.setPen(pen(colours.faint))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
