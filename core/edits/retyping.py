"""Turning a side, section, member or load into another kind, with values that suit the new one."""

from dataclasses import replace
from math import dist, hypot, sqrt
from typing import Any, cast

from ..model import Load, Model, Section
from ..model.checks_applied import ACTS_ON, roles
from ..model.model import LOAD_KINDS, Pair
from ..model.names import Ends, blocks_by_side, side_name, targets
from ..model.sections import SHAPES, properties
from ..problems import Item, ModelError
from .applying import Place, Role, add_heat, add_load
from .defaults import round_number, with_material, with_section
from .items import get_item, replace_item, shaped_section
from .moving import set_mid
from .points import tidy_point


def side_mid(model: Model, ends: Ends) -> Pair:
    """The side's mid point; for a straight one, the middle of its ends."""
    side = get_item(model, Item("side", side_name(ends)))
    return side.mid if side else tidy_point(sum(complex(*model.points[end]) for end in ends) / 2)


def _chord(model: Model, ends: Ends) -> tuple[complex, complex, float]:
    """The chord's middle, the unit normal towards the mid point (or else out of the block), and half its length."""
    start, end = (complex(*model.points[name]) for name in ends)
    if start == end:
        raise ModelError("The ends of this side are at the same place. Move one of them first.")
    middle, normal = (start + end) / 2, 1j * (end - start) / abs(end - start)
    height = ((complex(*side_mid(model, ends)) - middle) / normal).real
    if abs(height) < 1e-9 * abs(end - start):
        owners = blocks_by_side(model).get(frozenset(ends), [])[:1]
        corners = [model.points.get(corner, (0, 0)) for name in owners for corner in model.blocks[name].corners]
        height = -sum(((complex(*corner) - middle) / normal).real for corner in corners)
    return middle, normal if height >= 0 else -normal, abs(end - start) / 2


def with_side_shape(model: Model, ends: Ends, shape: str) -> Model:
    """`shape` is "straight", "mid" or "arc". A side that has no bulge to keep gets one, outwards."""
    if shape == "straight":
        return set_mid(model, ends, None)
    mid, (middle, normal, half) = complex(*side_mid(model, ends)), _chord(model, ends)
    if abs(((mid - middle) / normal).real) < 1e-6 * half and (shape == "arc" or abs(mid - middle) < 1e-6 * half):
        mid = middle + normal * round_number(half / 5)
    return set_mid(model, ends, tidy_point(mid, half), shape == "arc")


def arc_radius(model: Model, ends: Ends) -> float | None:
    """The radius of the circle through the side's ends and its mid point; None if they are in line."""
    start, end, mid = (complex(*each) for each in (*(model.points[name] for name in ends), side_mid(model, ends)))
    twice_area = abs(((end - start).conjugate() * (mid - start)).imag)
    return abs(end - start) * abs(mid - start) * abs(mid - end) / (2 * twice_area) if twice_area else None


def with_arc_radius(model: Model, ends: Ends, radius: float) -> Model:
    """Bend the side to `radius` between its ends. It bulges the same way, and an arc past a half circle stays so."""
    middle, normal, half = _chord(model, ends)
    if radius < half * (1 - 1e-7):
        raise ModelError(f"No arc that tight reaches both ends. Type at least {half:.8g}, or move the ends.")
    to_centre = sqrt(max(radius**2 - half**2, 0.0))
    major = abs(complex(*side_mid(model, ends)) - middle) > half * (1 + 1e-9)
    height = radius + to_centre if major else half**2 / (radius + to_centre)
    return set_mid(model, ends, tidy_point(middle + normal * height, half), True)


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
