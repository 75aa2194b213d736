"""A plane model as a complete deck for the textbook's CST or QUAD, in the layout with NCH and NPR."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...analysis.constraints import constraints_of
from ...analysis.heat import Heat
from ...analysis.loads import Loading, case_factors, loading
from ...analysis.structure import Structure
from ...analysis.supports import Equations
from ...arrays import Floats, Ints
from ...elements import plane
from ...meshing import Mesh, build_mesh
from ...model import Model
from ...model.checks import check
from ...problems import Item, ModelError, Problem, error, listing, refuse_errors
from ...results.result import Result
from ..atomic import write_text
from ..tables import material_names
from ..text import one_line, rows_text
from .models import material_name

_Columns = tuple[Floats | Ints, ...]
_BANNER = "Written by Blockfem; the next line is the title"


def write_deck(subject: Model | Result, path: Path) -> tuple[Problem, ...]:
    """Write the deck, with the loads of a result's case or else all loads, and return what it leaves out.

    A model that has no loads or supports yet and cannot be solved is written as MESHGEN writes a mesh.
    """
    model, case = (subject.model, subject.case) if isinstance(subject, Result) else (subject, None)
    structure = subject.structure if isinstance(subject, Result) else Structure(model, build_mesh(model))
    _refuse_unfit(structure)
    faults = [] if isinstance(subject, Result) else check(model)
    unfinished = any(each.severity == "error" for each in faults) or "" in material_names(structure)
    writer = _Writer(structure)
    if unfinished and not (model.supports or model.ties or model.loads):
        text = writer.bare()
    else:
        refuse_errors(faults)
        text = writer.complete(case)
    write_text(path, text)
    return tuple(Problem(note, "warning") for note in writer.notes)


def _refuse_unfit(structure: Structure) -> None:
    model, mesh = structure.model, structure.mesh
    refuse_errors(mesh.problems)
    if model.members or not mesh.plane_count:
        cause = "has members, which CST and QUAD lack" if model.members else "has no plane elements"
        raise ModelError(f"No deck can be written, since this model {cause}. Save it as a model file (.toml) instead.")
    if higher := {each.element.full.name for each in mesh.sets if each.element.full.order > 1}:
        cause = f"No deck can be written with {listing(sorted(higher))} elements: CST takes T3, and QUAD takes Q4."
        raise ModelError(f"{cause} Use one of those, or write an Abaqus job (.inp).")
    for index, support in enumerate(model.supports):
        if any(support.spring.values()):
            cause = "a deck has no springs. Fix those points instead, or save a model file (.toml)."
            raise ModelError(error(Item("support", index), cause))


class _Writer:
    """Nodes and elements are numbered from 1 in the order of their own numbers."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.model, self.mesh = structure, structure.model, structure.mesh
        self.notes: list[str] = []
        self.nodes, self.elements = np.argsort(self.mesh.node_numbers), np.argsort(self.mesh.element_numbers)
        self.node_numbers = np.argsort(self.nodes) + 1
        self.corners = max(each.element.corners for each in self.mesh.sets)
        self.materials = list(dict.fromkeys(material_names(structure)))
        self.materials.sort(key=[*self.model.materials, *self.materials].index)
        numbered = [name for name in self.materials if re.fullmatch("material [0-9]+", name)]
        if moved := [name for name in numbered if name != material_name(self.materials.index(name) + 1)]:
            places = listing(f"{name} is number {self.materials.index(name) + 1}" for name in moved)
            self.notes.append(f"A deck has no gaps in its numbers, so in it {places}.")
        for noun, numbers in (("nodes", self.mesh.node_numbers), ("elements", self.mesh.element_numbers)):
            if not np.array_equal(np.sort(numbers), _counted(len(numbers))):
                self.notes.append(f"A deck has no gaps in its numbers, so the {noun} are numbered anew, in order.")
        if len(self.mesh.sets) > 1:
            self.notes.append("Each triangle is written as a quadrilateral with a node twice, which acts the same.")

    def bare(self) -> str:
        self.notes.append("The model cannot be solved yet, so the deck holds only its mesh, as MESHGEN's output does.")
        return self._opening("0 0 2 3 0", "")

    def complete(self, case: str | None) -> str:
        factors = case_factors(self.model, case)
        rise, forces = self._loads(loading(self.structure, factors))
        loaded = np.flatnonzero(forces)
        equations = constraints_of(self.structure).equations
        held, ties = self._supports(equations, np.array([factors.get(each, 0.0) for each in self.model.cases]))
        thickness = self.structure.parts.thickness[self.mesh.element_part]
        table = [(each.E, each.nu, each.alpha) for each in map(self.model.materials.__getitem__, self.materials)]
        self.notes += self._left_out(case)
        counts = f"{len(held[0])} {len(loaded)} 2 3 {len(ties[0])}"
        return "".join(
            [
                self._opening(counts, " Thickness TempRise", thickness, rise),
                "DOF# Displacement\n" + rows_text(*held),
                "DOF# Load\n" + rows_text(loaded + 1, forces[loaded]),
                "MAT# E Nu Alpha\n" + rows_text(_counted(len(table)), *np.array(table, dtype=float).T),
                "B1 i B2 j B3 (B1*Qi + B2*Qj = B3)\n" + rows_text(*ties),
            ]
        )

    def _opening(self, counts: str, heading: str, *values: Floats) -> str:
        """The deck down to its elements, which have `values` (elements,) under `heading`."""
        mesh = self.mesh
        material = np.array([self.materials.index(name) + 1 for name in material_names(self.structure)])
        columns = [*self.node_numbers[_corners(mesh, self.corners)].T, material[mesh.element_part], *values]
        return "".join(
            [
                f"{_BANNER}\n{one_line(self.model.title)}\n",
                "NN NE NM NDIM NEN NDN\n",
                f"{len(mesh.nodes)} {mesh.plane_count} {len(self.materials)} 2 {self.corners} 2\n",
                f"ND NL NCH NPR NMPC\n{counts}\n",
                "Node# X Y\n" + rows_text(_counted(len(mesh.nodes)), *mesh.nodes[self.nodes].T + 0.0),
                f"Elem# {' '.join(f'N{k + 1}' for k in range(self.corners))} Mat#{heading}\n",
                rows_text(_counted(mesh.plane_count), *(column[self.elements] for column in columns)),
            ]
        )

    def _loads(self, applied: Loading) -> tuple[Floats, Floats]:
        """Each element's mean temperature rise, and all the rest as forces on the deck's freedoms."""
        heat, rise = applied.heat, applied.heat.uniform.copy()
        for batch in self.mesh.batches("Writing the deck") if heat.formulas else ():
            places = plane.positions(batch.element, self.mesh.nodes[batch.nodes], batch.element.fine_rule.points)
            rise[batch.index] = heat.at(batch.index, places).mean(axis=1)
        if heat.formulas:
            self.notes.append(
                "A deck has one temperature rise in each element, so a formula is written as its mean there. "
                "The displacements stay the same; stresses away from the centres of elements do not."
            )
        # A triangle's forces depend on the mean alone. What a quadrilateral's mean leaves over becomes nodal forces.
        rest = Heat(heat.uniform - rise, heat.formulas) if self.corners == 4 else Heat(np.zeros_like(rise), ())
        forces = replace(applied, heat=rest).vector()
        return rise, forces.reshape(-1, 2)[self.nodes].ravel()

    def _supports(self, equations: Equations, weights: Floats) -> tuple[_Columns, _Columns]:
        """The columns of the prescribed displacements, which are the equations of one term, and of the ties."""
        matrix, values = equations.matrix.sorted_indices(), equations.values @ weights
        sizes, starts = np.diff(matrix.indptr), matrix.indptr[:-1]
        if (sizes > 2).any():
            cause = "a deck's tie joins two freedoms, and this one has more. Split it, or save a model file (.toml)."
            raise ModelError(error(equations.item(int(sizes.argmax())), cause))
        freedoms = 2 * self.node_numbers[matrix.indices // 2] - 1 + matrix.indices % 2
        single, first = np.flatnonzero(sizes == 1), starts[sizes == 2]
        single = single[np.argsort(freedoms[starts[single]])]
        held = freedoms[starts[single]], values[single] / matrix.data[starts[single]] + 0.0
        return held, (
            matrix.data[first],
            freedoms[first],
            matrix.data[first + 1],
            freedoms[first + 1],
            values[sizes == 2],
        )

    def _left_out(self, case: str | None) -> Iterator[str]:
        if self.model.plane == "strain":
            yield "A deck does not say that it is plane strain. Choose that when you run it (--plane strain)."
        if self.model.analysis.type != "static":
            yield f"A deck is a static analysis; the {self.model.analysis.type} analysis and densities are left out."
        if case is None and len(self.model.cases) > 1:
            yield "A deck has one load case, so all loads act together in it. Choose a case to write just that one."


def _counted(count: int) -> Ints:
    return np.arange(1, count + 1)


def _corners(mesh: Mesh, count: int) -> Ints:
    """The nodes (elements, count) of each element; among quadrilaterals, a triangle repeats its last."""
    nodes = np.zeros((mesh.plane_count, count), int)
    for each in mesh.sets:
        nodes[each.index] = each.nodes[:, np.minimum(np.arange(count), each.element.corners - 1)]
    return nodes
