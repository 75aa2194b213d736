"""Places where the exact stress is infinite, so that no mesh can give a value to trust.

The angles are those of Williams's wedges: a free or a clamped wedge is singular past 180°, one with a side on
rollers past 90°, and one with a clamped and a free side from 60° to 90°, depending on nu.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..analysis.supports import Role
from ..arrays import Ints, cross, length
from ..meshing.curves import block_curves, outline, signed_area
from ..meshing.edges import edges_among
from ..meshing.places import ON_THE_SPOT, nodes_at
from ..meshing.quality import corner_angles
from ..model.model import Pair
from .result import Result

_KINK_OF_CURVES, _KINK_OF_FACETS = 10.0, 35.0
"""A boundary that turns by fewer degrees is taken as smooth: parabolas and straight edges only imitate a circle."""
_NEARLY = 10.0
"""Within this many degrees under the singular angle, a corner's stress settles too slowly for any mesh."""
_POINT_SUPPORT = "a support on a single point"
_MOST_SUPPORTS = 8


@dataclass(frozen=True)
class Singularity:
    """A node, and what is there. At a `point_force`, the displacement is infinite too."""

    node: int
    cause: str
    point_force: bool = False
    beside: bool = False
    """Whether the place asked about is not the node itself, but in an element that has it."""
    nearly: bool = False
    """Whether the corner is just too sharp to be singular."""
    force: Pair = (0.0, 0.0)
    """Of a point load."""

    @property
    def message(self) -> str:
        remedy = "Spread it over a side" if self.point_force else "Round the corner"
        where = "within one element of" if self.beside else "at"
        if self.nearly:
            return (
                f"This is {where} {self.cause}, where the exact stress falls to zero within a tiny distance: the value "
                "goes on shrinking as the mesh is refined. Read the stress a little way off, or use a cut."
            )
        return (
            f"This is {where} {self.cause}, where the exact stress is infinite: the value grows without bound as the "
            f"mesh is refined. {remedy}, or read the stress a little way off."
        )


def singularity_at(result: Result, x: float, y: float, nearby: bool = False) -> Singularity | None:
    """What is singular at the point, or with `nearby` at a node of the element there."""
    mesh = result.mesh
    located = result.locator.locate(np.array([[x, y]], dtype=float))
    if not located.inside[0]:
        return None
    nodes = mesh.sets[located.set[0]].nodes[located.row[0]] if nearby else nodes_at(mesh, (x, y))
    for node in nodes[np.argsort(length(mesh.nodes[nodes] - (x, y)))]:
        if found := _at_node(result, int(node)):
            return replace(found, beside=bool(length(mesh.nodes[node] - (x, y)) > ON_THE_SPOT * mesh.size))
    return None


def rests_on_a_point(result: Result) -> bool:
    """Whether a block is carried by a support on one of its corners, into which it sinks as the mesh is refined."""
    corners = result.mesh.point_nodes
    held = dict.fromkeys(name for support in result.model.supports for name in support.on if name in corners)
    found = (singularity_at(result, *result.model.points[name]) for name in list(held)[:_MOST_SUPPORTS])
    return any(each and each.cause == _POINT_SUPPORT for each in found)


def caution_at(result: Result, x: float, y: float) -> str:
    """Why the stresses that a probe gives here cannot be trusted; empty if no reason is known."""
    found = singularity_at(result, x, y) if result.mesh.plane_count and result.static else None
    return found.message if found else ""


def _at_node(result: Result, node: int) -> Singularity | None:
    mesh, structure = result.mesh, result.structure
    around = [each[np.flatnonzero(each.nodes == node) // each.nodes.shape[1]] for each in mesh.sets]
    neighbours = np.zeros(len(mesh.nodes), bool)
    for each in around:
        neighbours[each.nodes] = True
    edges = [row for each in edges_among(mesh, neighbours) for row in each.nodes[~each.shared] if node in row]
    holds = [min(_holds(result, int(each)) for each in edge) for edge in edges]

    forces = result.loading.points[structure.freedoms.of_node[np.r_[node, np.flatnonzero(neighbours)], :2]]
    pushed = length(forces) > 0
    # Forces on neighbouring nodes are how a deck spreads a load.
    spread = result.model.mesh is not None and np.count_nonzero(pushed[1:]) > 1
    if pushed[0] and not spread:
        return Singularity(node, "a point load", True, force=(float(forces[0, 0]), float(forces[0, 1])))
    if (mesh.members.ends == node).any():
        return Singularity(node, "the end of a member, which loads the block at one point", True)
    if _holds(result, node) > max(holds, default=0) and not (len(holds) == 2 and min(holds) > 0):
        return Singularity(node, _POINT_SUPPORT, True) if _carries_alone(result, node, edges) else None
    if len(edges) != 2:
        return Singularity(node, "a point where parts are joined by a corner alone", True) if len(edges) > 2 else None

    if result.model.mesh is None:
        angle, kink = _true_angle(result, node), _KINK_OF_CURVES
    else:
        corners = [corner_angles(mesh, each)[each.nodes[:, : each.element.corners] == node] for each in around]
        angle, kink = float(np.concatenate(corners).sum()), _KINK_OF_FACETS
    if angle > 180 + kink:
        return Singularity(node, "a sharp inner corner")
    nu = float(structure.parts.nu[mesh.element_part[np.concatenate([each.index for each in around])]].max())
    kappa = 3 - 4 * nu if result.model.plane == "strain" else (3 - nu) / (1 + nu)
    past = angle - np.degrees(np.arcsin(np.sqrt(min((kappa + 1) / 4, 1))))
    if sorted(holds) == [0, 2] and (past > 0.5 or -_NEARLY < past < -0.5):
        return Singularity(node, "a corner where a clamped side meets a free one", nearly=bool(past < 0))
    if holds.count(1) == 1 and angle > 90 + kink:
        return Singularity(node, "a blunt corner where a side on rollers ends")
    return None


def _holds(result: Result, node: int) -> int:
    """In how many directions the node is held rigidly."""
    equations = result.prepared.system.constraints.equations
    touching = abs(equations.matrix[:, result.structure.freedoms.of_node[node, :2]]).sum(axis=1) > 0
    return min(int((touching & (equations.role <= Role.TIE)).sum()), 2)


def _carries_alone(result: Result, node: int, edges: list[Ints]) -> bool:
    """Whether the node has a reaction in a direction in which its neighbours have none."""
    reactions = result.reactions[:, :2]
    others = np.array([each for edge in edges for each in edge if each != node], dtype=int)
    own = reactions[node]
    if len(others) and length(reactions[others]).max() > 0:
        shared = reactions[others[length(reactions[others]).argmax()]]
        own = np.array([cross(own, shared) / length(shared), 0.0])
    scale = np.abs(reactions).sum() + (np.abs(result.static.loads).sum() if result.static else 0.0)
    return bool(length(own) > 1e-5 * scale)


def _true_angle(result: Result, node: int) -> float:
    """The angle of material at a node, in degrees, between the true curves of the blocks there."""
    model, total = result.model, 0.0
    point = next((name for name, each in result.mesh.point_nodes.items() if each == node), None)
    for name, curves in block_curves(model).items():
        if point in model.blocks[name].corners:
            corner = model.blocks[name].corners.index(point)
            onward, back = curves[corner].tangent(np.zeros(())), -curves[corner - 1].tangent(np.ones(()))
            turn = float(cross(onward, back) * np.sign(signed_area(outline(curves, 8))))
            total += (np.degrees(np.arctan2(turn, onward @ back)) + 1) % 360 - 1
    return total if point else 180.0
