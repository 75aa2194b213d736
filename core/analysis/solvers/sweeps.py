"""Sweeps: ways of passing a line across a graph, any position of which cuts the graph in two.

A sweep gives each vertex a position and a reach, the furthest position among its neighbours. Wherever the line
stands, the vertices that lie behind it but reach past it separate the rest.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from ...arrays import Floats, Ints, Sparse
from ...progress import report
from .pairs import places_in

LANDMARKS = 4


def sweeps(graph: Sparse, points: Floats, pieces: Ints) -> tuple[Ints, Ints]:
    """Positions and reaches, each (sweeps, vertices), for a graph whose connected pieces are numbered by `pieces`.

    Distances in the graph from far-flung vertices follow the lines of a mesh, however it is curved, graded or
    stretched. The coordinates add the straight cuts that those miss.
    """
    neighbours, starts = graph.indices.astype(np.intp), graph.indptr[:-1]
    positions = _distances_from_landmarks(graph, pieces)
    for along in points.T:
        # Taking the least among the neighbours moves whole elements at a time, so cuts run along their edges.
        ranks = np.unique((along - along.min()).astype(np.float32), return_inverse=True)[1].astype(np.int32)
        positions.append(np.minimum.reduceat(ranks.take(neighbours), starts))
        report("Solving")
    reaches = []
    for position in positions:
        reaches.append(np.maximum.reduceat(position.take(neighbours), starts))
        report("Solving")
    return np.array(positions), np.array(reaches)


def _distances_from_landmarks(graph: Sparse, pieces: Ints) -> list[Ints]:
    """Distances from a few vertices of each piece, each landmark as far as can be from those before it."""
    size, count = len(pieces), int(pieces.max()) + 1
    # One extra vertex, linked to the current landmark of every piece, lets one search cover them all.
    links = np.concatenate([graph.indices, np.zeros(count, graph.indices.dtype)])
    starts = np.append(graph.indptr, len(links)).astype(links.dtype)
    searched = csr_array((np.ones(len(links)), links, starts), (size + 1, size + 1))
    distances: list[Ints] = []
    remoteness = -np.diff(graph.indptr).astype(np.int64)  # a corner has the fewest neighbours
    for _ in range(LANDMARKS):
        report("Solving")
        best = np.full(count, np.iinfo(np.int64).min)
        np.maximum.at(best, pieces, remoteness * size + np.arange(size))
        searched.indices[-count:] = best % size
        distances.append(_distances(searched, size)[:size])
        remoteness = np.min(distances, axis=0).astype(np.int64)
    return distances


def _distances(graph: Sparse, source: int) -> Ints:
    """The number of links from `source` to each vertex."""
    order, predecessors = breadth_first_order(graph, source)
    place = places_in(order.astype(np.intp))
    predecessors[source] = source
    above = place.take(predecessors.take(order))
    steps = np.ones(len(order), np.int32)
    steps[0] = 0
    while above[-1]:  # each pass doubles the stride towards the source
        steps += steps.take(above)
        above = above.take(above)
    return steps.take(place)
