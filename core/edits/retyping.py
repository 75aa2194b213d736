"""Turning a side, section, member or load into another kind, with values that suit the new one."""

from dataclasses import replace
from math import dist, hypot, inf, sqrt
from typing import Any, cast

from ..model import Load, Model, Section
from ..model.checks import LARGEST_NUMBER
from ..model.checks_applied import ACTS_ON, roles
from ..model.model import LOAD_KINDS, Pair
from ..model.names import Ends, side_name, targets
from ..model.sections import SHAPES, properties
from ..problems import Item, ModelError
from .applying import Place, Role, add_heat, add_load
from .circles import arc_mid
from .defaults import with_material, with_section
from .items import get_item, replace_item, shaped_section
from .moving import set_mid
from .points import tidy_point


def side_mid(model: Model, ends: Ends) -> Pair:
    """The side's mid point; for a straight one, the middle of its ends."""
    side = get_item(model, Item("side", side_name(ends)))
    return side.mid if side else tidy_point(sum(complex(*model.points[end]) for end in ends) / 2)


def with_side_shape(model: Model, ends: Ends, shape: str) -> Model:
    """`shape` is "straight", "mid" or "arc". A side that has no bulge to keep bulges as a quarter circle."""
    if shape == "straight":
        return set_mid(model, ends, None)
    chord, mid = dist(*(model.points[end] for end in ends)), side_mid(model, ends)
    if not chord <= LARGEST_NUMBER:
        raise ModelError("An end of this side is too far away to compute with. Correct its coordinates first.")
    flat = (arc_radius(model, ends) or inf) > 1e6 * chord
    if flat and (shape == "arc" or get_item(model, Item("side", side_name(ends))) is None):
        mid = arc_mid(model, ends, chord / sqrt(2))
    return set_mid(model, ends, mid, shape == "arc")


def arc_radius(model: Model, ends: Ends) -> float | None:
    """The radius of the circle through the side's ends and its mid point; None if they are in line."""
    start, end, mid = (complex(*each) for each in (*(model.points[name] for name in ends), side_mid(model, ends)))
    twice_area = abs(((end - start).conjugate() * (mid - start)).imag)
    return abs(end - start) * abs(mid - start) * abs(mid - end) / (2 * twice_area) if twice_area else None


def with_arc_radius(model: Model, ends: Ends, radius: float) -> Model:
    """Bend the side to `radius` between its ends. It bulges the same way, and an arc past a half circle stays so."""
    start, end = (complex(*model.points[name]) for name in ends)
    middle, mid = (start + end) / 2, complex(*arc_mid(model, ends, radius))
    if abs(complex(*side_mid(model, ends)) - middle) > abs(end - middle) * (1 + 1e-9) and mid != middle:
        mid = middle + (mid - middle) * (2 * radius / abs(mid - middle) - 1)
    return set_mid(model, ends, tidy_point(mid, radius), True)


def reshaped(section: Section, shape: str | None) -> Section:
    """By numbers, the section keeps its properties. As another shape, it keeps its depth."""
    if shape == section.shape:
        return section
    known = section.shape is None or section.shape in SHAPES
    area, inertia, shear_area = properties(section) if known else (1.0, 0.0, 0.0)
    if shape is None:
        return Section(area, inertia or None, shear_area or None)
    from_numbers = sqrt(abs(12 * inertia / area if area and inertia else area))
    depth = section.depth or section.diameter or float(f"{from_numbers:.3g}") or 1.0
    return replace(shaped_section(shape, depth), shear=bool(shear_area))


def with_member_type(model: Model, name: str, kind: str) -> Model:
    """Drop what the new type cannot have, and supply what it needs. A spring starts as stiff as the member was."""
    member = model.members[name]
    length = dist(*(model.points.get(end, (0.0, 0.0)) for end in member.ends)) or 1.0
    if kind == "spring":
        material, section = model.materials.get(member.material), model.sections.get(member.section)
        axial = material.E * (reshaped(section, None).area or 0.0) / length if material and section else 0.0
        stiffness = member.stiffness or float(f"{axial:.6g}") or 1.0
        member = replace(member, material="", section="", stiffness=stiffness, divisions=None)
    else:
        model, made_of = with_material(model, member.material)
        # A section that the user chose stays, even if a beam finds it lacking: the problems list then says so.
        kept = member.section in model.sections
        model, shaped = (model, member.section) if kept else with_section(model, length, kind == "beam")
        member = replace(member, material=made_of, section=shaped, stiffness=None)
    taper, hinges = member.end_section if kind == "bar" else "", member.hinges if kind == "beam" else ()
    return replace_item(model, Item("member", name), replace(member, type=kind, end_section=taper, hinges=hinges))


def load_kinds_for(model: Model, on: tuple[str, ...]) -> list[str]:
    """The kinds of load that suit all of these places; no place stands for everywhere."""
    places = [roles(model, target) for target in targets(model, on)] if on else [{"block"}]
    return [kind for kind in LOAD_KINDS if all(each & set(ACTS_ON[kind]) for each in places)]


def usual_load(model: Model, name: str | None, kind: str) -> Load:
    """A load of this kind and of a sensible size on the named place, at the middle of a member."""
    bare, found = replace(model, loads=()), targets(model, (name,) if name else ())
    if kind == "temperature_rise":
        return replace(add_heat(bare, None)[0].loads[0], on=(name,) if name else ())
    fitting = [role for role in ACTS_ON[kind] if found and role in roles(model, found[0])]
    role = cast(Role, (fitting or ACTS_ON[kind])[0])
    ends = model.members[name].ends if name and name in model.members else None
    where = tidy_point(sum(complex(*model.points.get(end, (0, 0))) for end in ends) / 2) if ends else (0.0, 0.0)
    load = add_load(bare, Place(name or "", role, where), kind)[0].loads[0]
    return replace(load, on=(name,) if name else ())


def with_load_kind(model: Model, index: int, old: str | None, kind: str | None) -> Model:
    """Put `kind` in the place of the load's `old` kind. A traction that becomes a pressure keeps its size."""
    load = model.loads[index]
    values: dict[str, Any] = {old: None} if old and old != kind else {}
    if kind is not None and getattr(load, kind) is None:
        usual = usual_load(model, load.on[0] if load.on else None, kind)
        values |= {kind: getattr(usual, kind), "at": usual.at if load.at is None else load.at}
        if (old, kind) == ("traction", "pressure") and load.traction and not isinstance(load.traction[0], tuple):
            values[kind] = tidy_point(hypot(*load.traction))[0]
    load = replace(load, **values)
    concentrated = load.force is not None or load.moment is not None
    load = replace(load, at=load.at if concentrated else None, span=load.span if load.distributed else None)
    return replace_item(model, Item("load", index), load)
