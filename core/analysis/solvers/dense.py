"""The dense work on a batch of fronts.

It is all done by numpy, whose linear algebra works on stacks of matrices and lets other threads run meanwhile.
SciPy's LAPACK wrappers do neither.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ...arrays import Floats

SMALL = 24  # rows up to which a matrix is factorised whole, not by halves
MANY = 12  # matrices from which going row by row through all of them beats calling LAPACK for each
STRIP = 192  # the most rows of a front that are worked on at a time
LOST = 4 * np.finfo(float).eps  # a pivot below this share of its diagonal term is nothing but rounding


class NotPositiveDefinite(Exception):
    """The matrix is singular or indefinite to working precision."""


def refuse_lost_pivots(pivots: Floats, diagonal: Floats) -> None:
    """Raise unless each pivot stands clear of the rounding in the `diagonal` term that it came from."""
    if not (pivots > LOST * diagonal).all():
        raise NotPositiveDefinite


def eliminate(
    fronts: Floats, diagonal: Floats, inverse: Floats, coupling: Floats, proceed: Callable[[], None]
) -> list[Floats]:
    """Eliminate the pivots of `fronts` (fronts, p + b, p + b), which are [[A, B], [Bᵀ, C]] with A = L Lᵀ.

    Fills `inverse` (fronts, p, p), zero on entry, with L⁻¹ and `coupling` (fronts, p, b) with L⁻¹ B. Returns the
    update C − Bᵀ A⁻¹ B as strips of rows, each from its diagonal rightwards. `diagonal` (fronts, p) has the pivots'
    terms in the original matrix. `proceed` is called between steps, and may raise.
    """
    pivots, border = coupling.shape[1:]
    try:
        _invert_factor(fronts[:, :pivots, :pivots], inverse, proceed)
    except np.linalg.LinAlgError as error:
        raise NotPositiveDefinite from error
    refuse_lost_pivots(inverse.diagonal(axis1=1, axis2=2) ** -2, diagonal)
    for start, stop in _strips(pivots, STRIP):
        proceed()
        np.matmul(inverse[:, start:stop, :stop], fronts[:, :stop, pivots:], out=coupling[:, start:stop])
    update = []
    for start, stop in _strips(border, min(max(border // 4, 16), STRIP)):
        proceed()
        strip = coupling[:, :, start:stop].mT @ coupling[:, :, start:]
        update.append(np.subtract(fronts[:, pivots + start : pivots + stop, pivots + start :], strip, out=strip))
    return update


def _invert_factor(matrices: Floats, inverse: Floats, proceed: Callable[[], None]) -> None:
    """Put L⁻¹ in the lower triangle of `inverse`, where L Lᵀ has the upper triangle of `matrices`. Spoils those."""
    size = matrices.shape[1]
    if size <= SMALL:
        _invert_lower(np.linalg.cholesky(matrices.mT), inverse)
        return
    half = size // 2
    first, second = inverse[:, :half, :half], inverse[:, half:, half:]
    _invert_factor(matrices[:, :half, :half], first, proceed)
    coupling = first @ matrices[:, :half, half:]
    matrices[:, half:, half:] -= coupling.mT @ coupling
    proceed()
    _invert_factor(matrices[:, half:, half:], second, proceed)
    np.negative(second @ (coupling.mT @ first), out=inverse[:, half:, :half])


def _invert_lower(lower: Floats, inverse: Floats) -> None:
    """Put the inverses of the triangular matrices `lower` in the lower triangle of `inverse`. Spoils `lower`."""
    if len(lower) < MANY:
        inverse[:] = np.linalg.inv(lower.mT).mT  # an upper triangle is inverted with no exchange of rows
        return
    rows = np.arange(lower.shape[1])
    inverse[:, rows, rows] = scales = 1 / lower[:, rows, rows]
    lower *= -scales[:, :, None]
    for row in range(1, len(rows)):
        np.matmul(lower[:, row : row + 1, :row], inverse[:, :row, :row], out=inverse[:, row : row + 1, :row])


def _strips(rows: int, height: int) -> list[tuple[int, int]]:
    """Divide an even number of rows into even strips of about `height`."""
    count = -(-rows // height)
    return list(pairwise([0, *(rows // 2 * step // count * 2 for step in range(1, count + 1))]))
