"""Adding the members' nodes and elements to a mesh."""

from dataclasses import replace

import numpy as np

from ..arrays import counting
from ..model import Model
from ..model.model import Pair
from .divisions import member_divisions
from .mesh import MemberElements, Mesh
from .places import node_at


def with_members(model: Model, mesh: Mesh) -> Mesh:
    """Members join blocks at shared corners, and a given mesh where an end lies on a node."""
    if not model.members:
        return mesh
    ends_used = {end for member in model.members.values() for end in member.ends}
    point_nodes = dict(mesh.point_nodes)
    new_points: list[Pair] = []
    for name, point in model.points.items():
        if name in ends_used and name not in point_nodes:
            node = node_at(mesh, point) if model.mesh is not None else None
            point_nodes[name] = len(mesh.nodes) + len(new_points) if node is None else node
            new_points += [point] if node is None else []
    nodes = np.concatenate([mesh.nodes, np.array(new_points, dtype=float).reshape(-1, 2)])
    ends = np.array([[point_nodes[end] for end in member.ends] for member in model.members.values()])
    counts = np.array(list(member_divisions(model).values()))
    member, step = counting(counts)
    inner = step > 0
    start, end = nodes[ends[member[inner], 0]], nodes[ends[member[inner], 1]]
    inner_points = start + (end - start) * (step / counts[member])[inner, None]
    first_nodes = np.where(inner, len(nodes) + np.cumsum(inner) - 1, ends[member, 0])
    second_nodes = np.where(step == counts[member] - 1, ends[member, 1], np.roll(first_nodes, -1))
    added = np.arange(1, len(new_points) + len(inner_points) + 1)
    return replace(
        mesh,
        nodes=np.concatenate([nodes, inner_points]),
        node_numbers=np.concatenate([mesh.node_numbers, mesh.node_numbers.max(initial=0) + added]),
        point_nodes=point_nodes,
        members=MemberElements(
            tuple(model.members), np.r_[0, np.cumsum(counts)], np.stack([first_nodes, second_nodes], axis=1)
        ),
    )
