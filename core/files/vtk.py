"""A mesh, or a result with all its load cases or modes, as a .vtu or .vtk file for ParaView."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..analysis.structure import Structure
from ..arrays import Floats, Ints
from ..progress import report
from ..results.fields import FIELDS, STRESS_FIELDS
from ..results.result import Result
from .atomic import replacing
from .tables import material_names
from .text import ascii_name
from .vtk_grid import full_cells, member_points

_Arrays = dict[str, NDArray[Any]]


def write_vtk(subject: Structure | Result, path: Path) -> None:
    """Write XML or, for the extension .vtk, the legacy format."""
    import meshio

    structure, shown = (subject.structure, _views(subject)) if isinstance(subject, Result) else (subject, {})
    grid = _Grid(structure, list(shown.values()))
    at_points, in_cells = grid.point_labels(), grid.cell_labels()
    for done, (prefix, result) in enumerate(shown.items()):
        report("Exporting", done / len(shown))
        whole = not prefix or result.mode is None
        at_points |= {prefix + name: values for name, values in grid.point_fields(result, whole).items()}
        in_cells |= {prefix + name: values for name, values in grid.cell_fields(result, whole).items()}
    cuts = np.cumsum([len(cells) for _, cells in grid.cells])[:-1]
    by_block = {name: np.split(values, cuts) for name, values in in_cells.items()}
    content = meshio.Mesh(_in_space(grid.places), grid.cells, at_points, by_block)
    with replacing(path) as temporary:
        if path.suffix.lower() == ".vtk":
            meshio.vtk.write(temporary, content, fmt_version="4.2")
        else:
            meshio.vtu.write(temporary, content, header_type="UInt64")


def _views(result: Result) -> dict[str, Result]:
    """The result itself and its modes or load cases, by the prefix of their arrays; a number keeps those apart."""
    views = {"": result}
    if result.modes:
        return views | {f"mode{k + 1}_": result.for_mode(k) for k in range(len(result.modes.values))}
    names = [*result.model.cases, *result.model.combinations]
    for number, name in enumerate(names if len(names) > 1 else (), 1):
        views[ascii_name(f"case{number} {name}")[:60] + "_"] = result.for_case(name)
    return views


def _in_space(vectors: Floats) -> Floats:
    return np.column_stack([vectors, np.zeros(len(vectors))])


class _Grid:
    """The plane elements' points and cells, followed by the members'. A field is nan where it does not exist."""

    def __init__(self, structure: Structure, results: list[Result]) -> None:
        self.structure, self.mesh = structure, structure.mesh
        self.plane, self.along = full_cells(self.mesh, results), member_points(structure, results)
        self.places = np.concatenate([self.plane.spread(self.plane.layout.points), self.along.places(self.mesh)])
        self.nodes = np.concatenate([self.plane.nodes, self.along.nodes(self.mesh)])
        self.cells = [
            (each.element.vtk_name, cells) for each, cells in zip(self.mesh.sets, self.plane.cells, strict=True)
        ]
        if len(self.along.lines):
            self.cells.append(("line", len(self.plane.nodes) + self.along.lines))
        self.elements = np.concatenate([np.zeros(0, int), *(each.index for each in self.mesh.sets)])
        self.line_elements = self.along.element[self.along.lines[:, 0]]

    def point_labels(self) -> _Arrays:
        return {"node_number": np.append(self.mesh.node_numbers, 0)[self.nodes].astype(np.int64)}

    def cell_labels(self) -> _Arrays:
        """Blocks, members and materials count from 1 in the model's order; 0 stands for none."""
        mesh, model = self.mesh, self.structure.model
        part, member = mesh.element_part[self.elements], mesh.members.member[self.line_elements]

        def ids(names: list[str], known: list[str]) -> Ints:
            place = {name: number for number, name in enumerate(known, 1)}
            return np.array([place.get(name, 0) for name in names], dtype=int)

        blocks = ids([str(each.key) for each in mesh.parts], [*model.blocks, *model.regions])
        of_parts = ids(material_names(self.structure), list(model.materials))
        of_members = ids([each.material for each in model.members.values()], list(model.materials))
        labels = {
            "element_number": (mesh.element_numbers[self.elements], mesh.member_element_numbers[self.line_elements]),
            "material_id": (of_parts[part], of_members[member]),
            "block_id": (blocks[part], 0 * member),
        }
        labels |= {"member_id": (0 * part, member + 1)} if model.members else {}
        return {name: np.concatenate(both).astype(np.int64) for name, both in labels.items()}

    def point_fields(self, result: Result, whole: bool) -> _Arrays:
        """Every field, or if not `whole` the displacement alone."""
        plane, members = self._of_plane(result, whole), self._of_members(result)

        def joined(name: str) -> Floats:
            halves = (plane, len(self.plane.nodes)), (members, len(self.along.element))
            return np.concatenate([half[name] if name in half else np.full(count, np.nan) for half, count in halves])

        found = {"displacement": _in_space(np.stack([joined("ux"), joined("uy")], axis=1))}
        if not whole:
            return found
        found |= {name: joined(name) for name in result.field_names if name != "error"}
        if plane:
            angle = np.radians(found["angle"])
            found["s1_direction"] = _in_space(np.stack([np.cos(angle), np.sin(angle)], axis=1))
            found["s2_direction"] = _in_space(np.stack([-np.sin(angle), np.cos(angle)], axis=1))
        if result.static:
            # A doubled node has its reaction once, so that sums come out right.
            nodes, first = np.unique(self.nodes, return_index=True)
            reactions = np.zeros((len(self.nodes), 3))
            reactions[first[nodes >= 0]] = result.reactions[nodes[nodes >= 0]]
            found["reaction"] = _in_space(reactions[:, :2])
            found |= {"reaction_moment": reactions[:, 2].copy()} if "rz" in found else {}
        return found

    def _of_plane(self, result: Result, whole: bool) -> dict[str, Floats]:
        if not self.mesh.plane_count:
            return {}
        moved = self.plane.spread(result.displacements[self.plane.layout.nodes])
        found = {"ux": moved[:, 0], "uy": moved[:, 1], "u": np.hypot(*moved.T)}
        if whole:
            spots = self.plane.spots_in(result.plane.layout)
            for name in STRESS_FIELDS:
                found[name] = self.plane.spread(result.plane.field(name).values[spots, None])[:, 0]
            # An angle cannot be interpolated across its jump from 90° to -90°.
            added = self.plane.nodes < 0
            found["angle"][added] = np.degrees(np.arctan2(2 * found["txy"], found["sx"] - found["sy"])[added]) / 2
        return found

    def _of_members(self, result: Result) -> dict[str, Floats]:
        if not len(self.along.element):
            return {}
        x = self.along.fraction * self.structure.beams.length[self.along.element]
        return result.members.at(self.along.element, x, self.along.after).values

    def cell_fields(self, result: Result, whole: bool) -> _Arrays:
        found: _Arrays = {}
        if whole and self.mesh.plane_count:
            error = 100 * result.plane.estimate.by_element[self.elements]
            found[FIELDS["error"].name] = np.pad(error, (0, len(self.line_elements)), constant_values=np.nan)
        if result.modes and result.mode is not None:
            count = len(self.elements) + len(self.line_elements)
            found["buckling_factor" if result.solution else "frequency"] = np.full(
                count, result.modes.values[result.mode]
            )
        return found
