"""Splitting blocks and members. Their shape, supports and loads stay exactly what they were."""

from collections.abc import Sequence
from dataclasses import replace
from math import dist
from typing import Any

import numpy as np

from ..meshing.curves import Curve, coons, side_curve, triangle_blend
from ..model import Load, Model, Section, Support
from ..model.checks import check_geometry
from ..model.model import Pair
from ..model.names import Ends, Target, block_sides, side_name
from ..model.sections import properties
from ..problems import ModelError, refuse_errors
from .carried_divisions import known_divisions
from .matching import with_matching_divisions
from .moving import set_mid
from .naming import free_name, used_names
from .points import curve_point, tidy_point, with_new_point
from .references import Applied, reapplied


def _refuse_unsplittable(model: Model, t: float) -> None:
    refuse_errors(check_geometry(model))
    if not 1e-6 < t < 1 - 1e-6:
        raise ModelError("That place is at or past an end. Split between the ends.")


def _between(values: Any, shape: tuple[int, ...], *fractions: float) -> Any:
    """The values at `fractions` of a load that may vary linearly; one that does not vary stays as it is."""
    if values is None or np.shape(values) != shape:
        return values
    first, second = np.array(values, dtype=float)
    return np.vectorize(lambda each: float(f"{each:.14g}"))([first + (second - first) * each for each in fractions])


def onto_both(model: Model, old: str, new: str) -> Model:
    """What is on the block `old` is put on `new` as well."""

    def both(applied: Applied, target: Target) -> list[Applied] | None:
        return [replace(applied, on=(old, new))] if target.name == old else None

    return replace(model, supports=reapplied(model, model.supports, both), loads=reapplied(model, model.loads, both))


def split_side(model: Model, ends: Ends, t: float = 0.5) -> tuple[Model, str]:
    """Put a point at the parameter `t` of a side, and cut on from there through every block that faces it.

    The cut ends at the boundary, where it began, or in the far corner of a triangle. Returns the point's name too.
    """
    _refuse_unsplittable(model, t)
    cutter = _Cutter(model)
    if frozenset(ends) not in cutter.counts:
        raise ModelError(f"No block has the side {side_name(ends)}. Pick a side of a block.")
    point = cutter.cut_side(ends, t)
    while hanging := cutter.hanging():
        cutter.cut_block(*hanging)
    return with_matching_divisions(replace(cutter.model, numbering=None), cutter.counts), point


class _Cutter:
    def __init__(self, model: Model) -> None:
        self.model = with_matching_divisions(model, known_divisions(model))
        self.counts = dict(known_divisions(self.model))
        self._cuts: dict[Ends, tuple[str, float, Curve]] = {}
        """For each side that is cut, from either end: the point, its parameter and the curve as it was."""

    def hanging(self) -> tuple[str, int] | None:
        """A block that is still whole although one of its sides is cut, and that side."""
        sides = ((name, *each) for name, block in self.model.blocks.items() for each in enumerate(block_sides(block)))
        return next(((name, index) for name, index, ends in sides if ends in self._cuts), None)

    def cut_side(self, ends: Ends, t: float, first_count: int | None = None) -> str:
        before, curve = self.model, side_curve(self.model, ends)
        model, point = with_new_point(set_mid(before, ends, None), curve_point(curve, t))
        halves = (ends[0], point), (point, ends[1])
        if curve.side is not None:
            for half, middle in zip(halves, (t / 2, (1 + t) / 2), strict=True):
                model = set_mid(model, half, curve_point(curve, middle), curve.side.arc)
        reached, whole = curve.distance(np.array([t, 1.0])).tolist()

        def pieces(applied: Applied, target: Target) -> list[Applied] | None:
            if set(target.ends) != set(ends):
                return None
            share = reached / whole if target.ends == ends else 1 - reached / whole
            parts = (((target.ends[0], point), 0.0, share), ((point, target.ends[1]), share, 1.0))
            return [_part(applied, side_name(half), low, high) for half, low, high in parts]

        supports, loads = reapplied(before, before.supports, pieces), reapplied(before, before.loads, pieces)
        self.model = replace(model, supports=supports, loads=loads)
        count = self.counts[frozenset(ends)]
        first = first_count or max(min(round(count * t), count - 1), 1)
        self.counts |= {frozenset(halves[0]): first, frozenset(halves[1]): max(count - first, 1)}
        self._cuts |= {ends: (point, t, curve), (ends[1], ends[0]): (point, 1 - t, curve.reversed())}
        return point

    def cut_block(self, name: str, index: int) -> None:
        block = self.model.blocks[name]
        sides = list(block_sides(block))
        sides = sides[index:] + sides[:index]
        curves = [self._cuts[ends][2] if ends in self._cuts else side_curve(self.model, ends) for ends in sides]
        (start, end), (point, t, _) = sides[0], self._cuts[sides[0]]
        swaps = [{end: point}, {start: point}]
        if len(sides) == 4:
            facing = sides[2][1], sides[2][0]
            if facing not in self._cuts:
                self.cut_side(facing, t, self.counts[frozenset((start, point))])
            far = swaps[0][facing[1]] = swaps[1][facing[0]] = self._cuts[facing][0]
            mid = coons(curves, np.array(t), np.array(0.5))
        else:
            far, mid = sides[1][1], triangle_blend(curves, np.array(t / 2), np.array(0.5))
        bent = [curve.side.arc for curve in (curves[1], curves[-1]) if curve.side]
        model = set_mid(self.model, (point, far), tidy_point(complex(*mid)), bool(bent) and all(bent))
        self.counts[frozenset((point, far))] = self.counts[frozenset(sides[1])]
        new = free_name(name, used_names(model))
        first, second = (
            replace(block, corners=tuple(swap.get(each, each) for each in block.corners), divisions=(1, 1))
            for swap in swaps
        )
        self.model = onto_both(replace(model, blocks={**model.blocks, name: first, new: second}), name, new)


def _part(applied: Any, on: str, low: float, high: float) -> Any:
    """What acts between two fractions of a side's length."""
    if isinstance(applied, Support):
        return replace(applied, on=(on,), spring={way: each * (high - low) for way, each in applied.spring.items()})
    pressure, traction = _between(applied.pressure, (2,), low, high), _between(applied.traction, (2, 2), low, high)
    return replace(applied, on=(on,), pressure=pressure, traction=traction)


def split_member(model: Model, name: str, t: float = 0.5) -> tuple[Model, str]:
    """Put a point at the fraction `t` of a member, and return its name too. A spring becomes two in series."""
    _refuse_unsplittable(model, t)
    member, before = model.members[name], model
    start, end = (model.points[each] for each in member.ends)
    model, point = with_new_point(model, curve_point(Curve(start, end), t))
    names, size = (name, free_name(name, used_names(model))), dist(start, end)
    halves = [
        replace(
            member,
            ends=ends,
            hinges=tuple(hinge for hinge in member.hinges if hinge in ends),
            stiffness=member.stiffness and member.stiffness / share,
            divisions=member.divisions and max(round(member.divisions * share), 1),
        )
        for ends, share in (((member.ends[0], point), t), ((point, member.ends[1]), 1 - t))
    ]
    sections = dict(model.sections)
    if member.section in sections and member.end_section in sections:
        first, second = (properties(sections[each]).area for each in (member.section, member.end_section))
        waist = free_name("section", sections)
        sections[waist] = Section(area=first + (second - first) * t)
        halves = [replace(halves[0], end_section=waist), replace(halves[1], section=waist)]

    def pieces(load: Load, target: Target) -> list[Load] | None:
        if target.name != name:
            return None
        stretches = ((names[0], (0.0, t * size)), (names[1], (t * size, size)))
        found = [_member_part(load, on, stretch, size, last=on != name) for on, stretch in stretches]
        return [each for each in found if each.kinds]

    members = {**model.members, **dict(zip(names, halves, strict=True))}
    return replace(model, members=members, sections=sections, loads=reapplied(before, before.loads, pieces)), point


def _member_part(load: Load, on: str, stretch: Pair, size: float, last: bool) -> Load:
    """What acts on a stretch of a member. A force at the cut itself goes to the second half."""
    low, high = stretch
    part = replace(load, on=(on,))
    if load.at is not None:
        here = load.at >= low if last else load.at < high
        at = tidy_point(min(load.at, size) - low, size)[0]
        part = replace(part, at=at) if here else replace(part, at=None, force=None, moment=None)
    if load.distributed is not None:
        begin, end = load.span or (0.0, size)
        covered: Sequence[float] = max(begin, low), min(end, high)
        if covered[1] - covered[0] <= 1e-12 * size:
            return replace(part, distributed=None, span=None)
        values = _between(load.distributed, (2, 2), *((each - begin) / (end - begin) for each in covered))
        span = None if covered == stretch else tidy_point(complex(covered[0] - low, covered[1] - low), size)
        part = replace(part, distributed=values, span=span)
    return part
