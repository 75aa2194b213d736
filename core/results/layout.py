"""Where a field's values are kept: at the nodes, doubled wherever the field may jump."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.loads import Loading
from ..arrays import Floats, Ints
from ..meshing import ElementSet, Mesh


@dataclass(frozen=True, eq=False)
class Layout:
    """`nodes` (spots,) is the mesh node of each spot; `sets` are the mesh's sets with spots in place of nodes."""

    mesh: Mesh
    nodes: Ints
    sets: tuple[ElementSet, ...]

    @cached_property
    def points(self) -> Floats:
        """Where the spots are, (spots, 2)."""
        return self.mesh.nodes[self.nodes]

    @cached_property
    def elements(self) -> Ints:
        """One of the elements that each spot belongs to."""
        owner = np.zeros(len(self.nodes), int)
        for each in self.sets:
            owner[each.nodes] = each.index[:, None]
        return owner


@dataclass(frozen=True, eq=False)
class NodalField:
    """`values` (spots,) on a layout. Within an element, the field follows the element's shape functions."""

    layout: Layout
    values: Floats


def separate_layout(mesh: Mesh) -> Layout:
    """Every element has spots of its own."""
    sets, first = [], 0
    for each in mesh.sets:
        sets.append(ElementSet(each.element, first + np.arange(each.nodes.size).reshape(each.nodes.shape), each.index))
        first += each.nodes.size
    return Layout(mesh, np.concatenate([np.zeros(0, int), *(each.nodes.ravel() for each in mesh.sets)]), tuple(sets))


def zoned_layout(mesh: Mesh, zones: Ints | None = None) -> Layout:
    """Elements share a spot when they share the node and have the same of `zones` (plane elements,).

    The plane elements' nodes come first, in order, and then the extra spots.
    """
    count = max((int(each.nodes.max()) + 1 for each in mesh.sets), default=0)
    if zones is None or not zones.any():
        return Layout(mesh, np.arange(count), mesh.sets)
    home, kinds = np.zeros(count, int), int(zones.max()) + 1
    for each in mesh.sets:
        home[each.nodes] = zones[each.index, None]
    away = [home[each.nodes] != zones[each.index, None] for each in mesh.sets]
    keys = [(each.nodes * kinds + zones[each.index, None])[guest] for each, guest in zip(mesh.sets, away, strict=True)]
    extra = np.unique(np.concatenate(keys))
    sets = []
    for each, guest, own in zip(mesh.sets, away, keys, strict=True):
        spots = each.nodes.copy()
        spots[guest] = count + np.searchsorted(extra, own)
        sets.append(ElementSet(each.element, spots, each.index))
    return Layout(mesh, np.concatenate([np.arange(count), extra // kinds]), tuple(sets))


def zones_of(loading: Loading) -> Ints:
    """A number for each plane element that changes at every jump in material, thickness or temperature rise."""
    mesh, parts, heat = loading.structure.mesh, loading.structure.parts, loading.heat
    table = np.stack([parts.E, parts.nu, parts.alpha, parts.density, parts.thickness], axis=1)
    zones = np.unique(table, axis=0, return_inverse=True)[1].ravel()[mesh.element_part]
    for values in (heat.uniform, *(each.factor for each in heat.formulas)):
        own = values[: mesh.plane_count]
        if len(own) and own.min() < own.max():
            levels, level = np.unique(own, return_inverse=True)
            zones = np.unique(zones * len(levels) + level, return_inverse=True)[1]
    return zones
