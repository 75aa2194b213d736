"""One block as a lattice of points, and the elements laid over it.

The lattice has `order` steps to a cell. Its rows run along the block's first side; a point's slot is its position
with the rows laid end to end. A block with three corners is either a regular triangle of cells, when all its sides
have the same divisions, or a fan whose last row meets in the third corner.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..elements import ELEMENTS, Element, linear_element
from ..elements.registry import triangle_of
from .curves import Curve, coons, outline, signed_area, triangle_blend
from .mesh import ElementSet

_CELL = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
_Shapes = list[tuple[int, ...]]
_USUAL: _Shapes = [(0, 1, 2), (2, 3, 0)]
_OTHER: _Shapes = [(0, 1, 3), (2, 3, 1)]
_SINGLE: _Shapes = [(0, 1, 3)]


@cache
def _placing(element: Element, shape: tuple[int, ...]) -> tuple[Ints, Floats]:
    """For an element on the corners `shape` of a cell: its nodes' steps (nodes, 2) from the cell's first corner, and
    the weights (nodes, 4) of the corners that take each node from the cell's bilinear map to the element's linear one.
    """
    weights = linear_element(element).shape(element.nodes)
    offsets = np.rint(element.order * weights @ _CELL[list(shape)]).astype(int)
    twists = -ELEMENTS["Q4"].shape(2 * offsets / element.order - 1)
    twists[:, list(shape)] += weights
    return offsets, twists


@dataclass(frozen=True)
class Lattice:
    """A block whose `curves` are turned so that a fan's point is the third corner."""

    curves: tuple[Curve, ...]
    element: Element
    columns: int
    rows: int

    @property
    def regular_triangle(self) -> bool:
        return len(self.curves) == 3 and self.columns == self.rows

    @property
    def fan(self) -> bool:
        return len(self.curves) == 3 and self.columns != self.rows

    @cached_property
    def slots(self) -> Ints:
        shape = (self.rows * self.element.order + 1, self.columns * self.element.order + 1)
        return np.arange(shape[0] * shape[1]).reshape(shape)

    @cached_property
    def clockwise(self) -> bool:
        return bool(signed_area(outline(list(self.curves), 8)) < 0)

    @cached_property
    def side_slots(self) -> list[Ints]:
        """The slots along each side, in the direction of its curve."""
        slots = self.slots
        if self.regular_triangle:
            return [slots[0], slots[:, ::-1].diagonal(), slots[::-1, 0]]
        return [slots[0], slots[:, -1], *([] if self.fan else [slots[-1, ::-1]]), slots[::-1, 0]]

    @cached_property
    def mesh(self) -> tuple[Floats, list[ElementSet]]:
        """The points (slots, 2), and the elements over those slots, indexed cell by cell and row by row."""
        height, width = self.slots.shape
        blend = triangle_blend if self.regular_triangle else coons
        points = blend(list(self.curves), np.linspace(0, 1, width)[None, :], np.linspace(0, 1, height)[:, None])
        points = points.reshape(-1, 2)
        order = self.element.order
        origins = self.slots[:-1:order, :-1:order].ravel()
        corners = [points.take(origins + order * (i + j * width), 0) for i, j in _CELL]
        patterns = self._patterns(corners)
        count = sum(chosen * len(shapes) for chosen, shapes in patterns)
        first = np.cumsum(count) - count
        sets, placed = [], points.copy()
        straight = all(curve.is_straight for curve in self.curves)
        for chosen, shapes in patterns:
            cells = np.flatnonzero(chosen)
            for step, shape in enumerate(shapes if len(cells) else []):
                element = self.element if len(shape) == 4 else triangle_of(self.element)
                offsets, twists = _placing(element, shape)
                if self.fan and shapes is _SINGLE:
                    offsets = offsets.copy()
                    offsets[list(element.edges[1]), 0] = order
                slots = origins[cells, None] + offsets @ (1, width)
                sets.append(ElementSet(element, slots, first[cells] + step))
                if len(shape) == 3 and not self.regular_triangle and (straight or shapes is _SINGLE):
                    # Take the cell's twist out of its inner nodes: straight triangles hold a linear stress exactly.
                    # A curved block keeps it, since there triangles that follow the curves are the more accurate.
                    for node in np.flatnonzero((offsets % order != 0).all(axis=1)):
                        shift = twists[node]
                        moved = sum(shift[k] * (corners[k][cells] - corners[0][cells]) for k in range(1, 4))
                        placed[slots[:, node]] = points[slots[:, node]] + moved
        return placed, sets

    def _patterns(self, corners: list[Floats]) -> list[tuple[Bools, _Shapes]]:
        """Which cells are cut in which way; an element is given by the cell's corners that it takes."""
        row, column = np.divmod(np.arange(self.rows * self.columns), self.columns)
        last = row + column if self.regular_triangle else row
        whole = last < self.rows - 1 if len(self.curves) == 3 else np.ones(len(row), bool)
        patterns: list[tuple[Bools, _Shapes]] = [((last == self.rows - 1) & ~whole, _SINGLE)]
        if self.element.corners == 4:
            return [*patterns, (whole, [(0, 1, 2, 3)])]
        rising, falling = ((corners[k] - corners[k + 2]) ** 2 @ np.ones(2) for k in range(2))
        other = (rising > 1.1 * falling) | self.regular_triangle
        return [*patterns, (whole & ~other, _USUAL), (whole & other, _OTHER)]
