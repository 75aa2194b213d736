"""Rollers along a curved side of cubic elements.

Holding the two inner nodes of a cubic edge along their normals cannot carry an even pressure, whose nodal forces point
elsewhere; the stresses would converge only as those of T3 do. Held at its inner Gauss-Lobatto points instead, the edge
has reactions that are a quadrature rule for the pressure.
"""

import numpy as np

from ..arrays import Floats, Ints, unit
from ..elements.element import line_shape

_LOBATTO = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(5)


def held_points(edges: Ints, xy: Floats, nodes: Ints, tangents: Floats) -> tuple[Ints, Floats]:
    """For cubic `edges` (m, 4): the nodes (2m, 4) of each point held, and the tangent times their weights (2m, 4, 2).

    The side has `tangents` (n, 2) at `nodes` (n,), where a corner is listed once for each direction. They are
    interpolated as the coordinates are, so that a circle stays exactly free to turn.
    """
    order, chords = np.argsort(nodes, kind="stable"), (xy[edges[:, -1]] - xy[edges[:, 0]])[:, None]
    first = tangents[order[np.searchsorted(nodes[order], edges)]]
    last = tangents[order[np.searchsorted(nodes[order], edges, "right") - 1]]
    ahead = [(each * chords).sum(axis=-1, keepdims=True) for each in (first, last)]
    own = np.where(np.abs(ahead[0]) >= np.abs(ahead[1]), first * np.sign(ahead[0]), last * np.sign(ahead[1]))
    weights = line_shape(3, _LOBATTO)[0]
    between = unit(weights @ own)
    return np.repeat(edges, 2, axis=0), (weights[:, :, None] * between[:, :, None]).reshape(-1, 4, 2)
