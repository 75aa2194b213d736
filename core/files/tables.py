"""Nodes, elements, members and reactions as columns, for the window, the report and CSV files.

Each function takes a Result, or a Structure (a model and its mesh), which gives the columns that need no solve.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..analysis.structure import Structure
from ..arrays import Floats, Ints, length
from ..elements import plane
from ..model.units import Quantity, unit_label
from ..results.fields import PROBED, STRESS_FIELDS
from ..results.result import Result


@dataclass(frozen=True, eq=False)
class Column:
    """`values` (rows,) are floats, with nan for an empty cell, or Python strings (dtype object).

    Numbers that are `whole` are labels, to be shown with all their digits.
    """

    name: str
    values: NDArray[Any]
    unit: str = ""
    whole: bool = False

    @property
    def header(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def is_text(self) -> bool:
        return self.values.dtype == object


@dataclass(frozen=True, eq=False)
class Table:
    """Row k is about the node, plane element or member whose index in the mesh is `index[k]`."""

    title: str
    kind: Literal["node", "element", "member"]
    index: Ints
    columns: tuple[Column, ...]
    note: str = ""
    """What a reader of the numbers must know, if anything."""

    def __len__(self) -> int:
        return len(self.index)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return {column.name: column.values for column in self.columns}[name]

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(column.header for column in self.columns)


def material_names(structure: Structure) -> list[str]:
    """The material of each of the mesh's parts; "" where none is given."""
    defined = structure.model.blocks or structure.model.regions
    return [defined[str(name)].material if name in defined else "" for _, name in structure.mesh.parts]


class _Columns(list[Column]):
    def __init__(self, subject: Structure | Result) -> None:
        self.structure = subject.structure if isinstance(subject, Result) else subject
        self.mesh, self.model = self.structure.mesh, self.structure.model

    def labels(self, name: str, numbers: Ints | Floats) -> None:
        self.append(Column(name, numbers.astype(float), whole=True))

    def text(self, name: str, words: Iterable[object], choice: Ints | slice = slice(None)) -> None:
        self.append(Column(name, np.array([str(word) for word in words], dtype=object)[choice]))

    def numbers(self, name: str, values: Floats, quantity: Quantity | None = None) -> None:
        self.append(Column(name, values + 0.0, unit_label(quantity or PROBED[name].quantity, self.model.units)))

    def places(self, points: Floats) -> None:
        self.numbers("x", points[:, 0], "length")
        self.numbers("y", points[:, 1], "length")

    def nodes(self, index: Ints) -> None:
        self.labels("node", self.mesh.node_numbers[index])
        if self.mesh.point_nodes:
            named = np.zeros(len(self.mesh.nodes), int)
            named[list(self.mesh.point_nodes.values())] = np.arange(len(self.mesh.point_nodes)) + 1
            self.text("point", ["", *self.mesh.point_nodes], named[index])
        self.places(self.mesh.nodes[index])

    def reactions(self, result: Result, index: Ints) -> None:
        values = np.where(result.supported[index].any(axis=1, keepdims=True), result.reactions[index], np.nan)
        self.numbers("rx", values[:, 0])
        self.numbers("ry", values[:, 1])
        if result.supported[:, 2].any():
            self.numbers("rm", np.where(result.supported[index, 2], values[:, 2], np.nan))


def node_table(subject: Structure | Result) -> Table:
    """One row for each node, in the order of their numbers."""
    columns, note = _Columns(subject), ""
    index = np.argsort(columns.mesh.node_numbers, kind="stable")
    columns.nodes(index)
    if isinstance(subject, Result):
        moved = np.append(subject.q, np.nan)[subject.structure.freedoms.of_node[index]]
        columns.numbers("ux", moved[:, 0])
        columns.numbers("uy", moved[:, 1])
        columns.numbers("u", length(moved))
        if "rz" in subject.field_names:
            columns.numbers("rz", moved[:, 2])
        if subject.mesh.plane_count:
            note = _nodal_stresses(columns, subject, index)
        if subject.static:
            columns.reactions(subject, index)
    return Table("Nodes", "node", index, tuple(columns), note)


def _nodal_stresses(columns: _Columns, result: Result, index: Ints) -> str:
    """Add the stress columns, and say what was done about jumps."""
    layout = result.plane.layout
    doubled = np.flatnonzero(np.bincount(layout.nodes)[layout.nodes] > 1)
    spot = np.full(len(index), -1)
    spot[layout.nodes] = np.arange(len(layout.nodes))
    falling = doubled[np.argsort(-result.plane.field("von_mises").values[doubled], kind="stable")]
    jumps, highest = np.unique(layout.nodes[falling], return_index=True)
    spot[jumps] = falling[highest]
    for name in STRESS_FIELDS:
        columns.numbers(name, np.append(result.plane.field(name).values, np.nan)[spot[index]])
    if not len(jumps):
        return ""
    side = np.full(len(index), np.nan)
    side[jumps] = result.mesh.element_numbers[layout.elements[spot[jumps]]]
    columns.labels("stress_from_element", side[index])
    return (
        f"The stress jumps at {len(jumps):,} nodes. Their rows hold the side with the higher von Mises stress, "
        "and name an element on that side."
    )


def element_table(subject: Structure | Result) -> Table:
    """One row for each plane element, with its own unsmoothed stresses at its centre."""
    columns = _Columns(subject)
    mesh = columns.mesh
    count, widest = mesh.plane_count, max((each.nodes.shape[1] for each in mesh.sets), default=0)
    kind, nodes = np.zeros(count, int), np.full((count, widest), np.nan)
    for position, each in enumerate(mesh.sets):
        kind[each.index], nodes[each.index, : each.nodes.shape[1]] = position, mesh.node_numbers[each.nodes]
    centres, areas = np.zeros((count, 2)), np.zeros(count)
    stresses = {name: np.zeros(count) for name in STRESS_FIELDS} if isinstance(subject, Result) else {}
    for each in mesh.batches("Listing elements"):
        centre, xy = each.element.centre[None], mesh.nodes[each.nodes]
        centres[each.index] = plane.positions(each.element, xy, centre)[:, 0]
        areas[each.index] = plane.areas(each.element, xy).sum(axis=1)
        if isinstance(subject, Result):
            stress = subject.plane.stresses.at(each, centre)
            for name, values in stresses.items():
                values[each.index] = STRESS_FIELDS[name](stress)[:, 0]
    index = np.argsort(mesh.element_numbers, kind="stable")
    columns.labels("element", mesh.element_numbers[index])
    columns.text("type", [each.element.name for each in mesh.sets], kind[index])
    columns.text(
        "region" if columns.model.mesh else "block", [name for _, name in mesh.parts], mesh.element_part[index]
    )
    columns.text("material", material_names(columns.structure), mesh.element_part[index])
    for place in range(widest):
        columns.labels(f"node{place + 1}", nodes[index, place])
    columns.places(centres[index])
    columns.numbers("area", areas[index], "area")
    for name, values in stresses.items():
        columns.numbers(name, values[index])
    if isinstance(subject, Result) and count:
        columns.numbers("error", 100 * subject.plane.estimate.by_element[index])
    return Table("Elements", "element", index, tuple(columns))


def member_table(subject: Structure | Result) -> Table:
    """One row for each member: the forces just inside its two ends, and their extremes along it."""
    columns = _Columns(subject)
    mesh, members = columns.mesh, columns.model.members
    columns.text("member", members)
    columns.text("type", [each.type for each in members.values()])
    columns.text("start", [each.ends[0] for each in members.values()])
    columns.text("end", [each.ends[1] for each in members.values()])
    columns.numbers("length", length(np.diff(mesh.nodes[mesh.members.ends], axis=1)[:, 0]), "length")
    if isinstance(subject, Result) and members:
        stations = subject.members.stations()
        first = np.searchsorted(stations.member, np.arange(len(members)))
        last = np.append(first[1:], len(stations.member)) - 1
        for name in [name for name in ("axial", "stress", "shear", "moment") if name in subject.field_names]:
            values = stations.values[name]
            lowest, highest = np.fmin.reduceat(values, first), np.fmax.reduceat(values, first)
            for ending, chosen in (("start", values[first]), ("end", values[last]), ("min", lowest), ("max", highest)):
                columns.numbers(f"{name}_{ending}", chosen, PROBED[name].quantity)
        columns.numbers("u_max", np.fmax.reduceat(stations.values["u"], first), "length")
    return Table("Members", "member", np.arange(len(members)), tuple(columns))


def reaction_table(result: Result) -> Table:
    """One row for each node that a support, a spring to ground or a tie acts on; none for a mode."""
    columns = _Columns(result)
    index = np.flatnonzero(result.supported.any(axis=1) & (result.static is not None))
    index = index[np.argsort(result.mesh.node_numbers[index], kind="stable")]
    columns.nodes(index)
    columns.reactions(result, index)
    return Table("Reactions", "node", index, tuple(columns))
