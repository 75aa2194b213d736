"""Folded and poorly shaped elements."""

from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints, cross
from ..elements.plane import determinants, jacobians
from ..problems import Problem, error, listing, warning
from .mesh import ElementSet, Mesh

GOOD_ANGLES = {3: (30.0, 120.0), 4: (30.0, 150.0)}
"""The range of corner angles of a well-shaped triangle and quadrilateral, in degrees."""


class Quality(NamedTuple):
    """For each plane element its smallest and largest corner angle in degrees, and whether those are poor."""

    smallest: Floats
    largest: Floats
    poor: Bools


def corner_angles(mesh: Mesh, elements: ElementSet) -> Floats:
    """The angles (m, corners) between the straight lines from corner to corner, in degrees."""
    corners = mesh.nodes[elements.nodes[:, : elements.element.corners]]
    onward, back = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    return np.asarray(np.degrees(np.arctan2(cross(onward, back), (onward * back).sum(axis=-1))) % 360)


def quality(mesh: Mesh) -> Quality:
    found = Quality(np.empty(mesh.plane_count), np.empty(mesh.plane_count), np.empty(mesh.plane_count, bool))
    for batch in mesh.batches("Checking the mesh"):
        angles = corner_angles(mesh, batch)
        low, high = GOOD_ANGLES[batch.element.corners]
        found.smallest[batch.index], found.largest[batch.index] = angles.min(axis=1), angles.max(axis=1)
        found.poor[batch.index] = ((angles < low - 1e-6) | (angles > high + 1e-6)).any(axis=1)
    return found


def fold_problems(mesh: Mesh) -> tuple[Ints, list[Problem]]:
    """The folded elements, and a problem for each block or region that has some.

    A cell of a given mesh that is inside out only at a node, which the user cannot mend here, gets a warning.
    """
    inside, at_node = np.zeros(mesh.plane_count, bool), np.zeros(mesh.plane_count, bool)
    for batch in mesh.batches("Checking the mesh"):
        element, xy = batch.element, mesh.xy(batch)
        J = jacobians(element, xy, element.rule.points)
        scale = np.einsum("mqij,mqij->m", J, J)[:, None] / J.shape[1]
        inside[batch.index] = (determinants(J) <= 1e-11 * scale).any(axis=1)
        if element.name != "T3":
            det = determinants(jacobians(element, xy, np.concatenate([element.nodes, element.fine_rule.points])))
            at_node[batch.index] = (det < -1e-3 * np.abs(det).max(axis=1, keepdims=True)).any(axis=1)
    folded = inside | at_node if mesh.sides else inside
    problems = []
    for part in np.unique(mesh.element_part[inside | at_node]):
        item, own = mesh.parts[part], mesh.element_part == part
        if item.kind == "block":
            cause = "it is folded: part of its mesh is inside out or has no area. List its corners in order round it,"
            problems.append(error(item, f"{cause} move a corner or a mid point, or split it."))
        elif (folded & own).any():
            cells = listing(mesh.element_numbers[folded & own])
            problems.append(error(item, f"these elements are folded or have no area: {cells}. Correct their nodes."))
        else:
            cells = listing(mesh.element_numbers[at_node & own])
            problems.append(
                warning(item, f"these elements are inside out at a node: {cells}. Distrust their stresses.")
            )
    return np.flatnonzero(folded), problems
