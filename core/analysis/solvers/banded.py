"""Banded Cholesky factorisation, which for a small or slender system is done before dissection would have begun."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from ...arrays import Floats, Ints, Sparse
from .dense import NotPositiveDefinite, refuse_lost_pivots
from .pairs import places_in
from .threads import serial_blas

MOST_TERMS = 400_000  # in the matrix; with more it is not worth looking for a band
MOST_WORK = 3e8  # unknowns times the square of the band's width: about 20 ms, all with the interpreter lock held


@dataclass(frozen=True)
class Banded:
    """The factor L of a matrix whose unknown i has moved to `places[i]`. `band[k, j]` is L[j + k, j]."""

    places: Ints
    band: Floats

    def solve(self, rhs: Floats) -> Floats:
        """The solution for right-hand sides (n,) or (n, k)."""
        moved = np.empty(rhs.shape, order="F")
        moved[self.places] = rhs
        if not rhs.size:
            return moved
        return np.asarray(lapack.dpbtrs(self.band, moved, lower=1, overwrite_b=1)[0][self.places])


def as_band(matrix: Sparse, diagonal: Floats, previous: Banded | None) -> Banded | None:
    """The factor of `matrix`, or None if it is too large or has no narrow band.

    The order of `previous` is kept if it gives no wider a band than it did.
    """
    size = len(diagonal)
    if matrix.nnz > MOST_TERMS:
        return None
    if not size:
        return Banded(np.empty(0, np.intp), np.empty((1, 0)))
    if previous and len(previous.places) == size and _width(matrix, previous.places) <= len(previous.band):
        width, places = len(previous.band), previous.places
    else:
        # A block that is numbered row by row may have a narrower band as it stands.
        orders = places_in(reverse_cuthill_mckee(matrix, symmetric_mode=True).astype(np.intp)), np.arange(size)
        width, places = min(((_width(matrix, each), each) for each in orders), key=lambda x: x[0])
    if size * width**2 > MOST_WORK:
        return None
    rows, columns = np.repeat(places, np.diff(matrix.indptr)), places.take(matrix.indices)
    lower = np.flatnonzero(rows >= columns)
    band = np.bincount((rows + columns * (width - 1))[lower], matrix.data[lower], size * width).reshape(size, width)
    with serial_blas():
        factor, failure = lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
    if failure:
        raise NotPositiveDefinite
    refuse_lost_pivots(factor[0, places] ** 2, diagonal)
    return Banded(places, factor)


def _width(matrix: Sparse, places: Ints) -> int:
    """The number of diagonals, from the main one down, that hold terms once the unknowns have moved to `places`."""
    return int((places - np.minimum.reduceat(places.take(matrix.indices), matrix.indptr[:-1])).max()) + 1
