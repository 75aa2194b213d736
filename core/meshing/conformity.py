"""Cells of a given mesh that do not fit together. Such a mesh solves, and its stresses are wrong."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, Ints
from ..problems import Problem, listing
from ..progress import report
from .edges import pair_keys
from .mesh import Mesh

_SAME = 1e-7
"""Places closer than this fraction of the mesh's size are one."""
_PARALLEL = 1e-4
_STAGE = "Checking the mesh"


def misfit_problems(mesh: Mesh) -> Iterator[Problem]:
    # One column for each edge of each cell: start, end, the lowest node between them or -1, and the cell.
    columns = [
        (each.nodes[:, edge[0]], each.nodes[:, edge[-1]], _between(each.nodes, edge), each.index)
        for each in mesh.sets
        for edge in each.element.edges
    ]
    if not columns:
        return
    edges = np.array([np.concatenate(column) for column in zip(*columns, strict=True)])
    edges = edges.compress(edges[0] != edges[1], axis=1)
    report(_STAGE)
    keys = 2 * pair_keys(edges[:2].T, len(mesh.nodes)) + (edges[0] < edges[1])
    order = np.argsort(keys)
    report(_STAGE, 0.5)
    keys, edges = keys[order], edges.take(order, axis=1)
    shared = np.diff(keys // 2) == 0

    def cells(pairs: Bools) -> str:
        return listing(mesh.element_numbers[np.unique(edges[3, _both(pairs)])])

    if (overlap := np.diff(keys) == 0).any():
        cause = f"Elements {cells(overlap)} overlap, so that material counts twice."
        yield Problem(f"{cause} Look for a misplaced node, or an element that is listed twice.", "warning")
    if (unlike := shared & (np.diff(edges[2]) != 0)).any():
        cause = f"Elements {cells(unlike)} meet along edges whose mid-side nodes they do not share, so gaps open there"
        yield Problem(f"{cause} unless ties close them. Use one order of element, and merge the nodes.", "warning")
    if len(nodes := _on_cracks(mesh, edges[:2, ~_both(shared)])):
        cause = f"At nodes {listing(mesh.node_numbers[nodes])}, elements touch but are not joined, so they act as a"
        remedy = "If that is not meant, merge nodes that coincide, and remesh where a node lies on a neighbour's edge."
        yield Problem(f"{cause} crack unless ties join them. {remedy}", "warning")


def _between(nodes: Ints, edge: tuple[int, ...]) -> Ints:
    return np.minimum(nodes[:, edge[1]], nodes[:, edge[-2]]) if len(edge) > 2 else np.full(len(nodes), -1)


def _both(pairs: Bools) -> Bools:
    """Which of n items are in one of the marked `pairs` (n - 1,) of neighbours."""
    return np.asarray(np.append(pairs, False) | np.append(False, pairs))


def _on_cracks(mesh: Mesh, free: Ints) -> Ints:
    """The nodes of `free` edges (2, k) that coincide with another, or from which two of those edges leave as one."""
    nodes = np.unique(free)
    # The odd offset and the odd turn keep round numbers away from the places where rounding and angles jump.
    cells = np.floor((mesh.nodes[nodes] - mesh.bounds[0]) / (_SAME * mesh.size) + 0.37) @ (1, 1j)
    _, place, counts = np.unique(cells, return_inverse=True, return_counts=True)
    starts = free.ravel()
    angles = np.angle((mesh.nodes[free[::-1].ravel()] - mesh.nodes[starts]) @ (1, 1j) * np.exp(0.37j))
    order = np.lexsort((angles, starts))
    starts = starts[order]
    tips = starts[1:][(np.diff(starts) == 0) & (np.diff(angles[order]) < _PARALLEL)]
    return np.union1d(nodes[counts[place] > 1], tips)
