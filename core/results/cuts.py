"""Fields along a drawn line or a block's side, and the force and moment that cross it."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, cross, left_of, length, unit
from ..elements.element import line_shape
from ..elements.quadrature import line_rule
from ..meshing import Mesh
from ..meshing.curves import Curve, side_curve
from ..meshing.edges import edges_between
from ..meshing.geometry import distance_to_polyline
from ..meshing.places import ON_THE_SPOT
from ..model import Model
from ..model.model import Pair
from ..model.names import Ends, side_name
from ..problems import ModelError
from .fields import FIELDS, Field
from .result import Result

CUT_FIELDS = {
    field.name: field
    for field in (
        *(field for field in FIELDS.values() if field.where in ("plane", "anywhere")),
        Field("normal", "Normal stress on the cut", "stress", "plane"),
        Field("tangential", "Shear stress on the cut", "stress", "plane"),
    )
}
_POINTS_PLOTTED = 200
_NOISE = 1e-9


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
    linear: Pair | None
    """Beam theory's N/A ± M/W, where a straight cut first enters and last leaves the material."""

    @property
    def normal_force(self) -> float | None:
        """Positive in tension."""
        return None if self.facing is None else float(np.dot(self.force, self.facing))

    @property
    def shear_force(self) -> float | None:
        """Positive a quarter turn anticlockwise from the normal."""
        return None if self.facing is None else float(cross(np.array(self.facing), np.array(self.force)))

    def round_off(self, field: Field) -> float:
        """Values of the field below this are noise beside the others of its kind."""
        kind = [values for name, values in self.values.items() if CUT_FIELDS[name].quantity == field.quantity]
        return _NOISE * float(np.nanmax(np.abs(kind)))

    def rows(self, name: str) -> list[list[float]]:
        """Distance, x, y and the field's value at each point in the material."""
        table = np.column_stack([self.distance, self.points, self.values[name]])
        return list(table[np.isfinite(table[:, 3])].tolist())


def side_near(mesh: Mesh | None, point: Pair, reach: float) -> Ends | None:
    """The block side within `reach` of the point, starting from its nearer end."""
    if mesh is None or not mesh.sides:
        return None
    at = np.array([point])
    distance = {key: distance_to_polyline(at, side.curve.polyline())[0] for key, side in mesh.sides.items()}
    nearest = min(distance, key=lambda key: distance[key])
    first, second = sorted(sorted(nearest), key=lambda name: length(mesh.nodes[mesh.point_nodes[name]] - at)[0])
    return (first, second) if distance[nearest] <= reach else None


def side_path(model: Model, ends: Ends) -> Floats:
    """Points (n, 2) along a side; none if an end is gone."""
    known = all(end in model.points for end in ends) and model.points[ends[0]] != model.points[ends[1]]
    return side_curve(model, ends).polyline() if known else np.zeros((0, 2))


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
    solid = thickness.reshape(t.shape).min(axis=1) > 0
    if not solid.any():
        raise ModelError("The line crosses no block. Draw it across the material.")
    area = (size * rule.weights * solid[:, None]).ravel() * length(curve.velocity(t.ravel())) * thickness
    points, forces = curve.at(t.ravel()), np.nan_to_num(traction) * area[:, None]
    centre = area @ points / area.sum()
    facing = -right * left_of(unit(curve.chord))
    force, moment, noise = forces.sum(axis=0), cross(points - centre, forces).sum(), _NOISE * length(forces).sum()

    plotted = start + size * np.linspace(1e-6, 1 - 1e-6, max(2, _POINTS_PLOTTED // len(start)))
    values = _sample(result, curve, plotted.ravel(), right)[0]
    linear = None
    if curve.is_straight:
        ends = curve.at(np.array([breaks[:-1][solid][0], breaks[1:][solid][-1]]))
        arm, reach = ((each - centre) @ unit(curve.chord) for each in (points, ends))
        normal = forces @ facing
        stress = normal.sum() / area.sum() + reach * (normal @ arm) / (area @ arm**2)
        linear = _pair(stress * (np.abs(stress) > noise / area.sum()) + 0.0)
    gaps = np.repeat(~solid, plotted.shape[1])
    return Cut(
        distance=curve.distance(plotted.ravel()),
        points=curve.at(plotted.ravel()),
        values={name: np.where(gaps, np.nan, each) for name, each in values.items()},
        force=_pair(force * (np.abs(force) > noise) + 0.0),
        moment=float(moment) if abs(moment) > noise * length(points - centre).max() else 0.0,
        centre=_pair(centre * (np.abs(centre) > _NOISE * result.mesh.size) + 0.0),
        facing=_pair(facing) if curve.is_straight else None,
        linear=linear,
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
