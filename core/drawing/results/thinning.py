"""Choosing among marks that would be drawn too close together."""

import numpy as np

from ...arrays import Floats, Ints, length


def cells_of(points: Floats, spacing: float) -> tuple[Ints, Ints]:
    """Lay a grid of `spacing` over `points` (n, 2): each point's cell (n,), and the point nearest each cell's middle.

    The grid is fixed in the model, so the choice does not change as the view is panned.
    """
    if not len(points):
        return np.zeros(0, int), np.zeros(0, int)
    place = points / spacing
    corner = np.floor(place)
    column, row = (corner - corner.min(axis=0)).astype(np.int64).T
    cell = np.unique(column * (row.max() + 1) + row, return_inverse=True)[1]
    distance = length(place - corner - 0.5)
    nearest = np.full(cell.max() + 1, np.inf)
    np.minimum.at(nearest, cell, distance)
    chosen, best = np.zeros(len(nearest), int), np.flatnonzero(distance == nearest[cell])
    chosen[cell[best]] = best
    return cell, chosen


def thinned(points: Floats, spacing: float) -> Ints:
    """Some of `points` (n, 2), evenly spread, with no two closer than 0.7 of `spacing`."""
    chosen = cells_of(points, spacing)[1]
    return chosen[np.unique(_gather(points[chosen], 0.7 * spacing))]


def clusters(points: Floats, spacing: float) -> Ints:
    """A number from 0 for each of `points` (n, 2), shared by neighbours, for groups about `spacing` apart."""
    cell, chosen = cells_of(points, spacing / 4)
    return np.asarray(np.unique(_gather(points[chosen], spacing), return_inverse=True)[1][cell])


def _gather(points: Floats, distance: float) -> Ints:
    """For each of a screenful of points a leader within `distance`; leaders are at least that far apart."""
    leader = np.full(len(points), -1)
    order = np.argsort(points[:, 0], kind="stable")
    ends = np.searchsorted(points[order, 0], points[order, 0] + distance)
    for position, (index, end) in enumerate(zip(order.tolist(), ends.tolist(), strict=True)):
        if leader[index] < 0:
            near = order[position : max(end, position + 1)]
            leader[near[(leader[near] < 0) & (length(points[near] - points[index]) < distance)]] = index
    return leader
