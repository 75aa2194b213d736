"""Results as the textbook's programs print them: the listing, and the files of element and nodal values."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ...arrays import Bools, Floats, Ints, summed
from ...elements import ELEMENTS
from ...problems import ModelError, Problem, listing
from ...results.fields import STRESS_FIELDS, field_named
from ...results.result import Result
from ..atomic import write_text
from ..tables import element_table, member_table
from ..text import one_line

_STRESSES = {"sx": "SX", "sy": "SY", "txy": "TXY", "s1": "S1", "s2": "S2", "angle": "ANGLE SX->S1"}
_MEMBER_FORCES = {
    "axial_start": "Axial-1", "axial_end": "Axial-2", "stress_start": "Stress-1", "stress_end": "Stress-2",
    "shear_start": "Shear-1", "shear_end": "Shear-2", "moment_start": "Moment-1", "moment_end": "Moment-2",
}  # fmt: skip
_DISPLACEMENTS = ("ux", "uy", "u")


def write_listing(result: Result, path: Path) -> tuple[Problem, ...]:
    """Displacements, reactions, and each element's own stresses or each member's end forces."""
    if result.solution is None:
        raise ModelError("The listing holds a static solution, and vibration has none. Write a .csv or a .vtu instead.")
    result = result if result.mode is None else result.for_mode(None)
    parts = [one_line(result.model.title) + "\n"]
    if result.mesh.plane_count:
        parts.append(f"Plane {result.model.plane.title()} Analysis\n")
    parts += [*_node_tables(result), *_element_tables(result), *_member_tables(result)]
    write_text(path, "".join(parts))
    return (Problem("The listing holds the static solution; buckling is left out.", "warning"),) * bool(result.modes)


def _table(heading: str, labels: Sequence[object], titles: Sequence[str], values: Floats) -> str:
    """A heading line and rows of a label and `values` (rows, titles); nan is shown as a dash."""
    width = max(6, len(heading), *(len(str(label)) for label in labels[-1000:]))
    row = f"%{width}s" + " %14.6E" * len(titles) + "\n"
    rows = "".join(map(row.__mod__, zip(labels, *(values + 0.0).T.tolist(), strict=True)))
    rows = rows.replace(f" {'NAN':>14}", f" {'-':>14}")
    return heading.rjust(width) + "".join(f" {title:>14}" for title in titles) + "\n" + rows


def _node_labels(result: Result) -> Ints:
    """The nodes' numbers. A deck of members names its points by its own, which may have gaps."""
    numbers, named = result.mesh.node_numbers.copy(), result.mesh.point_nodes
    own = [int(name) for name in named if name.isdecimal() and len(name) < 10]
    if not result.mesh.plane_count and len(set(own)) == len(named):
        numbers += max(own) - len(own)
        numbers[list(named.values())] = own
    return numbers


def _node_tables(result: Result) -> Iterator[str]:
    numbers = _node_labels(result)
    order, of_node = np.argsort(numbers), result.structure.freedoms.of_node
    titles = ["X-Displ", "Y-Displ", *(["Rotation"] if (of_node[:, 2] >= 0).any() else [])]
    yield _table("Node#", numbers[order].tolist(), titles, np.append(result.q, np.nan)[of_node[order, : len(titles)]])
    rows, directions = np.nonzero(result.supported[order])
    nodes = order[rows]
    reactions = result.reactions[nodes, directions, None]
    if result.model.members:
        names = [f"{numbers[node]} {('Rx', 'Ry', 'Rm')[way]}" for node, way in zip(nodes, directions, strict=True)]
        yield _table("Node#", names, ["Reaction"], reactions)
    else:
        yield _table("DOF#", (2 * numbers[nodes] - 1 + directions).tolist(), ["Reaction"], reactions)


def _element_tables(result: Result) -> Iterator[str]:
    mesh = result.mesh
    quads, at_gauss_points = _gauss_values(result, "von_mises")
    if not quads.all():
        table = element_table(result)
        others = ~quads[table.index]
        values = np.stack([table[name][others] for name in _STRESSES], axis=1)
        yield _table("Elem#", mesh.element_numbers[table.index[others]].tolist(), list(_STRESSES.values()), values)
    if quads.any():
        order = np.argsort(mesh.element_numbers)
        order = order[quads[order]]
        titles = [f"vonMises-{k + 1}" for k in range(4)]
        yield _table("Elem#", mesh.element_numbers[order].tolist(), titles, at_gauss_points[order])


def _gauss_values(result: Result, field: str) -> tuple[Bools, Floats]:
    """Which elements are Q4, and a field (elements, 4) at their Gauss points, point k nearest the user's node k."""
    mesh, given, quad = result.mesh, result.model.mesh, ELEMENTS["Q4"]
    quads, values = np.zeros(mesh.plane_count, bool), np.zeros((mesh.plane_count, 4))
    nodes = np.zeros((mesh.plane_count, 4), int)
    for batch in mesh.batches("Listing elements"):
        if batch.element is quad:
            quads[batch.index], nodes[batch.index] = True, batch.nodes
            values[batch.index] = STRESS_FIELDS[field](result.plane.stresses.at(batch, quad.rule.points))
    if given is not None:
        listed = np.concatenate([mesh.given_nodes[cells.nodes[:, :3]] for cells in given.cells])
        turned = (listed != nodes[:, :3]).any(axis=1)
        values[turned] = values[turned][:, quad.reversal]
    return quads, values


def _member_tables(result: Result) -> Iterator[str]:
    if result.model.members:
        table = member_table(result)
        names = [column.name for column in table.columns if column.name in _MEMBER_FORCES]
        values = np.stack([table[name] for name in names], axis=1)
        titles = [_MEMBER_FORCES[name] for name in names]
        yield _table("Member", [one_line(name) for name in result.model.members], titles, values)


def write_element_values(result: Result, path: Path, field: str | None = None) -> tuple[Problem, ...]:
    """BESTFIT's input: each element's own value at its centre, or in a mesh of Q4 at its four Gauss points."""
    field = _plane_field(result, field, list(STRESS_FIELDS))
    quads, values = _gauss_values(result, field)
    values = values[np.argsort(result.mesh.element_numbers)] if quads.all() else element_table(result)[field][:, None]
    _write_values(result, path, field, values)
    return _members_left_out(result)


def write_nodal_values(result: Result, path: Path, field: str | None = None) -> tuple[Problem, ...]:
    """BESTFIT's output, which CONTOURA and CONTOURB draw: a value at each node, smoothed as the result is."""
    field = _plane_field(result, field, [*STRESS_FIELDS, *_DISPLACEMENTS])
    values = result.plane.field(field)
    nodes = values.layout.nodes
    spots = np.bincount(nodes)
    mean = summed(nodes, values.values, len(spots)) / spots
    _write_values(result, path, field, mean[np.argsort(result.mesh.node_numbers[: len(spots)]), None])
    jumps = np.count_nonzero(spots > 1) if field not in _DISPLACEMENTS else 0
    cause = f"The file has one value for each node, so at the {jumps:,} nodes where {field} jumps it has the mean."
    return (Problem(cause, "warning"),) * bool(jumps) + _members_left_out(result)


def _plane_field(result: Result, field: str | None, known: list[str]) -> str:
    if not result.mesh.plane_count:
        raise ModelError("This file holds values of plane elements, and the model has none. Write a .csv instead.")
    if field_named(field or "von_mises").name not in known:
        raise ModelError(f"This file cannot hold the field '{field}'. Use {listing(known, 'or', 20)}.")
    return field or "von_mises"


def _write_values(result: Result, path: Path, field: str, values: Floats) -> None:
    row = " ".join(["%14.6E"] * values.shape[1]) + "\n"
    rows = "".join(map(row.__mod__, map(tuple, (values + 0.0).tolist())))
    write_text(path, f"{field} {one_line(result.model.title)}".rstrip() + "\n" + rows)


def _members_left_out(result: Result) -> tuple[Problem, ...]:
    return (Problem("The file holds the plane elements only; members are left out.", "warning"),) * bool(
        result.model.members
    )
