"""Filling triangles into one image, row by row, with values interpolated between their corners."""

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints, counting
from ...progress import report
from .subdivision import STAGE

_BATCH = 32_768
_OVERLAP = 1e-6
"""Triangles are grown by this many pixels, so that round-off leaves no crack between them."""


def rasterise(pixels: Floats, triangles: Ints, values: Floats, width: int, height: int) -> NDArray[np.float32]:
    """The image (height, width) of `values` (p,) at `pixels` (p, 2); nan where no triangle covers a pixel's centre."""
    image = np.full(height * width, np.nan, np.float32)
    x, y = pixels[:, 0] - 0.5, pixels[:, 1] - 0.5
    for start in range(0, len(triangles), _BATCH):
        report(STAGE, start / len(triangles))
        _fill(image, x, y, np.ascontiguousarray(triangles[start : start + _BATCH].T), values, width, height)
    return image.reshape(height, width)


def _centres(low: Floats, high: Floats, size: int) -> tuple[Floats, Floats]:
    """The first whole number from `low`, and how many there are up to `high`, within the image."""
    first = np.maximum(np.ceil(low - _OVERLAP), 0)
    return first, np.minimum(np.floor(high + _OVERLAP), size - 1) - first + 1


def _fill(
    image: NDArray[np.float32], all_x: Floats, all_y: Floats, corners: Ints, values: Floats, width: int, height: int
) -> None:
    x, y = all_x[corners], all_y[corners]
    top, rows = _centres(y.min(axis=0), y.max(axis=0), height)
    columns = _centres(x.min(axis=0), x.max(axis=0), width)[1]
    area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    seen = np.flatnonzero((rows > 0) & (columns > 0) & (np.abs(area) > 1e-12))
    x, y, value = x.take(seen, axis=1), y.take(seen, axis=1), values[corners.take(seen, axis=1)]
    top, area = top[seen], area[seen]
    y -= top

    # Edge k runs from corner k to the next. On row r of its triangle it is at x = offset + slope * r.
    dx, dy = x[[1, 2, 0]] - x, y[[1, 2, 0]] - y
    side = dy * np.sign(area)
    slope = dx / np.where(np.abs(dy) > _OVERLAP, dy, np.inf)
    offset, slack = x - slope * y, _OVERLAP * np.abs(slope)
    lefts = np.where(side < -_OVERLAP, offset - slack, x.min(axis=0))
    rights = np.where(side > _OVERLAP, offset + slack, x.max(axis=0))
    left_slopes, right_slopes = slope * (side < 0), slope * (side > 0)
    rise = value[1:] - value[0]
    along_x, along_y = -(rise[0] * dy[2] + rise[1] * dy[0]) / area, (rise[0] * dx[2] + rise[1] * dx[0]) / area
    at_origin = value[0] - along_x * x[0] - along_y * y[0]

    owner, row = counting(rows[seen].astype(np.intp))
    left = (lefts.take(owner, axis=1) + left_slopes.take(owner, axis=1) * row).max(axis=0)
    right = (rights.take(owner, axis=1) + right_slopes.take(owner, axis=1) * row).min(axis=0)
    first, counts = _centres(left, right, width)
    spans = np.flatnonzero(counts > 0)
    owner, row, first, sizes = owner[spans], row[spans], first[spans], counts[spans].astype(np.intp)
    gain = along_x[owner]
    starting = at_origin[owner] + along_y[owner] * row + gain * first

    step = np.arange(sizes.sum(), dtype=np.int32) - np.repeat((np.cumsum(sizes) - sizes).astype(np.int32), sizes)
    filled = np.repeat(gain.astype(np.float32), sizes) * step.astype(np.float32)
    filled += np.repeat(starting.astype(np.float32), sizes)
    image[np.repeat(((top[owner] + row) * width + first).astype(np.intp), sizes) + step] = filled
