"""What is under the pointer, or inside a box."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import dist

import numpy as np

from ...arrays import Floats, left_of, length, unit
from ...edits.applying import Place
from ...edits.circles import Circle, circles
from ...edits.points import curve_point, nearest_parameter
from ...meshing.curves import Curve
from ...meshing.geometry import in_box, inside_polygon, nearest_on_segments
from ...model.model import Pair
from ...model.names import find, node_name
from ...problems import Item
from ..sight import links
from ..symbols.plan import Ink
from .mesh_lines import MeshIndex
from .rim import Rim
from .wireframe import NO_SEGMENTS, Shape, Wireframe

REACH = 8.0
"""Pixels within which the pointer catches a point or a line."""
SHORTEST_WITH_HANDLE = 30.0
"""Pixels that a side must be long to have a mid handle."""


@dataclass(frozen=True, eq=False)
class Hit:
    """A run of a given mesh's boundary is no item. A side or a member has its `curve`."""

    item: Item | None
    place: Place
    shape: Shape
    curve: Curve | None = None


def pair(xy: Floats) -> Pair:
    return float(xy[0]), float(xy[1])


def nearest(points: Floats, at: Pair, within: float) -> int | None:
    """The row of the nearest of `points` (n, 2), if one is within a distance."""
    rows = np.flatnonzero(np.abs(points[:, 0] - at[0]) <= within)
    distance = length(points[rows] - at)
    return int(rows[distance.argmin()]) if distance.min(initial=np.inf) <= within else None


def _nearest_segment(segments: Floats, at: Pair, within: float) -> int | None:
    distance = nearest_on_segments(np.array(at), segments[:, 0], segments[:, 1])[0]
    return int(distance.argmin()) if distance.min(initial=np.inf) <= within else None


def symbol_owner(ink: Ink, pixel: Pair, within: float) -> int | None:
    """The owner of the symbol that is drawn nearest a pixel."""
    row = _nearest_segment(np.concatenate([ink.strokes, ink.heads[:, :2]]), pixel, within)
    return None if row is None else int(np.concatenate([ink.stroke_owner, ink.head_owner])[row])


def owners_within(ink: Ink, corners: Floats) -> list[int]:
    """The owners whose symbols lie wholly in a box of pixels."""
    inside = in_box(ink.strokes.reshape(-1, 2), corners, 0).reshape(-1, 2).all(axis=1)
    return sorted(set(ink.stroke_owner[inside].tolist()) - set(ink.stroke_owner[~inside].tolist()))


class Picker:
    """Searches one model as drawn at `scale` pixels to a unit. Each finder takes a place in the model."""

    def __init__(self, wireframe: Wireframe, scale: float, rim: Rim | None = None, index: MeshIndex | None = None):
        self.wireframe, self.model, self.rim, self.index = wireframe, wireframe.model, rim, index
        self.scale, self.reach = scale, REACH / scale

    @cached_property
    def circles(self) -> list[Circle]:
        return circles(self.model)

    def hit(self, item: Item, place: Place, curve: Curve | None = None) -> Hit:
        given = self.rim is not None and item.kind in ("group", "region")
        return Hit(item, place, (self.rim if self.rim and given else self.wireframe).shape(item), curve)

    def point(self, at: Pair) -> Hit | None:
        if (row := nearest(self.wireframe.xy, at, self.reach)) is None:
            return None
        name = list(self.wireframe.points)[row]
        return self.hit(Item("point", name), Place(name, "point", self.wireframe.points[name]))

    def handle(self, at: Pair) -> Hit | None:
        """The side whose mid handle is there."""
        if (row := nearest(self.wireframe.mids, at, self.reach)) is None:
            return None
        side = list(self.wireframe.sides.values())[row]
        return self.on_side(row, side.mid) if length(side.curve.chord) * self.scale > SHORTEST_WITH_HANDLE else None

    def hole(self, at: Pair) -> Circle | None:
        """The hole whose centre is there."""
        found = [circle for circle in self.circles if circle.is_hole]
        row = nearest(np.array([circle.centre for circle in found]).reshape(-1, 2), at, self.reach)
        return None if row is None else found[row]

    def inside_hole(self, at: Pair) -> Circle | None:
        return next((each for each in self.circles if each.is_hole and dist(each.centre, at) < each.radius), None)

    def side(self, at: Pair, share: float = 1.0) -> Hit | None:
        """Within a `share` of the usual reach."""
        segments, sides = self.wireframe.side_segments
        row = _nearest_segment(segments, at, share * self.reach)
        return None if row is None else self.on_side(int(sides[row]), at)

    def on_side(self, row: int, at: Pair) -> Hit:
        side = list(self.wireframe.sides.values())[row]
        curve, t = side.curve, nearest_parameter(side.curve, at)
        outward = pair(-left_of(curve.tangent(np.array(t))))
        place = Place(str(side.item.key), "side", curve_point(curve, t), outward, not curve.is_straight)
        return self.hit(side.item, place, curve)

    def member(self, at: Pair, share: float = 1.0) -> Hit | None:
        if (row := _nearest_segment(self.wireframe.axes, at, share * self.reach)) is None:
            return None
        name, curve = list(self.wireframe.members)[row], Curve(*map(pair, self.wireframe.axes[row]))  # type: ignore[arg-type]
        place = Place(name, "member", curve_point(curve, nearest_parameter(curve, at)))
        return self.hit(Item("member", name), place, curve)

    def block(self, at: Pair) -> Hit | None:
        xy = np.array([at])
        for name, outline in reversed(self.wireframe.outlines.items()):
            if in_box(xy, outline, 0)[0] and inside_polygon(xy, outline)[0]:
                return self.hit(Item("block", name), Place(name, "block", at))
        return None

    def node(self, at: Pair) -> Hit | None:
        """Any node of a given mesh."""
        if self.rim is None or (node := nearest(self.rim.mesh.nodes, at, self.reach)) is None:
            return None
        return self._on_node(self.rim, node)

    def corner(self, at: Pair) -> Hit | None:
        """A node at a corner of a given mesh's boundary."""
        if self.rim is None:
            return None
        nodes = np.array([run.nodes[0] for run in self.rim.runs if run.nodes[0] != run.nodes[-1]], int)
        row = nearest(self.rim.mesh.nodes[nodes], at, self.reach)
        return None if row is None else self._on_node(self.rim, int(nodes[row]))

    def _on_node(self, rim: Rim, node: int) -> Hit:
        name = node_name(int(rim.mesh.node_numbers[node]))
        return self.hit(Item("group", name), Place(name, "point", pair(rim.mesh.nodes[node])))

    def node_group(self, at: Pair) -> Hit | None:
        """The smallest group there that holds nothing but nodes."""
        if (rim := self.rim) is None:
            return None
        for name, points in sorted(rim.node_groups.items(), key=lambda group: len(group[1])):
            plain = name not in rim.edge_groups and name not in rim.cell_groups
            if plain and (row := nearest(points, at, self.reach)) is not None:
                return self.hit(Item("group", name), Place(name, "point", pair(points[row])))
        return None

    def edge_group(self, at: Pair) -> Hit | None:
        """The smallest one there."""
        for name, lines in sorted(self.rim.edge_groups.items() if self.rim else (), key=lambda group: len(group[1])):
            if (row := _nearest_segment(lines, at, self.reach)) is not None:
                return moved_to(self.on_edges(name, row), at)
        return None

    def on_edges(self, name: str, row: int) -> Hit:
        """An edge group, at one of its segments."""
        assert self.rim is not None
        lines = self.rim.edge_groups[name]
        normals = -left_of(unit(lines[:, 1] - lines[:, 0]))
        curved = bool((np.abs(normals @ normals[row]) < 1 - 1e-9).any())
        return self.hit(Item("group", name), Place(name, "side", pair(lines[row, 0]), pair(normals[row]), curved))

    def run(self, at: Pair) -> Hit | None:
        """A given mesh's boundary from corner to corner."""
        if (rim := self.rim) is None or (row := _nearest_segment(rim.run_segments, at, self.reach)) is None:
            return None
        run = rim.runs[rim.run_of[row]]
        start, end = rim.mesh.nodes[run.nodes[[0, -1]]] if run.straight else rim.run_segments[row]
        row_of = np.zeros(len(rim.mesh.nodes), int)
        used = np.flatnonzero(rim.mesh.given_nodes >= 0)
        row_of[rim.mesh.given_nodes[used]] = used
        place = Place("", "side", at, pair(-left_of(unit(end - start))), not run.straight, row_of[run.edges])
        return Hit(None, place, Shape(segments=links(rim.mesh.nodes[run.nodes])))

    def cells(self, at: Pair) -> Hit | None:
        """The smallest cell group of a given mesh there, or else all its cells."""
        if self.model.mesh is None or (element := self.element(at)) is None:
            return None
        groups = sorted(self.model.mesh.cell_groups.items(), key=lambda group: len(group[1]))
        name = next((name for name, cells in groups if element in cells), "all")
        kind = Item("region", name) if name == "all" or name in self.model.regions else Item("group", name)
        return self.hit(kind, Place(name, "block", at))

    def element(self, at: Pair) -> int | None:
        """The index of the element there; a member's comes before a plane one."""
        if self.index is None:
            return None
        mesh = self.index.mesh
        row = _nearest_segment(mesh.nodes[mesh.members.nodes], at, self.reach)
        return self.index.element_at(at) if row is None else mesh.plane_count + row

    def _named(self, name: str) -> Shape:
        if (target := find(self.model, name)) is None:
            return Shape()
        return self.hit(target.item, Place(name, "point")).shape

    def spots_of(self, name: str, distance: float | None) -> Floats:
        """The places (n, 2) of a point or of nodes, or the place at a `distance` along a member."""
        shape = self._named(name)
        if distance is None or name not in self.wireframe.members:
            return shape.points
        return np.asarray(shape.segments[:, 0] + distance * unit(shape.segments[:, 1] - shape.segments[:, 0]))

    def nearest_on(self, names: tuple[str, ...], at: Pair) -> Pair | None:
        """The nearest place on these sides, edge groups or members."""
        segments = np.concatenate([NO_SEGMENTS, *(self._named(name).segments for name in names)])
        if not len(segments):
            return None
        distance, fraction = nearest_on_segments(np.array(at), segments[:, 0], segments[:, 1])
        start, end = segments[row := distance.argmin()]
        return pair(start + fraction[row] * (end - start))

    def boxed(self, corners: Floats) -> list[Item]:
        """The blocks and members wholly inside a box, and the points there that belong to none of those."""
        frame = self.wireframe
        inside = {name for name, within in zip(frame.points, in_box(frame.xy, corners, 0), strict=True) if within}
        blocks = [name for name, outline in frame.outlines.items() if in_box(outline, corners, 0).all()]
        members = [name for name, member in frame.members.items() if inside.issuperset(member.ends)]
        inside -= {corner for name in blocks for corner in self.model.blocks[name].corners}
        inside -= {end for name in members for end in frame.members[name].ends}
        return [
            *(Item("block", name) for name in blocks),
            *(Item("member", name) for name in members),
            *(Item("point", name) for name in frame.points if name in inside),
        ]


def moved_to(hit: Hit, where: Pair) -> Hit:
    """The same thing, picked at another place on it."""
    return replace(hit, place=replace(hit.place, where=where))
