"""The error across a part that is one element thick, where no neighbour can show it.

There the elements leave a traction on the free faces, where the true one is zero. In a beam the true shear stress is
parabolic across the depth and the false normal stress is linear, which makes the mean squares of their errors a fifth
and a third of the squares of that traction.
"""

import numpy as np

from ..arrays import Bools, Floats, unit
from ..elements.element import line_shape
from ..elements.quadrature import line_rule
from ..meshing import ElementSet
from ..meshing.edges import edges_among
from .stresses import ElementStresses

_ALONG, _WEIGHTS = line_rule(2)


def error_across(stresses: ElementStresses, thin: list[ElementSet], held: Bools) -> Floats:
    """The error's energy per volume (plane elements,) in the `thin` elements. Supports act on the `held` nodes."""
    structure, loading = stresses.structure, stresses.loading
    mesh = structure.mesh
    chosen, busy = np.zeros(len(mesh.nodes), bool), held | loading.points[structure.freedoms.of_node[:, :2]].any(axis=1)
    busy[mesh.members.nodes] = True
    for each in thin:
        chosen[each.nodes] = True
    free = np.zeros((mesh.plane_count, 4), bool)
    for edges in edges_among(mesh, chosen):
        free[edges.element, edges.side] = ~edges.shared & ~busy[edges.nodes].all(axis=1)
    for load in loading.edges:
        free[load.edges.element, load.edges.side] &= ~load.forces.any(axis=(1, 2))
    total = np.zeros(mesh.plane_count)
    for each in thin:
        for side in range(each.element.corners):
            if len((own := each[np.flatnonzero(free[each.index, side])]).index):
                total[own.index] += _on_face(stresses, own, side)
    faces = free.sum(axis=1)
    return _lent(total / np.maximum(faces, 1), faces > 0, thin, len(mesh.nodes))


def _lent(values: Floats, known: Bools, thin: list[ElementSet], nodes: int) -> Floats:
    """An element with no free face, as every other triangle of a loaded row, takes the mean of those it touches."""
    total, count = np.zeros(nodes), np.zeros(nodes)
    for each in thin:
        np.add.at(total, each.nodes, values[each.index, None])
        np.add.at(count, each.nodes, known[each.index, None])
    for each in thin:
        rest = each[np.flatnonzero(~known[each.index])]
        values[rest.index] = total[rest.nodes].sum(axis=1) / np.maximum(count[rest.nodes].sum(axis=1), 1)
    return values


def _on_face(stresses: ElementStresses, elements: ElementSet, side: int) -> Floats:
    element, xy = elements.element, stresses.structure.mesh.xy(elements)
    edge = list(element.edges[side])
    shapes, slopes = line_shape(len(edge) - 1, _ALONG)
    stress = stresses.at(elements, shapes @ element.nodes[edge])
    c, s = np.moveaxis(unit(slopes @ (xy[:, edge] - xy[:, :1])), -1, 0)
    normal = stress.sx * s**2 + stress.sy * c**2 - 2 * stress.txy * c * s
    shear = (stress.sy - stress.sx) * c * s + stress.txy * (c**2 - s**2)
    error = stress._replace(sx=0 * normal, sy=normal / np.sqrt(3), txy=shear / np.sqrt(5), expansion=np.zeros(()))
    return np.asarray(error.energy() @ _WEIGHTS)
