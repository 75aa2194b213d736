"""What is selected, highlighted, wrong or picked; and points, their names and the handles."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter

from ....core.arrays import Floats, Ints, length
from ....core.drawing.sight import in_sight
from ....core.drawing.sketch.mesh_lines import element_edges
from ....core.drawing.sketch.picking import SHORTEST_WITH_HANDLE
from ....core.drawing.sketch.rim import Rim
from ....core.drawing.sketch.wireframe import Shape, Wireframe
from ....core.edits.circles import holes
from ....core.meshing import Mesh
from ....core.problems import Item
from ...canvas.painting import draw_dots, draw_label, draw_polygons, draw_segments, pen, set_font, tint
from ...canvas.scene import Scene
from ...canvas.viewport import Viewport
from .base import ModelLayer, mark, seen, stroke
from .mesh import shade

_MOST_NAMES, _MOST_OVER_DIAGRAMS, _MOST_OVER_CONTOURS = 80, 16, 8
_DIAMOND = 4.2 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
_CROSS = 5.0 * np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])


def marked_items(scene: Scene) -> list[tuple[tuple[Item, ...], str]]:
    """Items and the colour that marks them; a later one goes over an earlier."""
    wrong = tuple(dict.fromkeys(item for each in scene.problems if each.severity == "error" for item in each.items))
    colours = scene.colours
    return [(wrong, colours.error), (scene.selection, colours.accent), (scene.highlighted, colours.warning)]


def handles_shown(wireframe: Wireframe, viewport: Viewport) -> Floats:
    """The pixels of the mid handles; nan for those of sides too short on the screen to have one."""
    chords = np.array([side.curve.chord for side in wireframe.sides.values()]).reshape(-1, 2)
    return np.where(
        length(chords)[:, None] * viewport.scale > SHORTEST_WITH_HANDLE, viewport.pixels(wireframe.mids), np.nan
    )


class Marks(ModelLayer):
    z = 55

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        for items, colour in marked_items(scene):
            shapes = [shape for item in items[:3000] for shape in self.drawings.shapes(scene, item)]
            for shape in _merged(shapes):
                mark(painter, viewport, shape, colour, filled=scene.view == "sketch")
        mesh = scene.mesh
        if mesh is None:
            return
        if len(mesh.folded):
            folded = np.zeros(mesh.plane_count, bool)
            folded[mesh.folded] = True
            sets = [each[np.flatnonzero(folded[each.index])] for each in mesh.sets]
            shade(painter, viewport, mesh, sets, scene.colours.error, 0.5)
        if scene.element is not None and 0 <= scene.element < mesh.element_count:
            _element(painter, viewport, scene, mesh, scene.element)
        if scene.node is not None and 0 <= scene.node < len(mesh.nodes):
            mark(painter, viewport, Shape(points=mesh.nodes[[scene.node]]), scene.colours.accent)
            _node_numbers(painter, viewport, scene, mesh, [scene.node])


def _merged(shapes: list[Shape]) -> list[Shape]:
    """One shape for those with an area and one for the rest, so that thousands are drawn at once."""
    kinds = [[each for each in shapes if bool(each.areas) == filled] for filled in (True, False)]
    return [
        Shape(
            np.concatenate([each.points for each in same]),
            np.concatenate([each.segments for each in same]),
            tuple(area for each in same for area in each.areas),
        )
        for same in kinds
        if same
    ]


def _element(painter: QPainter, viewport: Viewport, scene: Scene, mesh: Mesh, index: int) -> None:
    nodes = _nodes_of(mesh, index)
    if index < mesh.plane_count:
        element = mesh.element(index)
        shade(painter, viewport, mesh, [element], scene.colours.accent, 0.25)
        edges = element_edges(mesh.nodes, [element], viewport.scale, once=False)
    else:
        edges = mesh.nodes[nodes][None]
    stroke(painter, viewport, edges, pen(scene.colours.accent, 2.5 if len(edges) > 1 else 5))
    draw_dots(painter, seen(viewport, mesh.nodes[nodes]), scene.colours.accent, 6)
    if np.ptp(mesh.nodes[nodes], axis=0).max() * viewport.scale > 8 * len(nodes):
        _node_numbers(painter, viewport, scene, mesh, nodes.tolist())


def _picked_points(scene: Scene) -> set[str]:
    """The points of the picked node and element, whose names are written with their numbers."""
    if (mesh := scene.mesh) is None:
        return set()
    nodes = {scene.node}
    if scene.element is not None and 0 <= scene.element < mesh.element_count:
        nodes.update(_nodes_of(mesh, scene.element).tolist())
    return {name for name, node in mesh.point_nodes.items() if node in nodes}


def _nodes_of(mesh: Mesh, element: int) -> Ints:
    plane = element < mesh.plane_count
    return np.asarray(mesh.element(element).nodes[0] if plane else mesh.members.nodes[element - mesh.plane_count])


def _node_numbers(painter: QPainter, viewport: Viewport, scene: Scene, mesh: Mesh, nodes: list[int]) -> None:
    set_font(painter, 11, bold=True)
    pixels = viewport.pixels(mesh.nodes[nodes])
    names = {node: name for name, node in mesh.point_nodes.items()}
    for node, pixel, away in zip(nodes, pixels.tolist(), (pixels - pixels.mean(axis=0)).tolist(), strict=True):
        number, colours = mesh.node_numbers[node], scene.colours
        text = f"{names[node]} ({number})" if node in names else str(number)
        draw_label(painter, text, QPointF(*pixel), colours.accent, colours.background, away if any(away) else (1, -1))


class Points(ModelLayer):
    z = 70

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        wireframe, colours, quiet = self.drawings.wireframe(scene), scene.colours, scene.view == "results"
        handles = scene.interactive and self.display.handles
        if handles and wireframe.sides:
            self._handles(painter, viewport, scene, wireframe)
        pixels = viewport.pixels(wireframe.xy)
        shown = np.flatnonzero(in_sight(pixels, viewport))
        few = len(shown) < 400
        if handles or not quiet:
            draw_dots(painter, pixels[shown], tint(colours.ink, 0.6 if quiet else 1), 7 if few and not quiet else 4)
        if few and not quiet:
            selected = {item.key for item in scene.selection if item.kind == "point"}
            chosen = np.array([name in selected for name in wireframe.points], bool)[shown]
            draw_dots(painter, pixels[shown[~chosen]], colours.background, 4)
            draw_dots(painter, pixels[shown[chosen]], colours.accent, 8)
        if not self.display.names or (scene.view == "mesh" and self.display.node_numbers):
            return
        most = _MOST_OVER_CONTOURS if wireframe.sides else _MOST_OVER_DIAGRAMS
        if quiet and (len(pixels) > most or not scene.interactive):
            return
        set_font(painter, 12)
        names, ways = list(wireframe.points), self.drawings.plan(scene).name_directions
        named = _picked_points(scene)
        for row in shown.tolist() if len(shown) <= _MOST_NAMES else ():
            if names[row] in named:
                continue
            way = ways[row] if len(ways) == len(names) else 1 + 1j
            at = QPointF(*pixels[row])
            draw_label(painter, names[row], at, colours.ink, tint(colours.background, 0.6), (way.real, -way.imag), 8)
        if scene.view == "sketch" and (rim := self.drawings.rim(scene)):
            _groups(painter, viewport, scene, rim)

    def _handles(self, painter: QPainter, viewport: Viewport, scene: Scene, wireframe: Wireframe) -> None:
        opacity = 0.55 if scene.view == "results" else 1
        mids = handles_shown(wireframe, viewport)
        if scene.view == "results":  # Those between blocks would litter the contours.
            mids = mids[[len(side.blocks) == 1 for side in wireframe.sides.values()]]
        painter.setPen(pen(scene.colours.accent, 1, opacity))
        painter.setBrush(tint(QColor(scene.colours.background), opacity))
        draw_polygons(painter, mids[in_sight(mids, viewport)][:400, None] + _DIAMOND)
        centres = seen(viewport, np.array([hole.centre for hole in holes(scene.model)]).reshape(-1, 2))
        draw_segments(painter, (centres[:, None, None] + _CROSS).reshape(-1, 2, 2))


def _groups(painter: QPainter, viewport: Viewport, scene: Scene, rim: Rim) -> None:
    """The groups of a given mesh, each with its name."""
    colours, places = scene.colours, {}
    if len(rim.edge_groups) + len(rim.node_groups) + len(rim.cell_groups) > _MOST_NAMES:
        return
    for name, points in rim.node_groups.items():
        if name not in rim.cell_groups and name not in rim.edge_groups and len(points) < 2000:
            draw_dots(painter, seen(viewport, points), tint(colours.accent, 0.7), 5)
            places[name] = points
    for name, segments in rim.edge_groups.items():
        stroke(painter, viewport, segments, pen(colours.accent, 3, 0.55))
        places[name] = segments.mean(axis=1)
    places |= {name: centre[None] for name, centre in rim.centres.items() if name not in places}
    for name, points in places.items():
        if len(pixels := seen(viewport, points)):
            at = QPointF(*pixels[length(pixels - pixels.mean(axis=0)).argmin()])
            draw_label(painter, name, at, colours.accent, colours.background)
