"""Element edges: finding them by their ends, the boundary, and the direction of a run of them."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, length, summed, unit
from .mesh import Mesh

CORNER_ANGLE = 30.0
"""A boundary known only by its edges has a corner where it turns by more degrees than this."""


@dataclass(frozen=True, eq=False)
class Edges:
    """Edges of one order, each as its element sees it, with the body on its left.

    `nodes` is (edges, order + 1); `element` is that element's index and `side` which of its edges this is.
    An edge between two elements is `shared`, and is listed once for each.
    """

    nodes: Ints
    element: Ints
    side: Ints
    shared: Bools

    def __getitem__(self, rows: Ints | Bools) -> "Edges":
        return Edges(self.nodes[rows], self.element[rows], self.side[rows], self.shared[rows])


def pair_keys(pairs: Ints, count: int) -> Ints:
    """One number for each unordered pair (..., 2) of nodes below `count`; only the first and last column count."""
    first, last = pairs[..., 0].astype(np.int64), pairs[..., -1].astype(np.int64)
    return np.asarray(np.minimum(first, last) * count + np.maximum(first, last))


def edges_among(mesh: Mesh, chosen: Bools | None = None) -> list[Edges]:
    """The edges whose two ends are both `chosen` nodes (n,), or all edges; one entry for each order."""
    by_order: dict[int, list[tuple[Ints, Ints, Ints]]] = {}
    for each in mesh.sets:
        near = each if chosen is None else each[np.unique(np.nonzero(chosen[each.nodes])[0])]
        for side, edge in enumerate(each.element.edges):
            nodes, index = near.nodes[:, edge], near.index
            if chosen is not None:
                both = chosen[nodes[:, 0]] & chosen[nodes[:, -1]]
                nodes, index = nodes[both], index[both]
            by_order.setdefault(len(edge), []).append((nodes, index, np.full(len(index), side)))
    groups = [[np.concatenate(column) for column in zip(*same, strict=True)] for same in by_order.values()]
    if not groups:
        return []
    keys = np.concatenate([pair_keys(nodes, len(mesh.nodes)) for nodes, _, _ in groups])
    _, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
    shared = np.split(counts[inverse] > 1, np.cumsum([len(group[0]) for group in groups])[:-1])
    return [
        Edges(nodes, index, side, twice)
        for (nodes, index, side), twice in zip(groups, shared, strict=True)
        if len(nodes)
    ]


def edges_between(mesh: Mesh, pairs: Ints) -> list[Edges]:
    """The edges whose end nodes are among `pairs` (k, 2), either way round."""
    chosen = np.zeros(len(mesh.nodes), bool)
    chosen[pairs] = True
    wanted = pair_keys(pairs, len(chosen))
    found = [edges[np.isin(pair_keys(edges.nodes, len(chosen)), wanted)] for edges in edges_among(mesh, chosen)]
    return [edges for edges in found if len(edges.nodes)]


def boundary_edges(mesh: Mesh) -> list[Edges]:
    """The edges that belong to one element only."""
    chosen = None
    if mesh.sides:
        chosen = np.zeros(len(mesh.nodes), bool)
        chosen[np.concatenate([side.nodes for side in mesh.sides.values()])] = True
    return [edges[~edges.shared] for edges in edges_among(mesh, chosen)]


def segments(edges: list[Edges]) -> Ints:
    """The pairs (k, 2) of neighbouring nodes along the edges."""
    pairs = [np.stack([each.nodes[:, :-1], each.nodes[:, 1:]], axis=-1).reshape(-1, 2) for each in edges]
    return np.concatenate([np.zeros((0, 2), int), *pairs])


def tangents_along(mesh: Mesh, edges: list[Edges]) -> tuple[Ints, Floats]:
    """The nodes of a run of edges, and the unit tangent there of the circle through a node and its neighbours.

    A node at a corner is listed once for each direction.
    """
    pairs = segments(edges)
    pairs = pairs[np.unique(pair_keys(pairs, len(mesh.nodes)), return_index=True)[1]]
    nodes, ends = np.unique(pairs, return_inverse=True)
    ends = ends.reshape(pairs.shape)
    chord = mesh.nodes[pairs[:, 1]] - mesh.nodes[pairs[:, 0]]
    away = np.stack([unit(chord), -unit(chord)], axis=1)
    bend = length(summed(ends, away, len(nodes)))
    smooth = (np.bincount(ends.ravel()) == 2) & (bend < 2 * np.sin(np.radians(CORNER_ANGLE) / 2))
    reference = np.empty((len(nodes), 2))
    reference[ends] = away
    aligned = away * np.sign((away * reference[ends]).sum(axis=-1, keepdims=True))
    through = unit(summed(ends, aligned / length(chord)[:, None, None], len(nodes)))[ends]
    # At the end of a run, mirror the neighbour's tangent in the chord, as a circle would.
    neighbour = through[:, ::-1]
    mirrored = 2 * (neighbour * away).sum(axis=-1, keepdims=True) * away - neighbour
    tangent = np.where(smooth[ends][..., None], through, np.where(smooth[ends][:, ::-1, None], mirrored, away))
    return pairs.ravel(), tangent.reshape(-1, 2)
