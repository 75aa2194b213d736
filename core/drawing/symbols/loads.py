"""The symbols of loads."""

from cmath import phase
from math import pi

import numpy as np

from ...arrays import Ints
from ...model import Load
from ...model.units import Quantity
from ...problems import Item
from ..sight import Complexes, as_complex, direction
from .plan import Note
from .planner import Planner, drawable
from .sites import Line

_SPACING = 20.0
_COMBS: dict[str, Quantity] = {"pressure": "stress", "traction": "stress", "distributed": "line_load"}
_FIELDS: dict[str, tuple[str, Quantity]] = {"body_force": ("", "body_force"), "gravity": ("g = ", "acceleration")}


def add_loads(planner: Planner) -> None:
    shown = [
        (load, factor, planner.own(Item("load", index), "heat" if load.kinds == ("temperature_rise",) else "load"))
        for index, load in enumerate(planner.model.loads)
        if (factor := planner.factor(load.case)) and drawable(factor, *vars(load).values())
    ]
    combs = [
        (load, kind, _end_values(load, kind) * factor, owner)
        for load, factor, owner in shown
        for kind in _COMBS
        if getattr(load, kind) is not None
    ]
    largest = max((float(np.abs(values).max()) for _, _, values, _ in combs), default=0.0)
    for load, kind, values, owner in combs:
        for line in _lines(planner, load, kind, values):
            _comb(planner, line, load, kind, values, largest, owner)
    for load, factor, owner in shown:
        if load.force is not None or load.moment is not None:
            _concentrated(planner, load, factor, owner)
        if load.body_force is not None or load.gravity is not None or load.temperature_rise is not None:
            _throughout(planner, load, factor, owner)
    planner.settle()


def _end_values(load: Load, kind: str) -> Complexes:
    """The values (2,) at the two ends; a pressure's are real."""
    value = np.array(getattr(load, kind), dtype=float)
    return np.broadcast_to(value.astype(complex) if kind == "pressure" else as_complex(value), 2)


def _lines(planner: Planner, load: Load, kind: str, values: Complexes) -> list[Line]:
    sites = planner.sites
    if kind != "distributed":
        return [line for target, _ in sites.named(load.on, "side") if (line := sites.line(target))]
    lines = []
    for target, _ in sites.named(load.on, "member"):
        if axis := sites.axis(target.name):
            along = (axis[1] - axis[0]) / abs(axis[1] - axis[0])
            start, end = (axis[0] + along * reach for reach in load.span) if load.span else axis
            # The arrows stand on the side that they push from.
            left = bool((values[np.abs(values).argmax()] / along).imag <= 0)
            key = target.name, left, load.span
            lines.append(Line.straight(key, end, start, backwards=True) if left else Line.straight(key, start, end))
    return lines


def _comb(planner: Planner, line: Line, load: Load, kind: str, values: Complexes, largest: float, owner: int) -> None:
    """Arrows whose height follows the load, beyond whatever is on that line already."""
    plan, peak = planner.plan, float(np.abs(values).max())
    tallest = 18 + 16 * peak / largest if peak else 0.0
    arrows = (values[0] + (values[1] - values[0]) * line.fraction) * (tallest / (peak or 1))
    arrows = -arrows * line.outward if kind == "pressure" else arrows
    lift, rising = _lift(planner, line), (arrows / line.outward).real
    if np.abs(rising).max() < 0.3 * tallest:
        base, far, height = line.outward * (lift + 7), np.zeros_like(arrows), 12.0
        plan.row("", line.at, _SPACING + 4, base - arrows * 9 / tallest, base + arrows * 9 / tallest, owner)
    else:
        pulls = (rising > 0) & (kind != "distributed")
        base, far, height = line.outward * lift, np.where(pulls, arrows, -arrows), float(np.abs(rising).max())
        plan.row("", line.at, _SPACING, base + far * ~pulls, base + far * pulls, owner)
        plan.rail(line.at, base + far, owner)
    for fraction, value in [(0.5, values[0])] if values[0] == values[1] else enumerate(values):
        if value or not peak:
            place = line.nearest(fraction)
            text = planner.words(value.real if kind == "pressure" else abs(value), _COMBS[kind], load.case)
            away = line.outward[place]
            plan.notes.append(Note(line.at[place], base[place] + (far[place] or 4 * away), away, text, owner))
    planner.lift[line.key] = lift + height + 20
    planner.crowd_ends(line, line.outward)


def _lift(planner: Planner, line: Line) -> float:
    """On a member, loads on the same side of it are stacked only where their spans overlap."""
    if not isinstance(line.key, tuple):
        return planner.lift[line.key] + 1
    spans = planner.spans.setdefault(line.key[:2], [])
    low, high = line.key[2] or (-np.inf, np.inf)
    under = [planner.lift[(*line.key[:2], span)] for span in spans if not span or (span[0] < high and low < span[1])]
    spans.append(line.key[2])
    return max(under, default=2.0)


def _concentrated(planner: Planner, load: Load, factor: float, owner: int) -> None:
    for target, role in planner.sites.named(load.on, "point", "member"):
        rows = planner.sites.rows(target.name) if role == "point" else _on_member(planner, target.name, load.at or 0)
        if load.force is not None:
            force = factor * complex(*load.force)
            way = force / abs(force) if force else -1j
            aside = _clear_members(planner, target.name, rows, way, load.at or 0)
            text = planner.words(abs(force), "force", load.case)
            planner.stand(rows, (("push", -way), ("pull", way)), owner, text, aside)
        if load.moment is not None:
            glyph = "anticlockwise" if factor * load.moment >= 0 else "clockwise"
            planner.stand(rows, ((glyph, 0),), owner, planner.words(abs(factor * load.moment), "moment", load.case))


def _clear_members(planner: Planner, name: str, rows: Ints, way: complex, at: float) -> complex:
    """Lift a force over the line loads of the members it is on. Returns how far aside it must stand to miss them."""
    members, arms = planner.sites.wireframe.members, []
    for member in ([name] if name in members else planner.meeting.get(name, ())) if len(rows) == 1 else ():
        if axis := planner.sites.axis(member):
            along, (first, second) = axis[1] - axis[0], members[member].ends
            arms += [along] * (name != second) + [-along] * (name != first)
            reach = at if name == member else abs(along) * (name == second)
            side = member, (way / along).imag <= 0
            for span in planner.spans.get(side, ()) if abs(phase(way / along) % pi - pi / 2) < 1 else ():
                if span is None or span[0] <= reach <= span[1]:
                    planner.raise_arrows(int(rows[0]), -way, planner.lift[(*side, span)] - 2)
    blocked = all(any(abs(phase(arm / each)) < 0.1 for arm in arms) for each in (way, -way))
    return 16j * (1 if way.real < 0 else -1) if blocked else 0


def _on_member(planner: Planner, member: str, at: float) -> Ints:
    if (axis := planner.sites.axis(member)) is None:
        return np.zeros(0, int)
    along = direction([axis[1] - axis[0]])
    rows = planner.spots.add(axis[0] + along * at)
    planner.spots.occupy(np.repeat(rows, 2), along * (1, -1))
    return rows


def _throughout(planner: Planner, load: Load, factor: float, owner: int) -> None:
    """In the middle of what is loaded; what acts on everything stands beside the model's upper right corner."""
    marks: list[tuple[str, complex, str]] = []
    for kind, (lead, quantity) in _FIELDS.items():
        if (vector := getattr(load, kind)) is not None:
            text = lead + planner.words(abs(factor * complex(*vector)), quantity, load.case)
            marks.append(("field", complex(direction(factor * complex(*vector))), text))
    if isinstance(rise := load.temperature_rise, str):
        formula = rise if len(rise) < 30 else f"{rise[:28]}…"
        formula = formula if factor == 1 else f"{factor:g} × ({formula})"
        marks.append(("heat", 1j, planner.in_case(f"ΔT = {formula}", load.case)))
    elif rise is not None:
        marks.append(("heat", 1j, f"ΔT = {planner.words(factor * rise, 'temperature', load.case)}"))
    sites, extent = planner.sites, planner.sites.wireframe.extent
    places = [
        (centre, -22j if role == "member" else 8j)
        for target, role in sites.named(load.on, "block", "member")
        if (centre := sites.centre(target)) is not None
    ]
    if not load.on and len(extent):
        places = [(complex(*extent.max(axis=0)), 38 + 34j)]
    for centre, offset in places:
        for glyph, turn, text in marks:
            shift = offset - 1j * planner.lift[centre]
            planner.plan.stamp(glyph, np.array([centre]), turn, owner, shift - 7j * (glyph == "heat"))
            if centre == places[0][0]:
                planner.plan.notes.append(Note(centre, shift - 11j, -1j, text, owner))
            planner.lift[centre] += 48
