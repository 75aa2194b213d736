"""The description of an isoparametric plane element."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .quadrature import Rule


@dataclass(frozen=True, eq=False)
class Element:
    """Nodes run anticlockwise: the corners, then the nodes on each edge in turn, then the inner node.

    `edges` lists the nodes along each edge, ends included. Shape function k is the sum over p of
    `coefficients[p, k]` times ξ ** `powers[p, 0]` times η ** `powers[p, 1]`.
    """

    name: str
    order: int
    nodes: Floats = field(repr=False)
    edges: tuple[tuple[int, ...], ...] = field(repr=False)
    powers: Ints = field(repr=False)
    coefficients: Floats = field(repr=False)
    rule: Rule = field(repr=False)
    """Integrates the stiffness."""
    fine_rule: Rule = field(repr=False)
    """Integrates a product of two shape functions: mass, loads, smoothing."""
    vtk_name: str = field(repr=False)
    """The cell type as meshio calls it."""
    parent: "Element | None" = field(default=None, repr=False)
    """The full element that a transition element was made from."""

    @property
    def corners(self) -> int:
        return len(self.edges)

    @property
    def full(self) -> "Element":
        """The element itself, or the parent of a transition element."""
        return self.parent or self

    @property
    def centre(self) -> Floats:
        return np.asarray(self.nodes[: self.corners].mean(axis=0))

    def shape(self, points: Floats) -> Floats:
        """The shape functions (..., nodes) at reference `points` (..., 2)."""
        known = self._tables.get(id(points))
        return known[0] if known else self._shape(points)

    def derivatives(self, points: Floats) -> Floats:
        """Their derivatives (..., 2, nodes) along ξ and η."""
        known = self._tables.get(id(points))
        return known[1] if known else self._derivatives(points)

    @cached_property
    def _tables(self) -> dict[int, tuple[Floats, Floats]]:
        """Both at the element's own sets of points, which live as long as it does and are asked for all the time."""
        own = self.nodes, self.rule.points, self.fine_rule.points
        tables = {id(points): (self._shape(points), self._derivatives(points)) for points in own}
        for values, slopes in tables.values():
            values.flags.writeable = slopes.flags.writeable = False
        return tables

    def _shape(self, points: Floats) -> Floats:
        return monomials(self.powers, points) @ self.coefficients

    def _derivatives(self, points: Floats) -> Floats:
        lowered = [np.maximum(self.powers - step, 0) for step in np.eye(2, dtype=int)]
        slopes = [monomials(lowered[axis], points) * self.powers[:, axis] for axis in range(2)]
        return np.stack(slopes, axis=-2) @ self.coefficients

    def clamp(self, points: Floats) -> Floats:
        """Reference `points` (..., 2), moved onto the element if they lie outside it."""
        if self.corners == 4:
            return np.clip(points, -1.0, 1.0)
        excess = np.maximum(points.sum(axis=-1, keepdims=True) - 1, 0)
        return np.asarray(np.clip(points - excess / 2, 0.0, 1.0))

    @cached_property
    def reversal(self) -> Ints:
        """The order of nodes that goes round a full element the other way, from the same first node."""
        ring = [node for edge in self.edges for node in edge[:-1]]
        order = np.arange(len(self.nodes))
        order[ring] = [ring[0], *ring[:0:-1]]
        return order


def monomials(powers: Ints, points: Floats) -> Floats:
    """The values (..., p) of the monomials with `powers` (p, 2) at `points` (..., 2)."""
    ladder = [np.ones_like(points)]
    for _ in range(int(powers.max())):
        ladder.append(ladder[-1] * points)
    return np.stack([ladder[i][..., 0] * ladder[j][..., 1] for i, j in powers], axis=-1)


def line_shape(order: int, t: Floats) -> tuple[Floats, Floats]:
    """Values and slopes (..., order + 1) at `t` of the shape functions of equally spaced nodes on [0, 1]."""
    powers = np.arange(order + 1)
    coefficients = np.linalg.inv(np.linspace(0, 1, order + 1)[:, None] ** powers)
    t = t[..., None]
    return t**powers @ coefficients, (powers * t ** np.maximum(powers - 1, 0)) @ coefficients
