"""A matrix seen as a graph whose vertices are pairs of unknowns.

Working on 2 x 2 blocks quarters the bookkeeping. A node with an odd number of unknowns gets a spare one, which is
coupled to nothing.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ...arrays import Floats, Ints, Sparse, counting
from ...progress import report


@dataclass(frozen=True)
class Pattern:
    """Where a matrix has blocks. Unknown i is half `slots[i] % 2` of vertex `slots[i] // 2`."""

    slots: Ints  # (unknowns,), ascending
    starts: Ints  # (vertices + 1,) where each row of blocks begins
    columns: Ints  # (blocks,)

    @property
    def vertices(self) -> int:
        return len(self.starts) - 1

    def matches(self, other: "Pattern") -> bool:
        return (
            np.array_equal(self.slots, other.slots)
            and np.array_equal(self.starts, other.starts)
            and np.array_equal(self.columns, other.columns)
        )

    def graph(self) -> Sparse:
        """The neighbours of each vertex, itself included.

        It is made symmetric, because rounding may have cancelled a term on one side of the diagonal only.
        """
        shape = (self.vertices, self.vertices)
        links = csr_array((np.ones(len(self.columns), bool), self.columns, self.starts), shape)
        steps = np.arange(self.vertices + 1, dtype=self.starts.dtype)
        loops = csr_array((np.ones(self.vertices, bool), steps[:-1], steps), shape)
        mirrored = links.T.tocsr()
        report("Solving")
        return links + mirrored + loops


def in_pairs(matrix: Sparse, nodes: Ints) -> tuple[Pattern, Floats]:
    """The pattern of `matrix` and its blocks (blocks, 2, 2). Consecutive unknowns of one node share a vertex."""
    counts = np.diff(np.flatnonzero(np.diff(nodes)) + 1, prepend=0, append=len(nodes))
    padded = counts + counts % 2
    run, position = counting(counts)
    slots = ((np.cumsum(padded) - padded)[run] + position).astype(matrix.indices.dtype)
    size = int(padded.sum())
    if size > len(nodes):
        lengths = np.zeros(size + 1, matrix.indptr.dtype)
        lengths[slots + 1] = np.diff(matrix.indptr)
        starts = np.cumsum(lengths, dtype=lengths.dtype)
        matrix = csr_array((matrix.data, slots[matrix.indices], starts), (size, size))
    report("Solving")
    blocks = matrix.tobsr((2, 2))
    return Pattern(slots, blocks.indptr, blocks.indices), np.ascontiguousarray(blocks.data, float)


def places_in(order: Ints) -> Ints:
    """The place of each item in `order`."""
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return places
