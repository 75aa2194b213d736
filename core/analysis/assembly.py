"""Element matrices, and their sum over a structure. Plane elements and members go into one matrix."""

from collections.abc import Callable, Iterable

import numpy as np
from scipy.sparse import coo_array

from ..arrays import Floats, Ints, Sparse
from ..elements import beam, plane
from ..meshing import ElementSet
from .structure import Structure


def plane_stiffness(structure: Structure, elements: ElementSet) -> Floats:
    """The stiffness matrices (m, 2 k, 2 k) of plane elements."""
    part, parts = structure.part_of(elements), structure.parts
    return plane.stiffness(elements.element, structure.mesh.nodes[elements.nodes], parts.D[part], parts.thickness[part])


def plane_mass(structure: Structure, elements: ElementSet) -> Floats:
    """The consistent mass matrices (m, 2 k, 2 k) of plane elements."""
    per_area = (structure.parts.density * structure.parts.thickness)[structure.part_of(elements)]
    return plane.mass(elements.element, structure.mesh.nodes[elements.nodes], per_area)


def stiffness_matrix(structure: Structure) -> Sparse:
    """K, before any support."""
    return _of_structure(structure, plane_stiffness, beam.stiffness(structure.beams))


def mass_matrix(structure: Structure) -> Sparse:
    """M, before any support."""
    return _of_structure(structure, plane_mass, beam.mass(structure.beams))


def _of_structure(
    structure: Structure, of_plane: Callable[[Structure, ElementSet], Floats], of_members: Floats
) -> Sparse:
    freedoms = structure.freedoms
    pieces = [
        (freedoms.of_elements(batch.nodes), of_plane(structure, batch))
        for batch in structure.mesh.batches("Assembling")
    ]
    return assemble([*pieces, (freedoms.of_member, beam.to_global(structure.beams, of_members))], freedoms.count)


def assemble(pieces: Iterable[tuple[Ints, Floats]], size: int) -> Sparse:
    """Add element matrices (m, k, k) at their freedoms (m, k); a freedom of -1 is left out."""
    rows, columns, values = [], [], []
    for freedoms, matrices in pieces:
        small = freedoms.astype(np.int32)
        row, column = np.repeat(small, small.shape[1], axis=1).ravel(), np.tile(small, small.shape[1]).ravel()
        kept = (row >= 0) & (column >= 0) if (small < 0).any() else slice(None)
        rows.append(row[kept])
        columns.append(column[kept])
        values.append(matrices.ravel()[kept])
    return coo_array((np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))), (size, size)).tocsr()
