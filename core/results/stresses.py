"""Each plane element's own stresses, before any smoothing."""

from dataclasses import dataclass

import numpy as np

from ..analysis.loads import Loading
from ..analysis.structure import Structure
from ..arrays import Floats, Ints, gathered
from ..elements import plane
from ..meshing import ElementSet
from .fields import Stress


@dataclass(frozen=True, eq=False)
class ElementStresses:
    """The stresses under a `loading`, from nodal `displacements` (nodes, 2)."""

    loading: Loading
    displacements: Floats

    @property
    def structure(self) -> Structure:
        return self.loading.structure

    def components(self, elements: ElementSet, points: Floats) -> Floats:
        """σ = D (ε - ε0), (m, q, 3), at reference `points` (q, 2) or (m, q, 2)."""
        element, xy = elements.element, self.structure.mesh.xy(elements)
        where = element.rule.points if element.name == "T3" else _off_flat_corners(elements, xy, points)
        strain = plane.strains(element, xy, gathered(self.displacements, elements.nodes), where)
        if self.loading.heat:
            strain = strain - self.loading.initial_strain(elements, points)
        stress = plane.stresses(self.structure.parts.D.take(self.structure.part_of(elements), 0), strain)
        return np.broadcast_to(stress, (len(xy), points.shape[-2], 3))

    def completed(self, components: Floats, elements: Ints, places: Floats) -> Stress:
        """Stress `components` (m, q, 3) at `places` (m, q, 2) in `elements`, with the material and heat there."""
        parts, part = self.structure.parts, self.structure.mesh.element_part[elements, None]
        expansion = parts.alpha[part] * (self.loading.heat.at(elements, places) if self.loading.heat else 0.0)
        sx, sy, txy = np.moveaxis(components, -1, 0)
        return Stress(sx, sy, txy, parts.E[part], parts.nu[part], expansion, self.structure.model.plane)

    def at(self, elements: ElementSet, points: Floats) -> Stress:
        """The element's own stresses (m, q) at reference `points`."""
        places = plane.positions(elements.element, self.structure.mesh.xy(elements), points)
        return self.completed(self.components(elements, points), elements.index, places)


def _off_flat_corners(elements: ElementSet, xy: Floats, points: Floats) -> Floats:
    """Move points where the Jacobian vanishes, as at a quarter-point corner, a little way into the element."""
    element = elements.element
    if points is element.fine_rule.points or points is element.rule.points:
        return points
    det = plane.determinants(plane.jacobians(element, xy, points))
    flat = det < 1e-2 * plane.determinants(plane.jacobians(element, xy, element.centre[None]))
    return np.where(flat[..., None], 0.9 * points + 0.1 * element.centre, points) if flat.any() else points
