"""Points, sides, blocks and members."""

from dataclasses import replace
from functools import partial

from ....core.edits import move_hole, move_points, set_mid
from ....core.edits.carried_divisions import divisions_of, known_divisions, set_side_divisions
from ....core.edits.circles import Circle, circles
from ....core.edits.items import replace_item
from ....core.edits.points import tidy_point
from ....core.edits.retyping import arc_radius, side_mid, with_arc_radius, with_member_type, with_side_shape
from ....core.model import Block, Member, Model
from ....core.model.model import Pair
from ....core.model.names import side_ends, side_name
from ....core.problems import ModelError
from ..fields import COUNT, POSITIVE, Form, Joint, Number, Switch, Text, choice
from .common import (
    coordinate,
    known_point,
    length_between,
    material_field,
    measured,
    once_per_model,
)

ELEMENTS = {
    "T3": "T3  linear triangle", "T6": "T6  quadratic triangle", "T10": "T10  cubic triangle",
    "Q4": "Q4  bilinear quad", "Q8": "Q8  serendipity quad", "Q9": "Q9  Lagrange quad",
}  # fmt: skip
_SHAPES = choice({"straight": "Straight", "mid": "Parabola or graded", "arc": "Circular arc"})
_TYPES = choice({"beam": "Beam", "bar": "Bar", "spring": "Spring"})
_CARRIED = "The number of elements along the side. Neighbouring blocks follow, so that the mesh stays joined."
_counts = once_per_model(known_divisions)


def _with_axis(pair: Pair, axis: int, value: float) -> Pair:
    return (pair[0], value) if axis else (value, pair[1])


def _move(model: Model, coordinates: list[tuple[str, int]], value: float) -> Model:
    return move_points(model, {name: _with_axis(model.points[name], axis, value) for name, axis in coordinates})


def point(form: Form) -> None:
    form.main = "x"
    form.name()
    for axis, key in enumerate("xy"):
        form.add(
            key, key, coordinate(form.model), form.part[axis], Joint(_move, (form.item.key, axis)), undo="Move point"
        )


def side(form: Form) -> None:
    model, ends = form.model, side_ends(form.model, str(form.item.key))
    if ends is None:
        return
    form.main, arc = "divisions", bool(form.part and form.part.arc)

    def moved(axis: int, model: Model, value: float) -> Model:
        return set_mid(model, ends, _with_axis(side_mid(model, ends), axis, value), arc)

    if model.mesh is None:
        count = _counts(model).get(frozenset(ends))
        form.add("divisions", "Divisions", Number(limits=COUNT), count, Joint(set_side_divisions, ends), _CARRIED)
        shape = "arc" if arc else "mid" if form.part else "straight"
        form.add("shape", "Shape", _SHAPES, shape, lambda model, new: with_side_shape(model, ends, new))
        if circle := _circle_of(model, ends) if arc else None:
            _circle(form, circle, ends)
        elif arc:
            form.main = "radius"
            editor, radius = Number("length", POSITIVE), arc_radius(model, ends)
            tip = "The ends stay where they are."
            form.add("radius", "Radius", editor, radius, lambda model, new: with_arc_radius(model, ends, new), tip)
        tip = "The side passes through this point. Unless it is an arc, the mesh is finer at the end it is nearer to."
        for axis, key in enumerate("xy" if form.alone else ""):
            value = side_mid(model, ends)[axis]
            form.add(f"mid.{key}", f"Mid {key}", coordinate(model), value, partial(moved, axis), tip, "Move mid point")
    form.note("length", "Chord" if form.part else "Length", measured(model, length_between(model, ends), "length"))


@once_per_model
def _circles(model: Model) -> list[Circle]:
    drawn = all(corner in model.points for block in model.blocks.values() for corner in block.corners)
    return circles(model) if drawn else []


def _circle_of(model: Model, ends: tuple[str, str]) -> Circle | None:
    return next((each for each in _circles(model) if ends in each.sides or ends[::-1] in each.sides), None)


def _place_circles(model: Model, arcs: list[tuple[tuple[str, str], int | None]], value: float) -> Model:
    """Set the radius, or with an axis that coordinate of the centre, once for each circle that the arcs are on."""
    for circle, axis in dict.fromkeys((circle, axis) for ends, axis in arcs if (circle := _circle_of(model, ends))):
        centre, radius = (
            (circle.centre, value) if axis is None else (_with_axis(circle.centre, axis, value), circle.radius)
        )
        model = move_hole(model, circle, centre, radius)
    return model


def _circle(form: Form, circle: Circle, ends: tuple[str, str]) -> None:
    """An arc of a whole circle, such as a hole, sizes and moves all of it."""

    form.main, centre = "radius", tidy_point(complex(*circle.centre), 1e4 * circle.radius)
    form.add(
        "radius",
        "Radius",
        Number("length", POSITIVE),
        circle.radius,
        Joint(_place_circles, (ends, None)),
        "Of the whole circle.",
    )
    for axis, key in enumerate("xy"):
        editor, change = coordinate(form.model), Joint(_place_circles, (ends, axis))
        form.add(f"centre.{key}", f"Centre {key}", editor, centre[axis], change, undo="Move circle")


def block(form: Form) -> None:
    model, item, part, form.main = form.model, form.item, form.part, "divisions.0"

    def cornered(model: Model, names: tuple[str, ...]) -> Model:
        if len(names) not in (3, 4) or len(set(names)) < len(names):
            raise ModelError("A block has three or four different corners. Name them in order round it.")
        corners = tuple(known_point(model, name) for name in names)
        return replace_item(model, item, replace(model.blocks[str(item.key)], corners=corners))

    def inherited(block: Block, on: bool) -> Block:
        return replace(block, divisions=None if on else divisions_of(block, _counts(model)))

    form.name()
    if form.alone:
        form.add("corners", "Corners", Text(several=True), part.corners, cornered, "In order, either way round.")
    material_field(form)
    form.put("thickness", "Thickness", Number("length", POSITIVE))
    form.heading("Mesh")
    form.put("element", "Element", choice(ELEMENTS))
    for index, count in enumerate(divisions_of(part, _counts(model)) if len(part.corners) > 2 else ()):
        ends = part.corners[index : index + 2]
        label = f"Divisions {side_name(ends) if form.alone else index + 1}"
        editor, change = Number(limits=COUNT), Joint(set_side_divisions, ends)
        form.add(f"divisions.{index}", label, editor, count, change, _CARRIED, "Change divisions")
    tip = "Where no neighbour sets them, a side has 4."
    label, taken = "Divisions from neighbours", part.divisions is None
    form.own("divisions.inherited", label, Switch(), taken, inherited, tip, "Change divisions")


def member(form: Form) -> None:
    model, item, part, name = form.model, form.item, form.part, str(form.item.key)

    def ended(index: int, model: Model, point: str) -> Model:
        old = model.members[name]
        if known_point(model, point) == old.ends[1 - index]:
            raise ModelError(f"'{point}' is the member's other end. Name another point.")
        hinges = tuple(point if hinge == old.ends[index] else hinge for hinge in old.hinges)
        ends = (old.ends[0], point) if index else (point, old.ends[1])
        return replace_item(model, item, replace(old, ends=ends, hinges=hinges))

    def hinged(index: int, old: Member, on: bool) -> Member:
        kept = [end for at, end in enumerate(old.ends) if (on if at == index else end in old.hinges)]
        return replace(old, hinges=tuple(kept))

    form.name()
    form.add("type", "Kind", _TYPES, part.type, lambda model, kind: with_member_type(model, name, kind))
    for index, label in enumerate(("From", "To") if form.alone else ()):
        editor = Text(offers=lambda model: model.points)
        form.add(f"ends.{index}", label, editor, part.ends[index], partial(ended, index), undo="Change end")
    form.note("length", "Length", measured(model, length_between(model, part.ends), "length"))
    form.main = "stiffness" if part.type == "spring" else "section"
    if part.type == "spring" or part.stiffness is not None:
        form.put("stiffness", "Stiffness", Number("stiffness", POSITIVE._replace(optional=part.type != "spring")))
    if part.type != "spring":
        material_field(form)
        form.put("section", "Section", choice(list(model.sections)))
    if part.type == "bar" or part.end_section:
        tapers = choice({"": "No taper", **{each: each for each in model.sections}})
        form.put("end_section", "Tapers to", tapers, "The section at the second end.", undo="Change taper")
    if part.type != "spring":
        tip = "One element is exact under static loads. Left empty, there are as many as a taper or the modes need."
        form.put("divisions", "Divisions", Number(limits=COUNT._replace(optional=True), empty="automatic"), tip)
    for index, end in enumerate(part.ends if part.type == "beam" or part.hinges else ()):
        label = f"Hinge at {end if form.alone else ('the first end', 'the second end')[index]}"
        form.own(f"hinges.{index}", label, Switch(), end in part.hinges, partial(hinged, index), undo="Change hinge")
