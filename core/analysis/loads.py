"""A load case laid onto the mesh, and its load vector F."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..elements import plane
from ..meshing import ElementSet
from ..meshing.edges import Edges, pair_keys
from ..meshing.places import Misplaced, part_elements, placing, point_nodes, side_edges, side_fractions
from ..model import Load, Model
from ..model.model import DEFAULT_CASE
from ..model.names import Target, targets
from ..problems import Item, ModelError, suggestion
from . import member_loads
from .heat import Heat, HeatFormula
from .internal_forces import member_vector
from .member_loads import MemberLoads, Terms
from .structure import Structure


def case_factors(model: Model, case: str | None) -> dict[str, float]:
    """The factor on each load case in the case or combination `case`; with None, all act together."""
    if case is None:
        return dict.fromkeys(model.cases, 1.0)
    if case in model.combinations:
        return dict(model.combinations[case])
    if case in model.cases:
        return {case: 1.0}
    known = [*model.cases, *model.combinations]
    raise ModelError(f"There is no load case or combination '{case}'. {suggestion(case, known)}")


@dataclass(frozen=True, eq=False)
class EdgeLoad:
    """The consistent nodal `forces` (edges, nodes on each, 2) of a traction or a pressure on `edges`."""

    edges: Edges
    forces: Floats


@dataclass(frozen=True, eq=False)
class Loading:
    """Point loads over the freedoms, edge loads, force per volume (plane elements, 2), heat and member loads."""

    structure: Structure
    points: Floats
    edges: tuple[EdgeLoad, ...]
    body: Floats
    heat: Heat
    members: MemberLoads

    def body_load(self, elements: ElementSet) -> Floats:
        """The nodal forces (m, k, 2) of body force and gravity."""
        thickness = self.structure.parts.thickness[self.structure.part_of(elements)]
        xy = self.structure.mesh.xy(elements)
        return plane.body_load(elements.element, xy, thickness, self.body[elements.index])

    def expansion(self, elements: ElementSet, points: Floats) -> Floats:
        """α ΔT (m, q) at reference `points`."""
        places = plane.positions(elements.element, self.structure.mesh.xy(elements), points)
        return self.structure.parts.alpha[self.structure.part_of(elements), None] * self.heat.at(elements.index, places)

    def initial_strain(self, elements: ElementSet, points: Floats) -> Floats:
        """ε0 (m, q, 3) at reference `points`."""
        nu = self.structure.parts.nu[self.structure.part_of(elements), None]
        return plane.initial_strain(self.expansion(elements, points), nu, self.structure.model.plane)

    def thermal_load(self, elements: ElementSet) -> Floats:
        """The nodal forces (m, k, 2) of the temperature rise."""
        element, parts, part = elements.element, self.structure.parts, self.structure.part_of(elements)
        stress = plane.stresses(parts.D.take(part, 0), self.initial_strain(elements, element.fine_rule.points))
        xy = self.structure.mesh.xy(elements)
        return plane.stress_load(element, xy, parts.thickness[part], stress, fine=True)

    def vector(self) -> Floats:
        """F."""
        freedoms = self.structure.freedoms
        total = self.points.copy()
        if self.structure.model.members:
            total += member_vector(self.structure, self.members.nodal())
        for each in self.edges:
            np.add.at(total, freedoms.of_elements(each.edges.nodes).ravel(), each.forces.ravel())
        for kind in [self.body_load] * bool(self.body.any()) + [self.thermal_load] * bool(self.heat):
            for batch in self.structure.mesh.batches("Applying loads"):
                np.add.at(total, freedoms.of_elements(batch.nodes).ravel(), kind(batch).ravel())
        return total


def loading(structure: Structure, factors: Mapping[str, float]) -> Loading:
    """The model's loads, each times the factor of its case."""
    builder = _Builder(structure)
    for index, load in enumerate(structure.model.loads):
        if factor := factors.get(load.case or DEFAULT_CASE, 0.0):
            with placing(Item("load", index)):
                builder.add(Item("load", index), load, factor)
    formulas = tuple(HeatFormula(text, factor, item) for text, (item, factor) in builder.formulas.items())
    heat = Heat(builder.rise, formulas)
    members = MemberLoads.of(structure, builder.terms, heat)
    return Loading(structure, builder.points, tuple(builder.edges), builder.body, heat, members)


class _Builder:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.model, self.mesh = structure, structure.model, structure.mesh
        self.points = np.zeros(structure.freedoms.count)
        self.edges: list[EdgeLoad] = []
        self.body = np.zeros((self.mesh.plane_count, 2))
        self.rise = np.zeros(self.mesh.element_count)
        self.formulas: dict[str, tuple[Item, Floats]] = {}
        self.terms: list[Terms] = []

    def add(self, item: Item, load: Load, factor: float) -> None:
        on = targets(self.model, load.on)
        for target in on:
            if target.kind == "member":
                self._along_member(load, factor, self.mesh.members.index[target.name])
            elif load.force is not None or load.moment is not None:
                self._at_points(load, factor, target)
            if load.pressure is not None or load.traction is not None:
                self._on_side(load, factor, target)
        if load.body_force is not None or load.gravity is not None or load.temperature_rise is not None:
            self._throughout(item, load, factor, self._elements(on) if on else np.arange(self.mesh.element_count))

    def _elements(self, on: list[Target]) -> Ints:
        """The elements of blocks, regions and members; one that is in two of them counts once."""
        chosen = np.zeros(self.mesh.element_count, bool)
        for target in on:
            if target.kind == "member":
                member = self.mesh.members.index[target.name]
                chosen[self.mesh.plane_count + np.arange(*self.mesh.members.first[member : member + 2])] = True
            else:
                chosen[part_elements(self.model, self.mesh, target)] = True
        return np.flatnonzero(chosen)

    def _at_points(self, load: Load, factor: float, target: Target) -> None:
        freedoms = self.structure.freedoms.of_node[point_nodes(self.model, self.mesh, target)]
        self.points[freedoms[:, :2]] += factor * np.array(load.force or (0.0, 0.0))
        if load.moment:
            if (freedoms[:, 2] < 0).any():
                raise Misplaced(f"no beam meets '{target.name}' to carry a moment. Use a pair of forces instead.")
            self.points[freedoms[:, 2]] += factor * load.moment

    def _along_member(self, load: Load, factor: float, member: int) -> None:
        if load.at is not None:
            force, moment = factor * np.array(load.force or (0.0, 0.0)), factor * (load.moment or 0.0)
            self.terms += member_loads.concentrated(self.structure, member, load.at, force, moment)
        if load.distributed is not None:
            values = factor * np.broadcast_to(np.array(load.distributed, dtype=float), (2, 2))
            self.terms += member_loads.distributed(self.structure, member, load.span, values)

    def _on_side(self, load: Load, factor: float, target: Target) -> None:
        pressure = factor * np.broadcast_to(np.array(load.pressure or 0.0, dtype=float), 2)
        traction = factor * np.broadcast_to(np.array(load.traction or 0.0, dtype=float), (2, 2))
        varies = pressure[0] != pressure[1] or (traction[0] != traction[1]).any()
        for edges in side_edges(self.model, self.mesh, target):
            thickness = self.structure.parts.thickness[self.mesh.element_part[edges.element]]
            if edges.shared.any():
                self._refuse_inner(edges, thickness, bool(pressure.any()), target)
                thickness = np.where(edges.shared, thickness / 2, thickness)
            t = side_fractions(self.model, self.mesh, target, edges.nodes) if varies else np.zeros(edges.nodes.shape)
            weights = np.stack([1 - t, t], axis=-1)
            forces = plane.edge_load(self.mesh.nodes[edges.nodes], thickness, weights @ traction, weights @ pressure)
            self.edges.append(EdgeLoad(edges, forces))

    def _refuse_inner(self, edges: Edges, thickness: Floats, pressure: bool, target: Target) -> None:
        if pressure:
            raise Misplaced(
                f"'{target.name}' has material on both sides, so a pressure has no direction. Use traction."
            )
        keys = pair_keys(edges.nodes, len(self.mesh.nodes))
        if len(np.unique(np.stack([keys, thickness]), axis=1).T) > len(np.unique(keys)):
            raise Misplaced(f"the thickness jumps at '{target.name}', so a traction there has no one area. Use forces.")

    def _throughout(self, item: Item, load: Load, factor: float, elements: Ints) -> None:
        in_plane = elements[elements < self.mesh.plane_count]
        in_members = elements[len(in_plane) :] - self.mesh.plane_count
        if load.body_force is not None or load.gravity is not None:
            force, gravity = (factor * np.array(each or (0.0, 0.0)) for each in (load.body_force, load.gravity))
            density = self.structure.parts.density[self.mesh.element_part[in_plane]]
            self.body[in_plane] += force + density[:, None] * gravity
            beams = self.structure.beams[in_members]
            per_length = beams.area[:, None] * force + beams.mass_per_length[:, None] * gravity
            self.terms.append(member_loads.terms(self.structure, in_members, np.zeros(len(in_members)), 0, per_length))
        if isinstance(load.temperature_rise, str):
            self.formulas.setdefault(load.temperature_rise, (item, np.zeros(len(self.rise))))[1][elements] += factor
        elif load.temperature_rise is not None:
            self.rise[elements] += factor * load.temperature_rise
