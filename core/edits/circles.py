"""Sides that together make a whole circle, such as the edge of a hole."""

from dataclasses import dataclass
from math import copysign, pi, sqrt, tan

from ..meshing.curves import Curve
from ..model import Model
from ..model.model import Pair
from ..model.names import Ends, block_sides, blocks_by_side, curved_sides
from ..problems import ModelError
from .points import tidy_point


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


def arc_mid(model: Model, ends: Ends, radius: float) -> Pair:
    """The middle of the shorter arc of a radius on a side. It bulges as the side does now, or else out of its block.

    A negative radius bulges the other way.
    """
    start, end = (complex(*model.points[name]) for name in ends)
    half, middle = abs(end - start) / 2, (start + end) / 2
    if not half or abs(radius) < half * (1 - 1e-6):
        raise ModelError(f"No arc of that radius reaches both ends. Give a radius of at least {half:.6g}.")
    left, side = 1j * (end - start) / (2 * half), curved_sides(model).get(frozenset(ends))
    bulge = ((complex(*side.mid) - middle) / left).real if side else 0.0
    if abs(bulge) < 1e-9 * half:
        corners = model.blocks[names[0]].corners if (names := blocks_by_side(model).get(frozenset(ends))) else ()
        bulge = -sum(((complex(*model.points[name]) - middle) / left).real for name in corners if name in model.points)
    rise = half**2 / (abs(radius) + sqrt(max(radius**2 - half**2, 0)))
    return tidy_point(middle + left * copysign(rise, bulge * radius), half)
