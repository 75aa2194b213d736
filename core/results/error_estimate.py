"""Zienkiewicz and Zhu's estimate: the energy of the difference between recovered and computed stresses.

Linear elements are compared with the least-squares fit. On higher elements that fit follows the error itself and
would hide it, so there the stresses are recovered from patches: a polynomial one degree above the elements' is fitted
to the Gauss points round each corner node, and the polynomials of an element's corners are blended across it.
An element with no neighbour would be recovered exactly, however wrong it is, so it is compared with its own mean.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ..analysis.solvers import serial_blas
from ..arrays import Bools, Floats, Ints, gathered, sorted_set
from ..elements import linear_element, plane
from ..elements.element import monomials
from ..meshing import ElementSet
from ..progress import report
from .layout import Layout
from .smoothing import with_spots
from .stresses import ElementStresses
from .thin_parts import error_across

_STAGE = "Estimating the error"
_AT_ONCE = 5000


@dataclass(frozen=True, eq=False)
class Estimate:
    """The plane elements' strain `energy`, the `relative` error in the energy norm, and each element's part of it."""

    energy: float
    relative: float
    by_element: Floats


@serial_blas()
def estimate_error(stresses: ElementStresses, layout: Layout, fitted: Floats | None, held: Bools) -> Estimate:
    """`layout` stops at jumps in the material; `fitted` (spots, 3) is the fit on it, needed for linear elements.

    `held` (nodes,) says where supports act.
    """
    structure, mesh = stresses.structure, layout.mesh
    patches = _Patches(stresses, layout) if any(each.element.order > 1 for each in mesh.sets) else None
    errors, volumes, energy = np.zeros(mesh.plane_count), np.zeros(mesh.plane_count), 0.0
    thin: list[ElementSet] = []
    users = np.sum([np.bincount(each.nodes.ravel(), minlength=len(layout.nodes)) for each in layout.sets], axis=0)
    for elements, spots in with_spots(layout, _STAGE):
        element, xy = elements.element, mesh.xy(elements)
        points = element.fine_rule.points
        weights = plane.areas(element, xy) * structure.parts.thickness[structure.part_of(elements), None]
        own = stresses.components(elements, points)
        places = plane.positions(element, xy, points)
        if patches is not None and element.order > 1:
            recovered = patches.blend(spots, places)
        else:
            assert fitted is not None
            recovered = plane.interpolated(element, gathered(fitted, spots.nodes), points)
        crowd = users.take(spots.nodes[:, : element.corners].T).max(axis=0)
        alone, in_a_row = crowd == 1, np.flatnonzero((crowd > 1) & (crowd <= (2 if element.corners == 4 else 3)))
        thin += [elements[in_a_row]] if len(in_a_row) else []
        recovered[alone] = own[alone].mean(axis=1, keepdims=True)
        stress = stresses.completed(own, elements.index, places)
        sx, sy, txy = np.moveaxis(recovered - own, -1, 0)
        difference = stress._replace(sx=sx, sy=sy, txy=txy, expansion=np.zeros(()))
        errors[elements.index] = (difference.energy() * weights).sum(axis=1)
        energy += float((stress.energy() * weights).sum())
        volumes[elements.index] = weights.sum(axis=1)
    if thin:
        errors += volumes * error_across(stresses, thin, held)
    # A body that moves or grows without stress has only round-off to compare.
    noise = (1e-9 * np.abs(stresses.displacements).max() / mesh.size) ** 2 * structure.parts.E.max() * volumes.sum()
    total = energy + errors.sum()
    shares = errors / total if total > noise else np.zeros_like(errors)
    return Estimate(energy, float(np.sqrt(shares.sum())), np.sqrt(shares))


class _Patches:
    """A polynomial for each corner spot, in coordinates that make its patch round."""

    def __init__(self, stresses: ElementStresses, layout: Layout) -> None:
        mesh = layout.mesh
        spots = sorted_set(np.concatenate([each.nodes[:, : each.element.corners].ravel() for each in layout.sets]))
        self._patch = np.zeros(len(layout.nodes), int)
        self._patch[spots] = np.arange(len(spots))
        degree = max(each.element.order for each in mesh.sets) + 1
        self._powers = np.array([(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)])
        samples = [
            (elements, self._patches_of(own), plane.positions(element, mesh.xy(elements), points))
            for elements, own in with_spots(layout, _STAGE)
            for element, points in [(elements.element, elements.element.fine_rule.points)]
        ]
        self._place(samples, layout.points[spots])

        terms = len(self._powers)
        sums = np.zeros((len(spots), terms, terms + 3))
        for done, (elements, patch, places) in enumerate(samples):
            report(_STAGE, done / len(samples))
            basis = self._basis(patch, places)
            values = stresses.components(elements, elements.element.fine_rule.points)[:, None]
            _add(sums, patch, basis, np.concatenate([basis, np.broadcast_to(values, (*basis.shape[:3], 3))], axis=-1))
        # Where a patch on the boundary has too few points for a term, a slight cost on the higher terms settles it.
        ridge = np.diag(np.array([0.0, 0.0, 1e-10, 1e-8, 1e-7])[self._powers.sum(axis=1)])
        self._coefficients = np.empty((len(spots), terms, 3))
        for start in range(0, len(spots), _AT_ONCE):
            report(_STAGE, start / len(spots))
            own = sums[start : start + _AT_ONCE]
            matrices = own[..., :terms] + ridge * own[:, :1, :1]
            self._coefficients[start : start + _AT_ONCE] = np.linalg.solve(matrices, own[..., terms:])

    def _patches_of(self, spots: ElementSet) -> Ints:
        return self._patch[spots.nodes[:, : spots.element.corners]]

    def _place(self, samples: list[tuple[ElementSet, Ints, Floats]], origins: Floats) -> None:
        """Find each patch's centre, and the matrix that whitens the spread of its sampling points."""
        moments = np.zeros((len(origins), 3, 3))
        for _, patch, places in samples:
            arms = places[:, None] - origins[patch][:, :, None]
            arms = np.concatenate([arms, np.ones((*arms.shape[:-1], 1))], axis=-1)
            _add(moments, patch, arms, arms)
        moments = moments / moments[:, 2:, 2:]
        mean = moments[:, :2, 2]
        spread = moments[:, :2, :2] - mean[:, :, None] * mean[:, None, :]
        spread += 1e-12 * np.trace(spread, axis1=1, axis2=2)[:, None, None] * np.eye(2)
        self._centre, self._whiten = origins + mean, np.linalg.inv(np.linalg.cholesky(spread)).swapaxes(1, 2)

    def _basis(self, patch: Ints, places: Floats) -> Floats:
        """The monomials (m, corners, q, terms) of each corner's patch at `places` (m, q, 2)."""
        return monomials(self._powers, (places[:, None] - self._centre[patch][:, :, None]) @ self._whiten[patch])

    def blend(self, spots: ElementSet, places: Floats) -> Floats:
        """The recovered stresses (m, q, 3) at the points of the fine rule, which are at `places`."""
        patch, element = self._patches_of(spots), spots.element
        weights = linear_element(element).shape(element.fine_rule.points).T[..., None]
        return np.asarray((weights * (self._basis(patch, places) @ self._coefficients[patch])).sum(axis=1))


def _add(total: Floats, patch: Ints, left: Floats, right: Floats) -> None:
    """Add leftᵀ right, each (m, corners, q, ...), to the rows `patch` (m, corners) of `total`."""
    touched, local = np.unique(patch, return_inverse=True)
    gather = csr_array((np.ones(patch.size), (local.ravel(), np.arange(patch.size))))
    products = (left.swapaxes(2, 3) @ right).reshape(patch.size, -1)
    total[touched] += np.asarray(gather @ products).reshape(-1, *total.shape[1:])
