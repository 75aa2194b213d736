"""A mesh as a file lists it, and the checks that make a GivenMesh of it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Floats, Ints, sorted_set
from ...model import Cells, GivenMesh
from ...model.checks import LARGEST_NUMBER
from ...problems import ModelError, listing

LARGEST_LABEL = 10**15
_FLAT = 1e-6
"""A mesh is flat if its nodes' z differ by less than this fraction of its size."""


def solid_mesh(what: str) -> ModelError:
    return ModelError(
        f"This is a 3D mesh: it has {what}. Blockfem solves plane problems; mesh a flat section in x and y instead."
    )


class Labels:
    """The numbers by which a file refers to its nodes or elements."""

    def __init__(self, numbers: Ints, noun: str) -> None:
        self.numbers, self.noun = numbers, noun
        self._order = np.argsort(numbers, kind="stable")
        self._sorted = numbers[self._order]
        if len(twice := self._sorted[1:][np.diff(self._sorted) == 0]):
            raise ModelError(f"Two {noun}s have the number {twice[0]}. Give each its own number.")
        if len(wrong := numbers[(numbers < 0) | (numbers > LARGEST_LABEL)]):
            raise ModelError(f"The {noun} number {wrong[0]} is negative or past {LARGEST_LABEL:g}. Correct it.")

    def find(self, numbers: Ints) -> Ints:
        """The position of each number, or -1."""
        if not len(self._sorted):
            return np.full(numbers.shape, -1)
        place = np.minimum(np.searchsorted(self._sorted, numbers), len(self._sorted) - 1)
        return np.where(self._sorted[place] == numbers, self._order[place], -1)

    def rows(self, numbers: Ints, users: Ints) -> Ints:
        """The positions of the nodes (m, k) of the elements numbered `users` (m,)."""
        rows = self.find(numbers)
        if (rows < 0).any():
            user, place = np.argwhere(rows < 0)[0]
            missing = f"{self.noun} {numbers[user, place]}"
            raise ModelError(f"Element {users[user]} uses {missing}, which is not in the file. Add or correct it.")
        return rows


def joined(pieces: Iterable[Ints], *tail: int) -> Ints:
    """Arrays of indices laid end to end; there may be none."""
    return np.concatenate([np.zeros((0, *tail), np.int64), *pieces])


@dataclass
class RawMesh:
    """Points (n, 3), and cells and groups in the order found. `notes` say what was left out or changed."""

    points: Floats
    numbers: Ints
    notes: list[str] = field(default_factory=list)
    cells: list[Cells] = field(default_factory=list)
    cell_count: int = 0
    groups: tuple[dict[str, list[Ints]], ...] = field(default_factory=lambda: ({}, {}, {}))
    """By dimension: rows of points, pairs of them, and positions of cells."""

    def add(self, shape: str, nodes: Ints, numbers: Ints) -> Ints:
        """Take cells of an element type, or of the shape "point" or "line"; returns what a group holds of them."""
        if shape in ("point", "line"):
            return nodes[:, 0] if shape == "point" else nodes[:, :2]
        self.cells.append(Cells(shape, nodes, numbers))
        self.cell_count += len(nodes)
        return np.arange(self.cell_count - len(nodes), self.cell_count)

    def group(self, shape: str, name: str, members: Ints) -> None:
        if len(members):
            self.groups[dimension(shape)].setdefault(name, []).append(members)

    def given(self) -> GivenMesh:
        """A cell that is listed twice, as gmsh 2.2 does for one in two groups, becomes one."""
        if not self.cell_count:
            raise ModelError(
                "The file has no triangles or quadrilaterals. Mesh the surface before saving; in gmsh, a model with "
                "physical groups needs a Physical Surface too."
            )
        cells, position = self._by_type()
        Labels(joined(each.numbers for each in cells), "element")
        nodes, edges, areas = (
            {name: joined(pieces, *pieces[0].shape[1:]) for name, pieces in each.items()} for each in self.groups
        )
        for name in [name for name in nodes if name in edges]:
            other = free_name(f"point {name}", [*nodes, *edges, *areas])
            nodes[other] = nodes.pop(name)
            self.notes.append(f"Both points and lines are called '{name}'; the points are now '{other}'.")
        areas = {name: sorted_set(position[members]) for name, members in areas.items()}
        if "all" in areas and len(areas["all"]) <= position.max():
            other = free_name("all", areas)
            areas[other] = areas.pop("all")
            self.notes.append(f"The name 'all' stands for the whole mesh, so the group 'all' is now '{other}'.")
        return GivenMesh(
            flattened(self.points, self.numbers, cells),
            self.numbers,
            cells,
            {name: sorted_set(rows) for name, rows in nodes.items()},
            edges,
            areas,
        )

    def _by_type(self) -> tuple[tuple[Cells, ...], Ints]:
        """One Cells for each element type, and where each listed cell has gone."""
        types = list(dict.fromkeys(each.element for each in self.cells if len(each.nodes)))
        own = [each for each in self.cells if each.element in types]
        kind = np.repeat([types.index(each.element) for each in own], [len(each.nodes) for each in own])
        found, position, count = [], np.zeros(self.cell_count, int), 0
        for index, element in enumerate(types):
            nodes = np.concatenate([each.nodes for each in own if each.element == element])
            numbers = joined(each.numbers for each in own if each.element == element)
            first = first_equal(np.sort(nodes, axis=1))
            kept = first == np.arange(len(nodes))
            position[kind == index] = count + (np.cumsum(kept) - 1)[first]
            found.append(Cells(element, nodes[kept], numbers[kept]))
            count += int(kept.sum())
        return tuple(found), position


def dimension(shape: str) -> int:
    return {"point": 0, "line": 1}.get(shape, 2)


def first_equal(rows: Ints | Floats) -> Ints:
    """For each of the `rows` (m, k), the position of the first that equals it."""
    order = np.lexsort(rows.T)
    new = np.append(True, (rows[order[1:]] != rows[order[:-1]]).any(axis=1))[: len(rows)]
    first = np.zeros(len(rows), int)
    first[order] = order[new][np.cumsum(new) - 1]
    return first


def free_name(name: str, taken: Iterable[str]) -> str:
    """`name`, with a number after it if it is taken or already has a meaning on a given mesh."""
    taken = taken if isinstance(taken, dict | set) else set(taken)
    free, count = name, 1
    while free in taken or re.fullmatch(r"all|node \d+|", free):
        count += 1
        free = f"{name} ({count})".strip()
    return free


def flattened(points: Floats, numbers: Ints, cells: Iterable[Cells]) -> Floats:
    """x and y of `points` (n, 3), if the cells lie in a plane of constant z."""
    wild = ~(np.abs(points) <= LARGEST_NUMBER).all(axis=1)
    if wild.any():
        raise ModelError(
            f"A coordinate is nan, infinite or past {LARGEST_NUMBER:g} at node {listing(numbers[wild][:9], most=4)}. "
            "Correct it."
        )
    used = np.zeros(len(points), bool)
    for each in cells:
        used[each.nodes] = True
    extent = np.ptp(points[used], axis=0)
    if extent[2] > _FLAT * extent.max():
        low, high = points[used, 2].min(), points[used, 2].max()
        raise ModelError(
            f"This is a 3D mesh, or a flat one outside the x-y plane: its z runs from {low:g} to {high:g}. "
            "Blockfem solves plane problems; lay the mesh flat in x and y."
        )
    return np.ascontiguousarray(points[:, :2], dtype=float)
