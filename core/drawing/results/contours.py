"""Contour lines and the regions between them, for values that are linear over each triangle."""

import numpy as np

from ...arrays import Floats, Ints, counting

_GRAIN = 64
"""The corners of a region are rounded to this fraction of a unit, which joins triangles that share no vertex."""


def contour_lines(points: Floats, triangles: Ints, values: Floats, levels: Floats) -> tuple[Floats, Ints]:
    """The segments (k, 2, 2) on which `values` (p,) equal one of the rising `levels`, and which level each is of.

    In an anticlockwise triangle the higher values are on a segment's left.
    """
    band = np.searchsorted(levels, values, side="right").astype(np.int16)
    a, b, c = (band[column] for column in triangles.T)
    lowest = np.minimum(np.minimum(a, b), c)
    crossings = np.maximum(np.maximum(a, b), c) - lowest
    crossed = np.flatnonzero(crossings)
    which, step = counting(crossings[crossed].astype(int))
    corners, level = triangles[crossed[which]], lowest[crossed[which]] + step
    above = band[corners] > level[:, None]
    next_above, rows = np.roll(above, -1, axis=1), np.arange(len(level))
    ends = []
    for edge in ((above & ~next_above).argmax(axis=1), (~above & next_above).argmax(axis=1)):
        ends.append(_crossing(points, values, corners[rows, edge], corners[rows, (edge + 1) % 3], levels[level]))
    return np.stack(ends, axis=1), level


def _crossing(points: Floats, values: Floats, first: Ints, second: Ints, level: Floats | float) -> Floats:
    """Where the level is met between pairs of points: the very same place whichever comes first."""
    swap = values[first] > values[second]
    low, high = np.where(swap, second, first), np.where(swap, first, second)
    fraction = (level - values[low]) / (values[high] - values[low])
    return np.asarray(points[low] + fraction[:, None] * (points[high] - points[low]))


def region_from(points: Floats, triangles: Ints, values: Floats, level: float) -> list[Floats]:
    """The closed loops (n, 2) round all places where `values` reach `level`. Holes run the other way round.

    `points` are in pixels or another unit that is small beside the picture.
    """
    above = values >= level
    triangles = triangles[above[triangles].any(axis=1)]
    first, second = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    kept = above[first] | above[second]
    first, second = first[kept], second[kept]
    edges = np.stack([points[first], points[second]], axis=1)
    for end, below in enumerate((~above[first], ~above[second])):
        edges[below, end] = _crossing(points, values, first[below], second[below], level)
    return _loops(np.concatenate([edges, contour_lines(points, triangles, values, np.array([level]))[0]]))


def _loops(edges: Floats) -> list[Floats]:
    """Drop the directed `edges` (k, 2, 2) that another runs back along, and join the rest end to end."""
    rounded = np.round(np.clip(edges, -1e7, 1e7) * _GRAIN).astype(np.int64)
    _, where, ids = np.unique((rounded[..., 0] << 32) + rounded[..., 1], return_index=True, return_inverse=True)
    places, (start, end) = rounded.reshape(-1, 2)[where] / _GRAIN, ids.reshape(-1, 2).T
    keys, pair = np.unique(np.minimum(start, end) * len(places) + np.maximum(start, end), return_inverse=True)
    net = np.bincount(pair, np.sign(end - start)).astype(int)
    onward: dict[int, list[int]] = {}
    for key, count in zip(keys[net != 0].tolist(), net[net != 0].tolist(), strict=True):
        source, target = divmod(key, len(places))[:: 1 if count > 0 else -1]
        onward.setdefault(source, []).extend([target] * abs(count))
    loops: list[Floats] = []
    for source, targets in onward.items():
        while targets:
            loop = [targets.pop()]
            while loop[-1] != source:
                loop.append(onward[loop[-1]].pop())
            loops.append(places[loop])
    return loops
