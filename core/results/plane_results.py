"""The fields of the plane elements in one load case or mode, computed when first asked for."""

from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..elements import plane
from ..meshing import ElementSet
from .error_estimate import Estimate, estimate_error
from .fields import STRESS_FIELDS, Stress, displacement_fields
from .layout import Layout, NodalField, separate_layout, zoned_layout, zones_of
from .locate import Located
from .smoothing import average, fit
from .stresses import ElementStresses

_FITTED = [name for name in STRESS_FIELDS if name != "angle"]
"""What the textbook's smoothing fits one by one. An angle that jumps from 90° to -90° has no meaningful mean."""


class PlaneResults:
    """`stresses` are the elements' own; every field here is after `smoothing`."""

    def __init__(self, stresses: ElementStresses, smoothing: str, held: Bools) -> None:
        """`held` (nodes,) says where supports act."""
        self.stresses, self.smoothing, self.mesh = stresses, smoothing, stresses.structure.mesh
        self._held = held
        self._best_fits: dict[str, Floats] = {}

    @cached_property
    def _zoned(self) -> Layout:
        return zoned_layout(self.mesh, zones_of(self.stresses.loading))

    @cached_property
    def _separate(self) -> Layout:
        return separate_layout(self.mesh)

    @cached_property
    def _fitted(self) -> Floats:
        return fit(self._zoned, self.stresses.components, 3)

    @cached_property
    def layout(self) -> Layout:
        """The layout of every field but `error`."""
        if self.smoothing == "textbook":
            return zoned_layout(self.mesh)
        return self._separate if self.smoothing == "none" else self._zoned

    @cached_property
    def components(self) -> Floats:
        """sx, sy and txy at the layout's spots, (spots, 3)."""
        if self.smoothing == "textbook":
            return np.stack([self._best_fit(name) for name in ("sx", "sy", "txy")], axis=1)
        return self._fitted if self.smoothing == "fit" else average(self.layout, self.stresses.components, 3)

    @cached_property
    def estimate(self) -> Estimate:
        linear = any(each.element.order == 1 for each in self.mesh.sets)
        return estimate_error(self.stresses, self._zoned, self._fitted if linear else None, self._held)

    def field(self, name: str) -> NodalField:
        """A displacement or plane field at the nodes."""
        layout = self.layout
        if name == "error":
            return NodalField(self._separate, 100 * self.estimate.by_element[self._separate.elements])
        if name not in STRESS_FIELDS:
            return NodalField(layout, displacement_fields(self.stresses.displacements[layout.nodes])[name])
        if self.smoothing == "textbook" and name in _FITTED:
            return NodalField(layout, self._best_fit(name))
        stress = self.stresses.completed(self.components[:, None], layout.elements, layout.points[:, None])
        return NodalField(layout, STRESS_FIELDS[name](stress)[:, 0])

    def values(self, located: Located) -> dict[str, Floats]:
        """The displacement and stress fields (points,) at located points; nan outside the mesh."""
        found = {name: np.full(len(located.set), np.nan) for name in ("ux", "uy", "u", *STRESS_FIELDS)}
        for position in np.unique(located.set[located.inside]):
            chosen = np.flatnonzero(located.set == position)
            rows, points = located.row[chosen], located.reference[chosen, None]
            for name, values in self.within(int(position), rows, points).items():
                found[name][chosen] = values[:, 0]
        return found

    def within(self, position: int, rows: slice | Ints, points: Floats) -> dict[str, Floats]:
        """The same fields (m, q) at reference `points` (q, 2) or (m, q, 2) of some `rows` of one of the mesh's sets."""
        elements = self.mesh.sets[position][rows]
        N = elements.element.shape(points)
        found = displacement_fields(N @ self.stresses.displacements[elements.nodes])
        if self.smoothing == "none":
            stress = self.stresses.at(elements, points)
        else:
            places = plane.positions(elements.element, self.mesh.xy(elements), points)
            components = N @ self.components[self.layout.sets[position].nodes[rows]]
            stress = self.stresses.completed(components, elements.index, places)
        if self.smoothing == "textbook":
            fitted = {name: (N @ self._best_fit(name)[elements.nodes, None])[..., 0] for name in _FITTED}
            return found | derived(stress) | fitted
        return found | derived(stress)

    def _best_fit(self, name: str) -> Floats:
        def sample(elements: ElementSet, points: Floats) -> Floats:
            return STRESS_FIELDS[name](self.stresses.at(elements, points))[..., None]

        if name not in self._best_fits:
            only_q4 = all(each.element.name == "Q4" for each in self.mesh.sets)
            self._best_fits[name] = fit(self.layout, sample, 1, weighted=not only_q4)[:, 0]
        return self._best_fits[name]


def derived(stress: Stress) -> dict[str, Floats]:
    """Every field that follows from the stresses."""
    return {name: compute(stress) for name, compute in STRESS_FIELDS.items()}
