"""The symbols of supports and ties."""

from cmath import rect
from math import radians

import numpy as np

from ...arrays import Ints
from ...model import Support, Tie
from ...problems import Item
from .glyphs import GLYPHS
from .planner import Planner, Wishes, drawable
from .sites import Line

_AXES: dict[str, complex] = {"x": 1, "y": 1j}
_AROUND = (-1j, -1, 1, 1j)


def held_direction(support: Support) -> complex | None:
    """The one direction in which a support holds, if it is a roller in effect and does not follow a side."""
    held = [_AXES[name] for name in _AXES if name in support.fix or name in support.displacement]
    if isinstance(support.roller, int | float):
        held.append(rect(1, radians(support.roller + 90)))
    return held[0] if len(held) == 1 and support.roller != "along" else None


def _holds(support: Support) -> int:
    """In how many directions of the plane."""
    return len({*support.fix, *support.displacement} & _AXES.keys()) + (support.roller is not None)


def _either_way(glyph: str, axis: complex) -> Wishes:
    return (glyph, -axis), (glyph, axis)


def add_supports(planner: Planner) -> None:
    sites = planner.sites
    for index, support in enumerate(planner.model.supports):
        if not drawable(support.roller, *support.displacement.values(), *support.spring.values()):
            continue
        owner = planner.own(Item("support", index), "support")
        for target, role in sites.named(support.on, "point", "side", "block"):
            if role == "point":
                _on_spots(planner, sites.rows(target.name), support, owner)
            elif role == "side" and (line := sites.line(target)):
                _along(planner, line, support, owner)
            elif role == "block" and (centre := sites.centre(target)) is not None:
                _on_spots(planner, planner.spots.add(np.array([centre])), support, owner)
    planner.settle()


def _on_spots(planner: Planner, rows: Ints, support: Support, owner: int) -> None:
    turning = "rotation" in support.fix or "rotation" in support.displacement
    if _holds(support) > 1:
        planner.stand(rows, (("clamp", 0),) if turning else tuple(("pin", way) for way in _AROUND), owner)
    elif (axis := held_direction(support)) is not None:
        inclined = isinstance(support.roller, int | float) and support.roller % 90
        text = planner.words(float(support.roller or 0), "angle").replace(" ", "") if inclined else ""
        planner.stand(rows, _either_way("guide" if turning else "roller", axis), owner, text)
    elif turning:
        planner.stand(rows, (("lock", 1),), owner)
    for name, stiffness in support.spring.items():
        if name in _AXES:
            planner.stand(rows, _either_way("spring", _AXES[name]), owner, planner.words(stiffness, "stiffness"))
        else:
            planner.stand(rows, (("coil", 0),), owner, planner.words(stiffness, "rotational_stiffness"))
    for name, value, text in _settlements(planner, support):
        if name in _AXES:
            planner.stand(rows, (("settlement", _AXES[name] * np.sign(value)),), owner, text, aside=6 + 24j)
        else:
            planner.stand(rows, (("anticlockwise" if value > 0 else "clockwise", 0),), owner, text)


def _settlements(planner: Planner, support: Support) -> list[tuple[str, float, str]]:
    moved = {name: value * planner.factor(support.case) for name, value in support.displacement.items()}
    return [
        (name, value, f"Δ = {planner.words(abs(value), 'length' if name in _AXES else 'rotation', support.case)}")
        for name, value in moved.items()
        if value
    ]


def _along(planner: Planner, line: Line, support: Support, owner: int) -> None:
    plan, axis, height = planner.plan, held_direction(support), 0.0

    def facing_out(glyph: str, way: complex, size: float) -> float:
        outside = np.where((line.outward * np.conj(way)).real > 1e-6, way, -way)[:, :1]
        plan.row(glyph, line.at, 26, 0, size * outside, owner)
        return GLYPHS[glyph].reach * size

    if _holds(support) > 1:
        plan.rail(line.at, line.outward, owner, bold=True)
        plan.row("ground", line.at, 6, 0, line.outward, owner)
        height, size = 9, float(np.abs(np.diff(line.at)).sum())
        if np.allclose(line.outward, line.outward[0, 0]):
            plan.clamp_if_short(complex(line.at.mean()), complex(line.outward[0, 0]), size, owner)
    elif support.roller == "along" or (axis and (np.abs((line.outward / axis).imag) < 0.02).all()):
        plan.rail(line.at, 9 * line.outward, owner, bold=True)
        plan.row("wheel", line.at, 14, 0, line.outward, owner)
        height = 16
    elif axis:
        height = facing_out("roller", axis, 0.65)
    elif "rotation" in support.fix:
        height = facing_out("lock", 1, 0.5)
    for name, stiffness in support.spring.items():
        height = max(height, facing_out("spring" if name in _AXES else "coil", _AXES.get(name, 1), 0.7))
        planner.note_beside(line, 0.5, height, planner.words(stiffness, "stiffness"), owner)
    for name, value, text in _settlements(planner, support):
        middle = line.nearest(0.5)
        way = _AXES.get(name, 1) * np.sign(value)
        plan.stamp("settlement", line.at[middle][None], way, owner, line.outward[middle] * (height + 15) - 11 * way)
        height += 28
        planner.note_beside(line, 0.5, height, text, owner)
    planner.lift[line.key] = max(planner.lift[line.key], height + 3)
    planner.crowd_ends(line, line.outward)


def _as_roller(tie: Tie) -> complex:
    """The direction held by a tie between x and y of one point, which is how a deck gives a roller; else zero."""
    if len({place for place, _, _ in tie.terms}) > 1 or any(way not in _AXES for _, way, _ in tie.terms):
        return 0j
    if not drawable(*(factor for _, _, factor in tie.terms)):
        return 0j
    axis = sum((_AXES[way] * factor for _, way, factor in tie.terms), 0j)
    return axis and axis / abs(axis)


def add_ties(planner: Planner) -> None:
    for index, tie in enumerate(planner.model.ties):
        rows = np.concatenate([np.zeros(0, int), *(planner.sites.rows(term[0])[:1] for term in tie.terms)])
        if len(rows):
            owner, at = planner.own(Item("tie", index), "support"), planner.spots.at[rows]
            if axis := _as_roller(tie):
                planner.stand(rows[:1], _either_way("roller", axis), owner, f"tie {index + 1}")
                continue
            planner.stand(rows[:1], (("tie", 0),), owner, f"tie {index + 1}")
            planner.plan.stamp("tie", at[1:], 1, owner)
            dashes = np.linspace(at[:-1], at[1:], 24, axis=1).reshape(-1, 2)
            planner.plan.rail(dashes, 0, owner)
    planner.settle()
