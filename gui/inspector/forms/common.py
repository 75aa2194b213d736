"""Fields that several kinds of item have."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial, wraps
from math import dist
from typing import Any, TypeVar

from ....core.edits.items import add_material, get_item, model_size, point_names, replace_item, replace_items
from ....core.model import Model
from ....core.model.checks_applied import roles
from ....core.model.library import library
from ....core.model.model import DEFAULT_CASE
from ....core.model.names import block_sides, find, side_name, unknown_name
from ....core.model.numbers import format_number
from ....core.model.units import UNIT_SYSTEMS, Quantity, unit_label
from ....core.problems import Item, ModelError
from ..fields import Choice, Edited, Form, Joint, Number, Question, Text

Found = TypeVar("Found")
Made = TypeVar("Made", bound=Edited)


def once_per_model(find_out: Callable[[Model], Found]) -> Callable[[Model], Found]:
    """Keep the answer for the latest model, since each of a thousand selected items may ask."""
    last: list[tuple[Model, Found]] = []

    @wraps(find_out)
    def kept(model: Model) -> Found:
        known = last[:]  # A copy, as another thread may be asking about another model.
        if not known or known[0][0] is not model:
            last[:] = known = [(model, find_out(model))]
        return known[0][1]

    return kept


size_of = once_per_model(model_size)


def coordinate(model: Model) -> Number:
    return Number("length", typical=size_of(model) / 4)


def measured(model: Model, value: float, quantity: Quantity) -> str:
    """The value with its unit."""
    label = unit_label(quantity, model.units)
    return f"{format_number(value)}{'' if label in ('°', '') else ' '}{label}"


def length_between(model: Model, ends: Iterable[str]) -> float:
    places = [model.points[end] for end in ends if end in model.points]
    return dist(*places) if len(places) == 2 else 0.0


def some_points(model: Model) -> list[str]:
    return point_names(model, 50)


def known_point(model: Model, name: str, nodes: bool = False) -> str:
    """The name, if it is a point's or, with `nodes`, that of a node or a node group."""
    target = find(model, name)
    if target is None:
        raise ModelError(_unknown(model, name))
    if target.kind != "point" and not (nodes and "point" in roles(model, target)):
        raise ModelError(f"'{name}' is not a point. Type the name of one.")
    return name


def _unknown(model: Model, name: str) -> str:
    return f"N{unknown_name(model, name)[1:]}"


def asks_for_units(model: Model) -> bool:
    """An imported mesh or a MESHGEN file is asked for its units with its first material."""
    imported = model.mesh is not None or bool(model.materials)
    return imported and not (model.units or any(each.E for each in model.materials.values()))


def in_known_units(model: Model, change: Callable[[Model], Made]) -> Made:
    """Make a change that copies from the library, first asking for the units if that is due."""
    if not asks_for_units(model):
        return change(model)

    def in_units(units: str | None, model: Model) -> Made:
        return change(replace(model, units=units))

    systems = {f"{each.force}, {each.length}, {each.stress}": key for key, each in UNIT_SYSTEMS.items()}
    answers = {text: partial(in_units, units) for text, units in {**systems, "No units": None}.items()}
    size = format_number(model_size(model), 4)
    raise Question(f"The mesh states no units, and is {size} across. Which is it in?", answers)


@once_per_model
def material_options(model: Model) -> tuple[tuple[Any, str], ...]:
    """The model's materials, then the rest of the library."""
    system = "" if model.units or asks_for_units(model) else ", in N, m, kg"
    rest = [(name, f"{each.label} (library{system})") for name, each in library().items()]
    return (*((name, name) for name in model.materials), (..., ""), *(o for o in rest if o[0] not in model.materials))


def having_material(model: Model, name: str) -> Model:
    return model if name in model.materials else add_material(model, name)[0]


def _set_material(model: Model, items: list[Item], name: str) -> Model:
    def change(model: Model) -> Model:
        changes = {item: replace(get_item(model, item), material=name) for item in items}
        return replace_items(having_material(model, name), changes)

    return change(model) if name in model.materials else in_known_units(model, change)


def material_field(form: Form) -> None:
    name = form.part.material
    value = name if name in form.model.materials else f"{name} (missing)" if name else ""
    form.add("material", "Material", Choice(material_options(form.model)), value, Joint(_set_material, form.item))


def places_field(form: Form, empty: str, wanted: set[str]) -> None:
    """What a support or a load is on. The names offered are those that can serve in one of the `wanted` roles."""
    item = form.item

    def offers(model: Model) -> Iterable[str]:
        sides = {frozenset(ends): side_name(ends) for block in model.blocks.values() for ends in block_sides(block)}
        held = [target for name in get_item(model, item).on if (target := find(model, name))]
        sides |= {frozenset(target.ends): target.name for target in held if target.kind == "side"}
        groups = (*model.mesh.group_names, "all") if model.mesh else ()
        names = (*groups, *model.members, *sides.values(), *model.points, *model.blocks)
        return (name for name in names if (target := find(model, name)) and roles(model, target) & wanted)

    def change(model: Model, names: tuple[str, ...]) -> Model:
        if unknown := [name for name in names if find(model, name) is None]:
            raise ModelError(_unknown(model, unknown[0]))
        if not names and not empty:
            raise ModelError("Name at least one place, such as A or A-B.")
        return replace_item(model, item, replace(get_item(model, item), on=names))

    if form.alone:
        tip = "Names with commas between them. A side is named by its corners, as in A-B."
        form.add("on", "On", Text(empty, offers, several=True), form.part.on, change, tip, f"Move {item.kind}")


def _set_case(model: Model, items: list[Item], name: str) -> Model:
    if name in model.combinations:
        raise ModelError(f"A combination is called '{name}'. Choose another name.")
    case = None if name in ("", DEFAULT_CASE) else name
    return replace_items(model, {item: replace(get_item(model, item), case=case) for item in items})


def case_field(form: Form) -> None:
    change = Joint(_set_case, form.item)
    tip = "Type a new name to start a load case."
    form.add("case", "Load case", Text(DEFAULT_CASE, lambda model: model.cases), form.part.case or "", change, tip)
