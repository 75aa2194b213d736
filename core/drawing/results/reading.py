"""What a picture of results shows under the pointer."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, length
from ...meshing.geometry import nearest_on_segments
from ...meshing.places import snapped
from ...model.model import Pair
from .diagrams import member_under, station_displacements
from .field_plot import FieldPlot
from .subdivision import Moving


class Reading(NamedTuple):
    """The `values` of the fields at a `place`. On a `member`, it lies a `distance` from the first end."""

    place: Moving
    values: dict[str, float]
    member: str = ""
    distance: float = 0.0


def read(plot: FieldPlot, point: Floats, scale: float, reach: float) -> Reading | None:
    """At the material that is drawn at `point` when displacements are magnified by `scale`.

    A member is caught within `reach`, and from anywhere in its diagram.
    """
    wide = max(reach, plot.diagram.height) if plot.diagram and not plot.parts else reach
    on_member = _on_member(plot, point, scale, wide) if plot.along is not None else None
    return on_member or _on_surface(plot, point, scale)


def on_outline(plot: FieldPlot, point: Floats, scale: float, reach: float) -> Moving | None:
    """The place on an edge or a member that is drawn nearest to `point`, if one is within `reach`."""
    lines = plot.shape.lines
    real = np.flatnonzero((lines.points[:, 0] != lines.points[:, 1]).any(axis=1))
    drawn = lines.at(scale)[real]
    distance, fraction = nearest_on_segments(point, drawn[:, 0], drawn[:, 1])
    best = int(distance.argmin())
    weights = np.array([1 - fraction[best], fraction[best]])
    place = Moving(weights @ lines.points[real[best]], weights @ lines.moved[real[best]])
    return place if distance[best] <= reach else None


def snapped_in(plot: FieldPlot, point: Pair, reach: float) -> Pair:
    """The corner or node within `reach` of a model point, else such a peak or jump of a diagram, else the point."""
    marked = plot.stations.points[plot.labelled] if plot.stations else np.zeros((0, 2))
    distance, corner = length(marked - point), snapped(plot.result.mesh, point, reach)
    if corner != point or distance.min(initial=np.inf) > reach:
        return corner
    x, y = marked[distance.argmin()].tolist()
    return x, y


def _on_member(plot: FieldPlot, point: Floats, scale: float, reach: float) -> Reading | None:
    found = member_under(plot.stations, point, scale, reach) if plot.stations else None
    if found is None:
        return None
    station = plot.result.members.along(*found)
    place, name = Moving(station.points[0], station_displacements(station)[0]), plot.result.mesh.members.names[found[0]]
    return Reading(place, _numbers(plot, station.values), name, float(station.distance[0]))


def _on_surface(plot: FieldPlot, point: Floats, scale: float) -> Reading | None:
    surface = plot.surface
    found = surface.under(point, scale) if surface else None
    if surface is None or found is None:
        return None
    triangle, weights = found
    corners, (position, row, reference) = surface.triangles[triangle], surface.in_element(triangle, weights)
    values = plot.result.plane.within(position, np.array([row]), reference[None])
    if plot.values is not None and (plot.uniform or plot.field.name == "error"):
        values[plot.field.name] = plot.values[corners[:1]]
    place = Moving(weights @ surface.vertices.points[corners], weights @ surface.vertices.moved[corners])
    return Reading(place, _numbers(plot, values))


def _numbers(plot: FieldPlot, values: dict[str, Floats]) -> dict[str, float]:
    wanted = (name for name in (plot.field.name, "u") if name in values and not np.isnan(values[name]).any())
    return {name: plot.cleaned(values[name], name).item() for name in wanted}
