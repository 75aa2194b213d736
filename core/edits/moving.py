"""Moving points and mid points, and joining points."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import dist

from ..model import Load, Model, Side
from ..model.model import Pair
from ..model.names import Ends, Target, side_ends, side_name
from ..problems import Item
from .carried_divisions import known_divisions
from .items import replace_item
from .matching import with_matching_divisions
from .points import SAME_PLACE, point_at, tidy_point
from .references import Applied, reapplied, without_loose_ends


def move_points(model: Model, places: Mapping[str, Pair]) -> Model:
    """A curved side turns and stretches with its ends, and a load on a member keeps its share of the way along."""
    points = {**model.points, **places}
    sides = dict(model.sides)
    for name, side in model.sides.items():
        if (ends := side_ends(model, name)) and any(points[end] != model.points[end] for end in ends):
            (start, end), (new_start, new_end) = (
                [complex(*each[key]) for key in ends] for each in (model.points, points)
            )
            stretch = (new_end - new_start) / (end - start) if end != start else 1
            mid = new_start + (complex(*side.mid) - start) * stretch
            sides[name] = replace(side, mid=tidy_point(mid, abs(new_end - new_start)))

    def follow(load: Load, target: Target) -> list[Load] | None:
        ends = model.members[target.name].ends if target.kind == "member" else ()
        if (load.at is None and load.span is None) or len(ends) != 2 or not set(ends) <= points.keys():
            return None
        old, new = (dist(each[ends[0]], each[ends[1]]) for each in (model.points, points))
        if not old or abs(new - old) < 1e-12 * old:
            return None
        at = None if load.at is None else tidy_point(load.at * new / old)[0]
        return [replace(load, on=(target.name,), at=at, span=load.span and tidy_point(complex(*load.span) * new / old))]

    loads = reapplied(model, model.loads, follow) if model.members else model.loads
    return replace(model, points=points, sides=sides, loads=loads)


def shift_points(model: Model, names: Iterable[str], by: Pair) -> Model:
    step = complex(*by)
    return move_points(model, {name: tidy_point(complex(*model.points[name]) + step, abs(step)) for name in names})


def set_mid(model: Model, ends: Ends, mid: Pair | None, arc: bool = False) -> Model:
    """Curve or grade a side. With no `mid`, or one at the middle of the chord, it is straight and even."""
    start, end = (complex(*model.points[name]) for name in ends)
    straight = mid is None or abs(complex(*mid) - (start + end) / 2) <= SAME_PLACE * abs(end - start)
    return replace_item(model, Item("side", side_name(ends)), None if straight or mid is None else Side(mid, arc))


def join_points(model: Model, gone: str, kept: str) -> Model:
    """Make one point of two. A side or a member between them vanishes, so four corners may become three."""
    moved = move_points(model, {gone: model.points[kept]})

    def follow(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(kept if name == gone else name for name in names))

    def renamed(applied: Applied, target: Target) -> list[Applied] | None:
        if gone not in (target.name, *target.ends):
            return None
        ends = follow(target.ends if target.kind == "side" else (gone,))
        return [replace(applied, on=("-".join(ends),))] if len(ends) == 1 + (target.kind == "side") else []

    blocks = {}
    for name, block in model.blocks.items():
        corners = follow(block.corners)
        across = len(corners) < len(block.corners) == 4 and {gone, kept} in (
            {*block.corners[::2]},
            {*block.corners[1::2]},
        )
        if gone not in block.corners or (len(corners) >= 3 and not across):
            blocks[name] = replace(block, corners=corners) if gone in block.corners else block
    members = {
        name: replace(member, ends=(ends[0], ends[1]), hinges=follow(member.hinges))
        for name, member in model.members.items()
        if len(ends := follow(member.ends)) == 2
    }
    sides = {name: side for name, side in moved.sides.items() if gone not in (side_ends(model, name) or ())}
    standing = known_divisions(model)
    for name, side in moved.sides.items():
        ends = follow(side_ends(model, name) or ())
        if name not in sides and len(ends) == 2 and frozenset(ends) not in standing:
            sides["-".join(ends)] = side
    renamed_only = replace(
        moved,
        points={name: point for name, point in moved.points.items() if name != gone},
        sides=sides,
        blocks={name: replace(block, corners=follow(block.corners)) for name, block in model.blocks.items()},
        supports=reapplied(model, moved.supports, renamed),
        loads=reapplied(model, moved.loads, renamed),
        ties=tuple(
            replace(tie, terms=tuple((follow([name])[0], way, factor) for name, way, factor in tie.terms))
            for tie in model.ties
        ),
    )
    counts: dict[frozenset[str], int] = {}
    for key, count in standing.items():
        counts[frozenset(follow(key))] = max(count, counts.get(frozenset(follow(key)), 0))
    joined = without_loose_ends(renamed_only, replace(renamed_only, blocks=blocks, members=members))
    return with_matching_divisions(joined, counts)


def join_dropped(model: Model, names: Iterable[str]) -> Model:
    """Join each of these points to any other that it has come to lie on."""
    dropped = tuple(names)
    for name in dropped:
        if (other := point_at(model, model.points[name], but=frozenset(dropped))) is not None:
            model = join_points(model, name, other)
    return model
