"""Supports, ties, loads and heat."""

from math import dist

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from ....core.arrays import Bools
from ....core.drawing.symbols.plan import Ink, Plan
from ....core.problems import Item
from ...canvas.painting import clipped, draw_label, draw_polygons, draw_segments, pen, set_font, tint
from ...canvas.scene import Scene
from ...canvas.viewport import Viewport
from .base import ModelLayer
from .marks import marked_items

_MOST_NOTES = 50
_REPEAT = 40
"""Pixels within which a text is not written again, as where two loads meet with one value."""


def draw_ink(
    painter: QPainter,
    viewport: Viewport,
    ink: Ink,
    owners: Bools,
    colour: str,
    opacity: float = 1.0,
    glow: bool = False,
) -> None:
    """The symbols of the chosen `owners`."""
    own = owners[ink.stroke_owner]
    if glow and np.count_nonzero(own) < 3000:
        painter.setPen(pen(colour, 6, 0.16 * opacity))
        draw_segments(painter, clipped(ink.strokes[own], viewport))
    for chosen, width in ((own & ~ink.bold, 1.0), (own & ink.bold, 1.7)):
        painter.setPen(pen(colour, width, opacity))
        draw_segments(painter, clipped(ink.strokes[chosen], viewport))
    heads = ink.heads[owners[ink.head_owner]]
    if len(heads) > 300:
        painter.setPen(pen(colour, 1, opacity))
        draw_segments(painter, heads[:, [[0, 1], [0, 2]]].reshape(-1, 2, 2))
    else:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(colour, opacity))
        draw_polygons(painter, heads)


def owners_of(plan: Plan, items: tuple[Item, ...]) -> Bools:
    chosen = np.zeros(len(plan.items), bool)
    chosen[[plan.owner_of[item] for item in items if item in plan.owner_of]] = True
    return chosen


class Symbols(ModelLayer):
    z = 60

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        plan, self.drawings.note_boxes = self.drawings.plan(scene), []
        if not self.display.symbols or not plan.items:
            return
        ink, colours = self.drawings.ink(scene, viewport), np.empty(len(plan.items), object)
        marked = np.zeros(len(plan.items), bool)
        for role in set(plan.roles):
            colours[plan.role_array == role] = getattr(scene.colours, role)
        for items, colour in marked_items(scene):
            colours[chosen := owners_of(plan, items)] = colour
            marked |= chosen
        for colour in sorted(set(colours[~marked])):
            draw_ink(
                painter, viewport, ink, ~marked & (colours == colour), colour, 0.6 if scene.view == "results" else 1
            )
        for colour in sorted(set(colours[marked])):
            draw_ink(painter, viewport, ink, marked & (colours == colour), colour, glow=True)
        if not self.display.values:
            return
        set_font(painter, 11 if scene.view == "results" else 12)
        shown, pixels = plan.notes_in(viewport)
        notes = [(plan.notes[index], pixel) for index, pixel in zip(shown.tolist(), pixels.tolist(), strict=True)]
        if len(notes) > _MOST_NOTES:
            # Too many to read: keep the marked ones, and one of each value if those are few.
            different = {note.text: (note, pixel) for note, pixel in notes}
            notes = [each for each in notes if marked[each[0].owner]][:_MOST_NOTES]
            notes += different.values() if len(different) <= _MOST_NOTES else ()
        written: list[tuple[str, list[float]]] = []
        for note, pixel in sorted(notes, key=lambda each: not marked[each[0].owner]):
            if any(text == note.text and dist(pixel, other) < _REPEAT for text, other in written):
                continue
            written.append((note.text, pixel))
            away, colour = (note.away.real, -note.away.imag), colours[note.owner]
            if box := draw_label(painter, note.text, QPointF(*pixel), colour, scene.colours.background, away, 3):
                self.drawings.note_boxes.append((box, plan.items[note.owner]))
