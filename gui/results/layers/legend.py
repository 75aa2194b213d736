"""The words round a picture of results: its title, the colour bar, keys and notes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QLinearGradient, QPainter

from ....core.arrays import Floats, length
from ...canvas.painting import draw_label, pen, set_font, taken, tint
from ...canvas.scene import Layer, Scene
from ...canvas.viewport import Viewport
from ..colouring import CASE_COLOURS, Colouring
from ..showing import Showing, amount, number, unit_of
from .base import ResultLayer, Stage

_EDGE, _PAD, _LINE = 6.0, 5.0, 17.0
_BAR_WIDTH, _BAR_ROOM = 16.0, 84.0
_MOST_CASES = 8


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


class Card(NamedTuple):
    """Things on one patch of background."""

    words: list[Words]
    bar: Bar | None = None

    @property
    def box(self) -> QRectF:
        box = QRectF(self.bar.box) if self.bar else QRectF()
        for each in self.words:
            box |= each.box
        return box.adjusted(-_PAD, -_PAD + 2, _PAD, _PAD - 2)


def _words(painter: QPainter, x: float, y: float, room: float, unplaced: Words) -> Words:
    set_font(painter, unplaced.size, unplaced.bold)
    indent = 24 if unplaced.key else 0
    metrics = QFontMetricsF(painter.font(), painter.device())
    text = metrics.elidedText(unplaced.text, Qt.TextElideMode.ElideRight, 3.5 * room)
    size = metrics.boundingRect(QRectF(0, 0, room - indent, 1e4), Qt.TextFlag.TextWordWrap, text).size()
    return unplaced._replace(box=QRectF(x, y, min(size.width() + indent + 2, room + 2), size.height()), text=text)


def _line(text: str, colour: str, size: int = 12, bold: bool = False, key: str = "") -> Words:
    return Words(QRectF(), text, colour, size, bold, key)


def _vector(showing: Showing, moved: Floats) -> str:
    """A displacement by the components that the sum has."""
    plot = showing.plot
    large = np.abs(plot.furthest.moved) > 1e-3 * length(plot.furthest.moved)
    parts = zip(("ux", "uy"), plot.cleaned(moved, "u").tolist(), large.tolist(), strict=True)
    return ", ".join(f"{name} {amount(plot.result, value, 'length')}" for name, value, shown in parts if shown) or "0"


def _keys(showing: Showing, scene: Scene) -> Iterator[list[Words]]:
    """Rows that say what each colour of line means."""
    plot, colours = showing.plot, scene.colours
    for index, part in enumerate(plot.parts[:_MOST_CASES]):
        name = part.case if part.factor == 1 else f"{number(part.factor)} × {part.case}"
        yield [
            _line(f"{name}: {_vector(showing, part.adds)}", colours.ink, key=CASE_COLOURS[index % len(CASE_COLOURS)])
        ]
    if plot.parts:
        more = f" of all {len(plot.parts)} cases" if len(plot.parts) > _MOST_CASES else ""
        yield [
            _line(f"Sum{more} at the dot: {_vector(showing, plot.furthest.moved)}", colours.ink, 12, True, colours.ink)
        ]
    row, signs = [], (colours.tension, colours.compression)
    if plot.diagram and not plot.parts:
        names = ("Tension", "Compression") if plot.field.name in ("axial", "stress") else ("Positive", "Negative")
        present = (plot.highest.value > 0, plot.lowest.value < 0)
        row = [_line(name, colours.ink, key=key) for name, key, has in zip(names, signs, present, strict=True) if has]
        row = row or [_line("Zero everywhere", colours.ink, bold=True)]
        if showing.full_scale and plot.largest_displacement:
            row.append(_line("Deflected shape", colours.ink, key=colours.faint))
    if showing.options.crosses and plot.surface:
        names = ("Principal tension", "Principal compression")
        row += [_line(name, colours.ink, key=key) for name, key in zip(names, signs, strict=True)]
    if showing.reactions and (balance := plot.result.equilibrium):
        x, y = (amount(plot.result, each, "force") for each in plot.cleaned(np.array(balance.reactions[:2]), "rx"))
        row.append(_line(f"Reactions, in all: x {x}, y {y}", colours.ink, key=colours.support))
    if row:
        yield row


def _caption(painter: QPainter, room: float, scene: Scene, showing: Showing) -> Iterator[Card]:
    colours, left = scene.colours, _EDGE + _PAD
    title, name = showing.title, "" if scene.interactive else " ".join(scene.model.title.split())
    first = [_line(f"{name}: {title}" if name else title, colours.ink, 14, True)]
    first += [_line("Updating…", colours.warning, 14)] if showing.behind else []
    details = [[_line("  ·  ".join(showing.details), colours.ink)]] if showing.details else []
    top = _EDGE + 2
    for row in (first, *details, *_keys(showing, scene)):
        x, height = left, 0.0
        for each in row:
            placed = _words(painter, x, top, room, each)
            if x > left and placed.box.right() > left + room:
                top += height + 1
                placed.box.moveTopLeft(QPointF(left, top))
            x, height = placed.box.right() + 14, placed.box.height()
            yield Card([placed])
        top += height + 2


def _notes(painter: QPainter, viewport: Viewport, room: float, scene: Scene, showing: Showing) -> Iterator[Card]:
    bottom = viewport.height - _EDGE
    for text in reversed(showing.notes):
        placed = _words(painter, _EDGE + _PAD, 0, room, _line(text, scene.colours.warning))
        placed.box.moveBottom(bottom)
        bottom = placed.box.top() - 4
        yield Card([placed])


def _colour_bar(painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing, colouring: Colouring) -> Card:
    plot, levels, ink = showing.plot, colouring.levels, scene.colours.ink
    heading = unit_of(plot.result, plot.field.quantity) + (" (locked)" if colouring.locked else "")
    words = [_words(painter, 0, _EDGE + 4, 150, _line(heading.strip(), ink, bold=True))] if heading else []
    height = _LINE if levels.uniform else float(np.clip(viewport.height - 150, 40, max(24 * levels.count, 160)))
    bar = QRectF(0, _EDGE + 2 * _LINE + 4, _BAR_WIDTH, min(height, 320))
    digits = min(max(int(np.log10(max(-levels.low, levels.high) / (levels.high - levels.low or np.inf) + 1)) + 4, 4), 9)
    every = int(np.ceil((_LINE - 1) * levels.count / bar.height()))
    for index, value in [] if levels.uniform else enumerate(levels.edges.tolist()):
        if index == levels.count or (index % every == 0 and levels.count - index >= every):
            words.append(_words(painter, _BAR_WIDTH + 5, 0, 150, _line(number(value, digits), ink)))
            words[-1].box.moveTop(bar.bottom() - bar.height() * index / levels.count - words[-1].box.height() / 2)
    high, low = number(plot.highest.value, digits), number(plot.lowest.value, digits)
    for row, text in enumerate((high, "everywhere") if plot.uniform else (f"max {high}", f"min {low}")):
        words.append(
            _words(painter, 0, bar.bottom() + 13 + row * (_LINE - 1), 150, _line(text, ink, bold=plot.uniform))
        )
    shift = viewport.width - _EDGE - _PAD - max(_BAR_ROOM - 10, *(each.box.right() for each in words))
    for box in (bar, *(each.box for each in words)):
        box.translate(shift, 0)
    return Card(words, Bar(bar, colouring))


def _cards(painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> list[Card]:
    cards = [_colour_bar(painter, viewport, scene, showing, showing.colouring)] if showing.colouring else []
    room = max((cards[0].box.left() if cards else viewport.width) - 2 * (_EDGE + _PAD), 60)
    return [*cards, *_caption(painter, room, scene, showing), *_notes(painter, viewport, room, scene, showing)]


class LegendRoom(ResultLayer):
    """Lays the legend out before any label is placed, so that they all keep clear of it."""

    z = 1

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self.cards: list[Card] = []

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        self.cards = _cards(painter, viewport, scene, showing)
        taken(painter).extend(card.box for card in self.cards)

    def margins(self, scene: Scene) -> QMarginsF:
        """On the canvas a note takes no room of its own, or the view would jump as one comes and goes."""
        if not (showing := self.showing(scene)):
            return QMarginsF()
        rows, notes = len(list(_keys(showing, scene))), 0 if scene.interactive else len(showing.notes)
        top = 16 + _LINE * rows if scene.interactive else 28 + _LINE * rows
        below = 34 * notes + (22 if showing.reactions else 0)
        return QMarginsF(22 if showing.reactions else 0, top, _BAR_ROOM if showing.colouring else 0, below)


class Legend(ResultLayer):
    z = 90

    def __init__(self, room: LegendRoom) -> None:
        super().__init__(room.stage)
        self._room = room

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(scene.colours.background, 0.88))
        for card in self._room.cards:
            painter.drawRoundedRect(card.box, 4, 4)
        for card in self._room.cards:
            if card.bar:
                _paint_bar(painter, card.bar, scene)
            for each in card.words:
                if each.key:
                    middle = each.box.top() + _LINE / 2 - 1
                    painter.setPen(pen(each.key, 3))
                    painter.drawLine(QPointF(each.box.left(), middle), QPointF(each.box.left() + 18, middle))
                set_font(painter, each.size, each.bold)
                painter.setPen(QColor(each.colour))
                painter.drawText(each.box.adjusted(24 if each.key else 0, 0, 0, 0), Qt.TextFlag.TextWordWrap, each.text)


def _paint_bar(painter: QPainter, bar: Bar, scene: Scene) -> None:
    box, colouring = QRectF(bar.box.toRect()), bar.colouring
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    if colouring.smooth:
        gradient = QLinearGradient(box.bottomLeft(), box.topLeft())
        for place in np.linspace(0, 1, 33).tolist():
            gradient.setColorAt(place, colouring.colour(1 + place * (colouring.shades - 1)))
        painter.fillRect(box, gradient)
    else:
        for band in range(colouring.shades):
            painter.fillRect(box.adjusted(0, 0, 0, -box.height() * band / colouring.shades), colouring.colour(band + 1))
    if colouring.locked:
        painter.fillRect(QRectF(box.left(), box.top() - 8, box.width(), 6), colouring.colour(colouring.shades + 1))
        painter.fillRect(QRectF(box.left(), box.bottom() + 3, box.width(), 6), colouring.colour(0))
    painter.setPen(pen(scene.colours.faint))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


class Title(Layer):
    """The model's title, over a picture of its sketch or its mesh."""

    z = 56

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        mesh, title = scene.mesh, " ".join(scene.model.title.split())
        counts = f"{mesh.element_count:,} elements, {len(mesh.nodes):,} nodes" if mesh and scene.view == "mesh" else ""
        set_font(painter, 14, bold=True)
        if text := ": ".join(filter(None, (title, counts))):
            text = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, viewport.width - 30)
            draw_label(painter, text, QPointF(_EDGE, _EDGE), scene.colours.ink, scene.colours.background, (1, 1), 2)

    def margins(self, scene: Scene) -> QMarginsF:
        return QMarginsF(0, 12, 0, 0)
