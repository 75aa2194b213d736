"""The points and cells of a VTK file, shared by all the load cases or modes that it holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.structure import Structure
from ..arrays import Bools, Floats, Ints
from ..meshing import Mesh
from ..results.layout import Layout, separate_layout, zoned_layout, zones_of
from ..results.result import Result

_SAME_PLACE = 9
"""Places along a member element are one if their fractions agree to this many decimals."""


@dataclass(frozen=True, eq=False)
class FullCells:
    """The plane elements as complete cells: a transition element gets back the nodes it lacks.

    Points are the layout's spots, then those added nodes. `cells` has one array (m, nodes) for each of the sets.
    """

    layout: Layout

    @cached_property
    def cells(self) -> tuple[Ints, ...]:
        found, count = [], len(self.layout.nodes)
        for each in self.layout.sets:
            weights = each.element.shape(each.element.full.nodes)
            added = weights.max(axis=1) < 1 - 1e-9
            nodes = each.nodes[:, weights.argmax(axis=1)] if added.any() else each.nodes
            if added.any():
                nodes[:, added] = count + np.arange(len(nodes) * added.sum()).reshape(len(nodes), -1)
                count += nodes[:, added].size
            found.append(nodes)
        return tuple(found)

    @cached_property
    def nodes(self) -> Ints:
        """The mesh node of each point, -1 for an added one."""
        count = max((int(cells.max()) + 1 for cells in self.cells), default=0)
        return np.pad(self.layout.nodes, (0, max(count - len(self.layout.nodes), 0)), constant_values=-1)

    def spread(self, values: Floats) -> Floats:
        """`values` (spots, c) at all points."""
        pieces = [values]
        for each, cells in zip(self.layout.sets, self.cells, strict=True):
            added = cells[0] >= len(values)
            weights = each.element.shape(each.element.full.nodes[added])
            pieces += [(weights @ values[each.nodes]).reshape(-1, values.shape[1])] if added.any() else []
        return np.concatenate(pieces)

    def spots_in(self, other: Layout) -> Ints:
        """For each spot, its spot in a layout that has no jumps but this one's."""
        spots = np.zeros(len(self.layout.nodes), int)
        for own, theirs in zip(self.layout.sets, other.sets, strict=True):
            spots[own.nodes] = theirs.nodes
        return spots


@dataclass(frozen=True, eq=False)
class MemberPoints:
    """Points in order along the member elements, each at a `fraction` of its `element`, before or `after` a load."""

    element: Ints
    fraction: Floats
    after: Bools

    @cached_property
    def lines(self) -> Ints:
        """The pairs (k, 2) of neighbouring points."""
        first = np.flatnonzero((np.diff(self.element) == 0) & (np.diff(self.fraction.round(_SAME_PLACE)) > 0))
        return np.stack([first, first + 1], axis=1)

    def nodes(self, mesh: Mesh) -> Ints:
        """The mesh node of each point, -1 between nodes."""
        ends, fraction = mesh.members.nodes[self.element], self.fraction.round(_SAME_PLACE)
        return np.where(fraction == 0, ends[:, 0], np.where(fraction == 1, ends[:, 1], -1))

    def places(self, mesh: Mesh) -> Floats:
        ends = mesh.nodes[mesh.members.nodes[self.element]]
        return np.asarray(ends[:, 0] + self.fraction[:, None] * (ends[:, 1] - ends[:, 0]))


def full_cells(mesh: Mesh, results: Sequence[Result]) -> FullCells:
    """Cells whose nodes are doubled wherever a field of any of the `results` may jump."""
    if not results or not mesh.plane_count or results[0].smoothing == "textbook":
        return FullCells(zoned_layout(mesh))
    if results[0].smoothing == "none":
        return FullCells(separate_layout(mesh))
    zones = np.zeros(mesh.plane_count, int)
    for result in results:
        own = zones_of(result.loading)
        zones = np.unique(zones * (own.max() + 1) + own, return_inverse=True)[1]
    return FullCells(zoned_layout(mesh, zones))


def member_points(structure: Structure, results: Sequence[Result]) -> MemberPoints:
    """The ends of the member elements, and every station of the `results`."""
    members = structure.mesh.members
    count = len(members.nodes)
    rows = [np.column_stack([np.repeat(np.arange(count), 2), np.tile([(0.0, 1.0), (1.0, 0.0)], (count, 1))])]
    for result in results if count else ():
        stations = result.members.stations()
        steps = stations.distance / structure.beams.length[stations.element]
        fraction = np.clip(steps - (stations.element - members.first[stations.member]), 0, 1)
        goes_on = (np.diff(stations.element) == 0) & (np.diff(fraction.round(_SAME_PLACE)) > 0)
        rows.append(np.column_stack([stations.element, fraction, np.append(goes_on, False)]))
    table = np.concatenate(rows)
    table = table[np.unique(table.round(_SAME_PLACE), axis=0, return_index=True)[1]]
    return MemberPoints(table[:, 0].astype(int), table[:, 1], table[:, 2] > 0)
