"""Rectangles, ring sectors and plates with a hole, as patches that `add_patches` joins."""

from cmath import rect
from math import ceil, log, radians

from ..model import Side
from ..model.model import Pair
from ..problems import ModelError
from .adding import Patch
from .collars import ROUND_A_QUARTER, collar
from .points import tidy_point


def rectangle(first: Pair, opposite: Pair) -> list[Patch]:
    (left, right), (low, high) = sorted((first[0], opposite[0])), sorted((first[1], opposite[1]))
    if left == right or low == high:
        raise ModelError("This rectangle has no area. Put the opposite corner off both lines through the first.")
    return [Patch(((left, low), (right, low), (right, high), (left, high)))]


def _polar(centre: Pair, radius: float, angle: float) -> Pair:
    return tidy_point(complex(*centre) + rect(radius, radians(angle)), radius)


def ring(centre: Pair, radii: Pair, start: float = 0.0, sweep: float = 360.0) -> list[Patch]:
    """A sector from the angle `start`, a block to each quarter turn. An inner radius of 0 gives a slice of a disc."""
    inner, outer = sorted(radii)
    if inner < 0 or outer - inner <= 1e-9 * outer:
        raise ModelError("A ring needs two different radii, neither of them negative.")
    if not 1e-3 < abs(sweep) <= 360:
        raise ModelError("A ring sector needs an angle of more than 0 and up to 360 degrees.")
    count = ceil(abs(sweep) / 90 - 1e-9)
    step = sweep / count
    around = max(round(ROUND_A_QUARTER * abs(step) / 90), 2)
    across = min(max(round(log(outer / inner) * around / radians(abs(step))), 3), 16) if inner else around
    angles = [start + step * index for index in range(count)]
    patches = []
    for low, high in zip(angles, [*angles[1:], start if abs(sweep) == 360 else start + sweep], strict=True):
        outside = _polar(centre, outer, low), _polar(centre, outer, high)
        arcs = {1: Side(_polar(centre, outer, low + step / 2), True)}
        if inner:
            arcs[3] = Side(_polar(centre, inner, low + step / 2), True)
        corners = (_polar(centre, inner, low), *outside, _polar(centre, inner, high)) if inner else (centre, *outside)
        patches.append(Patch(corners, arcs, (across, around)))
    return patches


def largest_hole(first: Pair, opposite: Pair, centre: Pair) -> float:
    """The distance from the centre to the plate's nearest edge; not positive if it is not inside."""
    return min(min(at - min(a, b), max(a, b) - at) for a, b, at in zip(first, opposite, centre, strict=True))


def plate_with_hole(first: Pair, opposite: Pair, centre: Pair, radius: float) -> list[Patch]:
    """Four blocks round the hole, finer towards it, and a plain block at each end of a long plate."""
    (plate,) = rectangle(first, opposite)
    if not 0 < radius < 0.98 * largest_hole(first, opposite, centre):
        raise ModelError("The hole must lie inside the plate. Give it a smaller positive radius, or another centre.")
    low, high = list(plate.corners[0]), list(plate.corners[2])
    axis = int(high[1] - low[1] > high[0] - low[0])
    half = (high[1 - axis] - low[1 - axis]) / 2
    reach = max(half, 1.6 * radius)
    ends = []
    for edge, sign in ((low, -1), (high, 1)):
        if (rest := abs(edge[axis] - centre[axis]) - reach) > 0.45 * half:
            far, other = (edge[0], edge[1]), list(high if sign < 0 else low)
            edge[axis] = other[axis] = tidy_point(centre[axis] + sign * reach, reach)[0]
            along = min(max(round(rest / half * ROUND_A_QUARTER / 2.6), 2), 60)
            counts = (ROUND_A_QUARTER, along) if axis else (along, ROUND_A_QUARTER)
            ends.append(Patch(rectangle(far, (other[0], other[1]))[0].corners, {}, counts))
    (frame,) = rectangle((low[0], low[1]), (high[0], high[1]))
    return [*collar(frame.curves, centre, radius), *ends]
