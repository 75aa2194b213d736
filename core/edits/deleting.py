"""Deleting items, with whatever cannot stand without them."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from ..model import Model
from ..problems import Item
from .carried_divisions import known_divisions
from .items import stored_item
from .matching import with_matching_divisions
from .references import points_of, without_loose_ends


def delete(model: Model, items: Iterable[Item]) -> Model:
    """A point takes its blocks and members along, and they take their supports, loads and unshared points.

    A side becomes straight. What was made of a deleted material or section is left without one, never given another
    unasked. A group of a given mesh loses its region, or if it has none, goes itself.
    """
    gone = {stored_item(model, item) for item in items}

    def named(*kinds: str) -> set[Any]:
        return {item.key for item in gone if item.kind in kinds}

    def rest(values: Any, keys: Collection[Any]) -> Any:
        if isinstance(values, tuple):
            return tuple(value for index, value in enumerate(values) if index not in keys)
        return {name: value for name, value in values.items() if name not in keys}

    points = named("point")
    gone |= {Item("block", name) for name, block in model.blocks.items() if points & set(block.corners)}
    gone |= {Item("member", name) for name, member in model.members.items() if points & set(member.ends)}
    kinds = ("material", "section", "side", "block", "member", "support", "tie", "load", "combination")
    tables = {f"{kind}s": rest(getattr(model, f"{kind}s"), named(kind)) for kind in kinds}
    tables["regions"] = rest(model.regions, named("region", "group"))
    for table in ("blocks", "members", "regions"):
        tables[table] = {
            name: _bared(part, named("material"), named("section")) for name, part in tables[table].items()
        }
    used = {point for block in tables["blocks"].values() for point in block.corners}
    used |= {point for member in tables["members"].values() for point in member.ends}
    points |= set(points_of(model, (item for item in gone if item.kind in ("block", "member")))) - used
    after = replace(model, points=rest(model.points, points), **tables)
    groups = named("group") - set(model.regions)
    if model.mesh is not None and any(map(model.mesh.has_group, groups)):
        kept = {key: rest(getattr(model.mesh, key), groups) for key in ("node_groups", "edge_groups", "cell_groups")}
        after = replace(after, mesh=replace(model.mesh, **kept))
    after = without_loose_ends(model, after)
    return with_matching_divisions(after, known_divisions(model)) if named("block") else after


def _bared(part: Any, materials: set[str], sections: set[str]) -> Any:
    lost = {"material": materials, "section": sections, "end_section": sections}
    cleared = {key: "" for key, names in lost.items() if getattr(part, key, None) in names}
    return replace(part, **cleared) if cleared else part
