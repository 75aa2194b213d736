"""How the support equations enter the system: by elimination or by penalty."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import spsolve

from ..arrays import Bools, Floats, Ints, Sparse
from ..problems import ModelError, Problem, error, listing
from .elimination import Conflict, Elimination, eliminate
from .structure import Structure
from .supports import Equations, Role, support_equations

_BY_PENALTY = {"exact": (), "penalty": (Role.ROLLER, Role.TIE), "textbook": (Role.FIXED, Role.ROLLER, Role.TIE)}


@dataclass(frozen=True, eq=False)
class Constraints:
    """Independent `equations`, of which those `by_penalty` stay in the system; and springs (freedoms,) to ground.

    The others leave the `free` freedoms z as unknowns, with q = expansion @ z + offset(factors).
    """

    equations: Equations
    pivots: Ints
    by_penalty: Bools
    elimination: Elimination
    springs: Floats
    coupling: "Sparse | None"
    """What springs along cubic edges add besides their diagonal."""
    problems: tuple[Problem, ...]
    stated: Equations
    """The equations as the model gives them, repeats included."""

    @cached_property
    def penalised(self) -> Equations:
        return self.equations[np.flatnonzero(self.by_penalty)]

    @cached_property
    def free(self) -> Ints:
        return np.delete(np.arange(len(self.springs)), self.elimination.pivots)

    @cached_property
    def expansion(self) -> Sparse:
        """T (freedoms, free)."""
        follows = self.elimination.dependence[:, self.free].tocoo()
        rows = np.concatenate([self.free, self.elimination.pivots[follows.row]])
        columns = np.concatenate([np.arange(len(self.free)), follows.col])
        values = np.concatenate([np.ones(len(self.free)), follows.data])
        return csr_array((values, (rows, columns)), (len(self.springs), len(self.free)))

    def offset(self, factors: Floats) -> Floats:
        """q when all free freedoms are at rest, for the `factors` (cases,)."""
        q = np.zeros(len(self.springs))
        q[self.elimination.pivots] = self.elimination.offsets @ factors
        return q

    def added_stiffness(self, penalty: float) -> Sparse:
        """What supports add to K: the springs to ground, and C β βᵀ for each equation held by penalty."""
        beta = self.penalised.matrix
        added = csr_array(penalty * (beta.T @ beta) + diags_array(self.springs))
        return added if self.coupling is None else added + self.coupling

    def spring_forces(self, q: Floats) -> Floats:
        """What it takes to stretch the springs to ground by q."""
        return self.springs * q if self.coupling is None else self.springs * q + self.coupling @ q

    def reduce(self, matrix: Sparse) -> Sparse:
        """Tᵀ matrix T."""
        if self.elimination.dependence.count_nonzero():
            return csr_array(self.expansion.T.tocsr() @ (matrix @ self.expansion))
        free = self.free.astype(matrix.indices.dtype)
        return matrix[free][:, free] if len(self.elimination.pivots) else matrix

    def forces(self, unbalanced: Floats) -> Floats:
        """The force (equations,) in each equation, such that their sum times β is `unbalanced` (freedoms,)."""
        if not len(self.pivots):
            return np.zeros(0)
        return np.atleast_1d(spsolve(self.equations.matrix[:, self.pivots].T.tocsc(), unbalanced[self.pivots]))

    @cached_property
    def supported(self) -> Bools:
        """The freedoms (freedoms,) that a support, a spring to ground or a tie acts on."""
        held = self.springs > 0
        held[self.equations.matrix[np.flatnonzero(self.equations.role <= Role.TIE)].indices] = True
        return held


def constraints_of(structure: Structure, previous: Constraints | None = None) -> Constraints:
    """Vibration and buckling always eliminate, since a penalty spring would show up as a false mode.

    The `previous` constraints are returned if they would come out the same, as they do through most drags.
    """
    analysis = structure.model.analysis
    penalised = _BY_PENALTY[analysis.constraints if analysis.type == "static" else "exact"]
    stated, springs, coupling, problems = support_equations(structure)
    if (
        previous
        and coupling is None
        and previous.coupling is None
        and previous.problems == tuple(problems)
        and np.array_equal(previous.by_penalty, np.isin(previous.equations.role, penalised))
        and all(map(np.array_equal, (springs, *_arrays(stated)), (previous.springs, *_arrays(previous.stated))))
    ):
        return previous
    try:
        everything = eliminate(stated.matrix, stated.values)
    except Conflict as conflict:
        raise ModelError(_conflict(structure, stated, conflict.row)) from None
    equations = stated[everything.rows]
    by_penalty = np.isin(equations.role, penalised)
    exact = equations[np.flatnonzero(~by_penalty)]
    elimination = eliminate(exact.matrix, exact.values) if by_penalty.any() else everything
    return Constraints(
        equations, everything.pivots, by_penalty, elimination, springs, coupling, tuple(problems), stated
    )


def _arrays(equations: Equations) -> tuple[Floats | Ints, ...]:
    matrix = equations.matrix
    return matrix.indptr, matrix.indices, matrix.data, equations.values, equations.role, equations.owner


def _conflict(structure: Structure, equations: Equations, row: int) -> Problem:
    item, freedoms = equations.item(row), equations.matrix[[row]].indices
    sharing = np.flatnonzero(abs(equations.matrix[:, freedoms]).sum(axis=1) * (equations.role <= Role.TIE))
    others = [other for other in dict.fromkeys(map(equations.item, sharing.tolist())) if other != item]
    where = f" at {structure.node_name(int(structure.freedoms.node[freedoms[0]]))}" if len(freedoms) else ""
    cause = f"it conflicts with {listing(others) or 'itself'}{where}: no displacement satisfies both."
    return error(item, f"{cause} Make their values agree, or remove one.", *others)
