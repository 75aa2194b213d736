"""Structure -> System: K with its supports, factorised once for all load cases."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array, diags_array

from ..arrays import Floats, Sparse
from ..model import Model
from ..problems import ModelError
from ..progress import report
from .constraints import Constraints
from .solvers import Factor, NotPositiveDefinite, factorise
from .structure import Structure

ILL_CONDITIONED = (
    "Look for a near mechanism, a very slender part, very short elements, or stiffnesses or a penalty_factor that "
    "are many powers of ten apart."
)


@dataclass(frozen=True, eq=False)
class System:
    """K before any support, the penalty constant C, and the constraints."""

    structure: Structure
    stiffness: Sparse
    constraints: Constraints

    @cached_property
    def diagonal(self) -> Floats:
        return np.asarray(self.stiffness.diagonal())

    @cached_property
    def penalty(self) -> float:
        return self.structure.model.analysis.penalty_factor * float(self.diagonal.max())

    def supported_stiffness(self) -> Sparse:
        """The matrix that is solved: K with springs and penalty terms, over the free freedoms."""
        constraints = self.constraints
        if constraints.by_penalty.any() or constraints.springs.any():
            return constraints.reduce(self.stiffness + constraints.added_stiffness(self.penalty))
        return constraints.reduce(self.stiffness)

    def supported_loads(self, loads: Floats, factors: Floats) -> Floats:
        """Its right-hand side, for F and the `factors` (cases,) of prescribed values."""
        offset = self.constraints.offset(factors)
        return self.residual(loads - self.stiffness @ offset if offset.any() else loads, offset, factors)

    def residual(self, unbalanced: Floats, q: Floats, factors: Floats) -> Floats:
        """What is left on the free freedoms of `unbalanced` = F - K q once springs and penalties have acted."""
        held = self.constraints.penalised
        pull = self.penalty * (held.matrix.T @ (held.values @ factors - held.matrix @ q)) if len(held.role) else 0.0
        return np.asarray(self.constraints.expansion.T @ (unbalanced + pull - self.constraints.spring_forces(q)))

    def factorise(self, matrix: "Sparse | None" = None, previous: Factor | None = None) -> Factor:
        """Make a matrix over the free freedoms, by default the supported stiffness, ready for solving.

        Where round-off has made it indefinite, a trace is added to its diagonal. Whoever uses the factor must check
        the answer against `refinement.resistance`, as they must with any ill-conditioned matrix.
        """
        nodes, coordinates = self.structure.freedoms.node[self.constraints.free], self.structure.mesh.nodes

        def stiffened(trace: float) -> Sparse:
            report("Solving")
            own = self.supported_stiffness() if matrix is None else matrix
            return csr_array(own + diags_array(trace * own.diagonal())) if trace else own

        for trace in (0.0, 4e-15, 1e-13):
            with suppress(NotPositiveDefinite):
                # With no name here for the matrix, the solver can free it before the factor grows.
                return factorise(stiffened(trace), nodes, coordinates, previous)
        raise ModelError(f"The equations are too ill-conditioned to solve. {ILL_CONDITIONED}")


def same_stiffness(model: Model, other: Model) -> bool:
    """Whether two models with the same mesh also have the same K."""

    def stiffness(of: Model) -> tuple[Any, ...]:
        return of.plane, of.materials, of.sections, of.blocks, of.members

    return stiffness(model) == stiffness(other)


def same_supports(model: Model, other: Model) -> bool:
    """Whether two models with the same K also have the same constraints."""

    def supports(of: Model) -> tuple[Any, ...]:
        return of.analysis, of.supports, of.ties, of.cases

    return supports(model) == supports(other)
