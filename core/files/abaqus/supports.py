"""*Boundary, *Transform, *Equation and springs to ground, as supports and ties."""

import numpy as np

from ...arrays import Floats, Ints, cross, left_of, length, unit
from ...model import Support, Tie
from ...model.names import node_name
from ..meshes.raw import Labels, joined
from ..text import excerpt
from .assembly import Scoped
from .job_mesh import JobMesh
from .keywords import Keyword, Place, Row, key_of
from .naming import named
from .steps import Applied

KEYWORDS = ("TRANSFORM", "EQUATION", "SPRING")

_TYPES = {
    "ENCASTRE": (0, 1), "PINNED": (0, 1), "XSYMM": (0,), "YSYMM": (1,), "ZSYMM": (),
    "XASYMM": (1,), "YASYMM": (0,), "ZASYMM": (0, 1),
}  # fmt: skip
"""The directions in the plane that each type of boundary holds."""
_MOST_TERMS = 1_000_000


def local_axes(mesh: JobMesh, keywords: list[Scoped]) -> Floats:
    """The unit vectors (nodes, 2, 2) of each node's first and second freedom."""
    axes = np.tile(np.eye(2), (len(mesh.used), 1, 1))
    for keyword, instance in keywords:
        if keyword.name != "TRANSFORM":
            continue
        if instance in mesh.geometry.placed:
            raise keyword.place.lacking("*Transform inside an instance that is moved or turned")
        nodes = mesh.target("node", Row(keyword.place, [keyword.required("NSET")]), 0, instance)[0]
        row, form = next(keyword.rows(), Row(keyword.place, [])), keyword.choice("TYPE", "R")
        a, b = row.numbers(0, 3), row.numbers(3, 3)
        if form == "R" and abs(a[2]) + abs(b[2]) <= 1e-9 * np.abs(a).max() and cross(a, b):
            first, turn = np.tile(unit(a[:2]), (len(nodes), 1)), np.sign(cross(a, b))
        elif form == "C" and length(b - a) < 1e-9 * abs(b[2] - a[2]):
            first, turn = unit(mesh.bare.nodes[nodes] - a[:2]), np.sign(b[2] - a[2])
        else:
            raise keyword.place.lacking("a *Transform whose first two axes are not in the x-y plane")
        if (length(first) == 0).any():
            raise keyword.place.fault("a node lies on the axis, so it has no radial direction. Take it off the set.")
        axes[nodes] = np.stack([first, turn * left_of(first)], axis=1)
    return axes


class Supports:
    def __init__(self, mesh: JobMesh, axes: Floats, boundaries: list[Applied], keywords: list[Scoped]) -> None:
        self.mesh, self.axes, self.notes = mesh, axes, list[str]()
        self.supports: list[Support] = []
        self.ties: list[Tie] = []
        self._held = np.full((len(axes), 2), np.nan)
        """The prescribed displacement along each node's own axes, nan where it is free."""
        self._set_in = np.full((len(axes), 2), -1)
        self._rollers: list[tuple[int, float]] = []
        self._terms = 0
        self._holding: tuple[list[str | None], ...] = ([], [])
        """The sets that are held in x, and in y."""
        preferred = [self._read_boundary(each) for each in boundaries]
        for keyword, instance in keywords:
            if keyword.name == "EQUATION":
                self._read_equations(keyword, instance)
        self._add_boundaries(preferred)
        self._add_springs([each for each in keywords if each.keyword.name == "SPRING"])

    def _read_boundary(self, applied: Applied) -> str | None:
        row, word = applied.row, key_of(applied.row.word(1))
        nodes, name = self.mesh.target("node", row)
        if word[:1].isalpha() and word not in _TYPES:
            raise row.place.fault(
                f"there is no boundary type '{excerpt(word)}'. Give freedoms, or one of {', '.join(_TYPES)}."
            )
        if word in _TYPES:
            directions, value = _TYPES[word], 0.0
        else:
            first, value = row.whole(1), applied.scale * row.number(3, 0.0)
            last = row.whole(2, 0) or first
            if not 1 <= first <= last or len(row.cells) > 4:
                raise row.place.fault(
                    "give a node or a set, the first freedom, the last freedom, and the displacement."
                )
            directions = tuple(range(first - 1, min(last, 2)))
            if last > 6 or (value and last > 2):
                self.notes.append(row.place.says("values for freedoms other than 1 and 2 were left out."))
        if value and applied.keyword.choice("TYPE", "DISPLACEMENT") != "DISPLACEMENT":
            raise applied.keyword.place.lacking("a prescribed velocity or acceleration")
        if value and not applied.step:
            self.notes.append(row.place.says("this displacement comes before any step; it is applied all the same."))
        for direction in directions:
            if ((self._set_in[nodes, direction] == applied.step) & (self._held[nodes, direction] != value)).any():
                self.notes.append(row.place.says("a freedom here was given another value above; this one is used."))
            self._held[nodes, direction], self._set_in[nodes, direction] = value, applied.step
            for axis in np.flatnonzero((np.abs(self.axes[nodes, direction]) > 1e-12).any(axis=0)):
                self._holding[axis].append(name)
        return name

    def _add_boundaries(self, preferred: list[str | None]) -> None:
        held = np.where(self.mesh.used[:, None], self._held, np.nan)
        count = (~np.isnan(held)).sum(axis=1)
        moved = np.einsum("nk,nkj->nj", np.nan_to_num(held), self.axes) + 0.0
        normal = np.where(np.isnan(held[:, :1]), self.axes[:, 1], self.axes[:, 0])
        by_name: dict[tuple[str, ...], dict[str, float]] = {}
        for axis, direction in enumerate("xy"):
            nodes = np.flatnonzero((count == 2) | ((count == 1) & (np.abs(normal[:, 1 - axis]) < 1e-12)))
            amounts, stem = moved[nodes, axis, None], f"held in {direction}"
            for names, value in named(self.mesh, "node", nodes, amounts, self._holding[axis], stem, overlap=True):
                for name in names:
                    by_name.setdefault((name,), {})[direction] = float(value[0])
        for on, values in by_name.items():
            fix = tuple(direction for direction, value in values.items() if not value)
            self.supports.append(Support(on, fix, {direction: value for direction, value in values.items() if value}))
        for node in np.flatnonzero((count == 1) & (np.abs(normal).min(axis=1) >= 1e-12)).tolist():
            self._add_equation({node: normal[node]}, float(np.nansum(held[node])))
        self._rollers.sort()
        table = np.array(self._rollers).reshape(-1, 2)
        again = np.append(False, np.diff(table[:, 0]) == 0)[: len(table)]
        for on, angle in named(
            self.mesh, "node", table[~again, 0].astype(int), table[~again, 1:], preferred, "rollers"
        ):
            self.supports.append(Support(on, roller=float(angle[0])))
        self.supports += [Support((self._name(int(node)),), roller=angle) for node, angle in table[again].tolist()]

    def _name(self, node: int) -> str:
        return node_name(int(self.mesh.bare.numbers[node]))

    def _add_equation(self, terms: dict[int, Floats], value: float) -> None:
        """The sum over nodes of a vector times the node's displacement equals `value`."""
        if len(terms) == 1 and not value:
            ((node, (x, y)),) = terms.items()
            self._rollers.append((node, round(float(np.degrees(np.arctan2(-x, y))), 10) % 180))
            return
        each = (
            (self._name(node), *term) for node, own in terms.items() for term in zip("xy", own.tolist(), strict=True)
        )
        self.ties.append(Tie(tuple(term for term in each if term[2]), value))

    def _read_equations(self, keyword: Keyword, instance: str) -> None:
        rows = iter(keyword.filled_rows())
        for head in rows:
            count, terms = head.whole(0), list[tuple[Ints, int, float]]()
            while len(terms) < count and (row := next(rows, None)):
                for column in range(0, len(row.cells), 3):
                    nodes = self.mesh.target("node", row, column, instance)[0]
                    terms.append((nodes, row.whole(column + 1) - 1, row.number(column + 2)))
            if len(terms) != count or not count or len(head.cells) > 1:
                raise head.place.fault("give the number of terms, and below it that many of node, freedom, factor.")
            if any(direction not in (0, 1) for _, direction, _ in terms):
                raise head.place.lacking("an equation in freedoms other than 1 and 2")
            size = len(terms[0][0])
            if any(len(nodes) not in (1, size) for nodes, _, _ in terms):
                raise head.place.fault("the sets of an equation must have as many nodes as its first, or one.")
            self._terms += size * count
            if self._terms > _MOST_TERMS:
                raise head.place.lacking(f"equations with more than {_MOST_TERMS:,} terms in all")
            for k in range(size):
                self._equation([(int(nodes[k % len(nodes)]), axis, by) for nodes, axis, by in terms], head.place)

    def _equation(self, terms: list[tuple[int, int, float]], place: Place) -> None:
        """A node of no element, held at a displacement, is how an equation gets a right-hand side."""
        vectors, value = dict[int, Floats](), 0.0
        for node, direction, factor in terms:
            if self.mesh.used[node]:
                vectors[node] = vectors.get(node, np.zeros(2)) + factor * self.axes[node, direction]
            elif np.isnan(self._held[node, direction]):
                raise place.lacking(f"an equation with {self._name(node)}, which is free and is in no element")
            else:
                value -= factor * float(self._held[node, direction])
        vectors = {node: vector for node, vector in vectors.items() if vector.any()}
        if not vectors:
            raise place.fault("this equation ties no node of the mesh. Correct or remove it.")
        self._add_equation(vectors, value)

    def _add_springs(self, keywords: list[Scoped]) -> None:
        stiffness = np.zeros((len(self.axes), 2))
        grounded = [each for each in self.mesh.geometry.elements if each.type.name == "SPRING1"]
        springs = Labels(joined(each.labels for each in grounded), "element")
        spring_nodes = self.mesh.nodes.find(joined(each.nodes[:, 0] for each in grounded))
        for keyword, instance in keywords:
            nodes, direction, value = self._read_spring(keyword, instance, springs, spring_nodes)
            np.add.at(stiffness[:, direction], nodes, value)
        for node in np.flatnonzero(stiffness.any(axis=1) & self.mesh.used).tolist():
            values = {direction: k for direction, k in zip("xy", stiffness[node].tolist(), strict=True) if k}
            self.supports.append(Support((self._name(node),), spring=values))

    def _read_spring(self, keyword: Keyword, instance: str, springs: Labels, nodes: Ints) -> tuple[Ints, int, float]:
        keyword.allow("ELSET")
        geometry, rows = self.mesh.geometry, keyword.filled_rows()
        labels = geometry.find_set("element", keyword.required("ELSET"), keyword.place, instance).labels
        geometry.spend(len(labels), keyword.place)
        own = springs.find(labels)
        if (own < 0).any() or len(rows) != 2 or rows[0].whole(0) not in (1, 2):
            raise keyword.place.lacking("springs other than linear ones to ground (SPRING1) in x or y")
        nodes = nodes[own]
        if (self.axes[nodes] != np.eye(2)).any() or not self.mesh.used[nodes].all():
            raise keyword.place.lacking("a spring on a node that has a *Transform or is in no element")
        return nodes, rows[0].whole(0) - 1, rows[1].number(0)
