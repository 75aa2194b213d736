"""From a place in a picture of the deformed shape back to the point of the model that is drawn there."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, length
from ..model.model import Pair
from .diagrams import member_under, station_displacements
from .field_plot import FieldPlot
from .subdivision import Moving


class Reading(NamedTuple):
    """A point of the undeformed model, and the plot's field there; None if that part of the model lacks it."""

    point: Pair
    value: float | None


def reading(plot: FieldPlot, drawn: Pair, scale: float, within: float) -> Reading | None:
    """What is `drawn` at a place when displacements are magnified by `scale`. A member may be `within` a distance."""
    place, name, result = np.array(drawn), plot.field.name, plot.result
    found = None
    if plot.stations and (on_member := member_under(plot.stations, place, scale, within)):
        station = result.members.along(*on_member)
        found = _reading(plot, station.points[0], station.values.get(name))
    if (found is None or found.value is None) and plot.surface and (under := plot.surface.under(place, scale)):
        vertices, weights = under
        point, values = weights @ plot.surface.vertices.points[vertices], None
        if plot.values is not None:
            values = result.plane.values(result.locator.locate(point[None])).get(name)
            if values is None or np.isnan(values[0]) or plot.uniform:
                values = weights[None] @ plot.values[vertices]
        if found is None or values is not None:
            found = _reading(plot, point, values)
    return found


def _reading(plot: FieldPlot, point: Floats, values: Floats | None) -> Reading:
    x, y = point.tolist()
    return Reading((x, y), None if values is None or np.isnan(values[0]) else float(plot.cleaned(values)[0]))


def snapped(plot: FieldPlot, drawn: Pair, scale: float, within: float) -> Pair | None:
    """The node, or the labelled place on a member, that is drawn nearest a place and `within` a distance of it."""
    place, result = np.array(drawn), plot.result
    nodes = result.mesh.members.nodes.ravel()
    if plot.surface:
        spots = plot.surface.near(np.array([place - within, place + within]), scale).ravel()
        nodes = np.append(nodes, plot.surface.layout.nodes[spots[spots < len(plot.surface.layout.nodes)]])
    points, moved = result.nodes[nodes], result.displacements[nodes]
    if plot.stations:
        points = np.concatenate([points, plot.stations.points[plot.labelled]])
        moved = np.concatenate([moved, station_displacements(plot.stations)[plot.labelled]])
    distance = length(Moving(points, moved).at(scale) - place)
    if not distance.min(initial=np.inf) <= within:
        return None
    x, y = points[distance.argmin()].tolist()
    return x, y
