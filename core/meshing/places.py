"""The nodes, edges and elements that a name in a support, a tie or a load stands for.

Each function raises `Misplaced` when the mesh has nothing there; the caller says whose name it was.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..arrays import Floats, Ints, length, sorted_set
from ..model import Model
from ..model.formula import FormulaError
from ..model.model import Pair
from ..model.names import Target, node_row
from ..problems import Item, ModelError, Problem, error
from .edges import Edges, edges_among, edges_between, segments, tangents_along
from .geometry import nearest_on_segments
from .mesh import Mesh

ON_THE_SPOT = 1e-5
"""A typed position is on a node or a line when it is off by less than this fraction of the model's size."""


class Misplaced(Exception):
    """The cause and the remedy, as a sentence that follows an item's name."""


@contextmanager
def placing(item: Item) -> Iterator[None]:
    """Turn what goes wrong in the block into a ModelError about `item`."""
    try:
        yield
    except (Misplaced, FormulaError) as failure:
        raise ModelError(error(item, str(failure))) from None


def nodes_at(mesh: Mesh, point: Pair) -> Ints:
    """The node at `point`; several if they coincide there."""
    distance = length(mesh.nodes - point)
    nearest = distance.min(initial=np.inf)
    return np.flatnonzero(distance <= min(ON_THE_SPOT * mesh.size, nearest + 1e-12 * mesh.size))


def node_at(mesh: Mesh, point: Pair) -> int | None:
    nodes = nodes_at(mesh, point)
    return int(nodes[0]) if len(nodes) else None


def snapped(mesh: Mesh, point: Pair, reach: float) -> Pair:
    """The corner or member end within `reach` of the point, else such a node, else the point itself."""
    for candidates, within in ((mesh.nodes[list(mesh.point_nodes.values())], reach), (mesh.nodes, reach / 2)):
        near = candidates[np.abs(candidates[:, 0] - point[0]) <= within]
        distance = length(near - point)
        if distance.min(initial=np.inf) <= within:
            x, y = near[distance.argmin()].tolist()
            return x, y
    return point


def point_nodes(model: Model, mesh: Mesh, target: Target) -> Ints:
    """The node of a point, or the nodes of a node group."""
    if target.name in mesh.point_nodes:
        return np.array([mesh.point_nodes[target.name]])
    if target.kind == "point":
        nodes = nodes_at(mesh, model.points[target.name])
        if len(nodes) > 1:
            raise Misplaced(f"several nodes lie at point '{target.name}'. Name a corner, or a node as \"node 12\".")
        if not len(nodes):
            remedy = "Move it onto one." if model.mesh else "Make it a corner or an end, by splitting what it lies on."
            raise Misplaced(f"point '{target.name}' is not on a node. {remedy}")
        return nodes
    assert model.mesh is not None
    rows = model.mesh.node_groups[target.name] if target.kind == "group" else [node_row(model, target.name) or 0]
    nodes = sorted_set(mesh.given_nodes[rows])
    if not (nodes >= 0).any():
        raise Misplaced(f"no element uses '{target.name}'. Name a node that is part of the mesh.")
    return nodes[nodes >= 0]


def side_edges(model: Model, mesh: Mesh, target: Target) -> list[Edges]:
    """The edges of a side or an edge group."""
    if model.mesh is None:
        side = mesh.sides[frozenset(target.ends)]
        corners = side.nodes[:: side.order]
        return edges_between(mesh, np.stack([corners[:-1], corners[1:]], axis=1))
    if target.kind == "group":
        pairs = mesh.given_nodes[model.mesh.edge_groups[target.name]]
        found = edges_between(mesh, pairs[(pairs >= 0).all(axis=1)])
        if not found:
            raise Misplaced(f"the lines of group '{target.name}' are not edges of any element. Name another group.")
        return found
    start, end = (np.array(model.points[name], dtype=float) for name in target.ends)
    on_line = nearest_on_segments(mesh.nodes, start, end)[0] <= ON_THE_SPOT * mesh.size
    found = [edges[~edges.shared] for edges in edges_among(mesh, on_line) if not edges.shared.all()]
    if not found:
        raise Misplaced(f"no boundary edge lies on the line {target.name}. Put both points on a straight boundary.")
    return found


def side_fractions(model: Model, mesh: Mesh, target: Target, nodes: Ints) -> Floats:
    """How far along a side its `nodes` are, by length, from 0 at the end named first to 1 at the other."""
    if target.kind == "group":
        raise Misplaced(
            f"group '{target.name}' has no first and last end for a load to vary between. "
            'Give one value, or name the line between two points, as "P-Q".'
        )
    if model.mesh is not None:
        return nearest_on_segments(mesh.nodes[nodes], *(np.array(model.points[name]) for name in target.ends))[1]
    side = mesh.sides[frozenset(target.ends)]
    distance = side.curve.distance(np.linspace(0, 1, len(side.nodes)))
    order = np.argsort(side.nodes)
    fractions: Floats = distance[order[np.searchsorted(side.nodes, nodes, sorter=order)]] / distance[-1]
    return fractions if side.nodes[0] == mesh.point_nodes[target.ends[0]] else 1 - fractions


def side_tangents(model: Model, mesh: Mesh, target: Target) -> tuple[Ints, Floats, bool]:
    """The nodes of a side or an edge group, the unit tangent at each, and whether it may be curved."""
    if model.mesh is None:
        side = mesh.sides[frozenset(target.ends)]
        return side.nodes, side.curve.tangent(np.linspace(0, 1, len(side.nodes))), not side.curve.is_straight
    return *tangents_along(mesh, side_edges(model, mesh, target)), target.kind == "group"


def part_elements(model: Model, mesh: Mesh, target: Target) -> Ints:
    """The plane elements of a block, a cell group or "all"."""
    if target.kind == "block":
        return np.flatnonzero(mesh.element_part == mesh.parts.index(target.item))
    assert model.mesh is not None
    return np.arange(mesh.plane_count) if target.kind == "all" else sorted_set(model.mesh.cell_groups[target.name])


def all_nodes(model: Model, mesh: Mesh, target: Target, roles: set[str]) -> Ints:
    """The nodes of whatever `target` is. Of a group of several kinds, its nodes count before its edges and cells."""
    if "point" in roles:
        return point_nodes(model, mesh, target)
    if "side" in roles:
        if model.mesh is None:
            return mesh.sides[frozenset(target.ends)].nodes
        return np.unique(segments(side_edges(model, mesh, target)))
    chosen = np.zeros(mesh.plane_count, bool)
    chosen[part_elements(model, mesh, target)] = True
    return sorted_set(np.concatenate([each.nodes[chosen[each.index]].ravel() for each in mesh.sets]))


def without_material(mesh: Mesh) -> list[Problem]:
    """The error, if some cells of a given mesh are in no region."""
    if Item("region", "") not in mesh.parts:
        return []
    count = int((mesh.element_part == 0).sum())
    remedy = "Give the region 'all' a material."
    return [error(Item("model"), f"{count} elements of the mesh have no material. {remedy}")]
