"""Integration rules on the line [0, 1], the reference triangle and the square [-1, 1]²."""

from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ..arrays import Floats


class Rule(NamedTuple):
    """Points (q, 2), or (q,) on a line, and their weights (q,)."""

    points: Floats
    weights: Floats


@cache
def line_rule(count: int) -> Rule:
    """Gauss's rule, exact to degree 2 count - 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return Rule((points + 1) / 2, weights / 2)


def square_rule(count: int) -> Rule:
    """Gauss's count x count rule. In the 2 x 2 rule, point k is the one nearest corner k."""
    line = line_rule(count)
    i, j = ([0, 1, 1, 0], [0, 0, 1, 1]) if count == 2 else np.indices((count, count)).reshape(2, -1)[::-1]
    return Rule(2 * np.stack([line.points[i], line.points[j]], axis=1) - 1, 4 * line.weights[i] * line.weights[j])


# Dunavant's symmetric rules by degree: a weight, and two area coordinates of one point of each orbit.
_TRIANGLE_ORBITS = {
    1: [(1.0, 1 / 3, 1 / 3)],
    2: [(1 / 3, 1 / 6, 1 / 6)],
    4: [
        (0.22338158967801147, 0.4459484909159649, 0.4459484909159649),
        (0.10995174365532187, 0.09157621350977074, 0.09157621350977074),
    ],
    6: [
        (0.11678627572637937, 0.24928674517091042, 0.24928674517091042),
        (0.05084490637020682, 0.06308901449150223, 0.06308901449150223),
        (0.08285107561837358, 0.05314504984481695, 0.3103524510337844),
    ],
}


def triangle_rule(degree: int) -> Rule:
    """A rule exact to `degree` (1, 2, 4 or 6) on the triangle (1, 0), (0, 1), (0, 0)."""
    weights: dict[tuple[float, ...], float] = {}
    for weight, first, second in _TRIANGLE_ORBITS[degree]:
        third = first if degree == 1 else 1 - first - second
        weights |= {point[:2]: weight / 2 for point in permutations((third, first, second))}
    return Rule(np.array(list(weights)), np.array(list(weights.values())))
