"""Where a pointer is taken to be: on a point, on a side or a member, level with a point, or on the grid."""

from cmath import phase, rect
from collections.abc import Collection, Sequence
from math import radians
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, length
from ...edits.points import curve_point, nearest_parameter, tidy_point
from ...meshing.curves import Curve
from ...model.model import Pair
from .grid import on_grid, rounded
from .picking import Picker, nearest, pair

_MOST_GUIDES = 300
"""Among more points than this, nearly every place would be level with one."""


class Snap(NamedTuple):
    """It has `caught` something that is drawn. `guides` are the points that it is level or plumb with."""

    point: Pair
    caught: bool = False
    guides: tuple[Pair, ...] = ()


def snap(picker: Picker, at: Pair, step: float, marks: Sequence[Pair] = ()) -> Snap:
    """For a new point. `marks` count as points too."""
    frame = picker.wireframe
    points = np.concatenate([np.array(marks, float).reshape(-1, 2), frame.xy])
    if (row := nearest(points, at, picker.reach)) is not None:
        return Snap(pair(points[row]), True)
    if (centre := picker.hole(at)) is not None:
        return Snap(tidy_point(complex(*centre.centre), centre.radius), True)
    if hit := picker.member(at, 0.7) or picker.side(at, 0.7) or picker.corner(at) or picker.node(at):
        return Snap(along(hit.curve, at, step, picker.reach) if hit.curve else hit.place.where, True)
    return _level(points, at, step, picker.reach)


def snap_dragged(picker: Picker, at: Pair, step: float, moving: Collection[str], joins: bool = True) -> Snap:
    """For a handle that takes the points `moving` along. One that `joins` is caught by the other points."""
    points = _others(picker, moving)
    if joins and (row := nearest(points, at, picker.reach)) is not None:
        return Snap(pair(points[row]), True)
    return _level(points, at, step, picker.reach)


def snap_shift(picker: Picker, by: Pair, step: float, moving: Collection[str]) -> tuple[Pair, Pair | None]:
    """A shift of the points `moving` by whole steps, or that which drops one on another point; and that point."""
    others = _others(picker, moving)
    for name in list(moving)[:_MOST_GUIDES]:
        start = complex(*picker.model.points[name])
        if (row := nearest(others, tidy_point(start + complex(*by)), picker.reach)) is not None:
            return tidy_point(complex(*others[row]) - start, abs(start)), pair(others[row])
    return on_grid(by, step), None


def _others(picker: Picker, moving: Collection[str]) -> Floats:
    frame, gone = picker.wireframe, set(moving)
    return frame.xy.compress([name not in gone for name in frame.points], axis=0)


def _level(points: Floats, at: Pair, step: float, reach: float) -> Snap:
    """Each coordinate is the grid's, or a point's if that is as near."""
    place, guides = list(on_grid(at, step)), []
    for axis in range(2) if 0 < len(points) <= _MOST_GUIDES else ():
        off = np.abs(points[:, axis] - at[axis])
        near = points[off <= min(max(abs(place[axis] - at[axis]) + 1e-6 * step, reach / 3), off.min())]
        if len(near):
            guides.append(pair(near[length(near - at).argmin()]))
            place[axis] = guides[-1][axis]
    return Snap((place[0], place[1]), False, tuple(guides))


def along(curve: Curve, at: Pair, step: float, reach: float) -> Pair:
    """A round place on a curve: its middle, a grid line on a straight one, or an even fraction of a curved one."""
    t, size = nearest_parameter(curve, at), float(length(curve.chord))
    if abs(t - 0.5) * size <= min(reach, size / 8):
        return curve_point(curve, 0.5)
    if not curve.is_straight:
        parts = 12 * max(round(size / step / 12), 1)
        return curve_point(curve, round(t * parts) / parts)
    axis = int(np.abs(curve.chord).argmax())
    t = (rounded(curve_point(curve, t)[axis], step) - curve.start[axis]) / curve.chord[axis]
    return curve_point(Curve(curve.start, curve.end), min(max(t, 0.0), 1.0))


def snap_direction(origin: Pair, at: Pair, step: float, degrees: float = 15.0) -> Snap:
    """At a round angle from `origin`, and a whole number of steps along the nearer axis."""
    arm, turn = complex(*at) - complex(*origin), radians(degrees)
    way = rect(1, round(phase(arm) / turn) * turn)
    longer = max(abs(way.real), abs(way.imag))
    reach = rounded((arm / way).real * longer, step) / longer
    return Snap(tidy_point(complex(*origin) + reach * way, reach), False, (origin,))
