"""Keeping what refers to points, sides, blocks and members in step with an edit."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from ..model import Load, Model, Support
from ..model.names import Target, blocks_by_side, find, side_ends
from ..problems import Item

Applied = TypeVar("Applied", Support, Load)


def points_of(model: Model, items: Iterable[Item]) -> tuple[str, ...]:
    """The points that are among the items, or are their corners and ends."""
    names: list[str] = []
    for item in items:
        name = str(item.key)
        if item.kind == "point":
            names.append(name)
        elif item.kind == "side":
            names += side_ends(model, name) or ()
        elif item.kind == "block" and name in model.blocks:
            names += model.blocks[name].corners
        elif item.kind == "member" and name in model.members:
            names += model.members[name].ends
    return tuple(name for name in dict.fromkeys(names) if name in model.points)


def reapplied(
    model: Model, applied: Iterable[Applied], change: Callable[[Applied, Target], list[Applied] | None]
) -> tuple[Applied, ...]:
    """Supports or loads after `change` has said, for each thing that one is on, what takes its place there.

    None leaves it as it is. What differs only in `on` stays one support or load; one left on nothing is dropped.
    """
    found: list[Applied] = []
    for old in applied:
        on: list[str] = []
        others: list[Applied] = []
        for name in old.on:
            pieces = change(old, target) if (target := find(model, name)) else None
            on += [name] if pieces is None else []
            for piece in pieces or ():
                if replace(piece, on=old.on) == old:
                    on += piece.on
                else:
                    others.append(piece)
        found += [old] if tuple(on) == old.on else [replace(old, on=tuple(on))] if on else []
        found += others
    return tuple(found)


def without_loose_ends(before: Model, after: Model) -> Model:
    """`after` without the curves, supports, ties, loads and case factors that belonged to what it has lost."""
    had, has = blocks_by_side(before), blocks_by_side(after)

    def lost(target: Target | None) -> bool:
        if target is None:
            return False
        key = frozenset(target.ends)
        return find(after, target.name) is None or (key in had and key not in has)

    def change(_: Applied, target: Target) -> list[Applied] | None:
        return [] if lost(target) else None

    cleaned = replace(
        after,
        sides={name: side for name, side in after.sides.items() if not lost(find(before, name))},
        supports=reapplied(before, after.supports, change),
        loads=reapplied(before, after.loads, change),
        ties=tuple(tie for tie in after.ties if not any(lost(find(before, term[0])) for term in tie.terms)),
    )
    ended = set(before.cases) - set(cleaned.cases)
    combinations = {
        name: kept
        for name, factors in cleaned.combinations.items()
        if (kept := {case: factor for case, factor in factors.items() if case not in ended}) or not factors
    }
    numbering = cleaned.numbering
    if numbering is not None:
        rows = tuple(tuple(name if name in cleaned.blocks else "" for name in row) for row in numbering.rows)
        numbering = replace(numbering, rows=rows) if any(map(any, rows)) else None
    return replace(cleaned, combinations=combinations, numbering=numbering)
