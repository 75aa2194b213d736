"""Finding the plane element, and the place within it, at given points."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, length
from ..elements import plane
from ..meshing import ElementSet, Mesh
from ..meshing.curves import block_curves, outline
from ..meshing.geometry import distance_to_polyline, inside_polygon
from ..meshing.places import ON_THE_SPOT
from ..model import Model

_RUN = 64
"""Elements are searched in runs of this many, each with a box round it."""
_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Located:
    """For each point the position of its set in `mesh.sets` (-1 outside), the row there and the reference point."""

    set: Ints
    row: Ints
    reference: Floats

    @property
    def inside(self) -> Bools:
        return self.set >= 0


class Locator:
    """Searches one mesh. A point between a curved side and the straight edges that stand for it counts as inside."""

    def __init__(self, model: Model, mesh: Mesh) -> None:
        self._model, self._mesh = model, mesh
        self._boxes = [self._boxes_of(each) for each in mesh.sets]

    def _boxes_of(self, elements: ElementSet) -> tuple[Floats, Floats]:
        """Boxes (low x, low y, -high x, -high y) round each element, with room for bulges, and round each run."""
        count = len(elements.index)
        boxes = np.full((4, count + -count % _RUN), np.inf)
        for start in range(0, count, _AT_ONCE):
            xy = self._mesh.xy(elements[start : start + _AT_ONCE]).T
            low, high = xy.min(axis=1), xy.max(axis=1)
            room = 0.5 * (high - low).max(axis=0) + ON_THE_SPOT * self._mesh.size
            boxes[:, start : start + len(room)] = np.concatenate([low, -high]) - room
        runs = boxes.reshape(4, -1, _RUN)
        return runs.transpose(1, 2, 0), runs.min(axis=2).T

    def locate(self, points: Floats) -> Located:
        """Where `points` (p, 2) are. One on an edge goes to the lowest-numbered element there."""
        mesh, count = self._mesh, len(points)
        found = Located(np.full(count, -1), np.zeros(count, int), np.zeros((count, 2)))
        if not mesh.sets:
            return found
        query = np.hstack([points, -points])
        columns = []
        for position, (each, (boxes, runs)) in enumerate(zip(mesh.sets, self._boxes, strict=True)):
            hits = np.ones((count, len(runs)), bool)
            for side in range(4):
                hits &= query[:, None, side] >= runs[:, side]
            point, run = np.nonzero(hits)
            pair, step = np.nonzero((query[point, None] >= boxes[run]).all(axis=2))
            point, row = point[pair], run[pair] * _RUN + step
            reference, distance = _invert(each[row], mesh.nodes[each.nodes[row]], points[point])
            columns.append((point, np.full(len(row), position), row, each.index[row], reference, distance))
        point, which, row, index, reference, distance = (np.concatenate(each) for each in zip(*columns, strict=True))
        rounding = 1e-12 * mesh.size + 4 * np.finfo(float).eps * np.abs(mesh.bounds).max()
        order = np.lexsort((index, np.maximum(distance, rounding), point))
        best = order[np.unique(point[order], return_index=True)[1]]
        near = distance[best] <= ON_THE_SPOT * mesh.size
        if self._model.sides and not near.all():
            near[~near] = self._in_a_block(points[point[best[~near]]])
        best = best[near]
        found.set[point[best]], found.row[point[best]] = which[best], row[best]
        found.reference[point[best]] = reference[best]
        return found

    def _in_a_block(self, points: Floats) -> Bools:
        inside = np.zeros(len(points), bool)
        for curves in block_curves(self._model).values():
            if not all(curve.is_straight for curve in curves):
                polygon = outline(curves, 256)
                inside |= inside_polygon(points, polygon)
                inside |= (
                    distance_to_polyline(points, np.vstack([polygon, polygon[:1]])) < 2 * ON_THE_SPOT * self._mesh.size
                )
        return inside


def _invert(elements: ElementSet, xy: Floats, points: Floats) -> tuple[Floats, Floats]:
    """Newton's method: the reference point (m, 2) within each element nearest its point, and the distance left."""
    element = elements.element
    points, xy = (points - xy[:, 0])[:, None], xy - xy[:, :1]
    reference = np.tile(element.centre, (len(xy), 1, 1))
    for _ in range(1 if element.name == "T3" else 20):
        J = plane.jacobians(element, xy, reference).swapaxes(-1, -2)
        with np.errstate(all="ignore"):
            step = np.concatenate(
                plane.to_real_slopes(J, (points - plane.positions(element, xy, reference))[..., None]), -1
            )
        moved = reference + np.nan_to_num(step, posinf=0, neginf=0)
        if element.name != "T3":
            moved = element.centre + 1.2 * (
                element.clamp(element.centre + (moved - element.centre) / 1.2) - element.centre
            )
        settled, reference = np.abs(moved - reference).max(initial=0.0) < 1e-13, moved
        if settled:
            break
    reference = element.clamp(reference)
    return reference[:, 0], length(points - plane.positions(element, xy, reference))[:, 0]
