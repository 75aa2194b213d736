"""Fields along a drawn line or a block's side, and the force and moment that cross it."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, cross, left_of, length, unit
from ..elements.element import line_shape
from ..elements.quadrature import line_rule
from ..meshing import Mesh
from ..meshing.curves import Curve
from ..meshing.edges import edges_between
from ..meshing.places import ON_THE_SPOT
from ..model.model import Pair
from ..model.names import Ends, side_name
from ..problems import ModelError
from .fields import Field
from .result import Result

ON_THE_CUT = {
    field.name: field
    for field in (
        Field("normal", "Normal stress on the cut", "stress", "plane"),
        Field("tangential", "Shear stress on the cut", "stress", "plane"),
    )
}
_POINTS_PLOTTED = 200


@dataclass(frozen=True, eq=False)
class Cut:
    """Fields at `points` (n, 2), a `distance` (n,) along the cut; nan where there is no material.

    The `force` and the `moment` about `centre`, the centroid of the cut material, are the integral of the shown
    stresses over the face that `facing` points out of. On a side that face is the block's own; on a line it is the
    right-hand side, so they are what the material on the right does to that on the left.
    """

    distance: Floats
    points: Floats
    values: dict[str, Floats]
    force: Pair
    moment: float
    centre: Pair
    facing: Pair | None
    """The unit normal of a straight cut; None for a curved one."""

    @property
    def normal_force(self) -> float | None:
        """Positive in tension."""
        return None if self.facing is None else float(np.dot(self.force, self.facing))

    @property
    def shear_force(self) -> float | None:
        """Positive a quarter turn anticlockwise from the normal."""
        return None if self.facing is None else float(cross(np.array(self.facing), np.array(self.force)))


def along_line(result: Result, start: Pair, end: Pair) -> Cut:
    if start == end:
        raise ModelError("The line has no length. Give it two different ends.")
    curve = Curve(start, end)
    return _cut(result, curve, _crossings(result.mesh, curve), 1.0)


def along_side(result: Result, ends: Ends) -> Cut:
    mesh = result.mesh
    if frozenset(ends) not in mesh.sides:
        raise ModelError(f"No block has a side {side_name(ends)}. Pick another.")
    side = mesh.sides[frozenset(ends)]
    forward = side.nodes[0] == mesh.point_nodes[ends[0]]
    nodes = side.nodes if forward else side.nodes[::-1]
    edges = edges_between(mesh, nodes[None, [0, side.order]])[0]
    body_on_left = edges.nodes[edges.element.argmin(), 0] == nodes[0]
    breaks = np.linspace(0, 1, (len(nodes) - 1) // side.order + 1)
    return _cut(result, side.curve if forward else side.curve.reversed(), breaks, 1.0 if body_on_left else -1.0)


def _crossings(mesh: Mesh, line: Curve) -> Floats:
    """The parameters, ascending from 0 to 1, at which the line meets element edges."""
    size = float(length(line.chord))
    across, along = (
        cross(line.chord, mesh.nodes - line.start) / size,
        (mesh.nodes - line.start) @ line.chord / size**2,
    )
    across[np.abs(across) < 1e-3 * ON_THE_SPOT * mesh.size] = 0
    found = [np.array([0.0, 1.0])]
    for each in mesh.sets:
        for edge in each.element.edges:
            offsets = across[each.nodes[:, edge]]
            near = offsets.min(axis=1) * offsets.max(axis=1) <= 0
            N = line_shape(len(edge) - 1, np.linspace(0, 1, 2 if len(edge) == 2 else 25))[0]
            off, t = offsets[near] @ N.T, along[each.nodes[near][:, edge]] @ N.T
            crosses = off[:, :-1] * off[:, 1:] < 0
            before, after = off[:, :-1][crosses], off[:, 1:][crosses]
            found.append(t[:, :-1][crosses] + np.diff(t)[crosses] * before / (before - after))
            found.append(along[each.nodes[near][:, edge]][offsets[near] == 0])
    breaks = np.unique(np.clip(np.concatenate(found), 0, 1))
    return np.asarray(breaks[np.diff(breaks, prepend=-1) > 1e-7])


def _cut(result: Result, curve: Curve, breaks: Floats, right: float) -> Cut:
    """Within each piece between `breaks` the fields are smooth. `right` is 1 to face right of the curve, else -1."""
    start, size = breaks[:-1, None], np.diff(breaks)[:, None]
    rule = line_rule(4)
    t = start + size * rule.points
    _, thickness, traction = _sample(result, curve, t.ravel(), right)
    solid = (thickness > 0).reshape(t.shape).all(axis=1)
    if not solid.any():
        raise ModelError("The line crosses no block. Draw it across the material.")
    area = (size * rule.weights * solid[:, None]).ravel() * length(curve.velocity(t.ravel())) * thickness
    points, forces = curve.at(t.ravel()), np.nan_to_num(traction) * area[:, None]
    centre = area @ points / area.sum()
    facing = -right * left_of(unit(curve.chord))

    plotted = start + size * np.linspace(1e-6, 1 - 1e-6, max(2, _POINTS_PLOTTED // len(start)))
    values = _sample(result, curve, plotted.ravel(), right)[0]
    gaps = np.repeat(~solid, plotted.shape[1])
    return Cut(
        distance=curve.distance(plotted.ravel()),
        points=curve.at(plotted.ravel()),
        values={name: np.where(gaps, np.nan, each) for name, each in values.items()},
        force=_pair(forces.sum(axis=0)),
        moment=float(cross(points - centre, forces).sum()),
        centre=_pair(centre),
        facing=_pair(facing) if curve.is_straight else None,
    )


def _pair(vector: Floats) -> Pair:
    return float(vector[0]), float(vector[1])


def _sample(result: Result, curve: Curve, t: Floats, right: float) -> tuple[dict[str, Floats], Floats, Floats]:
    """The fields, the thickness (0 outside the mesh) and the traction (n, 2) at parameters `t` (n,)."""
    located = result.locator.locate(curve.at(t))
    values, thickness = result.plane.values(located), np.zeros(len(t))
    values["error"] = np.full(len(t), np.nan)
    for position, each in enumerate(result.mesh.sets):
        here = located.set == position
        elements = each.index[located.row[here]]
        thickness[here] = result.structure.parts.thickness[result.mesh.element_part[elements]]
        values["error"][here] = 100 * result.plane.estimate.by_element[elements]
    normal = -right * left_of(curve.tangent(t))
    x, y = normal.T
    traction = np.stack([values["sx"] * x + values["txy"] * y, values["txy"] * x + values["sy"] * y], axis=1)
    values |= {"normal": (traction * normal).sum(axis=1), "tangential": cross(normal, traction)}
    return values, thickness, traction
