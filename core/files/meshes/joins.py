"""Places where the cells of an imported mesh touch without being fully joined."""

from itertools import combinations

import numpy as np

from ...elements.element import line_shape
from ...meshing.edges import edges_among, pair_keys
from ...meshing.given import mesh_given
from ...model import GivenMesh, Model, Tie
from ...model.names import node_name
from .raw import first_equal


def loose_nodes(given: GivenMesh) -> list[str]:
    """A note if different nodes lie at one place."""
    used = np.zeros(len(given.nodes), bool)
    for cells in given.cells:
        used[cells.nodes] = True
    points, numbers = given.nodes[used], given.numbers[used]
    size = float(np.ptp(points, axis=0).max()) or 1.0
    first = first_equal(np.round((points - points[0]) / size, 9))
    again = np.flatnonzero(first != np.arange(len(first)))
    if not len(again):
        return []
    x, y = points[again[0]]
    return [
        f"Nodes {numbers[first[again[0]]]} and {numbers[again[0]]} are both at ({x:g}, {y:g}), and {len(again):,} "
        "such pairs in all are not joined: the mesh is slit there. If that is not meant, merge them where it was made."
    ]


def order_ties(given: GivenMesh) -> tuple[tuple[Tie, ...], list[str]]:
    """Where cells of different order share an edge, ties that make the higher follow the lower, and a note."""
    if len(given.cells) < 2:
        return (), []
    mesh, ties = mesh_given(Model(), given), []
    by_order = sorted((edges.nodes for edges in edges_among(mesh)), key=lambda nodes: nodes.shape[1])
    for low, high in combinations(by_order, 2):
        keys = [pair_keys(nodes, len(mesh.nodes)) for nodes in (low, high)]
        _, of_low, of_high = np.intersect1d(keys[0], keys[1], return_indices=True)
        weights = line_shape(low.shape[1] - 1, np.linspace(0, 1, high.shape[1])[1:-1])[0]
        for leaders, followers in zip(mesh.node_numbers[low[of_low]], mesh.node_numbers[high[of_high]], strict=True):
            names = [node_name(each) for each in leaders[:: 1 if leaders[0] == followers[0] else -1]]
            for follower, row in zip(followers[1:-1], weights, strict=True):
                for direction in "xy":
                    terms = ((name, direction, -weight) for name, weight in zip(names, row, strict=True))
                    ties.append(Tie(((node_name(follower), direction, 1.0), *terms)))
    note = f"Cells of different order meet. {len(ties) // 2:,} mid-side nodes are tied to the lower-order edges there."
    return tuple(ties), [note] if ties else []
