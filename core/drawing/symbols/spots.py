"""The single places that symbols stand on, and which directions round each are still free."""

from collections.abc import Iterable

import numpy as np

from ...arrays import Ints
from ...meshing import Mesh
from ..sight import Complexes, as_complex, direction
from ..sketch.wireframe import Wireframe

_COMPASS = np.exp(2j * np.pi * np.arange(24) / 24)
_FREE = 0.8
"""A direction is free if its cosine with everything that leaves the spot is below this."""


class Spots:
    """A table of places. The model's points come first, in their order; `add` appends others."""

    def __init__(self, wireframe: Wireframe) -> None:
        self.row = {name: row for row, name in enumerate(wireframe.points)}
        self.at: Complexes = as_complex(wireframe.xy)
        self._crowd = np.full((len(self.at), len(_COMPASS)), -1.0)
        ends = np.array([[self.row[end] for end in member.ends] for member in wireframe.members.values()], int)
        if len(ends):
            self.occupy(ends.ravel(), (self.at[ends[:, ::-1]] - self.at[ends]).ravel())
        rows, arms = [], []
        for side in wireframe.sides.values():
            line = as_complex(side.points)
            onward, back = line[1] - line[0], line[-2] - line[-1]
            rows += [self.row[side.ends[0]]] * 2 + [self.row[side.ends[1]]] * 2
            arms += [onward, onward * (1 + 1j), back, back * (1 - 1j)]
        self.occupy(np.array(rows, int), np.array(arms, complex))

    def add(self, points: Complexes) -> Ints:
        rows = np.arange(len(self.at), len(self.at) + len(points))
        self.at = np.concatenate([self.at, points])
        self._crowd = np.concatenate([self._crowd, np.full((len(points), len(_COMPASS)), -1.0)])
        return rows

    def surround(self, mesh: Mesh, nodes: Ints, rows: Ints) -> None:
        """The spots `rows` lie on `nodes`: mark the directions of the elements there."""
        row_of = np.full(len(mesh.nodes), -1)
        row_of[nodes] = rows
        xy = as_complex(mesh.nodes)
        for each in mesh.sets:
            element, local = np.nonzero((row_of >= 0)[each.nodes])
            node = each.nodes[element, local]
            arms = xy[each.nodes[element, : each.element.corners]] - xy[node, None]
            inward = arms.sum(axis=1, keepdims=True)
            arms = np.hstack([np.where(arms == 0, inward, arms), inward])
            self.occupy(np.repeat(row_of[node], arms.shape[1]), arms.ravel())
        self._crowd[rows] = self._crowd[row_of[nodes]]

    def occupy(self, rows: Ints, towards: Complexes) -> None:
        np.maximum.at(self._crowd, rows, (direction(towards)[:, None] * _COMPASS.conj()).real)

    def choose(self, rows: Ints, wishes: Iterable[complex]) -> Complexes:
        """For each spot the first of the unit `wishes` that is free, or else the freest; it is then occupied."""
        wished = np.array(list(wishes), complex)
        crowd = self._crowd[rows[:, None], np.rint(np.angle(wished) / (2 * np.pi) * len(_COMPASS)).astype(int)]
        chosen: Complexes = wished[np.where(crowd < _FREE, 0, crowd.round(2)).argmin(axis=1)]
        self.occupy(rows, chosen)
        return chosen

    def freest(self, rows: Ints, liked: complex) -> Complexes:
        """The direction furthest from everything at each spot; of equals, the one nearest to `liked`."""
        return np.asarray(_COMPASS[(self._crowd[rows] - 0.02 * (_COMPASS * np.conj(liked)).real).argmin(axis=1)])
