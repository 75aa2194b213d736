"""Blocks, a given mesh and members."""

import numpy as np
from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QColor, QPainter

from ....core.arrays import Floats, length, unit
from ....core.drawing.sight import as_complex, as_pairs, direction, links
from ....core.drawing.sketch.wireframe import Wireframe
from ....core.model.units import UNIT_SYSTEMS
from ...canvas.painting import clipped, draw_dots, draw_segments, pen, tint
from ...canvas.scene import Scene
from ...canvas.viewport import Viewport
from .base import ModelLayer, fill, seen, stroke

_HUE_STEPS = (0, 185, 285, 70, 135, 330, 235, 30)
_COILS = np.array([-1, *(np.linspace(-1, 1, 17)[1::2] + 1j * np.resize([1, -1], 8)), 1])


def material_colour(scene: Scene, material: str) -> QColor:
    """The theme's colour of a block, with another hue for each material; grey for none."""
    names = list(scene.model.materials)
    if material not in names:
        return tint(scene.colours.faint, 0.2)
    base = QColor(scene.colours.block)
    hue = (base.hslHue() + _HUE_STEPS[names.index(material) % len(_HUE_STEPS)]) % 360
    return QColor.fromHsl(hue, base.hslSaturation(), base.lightness(), 225)


class Fills(ModelLayer):
    z = 10

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if scene.view == "results":
            return
        for name, outline in self.drawings.wireframe(scene).outlines.items():
            fill(painter, viewport, outline, material_colour(scene, scene.model.blocks[name].material))
        if rim := self.drawings.rim(scene):
            for material, shape in rim.materials.items():
                for area in shape.areas:
                    fill(painter, viewport, area, material_colour(scene, material))

    def bounds(self, scene: Scene) -> Floats:
        """An empty sheet shows what is usual in its units: 200 mm, 10 m or 10 in."""
        extent = self.drawings.wireframe(scene).extent
        if len(extent):
            return extent
        system = UNIT_SYSTEMS.get(scene.model.units or "")
        return np.array([(0.0, 0.0), (200.0, 120.0) if system and system.length == "mm" else (10.0, 6.0)])

    def margins(self, scene: Scene) -> QMarginsF:
        """Room for symbols and their values."""
        across, down = (100, 60) if self.display.values else (22, 22)
        return QMarginsF(across, down, across, down) if self.display.symbols else QMarginsF()


class Outlines(ModelLayer):
    z = 40

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        wireframe, colours, quiet = self.drawings.wireframe(scene), scene.colours, scene.view == "results"
        edge = pen(colours.faint, 1, 0.9) if quiet else pen(colours.ink, 1.6)
        segments, side = wireframe.side_segments
        inner = np.array([len(each.blocks) > 1 for each in wireframe.sides.values()], bool)[side]
        if not quiet:
            stroke(painter, viewport, segments[inner], pen(colours.ink, 1, 0.6))
        stroke(painter, viewport, segments[~inner], edge)
        if rim := self.drawings.rim(scene):
            # The cells that a set of edges brings with it are no region, unless they have a material of their own.
            fringes = rim.edge_groups.keys() - scene.model.regions.keys()
            areas = (shape for name, shape in rim.cell_groups.items() if name not in fringes)
            regions = [shape.segments for shape in areas if shape is not rim.whole]
            if regions and not quiet:
                stroke(painter, viewport, np.concatenate(regions), pen(colours.ink, 1.3, 0.7))
            stroke(painter, viewport, rim.whole.segments, edge)
        if wireframe.members:
            _members(painter, viewport, scene, wireframe)


def spring_lines(axes: Floats) -> Floats:
    """The segments of zigzags between the ends (k, 2, 2), all in pixels."""
    ends = as_complex(axes)
    half = np.minimum(np.abs(ends[:, 1] - ends[:, 0]) * 0.3, 28)[:, None]
    coils = ends.mean(axis=1, keepdims=True) + direction(np.diff(ends)) * (_COILS.real * half + 7j * _COILS.imag)
    return links(as_pairs(np.hstack([ends[:, :1], coils, ends[:, 1:]])))


def _members(painter: QPainter, viewport: Viewport, scene: Scene, wireframe: Wireframe) -> None:
    colours, quiet, members = scene.colours, scene.view == "results", list(wireframe.members.values())
    axes, kinds = viewport.pixels(wireframe.axes), np.array([member.type for member in members])
    colour, thin = colours.faint if quiet else colours.ink, quiet or len(members) > 1000
    for lines, width in (
        (axes[kinds == "beam"], 3.5),
        (axes[(kinds != "beam") & (kinds != "spring")], 2),
        (spring_lines(axes[kinds == "spring"]), 1.6),
    ):
        painter.setPen(pen(colour, 1 if thin else width))
        draw_segments(painter, clipped(lines, viewport))
    hinged = np.array([[each.type == "beam" and end in each.hinges for end in each.ends] for each in members])
    inward = axes[:, ::-1] - axes
    hinges = (axes + unit(inward) * np.minimum(9, length(inward) / 4)[..., None])[hinged]
    hinges = hinges[(np.abs(hinges) < 1e5).all(axis=1)]
    draw_dots(painter, hinges, colour, 7 if quiet else 10)
    draw_dots(painter, hinges, colours.background, 5 if quiet else 6.5)
    if scene.view == "mesh" and scene.mesh is not None:
        draw_dots(painter, seen(viewport, scene.mesh.nodes[scene.mesh.members.nodes[:, 0]]), colours.accent, 5)
