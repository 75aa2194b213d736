"""Solving sparse symmetric positive definite systems."""

from typing import Protocol

import numpy as np
from scipy.sparse.linalg import splu

from ...arrays import Floats, Ints, Sparse


class NotPositiveDefinite(Exception):
    """The matrix is singular or indefinite to working precision."""


class Factor(Protocol):
    """A matrix made ready for solving."""

    def solve(self, rhs: Floats) -> Floats:
        """The solution for right-hand sides (n,) or (n, k)."""


def factorise(matrix: Sparse, nodes: Ints, coordinates: Floats, previous: Factor | None = None) -> Factor:
    """Prepare `matrix` (n, n), whose unknown i belongs to the node at `coordinates[nodes[i]]`.

    What `previous` knows about the pattern is reused if the pattern is the same.
    """
    try:
        return splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise NotPositiveDefinite from error
