"""From the elements' own values to values at the spots of a layout."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from ..analysis.assembly import Assembly
from ..analysis.solvers import NotPositiveDefinite, serial_blas
from ..analysis.solvers.banded import as_band
from ..arrays import Floats, Sparse
from ..elements import plane
from ..meshing import ElementSet
from ..meshing.mesh import batches
from ..progress import report
from .layout import Layout

SMOOTHING_MODES = ("fit", "average", "none", "textbook")

Sampler = Callable[[ElementSet, Floats], Floats]
"""The values (m, q, c) of elements at reference points (q, 2)."""

_STAGE = "Smoothing stresses"
_FEW_SPOTS = 5000
"""Up to here a fit is quicker by factorising than by iterating."""


def with_spots(layout: Layout, stage: str) -> Iterator[tuple[ElementSet, ElementSet]]:
    """Batches of elements, each with the same batch in the layout's spots."""
    for spots in batches(layout.sets, stage):
        yield ElementSet(spots.element, layout.nodes[spots.nodes], spots.index), spots


def average(layout: Layout, sample: Sampler, columns: int) -> Floats:
    """The plain mean (spots, c) of the values that the elements at a spot have there."""
    total, count = np.zeros((columns, len(layout.nodes))), np.zeros(len(layout.nodes))
    for elements, spots in with_spots(layout, _STAGE):
        _add(total, spots, sample(elements, elements.element.nodes))
        np.add.at(count, spots.nodes.ravel(), 1.0)
    return (total / count).T


@serial_blas()
def fit(layout: Layout, sample: Sampler, columns: int, weighted: bool = True) -> Floats:
    """The least-squares fit (spots, c) of the shape functions to the values, weighted by area.

    If not `weighted`, each Gauss point counts as one whatever its area, as in BESTFIT on quadrilaterals.
    """
    report(_STAGE)
    total, loads = (
        Assembly([each.nodes for each in layout.sets], len(layout.nodes)),
        np.zeros((columns, len(layout.nodes))),
    )
    for elements, spots in with_spots(layout, _STAGE):
        element = elements.element
        weights = plane.areas(element, layout.mesh.xy(elements))
        if not weighted:
            weights = np.ones_like(weights)
        values = sample(elements, element.fine_rule.points).T * weights.T
        _add(loads, spots, (element.shape(element.fine_rule.points).T @ values).T)
        total.add(spots.nodes, plane.shape_products(element, weights))
    matrix = total.matrix()
    if len(layout.nodes) <= _FEW_SPOTS:
        with suppress(NotPositiveDefinite):
            if factor := as_band(matrix, matrix.diagonal(), None):
                return factor.solve(loads.T)
    return np.stack([_conjugate_gradients(matrix, load, k / columns) for k, load in enumerate(loads)], axis=1)


def _add(total: Floats, spots: ElementSet, values: Floats) -> None:
    places = spots.nodes.T.ravel()
    for row, column in zip(total, values.T, strict=True):
        np.add.at(row, places, column.ravel())


def _conjugate_gradients(matrix: Sparse, load: Floats, done: float) -> Floats:
    """Scaled by its diagonal, a mass matrix has a condition number that no mesh makes large, so this is quick.

    The test for stopping is on every spot's own correction, so small elements are fitted as well as large ones.
    """
    inverse = 1 / matrix.diagonal()
    x, residual = np.zeros(len(load)), load.copy()
    step = direction = residual * inverse
    product, goal = residual @ step, 1e-12 * np.abs(step).max()
    for _ in range(1000):
        if max(step.max(), -step.min()) <= goal or not product > 0:
            break
        report(_STAGE, done)
        pushed = matrix @ direction
        size = product / (direction @ pushed)
        x += size * direction
        residual -= size * pushed
        step = residual * inverse
        product, before = residual @ step, product
        direction = step + product / before * direction
    return x
