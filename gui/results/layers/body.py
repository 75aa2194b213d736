"""The structure itself: plane elements, deflected members, diagrams and the cases of a superposition."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPen

from ....core.arrays import Floats, Ints
from ....core.drawing.results.diagrams import Diagram, station_displacements, station_pairs
from ....core.drawing.results.subdivision import Moving
from ....core.results.fields import displacement_fields
from ...canvas.painting import draw_dots, pen, polygon, tint
from ...canvas.scene import Scene
from ...canvas.viewport import Viewport
from ...sketch.layers.body import spring_lines
from ..colouring import CASE_COLOURS, Colouring
from ..showing import Showing
from ..surface import stroke_pixels
from .base import ResultLayer

_MANY_SEGMENTS = 1500
_MANY_MEMBERS = 400
_HATCH = 3


def line_pen(colour: str, width: float, segments: int, opacity: float = 1.0) -> QPen:
    """Thin when there are so many segments that wide lines would be slow."""
    line = pen(colour, width if segments <= _MANY_SEGMENTS else 1, opacity)
    line.setCapStyle(Qt.PenCapStyle.SquareCap if opacity == 1 else Qt.PenCapStyle.FlatCap)
    return line


def trace(
    painter: QPainter, viewport: Viewport, segments: Floats, colour: str, width: float, opacity: float = 1
) -> None:
    stroke_pixels(painter, viewport, viewport.pixels(segments), line_pen(colour, width, len(segments), opacity))


class Body(ResultLayer):
    z = 20

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if scene.view == "results":
            self.stage.paint_surface(painter, viewport, scene)

    def bounds(self, scene: Scene) -> Floats | None:
        showing = self.showing(scene)
        return showing.extent(roomy=scene.interactive) if showing else None

    def displaced(self, scene: Scene, nodes: Ints) -> Floats | None:
        if not (showing := self.showing(scene)) or len((result := showing.plot.result).nodes) <= nodes.max():
            return None
        return np.asarray(result.nodes[nodes] + showing.body_scale * result.displacements[nodes, :2])


class Members(ResultLayer):
    z = 50

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        plot, colours, scale = showing.plot, scene.colours, showing.scale
        springs = np.array([each.type == "spring" for each in plot.result.model.members.values()], bool)
        plain = ~springs[plot.stations.member[station_pairs(plot.stations)[:, 0]]] if plot.stations else springs
        members = Moving(plot.shape.members.points[plain], plot.shape.members.moved[plain])
        if springs.any() and not plot.parts:
            ends = plot.result.mesh.members.ends[springs]
            axes = Moving(plot.result.nodes[ends], plot.result.displacements[ends]).at(showing.body_scale)
            stroke_pixels(painter, viewport, spring_lines(viewport.pixels(axes)), line_pen(colours.ink, 1.8, len(axes)))
        if plot.parts:
            for index, part in enumerate(plot.parts):
                trace(painter, viewport, part.shape.lines.at(scale), CASE_COLOURS[index % len(CASE_COLOURS)], 1.8)
            trace(painter, viewport, plot.shape.lines.at(scale), colours.ink, 2.6)
        elif plot.diagram:
            _diagram(painter, viewport, scene, plot.diagram, showing.diagram_scale)
            if scale:
                deflected = np.concatenate([plot.shape.outline.at(scale), members.at(scale)])
                trace(painter, viewport, deflected, colours.ink, 1, 0.45)
            trace(painter, viewport, members.points, colours.ink, 1 if plot.diagram.centred else 2.2)
        elif plot.stations:
            stations = Moving(plot.stations.points, station_displacements(plot.stations))
            if showing.colouring and plot.along is not None and len(members.points) <= _MANY_SEGMENTS:
                bent = np.flatnonzero(~np.isnan(plot.stations.values["moment"]))[::_HATCH]
                ordinates = np.stack([stations.points, stations.at(scale)], axis=1)[bent]
                trace(painter, viewport, ordinates, colours.faint, 1, 0.4)
                trace(painter, viewport, members.at(scale), colours.ink, 5.5)
            if showing.colouring and plot.along is not None:
                middles = plot.along[station_pairs(plot.stations)[plain]].mean(axis=1)
                _coloured(painter, viewport, members.at(scale), middles, showing.colouring)
            else:
                trace(painter, viewport, members.at(scale), colours.ink, 2.6)
            joints = np.unique(plot.result.mesh.members.ends)
            if len(joints) <= _MANY_MEMBERS:
                drawn = Moving(plot.result.nodes[joints], plot.result.displacements[joints]).at(scale)
                pixels = np.clip(viewport.pixels(drawn), -1e4, 1e5)
                draw_dots(painter, pixels, colours.ink, 13 if springs.any() else 7)
                if springs.any() and showing.colouring and plot.along is not None:
                    # A spring has no points between its ends, so the joints carry the colour.
                    values = displacement_fields(plot.result.displacements[joints])[plot.field.name]
                    for pixel, entry in zip(pixels, showing.colouring.entries(values).tolist(), strict=True):
                        draw_dots(painter, pixel[None], showing.colouring.colour(entry), 10)


def _coloured(painter: QPainter, viewport: Viewport, segments: Floats, values: Floats, colouring: Colouring) -> None:
    entries, pixels = np.clip(colouring.entries(values), 0, colouring.shades + 1).astype(int), viewport.pixels(segments)
    for entry in np.unique(entries).tolist():
        line = line_pen(colouring.colour(entry).name(), 4, len(segments) // 4)
        stroke_pixels(painter, viewport, pixels[entries == entry], line)


def _diagram(painter: QPainter, viewport: Viewport, scene: Scene, diagram: Diagram, scale: float) -> None:
    few = len(scene.model.members) <= _MANY_MEMBERS
    for sign, colour in ((1, scene.colours.tension), (-1, scene.colours.compression)):
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(colour, 0.55 if diagram.centred else 0.22))
        for area in diagram.areas(scale, sign) if few else ():
            painter.drawPolygon(polygon(np.clip(viewport.pixels(area), -3e6, 3e6)))
        edges, ordinates = diagram.lines(scale, sign)
        if few and not diagram.centred:
            trace(painter, viewport, ordinates[::_HATCH], colour, 1, 0.3)
        trace(painter, viewport, edges, colour, 1.4)
