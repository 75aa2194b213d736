"""The largest eigenvalues of A x = μ K x with K positive definite. Vibration and buckling both come to this."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import LinAlgError, eigh
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from ..arrays import Floats, Sparse
from ..problems import ModelError
from ..progress import report
from .solvers import Factor
from .system import ILL_CONDITIONED

DENSE_SIZE = 400
_NEGLIGIBLE = 1e-13

Operator = Callable[[Floats], Floats]


def largest_positive(A: Operator, K: Sparse, factor: Factor, count: int) -> tuple[Floats, Floats]:
    """Up to `count` positive eigenvalues, descending, and their vectors (n, k). `factor` solves with K."""
    size = K.shape[0]
    if not size or not count:
        return np.zeros(0), np.zeros((size, 0))
    values: Floats
    vectors: Floats
    if size <= max(DENSE_SIZE, 3 * count):
        try:
            values, vectors = eigh(A(np.eye(size)), K.toarray())
        except LinAlgError:
            raise ModelError(f"The equations are too ill-conditioned to find modes. {ILL_CONDITIONED}") from None
    else:
        values, vectors = _lanczos_with_repeats(A, K, factor, count)
    order = np.argsort(-values)[:count]
    order = order[values[order] > _NEGLIGIBLE * np.abs(values).max(initial=0.0)]
    return values[order], vectors[:, order]


def _lanczos_with_repeats(A: Operator, K: Sparse, factor: Factor, count: int) -> tuple[Floats, Floats]:
    """Lanczos can skip a copy of a repeated eigenvalue, so look again with the ones found taken out."""
    random = np.random.default_rng(0)
    values, vectors = _lanczos(A, K, factor, count, random.standard_normal(K.shape[0]), 1e-12)
    for _ in range(count if len(values) == count and values.min() > _NEGLIGIBLE * values.max() else 0):
        loads = K @ vectors

        def rest(x: Floats, loads: Floats = loads, values: Floats = values) -> Floats:
            return A(x) - loads @ (values * (loads.T @ x))

        value, vector = _lanczos(rest, K, factor, 1, random.standard_normal(K.shape[0]), 1e-8)
        if not len(value) or value[0] <= np.sort(values)[-count] * (1 + 1e-6):
            break
        values, vectors = np.append(values, value), np.hstack([vectors, vector])
    return values, vectors


def _lanczos(
    A: Operator, K: Sparse, factor: Factor, count: int, start: Floats, tolerance: float
) -> tuple[Floats, Floats]:
    steps = 0

    def solve(x: Floats) -> Floats:
        nonlocal steps
        steps += 1
        report("Finding modes", steps / (steps + 3 * count + 20))
        return factor.solve(x)

    start = factor.solve(A(start))
    scale = abs(float(start @ A(start) / (start @ (K @ start)))) or 1.0  # ARPACK's tolerance has an absolute floor
    scaled, inverse = (LinearOperator(K.shape, each, dtype=float) for each in (lambda x: A(x) / scale, solve))
    try:
        values, vectors = eigsh(scaled, count, M=K, Minv=inverse, which="LA", v0=start, tol=tolerance, maxiter=300)
    except ArpackNoConvergence as partly:
        values, vectors = partly.eigenvalues.real, partly.eigenvectors.real
    return values * scale, vectors
