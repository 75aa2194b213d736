"""The true shape of a block's sides, and the map that blends them."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import atan2, pi, sin

import numpy as np

from ..arrays import Floats, cross, left_of, length, unit
from ..elements.quadrature import line_rule
from ..model import Model, Side
from ..model.model import Pair
from ..model.names import Ends, block_sides, curved_sides, side_name
from ..problems import Item, ModelError, error

REMEMBERED = 1024
"""How many shapes are kept from one mesh to the next: a drag leaves most blocks and sides alone."""


@dataclass(frozen=True)
class Curve:
    """A straight line, a parabola or an arc, with the parameter t from 0 at `start` to 1 at `end`."""

    start: Pair
    end: Pair
    side: Side | None = None

    @cached_property
    def chord(self) -> Floats:
        return np.subtract(self.end, self.start, dtype=float)

    @cached_property
    def _left(self) -> Floats:
        return left_of(self.chord)

    @cached_property
    def half_angle(self) -> float:
        """Half the angle that an arc turns through, positive anticlockwise; 0 for any other curve."""
        if self.side is None or not self.side.arc:
            return 0.0
        start, mid, end = complex(*self.start), complex(*self.side.mid), complex(*self.end)
        turn = (mid - start).conjugate() * (end - mid)
        return atan2(turn.imag, turn.real)

    @cached_property
    def _mid_offset(self) -> Floats:
        if self.side is None or self.side.arc:
            return np.zeros(2)
        return np.asarray(np.subtract(self.side.mid, self.start) - self.chord / 2)

    @cached_property
    def is_straight(self) -> bool:
        if self.side is None or self.side.arc:
            return abs(self.half_angle) < 1e-9
        return abs(float(cross(self.chord, self._mid_offset)) / float(self.chord @ self.chord)) < 1e-9

    def bulge(self, t: Floats) -> Floats:
        """How far (..., 2) the curve at `t` (...) is from its chord at `t`."""
        if self.side is None:
            return np.zeros((*t.shape, 2))
        t, angle = t[..., None], self.half_angle
        if abs(angle) < 1e-12:
            return 4 * t * (1 - t) * self._mid_offset
        along = np.sin(angle * (2 * t - 1)) / (2 * sin(angle)) + 0.5 - t
        across = np.sin(angle * t) * np.sin(angle * (1 - t)) / sin(angle)
        return np.asarray(along * self.chord - across * self._left)

    def at(self, t: Floats) -> Floats:
        """The points (..., 2) at `t` (...)."""
        return np.asarray(self.start + (t[..., None] * self.chord + self.bulge(t)))

    def velocity(self, t: Floats) -> Floats:
        """The derivative (..., 2) of `at`."""
        s, angle = 2 * t[..., None] - 1, self.half_angle
        if abs(angle) < 1e-12:
            return self.chord - 4 * s * self._mid_offset
        turned = np.cos(angle * s) * self.chord + np.sin(angle * s) * self._left
        return np.asarray(turned * angle / sin(angle))

    def tangent(self, t: Floats) -> Floats:
        """Unit tangents (..., 2), also at an end that a quarter-point grading brings to a standstill."""
        return unit(self.chord + 0 * t[..., None]) if self.is_straight else unit(self.velocity(t))

    def distance(self, t: Floats) -> Floats:
        """The length (...) of the curve from its start to `t` (...)."""
        points, weights = line_rule(16)
        return np.asarray(length(self.velocity(t[..., None] * points)) @ weights * t)

    def polyline(self, pieces: int = 48) -> Floats:
        """Points along the curve; only its ends if it is straight."""
        if self.is_straight:
            return np.array([self.start, self.end], dtype=float)
        return self.at(np.arange(pieces + 1) / pieces)

    def reversed(self) -> "Curve":
        return Curve(self.end, self.start, self.side)


_curve = lru_cache(REMEMBERED)(Curve)


def side_curve(model: Model, ends: Ends) -> Curve:
    """The curve of one side, from `ends[0]` to `ends[1]`."""
    return _curve(model.points[ends[0]], model.points[ends[1]], curved_sides(model).get(frozenset(ends)))


def block_curves(model: Model) -> dict[str, list[Curve]]:
    """The sides of each block, in the order and direction of its corners."""
    curved = curved_sides(model)
    return {
        name: [_curve(model.points[a], model.points[b], curved.get(frozenset((a, b)))) for a, b in block_sides(block)]
        for name, block in model.blocks.items()
    }


def refuse_impossible_arc(curve: Curve, ends: Ends) -> None:
    on_an_end = curve.side is not None and curve.side.arc and curve.side.mid in (curve.start, curve.end)
    if on_an_end or abs(curve.half_angle) > pi - 1e-6:
        cause = "no arc passes through its ends and its mid point. Move the mid point between the ends."
        raise ModelError(error(Item("side", side_name(ends)), cause))


def outline(curves: list[Curve], pieces: int = 48) -> Floats:
    """A block's boundary as a polygon (n, 2), not closed."""
    return np.concatenate([curve.polyline(pieces)[:-1] for curve in curves])


def signed_area(polygon: Floats) -> Floats:
    """The area (...) of polygons (..., n, 2), positive when they run anticlockwise."""
    relative = polygon - polygon[..., :1, :]
    return np.asarray(cross(relative[..., :-1, :], relative[..., 1:, :]).sum(axis=-1) / 2)


def coons(curves: list[Curve], u: Floats, v: Floats) -> Floats:
    """The transfinite blend (..., 2) of a block's sides at `u` along the first and `v` along the second.

    With three sides, the edge v = 1 is collapsed into the third corner.
    """
    first, second, last = curves[0], curves[1], curves[-1]
    far = curves[2].bulge(1 - u) if len(curves) == 4 else 0.0
    s, t = u[..., None], v[..., None]
    straight = s * first.chord - t * last.chord + s * t * (second.chord + last.chord)
    bulge = (1 - t) * first.bulge(u) + t * far + s * second.bulge(v) + (1 - s) * last.bulge(1 - v)
    return np.asarray(first.start + (straight + bulge))


def triangle_blend(curves: list[Curve], u: Floats, v: Floats) -> Floats:
    """The blend (..., 2) of three sides at the area coordinates `u` of the second corner and `v` of the third."""
    share = np.broadcast_arrays(1 - u - v, u, v)
    offset = u[..., None] * curves[0].chord - v[..., None] * curves[2].chord
    for index, curve in enumerate(curves):
        a, b = share[index], share[(index + 1) % 3]
        t = np.clip((1 + b - a) / 2, 1e-9, 1 - 1e-9)
        offset = offset + (a * b / (t * (1 - t)))[..., None] * curve.bulge(t)
    return np.asarray(curves[0].start + offset)
