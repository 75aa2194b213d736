"""Solving sparse symmetric positive definite systems by Cholesky factorisation.

Small systems go to `banded`. All others are factorised by the multifrontal method:

    pairs -> dissection (with sweeps) -> schedule -> plan -> cholesky (with dense, threads)

All but the last step depend on the pattern alone, and are skipped when a matrix has the pattern of an earlier one.
"""

from typing import Protocol

import numpy as np

from ...arrays import Floats, Ints, Sparse
from ...progress import report
from .banded import Banded, as_band
from .cholesky import Cholesky, decompose
from .dense import NotPositiveDefinite
from .pairs import in_pairs
from .plan import analyse
from .threads import serial_blas

__all__ = ["Factor", "NotPositiveDefinite", "factorise", "serial_blas"]


class Factor(Protocol):
    """A matrix made ready for solving."""

    def solve(self, rhs: Floats) -> Floats:
        """The solution for right-hand sides (n,) or (n, k)."""


def factorise(matrix: Sparse, nodes: Ints, coordinates: Floats, previous: Factor | None = None) -> Factor:
    """Prepare `matrix` (n, n), whose unknown i belongs to the node at `coordinates[nodes[i]]`.

    What `previous` knows about the pattern is reused if the pattern is the same.
    """
    report("Solving")
    diagonal = matrix.diagonal()
    if not ((diagonal > 0).all() and np.isfinite(matrix.data).all()):
        raise NotPositiveDefinite
    too_wide = isinstance(previous, Cholesky) and len(previous.plan.slots) == len(diagonal)
    if not too_wide and (narrow := as_band(matrix, diagonal, previous if isinstance(previous, Banded) else None)):
        return narrow
    pattern, blocks = in_pairs(matrix, nodes)
    del matrix
    if isinstance(previous, Cholesky) and previous.plan.pattern.matches(pattern):
        plan = previous.plan
    else:
        report("Solving")
        plan = analyse(pattern, coordinates[nodes[pattern.slots % 2 == 0]])
    return decompose(plan, blocks, diagonal)
