"""The blocks between a round hole and the sides round it, laid out so that none of them folds."""

from cmath import phase, rect
from collections.abc import Sequence
from itertools import product
from math import log, pi, sqrt

import numpy as np

from ..arrays import cross, unit
from ..meshing.curves import Curve, coons
from ..model import Side
from ..model.model import Pair
from .adding import Patch
from .points import tidy_point

ROUND_A_QUARTER = 8
"""Divisions along a quarter of a circle."""
_SOUND = 0.2
"""A `squareness` that leaves room to spare."""
_OUT, _ROUND = np.meshgrid([0, 0.002, 0.03, 0.1, 0.3, 0.6, 1], np.linspace(0, 1, 17), indexing="ij")


def squareness(curves: list[Curve]) -> float:
    """The least sine of the angle between the mesh lines of a block whose first side leads away from a hole.

    It is negative if the block folds.
    """
    xy = coons(curves, _OUT, _ROUND)
    out, around = unit(np.diff(xy, axis=0)), unit(np.diff(xy, axis=1))
    sines = np.stack([cross(a, b) for a in (out[:, :-1], out[:, 1:]) for b in (around[:-1], around[1:])])
    return float((sines * np.sign(sines.sum())).min())


def is_sound(blocks: Sequence[list[Curve]]) -> bool:
    return all(squareness(curves) > _SOUND for curves in blocks)


def collar(frame: Sequence[Curve], centre: Pair, radius: float) -> list[Patch]:
    """A patch on each side of the closed `frame`, with cells that grow away from the hole.

    The hole's points are evenly spaced, or else turned to face the corners; a thin gap takes less grading.
    """
    arms = [complex(*curve.start) - complex(*centre) for curve in frame]
    sense = 1 if sum(phase(arm / arms[index - 1]) for index, arm in enumerate(arms)) > 0 else -1
    even = [rect(1, sense * 2 * pi * index / len(arms)) for index in range(len(arms))]
    turn = phase(sum(arm / abs(arm) / way for arm, way in zip(arms, even, strict=True)))
    even = [way * rect(1, turn) for way in even]
    tried = []
    for grading, facing in product((1, 0.6, 0.3, 0), (0, 0.5, 1)):
        ways = [way * rect(1, facing * phase(arm / way)) for arm, way in zip(arms, even, strict=True)]
        patches = _patches(frame, complex(*centre), radius, ways, sense, grading)
        tried.append((min(squareness(patch.curves) for patch in patches), patches))
        if tried[-1][0] > _SOUND:
            break
    return max(tried, key=lambda each: each[0])[1]


def _patches(
    frame: Sequence[Curve], centre: complex, radius: float, ways: list[complex], sense: int, grading: float
) -> list[Patch]:
    rim, spokes, ratios = [], [], [abs(complex(*curve.start) - centre) / radius for curve in frame]
    for curve, way, ratio in zip(frame, ways, ratios, strict=True):
        inner, share = centre + radius * way, 0.5 - grading * (0.5 - max(1 / (1 + sqrt(ratio)), 0.28))
        rim.append(tidy_point(inner, radius))
        spokes.append(Side(tidy_point(inner + share * (complex(*curve.start) - inner), radius)))
    divisions, patches = (min(max(round(5 * log(max(ratios))), 4), 24), ROUND_A_QUARTER), []
    for index, curve in enumerate(frame):
        following = (index + 1) % len(frame)
        half = sense * (sense * phase(ways[following] / ways[index]) % (2 * pi)) / 2
        sides = {0: spokes[index], 2: spokes[following], **({1: curve.side} if curve.side else {})}
        sides[3] = Side(tidy_point(centre + ways[index] * rect(radius, half), radius), True)
        patches.append(Patch((rim[index], curve.start, curve.end, rim[following]), sides, divisions))
    return patches
