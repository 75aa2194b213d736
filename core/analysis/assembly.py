"""Element matrices, and their sum over a structure. Plane elements and members go into one matrix."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import bsr_array, csr_array

from ..arrays import Floats, Ints, Sparse
from ..elements import beam, plane
from ..meshing import ElementSet
from ..progress import report
from .sparsity import sparsity_of
from .structure import Structure


def plane_stiffness(structure: Structure, elements: ElementSet) -> Floats:
    """The stiffness matrices (m, 2 k, 2 k) of plane elements."""
    part, parts = structure.part_of(elements), structure.parts
    return plane.stiffness(elements.element, structure.mesh.xy(elements), parts.D.take(part, 0), parts.thickness[part])


def plane_mass(structure: Structure, elements: ElementSet) -> Floats:
    """The consistent mass matrices (m, 2 k, 2 k) of plane elements."""
    per_area = (structure.parts.density * structure.parts.thickness)[structure.part_of(elements)]
    return plane.mass(elements.element, structure.mesh.xy(elements), per_area)


def stiffness_matrix(structure: Structure) -> Sparse:
    """K, before any support."""
    return _of_structure(structure, plane_stiffness, beam.stiffness(structure.beams))


def mass_matrix(structure: Structure) -> Sparse:
    """M, before any support."""
    return _of_structure(structure, plane_mass, beam.mass(structure.beams))


def _of_structure(
    structure: Structure, of_plane: Callable[[Structure, ElementSet], Floats], of_members: Floats
) -> Sparse:
    mesh, freedoms = structure.mesh, structure.freedoms
    report("Assembling")
    total = Assembly([each.nodes for each in mesh.sets], len(mesh.nodes), 2)
    for batch in mesh.batches("Assembling"):
        total.add(batch.nodes, of_plane(structure, batch))
    report("Assembling", 1.0)
    matrix = total.matrix()
    if not len(of_members):
        return matrix
    shifts = freedoms.of_node[:, :2].ravel().astype(matrix.indices.dtype)
    starts = matrix.indptr[np.searchsorted(shifts, np.arange(freedoms.count + 1))]
    matrix = csr_array((matrix.data, shifts[matrix.indices], starts), (freedoms.count, freedoms.count))
    return matrix + assemble([(freedoms.of_member, beam.to_global(structure.beams, of_members))], freedoms.count)


def assemble(pieces: Sequence[tuple[Ints, Floats]], size: int) -> Sparse:
    """Add element matrices (m, k, k) at their freedoms (m, k); a freedom of -1 is left out."""
    places = [np.where(freedoms < 0, size, freedoms) for freedoms, _ in pieces]
    total = Assembly(places, size + 1)
    for freedoms, (_, matrices) in zip(places, pieces, strict=True):
        total.add(freedoms, matrices)
    return total.matrix()[:size, :size]


class Assembly:
    """A sum of element matrices. Its pattern is found first, so that they can be added and dropped batch by batch.

    `elements` holds arrays (m, k) of nodes, which are below `count` and have `per_node` freedoms each.
    """

    def __init__(self, elements: Sequence[Ints], count: int, per_node: int = 1) -> None:
        self._sparsity = sparsity_of(elements, count)
        self._blocks = np.full((len(self._sparsity.columns), per_node, per_node), 0.0)

    def add(self, nodes: Ints, matrices: Floats) -> None:
        """Add `matrices` (m, k per_node, k per_node) at `nodes` (m, k)."""
        if not len(nodes):
            return
        width, per_node = nodes.shape[1], self._blocks.shape[1]
        numbers = self._sparsity.places(nodes)
        terms = matrices.transpose(1, 2, 0).reshape(width, per_node, width, per_node, -1)
        for row, column in np.ndindex(per_node, per_node):
            np.add.at(self._blocks[:, row, column], numbers, terms[:, row, :, column].ravel())

    def matrix(self) -> Sparse:
        """The sum so far. Terms that happen to be zero keep their place."""
        columns, starts = self._sparsity.columns, self._sparsity.starts
        size = (len(starts) - 1) * self._blocks.shape[1]
        if self._blocks.shape[1] == 1:
            return csr_array((self._blocks.ravel(), columns.copy(), starts.copy()), (size, size))
        return bsr_array((self._blocks, columns, starts), (size, size)).tocsr()
