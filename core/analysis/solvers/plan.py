"""The symbolic factorisation: all that follows from the pattern alone, and can serve many matrices.

A front is a dense symmetric matrix, of which only the upper triangle counts. Its members are its pivots, which it
eliminates, and then its border, the later vertices that they are coupled to. The fronts of one layer lie end to end
in one workspace, in batches padded to a common size. Places in a workspace are counted in cells: the two numbers
that one row has in the columns of one vertex.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from ...arrays import Floats, Ints, counting
from ...progress import report
from .dissection import dissect
from .pairs import Pattern, places_in
from .schedule import schedule
from .threads import run_tree

ORDERING_SHARE = 0.3  # of the progress bar
BATCH_COST = 16_000  # the cost of handling one more batch, in blocks of padding


@dataclass(frozen=True)
class Batch:
    """Fronts padded to one size. Vertices go by their order of elimination, and padding is the one after the last."""

    pivots: Ints  # (fronts, pivots)
    border: Ints  # (fronts, border), ascending

    @property
    def width(self) -> int:
        return int(self.pivots.shape[1] + self.border.shape[1])

    @property
    def cells(self) -> int:
        """The room that the fronts take in a workspace."""
        return 2 * len(self.pivots) * self.width**2

    @property
    def numbers(self) -> int:
        """The room that the rows of the pivots take in the factor."""
        return 4 * self.pivots.size * self.width


@dataclass(frozen=True)
class Inflow:
    """Where a batch adds its update: row i, vertex j of front f goes to cell `rows[f, i] + columns[f, j]`."""

    rows: Ints  # (fronts, 2 border)
    columns: Ints  # (fronts, border)


@dataclass(frozen=True)
class Layer:
    """Fronts that do not depend on each other, and how to fill their workspace."""

    batches: list[Batch]
    blocks: Ints  # (blocks,) the blocks of the matrix that belong here
    places: Ints  # (blocks, 2) the cells for their two rows
    inflows: list[Inflow]  # one for each batch that feeds this layer


@dataclass(frozen=True)
class Plan:
    """How to factorise any matrix of one pattern."""

    pattern: Pattern
    slots: Ints  # (unknowns,) the place of each unknown in the order of elimination, spare ones counted
    tasks: list[list[Layer]]
    children: list[list[int]]  # the tasks that feed each task


def analyse(pattern: Pattern, points: Floats) -> Plan:
    """Order the vertices, which lie at `points` (vertices, 2), and lay out every front."""
    tree = dissect(pattern.graph(), points)
    order, tasks = schedule(tree)
    numbers = places_in(order)
    parents = np.where(tree.parents < 0, -1, numbers[tree.parents])[order]
    layout = _Layout(pattern, numbers[tree.fronts], parents)
    layers: list[list[Layer]] = [[] for _ in tasks]
    children = [task.children for task in tasks]

    def lay_out(task: int, proceed: Callable[[], None]) -> None:
        feeding = [batch for child in children[task] for batch in layers[child][-1].batches]
        for fronts in tasks[task].layers:
            proceed()
            layers[task].append(layout.layer(fronts, feeding))
            feeding = layers[task][-1].batches

    run_tree(
        lay_out, children, lambda: report("Solving", ORDERING_SHARE * (1 + sum(map(bool, layers)) / len(tasks)) / 2)
    )
    slots = 2 * layout.ranks[pattern.slots // 2] + pattern.slots % 2
    return Plan(pattern, slots, layers, children)


class _Layout:
    """Lays out layers, given the front of each vertex and the parent of each front, in order of elimination."""

    def __init__(self, pattern: Pattern, fronts: Ints, parents: Ints) -> None:
        self.pattern, self.parents = pattern, parents
        self.order = np.argsort(fronts, kind="stable")
        self.ranks = places_in(self.order)
        self.fronts = fronts[self.order]
        self.firsts = np.concatenate([[0], np.cumsum(np.bincount(fronts))])
        self.padding = pattern.vertices

    def layer(self, fronts: range, feeding: list[Batch]) -> Layer:
        own = np.arange(self.firsts[fronts.start], self.firsts[fronts.stop])
        owners = self.fronts[own] - fronts.start
        blocks, rows, columns = self._upper_blocks(own)
        heirs = [self.parents[self.fronts[batch.pivots[:, :1]]] - fronts.start for batch in feeding]

        # The members of a front are its pivots, their later neighbours and the borders of its children.
        span = self.padding + 1
        claims = [owners * span + own, owners[rows] * span + columns]
        claims += [(heir * span + batch.border).ravel() for heir, batch in zip(heirs, feeding, strict=True)]
        keys, found = np.unique(np.concatenate(claims), return_inverse=True)
        of_own, of_columns, *of_borders = np.split(found, list(accumulate(map(len, claims[:-1]))))
        holders, members = np.divmod(keys, span)
        starts = np.searchsorted(holders, np.arange(len(fronts)))
        pivots = np.diff(self.firsts[fronts.start : fronts.stop + 1])
        borders = np.add.reduceat(members < self.padding, starts, dtype=np.intp) - pivots

        batches = []
        origins, widths, gaps = np.empty((3, len(fronts)), np.intp)
        cells = 0
        for group in _alike(np.arange(len(fronts)), pivots, borders):
            batch = Batch(
                self._padded(members, starts[group], pivots[group]),
                self._padded(members, starts[group] + pivots[group], borders[group]),
            )
            origins[group] = cells + 2 * batch.width**2 * np.arange(len(group))
            widths[group], gaps[group] = batch.width, batch.pivots.shape[1] - pivots[group]
            cells += batch.cells
            batches.append(batch)

        # Each member's column in its front, and the cells at which its two rows begin.
        across = np.arange(len(keys)) - starts[holders]
        across += gaps[holders] * (across >= pivots[holders])
        across[members == self.padding] = 0  # padding carries zeros, which may be added anywhere
        down = np.empty((len(keys), 2), np.int32 if cells < 2**31 else np.int64)
        down[:, 0] = origins[holders] + 2 * across * widths[holders]
        down[:, 1] = down[:, 0] + widths[holders]
        across = across.astype(down.dtype)
        inflows = [
            Inflow(down.take(at, 0).reshape(len(batch.border), -1), across[at].reshape(batch.border.shape))
            for at, batch in zip(of_borders, feeding, strict=True)
        ]
        return Layer(batches, blocks, down.take(of_own[rows], 0) + across[of_columns, None], inflows)

    def _upper_blocks(self, own: Ints) -> tuple[Ints, Ints, Ints]:
        """The blocks on and right of the diagonal in the rows `own`: number, index into `own`, and column."""
        starts, vertices = self.pattern.starts, self.order[own]
        rows, positions = counting(starts[vertices + 1] - starts[vertices])
        blocks = starts[vertices][rows] + positions
        columns = self.ranks.take(self.pattern.columns[blocks])
        upper = np.flatnonzero(columns >= rows + own[0])
        return blocks[upper].astype(starts.dtype), rows[upper], columns[upper]

    def _padded(self, members: Ints, starts: Ints, counts: Ints) -> Ints:
        """Runs of `members` as the rows of one array."""
        steps = np.arange(counts.max())
        return np.where(steps < counts[:, None], members.take(starts[:, None] + steps, mode="clip"), self.padding)


def _alike(fronts: Ints, pivots: Ints, borders: Ints) -> list[Ints]:
    """Divide `fronts` into batches, splitting wherever that saves more padding than another batch costs."""
    own_pivots, own_borders = pivots[fronts], borders[fronts]
    whole = len(fronts) * _effort(own_pivots.max(), own_borders.max())
    if whole - _effort(own_pivots, own_borders).sum() < 1.5 * BATCH_COST:
        return [fronts]
    ranked = fronts[np.argsort([own_pivots, own_borders], kind="stable")]
    sizes = np.array([pivots[ranked], borders[ranked]])
    heads = _effort(*np.maximum.accumulate(sizes, axis=2))[:, :-1]
    tails = _effort(*np.maximum.accumulate(sizes[..., ::-1], axis=2))[:, -2::-1]
    counts = np.arange(1, len(fronts))
    costs = heads * counts + tails * counts[::-1]
    way, last = divmod(int(costs.argmin()), len(counts))
    if whole - costs[way, last] < BATCH_COST:
        return [fronts]
    return _alike(ranked[way, : last + 1], pivots, borders) + _alike(ranked[way, last + 1 :], pivots, borders)


def _effort(pivots: Ints, borders: Ints) -> Ints:
    """What a front costs, in blocks. The rows of the pivots count most, since they are worked on and kept."""
    return (pivots + borders) * (4 * pivots + borders)
