"""Nested dissection: cut the graph in two by a small separator, then each half, and so on.

Eliminating the halves before their separator keeps the factor sparse. All the parts at one depth are cut at once.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from ...arrays import Bools, Floats, Ints, Sparse
from ...progress import report
from .sweeps import sweeps

LEAF = 10  # a part of no more vertices is not cut again
POOR_CUT = 1.6  # a separator longer than this many sides of a square of the part's size calls for new sweeps


@dataclass(frozen=True)
class Tree:
    """Fronts: sets of vertices that are eliminated together, after those of their children.

    A vertex is linked only to vertices of its own front, its ancestors and its descendants.
    """

    fronts: Ints  # (vertices,) the front of each vertex
    parents: Ints  # (fronts,) a lower number than the front's own, or -1 for a root


class _Growing:
    """A tree under construction. The vertices with no front yet wait below the front that last cut them off."""

    def __init__(self, vertices: int) -> None:
        self.fronts = np.full(vertices, -1)
        self.below = np.full(vertices, -1)
        self.parents = np.empty(0, np.intp)

    def add(self, vertices: Ints, sizes: Ints, parents: Ints) -> Ints:
        """Make a front of each run of `vertices`, and return their numbers."""
        numbers = len(self.parents) + np.arange(len(sizes))
        self.fronts[vertices] = np.repeat(numbers, sizes)
        self.parents = np.concatenate([self.parents, parents])
        return numbers


def dissect(graph: Sparse, points: Floats) -> Tree:
    """The tree of fronts for a symmetric graph with loops, whose vertices lie at `points` (vertices, 2)."""
    tree = _Growing(len(points))
    waiting = np.arange(len(points))
    while len(waiting):
        _cut_down(tree, waiting, graph, points[waiting])
        left = np.flatnonzero(tree.fronts[waiting] < 0)
        waiting, graph = waiting[left], graph[left][:, left]
    return Tree(tree.fronts, tree.parents)


def _cut_down(tree: _Growing, vertices: Ints, graph: Sparse, points: Floats) -> None:
    """Cut the graph of `vertices` again and again with one set of sweeps, leaving parts that those cut poorly."""
    report("Solving")
    # The plain search is the quicker by far, and both hold the interpreter lock.
    whole = len(breadth_first_order(graph, 0, return_predecessors=False)) == len(vertices)
    pieces = np.zeros(len(vertices), int) if whole else connected_components(graph, connection="strong")[1]
    positions, reaches = sweeps(graph, points, pieces)
    # Each part is a run of `vertices`; `chosen` says which columns of the arrays go on to the next depth.
    chosen, sizes = np.argsort(pieces, kind="stable"), np.bincount(pieces)
    parents = tree.below[vertices[chosen[np.cumsum(sizes) - sizes]]]
    fresh = True
    while len(chosen):
        report("Solving")
        small = sizes <= LEAF
        in_small = np.repeat(small, sizes)
        tree.add(vertices[chosen[in_small]], sizes[small], parents[small])
        chosen, sizes, parents = chosen[~in_small], sizes[~small], parents[~small]
        if not len(chosen):
            return
        vertices, positions, reaches = vertices[chosen], positions.take(chosen, 1), reaches.take(chosen, 1)
        behind, ahead = _best_cuts(positions, reaches, sizes)
        counts = np.array([_count(behind, sizes), _count(ahead, sizes)])
        widths = sizes - counts.sum(axis=0)
        # New sweeps would do no better than fresh ones, so the first cut stands, even if it takes the whole part.
        cut = fresh | (counts.all(axis=0) & (widths <= POOR_CUT * np.sqrt(sizes) + 2))
        in_cut = np.repeat(cut, sizes)
        tree.below[vertices[~in_cut]] = np.repeat(parents[~cut], sizes[~cut])
        joined = cut & (widths > 0)
        parents[joined] = tree.add(vertices[in_cut & ~behind & ~ahead], widths[joined], parents[joined])
        chosen = np.concatenate([np.flatnonzero(in_cut & behind), np.flatnonzero(in_cut & ahead)])
        kept = cut & (counts > 0)
        sizes, parents = counts[kept], np.array([parents, parents])[kept]
        fresh = False


def _best_cuts(positions: Ints, reaches: Ints, sizes: Ints) -> tuple[Bools, Bools]:
    """Which vertices lie behind and ahead of the separator of their part, for the sweep that halves it best.

    A part that no sweep divides is all separator.
    """
    starts = np.cumsum(sizes) - sizes
    middles = np.add.reduceat(positions + reaches, starts, axis=1, dtype=np.int64) // (2 * sizes)
    lines = np.repeat(middles.astype(positions.dtype), sizes, axis=1)
    behind, ahead = reaches <= lines, positions > lines
    before, after = _count(behind, sizes), _count(ahead, sizes)
    balance = before.astype(float) * after
    cost = np.where(balance > 0, (sizes - before - after) / np.maximum(balance, 1), np.inf)
    best = np.repeat(cost.argmin(axis=0) * sizes.sum(), sizes) + np.arange(sizes.sum())
    divided = np.repeat(balance.any(axis=0), sizes)
    return behind.take(best) & divided, ahead.take(best) & divided


def _count(marked: Bools, sizes: Ints) -> Ints:
    """How many are marked in each run along the last axis."""
    return np.add.reduceat(marked, np.cumsum(sizes) - sizes, axis=-1, dtype=np.int32)
