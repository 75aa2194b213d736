"""A mesh in the elements that Abaqus has, and its constraints as Abaqus wants them."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array, kron, vstack

from ...analysis.constraints import Constraints
from ...analysis.elimination import eliminate
from ...analysis.structure import Structure
from ...arrays import Floats, Ints, Sparse
from ...problems import ModelError, listing
from ...results.layout import zoned_layout
from ..vtk_grid import FullCells
from .keywords import LARGEST_LABEL
from .spelling import number, table

_SHAPES = ("T3", "T6", "Q4", "Q8")
_SPARE_LABELS = 10_000_000
_SPRING_IGNORED = (
    "A tie with a value joins freedoms that all have springs. In a linear step CalculiX leaves out the force that "
    "this value puts in a spring; add NLGEOM to *STEP there."
)


def _labels(numbers: Ints) -> Ints:
    """The numbers, unless Abaqus would not take them."""
    usable = 0 < numbers.min() <= numbers.max() < LARGEST_LABEL - _SPARE_LABELS
    return numbers if usable else np.arange(len(numbers)) + 1


class WrittenMesh:
    """A transition element is written as its full parent, with equations that hold its added nodes on the edge."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.mesh = structure, structure.mesh
        if lacking := sorted({each.element.full.name for each in self.mesh.sets} - set(_SHAPES)):
            raise ModelError(
                f"Abaqus has no plane element like {listing(lacking, 'or')}. Use T3, T6, Q4 or Q8 to write a job."
            )
        self.full = FullCells(zoned_layout(self.mesh))
        labels, added = _labels(self.mesh.node_numbers), len(self.full.nodes) - len(self.mesh.nodes)
        self.nodes = np.concatenate([labels, labels.max() + 1 + np.arange(added)])
        self.elements = _labels(self.mesh.element_numbers)
        self.points, self.notes = self.full.spread(self.mesh.nodes), list[str]()

    def lines(self) -> Iterator[str]:
        yield "*NODE, NSET=NALL"
        order = np.argsort(self.nodes)
        yield from table(self.nodes[order], self.points[order])
        prefix = "CPS" if self.structure.model.plane == "stress" else "CPE"
        for each, cells in zip(self.mesh.sets, self.full.cells, strict=True):
            yield f"*ELEMENT, TYPE={prefix}{cells.shape[1]}, ELSET=EALL"
            yield from table(self.elements[each.index], self.nodes[cells])

    def spring_lines(self, springs: Floats) -> Iterator[str]:
        """Elements for the stiffnesses (freedoms,) of the springs to ground."""
        for count, freedom in enumerate(np.flatnonzero(springs).tolist(), 1):
            yield f"*ELEMENT, TYPE=SPRING1, ELSET=SPRING_{count}"
            yield f"{self.elements.max() + count}, {self.nodes[freedom // 2]}"
            yield from (f"*SPRING, ELSET=SPRING_{count}", str(freedom % 2 + 1), number(springs[freedom]))

    def constraint_lines(self, constraints: Constraints, factors: Floats) -> tuple[list[str], list[str]]:
        """The lines for the model and for the step.

        Abaqus eliminates the first freedom of an equation, which must then appear nowhere else, so the equations are
        solved for those first. A right-hand side is the displacement of a spare node. CalculiX mishandles that if
        the eliminated freedom has a spring, so those are scaled down to be chosen last.
        """
        size, hanging, equations = 2 * len(self.nodes), self._hanging(), constraints.equations
        scale = np.ones(size)
        scale[np.flatnonzero(constraints.springs)] = 2.0**-10
        matrix = equations.matrix
        own = csr_array((matrix.data, matrix.indices, matrix.indptr), (matrix.shape[0], size))
        values = np.append(equations.values @ factors, np.zeros(hanging.shape[0]))
        solved = eliminate(csr_array(vstack([own, hanging]) @ diags_array(scale)), values[:, None])
        follows = csr_array(diags_array(scale[solved.pivots]) @ solved.dependence @ diags_array(1 / scale))
        follows.eliminate_zeros()
        offsets = scale[solved.pivots] * solved.offsets.toarray().ravel()
        if offsets[(np.diff(follows.indptr) > 0) & (scale[solved.pivots] < 1)].any():
            self.notes.append(_SPRING_IGNORED)
        spare, tied, held = int(self.nodes.max()) + 1, list[str](), list[str]()
        for row, (pivot, offset) in enumerate(zip(solved.pivots.tolist(), offsets.tolist(), strict=True)):
            span = slice(follows.indptr[row], follows.indptr[row + 1])
            pairs = [(pivot, 1.0), *zip(follows.indices[span].tolist(), (-follows.data[span]).tolist(), strict=True)]
            terms = [f"{self.nodes[freedom // 2]}, {freedom % 2 + 1}, {number(factor)}" for freedom, factor in pairs]
            if len(terms) == 1:
                held.append(f"{self.nodes[pivot // 2]}, {pivot % 2 + 1}, {pivot % 2 + 1}, {number(offset)}")
            else:
                terms += [f"{spare}, 1, {number(-offset)}"] if offset else []
                tied += [str(len(terms)), *terms]
        in_model = ["*EQUATION", *tied] if tied else []
        if offsets[np.diff(follows.indptr) > 0].any():
            in_model = ["*NODE", f"{spare}, 0., 0.", *in_model]
            held.append(f"{spare}, 1, 1, 1.")
        return in_model, ["*BOUNDARY", *held] if held else []

    def _hanging(self) -> Sparse:
        """Equations (2 added nodes, freedoms) that make each added node follow its element."""
        count, first = len(self.nodes), len(self.mesh.nodes)
        rows: list[Ints] = [np.arange(first, count)]
        columns, weights = rows.copy(), [np.ones(count - first)]
        for each, cells in zip(self.mesh.sets, self.full.cells, strict=True):
            shapes = each.element.shape(each.element.full.nodes)
            for added, leader in np.argwhere((cells[0] >= first)[:, None] & (np.abs(shapes) > 1e-9)):
                rows.append(cells[:, added])
                columns.append(each.nodes[:, leader])
                weights.append(np.full(len(cells), -shapes[added, leader]))
        entries = np.concatenate(weights), (np.concatenate(rows) - first, np.concatenate(columns))
        return csr_array(kron(csr_array(entries, (count - first, count)), eye_array(2), format="csr"))
