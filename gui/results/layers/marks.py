"""Values written on the structure: extremes, the peaks of diagrams, pinned probes and reactions."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from ....core.arrays import Floats, left_of, length, unit
from ....core.drawing.results.diagrams import station_displacements
from ....core.drawing.results.subdivision import Moving
from ....core.drawing.sight import in_sight
from ....core.model.model import Pair
from ...canvas.painting import draw_arrows, draw_dots, draw_label, pen, polygon, set_font, taken
from ...canvas.scene import Scene
from ...canvas.viewport import Viewport
from ..showing import Showing, amount, number
from .base import ResultLayer

_MOST_LABELS = 80
_MEMBER_SPACING, _BLOCK_SPACING = 40.0, 100.0
"""Pixels within which reactions are added up."""
_UPWARD = np.array([[0.0, -6.5], [6.0, 4.5], [-6.0, 4.5]])


def label(painter: QPainter, scene: Scene, text: str, at: Floats, colour: str, away: Floats | Pair, gap: float) -> bool:
    """Further off if there is no room close by. Returns whether there was room at all."""
    place, way = QPointF(*at), (float(away[0]), float(away[1]))
    return any(
        draw_label(painter, text, place, colour, scene.colours.background, way, gap + more) for more in (0, 12, 26)
    )


def pin_pixel(showing: Showing, viewport: Viewport, point: Pair) -> Floats:
    """A pin moves with the deformed shape."""
    values = showing.plot.probe(point)
    return viewport.pixels(np.add(point, showing.body_scale * np.array([values.get("ux", 0), values.get("uy", 0)])))


def _keep_clear(painter: QPainter, at: Floats, radius: float) -> None:
    taken(painter).append(QRectF(at[0] - radius, at[1] - radius, 2 * radius, 2 * radius))


class Extremes(ResultLayer):
    """Before the symbols, so that these labels have the first choice of place."""

    z = 57

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        plot = showing.plot
        if showing.swing is not None and not plot.diagram:
            return
        set_font(painter, 12, bold=True)
        if plot.parts:
            at = viewport.pixels(plot.furthest.at(showing.scale))
            draw_dots(painter, at[None], scene.colours.ink, 9)
            total = amount(plot.result, float(length(plot.furthest.moved)), "length")
            label(painter, scene, total, at, scene.colours.ink, plot.furthest.moved * (1, -1), 8)
            return
        if showing.options.extremes and showing.colouring and plot.surface and not plot.uniform:
            self._least_and_greatest(painter, viewport, scene, showing)
        set_font(painter, 12)
        if showing.options.extremes and (plot.diagram or showing.colouring):
            self._along_members(painter, viewport, scene, showing)
        set_font(painter, 11)
        for point, text in self.stage.line_labels:
            draw_label(
                painter, text, QPointF(*viewport.pixels(point)), scene.colours.ink, scene.colours.background, (0, 0)
            )

    def _least_and_greatest(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        plot, colours = showing.plot, scene.colours
        middle = viewport.pixels(plot.result.mesh.bounds.mean(axis=0))
        for name, extreme, way in (("max", plot.highest, 1), ("min", plot.lowest, -1)):
            at = viewport.pixels(extreme.place.at(showing.body_scale))
            if in_sight(at, viewport) and not extreme.on_member:
                painter.setPen(pen("#ffffff", 1.5))
                painter.setBrush(QColor("#101418"))
                painter.drawPolygon(polygon(at + way * _UPWARD))
                _keep_clear(painter, at, 6)
                text = f"{name} {number(extreme.value)}{', singular' if extreme.singularity else ''}"
                away = np.where(at >= middle, 1.0, -1.0)
                label(painter, scene, text, at, colours.warning if extreme.singularity else colours.ink, away, 10)

    def _along_members(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        plot, chosen = showing.plot, showing.plot.labelled
        if plot.stations is None or plot.along is None:
            return
        if plot.diagram:
            feet, tips = (side[chosen] for side in plot.diagram.sides(showing.diagram_scale))
        else:
            moving = Moving(plot.stations.points[chosen], station_displacements(plot.stations)[chosen])
            feet, tips = moving.points, moving.at(showing.scale)
        centred = plot.diagram is not None and plot.diagram.centred
        feet, tips = viewport.pixels(feet), viewport.pixels(tips)
        written: list[tuple[float, Floats]] = []
        for row in np.flatnonzero(in_sight(tips, viewport))[:_MOST_LABELS].tolist():
            value, foot, tip = float(plot.along[chosen[row]]), feet[row], tips[row]
            text, signed = number(value), scene.colours.tension if value > 0 else scene.colours.compression
            # Nearly equal values close together share the label of the largest.
            if centred or not any(abs(value / other - 1) < 0.03 and length(at - foot) < 45 for other, at in written):
                written.append((value, foot))
                along = plot.stations.direction[chosen[row]] * (1, -1)
                away = tip - foot - along * (along @ (tip - foot))
                away = away if length(away) > 1e-3 else left_of(along) * (-1 if along[0] > 0 else 1)
                if centred:
                    draw_label(
                        painter, text, QPointF(*(foot + tip) / 2), scene.colours.ink, scene.colours.background, (0, 0)
                    )
                else:
                    label(
                        painter,
                        scene,
                        text,
                        tip,
                        signed if plot.diagram else scene.colours.ink,
                        away,
                        4 if plot.diagram else 7,
                    )


class Pins(ResultLayer):
    z = 58

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        set_font(painter, 12, bold=True)
        for index, point in enumerate(showing.probes):
            values, at = showing.plot.probe(point), pin_pixel(showing, viewport, point)
            if in_sight(at, viewport):
                draw_dots(painter, at[None], "#ffffff", 12)
                draw_dots(painter, at[None], scene.colours.accent, 8)
                _keep_clear(painter, at, 5)
                value = values.get(showing.plot.field.name)
                text = (
                    f": {showing.value_text(value)}" if value is not None else "" if values else ": outside the model"
                )
                label(painter, scene, f"P{index + 1}{text}", at, scene.colours.accent, (1, -1), 9)


class ReactionArrows(ResultLayer):
    """At a member the components are drawn, and on a block the force itself. Close ones are added up, marked Σ."""

    z = 59

    def draw(self, painter: QPainter, viewport: Viewport, scene: Scene, showing: Showing) -> None:
        if not showing.reactions:
            return
        plot, colour = showing.plot, scene.colours.support
        found = plot.reactions.within(in_sight(viewport.pixels(plot.reactions.points), viewport, 40))
        found = found.gathered((_MEMBER_SPACING if found.on_member.all() else _BLOCK_SPACING) / viewport.scale)
        largest = float(length(found.forces[:, :2]).max(initial=0.0))
        set_font(painter, 12, bold=True)
        labels = []
        rows = zip(viewport.pixels(found.points), found.forces, found.outwards * (1, -1), strict=True)
        for index, (at, (x, y, moment), outwards) in enumerate(rows):
            sum_sign, on_member = "Σ " if found.count[index] > 1 else "", found.on_member[index]
            for force in np.array([(x, 0), (0, -y)] if on_member else [(x, -y)]):
                if size := float(plot.cleaned(length(force), "rx")):
                    side = unit(force) * (1 if force @ outwards > 0 else -1)
                    near = at + side * (27 if side @ outwards > 0.2 or not on_member else 12)
                    far = near + side * (20 + 20 * size / largest)
                    tail, tip = (near, far) if force @ side > 0 else (far, near)
                    draw_arrows(painter, tail[None], tip[None], colour, 2.2, 11)
                    taken(painter).append(QRectF(QPointF(*near), QPointF(*far)).normalized().adjusted(-3, -3, 3, 3))
                    away = side if abs(side[1]) > 0.5 or not on_member else np.array([0.3 * side[0], 1.0])
                    labels.append((sum_sign + amount(plot.result, size, "force"), far, away, 5))
            if moment:
                _curl(painter, at, outwards, moment, colour)
                text = sum_sign + amount(plot.result, abs(moment), "moment")
                labels.append((text, at, unit(outwards - 1.2 * left_of(outwards)), 30))
        for text, at, away, gap in labels:
            label(painter, scene, text, at, colour, away, gap)


def _curl(painter: QPainter, at: Floats, outwards: Floats, moment: float, colour: str) -> None:
    """Most of a half circle on the side away from the structure, anticlockwise for a positive moment."""
    angles = np.arctan2(outwards[1], outwards[0]) - np.sign(moment) * np.linspace(-1.5, 1.5, 19)
    arc = at + 23 * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    painter.setPen(pen(colour, 2.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPolyline(polygon(arc[:-2]))
    draw_arrows(painter, arc[None, -4], arc[None, -1], colour, 2.2, 11)
