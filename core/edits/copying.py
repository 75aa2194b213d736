"""Moving and mirroring items, in place or as a copy. Their supports, ties and loads follow."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..model import Load, Model, Support
from ..model.checks import check_geometry
from ..model.names import Target, block_sides, blocks_by_side, curved_sides, side_name, targets
from ..problems import Item, Kind, ModelError, refuse_errors
from .adding import Added
from .carried_divisions import known_divisions
from .matching import with_matching_divisions
from .motion import Motion
from .moving import join_dropped, move_points, set_mid
from .naming import free_name, used_names
from .points import point_at, with_point
from .references import Applied, points_of, reapplied


def _image(motion: Motion, applied: Any) -> Any:
    return motion.support(applied) if isinstance(applied, Support) else motion.load(applied)


def _with_applied(model: Model, before: Model, change: Callable[[Any, Target], list[Any] | None]) -> Model:
    return replace(
        model, supports=reapplied(before, model.supports, change), loads=reapplied(before, model.loads, change)
    )


def transform(model: Model, items: Iterable[Item], motion: Motion) -> Model:
    """Move the items' points, which stretches their neighbours. A point that lands on another is joined to it."""
    names = points_of(model, items)
    if not names:
        raise ModelError("Nothing that can be moved is selected. Select points, sides, blocks or members.")
    chosen = set(names)
    moved = move_points(model, {name: motion.point(model.points[name]) for name in names})
    for key, side in curved_sides(model).items():
        if key <= chosen:
            moved = set_mid(moved, (min(key), max(key)), motion.point(side.mid), side.arc)

    def follow(applied: Applied, target: Target) -> list[Applied] | None:
        own = set(points_of(model, [target.item]))
        return [replace(_image(motion, applied), on=(target.name,))] if own and own <= chosen else None

    ties = tuple(motion.tie(tie) if {term[0] for term in tie.terms} <= chosen else tie for tie in model.ties)
    moved = _with_applied(replace(moved, ties=ties), model, follow)
    if chosen == set(model.points) and model.mesh is None:
        moved = replace(moved, loads=tuple(load if load.on else motion.load(load) for load in moved.loads))
    return join_dropped(moved, names)


def left_single(model: Model, items: Iterable[Item], motion: Motion) -> list[Item]:
    """The supports and loads on the items' points and sides that a motion leaves in place, as on a mirror line."""
    still = {name for name in points_of(model, items) if point_at(model, motion.point(model.points[name])) == name}
    kinds: tuple[tuple[Kind, Sequence[Support | Load]], ...] = ("support", model.supports), ("load", model.loads)
    return [
        Item(kind, index)
        for kind, listed in kinds
        for index, applied in enumerate(listed)
        if any(each.name in still or (each.ends and still >= {*each.ends}) for each in targets(model, applied.on))
    ]


def add_copy(model: Model, items: Iterable[Item], motion: Motion) -> Added:
    """Copy blocks and members. The copy shares each point that is in its place already, and so is joined there.

    What is on a shared point or side is not doubled.
    """
    refuse_errors(check_geometry(model))
    parts = [item for item in items if item.kind in ("block", "member")]
    before, image = model, {}
    for name in points_of(model, parts):
        model, image[name] = with_point(model, motion.point(model.points[name]))
    standing, curved, counts = blocks_by_side(before), curved_sides(before), known_divisions(before)
    taken = {
        frozenset(points_of(before, [Item(kind, name)]))
        for kind in ("block", "member")
        for name in getattr(before, f"{kind}s")
    }
    added, sides, kept = [], set(), dict(counts)
    for item in parts:
        old = str(item.key)
        points = tuple(image[name] for name in points_of(before, [item]))
        if frozenset(points) in taken:
            continue
        new = image[old] = free_name(old, used_names(model))
        added.append(Item(item.kind, new))
        if item.kind == "member":
            member = before.members[old]
            hinges = tuple(image.get(hinge, hinge) for hinge in member.hinges)
            model = replace(
                model, members={**model.members, new: replace(member, ends=(points[0], points[1]), hinges=hinges)}
            )
            continue
        model = replace(model, blocks={**model.blocks, new: replace(before.blocks[old], corners=points)})
        for ends in block_sides(before.blocks[old]):
            key, copied = frozenset(ends), (image[ends[0]], image[ends[1]])
            if frozenset(copied) not in standing:
                sides.add(key)
                kept |= {frozenset(copied): counts[key]} if key in counts else {}
                if side := curved.get(key):
                    model = set_mid(model, copied, motion.point(side.mid), side.arc)
    if not added:
        raise ModelError("There is nothing new to add. Select blocks or members, and copy them to a free place.")

    def doubled(applied: Applied, target: Target) -> list[Applied] | None:
        if frozenset(target.ends) in sides:
            on = side_name((image[target.ends[0]], image[target.ends[1]]))
        elif target.name in image and image[target.name] not in before.points:
            on = image[target.name]
        else:
            return None
        return [replace(applied, on=(target.name,)), replace(_image(motion, applied), on=(on,))]

    ties = [
        motion.tie(replace(tie, terms=tuple((image[name], way, factor) for name, way, factor in tie.terms)))
        for tie in before.ties
        if all(term[0] in image for term in tie.terms)
        and any(image[term[0]] not in before.points for term in tie.terms)
    ]
    model = _with_applied(replace(model, ties=(*model.ties, *ties)), before, doubled)
    return with_matching_divisions(model, kept), tuple(added)
