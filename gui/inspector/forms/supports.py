"""Supports and ties."""

from dataclasses import replace
from functools import partial

from ....core.edits.items import replace_item
from ....core.edits.units import support_quantity, tie_quantity
from ....core.model import Model, Support, Tie
from ....core.model.model import DIRECTIONS
from ...widgets.number_edit import Limits
from ..fields import Form, Number, Switch, Text, choice
from .common import case_field, known_point, once_per_model, places_field, size_of, some_points

_ROLLERS = choice({"none": "None", "angle": "At an angle", "along": "Along the side"})


@once_per_model
def _has_beams(model: Model) -> bool:
    return any(member.type == "beam" for member in model.members.values())


def _held(way: str, support: Support, on: bool) -> Support:
    """A direction with a prescribed displacement counts as held, so freeing it drops that too."""
    fix = [each for each in DIRECTIONS if (on if each == way else each in support.fix)]
    return replace(support, fix=tuple(fix), displacement={k: v for k, v in support.displacement.items() if k != way})


def _displaced(way: str, support: Support, value: float | None) -> Support:
    """It takes the place of a hold, or of a roller, that holds just this direction at zero."""
    if value is None:
        return _held(way, support, True) if way in support.displacement else support
    fix = tuple(each for each in support.fix if each != way)
    across = isinstance(support.roller, int | float) and support.roller % 180 == {"x": 90, "y": 0}.get(way)
    roller = None if across else support.roller
    return replace(support, fix=fix, roller=roller, displacement={**support.displacement, way: value})


def _rolling(support: Support, kind: str) -> Support:
    """A roller takes the place of holds in x and y, which would keep it from rolling."""
    if kind == "none":
        return replace(support, roller=None)
    angle = 90.0 if "x" in support.fix and "y" not in support.fix else 0.0
    roller = "along" if kind == "along" else support.roller if isinstance(support.roller, int | float) else angle
    return replace(support, roller=roller, fix=tuple(way for way in support.fix if way == "rotation"))


def support(form: Form) -> None:
    model, part = form.model, form.part
    turns = _has_beams(model) or "rotation" in (*part.fix, *part.displacement, *part.spring)
    ways = DIRECTIONS if turns else DIRECTIONS[:2]
    places_field(form, "", {"point", "side"})
    for way in ways:
        label, held = f"Hold {way}", way in part.fix or way in part.displacement
        form.own(f"fix.{way}", label, Switch(), held, partial(_held, way), undo="Change support")
    kind = "none" if part.roller is None else "along" if isinstance(part.roller, str) else "angle"
    form.own("roller.kind", "Roller", _ROLLERS, kind, _rolling)
    if kind == "angle":
        tip = "The slope of the surface that it slides on, anticlockwise from x."
        form.put("roller", "Angle", Number("angle"), tip, undo="Change roller angle")
    form.heading("Prescribed displacement")
    for way in ways:
        typical = 1e-3 if way == "rotation" else size_of(model) / 1000
        editor = Number(support_quantity("displacement", way), Limits(optional=True), "none", typical)
        value, change = part.displacement.get(way), partial(_displaced, way)
        form.own(f"displacement.{way}", _title(way), editor, value, change, undo="Change prescribed displacement")
    if part.displacement or part.case:
        case_field(form)
    form.heading("Spring to ground")
    for way in ways:
        editor = Number(support_quantity("spring", way), Limits(minimum=0, optional=True), "none")
        tip = "On a side, the stiffness of the whole side."
        form.put(f"spring.{way}", _title(way), editor, tip, ("spring", way), "Change spring")
    given = [f"{key}.{way}" for key in ("displacement", "spring") for way in getattr(part, key)]
    form.main = "roller" if kind == "angle" else given[0] if given else "roller.kind" if kind == "along" else "fix.x"


def _title(way: str) -> str:
    return "Rotation" if way == "rotation" else way


def tie(form: Form) -> None:
    item, part, form.main = form.item, form.part, "value"
    assert isinstance(item.key, int)
    number = item.key

    def termed(model: Model, terms: list[tuple[str, str, float]]) -> Model:
        return replace_item(model, item, replace(model.ties[number], terms=tuple(terms)))

    def pointed(index: int, model: Model, name: str) -> Model:
        terms = list(model.ties[number].terms)
        terms[index] = (known_point(model, name, nodes=True), *terms[index][1:])
        return termed(model, terms)

    def without(index: int, model: Model) -> Model:
        return termed(model, [term for at, term in enumerate(model.ties[number].terms) if at != index])

    def longer(model: Model) -> Model:
        terms = model.ties[number].terms
        name = next((each for each in some_points(model) if each not in {term[0] for term in terms}), None)
        return termed(model, [*terms, (name or (terms[0][0] if terms else ""), "x", 1.0)])

    form.note("note", "", "The sum of each coefficient times its displacement equals the value.")
    form.put("value", "Value", Number(tie_quantity(part), typical=size_of(form.model) / 1000))
    if part.value or part.case:
        case_field(form)
    for index, term in enumerate(part.terms if form.alone else ()):
        key = f"terms.{index}"
        form.heading(f"Term {index + 1}")
        form.add(f"{key}.point", "Point", Text(offers=some_points), term[0], partial(pointed, index))
        form.put(f"{key}.direction", "Direction", choice(DIRECTIONS), path=("terms", index, 1))
        form.put(f"{key}.coefficient", "Coefficient", _coefficient(part, term[1]), path=("terms", index, 2))
        if len(part.terms) > 2:
            form.button(f"{key}.remove", "Remove term", partial(without, index))
    if form.alone:
        form.button("add_term", "Add term", longer)


def _coefficient(part: Tie, direction: str) -> Number:
    """Among displacements, a rotation's coefficient is a lever arm."""
    return Number("length" if direction == "rotation" and tie_quantity(part) == "length" else "number", typical=1)
