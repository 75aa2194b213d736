"""Checks that supports, ties, loads and combinations suit what they are applied to."""

from collections.abc import Iterable, Iterator
from math import dist

from ..problems import Item, Problem, error, listing, suggestion, warning
from .formula import FormulaError, check_formula
from .model import DIRECTIONS, LOAD_KINDS, Load, Model, Support, Tie
from .names import Target, blocks_by_side, find, targets, unknown_name

LENGTH_SLACK = 1e-4
"""A position this fraction of a member's length past its end is taken as the end: lengths get typed rounded."""

ACTS_ON = {
    "force": ("point", "member"),
    "moment": ("point", "member"),
    "pressure": ("side",),
    "traction": ("side",),
    "distributed": ("member",),
    "body_force": ("block", "member"),
    "gravity": ("block", "member"),
    "temperature_rise": ("block", "member"),
}
"""What each kind of load can be put on. A node counts as a point, edges as a side and cells as a block."""

_Sides = dict[frozenset[str], list[str]]


def check_applied(model: Model) -> Iterator[Problem]:
    sides = blocks_by_side(model)
    for index, support in enumerate(model.supports):
        yield from _support(model, sides, Item("support", index), support)
    for index, tie in enumerate(model.ties):
        yield from _tie(model, Item("tie", index), tie)
    for index, load in enumerate(model.loads):
        yield from _load(model, sides, Item("load", index), load)
    cases = model.cases
    for name, factors in model.combinations.items():
        item = Item("combination", name)
        if name in cases:
            yield error(item, "a load case has the same name. Rename one of them.")
        if not factors:
            yield error(item, "it has no load cases. Give a factor for at least one.")
        for case in factors:
            if case not in cases:
                yield error(item, f"no load is in a case called '{case}'. {suggestion(case, cases)}")


def roles(model: Model, target: Target) -> set[str]:
    """Which of point, side, block and member the target can serve as."""
    if target.kind != "group" or model.mesh is None:
        return {{"node": "point", "all": "block"}.get(target.kind, target.kind)}
    groups = {"point": model.mesh.node_groups, "side": model.mesh.edge_groups, "block": model.mesh.cell_groups}
    return {role for role, group in groups.items() if target.name in group}


def _known(model: Model, sides: _Sides, item: Item, names: Iterable[str]) -> Iterator[Problem]:
    seen = set()
    for name in names:
        target = find(model, name)
        if target is None:
            yield error(item, unknown_name(model, name))
        elif target.kind == "side" and model.mesh is None and frozenset(target.ends) not in sides:
            member = next((key for key, each in model.members.items() if set(each.ends) == set(target.ends)), None)
            remedy = f"Name the member, '{member}'." if member else "Name each side by two neighbouring corners."
            yield error(item, f"no block has a side '{name}'. {remedy}")
        elif (key := frozenset(target.ends) if target.kind == "side" else name) in seen and item.kind == "load":
            yield warning(item, f"'{name}' is named twice, so it is loaded twice. Remove one if that is not meant.")
        else:
            seen.add(key)


def _directions(item: Item, names: Iterable[str]) -> Iterator[Problem]:
    for name in names:
        if name not in DIRECTIONS:
            yield error(item, f"there is no direction '{name}'. {suggestion(name, DIRECTIONS)}")


def _support(model: Model, sides: _Sides, item: Item, support: Support) -> Iterator[Problem]:
    yield from _known(model, sides, item, support.on)
    yield from _directions(item, [*support.fix, *support.displacement, *support.spring])
    if not support.on:
        yield error(item, "it is on nothing. Name a point or a side in 'on'.")
    if not (support.fix or support.displacement or support.spring) and support.roller is None:
        yield error(item, "it holds nothing. Give it fix, displacement, roller or spring.")
    if isinstance(support.roller, str) and support.roller != "along":
        yield error(item, f"roller is '{support.roller}'. Give an angle in degrees, or \"along\".")
    if any(stiffness < 0 for stiffness in support.spring.values()):
        yield error(item, "a spring's stiffness is negative. Make it positive.")
    for target in targets(model, support.on):
        if target.kind == "member":
            cause = f"'{target.name}' is a member. Support its end points; split it to get a point in between."
            yield error(item, cause, target.item)
        elif support.roller == "along" and "side" not in roles(model, target):
            yield error(item, f"'{target.name}' is no side to roll along. Give the roller an angle.", target.item)


def _tie(model: Model, item: Item, tie: Tie) -> Iterator[Problem]:
    yield from _directions(item, [direction for _, direction, _ in tie.terms])
    if not any(coefficient for _, _, coefficient in tie.terms):
        yield error(item, "it ties nothing. Give it a term whose coefficient is not zero.")
    for name, _, _ in tie.terms:
        target = find(model, name)
        if target is None:
            yield error(item, unknown_name(model, name))
        elif "point" not in roles(model, target):
            yield error(item, f"'{name}' is not a point. Tie the displacements of single points.")


def _load(model: Model, sides: _Sides, item: Item, load: Load) -> Iterator[Problem]:
    yield from _known(model, sides, item, load.on)
    if not load.kinds:
        yield error(item, f"it applies nothing. Give it {listing(LOAD_KINDS, 'or')}.")
    if isinstance(load.temperature_rise, str):
        try:
            check_formula(load.temperature_rise)
        except FormulaError as failure:
            yield error(item, f"in temperature_rise, {failure}")
    if load.span is not None and load.distributed is None:
        yield error(item, "span goes with a distributed load on a member. Remove it.")
    on = targets(model, load.on)
    concentrated = load.force is not None or load.moment is not None
    if load.at is not None and not (concentrated and all(target.kind == "member" for target in on)):
        yield error(item, "'at' goes with a force or a moment on a member. Remove it, or name a member.")
    for kind in load.kinds:
        if not load.on and "block" not in ACTS_ON[kind]:
            yield error(item, f"a {kind} needs a place. Name a {listing(ACTS_ON[kind], 'or')} in 'on'.")
        for target in on:
            if not roles(model, target) & set(ACTS_ON[kind]):
                fitting = [other for other in LOAD_KINDS if roles(model, target) & set(ACTS_ON[other])]
                cause = f"{kind} acts on a {listing(ACTS_ON[kind], 'or')}, and '{target.name}' is not one."
                yield error(item, f"{cause} There, use {listing(fitting, 'or')}.", target.item)
    for target in on:
        if target.kind == "member":
            yield from _member_load(model, item, load, target)


def _member_load(model: Model, item: Item, load: Load, target: Target) -> Iterator[Problem]:
    member = model.members[target.name]
    if member.type == "spring" and set(load.kinds) - {"gravity"}:
        yield error(item, f"'{target.name}' is a spring, which is loaded at its ends only. Name a point.", target.item)
    elif member.type == "bar" and load.moment:
        yield error(item, f"'{target.name}' is a bar, which carries no moment. Make it a beam.", target.item)
    if (load.force is not None or load.moment is not None) and load.at is None:
        yield error(item, f"give 'at', the distance from the first end of '{target.name}'.", target.item)
    if load.span is not None and load.span[0] >= load.span[1]:
        yield error(item, f"span runs from {load.span[0]:g} to {load.span[1]:g}. Put the smaller distance first.")
    if len(member.ends) == 2 and all(end in model.points for end in member.ends):
        size = dist(*(model.points[end] for end in member.ends))
        for key, place in [("at", load.at), *(("span", each) for each in load.span or ())]:
            if place is not None and not 0 <= place <= size * (1 + LENGTH_SLACK):
                cause = f"{key} = {place:g} is off member '{target.name}'. Give a distance from 0 to {size:g}."
                yield error(item, cause, target.item)
