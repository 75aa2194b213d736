"""Result -> FieldPlot: all that a picture of one field needs, whatever the view. Made off the window's thread."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...analysis.loads import case_factors
from ...arrays import Floats, length
from ...meshing import Mesh
from ...model.model import Pair
from ...problems import ModelError, listing
from ...results.fields import FIELDS, Field, field_named
from ...results.layout import zoned_layout
from ...results.member_results import Stations
from ...results.result import Result
from ...results.singularities import Singularity, singularity_at
from .diagrams import Diagram, diagram, member_curves, notable, station_displacements
from .marks import Reactions, reactions_of
from .round_off import RoundOff
from .subdivision import Moving, Surface, outline, refinement

ROUGH, FINE = 6_000, 36_000
"""About how many triangles a small mesh is cut into, in the middle of a drag and at rest."""


@dataclass(frozen=True, eq=False)
class Deformed:
    """A displaced structure: the segments (k, 2, 2) of its blocks' `outline` and of its `members`."""

    outline: Moving
    members: Moving

    @cached_property
    def lines(self) -> Moving:
        both = self.outline, self.members
        return Moving(np.concatenate([each.points for each in both]), np.concatenate([each.moved for each in both]))

    @cached_property
    def largest(self) -> float:
        return float(length(self.lines.moved).max(initial=0.0))


@dataclass(frozen=True, eq=False)
class Extreme:
    """The least or the greatest value, where it is, and why it cannot be trusted there, if so."""

    value: float
    place: Moving
    on_member: bool = False
    singularity: Singularity | None = None


@dataclass(frozen=True, eq=False)
class Part:
    """One load case of a sum, times its `factor`, and what it `adds` to the sum's largest displacement (2,)."""

    case: str
    factor: float
    shape: Deformed
    adds: Floats


def default_field(result: Result) -> str:
    return "u" if result.mode is not None else result.field_names[0]


class FieldPlot:
    """`values` are at the surface's vertices and `along` at the stations; None where the field does not exist.

    Round-off is taken out of both. A `rough` plot is quicker, for the middle of a drag. With `superposed`, it has
    the `parts` that add up to its result. What it shares with an `earlier` plot is not made again.
    """

    def __init__(
        self,
        result: Result,
        name: str | None = None,
        *,
        rough: bool = False,
        superposed: bool = False,
        earlier: "FieldPlot | None" = None,
    ) -> None:
        self.result, self.rough = result, rough
        self.field = _field_of(result, name or default_field(result))
        same = earlier if earlier and earlier.result is result and earlier.rough == rough else None
        fineness = refinement(result.mesh, ROUGH if rough else FINE)
        self.stations: Stations | None = same.stations if same else _stations(result)
        self.shape: Deformed = same.shape if same else _deformed(result, self.stations, fineness)
        self.round_off: RoundOff = same.round_off if same else RoundOff(result, self.stations)
        self.largest_displacement: float = (
            same.largest_displacement if same else max(float(length(result.displacements).max()), self.shape.largest)
        )
        self._probed: dict[Pair, dict[str, float]] = same._probed if same else {}
        self.surface: Surface | None = None
        self.values: Floats | None = None
        self.along: Floats | None = None
        if result.mesh.plane_count:
            self._cover(fineness, same.surface if same else None)
        if self.stations and self.field.name in self.stations.values:
            self.along = self.cleaned(self.stations.values[self.field.name])
        self.uniform = self._level_out()
        self.lowest, self.highest = self._extreme(-1), self._extreme(1)
        self.parts = self._parts(fineness) if superposed and result.static else ()
        self.diagram: Diagram | None = None
        self.labelled = np.zeros(0, int)
        """The stations whose values deserve a label, the most important first."""
        if self.stations and self.along is not None:
            self.labelled = notable(self.stations, self.along, self.round_off.of(self.field.name))
            if self.field.where != "anywhere":
                self.diagram = diagram(result, self.stations, self.field.name, self.along)

    def made_ready(self, probes: tuple[Pair, ...]) -> "FieldPlot":
        """With the slow work done that pointing at it and marking `probes` would start."""
        for point in probes:
            self.probe(point)
        if self.surface and not self.rough:
            self.surface.under(self.result.nodes[0], 0.0)
            self.result.plane.within(0, np.zeros(1, int), self.result.mesh.sets[0].element.centre[None])
        return self

    def cleaned(self, values: Floats, name: str | None = None) -> Floats:
        """Values of this field, or of another, with zero for mere round-off."""
        return np.where(np.abs(values) <= self.round_off.of(name or self.field.name), 0.0, values)

    def probe(self, point: Pair) -> dict[str, float]:
        """All values at a point; none if it is outside the model."""
        if point not in self._probed:
            try:
                found = self.result.probe(*point)
            except ModelError:
                found = {}
            self._probed[point] = {name: float(self.cleaned(np.array(value), name)) for name, value in found.items()}
        return self._probed[point]

    @cached_property
    def reactions(self) -> Reactions:
        return reactions_of(self.result, self.shape.outline)

    @cached_property
    def furthest(self) -> Moving:
        """The point of the outline or the members that moves most."""
        points, moved = self.shape.lines.points.reshape(-1, 2), self.shape.lines.moved.reshape(-1, 2)
        at = int(length(moved).argmax())
        return Moving(points[at], moved[at])

    def _cover(self, fineness: int, earlier: Surface | None) -> None:
        plane, name = self.result.plane, self.field.name
        nodal = plane.field(name) if self.field.where in ("plane", "anywhere") else None
        layout = nodal.layout if nodal else plane.layout
        surface = earlier if earlier and earlier.layout is layout else None
        self.surface = surface = surface or Surface(layout, self.result.displacements, fineness)
        if nodal is None:
            return
        values = surface.sample(plane, name, nodal.values)
        if name == "angle":
            # −90° and 90° are one direction, and where σ1 equals σ2 there is none.
            radius = surface.sample(plane, "max_shear", plane.field("max_shear").values)
            values = np.where(values < self.round_off.of(name, penalty=True) - 90, 90.0, values)
            values = np.where(radius > self.round_off.of("max_shear", penalty=True), values, 0.0)
        self.values = self.cleaned(values)

    def _level_out(self) -> bool:
        """If the field differs from one value by noise alone, make it that value."""
        both = [each for each in (self.values, self.along) if each is not None]
        low, high = min(float(np.nanmin(each)) for each in both), max(float(np.nanmax(each)) for each in both)
        noise, middle = self.round_off.of(self.field.name, penalty=True), (low + high) / 2
        if high - low > 2 * noise:
            return False
        for each in both:
            each[~np.isnan(each)] = middle if abs(middle) > noise else 0.0
        return True

    def _extreme(self, sign: int) -> Extreme:
        """At a node, as the tables have it, unless the field goes clearly further between nodes."""
        found = []
        if self.surface and self.values is not None:
            signed, vertices = sign * self.values, self.surface.vertices
            at, anywhere = int(signed[: len(self.surface.layout.nodes)].argmax()), int(signed.argmax())
            if signed[anywhere] - signed[at] > 0.01 * (signed[anywhere] - signed.min()):
                at = anywhere
            # Only a stress that is far from zero can be running away to infinity.
            may_grow = self.field.where == "plane" and self.field.name not in ("angle", "error")
            may_grow = may_grow and signed[at] > 0.2 * abs(signed.min()) and not (self.rough or self.uniform)
            x, y = vertices.points[at].tolist()
            singularity = singularity_at(self.result, x, y, nearby=True) if may_grow else None
            place = Moving(vertices.points[at], vertices.moved[at])
            found.append(Extreme(float(self.values[at]), place, False, singularity))
        if self.stations and self.along is not None:
            at = int(np.nanargmax(sign * self.along))
            place = Moving(self.stations.points[at], station_displacements(self.stations)[at])
            found.append(Extreme(float(self.along[at]), place, True))
        return max(found, key=lambda extreme: sign * extreme.value)

    def _parts(self, fineness: int) -> tuple[Part, ...]:
        parts = []
        for case, factor in case_factors(self.result.model, self.result.case).items():
            own = self.result.for_case(case)
            there = own.probe(*self.furthest.points.tolist())
            adds = self.cleaned(factor * np.array([there["ux"], there["uy"]]), "u")
            parts.append(Part(case, factor, _deformed(own, _stations(own), fineness, factor), adds))
        return tuple(parts)


def _field_of(result: Result, name: str) -> Field:
    if field_named(name).name not in result.field_names:
        have = listing(result.field_names, "or", len(FIELDS))
        raise ModelError(f"This model has no field '{name}' to draw. Use {have}.")
    return FIELDS[name]


def _stations(result: Result) -> Stations | None:
    count = len(result.mesh.members.names)
    return result.members.stations(int(np.clip(3000 // count, 2, 60))) if count else None


def _deformed(result: Result, stations: Stations | None, fineness: int, factor: float = 1.0) -> Deformed:
    curves = member_curves(stations) if stations else Moving(np.zeros((0, 2, 2)), np.zeros((0, 2, 2)))
    edge = outline(result.mesh, factor * result.displacements, fineness)
    return Deformed(edge, Moving(curves.points, factor * curves.moved))


def free_motion(mesh: Mesh, motion: Floats) -> tuple[Deformed, Surface | None]:
    """A mechanism's `motion` (nodes, 2) for drawing. Only a small mesh gets a surface."""
    ends = mesh.members.nodes
    shape = Deformed(outline(mesh, motion, 2), Moving(mesh.nodes[ends], motion[ends]))
    return shape, Surface(zoned_layout(mesh), motion, 1) if 0 < mesh.plane_count <= FINE else None
