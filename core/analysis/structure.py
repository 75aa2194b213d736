"""A mesh with its materials, sections and freedoms: all that the element matrices need."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, length, unit
from ..elements.beam import Beams
from ..elements.plane import elasticity
from ..meshing import ElementSet, Mesh
from ..meshing.places import without_material
from ..model import Material, Member, Model, Region
from ..model.sections import properties
from ..problems import refuse_errors


@dataclass(frozen=True, eq=False)
class Parts:
    """The properties of each block or region, (parts,), and its matrix D (parts, 3, 3)."""

    E: Floats
    nu: Floats
    alpha: Floats
    density: Floats
    thickness: Floats
    D: Floats


@dataclass(frozen=True, eq=False)
class Freedoms:
    """Freedoms run node by node: x, y, and rotation where a beam meets. The hinged ends of beams come last.

    `of_node` is (nodes, 3) and `of_member` (member elements, 6), with -1 for none; `node` is each freedom's node.
    """

    of_node: Ints
    of_member: Ints
    node: Ints

    @property
    def count(self) -> int:
        return len(self.node)

    def of_elements(self, nodes: Ints) -> Ints:
        """The freedoms (m, 2 k) of plane elements or edges with `nodes` (m, k)."""
        return (self.of_node[:, 0][nodes][..., None] + np.arange(2)).reshape(len(nodes), 2 * nodes.shape[1])

    def by_node(self, vector: Floats) -> Floats:
        """A vector over the freedoms as (nodes, 3): x, y and rotation, 0 where a node has no rotation."""
        return np.append(vector, 0.0)[self.of_node]

    def by_member(self, vector: Floats) -> Floats:
        """A vector over the freedoms as (member elements, 6)."""
        return np.append(vector, 0.0)[self.of_member]


@dataclass(frozen=True, eq=False)
class Structure:
    """A checked model and its mesh."""

    model: Model
    mesh: Mesh

    @cached_property
    def part_definitions(self) -> tuple[Region, ...]:
        """The material name and thickness of each of the mesh's parts."""
        refuse_errors(without_material(self.mesh))
        defined = self.model.blocks or self.model.regions
        return tuple(
            Region(part.material, part.thickness) for _, name in self.mesh.parts for part in [defined[str(name)]]
        )

    @cached_property
    def parts(self) -> Parts:
        materials = [self.model.materials[part.material] for part in self.part_definitions]
        table = np.array([(each.E, each.nu, each.alpha, each.density) for each in materials], dtype=float)
        E, nu, alpha, density = table.reshape(-1, 4).T
        thickness = np.array([part.thickness for part in self.part_definitions], dtype=float)
        return Parts(E, nu, alpha, density, thickness, elasticity(E, nu, self.model.plane))

    def part_of(self, elements: ElementSet) -> Ints:
        return self.mesh.element_part[elements.index]

    @cached_property
    def beams(self) -> Beams:
        """The properties of every member element."""
        members = self.mesh.members
        chord = np.diff(self.mesh.nodes[members.ends], axis=1)[members.member, 0]
        size = length(chord) / np.diff(members.first)[members.member]
        table = np.array([_member_row(self.model, member) for member in self.model.members.values()])
        E, density, alpha, first, last, inertia, flexibility, spring = table.reshape(-1, 8)[members.member].T
        area = first + (last - first) * members.fractions.mean(axis=1)
        return Beams(
            length=size,
            direction=unit(chord),
            area=area,
            EA=E * area + spring * size,
            EI=E * inertia,
            shear_flexibility=flexibility,
            mass_per_length=density * area,
            rotary_inertia=density * inertia * (flexibility > 0),
            alpha=alpha,
        )

    @cached_property
    def freedoms(self) -> Freedoms:
        members, bends = self.mesh.members, self.beams.bends
        counts = np.full(len(self.mesh.nodes), 2)
        counts[members.nodes[bends]] = 3
        of_node = (np.cumsum(counts) - counts)[:, None] + np.arange(3)
        of_node[counts == 2, 2] = -1
        of_member = of_node[members.nodes].reshape(-1, 6)
        of_member[~bends, 2] = of_member[~bends, 5] = -1
        hinged = np.array(
            [
                [member.type == "beam" and end in member.hinges for end in member.ends]
                for member in self.model.members.values()
            ],
            dtype=bool,
        )
        member, end = np.nonzero(hinged.reshape(-1, 2))
        element = members.first[member + end] - end
        of_member[element, 2 + 3 * end] = counts.sum() + np.arange(len(element))
        node = np.concatenate([np.repeat(np.arange(len(counts)), counts), members.nodes[element, end]])
        return Freedoms(of_node, of_member, node)

    def node_name(self, node: int) -> str:
        """A node as the user knows it: "point A" or "node 12"."""
        name = next((name for name, each in self.mesh.point_nodes.items() if each == node), None)
        return f"node {self.mesh.node_numbers[node]}" if name is None else f"point {name}"


def _member_row(model: Model, member: Member) -> tuple[float, ...]:
    if member.type == "spring":
        return (0.0,) * 7 + (member.stiffness or 0.0,)
    material: Material = model.materials[member.material]
    section = properties(model.sections[member.section])
    last = properties(model.sections[member.end_section or member.section])
    beam = member.type == "beam"
    flexibility = 2 * (1 + material.nu) / (material.E * section.shear_area) if beam and section.shear_area else 0.0
    bending = section.inertia if beam else 0.0, flexibility
    return material.E, material.density, material.alpha, section.area, last.area, *bending, 0.0
