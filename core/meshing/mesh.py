"""The mesh. Nodes and elements are referred to by index from 0; the numbers users see are kept beside them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, gathered
from ..elements import Element
from ..problems import Item, Problem
from ..progress import report
from .curves import Curve

_BATCH_ENTRIES = 600_000


@dataclass(frozen=True, eq=False)
class ElementSet:
    """Plane elements of one type: their `nodes` (m, nodes each), anticlockwise, and their `index` (m,) in the mesh."""

    element: Element
    nodes: Ints
    index: Ints

    def __getitem__(self, rows: slice | Ints) -> "ElementSet":
        return ElementSet(self.element, self.nodes[rows], self.index[rows])


@dataclass(frozen=True, eq=False)
class MeshSide:
    """The `nodes` along a block's side from the start of its `curve`, at equal steps of the curve's parameter."""

    curve: Curve
    nodes: Ints
    order: int


@dataclass(frozen=True, eq=False)
class MemberElements:
    """The elements of all members, member by member, each from its first end to its second.

    Member k has the name `names[k]` and the elements `first[k]` up to `first[k + 1]`. `nodes` is (elements, 2).
    """

    names: tuple[str, ...]
    first: Ints
    nodes: Ints

    @cached_property
    def member(self) -> Ints:
        """The member (elements,) that each element is part of."""
        return np.repeat(np.arange(len(self.names)), np.diff(self.first))

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    @cached_property
    def ends(self) -> Ints:
        """The end nodes (members, 2)."""
        return np.stack([self.nodes[self.first[:-1], 0], self.nodes[self.first[1:] - 1, 1]], axis=1)

    @cached_property
    def fractions(self) -> Floats:
        """Where each element starts and ends (elements, 2), as fractions of its member."""
        steps = np.arange(len(self.nodes)) - self.first[self.member]
        return np.asarray((steps[:, None] + np.array([0.0, 1.0])) / np.diff(self.first)[self.member, None])


NO_MEMBERS = MemberElements((), np.zeros(1, int), np.zeros((0, 2), int))


@dataclass(frozen=True, eq=False)
class Mesh:
    """Nodes (n, 2), plane elements and member elements. It knows nothing of materials, supports or loads."""

    nodes: Floats
    node_numbers: Ints
    sets: tuple[ElementSet, ...]
    element_numbers: Ints
    """Of the plane elements. Member elements are numbered on from the highest."""
    parts: tuple[Item, ...]
    """The blocks or regions. The region "" holds the cells of a given mesh that no region covers."""
    element_part: Ints
    point_nodes: Mapping[str, int] = field(default_factory=dict)
    """The node at each corner of a block and each end of a member."""
    sides: Mapping[frozenset[str], MeshSide] = field(default_factory=dict)
    given_nodes: Ints = field(default_factory=lambda: np.zeros(0, int))
    """For each row of a given mesh its node, or -1 if no cell uses it."""
    members: MemberElements = NO_MEMBERS
    folded: Ints = field(default_factory=lambda: np.zeros(0, int))
    """Plane elements that are inside out or have no area."""
    problems: tuple[Problem, ...] = ()

    @property
    def plane_count(self) -> int:
        return len(self.element_numbers)

    @property
    def element_count(self) -> int:
        return self.plane_count + len(self.members.nodes)

    @cached_property
    def member_element_numbers(self) -> Ints:
        return np.arange(len(self.members.nodes)) + int(self.element_numbers.max(initial=0)) + 1

    @cached_property
    def bounds(self) -> Floats:
        """The lower left and upper right corners (2, 2) of the box round all nodes."""
        if not len(self.nodes):
            return np.zeros((2, 2))
        return np.array([[column.min(), column.max()] for column in self.nodes.T]).T

    @property
    def size(self) -> float:
        """The diagonal of that box."""
        return float(np.hypot(*(self.bounds[1] - self.bounds[0])))

    def xy(self, elements: ElementSet) -> Floats:
        """The coordinates (m, nodes each, 2) of the elements' nodes."""
        return gathered(self.nodes, elements.nodes)

    def element(self, index: int) -> ElementSet:
        """The set that holds just this plane element."""
        return next(each[rows] for each in self.sets if len(rows := np.flatnonzero(each.index == index)))

    def batches(self, stage: str) -> Iterator[ElementSet]:
        """All plane elements, in batches small enough for the cache, reporting progress as `stage`."""
        return batches(self.sets, stage)


def batches(sets: Iterable[ElementSet], stage: str) -> Iterator[ElementSet]:
    """The elements of `sets` in small batches. Sets of the same shapes are cut in the same places."""
    sets = list(sets)
    done, total = 0, sum(len(each.index) for each in sets)
    for each in sets:
        step = _BATCH_ENTRIES // (2 * each.nodes.shape[1]) ** 2
        for start in range(0, len(each.index), step):
            report(stage, done / total)
            batch = each[start : start + step]
            done += len(batch.index)
            yield batch


def merged(sets: Iterable[ElementSet]) -> tuple[ElementSet, ...]:
    """One set for each element type."""
    kinds: dict[Element, list[ElementSet]] = {}
    for each in sets:
        if len(each.index):
            kinds.setdefault(each.element, []).append(each)
    return tuple(
        ElementSet(element, np.concatenate([each.nodes for each in same]), np.concatenate([s.index for s in same]))
        for element, same in kinds.items()
    )
