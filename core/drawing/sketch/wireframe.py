"""A model's points, sides, blocks and members as lines. Whatever is broken in the model is left out."""

from dataclasses import dataclass, field
from functools import cached_property
from math import pi

import numpy as np

from ...arrays import Floats, Ints
from ...meshing.curves import Curve, coons, signed_area
from ...model import Model
from ...model.checks import LARGEST_NUMBER
from ...model.model import Pair
from ...model.names import Ends, block_sides, curved_sides, side_ends, side_name
from ...problems import Item
from ..sight import links

NO_POINTS, NO_SEGMENTS = np.zeros((0, 2)), np.zeros((0, 2, 2))


@dataclass(frozen=True, eq=False)
class Shape:
    """How to mark an item: `points` (n, 2), `segments` (k, 2, 2), and polygons to fill by the odd-even rule."""

    points: Floats = field(default_factory=lambda: NO_POINTS)
    segments: Floats = field(default_factory=lambda: NO_SEGMENTS)
    areas: tuple[Floats, ...] = ()


@dataclass(frozen=True, eq=False)
class SideLine:
    """A side from `ends[0]` to `ends[1]`, in the direction that has its first block on the left."""

    item: Item
    ends: Ends
    curve: Curve
    points: Floats
    blocks: list[str]

    @property
    def mid(self) -> Pair:
        """Where its handle is."""
        (x0, y0), (x1, y1) = self.curve.start, self.curve.end
        return self.curve.side.mid if self.curve.side else ((x0 + x1) / 2, (y0 + y1) / 2)


def _usable(point: Pair) -> bool:
    return abs(point[0]) <= LARGEST_NUMBER and abs(point[1]) <= LARGEST_NUMBER


class Wireframe:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.points = {name: point for name, point in model.points.items() if _usable(point)}
        self.xy: Floats = np.array(list(self.points.values()), dtype=float).reshape(-1, 2)
        self.members = {
            name: member
            for name, member in model.members.items()
            if len(member.ends) == 2 and all(end in self.points for end in member.ends)
        }
        axes = [[self.points[end] for end in member.ends] for member in self.members.values()]
        self.axes: Floats = np.array(axes, dtype=float).reshape(-1, 2, 2)
        """The members' segments, in the order of `members`."""
        self.sides: dict[frozenset[str], SideLine] = {}
        self.outlines: dict[str, Floats] = {}
        self._curves: dict[str, list[Curve]] = {}
        self._curved = curved_sides(model)
        self._named = {frozenset(ends): name for name in model.sides if (ends := side_ends(model, name))}
        for name, block in model.blocks.items():
            if len({self.points.get(corner) for corner in block.corners} - {None}) == len(block.corners) >= 3:
                self._add_block(name)

    def _curve(self, ends: Ends) -> Curve:
        start, end, side = self.points[ends[0]], self.points[ends[1]], self._curved.get(frozenset(ends))
        curve = Curve(start, end, side if side and _usable(side.mid) else None)
        return curve if abs(curve.half_angle) < pi - 1e-6 else Curve(start, end)

    def _add_block(self, name: str) -> None:
        sides = list(block_sides(self.model.blocks[name]))
        curves = self._curves[name] = [self._curve(ends) for ends in sides]
        lines = [curve.polyline() if curve.side else np.array([curve.start, curve.end], float) for curve in curves]
        self.outlines[name] = np.concatenate([line[:-1] for line in lines])
        clockwise = signed_area(self.outlines[name]) < 0
        for ends, curve, line in zip(sides, curves, lines, strict=True):
            key = frozenset(ends)
            item = Item("side", self._named.get(key, side_name(ends)))
            if key not in self.sides and clockwise:
                self.sides[key] = SideLine(item, (ends[1], ends[0]), curve.reversed(), line[::-1], [])
            self.sides.setdefault(key, SideLine(item, ends, curve, line, [])).blocks.append(name)

    def side(self, name: str) -> SideLine | None:
        return self.sides.get(frozenset(side_ends(self.model, name) or ()))

    def centre(self, block: str) -> Floats:
        curves = self._curves[block]
        return coons(curves, np.array(0.5), np.array(1 / 3 if len(curves) == 3 else 0.5))

    @cached_property
    def side_segments(self) -> tuple[Floats, Ints]:
        """The segments of all sides, and the position in `sides` of each one's side."""
        pieces = [links(side.points) for side in self.sides.values()]
        return np.concatenate([NO_SEGMENTS, *pieces]), np.repeat(np.arange(len(pieces)), [len(each) for each in pieces])

    @cached_property
    def mids(self) -> Floats:
        return np.array([side.mid for side in self.sides.values()], dtype=float).reshape(-1, 2)

    @cached_property
    def extent(self) -> Floats:
        """Points (n, 2) whose box holds the whole model."""
        given = NO_POINTS
        if self.model.mesh is not None and len(self.model.mesh.nodes):
            given = np.array([[column.min(), column.max()] for column in self.model.mesh.nodes.T]).T
        return np.concatenate([self.xy, *self.outlines.values(), given])

    def shape(self, item: Item) -> Shape:
        """For a material or a section, what is made of it."""
        name = str(item.key)
        if item.kind == "point" and name in self.points:
            return Shape(points=np.array([self.points[name]], dtype=float))
        if item.kind == "side" and (ends := side_ends(self.model, name)) and set(ends) <= self.points.keys():
            side = self.side(name)
            return Shape(segments=links(side.points if side else np.array([self.points[end] for end in ends], float)))
        if item.kind == "member" and name in self.members:
            return Shape(segments=np.array([[self.points[end] for end in self.members[name].ends]], dtype=float))
        blocks = [name] if item.kind == "block" and name in self.outlines else []
        axes = NO_SEGMENTS
        if item.kind == "material":
            blocks = [block for block in self.outlines if self.model.blocks[block].material == name]
        if item.kind in ("material", "section"):
            axes = self.axes[np.array([getattr(each, item.kind) == name for each in self.members.values()], bool)]
        areas = tuple(self.outlines[block] for block in blocks)
        return Shape(NO_POINTS, np.concatenate([axes, *(links(np.vstack([each, each[:1]])) for each in areas)]), areas)
