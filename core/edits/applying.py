"""Supports, loads and heat that suit the place they are put on, with values of a sensible size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import atan2, degrees, dist, sqrt
from typing import Any, Literal

from ..arrays import Ints
from ..model import Load, Material, Model, Support
from ..model.model import Pair
from ..model.names import Target, find, side_name
from ..model.sections import properties
from ..model.units import UNIT_SYSTEMS, size_in_si
from ..problems import Item, ModelError
from .adding import with_joint
from .defaults import round_number
from .items import add_item, get_item, model_size, replace_item
from .naming import free_name, used_names
from .points import tidy_point, with_point
from .references import reapplied

Role = Literal["point", "side", "block", "member"]

LOADS_FOR: dict[Role, dict[str, str]] = {
    "point": {"moment": "moment", "": "force"},
    "side": {"force": "force", "pressure": "pressure", "": "traction"},
    "member": {"force": "force", "moment": "moment", "body_force": "body_force", "": "distributed"},
    "block": {"": "body_force"},
}
"""The load that each kind asked for becomes on each kind of place; "" stands for all other kinds."""


@dataclass(frozen=True)
class Place:
    """What was picked, by its name in `on`, and `where` on it. A side has its `outward` normal there.

    A run of a given mesh's boundary has no name yet, but its `edges` (k, 2) as rows of that mesh.
    """

    name: str
    role: Role
    where: Pair = (0.0, 0.0)
    outward: Pair = (0.0, 1.0)
    curved: bool = False
    edges: Ints | None = None


def named(model: Model, place: Place) -> tuple[Model, str]:
    """A straight run gets two points, so that a load can vary along it, and a curved one becomes an edge group."""
    if place.edges is None or model.mesh is None:
        return model, place.name
    if place.curved:
        name = free_name("edge", used_names(model))
        return replace(model, mesh=replace(model.mesh, edge_groups={**model.mesh.edge_groups, name: place.edges})), name
    start, end = model.mesh.nodes[[place.edges[0, 0], place.edges[-1, 1]]].tolist()
    model, first = with_point(model, start)
    model, second = with_point(model, end)
    return model, side_name((first, second))


def _working_stress(model: Model) -> float:
    """A stress that strains the model's first material by a two-thousandth: 100 MPa for steel.

    A body of several metres, such as a dam, is loaded about as much as by its own weight.
    """
    used = [part.material for parts in (model.blocks, model.regions, model.members) for part in parts.values()]
    material = next((model.materials[name] for name in used if name in model.materials), Material(2e3))
    stress = material.E / 2e3
    if (model.blocks or model.regions) and model.units in UNIT_SYSTEMS:
        size, pull = model_size(model), 9.81 / size_in_si("acceleration", model.units)
        if size * size_in_si("length", model.units) > 3 and material.density > 0:
            stress = min(stress, material.density * pull * size / 2)
    return round_number(stress)


def _working_force(model: Model) -> float:
    """A force that brings about that much stress."""
    size, stress = model_size(model) or 1.0, _working_stress(model)
    for part in (*model.blocks.values(), *model.regions.values()):
        return round_number(stress * part.thickness * size / 20)  # type: ignore[attr-defined]
    for member in model.members.values():
        if member.type != "spring" and member.section in model.sections:
            area, inertia, _ = properties(model.sections[member.section])
            return round_number(stress * (sqrt(abs(area * inertia)) / size if member.type == "beam" else area / 2))
    return round_number(next((each.stiffness * size / 100 for each in model.members.values() if each.stiffness), 1.0))


def _same(target: Target, other: Target | None) -> bool:
    return other is not None and (
        target.name == other.name or (target.kind == "side" and {*target.ends} == {*other.ends})
    )


def add_support(model: Model, place: Place, kind: str = "fixed") -> tuple[Model, Item]:
    """`kind` is fixed, pinned, roller, inclined, along, spring or settlement. A member is split to get a point.

    A spring comes on top of any support there, a settlement moves that support, and the others take its place.
    """
    if place.role == "member":
        model, name = with_joint(model, place.where)
    else:
        model, name = named(model, place)
    on, side, size = (name,), place.role == "side", model_size(model) or 1.0
    across = "x" if side and abs(place.outward[0]) > abs(place.outward[1]) else "y"
    if kind == "spring":
        return add_item(
            model, "support", Support(on, spring={across: round_number(500 * _working_force(model) / size)})
        )
    here, ousted = find(model, name), []

    def oust(support: Support, target: Target) -> list[Support] | None:
        if not _same(target, here) or not (support.fix or support.displacement or support.roller is not None):
            return None
        ousted.append(support)
        return [Support(on, spring=support.spring)] if support.spring else []

    model = replace(model, supports=reapplied(model, model.supports, oust))
    if kind == "settlement":
        held = dict.fromkeys(way for each in ousted for way in (*each.fix, *each.displacement) if way != across)
        outward = place.outward["xy".index(across)] if side else -1
        support = Support(on, tuple(held), {across: round_number(size / 1000) * (1 if outward > 0 else -1)})
    elif kind in ("fixed", "pinned"):
        turns = kind == "fixed" and any(each.type == "beam" and name in each.ends for each in model.members.values())
        support = Support(on, ("x", "y", "rotation") if turns else ("x", "y"))
    elif kind == "inclined":
        support = Support(on, roller=30.0)
    elif side and (kind == "along" or place.curved):
        support = Support(on, roller="along")
    else:
        slope = degrees(atan2(place.outward[1], place.outward[0])) + 90 if side else 90.0 * _tops_column(model, name)
        support = Support(on, roller=90 - (90 - round(slope, 9)) % 180)
    return add_item(model, "support", support)


def _tops_column(model: Model, name: str) -> bool:
    """Whether all that meets at a point is upright members that stand below it."""
    others = [end for each in model.members.values() if name in each.ends for end in each.ends if end != name]
    if not others or any(name in block.corners for block in model.blocks.values()):
        return False
    x, y = model.points[name]
    return all(abs(below[0] - x) < 1e-6 * (y - below[1]) for end in others if (below := model.points.get(end)))


def load_kind(place: Place | None, kind: str) -> str:
    """The kind that a load becomes at a place. With "auto", a curved side takes a pressure."""
    if kind == "gravity" or place is None:
        return "gravity"
    if kind == "auto" and place.role == "side" and place.curved:
        return "pressure"
    return LOADS_FOR[place.role].get(kind, LOADS_FOR[place.role][""])


def add_load(model: Model, place: Place | None, kind: str = "auto") -> tuple[Model, Item]:
    """A traction pulls outwards and other loads act downwards. Gravity acts on everything, and is added only once.

    A block is split to get a point for a force on its side.
    """
    kind, size, force = load_kind(place, kind), model_size(model) or 1.0, _working_force(model)
    case = model.loads[-1].case if model.loads else None
    if place is None or kind == "gravity":
        for index, load in enumerate(model.loads):
            if load.gravity is not None and not load.on:
                return model, Item("load", index)
        pull = 9.81 / size_in_si("acceleration", model.units if model.units in UNIT_SYSTEMS else "N-m")
        return add_item(model, "load", Load(case=case, gravity=(0.0, -float(f"{pull:.4g}"))))
    splits = kind == "force" and place.role == "side"
    model, name = with_joint(model, place.where, inner=True) if splits else named(model, place)
    stress, member = _working_stress(model), model.members.get(name)
    beams = [each for each in model.members.values() if each.type == "beam"]
    if member is not None and member.type == "spring":
        raise ModelError("A spring is loaded at its ends only. Click one of its points.")
    if kind == "moment" and not any(each is member or name in each.ends for each in beams):
        raise ModelError("Only a beam can carry a moment. Click a beam or one of its ends, or use a pair of forces.")
    values: dict[str, Any] = {
        "force": _downwards_or_along(model, name, force),
        "moment": round_number(force * size / 4),
        "pressure": stress / 10,
        "traction": tidy_point(complex(*(float(f"{stress * round(each, 9):.6g}") for each in place.outward))),
        "distributed": (0.0, -round_number(2 * force / size)),
        "body_force": (0.0, -round_number(stress / size / 5)),
    }
    load = Load((name,), case, **{kind: values[kind]})
    if member is not None and kind in ("force", "moment"):
        load = replace(load, at=distance_along(model, place))
    return add_item(model, "load", load)


def add_on_all(
    model: Model, places: Sequence[Place], add: Callable[[Model, Place], tuple[Model, Item]], alike: bool
) -> tuple[Model, Item]:
    """What `add` puts on each place, as one support or load where they are equal; with `alike`, all as the first."""
    made: list[Any] = []
    for place in places:
        model, item = add(model, place)
        new = get_item(model, item)
        model = replace(model, supports=model.supports[:-1]) if item.kind == "support" else model
        model = replace(model, loads=model.loads[:-1]) if item.kind == "load" else model
        row = next((row for row, each in enumerate(made) if alike or replace(new, on=each.on) == each), None)
        if row is None:
            made.append(new)
        else:
            made[row] = replace(made[row], on=made[row].on + new.on)
    for each in made:
        model, item = add_item(model, item.kind, each)
    return model, item


def relocated(model: Model, item: Item, place: Place) -> Model:
    """A support, a force or a moment taken to another point; a load may also go to a place on a member."""
    moved = replace(get_item(model, item), on=(place.name,))
    if isinstance(moved, Load):
        moved = replace(moved, at=distance_along(model, place) if place.role == "member" else None)
    return replace_item(model, item, moved)


def distance_along(model: Model, place: Place) -> float:
    """From the first end of the member that a place is on."""
    return tidy_point(dist(place.where, model.points[model.members[place.name].ends[0]]))[0]


def _downwards_or_along(model: Model, point: str, force: float) -> Pair:
    """A row of level springs and bars carries nothing sideways, so there a force pulls along the row."""
    meeting = [each for each in model.members.values() if point in each.ends]
    level = all(
        each.type != "beam" and len({model.points.get(end, (0, 0))[1] for end in each.ends}) == 1 for each in meeting
    )
    in_block = any(point in block.corners for block in model.blocks.values())
    return (force, 0.0) if meeting and level and not in_block else (0.0, -force)


def add_heat(model: Model, place: Place | None) -> tuple[Model, Item]:
    """A temperature rise in a block, a member or a cell group; with no place, everywhere, once in a case."""
    if place is not None and place.name in model.members and model.members[place.name].type == "spring":
        raise ModelError("A spring does not expand with heat. Click a block, a beam or a bar.")
    case = model.loads[-1].case if model.loads else None
    for index, load in enumerate(model.loads if place is None else ()):
        if load.kinds == ("temperature_rise",) and not load.on and load.case == case:
            return model, Item("load", index)
    return add_item(model, "load", Load((place.name,) if place else (), case, temperature_rise=50.0))
