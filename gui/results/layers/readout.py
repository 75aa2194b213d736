"""The value under the pointer."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from ....core.arrays import length
from ....core.drawing.results.reading import Reading, read
from ....core.results.fields import FIELDS
from ...canvas.canvas import Canvas
from ...canvas.painting import draw_dots, draw_label, set_font
from ...canvas.scene import Scene
from ...canvas.tool import Pointer
from ...canvas.viewport import Viewport
from ..showing import Showing, amount, isolated
from .base import ResultLayer, Stage
from .marks import pin_pixel

_REACH = 8.0


class Readout(ResultLayer):
    """`text` is what it last wrote. Nothing is read off a picture that moves, or that is of an older model."""

    z = 95

    def __init__(self, stage: Stage, canvas: Canvas) -> None:
        super().__init__(stage)
        self.text = ""
        self._canvas = canvas
        self._pointing: tuple[Pointer, Viewport] | None = None
        canvas.hovered.connect(self._follow)
        canvas.left.connect(lambda: self._follow(None))

    def _follow(self, pointer: Pointer | None) -> None:
        self._pointing = (pointer, self._canvas.viewport) if pointer and not pointer.down else None
        self._canvas.update()

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        self.text = ""
        super().paint(painter, viewport, scene)

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        moves = showing.swing is not None and not showing.plot.diagram
        if self._pointing is None or self._pointing[1] != viewport or showing.behind or moves:
            return
        pointer, colours = self._pointing[0], scene.colours
        at_pins = [length(pin_pixel(showing, viewport, pin) - pointer.pixel.toTuple()) for pin in showing.probes]
        if min(at_pins, default=np.inf) < 1.5 * _REACH:
            return
        reading = read(showing.plot, np.array(pointer.point), showing.body_scale, _REACH / viewport.scale)
        self.text = _text(showing, reading) if reading else ""
        if reading and self.text:
            if reading.member:
                draw_dots(painter, viewport.pixels(reading.place.at(showing.body_scale))[None], colours.accent, 8)
            set_font(painter, 12, bold=True)
            at = pointer.pixel + QPointF(4, 0)
            draw_label(painter, self.text, at, colours.background, colours.ink, (1, -1), 10, always=True)


def _text(showing: Showing, reading: Reading) -> str:
    plot = showing.plot
    field = plot.field if not plot.parts and (plot.diagram or showing.colouring) else FIELDS["u"]
    if field.name not in reading.values:
        return ""
    text = amount(plot.result, reading.values[field.name], field.quantity)
    text = (
        text if field is plot.field and not plot.parts and showing.options.style != "plain" else f"{field.name} {text}"
    )
    if not reading.member:
        return text
    return f"{text} at {amount(plot.result, reading.distance, 'length', 3, real=True)} along {isolated(reading.member)}"
