"""The words round a picture of results: its title, the colour bar, keys and notes."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from ....core.arrays import Floats, length
from ....core.drawing.results.levels import Levels
from ...canvas.painting import draw_label, set_font, taken
from ...canvas.scene import Layer, Scene
from ...canvas.viewport import Viewport
from ..colouring import CASE_COLOURS, Colouring
from ..showing import Showing, amount, isolated, number, unit_of
from .base import ResultLayer, Stage
from .cards import EDGE, LINE, PAD, Bar, Card, Words, line, paint_cards, placed

_BAR_WIDTH, _BAR_ROOM = 16.0, 84.0
_MOST_CASES = 8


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
        name = ("" if part.factor == 1 else f"{number(part.factor)} × ") + isolated(part.case)
        yield [line(f"{name}: {_vector(showing, part.adds)}", colours.ink, key=CASE_COLOURS[index % len(CASE_COLOURS)])]
    if plot.parts:
        more = f" of all {len(plot.parts)} cases" if len(plot.parts) > _MOST_CASES else ""
        yield [
            line(f"Sum{more} at the dot: {_vector(showing, plot.furthest.moved)}", colours.ink, 12, True, colours.ink)
        ]
    row, signs = [], (colours.tension, colours.compression)
    if plot.diagram and not plot.parts:
        names = ("Tension", "Compression") if plot.field.name in ("axial", "stress") else ("Positive", "Negative")
        present = (plot.highest.value > 0, plot.lowest.value < 0)
        row = [line(name, colours.ink, key=key) for name, key, has in zip(names, signs, present, strict=True) if has]
        row = row or [line("Zero everywhere", colours.ink, bold=True)]
        if showing.full_scale and plot.largest_displacement:
            row.append(line("Deflected shape", colours.ink, key=colours.faint))
    if showing.options.crosses and plot.surface:
        names = ("Principal tension", "Principal compression")
        row += [line(name, colours.ink, key=key) for name, key in zip(names, signs, strict=True)]
    if showing.reactions and (balance := plot.result.equilibrium):
        x, y = (amount(plot.result, each, "force") for each in plot.cleaned(np.array(balance.reactions[:2]), "rx"))
        row.append(line(f"Reactions, in all: x {x}, y {y}", colours.ink, key=colours.support))
    if row:
        yield row


def _caption(painter: QPainter, room: float, scene: Scene, showing: Showing) -> Iterator[Card]:
    colours, left = scene.colours, EDGE + PAD
    title, name = showing.title, "" if scene.interactive else isolated(scene.model.title)
    first = [line(f"{name}: {title}" if name else title, colours.ink, 14, True)]
    first += [line("Updating…", colours.warning, 14)] if showing.behind else []
    details = [[line("  ·  ".join(showing.details), colours.ink)]] if showing.details else []
    top = EDGE + 2
    for row in (first, *details, *_keys(showing, scene)):
        x, height = left, 0.0
        for each in row:
            words = placed(painter, x, top, room, each)
            if x > left and words.box.right() > left + room:
                top += height + 1
                words.box.moveTopLeft(QPointF(left, top))
            x, height = words.box.right() + 14, words.box.height()
            yield Card([words])
        top += height + 2


def _notes(painter: QPainter, viewport: Viewport, room: float, scene: Scene, showing: Showing) -> Iterator[Card]:
    bottom = viewport.height - EDGE
    for text in reversed(showing.notes):
        words = placed(painter, EDGE + PAD, 0, room, line(text, scene.colours.warning))
        words.box.moveBottom(bottom)
        bottom = words.box.top() - 4
        yield Card([words])


def _tick(value: float, digits: int, levels: Levels) -> str:
    """In the same notation as the ends of the bar."""
    if 1e-3 <= max(-levels.low, levels.high) < 1:
        return np.format_float_positional(value, digits, fractional=False, trim="-").replace("-", "−")
    return number(value, digits)


def _colour_bar(painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing, colouring: Colouring) -> Card:
    plot, levels, ink = showing.plot, colouring.levels, scene.colours.ink
    heading = unit_of(plot.result, plot.field.quantity) + (" (locked)" if colouring.locked else "")
    words = [placed(painter, 0, EDGE + 4, 150, line(heading.strip(), ink, bold=True))] if heading else []
    height = LINE if levels.uniform else float(np.clip(viewport.height - 150, 40, max(24 * levels.count, 160)))
    bar = QRectF(0, EDGE + 2 * LINE + 4, _BAR_WIDTH, min(height, 320))
    digits = min(max(int(np.log10(max(-levels.low, levels.high) / (levels.high - levels.low or np.inf) + 1)) + 4, 4), 9)
    every = int(np.ceil((LINE - 1) * levels.count / bar.height()))
    for index, value in [] if levels.uniform else enumerate(levels.edges.tolist()):
        if index == levels.count or (index % every == 0 and levels.count - index >= every):
            words.append(placed(painter, _BAR_WIDTH + 5, 0, 150, line(_tick(value, digits, levels), ink)))
            words[-1].box.moveTop(bar.bottom() - bar.height() * index / levels.count - words[-1].box.height() / 2)
    high, low = number(plot.highest.value, digits), number(plot.lowest.value, digits)
    for row, text in enumerate((high, "everywhere") if plot.uniform else (f"max {high}", f"min {low}")):
        words.append(placed(painter, 0, bar.bottom() + 13 + row * (LINE - 1), 150, line(text, ink, bold=plot.uniform)))
    shift = viewport.width - EDGE - PAD - max(_BAR_ROOM - 10, *(each.box.right() for each in words))
    for box in (bar, *(each.box for each in words)):
        box.translate(shift, 0)
    return Card(words, Bar(bar, colouring, showing.opacity))


def _cards(painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> list[Card]:
    cards = [_colour_bar(painter, viewport, scene, showing, showing.colouring)] if showing.colouring else []
    room = max((cards[0].box.left() if cards else viewport.width) - 2 * (EDGE + PAD), 60)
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
        top = 16 + LINE * rows if scene.interactive else 28 + LINE * rows
        below = 34 * notes + (22 if showing.reactions else 0)
        return QMarginsF(22 if showing.reactions else 0, top, _BAR_ROOM if showing.colouring else 0, below)


class Legend(ResultLayer):
    z = 90

    def __init__(self, room: LegendRoom) -> None:
        super().__init__(room.stage)
        self._room = room

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        paint_cards(painter, self._room.cards, scene.colours)


class Title(Layer):
    """The model's title, over a picture of its sketch or its mesh."""

    z = 56

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        mesh, title = scene.mesh, isolated(scene.model.title)
        counts = f"{mesh.element_count:,} elements, {len(mesh.nodes):,} nodes" if mesh and scene.view == "mesh" else ""
        set_font(painter, 14, bold=True)
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        if text := ": ".join(filter(None, (title, counts))):
            text = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, viewport.width - 30)
            draw_label(painter, text, QPointF(EDGE, EDGE), scene.colours.ink, scene.colours.background, (1, 1), 2)

    def margins(self, scene: Scene) -> QMarginsF:
        return QMarginsF(0, 12, 0, 0)
