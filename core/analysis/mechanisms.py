"""Saying in words which parts of a mechanism move, and how."""

import numpy as np

from ..arrays import Floats, Ints, left_of, length, sorted_set
from ..problems import Item, Problem, listing
from .structure import Structure

_STILL = 1e-5


def mechanism(structure: Structure, motions: Floats) -> Problem:
    """The error for free `motions` (freedoms, k). It describes, and carries for showing, the plainest of them."""
    mesh = structure.mesh
    fields = motions[structure.freedoms.of_node[:, :2]]
    moved = _plainest(fields)
    moved = moved / length(moved).max()
    ways: dict[str, list[Item]] = {}
    for item, nodes in _pieces(structure):
        if length(moved[nodes]).max() > _STILL:
            ways.setdefault(_describe(structure, nodes, moved[nodes]), []).append(item)
    told = [f"{listing(items, most=5)} can {way}" for way, items in list(ways.items())[:4]]
    items = [item for same in ways.values() for item in same]
    others = [item for item, nodes in _pieces(structure) if item not in items and _moves(fields, nodes)]
    text = f"The model is a mechanism, free to move without straining: {'; '.join(told)}"
    text += "; and more." if len(ways) > 4 else "."
    if motions.shape[1] > 1:
        text += " It has other free motions too" + (f", which move {listing(others, most=5)}." if others else ".")
    remedy = "Add a support" if mesh.plane_count == 0 or len(items) == len(mesh.parts) else "Add a support, or join it"
    remedy += "." if remedy == "Add a support" else " to a neighbour along a whole side."
    return Problem(f"{text} {remedy}", "error", (*items, *others), moved)


def loaded_slack(structure: Structure, direction: Floats) -> Problem:
    """The error for a load in a `direction` (freedoms,) in which its node has no stiffness."""
    node = int(structure.freedoms.node[np.abs(direction).argmax()])
    moved = structure.freedoms.by_node(direction)[:, :2]
    members = structure.mesh.members
    items = [Item("member", members.names[k]) for k in np.flatnonzero((members.ends == node).any(axis=1))]
    way = f"move {_direction(moved[node])}, across" if moved.any() else "turn, being hinged to"
    text = f"The model is a mechanism: {structure.node_name(node)} is free to {way} {listing(items)}, and is loaded"
    return Problem(f"{text} that way. Add a support or a member there.", "error", tuple(items), moved)


def _moves(fields: Floats, nodes: Ints) -> bool:
    return bool(np.abs(fields[nodes]).max() > _STILL * np.abs(fields).max())


def _plainest(fields: Floats) -> Floats:
    """Of free motions (nodes, 2, k), a slide of everything along x or y if there is one; else the first."""
    sample = fields[:: max(len(fields) // 2000, 1)]
    flat = sample.reshape(-1, fields.shape[2])
    for slide in np.eye(2):
        wanted = np.tile(slide, len(sample))
        weights = np.linalg.lstsq(flat, wanted)[0]
        if np.abs(flat @ weights - wanted).max() < _STILL:
            return np.asarray(fields @ weights)
    return fields[..., 0]


def _pieces(structure: Structure) -> list[tuple[Item, Ints]]:
    """Each block, region and member, with nodes enough to tell its motion."""
    mesh, model = structure.mesh, structure.model
    pieces = [(Item("member", name), ends) for name, ends in zip(mesh.members.names, mesh.members.ends, strict=True)]
    for part, item in enumerate(mesh.parts):
        if item.kind == "block":
            nodes = np.array([mesh.point_nodes[corner] for corner in model.blocks[str(item.key)].corners])
        else:
            nodes = sorted_set(np.concatenate([s.nodes[structure.part_of(s) == part].ravel() for s in mesh.sets]))
        pieces.insert(part, (item, nodes))
    return pieces


def _describe(structure: Structure, nodes: Ints, moved: Floats) -> str:
    mesh = structure.mesh
    centre, shift = mesh.nodes[nodes].mean(axis=0), moved.mean(axis=0)
    arms = left_of(mesh.nodes[nodes] - centre)
    turn = float((arms * moved).sum() / (arms**2).sum())
    if np.abs(shift + turn * arms - moved).max() > _STILL:
        return "move in part, being in pieces that share no edge"
    if abs(turn) * length(arms).max() < _STILL:
        return f"slide {_direction(shift)}"
    pivot = centre + left_of(shift) / turn
    nearest = int(length(mesh.nodes - pivot).argmin())
    if length(mesh.nodes[nearest] - pivot) < 1e-4 * mesh.size:
        return f"turn about {structure.node_name(nearest)}"
    x, y = np.where(np.abs(pivot) < 1e-6 * mesh.size, 0.0, pivot)
    return f"turn about ({x:.5g}, {y:.5g})"


def _direction(vector: Floats) -> str:
    angle = round(float(np.degrees(np.arctan2(vector[1], vector[0]))), 1) % 180
    return "along x" if angle == 0 else "along y" if angle == 90 else f"at {angle:.4g}°"
