"""Finding and adding points by their place."""

from dataclasses import replace
from math import ceil, dist, log10

import numpy as np

from ..meshing.curves import Curve
from ..meshing.geometry import nearest_on_segments
from ..model import Model
from ..model.model import Pair
from .naming import free_point_name, used_names

SAME_PLACE = 1e-7
"""Two places are one when they are this fraction of the model's size apart."""


def tidy_point(point: complex, size: float = 0.0) -> Pair:
    """Without the noise of arithmetic on numbers as large as itself or `size`."""
    largest = max(abs(point), size)
    digits = 13 - ceil(log10(largest)) if 1e-200 < largest < 1e200 else 0
    return round(point.real, digits) + 0.0, round(point.imag, digits) + 0.0


def slack(model: Model) -> float:
    """The distance within which points count as being at one place."""
    return SAME_PLACE * max((max(each) - min(each) for each in zip(*model.points.values(), strict=True)), default=0.0)


def point_at(model: Model, place: Pair, but: frozenset[str] = frozenset()) -> str | None:
    near = slack(model)
    return next((name for name, each in model.points.items() if dist(each, place) <= near and name not in but), None)


def with_new_point(model: Model, place: Pair) -> tuple[Model, str]:
    name = free_point_name(used_names(model))
    return replace(model, points={**model.points, name: (float(place[0]), float(place[1]))}), name


def with_point(model: Model, place: Pair) -> tuple[Model, str]:
    """The point that is at `place`, added if there is none."""
    name = point_at(model, place)
    return with_new_point(model, place) if name is None else (model, name)


def curve_point(curve: Curve, t: float) -> Pair:
    return tidy_point(complex(*curve.at(np.array(t))), abs(complex(*curve.chord)))


def nearest_parameter(curve: Curve, place: Pair) -> float:
    """The parameter of the curve's point that is nearest to `place`."""
    low, high = 0.0, 1.0
    for _ in range(1 if curve.side is None else 5):
        t = np.linspace(low, high, 2 if curve.side is None else 65)
        line = curve.at(t)
        distance, fraction = nearest_on_segments(np.array(place, dtype=float), line[:-1], line[1:])
        best, step = int(distance.argmin()), t[1] - t[0]
        found = float(t[best] + fraction[best] * step)
        low, high = max(found - step, 0.0), min(found + step, 1.0)
    return found
