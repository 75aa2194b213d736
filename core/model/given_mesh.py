"""A mesh that came from a deck or another program, held inside a model."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats, Ints


def _same(a: Any, b: Any) -> bool:
    if a is b:
        return True
    if isinstance(a, Mapping):
        return bool(a.keys() == b.keys()) and all(_same(a[key], b[key]) for key in a)
    return np.array_equal(a, b) if isinstance(a, np.ndarray) else bool(a == b)


class _ComparedByContent:
    def __eq__(self: Any, other: object) -> bool:
        names = [each.name for each in fields(self)]
        return type(other) is type(self) and all(_same(getattr(self, name), getattr(other, name)) for name in names)


@dataclass(frozen=True, eq=False)
class Cells(_ComparedByContent):
    """Cells of one element type.

    `nodes` (cells, nodes per cell) are rows of `GivenMesh.nodes`, in VTK's order: the corners either way round,
    then the nodes on each side in turn, then the inner node. `numbers` (cells,) are the labels the user sees.
    """

    element: str
    nodes: Ints
    numbers: Ints


@dataclass(frozen=True, eq=False)
class GivenMesh(_ComparedByContent):
    """Nodes (n, 2) with the labels `numbers` (n,), cells, and named groups.

    A node group holds rows of `nodes`. An edge group (edges, 2) holds the rows of each edge's two end nodes. A cell
    group holds positions in all of `cells` laid end to end. One name may be a group of several kinds.
    """

    nodes: Floats
    numbers: Ints
    cells: tuple[Cells, ...]
    node_groups: Mapping[str, Ints] = field(default_factory=dict)
    edge_groups: Mapping[str, Ints] = field(default_factory=dict)
    cell_groups: Mapping[str, Ints] = field(default_factory=dict)

    @property
    def cell_count(self) -> int:
        return sum(len(cells.nodes) for cells in self.cells)

    @property
    def group_names(self) -> tuple[str, ...]:
        return tuple({**self.node_groups, **self.edge_groups, **self.cell_groups})

    def has_group(self, name: str) -> bool:
        return name in self.node_groups or name in self.edge_groups or name in self.cell_groups

    @cached_property
    def _by_number(self) -> Ints:
        return np.argsort(self.numbers)

    def row_of(self, number: int) -> int | None:
        """The row of the node with this label, if there is one."""
        place = int(np.searchsorted(self.numbers, number, sorter=self._by_number))
        if place < len(self.numbers) and self.numbers[self._by_number[place]] == number:
            return int(self._by_number[place])
        return None
