"""A plane model as a complete job that both Abaqus and CalculiX run."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from ...analysis.constraints import constraints_of
from ...analysis.loads import EdgeLoad, Loading, case_factors, loading
from ...analysis.structure import Structure
from ...arrays import Bools, Floats, length
from ...elements import plane
from ...meshing import build_mesh
from ...model import Model
from ...model.checks import check
from ...model.names import side_name
from ...problems import ModelError, Problem, listing, refuse_errors
from ...progress import report
from ...results.result import Result
from ..atomic import replacing
from ..text import one_line
from .spelling import AT_ONCE, Names, listed, number, table
from .written_mesh import WrittenMesh

_OUTPUT = ("*NODE PRINT, NSET=NALL", "U", "*EL PRINT, ELSET=EALL", "S", "*NODE FILE", "U, RF", "*EL FILE", "S")
_NEAREST = {"Q9": "Q8", "T10": "T6"}
_WHY_CONSTANTS = (
    "** Isotropic in the plane. CalculiX solves plane stress with a layer of solid elements, which stiffens it;",
    "** Poisson's ratios of zero through the thickness make that layer act as true plane stress.",
)


def write_abaqus(subject: Model | Result, path: Path) -> list[Problem]:
    """Write one step, with a result's load case or else all loads together. Returns what will differ there."""
    model = subject.model if isinstance(subject, Result) else subject
    if model.members:
        raise ModelError("An Abaqus job is written for plane models only. Remove the springs, bars and beams.")
    refuse_errors(check(model))
    model, notes = _in_abaqus_elements(model)
    structure = subject.structure if isinstance(subject, Result) and not notes else Structure(model, build_mesh(model))
    refuse_errors(structure.mesh.problems)
    job = _Job(structure, subject.case if isinstance(subject, Result) else None)
    lines = job.lines()
    with replacing(path) as temporary, temporary.open("wb") as file:
        while some := list(islice(lines, AT_ONCE)):
            report("Writing the job")
            file.write("\n".join([*some, ""]).encode("utf-8", "replace"))
    return [Problem(note, "warning") for note in dict.fromkeys([*notes, *job.notes, *job.written.notes])]


def _in_abaqus_elements(model: Model) -> tuple[Model, list[str]]:
    """The model with the nearest element in each block whose own Abaqus lacks, and a note if there is such a block."""
    lacking = sorted({block.element for block in model.blocks.values()} & set(_NEAREST))
    if not lacking:
        return model, []
    blocks = {
        name: replace(each, element=_NEAREST.get(each.element, each.element)) for name, each in model.blocks.items()
    }
    nearest = listing(_NEAREST[name] for name in lacking)
    return replace(model, blocks=blocks), [
        f"Abaqus has no {listing(lacking, 'or')}, so the job has {nearest} instead, and other node numbers. "
        f"To compare the two programs, use {nearest} here too."
    ]


class _Job:
    def __init__(self, structure: Structure, case: str | None) -> None:
        self.structure, self.model, self.mesh = structure, structure.model, structure.mesh
        self.written, self.notes, self.names = WrittenMesh(structure), list[str](), Names("NALL", "EALL", "ALL")
        self.static = self.model.analysis.type == "static"
        self.factors = case_factors(self.model, case) if self.static else {}
        self.loading: Loading = loading(structure, self.factors)
        if self.model.plane == "strain" and any(each.element.name == "Q4" for each in self.mesh.sets):
            self.notes.append("Abaqus integrates CPE4 selectively, so on a coarse mesh it is less stiff than Q4 here.")
        if self.static and len(self.model.cases) > 1:
            self.notes.append(f"The job has one step, with {f'the loads of {case!r}' if case else 'all the loads'}.")

    def lines(self) -> Iterator[str]:
        constraints = constraints_of(self.structure)
        factors = np.array([self.factors.get(case, 0.0) for case in self.model.cases])
        equations, boundaries = self.written.constraint_lines(constraints, factors)
        temperatures, share = self._temperatures()
        yield from ("*HEADING", one_line(self.model.title, 80).lstrip("* ") or "Blockfem model")
        yield from [f"** Units: {self.model.units}"] if self.model.units else []
        yield from self.written.lines()
        yield from self._node_sets()
        yield from self._sections(share)
        yield from self.written.spring_lines(constraints.springs)
        yield from equations
        sets, weights, weighs = self._weights()
        yield from sets
        if temperatures.any():
            yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0.")
        yield from ("*STEP", "*STATIC") if self.static else ("*STEP", "*FREQUENCY", str(self.model.analysis.modes))
        yield from boundaries
        yield from self._loads(weights, weighs)
        if temperatures.any():
            yield "*TEMPERATURE"
            varied = table(self.written.nodes, temperatures[:, None])
            yield from varied if np.ptp(temperatures) else [f"NALL, {number(temperatures[0])}"]
        yield from (*_OUTPUT, "*END STEP")

    def _node_sets(self) -> Iterator[str]:
        """The points, sides and groups, for whoever takes the job further."""
        sets = {name: np.array([node]) for name, node in self.mesh.point_nodes.items()}
        points = {node: name for name, node in self.mesh.point_nodes.items()}
        for side in self.mesh.sides.values():
            sets[side_name((points[int(side.nodes[0])], points[int(side.nodes[-1])]))] = side.nodes
        if self.model.mesh is not None:
            sets |= {name: self.mesh.given_nodes[rows] for name, rows in self.model.mesh.node_groups.items()}
        for name, nodes in sets.items():
            if (nodes >= 0).any():
                yield f"*NSET, NSET={self.names.new(name, 'SET')}"
                yield from listed(np.unique(self.written.nodes[nodes[nodes >= 0]]))

    def _temperatures(self) -> tuple[Floats, Floats]:
        """A temperature for each node, and the share (elements,) of it that each element feels."""
        heat, count = self.loading.heat, len(self.written.nodes)
        low, high = np.full(count, np.inf), np.full(count, -np.inf)
        for each, cells in zip(self.mesh.sets, self.written.full.cells, strict=True):
            values = heat.at(each.index, self.written.points[cells])
            np.minimum.at(low, cells, values)
            np.maximum.at(high, cells, values)
        if (high - low).max() <= 1e-12 * np.abs(high).max():
            if heat.formulas:
                self.notes.append(
                    "The temperature formula is written at the nodes. Between them Abaqus and CalculiX interpolate, "
                    "or in a Q4 take the mean, which on a coarse mesh changes the answer. T6 and Q8 come closest."
                )
            return high, np.ones(self.mesh.plane_count)
        if heat.formulas:
            raise ModelError(
                "Abaqus keeps one temperature at a node, and here a formula's temperature jumps between blocks. "
                "Use one formula throughout, or one number for each block."
            )
        self.notes.append(
            "Abaqus keeps one temperature at a node, and here it jumps between blocks. So all nodes have the largest "
            "rise, and each block's expansion coefficient is scaled to give its true thermal strain."
        )
        largest = heat.uniform[np.abs(heat.uniform).argmax()]
        return np.full(count, largest), heat.uniform / largest

    def _sections(self, share: Floats) -> Iterator[str]:
        materials: dict[tuple[str, float], str] = {}
        names = Names()
        if any(self._thins(region.material) for region in self.structure.part_definitions):
            yield from ("*ORIENTATION, NAME=GLOBAL_AXES", "1., 0., 0., 0., 1., 0.")
        for part, (item, region) in enumerate(zip(self.mesh.parts, self.structure.part_definitions, strict=True)):
            inside = self.mesh.element_part == part
            for factor in np.unique(share[inside]).tolist():
                name, key = self.names.new(str(item.key), "BLOCK"), (region.material, factor)
                if key not in materials:
                    materials[key] = names.new(region.material, "MATERIAL")
                    yield from self._material(materials[key], *key)
                yield f"*ELSET, ELSET={name}"
                yield from listed(self.written.elements[inside & (share == factor)])
                axes = ", ORIENTATION=GLOBAL_AXES" if self._thins(region.material) else ""
                yield from (f"*SOLID SECTION, ELSET={name}, MATERIAL={materials[key]}{axes}", number(region.thickness))

    def _thins(self, material: str) -> bool:
        return self.model.plane == "stress" and self.model.materials[material].nu != 0

    def _material(self, name: str, own_name: str, share: float) -> Iterator[str]:
        material = self.model.materials[own_name]
        E, nu, G = map(number, (material.E, material.nu, material.E / (2 + 2 * material.nu)))
        yield f"*MATERIAL, NAME={name}"
        if self._thins(own_name):
            yield from (*_WHY_CONSTANTS, f"** *ELASTIC with {E}, {nu} is the same material in Abaqus.")
            yield from ("*ELASTIC, TYPE=ENGINEERING CONSTANTS", f"{E}, {E}, {E}, {nu}, 0., 0., {G}, {G}", G)
        else:
            yield from ("*ELASTIC", f"{E}, {nu}")
        yield from ("*DENSITY", number(material.density)) if material.density else ()
        yield from ("*EXPANSION", number(material.alpha * share)) if material.alpha else ()

    def _weights(self) -> tuple[list[str], list[str], Bools]:
        """Body forces as gravity: the lines for its sets and for its loads, and the elements that it covers."""
        body, density = self.loading.body, self.structure.parts.density[self.mesh.element_part]
        weighs, sets, loads = body.any(axis=1) & (density > 0), list[str](), list[str]()
        gravity = body[weighs] / density[weighs, None]
        for value in np.unique(gravity, axis=0):
            name, size = self.names.new("WEIGHT", ""), float(length(value))
            sets += [f"*ELSET, ELSET={name}", *listed(self.written.elements[weighs][(gravity == value).all(axis=1)])]
            loads.append(f"{name}, GRAV, {', '.join(map(number, [size, *value / size, 0.0]))}")
        return sets, loads, weighs

    def _loads(self, weights: list[str], weighs: Bools) -> Iterator[str]:
        """Even pressures and weight as distributed loads; the rest, which CalculiX lacks, as consistent forces."""
        forces, distributed = self.loading.points.reshape(-1, 2).copy(), list(weights)
        pressures: dict[tuple[int, int], float] = {}
        for each in self.loading.edges:
            pressure, even = self._pressures(each)
            np.add.at(forces, each.edges.nodes[~even], each.forces[~even])
            faces = zip(self.written.elements[each.edges.element[even]], each.edges.side[even] + 1, strict=True)
            for face, value in zip(faces, pressure[even], strict=True):
                pressures[face] = pressures.get(face, 0.0) + value
        distributed += [f"{element}, P{face}, {number(value)}" for (element, face), value in pressures.items()]
        for elements in self.mesh.sets:
            light = elements[np.flatnonzero(self.loading.body[elements.index].any(axis=1) & ~weighs[elements.index])]
            if len(light.index):
                np.add.at(forces, light.nodes, self.loading.body_load(light))
        yield from ("*DLOAD", *distributed) if distributed else ()
        yield from ["*CLOAD"] if forces.any() else []
        for node, direction in np.argwhere(forces).tolist():
            yield f"{self.written.nodes[node]}, {direction + 1}, {number(forces[node, direction])}"

    def _pressures(self, load: EdgeLoad) -> tuple[Floats, Bools]:
        """The even pressure nearest to the load on each edge, and whether that is all of it."""
        xy, thickness = self.mesh.nodes[load.edges.nodes], self.structure.parts.thickness
        of_one = plane.edge_load(
            xy, thickness[self.mesh.element_part[load.edges.element]], np.zeros(xy.shape), np.ones(xy.shape[:2])
        )
        pressure = (load.forces * of_one).sum(axis=(1, 2)) / np.maximum((of_one**2).sum(axis=(1, 2)), 1e-300)
        rest = np.abs(load.forces - pressure[:, None, None] * of_one).max(axis=(1, 2))
        return pressure, (rest < 1e-10 * np.abs(load.forces).max(axis=(1, 2))) & ~load.edges.shared
