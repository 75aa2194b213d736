"""Points against lines and polygons."""

import numpy as np

from ..arrays import Bools, Floats, cross, length


def nearest_on_segments(points: Floats, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """The distance (...) from `points` to segments, and the fraction of the segment at which it is least."""
    chord, offset = ends - starts, points - starts
    square = (chord**2).sum(axis=-1)
    fraction = np.clip((offset * chord).sum(axis=-1) / np.where(square > 0, square, 1.0), 0, 1)
    return length(offset - fraction[..., None] * chord), fraction


def distance_to_polyline(points: Floats, polyline: Floats) -> Floats:
    """The distance (n,) from `points` (n, 2) to an open polyline."""
    return np.asarray(nearest_on_segments(points[:, None], polyline[:-1], polyline[1:])[0].min(axis=1))


def inside_polygon(points: Floats, polygon: Floats) -> Bools:
    """Which of `points` (n, 2) lie inside the polygon."""
    closed = np.concatenate([polygon, polygon[:1]])
    above = closed[:, 1] > points[:, 1:]
    point, edge = np.nonzero(above[:, :-1] != above[:, 1:])
    start, end = closed[edge] - points[point], closed[edge + 1] - points[point]
    crossed = (cross(start, end) > 0) == (end[:, 1] > 0)
    return np.asarray(np.bincount(point[crossed], minlength=len(points)) % 2 == 1)


def in_box(points: Floats, around: Floats, margin: float) -> Bools:
    """Which of `points` (n, 2) lie within `margin` of the box round the points `around`."""
    return np.asarray(((points >= around.min(axis=0) - margin) & (points <= around.max(axis=0) + margin)).all(axis=1))
