"""Sides that together make a whole circle, such as the edge of a hole."""

from dataclasses import dataclass
from math import pi, tan

from ..meshing.curves import Curve
from ..model import Model
from ..model.model import Pair
from ..model.names import Ends, block_sides, curved_sides


@dataclass(frozen=True)
class Circle:
    """A hole has its blocks on the outside."""

    centre: Pair
    radius: float
    sides: tuple[Ends, ...]
    is_hole: bool

    @property
    def points(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(end for ends in self.sides for end in ends))


def circles(model: Model) -> list[Circle]:
    found: list[tuple[complex, float, dict[Ends, float]]] = []
    for key, side in curved_sides(model).items():
        first, second = sorted(key)
        start, end = complex(*model.points[first]), complex(*model.points[second])
        angle = Curve(model.points[first], model.points[second], side).half_angle if side.arc else 0.0
        if 1e-6 < abs(angle) < pi - 1e-6:
            centre = (start + end) / 2 + 0.5j * (end - start) / tan(angle)
            radius = abs(start - centre)
            same = next((each for each in found if abs(each[0] - centre) + abs(each[1] - radius) < 1e-3 * radius), None)
            if same is None:
                found.append(same := (centre, radius, {}))
            same[2][(first, second) if angle > 0 else (second, first)] = 2 * abs(angle)
    return [
        Circle((centre.real, centre.imag), radius, tuple(arcs), _is_hole(model, centre, arcs))
        for centre, radius, arcs in found
        if abs(sum(arcs.values()) - 2 * pi) < 1e-2
    ]


def holes(model: Model) -> list[Circle]:
    return [circle for circle in circles(model) if circle.is_hole]


def _is_hole(model: Model, centre: complex, arcs: dict[Ends, float]) -> bool:
    """No block on the circle has its other corners inside it."""
    ends = next(iter(arcs))
    radius = abs(complex(*model.points[ends[0]]) - centre)
    return all(
        abs(complex(*model.points[corner]) - centre) > 1.001 * radius
        for block in model.blocks.values()
        if any(set(side) == set(ends) for side in block_sides(block))
        for corner in block.corners
        if corner not in ends and corner in model.points
    )
