"""The plane elements, and the transition elements that join blocks of different order.

    η                      η              2
    2                  4---7---3          | \\
    |  \\               |   |   |          6   5
    5    4             8   9---6 ξ        |     \\
    |      \\           |       |          7  10   4
    3---6---1 ξ        1---5---2          |         \\
                                          3---8---9---1
      T3, T6           Q4, Q8, Q9              T10
"""

from dataclasses import replace
from functools import cache

import numpy as np

from ..arrays import Ints
from .element import Element, line_shape, monomials
from .quadrature import Rule, square_rule, triangle_rule

_TRIANGLE = [(1.0, 0.0), (0.0, 1.0), (0.0, 0.0)]
_SQUARE = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]


def _lagrange(name: str, vtk_name: str, order: int, degree: int, rule: Rule, fine: Rule) -> Element:
    """The element whose monomials go up to `order` in each direction and to `degree` in both together."""
    corners = np.array(_TRIANGLE if name.startswith("T") else _SQUARE)
    powers = np.array([(i, j) for j in range(order + 1) for i in range(order + 1) if i + j <= degree])
    nodes, edges = list(corners), []
    for start in range(len(corners)):
        end = (start + 1) % len(corners)
        edges.append((start, *range(len(nodes), len(nodes) + order - 1), end))
        nodes += [corners[start] + (corners[end] - corners[start]) * step / order for step in range(1, order)]
    if len(nodes) < len(powers):
        nodes.append(corners.mean(axis=0))
    # The true coefficients are multiples of a quarter; rounding takes off the noise of the inversion.
    coefficients = np.round(4 * np.linalg.inv(monomials(powers, np.array(nodes)))) / 4
    return Element(name, order, np.array(nodes), tuple(edges), powers, coefficients, rule, fine, vtk_name)


ELEMENTS = {
    element.name: element
    for element in (
        _lagrange("T3", "triangle", 1, 1, triangle_rule(1), triangle_rule(2)),
        _lagrange("T6", "triangle6", 2, 2, triangle_rule(2), triangle_rule(4)),
        _lagrange("T10", "VTK_LAGRANGE_TRIANGLE", 3, 3, triangle_rule(4), triangle_rule(6)),
        _lagrange("Q4", "quad", 1, 2, square_rule(2), square_rule(2)),
        _lagrange("Q8", "quad8", 2, 3, square_rule(3), square_rule(3)),
        _lagrange("Q9", "quad9", 2, 4, square_rule(3), square_rule(3)),
    )
}


def linear_element(element: Element) -> Element:
    """The element with the same corners and no other nodes."""
    return ELEMENTS["T3" if element.corners == 3 else "Q4"]


def triangle_of(element: Element) -> Element:
    """The triangle of the same order."""
    return next(other for other in ELEMENTS.values() if other.corners == 3 and other.order == element.order)


@cache
def transition(parent: Element, orders: tuple[int, ...]) -> tuple[Element, Ints]:
    """`parent` with its edges lowered to `orders`, and which of the parent's nodes it keeps.

    The nodes of a lowered edge are made to follow the edge's new nodes, so the element matches a neighbour of that
    order. From T6 this gives the four- and five-node triangles.
    """
    nodes = parent.nodes.copy()
    follow = np.eye(len(nodes))
    edges = []
    for edge, order in zip(parent.edges, orders, strict=True):
        stays = [*edge[:order], edge[-1]]
        edges.append(stays)
        if order < parent.order:
            follow[list(edge)] = 0
            follow[np.ix_(edge, stays)] = line_shape(order, np.linspace(0, 1, len(edge)))[0]
            nodes[stays] = np.linspace(nodes[edge[0]], nodes[edge[-1]], order + 1)
    kept = np.flatnonzero(follow.any(axis=0))
    element = replace(
        parent,
        name=f"{parent.name} transition with {len(kept)} nodes",
        nodes=nodes[kept],
        edges=tuple(tuple(np.searchsorted(kept, edge).tolist()) for edge in edges),
        coefficients=parent.coefficients @ follow[:, kept],
        parent=parent,
    )
    return element, kept
