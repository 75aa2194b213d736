"""Cutting plane elements into flat triangles, small enough to follow curved edges and higher-order fields."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ...arrays import Bools, Floats, Ints, cross, length
from ...elements import Element
from ...elements.element import line_shape
from ...meshing import Mesh
from ...meshing.edges import boundary_edges
from ...progress import report
from ...results.layout import Layout
from ...results.plane_results import PlaneResults

STAGE = "Drawing"
_MOST_STEPS = 24
_RUN = 64
_BATCH = 200_000


@dataclass(frozen=True, eq=False)
class Moving:
    """Model `points` (..., 2) and their displacements."""

    points: Floats
    moved: Floats

    def at(self, scale: float) -> Floats:
        """Where the points are drawn when displacements are magnified by `scale`."""
        return self.points + scale * self.moved if scale else self.points


@dataclass(frozen=True, eq=False)
class Lattice:
    """Reference `points` (q, 2) that divide an element's edges evenly, and anticlockwise `triangles` (t, 3) of them.

    `node` (q,) is the element's node at each point, or -1. `sides` (corners, steps + 1) lists the points on each edge.
    """

    points: Floats
    triangles: Ints
    node: Ints
    sides: Ints


@cache
def lattice(element: Element, steps: int) -> Lattice:
    i, j = np.indices((steps + 1, steps + 1))
    square = element.corners == 4
    used = np.full(i.shape, True) if square else i + j <= steps
    number = np.where(used, np.cumsum(used).reshape(i.shape) - 1, -1)
    points = np.stack([i[used], j[used]], axis=1) / steps
    points = 2 * points - 1 if square else points
    a, b, c, d = (each.ravel() for each in (number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]))
    triangles = np.concatenate([np.stack([a, b, d], axis=1), np.stack([b, c, d], axis=1)])
    at_node = length(points[:, None] - element.nodes) < 1e-9
    corners = element.nodes[: element.corners]
    along = np.linspace(corners, np.roll(corners, -1, axis=0), steps + 1, axis=1)
    sides = length(along[:, :, None] - points).argmin(axis=2)
    node = np.where(at_node.any(axis=1), at_node.argmax(axis=1), -1)
    return Lattice(points, triangles[(triangles >= 0).all(axis=1)], node, sides)


def refinement(mesh: Mesh, budget: int) -> int:
    """Into how many steps to cut the distance between neighbouring nodes, for at most about `budget` triangles."""
    coarsest = sum(len(each.index) * (each.element.corners - 2) * each.element.order**2 for each in mesh.sets)
    order = max((each.element.order for each in mesh.sets), default=1)
    return int(np.clip(np.sqrt(budget / max(coarsest, 1)), 1, _MOST_STEPS // order))


class Surface:
    """The triangles of a layout's elements. Its `vertices` are the layout's spots, then the points between nodes."""

    def __init__(self, layout: Layout, displacements: Floats, fineness: int) -> None:
        self.layout, self.fineness = layout, fineness
        self._lattices = [lattice(each.element, each.element.order * fineness) for each in layout.sets]
        self._numbers: list[Ints] = []
        count, triangles = len(layout.nodes), []
        for each, grid in zip(layout.sets, self._lattices, strict=True):
            between = grid.node < 0
            numbers = each.nodes[:, grid.node]
            added = len(numbers) * int(between.sum())
            numbers[:, between] = np.arange(count, count + added).reshape(len(numbers), -1)
            count += added
            self._numbers.append(numbers)
            triangles.append(numbers[:, grid.triangles].reshape(-1, 3))
        self.triangles = np.concatenate(triangles)
        self.vertices = Moving(self.spread(layout.points), self.spread(displacements[layout.nodes]))

    def spread(self, values: Floats) -> Floats:
        """Values (spots, ...) at all vertices, by the shape functions."""
        pieces = [values]
        for each, grid in zip(self.layout.sets, self._lattices, strict=True):
            if (between := grid.node < 0).any():
                own = values[each.nodes].reshape(*each.nodes.shape, -1)
                pieces.append((each.element.shape(grid.points[between]) @ own).reshape(-1, *values.shape[1:]))
        return np.concatenate(pieces) if len(pieces) > 1 else values

    def sample(self, plane: PlaneResults, name: str, at_spots: Floats) -> Floats:
        """A field at all vertices, as a probe there gives it. Von Mises and the like do not follow shape functions."""
        if name in ("error", "ux", "uy", "sx", "sy", "txy") and plane.smoothing != "none":
            return self.spread(at_spots)
        pieces = [at_spots]
        for position, (each, grid) in enumerate(zip(self.layout.sets, self._lattices, strict=True)):
            points = grid.points[grid.node < 0]
            step = _BATCH // 4 // max(len(points), 1)
            for start in range(0, len(each.index) if len(points) else 0, step):
                report(STAGE, start / len(each.index))
                rows = slice(start, start + step)
                if name == "error":
                    pieces.append(np.repeat(at_spots[each.nodes[rows, 0]], len(points)))
                else:
                    pieces.append(plane.within(position, rows, points)[name].ravel())
        return np.concatenate(pieces)

    @cached_property
    def element_edges(self) -> Ints:
        """Pairs (k, 2) of vertices along the edges between elements, each edge once, and along some of the outline."""
        pairs = []
        for numbers, grid in zip(self._numbers, self._lattices, strict=True):
            for side in grid.sides:
                chain = numbers[:, side]
                chain = chain[self.layout.nodes[chain[:, 0]] < self.layout.nodes[chain[:, -1]]]
                pairs.append(np.stack([chain[:, :-1], chain[:, 1:]], axis=-1).reshape(-1, 2))
        return np.concatenate(pairs)

    @cached_property
    def _boxes(self) -> Floats:
        """For each run of triangles the lowest and highest x, y, ux and uy: (2, 4, runs)."""
        starts, corners = np.arange(0, self.triangles.size, 3 * _RUN), self.triangles.ravel()
        boxes = np.empty((2, 4, len(starts)))
        for row, column in enumerate((*self.vertices.points.T, *self.vertices.moved.T)):
            values = np.ascontiguousarray(column)[corners]
            boxes[:, row] = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
        return boxes

    def _runs_near(self, box: Floats, scale: float) -> Bools:
        shifts = scale * self._boxes[:, 2:]
        low, high = self._boxes[0, :2] + shifts.min(axis=0), self._boxes[1, :2] + shifts.max(axis=0)
        return np.asarray(((low <= box[1, :, None]) & (high >= box[0, :, None])).all(axis=0))

    def _rows(self, runs: Bools) -> Ints:
        rows = (np.flatnonzero(runs)[:, None] * _RUN + np.arange(_RUN)).ravel()
        return np.asarray(rows[rows < len(self.triangles)])

    def near(self, box: Floats, scale: float) -> Ints:
        """The triangles (t, 3) that may reach into a `box` (2, 2) when drawn at `scale`."""
        runs = self._runs_near(box, scale)
        return self.triangles if runs.mean() > 0.9 else self.triangles[self._rows(runs)]

    def under(self, point: Floats, scale: float) -> tuple[int, Floats] | None:
        """Which triangle is drawn at `point`, and the weights (3,) of its vertices there."""
        rows = self._rows(self._runs_near(np.array([point, point]), scale))
        triangles = self.triangles[rows]
        arms = Moving(self.vertices.points[triangles], self.vertices.moved[triangles]).at(scale) - point
        areas = cross(np.roll(arms, -1, axis=1), np.roll(arms, -2, axis=1))
        with np.errstate(all="ignore"):
            weights = areas / areas.sum(axis=1, keepdims=True)
        inside = np.flatnonzero((weights >= -1e-9).all(axis=1))
        return (int(rows[inside[-1]]), weights[inside[-1]]) if len(inside) else None

    def in_element(self, triangle: int, weights: Floats) -> tuple[int, int, Floats]:
        """A point of a triangle as the position of its element's set, the row there, and the reference point (2,)."""
        ends = np.cumsum([len(n) * len(grid.triangles) for n, grid in zip(self._numbers, self._lattices, strict=True)])
        position = int(np.searchsorted(ends, triangle, side="right"))
        grid = self._lattices[position]
        row, own = divmod(triangle - (int(ends[position - 1]) if position else 0), len(grid.triangles))
        return position, row, weights @ grid.points[grid.triangles[own]]


def outline(mesh: Mesh, displacements: Floats, fineness: int) -> Moving:
    """The boundary of the plane elements as segments (k, 2, 2), with the body on their left."""
    nodal, segments = np.hstack([mesh.nodes, displacements]), [np.zeros((0, 2, 4))]
    for edges in boundary_edges(mesh):
        order = edges.nodes.shape[1] - 1
        chain = line_shape(order, np.linspace(0, 1, (order * fineness if order > 1 else 1) + 1))[0] @ nodal[edges.nodes]
        segments.append(np.stack([chain[:, :-1], chain[:, 1:]], axis=2).reshape(-1, 2, 4))
    both = np.concatenate(segments)
    return Moving(both[..., :2], both[..., 2:])
