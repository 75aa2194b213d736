"""Reading, changing, adding and renaming the items of a model. Every reference follows a rename."""

import re
from collections.abc import Callable, Container, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from ..model import Model, Region, Section, Tie
from ..model.frozen import FrozenDict, freeze
from ..model.library import library_material
from ..model.model import DEFAULT_CASE
from ..model.names import find, node_name, side_ends, side_name
from ..model.sections import SHAPES
from ..problems import Item, Kind, ModelError

NUMBERED: tuple[Kind, ...] = ("support", "tie", "load")


def stored_item(model: Model, item: Item) -> Item:
    """The item under the name that the model has for it: a side may be named from either end."""
    if item.kind != "side" or item.key in model.sides or (ends := side_ends(model, str(item.key))) is None:
        return item
    return next((Item("side", name) for name in model.sides if set(side_ends(model, name) or ()) == set(ends)), item)


def get_item(model: Model, item: Item) -> Any:
    """The item's value, or None: for what does not exist, and for a straight side. A mesh group's is its Region."""
    if item.kind in ("model", "analysis"):
        return model if item.kind == "model" else model.analysis
    values = getattr(model, _field(item.kind))
    if item.kind in NUMBERED:
        return values[item.key] if isinstance(item.key, int) and 0 <= item.key < len(values) else None
    return values.get(stored_item(model, item).key)


def has_item(model: Model, item: Item) -> bool:
    """Whether there is such a thing, even if it has no value of its own."""
    if get_item(model, item) is not None:
        return True
    target = find(model, str(item.key)) if item.kind in ("side", "group", "region") else None
    return target is not None and _field(target.item.kind) == _field(item.kind)


def replace_item(model: Model, item: Item, value: Any) -> Model:
    """The model with the item set to `value`. None makes a side straight and leaves a group without a region."""
    return replace_items(model, {item: value})


def replace_items(model: Model, changes: Mapping[Item, Any]) -> Model:
    """Likewise for many items, copying each of the model's tables once."""
    tables: dict[str, dict[Any, Any]] = {}
    for item, value in changes.items():
        if item.kind in ("model", "analysis"):
            model = value if item.kind == "model" else replace(model, analysis=value)
            continue
        if (name := _field(item.kind)) not in tables:
            tables[name] = dict(enumerate(getattr(model, name)) if item.kind in NUMBERED else getattr(model, name))
        key = stored_item(model, item).key
        if value is None:
            tables[name].pop(key, None)
        else:
            tables[name][key] = freeze(value)
    frozen: dict[str, Any] = {
        name: tuple(table.values()) if isinstance(getattr(model, name), tuple) else FrozenDict(table)
        for name, table in tables.items()
    }
    return replace(model, **frozen)


def add_item(model: Model, kind: Kind, value: Any, name: str = "") -> tuple[Model, Item]:
    """Add a value. A named kind gets `name`, with a number after it if that is taken."""
    if kind in NUMBERED:
        item = Item(kind, len(getattr(model, _field(kind))))
    else:
        item = Item(kind, _free(name or kind, _taken(model, kind)))
    return replace_item(model, item, value), item


def duplicate_item(model: Model, item: Item) -> tuple[Model, Item]:
    """Add a copy of an item that has no place of its own on the canvas."""
    return add_item(model, item.kind, get_item(model, item), str(item.key).rstrip("0123456789").rstrip("_"))


def add_material(model: Model, listed: str = "steel", name: str = "") -> tuple[Model, Item]:
    """Add the library's material `listed`, in the model's units."""
    return add_item(model, "material", library_material(listed, model.units), name or listed)


def shaped_section(shape: str, depth: float) -> Section:
    """A section of usual proportions that is `depth` deep."""
    sizes = {"width": 0.5, "depth": 1, "diameter": 1, "wall": 0.05, "flange": 0.05, "web": 0.03}
    dimensions: dict[str, Any] = {key: float(f"{sizes[key] * depth:.6g}") for key in SHAPES[shape]}
    return Section(shape=shape, **dimensions)


def model_size(model: Model) -> float:
    """The longer side of the box round the model; 0 if it has none."""
    if model.mesh is not None and len(model.mesh.nodes):
        return float(max(column.max() - column.min() for column in model.mesh.nodes.T))
    return max((max(column) - min(column) for column in zip(*model.points.values(), strict=True)), default=0.0)


def add_section(model: Model, shape: str = "rectangle") -> tuple[Model, Item]:
    """Add a section about a twentieth as deep as the model is long."""
    depth = float(f"{model_size(model) / 20:.1g}") or {"N-mm": 100.0, "lbf-in": 4.0}.get(model.units or "", 0.1)
    return add_item(model, "section", shaped_section(shape, depth), shape)


def add_region(model: Model, group: str = "all") -> tuple[Model, Item]:
    """Give a cell group of the given mesh, or "all" its cells, a material: the model's first, or else steel."""
    if model.mesh is None or (group != "all" and group not in model.mesh.cell_groups):
        raise ModelError(f"There is no cell group '{group}'. Regions belong to an imported mesh; blocks need none.")
    if not model.materials:
        model, _ = add_material(model)
    region = model.regions.get(group) or model.regions.get("all") or Region(next(iter(model.materials)))
    return replace_item(model, Item("region", group), region), Item("region", group)


def with_thickness(model: Model, thickness: float) -> Model:
    """Change the thickness of the region "all", and of the groups that took theirs from it."""
    old = model.regions["all"].thickness
    same = {name: replace(each, thickness=thickness) for name, each in model.regions.items() if each.thickness == old}
    return replace(model, regions={**model.regions, **same})


def point_names(model: Model, most: int) -> list[str]:
    """The names of all points, and of the first `most` nodes of a given mesh."""
    numbers = model.mesh.numbers[:most].tolist() if model.mesh is not None else []
    return [*model.points, *map(node_name, numbers)]


def split_names(model: Model, text: str) -> tuple[str, ...]:
    """The names in a typed list. Commas part them, and so do spaces, except within a name that the model has."""
    pieces, names = re.split("([,;،؛])", text), []
    while pieces:
        runs = (end for end in range(min(len(pieces), 9), 0, -1) if end % 2)
        end = next((end for end in runs if find(model, "".join(pieces[:end]).strip())), 1)
        name, pieces = "".join(pieces[:end]).strip(), pieces[end + 1 :]
        spaced = find(model, name) is None and any(find(model, word) for word in name.split())
        names += name.split() if spaced else [name]
    return tuple(filter(None, names))


def move_node(model: Model, row: int, axis: int, value: float) -> Model:
    """Set one coordinate of a node of the given mesh. Points that lie on the node go with it."""
    assert model.mesh is not None
    nodes = model.mesh.nodes.copy()
    nodes[row, axis] = value
    old, new = tuple(model.mesh.nodes[row].tolist()), tuple(nodes[row].tolist())
    points = {name: new if place == old else place for name, place in model.points.items()}
    return replace(model, mesh=replace(model.mesh, nodes=nodes), points=points)


def add_tie(model: Model, points: tuple[str, ...] = ()) -> tuple[Model, Item]:
    """Add a tie that makes two points move alike in x: those given, or else the model's first."""
    names = list(dict.fromkeys([*points, *point_names(model, 2)]))
    if len(names) < 2:
        raise ModelError("A tie joins two points. Draw a block or a member first.")
    return add_item(model, "tie", Tie(((names[0], "x", 1.0), (names[1], "x", -1.0))))


def add_combination(model: Model) -> tuple[Model, Item]:
    """Add the plain sum of all load cases."""
    return add_item(model, "combination", dict.fromkeys(model.cases, 1.0), "combined")


def can_rename(model: Model, item: Item) -> bool:
    """Whether the item has a name of its own. A side goes by its corners, and a load by its place in the list."""
    if item.kind in ("region", "group"):
        return model.mesh is not None and model.mesh.has_group(str(item.key))
    return item.kind in ("material", "section", "point", "block", "member", "combination") and has_item(model, item)


def rename_item(model: Model, item: Item, name: str) -> Model:
    """Give an item another name, in its place in the order. Raises ModelError if the name cannot be used."""
    old, name, kind = str(item.key), name.strip(), "group" if item.kind == "region" else item.kind
    if name == old:
        return model
    if not can_rename(model, item):
        raise ModelError(f"The {item} has no name of its own to change.")
    shared = kind in ("point", "block", "member", "group")
    _refuse_name(name, name in _taken(model, item.kind) or (shared and find(model, name) is not None))

    def follow(each: str) -> str:
        return name if each == old else each

    renamed = replace(model, **{_field(item.kind): _rekeyed(getattr(model, _field(item.kind)), follow)})
    if kind == "material":
        return _followed(renamed, follow, blocks=("material",), members=("material",), regions=("material",))
    if kind == "section":
        return _followed(renamed, follow, members=("section", "end_section"))
    if kind == "point":
        renamed = _followed(renamed, follow, blocks=("corners",), members=("ends", "hinges"))
    elif kind == "block" and model.numbering is not None:
        rows = tuple(tuple(map(follow, row)) for row in model.numbering.rows)
        renamed = replace(renamed, numbering=replace(model.numbering, rows=rows))
    elif kind == "group" and model.mesh is not None:
        keys = ("node_groups", "edge_groups", "cell_groups")
        groups: dict[str, Any] = {key: _rekeyed(getattr(model.mesh, key), follow) for key in keys}
        renamed = replace(renamed, mesh=replace(model.mesh, **groups))
    return _places_followed(model, renamed, follow) if shared else renamed


def rename_case(model: Model, old: str, name: str) -> Model:
    """Give a load case another name, in its loads, supports, ties and combinations."""
    name = name.strip()
    if name == old:
        return model
    _refuse_name(name, name in _taken(model, "combination"))
    new = None if name == DEFAULT_CASE else name

    def moved(each: Any, acts: object) -> Any:
        return replace(each, case=new) if (each.case or (acts and DEFAULT_CASE)) == old else each

    return replace(
        model,
        loads=tuple(moved(load, True) for load in model.loads),
        supports=tuple(moved(support, any(support.displacement.values())) for support in model.supports),
        ties=tuple(moved(tie, tie.value) for tie in model.ties),
        combinations={
            key: _rekeyed(factors, lambda case: name if case == old else case)
            for key, factors in model.combinations.items()
        },
    )


def _field(kind: Kind) -> str:
    return "regions" if kind == "group" else f"{kind}s"


def _taken(model: Model, kind: Kind) -> Container[str]:
    if kind == "combination":
        return {*model.combinations, *model.cases}
    if kind in ("point", "block", "member"):
        return {*model.points, *model.blocks, *model.members, *(model.mesh.group_names if model.mesh else ())}
    return set(getattr(model, _field(kind)))


def _free(stem: str, taken: Container[str]) -> str:
    return stem if stem not in taken else next(name for number in count(2) if (name := f"{stem}{number}") not in taken)


def _refuse_name(name: str, taken: bool) -> None:
    if not name:
        raise ModelError("A name cannot be empty. Type one.")
    if any(letter < " " for letter in name):
        raise ModelError("A name cannot hold tabs or line breaks. Remove them.")
    if taken:
        raise ModelError(f"The name '{name}' is in use. Choose another.")


def _rekeyed(values: Mapping[str, Any], follow: Callable[[str], str]) -> Any:
    return {follow(key): value for key, value in values.items()}


def _followed(model: Model, follow: Callable[[str], str], **keys: tuple[str, ...]) -> Model:
    """Put the names held in these `keys` of these tables of the model through `follow`."""

    def changed(part: Any, names: tuple[str, ...]) -> Any:
        old = {key: getattr(part, key) for key in names}
        new = {key: follow(each) if isinstance(each, str) else tuple(map(follow, each)) for key, each in old.items()}
        return part if new == old else replace(part, **new)

    tables: dict[str, Any] = {}
    for table, names in keys.items():
        parts = getattr(model, table)
        is_list = isinstance(parts, tuple)
        tables[table] = (
            [changed(part, names) for part in parts] if is_list else {key: changed(parts[key], names) for key in parts}
        )
    return replace(model, **tables)


def _places_followed(before: Model, renamed: Model, follow: Callable[[str], str]) -> Model:
    """Bring the names of sides, and of what supports, loads and ties are on, into step."""

    def place(name: str) -> str:
        target = find(before, name)
        if target is None or target.kind != "side":
            return follow(name)
        ends = follow(target.ends[0]), follow(target.ends[1])
        new = name if ends == target.ends else side_name(ends)
        found = find(renamed, new)
        if found is None or found.ends != ends:
            raise ModelError(f"The side '{new}' could then be taken for something else. Choose a name with no hyphen.")
        return new

    ties = tuple(
        replace(tie, terms=tuple((follow(name), direction, factor) for name, direction, factor in tie.terms))
        for tie in renamed.ties
    )
    moved = replace(renamed, sides=_rekeyed(renamed.sides, place), ties=ties)
    return _followed(moved, place, supports=("on",), loads=("on",))
