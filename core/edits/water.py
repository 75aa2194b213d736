"""The pressure of still water on straight sides."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isclose

import numpy as np

from ..arrays import Floats, length
from ..meshing.geometry import nearest_on_segments
from ..model import Load, Model
from ..model.names import Ends, Target, blocks_by_side, side_ends, side_name
from ..model.numbers import format_number
from ..model.units import UNIT_SYSTEMS, size_in_si
from ..problems import Item, ModelError
from .adding import with_joint
from .applying import Place
from .defaults import round_number
from .items import model_size
from .points import SAME_PLACE, tidy_point, with_point
from .references import reapplied

UNIT_WEIGHT = 9810.0
"""Of fresh water, in N/m³."""
_NEAR_END = 2e-4
"""A surface within this fraction of a side from its end does not split it."""


def usual_level(model: Model, places: Sequence[Place]) -> float:
    """The top of the sides, or some way above level ones."""
    heights = np.array([_line(model, place)[:, 1] for place in places])
    return float(heights.max()) + (0 if np.ptp(heights) else round_number(model_size(model) / 2))


def add_water(model: Model, places: Sequence[Place], level: float) -> tuple[Model, Item]:
    """A pressure of ρg times the depth below y = `level`. Where the surface crosses a side, its block is split.

    It takes the place of water that is on those sides already.
    """
    if model.units not in UNIT_SYSTEMS:
        raise ModelError("Water needs units for its weight. With nothing selected, choose Units in Properties.")
    weight, wet = UNIT_WEIGHT / size_in_si("body_force", model.units), []
    case, lines = model.loads[-1].case if model.loads else None, [_line(model, place) for place in places]
    model = _drained(model, lines, weight, case)
    for place, (top, foot) in zip(places, lines, strict=True):
        if foot[1] >= level:
            continue
        if top[1] - level > _NEAR_END * (top[1] - foot[1]):
            top = foot + (top - foot) * max((level - foot[1]) / (top[1] - foot[1]), _NEAR_END)
            if model.mesh is None:
                model, _ = with_joint(model, tidy_point(complex(*top)), inner=True)
            else:
                top = _corner_at(model, place, top)
        wet.append(np.array([top, foot]))
    sides: list[Ends] = []
    for line in wet:
        if model.mesh is None:
            sides += _sides_on(model, line)
        else:
            model, first = with_point(model, line[0].tolist())
            model, second = with_point(model, line[1].tolist())
            sides.append((first, second))
    if not sides:
        raise ModelError("The surface is not above any part of the side. Type a higher level.")
    loads = list(model.loads)
    for ends in sides:
        low, high = (float(f"{weight * max(level - model.points[end][1], 0):.10g}") for end in ends)
        loads.append(Load((side_name(ends),), case, pressure=low if low == high else (low, high)))
    return replace(model, loads=tuple(loads)), Item("load", len(loads) - 1)


def _drained(model: Model, lines: list[Floats], weight: float, case: str | None) -> Model:
    """Without the pressures of this case along the `lines` that grow with depth as water's does."""
    wet = [_points_on(model, line) for line in lines]

    def drain(load: Load, target: Target) -> list[Load] | None:
        if target.kind != "side" or load.case != case or len(load.kinds) > 1 or not isinstance(load.pressure, tuple):
            return None
        first, second = (model.points[end][1] for end in target.ends)
        hydrostatic = isclose(load.pressure[1] - load.pressure[0], weight * (first - second), rel_tol=1e-3)
        return [] if hydrostatic and any(points >= {*target.ends} for points in wet) else None

    return replace(model, loads=reapplied(model, model.loads, drain))


def _line(model: Model, place: Place) -> Floats:
    """The ends (2, 2) of a side, the higher first."""
    if place.curved:
        raise ModelError("On a curved side depth does not vary linearly. Put Water on straight sides, or use Pressure.")
    if place.edges is not None and model.mesh is not None:
        ends = model.mesh.nodes[[place.edges[0, 0], place.edges[-1, 1]]]
    else:
        ends = np.array([model.points[end] for end in side_ends(model, place.name) or ()], float)
    return np.asarray(ends[np.argsort(-ends[:, 1], kind="stable")])


def _corner_at(model: Model, place: Place, where: Floats) -> Floats:
    """A given mesh cannot be split, so the surface has to meet it between two edges."""
    assert model.mesh is not None and place.edges is not None
    corners = model.mesh.nodes[place.edges.ravel()]
    away = length(corners - where)
    if away.min() > _NEAR_END * away.max():
        nearest = format_number(float(corners[away.argmin(), 1]))
        raise ModelError(f"An imported mesh cannot be split at the surface. The nearest node is at y = {nearest}.")
    return np.asarray(corners[away.argmin()])


def _points_on(model: Model, line: Floats) -> set[str]:
    away = nearest_on_segments(np.array(list(model.points.values()), float).reshape(-1, 2), line[0], line[1])[0]
    near = 20 * SAME_PLACE * model_size(model)
    return {name for name, distance in zip(model.points, away, strict=True) if distance <= near}


def _sides_on(model: Model, line: Floats) -> Iterator[Ends]:
    """The sides along a line, which a split may have left in pieces, each from its higher end."""
    on_line = _points_on(model, line)
    for side in blocks_by_side(model):
        if side <= on_line:
            first, second = sorted(side, key=lambda name: (-model.points[name][1], name))
            yield first, second
