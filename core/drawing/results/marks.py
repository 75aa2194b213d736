"""Where principal-stress crosses and reaction arrows go, thinned to suit the view."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Bools, Floats, Ints, left_of, length, summed, unit
from ...elements import plane
from ...results.result import Result
from .subdivision import Moving
from .thinning import clusters, thinned


@dataclass(frozen=True, eq=False)
class Crosses:
    """At each of n `places` the `stresses` σ1 and σ2 (n, 2), and their unit `directions` (n, 2, 2).

    `spacing` is the side of a square with the room that an element has on average.
    """

    places: Moving
    stresses: Floats
    directions: Floats
    spacing: float


def principal_crosses(result: Result, box: Floats, spacing: float) -> Crosses:
    """Crosses at the centres of the elements in a `box` (2, 2), about `spacing` apart where those are closer."""
    mesh, centres = result.mesh, []
    for each in mesh.sets:
        weights = each.element.shape(each.element.centre)
        centres.append(np.stack([np.ascontiguousarray(axis)[each.nodes] @ weights for axis in mesh.nodes.T], axis=1))
    places, first = np.concatenate(centres), np.cumsum([0, *(len(each) for each in centres)])
    seen = np.flatnonzero(((places >= box[0]) & (places <= box[1])).all(axis=1))
    chosen = np.sort(seen[thinned(places[seen], spacing)])
    columns = []
    for position, each in enumerate(mesh.sets):
        rows = chosen[(chosen >= first[position]) & (chosen < first[position + 1])] - first[position]
        if len(rows):
            found = result.plane.within(position, rows, each.element.centre[None])
            centre = plane.positions(each.element, mesh.nodes[each.nodes[rows]], each.element.centre[None])[:, 0]
            columns.append(np.hstack([centre, *(found[name] for name in ("ux", "uy", "s1", "s2", "angle"))]))
    table = np.concatenate([np.zeros((0, 7)), *columns])
    along = np.stack([np.cos(np.radians(table[:, 6])), np.sin(np.radians(table[:, 6]))], axis=1)
    directions, room = np.stack([along, left_of(along)], axis=1), np.ptp(mesh.bounds, axis=0).prod() / len(places)
    return Crosses(Moving(table[:, :2], table[:, 2:4]), table[:, 4:6], directions, float(np.sqrt(room)))


@dataclass(frozen=True, eq=False)
class Reactions:
    """The `forces` (n, 3) of supports at `points` (n, 2), each the sum over `count` (n,) nodes.

    `outwards` (n, 2) points away from the structure, and `on_member` tells which are at members.
    """

    points: Floats
    forces: Floats
    count: Ints
    outwards: Floats
    on_member: Bools

    def within(self, chosen: Bools) -> "Reactions":
        return Reactions(*(column[chosen] for column in vars(self).values()))

    def gathered(self, spacing: float) -> "Reactions":
        """With those closer together than about `spacing` added up at their middle, so that no force is left out."""
        if not len(self.points):
            return self
        group = clusters(self.points, spacing)
        count = np.bincount(group)

        def total(values: Floats) -> Floats:
            return summed(group, values, len(count))

        on_member = np.bincount(group, self.on_member) > 0
        return Reactions(
            total(self.points) / count[:, None], total(self.forces), count, unit(total(self.outwards)), on_member
        )


def reactions_of(result: Result, outline: Moving) -> Reactions:
    """Every supported node that carries a force or a moment beyond round-off."""
    mesh = result.mesh
    nodes = np.flatnonzero(result.supported.any(axis=1))
    forces, arms = result.reactions[nodes], np.array([1.0, 1.0, mesh.size])
    loads = np.abs(result.static.loads).max() if result.static else 0.0
    forces = np.where(np.abs(forces / arms) > 1e-8 * max(np.abs(forces / arms).max(initial=0.0), loads), forces, 0.0)
    nodes, forces = nodes[forces.any(axis=1)], forces[forces.any(axis=1)]
    points, ends = mesh.nodes[nodes], mesh.members.nodes
    chords = unit(mesh.nodes[ends[:, 1]] - mesh.nodes[ends[:, 0]])
    outwards = summed(ends, np.stack([-chords, chords], axis=1), len(mesh.nodes))[nodes]
    on_member = np.isin(nodes, ends)
    outwards[on_member] += (-0.01, -0.3)  # Where the members leave it open, the ground is below.
    if len(outline.points) and len(nodes):
        # A supported node of the boundary starts a segment of the outline, which has the body on its left.
        starts, wanted = (np.round(each / mesh.size, 9) @ (1, 1j) for each in (outline.points[:, 0], points))
        order = np.argsort(starts)
        segment = outline.points[order[np.minimum(np.searchsorted(starts[order], wanted), len(order) - 1)]]
        found = length(segment[:, 0] - points) < 1e-8 * mesh.size
        outwards[found] -= left_of(unit(segment[found, 1] - segment[found, 0]))
        outwards[~on_member] += 0.5 * unit(points - mesh.bounds.mean(axis=0))[~on_member]
    return Reactions(points, forces, np.ones(len(nodes), int), unit(outwards), on_member)
