"""Zienkiewicz and Zhu's estimate: the energy of the difference between recovered and computed stresses.

Linear elements are compared with the least-squares fit. On higher elements that fit follows the error itself and
would hide it, so there the stresses are recovered from patches: a polynomial is fitted to the best sampling points of
the elements round each corner node, and the polynomials of an element's corners are blended across it.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, summed
from ..elements import linear_element, plane
from ..elements.element import monomials
from ..meshing import ElementSet
from ..meshing.quality import corner_angles
from .layout import Layout
from .smoothing import with_spots
from .stresses import ElementStresses

_STAGE = "Estimating the error"


@dataclass(frozen=True, eq=False)
class Estimate:
    """The plane elements' strain `energy`, the `relative` error in the energy norm, and each element's part of it."""

    energy: float
    relative: float
    by_element: Floats


def estimate_error(stresses: ElementStresses, layout: Layout, fitted: Floats | None) -> Estimate:
    """`layout` stops at jumps in the material; `fitted` (spots, 3) is the fit on it, needed for linear elements."""
    structure, mesh = stresses.structure, layout.mesh
    patches = _Patches(stresses, layout) if any(each.element.order > 1 for each in mesh.sets) else None
    errors, energy, volume = np.zeros(mesh.plane_count), 0.0, 0.0
    for elements, spots in with_spots(layout, _STAGE):
        element, xy = elements.element, mesh.nodes[elements.nodes]
        points = element.fine_rule.points
        weights = plane.areas(element, xy) * structure.parts.thickness[structure.part_of(elements), None]
        own = stresses.components(elements, points)
        places = plane.positions(element, xy, points)
        if patches is not None and element.order > 1:
            recovered = patches.blend(spots, places)
        else:
            assert fitted is not None
            recovered = element.shape(points) @ fitted[spots.nodes]
        stress = stresses.completed(own, elements.index, places)
        sx, sy, txy = np.moveaxis(recovered - own, -1, 0)
        difference = stress._replace(sx=sx, sy=sy, txy=txy, expansion=np.zeros(()))
        errors[elements.index] = (difference.energy() * weights).sum(axis=1)
        energy += float((stress.energy() * weights).sum())
        volume += float(weights.sum())
    # A body that moves or grows without stress has only round-off to compare.
    noise = (1e-9 * np.abs(stresses.displacements).max() / mesh.size) ** 2 * structure.parts.E.max() * volume
    total = energy + errors.sum()
    shares = errors / total if total > noise else np.zeros_like(errors)
    return Estimate(energy, float(np.sqrt(shares.sum())), np.sqrt(shares))


class _Patches:
    """A polynomial for each corner spot, in coordinates that make its patch round."""

    def __init__(self, stresses: ElementStresses, layout: Layout) -> None:
        mesh = layout.mesh
        corners = [each.nodes[:, : each.element.corners] for each in layout.sets]
        spots = np.unique(np.concatenate([each.ravel() for each in corners]))
        self._patch = np.zeros(len(layout.nodes), int)
        self._patch[spots] = np.arange(len(spots))
        order = max(each.element.order for each in mesh.sets)
        self._powers = np.array([(i, j) for i in range(order + 1) for j in range(order + 1 - i)])

        samples, angles = [], np.zeros(len(spots))
        degree = np.full(len(spots), order)
        for elements, own in with_spots(layout, _STAGE):
            points, patch = elements.element.sample_points, self._patches_of(own)
            places = plane.positions(elements.element, mesh.nodes[elements.nodes], points)
            samples.append((patch, places, stresses.components(elements, points)))
            np.add.at(angles, patch, corner_angles(mesh, elements))
            np.minimum.at(degree, patch, max(elements.element.order, 1))
        self._inner = angles > 359.9
        self._place(samples, layout.points[spots])

        terms = len(self._powers)
        normal, right = np.zeros((len(spots), terms, terms)), np.zeros((len(spots), terms, 3))
        for patch, places, values in samples:
            basis = self._basis(patch, places) * (self._powers.sum(axis=1) <= degree[patch][..., None, None])
            touched, local = np.unique(patch, return_inverse=True)
            local = local.reshape(patch.shape)
            normal[touched] += summed(local, basis.swapaxes(2, 3) @ basis, len(touched))
            right[touched] += summed(local, basis.swapaxes(2, 3) @ values[:, None], len(touched))
        # Where a patch on the boundary has too few points for a term, a slight cost on the higher terms settles it.
        ridge = np.diag(np.array([0.0, 1e-12, 1e-9, 1e-7])[self._powers.sum(axis=1)])
        self._coefficients = np.linalg.solve(normal + ridge * normal[:, :1, :1], right)

    def _patches_of(self, spots: ElementSet) -> Ints:
        return self._patch[spots.nodes[:, : spots.element.corners]]

    def _place(self, samples: list[tuple[Ints, Floats, Floats]], origins: Floats) -> None:
        """Find each patch's centre, and the matrix that whitens the spread of its sampling points."""
        moments = np.zeros((len(origins), 3, 3))
        for patch, places, _ in samples:
            arms = places[:, None] - origins[patch][:, :, None]
            arms = np.concatenate([arms, np.ones((*arms.shape[:-1], 1))], axis=-1)
            touched, local = np.unique(patch, return_inverse=True)
            moments[touched] += summed(local.reshape(patch.shape), arms.swapaxes(2, 3) @ arms, len(touched))
        moments /= moments[:, 2:, 2:]
        mean = moments[:, :2, 2]
        spread = moments[:, :2, :2] - (1 - 1e-6) * mean[:, :, None] * mean[:, None, :]
        spread += 1e-12 * np.trace(spread, axis1=1, axis2=2)[:, None, None] * np.eye(2)
        self._centre, self._whiten = origins + mean, np.linalg.inv(np.linalg.cholesky(spread)).swapaxes(1, 2)

    def _basis(self, patch: Ints, places: Floats) -> Floats:
        """The monomials (m, corners, q, terms) of each corner's patch at `places` (m, q, 2)."""
        return monomials(self._powers, (places[:, None] - self._centre[patch][:, :, None]) @ self._whiten[patch])

    def blend(self, spots: ElementSet, places: Floats) -> Floats:
        """The recovered stresses (m, q, 3) at the fine rule's points. Inner patches stand in for boundary ones."""
        patch, element = self._patches_of(spots), spots.element
        trusted = self._inner[patch] | ~self._inner[patch].any(axis=1, keepdims=True)
        weights = linear_element(element).shape(element.fine_rule.points).T * trusted[..., None]
        weights /= weights.sum(axis=1, keepdims=True)
        return np.asarray((weights[..., None] * (self._basis(patch, places) @ self._coefficients[patch])).sum(axis=1))
