"""Element edges, nodes, poorly shaped elements, and the numbers of nodes and elements."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from ....core.arrays import Floats, Ints, length
from ....core.drawing.sight import in_sight
from ....core.drawing.sketch.mesh_lines import element_centres, element_edges, element_polygons, nodes_of
from ....core.drawing.sketch.wireframe import NO_POINTS
from ....core.meshing import ElementSet, Mesh
from ...canvas.painting import clipped, draw_dots, draw_label, draw_polygons, draw_segments, pen, set_font, tint
from ...canvas.scene import Scene
from ...canvas.viewport import Viewport
from .base import ModelLayer, seen

MOST_ON_SCREEN, MOST_IN_A_PICTURE = 16_000, 120_000
"""Elements whose edges are drawn."""
_MOST_NUMBERS = 500


def shade(
    painter: QPainter, viewport: Viewport, mesh: Mesh, sets: list[ElementSet], colour: str, opacity: float
) -> None:
    """Fill elements; very many get a dot each."""
    if sum(len(each.index) for each in sets) > 1200:
        centres = [element_centres(mesh.nodes, each[:: len(each.index) // 8000 + 1]) for each in sets]
        draw_dots(painter, seen(viewport, np.concatenate(centres)), tint(colour, min(2 * opacity, 1)), 3)
        return
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(tint(colour, opacity))
    for each in sets:
        draw_polygons(painter, viewport.pixels(element_polygons(mesh.nodes, each)))


def _remark(painter: QPainter, viewport: Viewport, scene: Scene, text: str, colour: str) -> None:
    """A line of text at the foot of the picture, above any that is there already."""
    set_font(painter, 12)
    for rise in (20, 38, 56):
        at = QPointF(viewport.width / 2, viewport.height - rise)
        if draw_label(painter, text, at, colour, scene.colours.background, (0, 0)):
            return


class MeshLines(ModelLayer):
    z = 30

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        index = self.drawings.index(scene) if scene.view != "results" else None
        if index is None or not index.mesh.sets:
            return
        mesh, colours, detailed = index.mesh, scene.colours, scene.view == "mesh"
        sets, complete = index.visible(viewport, MOST_ON_SCREEN if scene.interactive else MOST_IN_A_PICTURE)
        if detailed and self.display.poor_elements and (poor := self.drawings.poor(scene)) is not None and poor.any():
            shade(
                painter, viewport, mesh, [each[np.flatnonzero(poor[each.index])] for each in sets], colours.warning, 0.3
            )
            text = f"{np.count_nonzero(poor):,} of {len(poor):,} elements are poorly shaped (shaded)"
            _remark(painter, viewport, scene, text, colours.warning)
        segments = viewport.pixels(element_edges(mesh.nodes, sets, viewport.scale))
        sample = segments[:: len(segments) // 200 + 1]
        spacing = float(length(sample[:, 1] - sample[:, 0]).mean()) if len(sample) else 0.0
        painter.setPen(pen(colours.ink, 1, (0.55 if detailed else 0.2) * min(0.2 + spacing / 10, 1)))
        draw_segments(painter, clipped(segments, viewport))
        if detailed and complete and spacing > 5 and len(segments) < 9000:
            nodes = seen(viewport, mesh.nodes[nodes_of(sets)])
            if len(nodes) < 1500 or spacing > 16:
                draw_dots(painter, nodes, tint(colours.ink, 0.8), 3.2 if len(nodes) < 1500 else 2)
        if not complete and scene.interactive:
            _remark(painter, viewport, scene, "Zoom in to see the finest elements", colours.faint)


class Numbers(ModelLayer):
    z = 72

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        wanted = scene.view == "mesh" and (self.display.node_numbers or self.display.element_numbers)
        index = self.drawings.index(scene) if wanted else None
        if index is None:
            return
        mesh, colours, members = index.mesh, scene.colours, index.mesh.members.nodes
        sets, complete = index.visible(viewport, MOST_ON_SCREEN)
        if complete and self.display.element_numbers:
            centres = [
                NO_POINTS,
                *(element_centres(mesh.nodes, each) for each in sets),
                mesh.nodes[members].mean(axis=1),
            ]
            numbers = np.concatenate(
                [*(mesh.element_numbers[each.index] for each in sets), mesh.member_element_numbers]
            )
            complete = _write(
                painter, viewport, np.concatenate(centres), numbers, colours.accent, colours.background, 0
            )
        if complete and self.display.node_numbers:
            nodes = np.union1d(nodes_of(sets), members)
            complete = _write(
                painter, viewport, mesh.nodes[nodes], mesh.node_numbers[nodes], colours.ink, colours.background, 1
            )
        if not complete and scene.interactive:
            _remark(painter, viewport, scene, "Zoom in to see all numbers", colours.faint)


def _write(
    painter: QPainter, viewport: Viewport, points: Floats, numbers: Ints, colour: str, halo: str, aside: int
) -> bool:
    """Numbers on their points or `aside` of them, left out where they would touch; whether all were written."""
    pixels = viewport.pixels(points)
    shown = in_sight(pixels, viewport)
    pixels, numbers = pixels[shown], numbers[shown]
    if len(numbers) > _MOST_NUMBERS:
        return False
    set_font(painter, 11)
    size = np.array([7.0 * len(str(numbers.max(initial=0))) + 1, 11.0])
    touching = (np.abs(pixels[:, None] - pixels) < size).all(axis=2).sum(axis=1) > 1
    metrics = painter.fontMetrics()
    for (x, y), number in zip(pixels[~touching].tolist(), numbers[~touching].tolist(), strict=True):
        width = metrics.horizontalAdvance(str(number))
        left, base = (x + 3, y - 3) if aside else (x - width / 2, y + 4)
        painter.fillRect(round(left), round(base - 9), width, 10, tint(halo, 0.6))
        painter.setPen(colour)
        painter.drawText(QPointF(left, base), str(number))
    return not touching.any()
