"""The order of nodes and elements in a mesh of blocks.

Usually both go block by block and row by row. A model with a `Numbering` follows MESHGEN instead, whose nodes go row
by row over the lattice of all blocks together; blocks that are not in its grid come after.
"""

from collections.abc import Mapping

import numpy as np

from ..arrays import Floats, Ints
from ..model import Model

_BLOCK_SPAN = 2**24
"""More lattice steps than any block has, so that a span and a step make one number."""


def blocks_in_order(model: Model) -> list[str]:
    """The order in which the blocks' elements are numbered."""
    in_grid = [name for row in model.numbering.rows for name in row] if model.numbering else []
    return [name for name in dict.fromkeys([*in_grid, *model.blocks]) if name in model.blocks]


def node_ranks(model: Model, grids: Mapping[str, Ints], count: int) -> Floats:
    """A key (count,) to sort the nodes by, from each block's lattice of nodes (-1 for none)."""
    nodes = np.concatenate([grid.ravel() for grid in grids.values()])
    rank: Floats = np.arange(len(nodes), dtype=float)
    if model.numbering is not None and model.numbering.rows:
        rank[np.lexsort(_grid_places(model, grids))] = rank.copy()
    first = np.full(count + 1, np.inf)
    np.minimum.at(first, nodes, rank)
    return first[:-1]


def _grid_places(model: Model, grids: Mapping[str, Ints]) -> tuple[Ints, Ints, Ints]:
    """For every lattice point its place along S, its place along W, and whether it comes after all others."""
    assert model.numbering is not None
    rows = model.numbering.rows
    spans = {name: (i, j) for j, row in enumerate(rows) for i, name in enumerate(row)}
    along_s, along_w, outside = [], [], []
    for name, grid in grids.items():
        steps = [np.rint(np.linspace(0, _BLOCK_SPAN, size)).astype(np.int64) for size in grid.shape]
        i, j = spans.get(name, (0, 0))
        w, s = np.meshgrid(steps[0] + j * _BLOCK_SPAN, steps[1] + i * _BLOCK_SPAN, indexing="ij")
        along_s.append(s.ravel() * (name in spans))
        along_w.append(w.ravel() * (name in spans))
        outside.append(np.full(grid.size, name not in spans))
    s, w, later = np.concatenate(along_s), np.concatenate(along_w), np.concatenate(outside)
    for pair in model.numbering.merged:
        places = [[_BLOCK_SPAN * part for part in divmod(corner - 1, len(rows[0]) + 1)] for corner in pair]
        kept, taken = (
            (min(a[0], b[0]) <= w) & (w <= max(a[0], b[0])) & (min(a[1], b[1]) <= s) & (s <= max(a[1], b[1]))
            for a, b in (places[:2], places[2:])
        )
        later |= taken & ~kept
    return s, w, later.astype(int)
