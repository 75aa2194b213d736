"""K q worked out from strains.

Multiplying by K loses the digits of a slender part, which moves far and strains little. Forces from strains balance
within each element, so a solution refined with them gets those digits back.
"""

import numpy as np

from ..arrays import Floats, gathered, summed
from ..elements import beam, plane
from .structure import Structure


def member_end_forces(structure: Structure, q: Floats) -> Floats:
    """k times the local displacements, (member elements, 6) in local axes."""
    beams = structure.beams
    moved = structure.freedoms.by_member(q)
    moved[:, 3:5] -= moved[:, 0:2]
    moved[:, 0:2] = 0
    strained = np.einsum("mij,mj->mi", beam.rotation(beams), moved)
    strained[:, [2, 5]] -= (strained[:, 4] / beams.length)[:, None]
    strained[:, 4] = 0
    return np.asarray(np.einsum("mij,mj->mi", beam.stiffness(beams), strained))


def member_vector(structure: Structure, local: Floats) -> Floats:
    """End forces (member elements, 6) in local axes, summed over the structure's freedoms."""
    turned = np.einsum("mji,mj->mi", beam.rotation(structure.beams), local)
    return summed(structure.freedoms.of_member + 1, turned, structure.freedoms.count + 1)[1:]


def internal_forces(structure: Structure, q: Floats) -> Floats:
    """K q."""
    freedoms, parts = structure.freedoms, structure.parts
    forces, moved = member_vector(structure, member_end_forces(structure, q)), q[freedoms.of_node[:, :2]]
    for batch in structure.mesh.batches("Improving the solution"):
        element, xy, part = batch.element, structure.mesh.xy(batch), structure.part_of(batch)
        strain = plane.strains(element, xy, gathered(moved, batch.nodes), element.rule.points)
        stress = plane.stresses(parts.D.take(part, 0), strain)
        own = plane.stress_load(element, xy, parts.thickness[part], stress, fine=False)
        np.add.at(forces, freedoms.of_elements(batch.nodes).ravel(), own.ravel())
    return forces
