"""Where a sum of element matrices has terms. That of a small mesh is kept, for smoothing and for the rest of a drag."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Ints, Sparse

_SMALL = 600_000
"""Pairs of nodes in all elements, up to which a pattern is kept."""
_MOST_KEPT = 4
_kept: list["Sparsity"] = []


class Sparsity:
    """The pairs of nodes that share one of `elements`, as rows: row i has `columns[starts[i] : starts[i + 1]]`."""

    def __init__(self, elements: Sequence[Ints], count: int) -> None:
        pairs = sum(each.size * each.shape[1] for each in elements)
        self.elements, self.count, self.small = elements, count, pairs <= _SMALL
        kind = np.int32 if pairs < 2**31 else np.int64
        widths = np.concatenate([[0], *(np.full(len(each), each.shape[1]) for each in elements)]).astype(kind)
        nodes = np.concatenate([np.empty(0, kind), *(each.ravel() for each in elements)], dtype=kind)
        marks = np.ones(len(nodes), np.bool_)
        touches: Sparse = csr_array((marks, nodes, widths.cumsum(dtype=kind)), (len(widths) - 1, count))
        pattern = touches.T.tocsr() @ touches
        pattern.sort_indices()
        self.columns, self.starts = pattern.indices, pattern.indptr
        self._numbers = csr_array((np.arange(pattern.nnz, dtype=kind), self.columns, self.starts), pattern.shape)
        self._known: dict[tuple[int, bytes], Ints] = {}

    def places(self, nodes: Ints) -> Ints:
        """The place among `columns` of each pair of `nodes` (m, k), in the order (k, k, m)."""
        across = np.ascontiguousarray(nodes.T, self.columns.dtype)
        if not self.small:
            return self._looked_up(across)
        key = len(across), across.tobytes()
        if key not in self._known:
            self._known[key] = self._looked_up(across)
        return self._known[key]

    def _looked_up(self, across: Ints) -> Ints:
        rows, columns = np.repeat(across, len(across), axis=0).ravel(), np.tile(across.ravel(), len(across))
        return np.asarray(self._numbers[rows, columns], np.intp)


def sparsity_of(elements: Sequence[Ints], count: int) -> Sparsity:
    """The pattern of arrays (m, k) of nodes, which are below `count`."""
    for each in tuple(_kept):
        if (each.count, len(each.elements)) == (count, len(elements)) and all(
            map(np.array_equal, each.elements, elements)
        ):
            return each
    found = Sparsity(elements, count)
    if found.small:
        _kept[:] = [found, *_kept[: _MOST_KEPT - 1]]
    return found
