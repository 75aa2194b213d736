"""Loads, and combinations of load cases."""

from dataclasses import replace
from functools import partial
from typing import Any

from ....core.edits.retyping import load_kinds_for, with_load_kind
from ....core.edits.units import QUANTITIES
from ....core.model import Load, Model
from ....core.model.checks_applied import ACTS_ON
from ....core.model.model import LOAD_KINDS
from ....core.model.names import targets
from ...widgets.number_edit import Limits
from ..fields import Form, Number, Path, Switch, choice
from .common import case_field, length_between, places_field

KINDS = {
    "force": "Force", "moment": "Moment", "pressure": "Pressure", "traction": "Traction",
    "distributed": "Distributed load", "body_force": "Body force", "gravity": "Gravity",
    "temperature_rise": "Temperature rise",
}  # fmt: skip
_LETTERS = {"force": "F", "traction": "t", "distributed": "q", "body_force": "f", "gravity": "g"}
_WORDS = {"moment": "Moment", "pressure": "Pressure", "temperature_rise": "Rise"}
_TIPS = {
    "moment": "Positive anticlockwise.",
    "pressure": "Positive pushes on the body.",
    "traction": "Force per area of the side.",
    "distributed": "Force per length of the member, along the x and y axes.",
    "body_force": "Force per volume.",
    "gravity": "It acts on whatever has a density.",
    "temperature_rise": "A number, or a formula in x and y such as 20 + 0.5 * y.",
}


def varies(kind: str, value: Any) -> bool:
    """Whether the load has a value at each end."""
    return isinstance(value, tuple) and (kind == "pressure" or isinstance(value[0], tuple))


def load(form: Form) -> None:
    model, part, index = form.model, form.part, form.item.key
    assert isinstance(index, int)

    def retyped(old: str | None, model: Model, kind: str | None) -> Model:
        return with_load_kind(model, index, old, kind)

    wanted = {role for kind in part.kinds or LOAD_KINDS for role in ACTS_ON[kind]}
    places_field(form, "everything" if "block" in wanted else "", wanted)
    case_field(form)
    suiting = load_kinds_for(model, part.on)
    for number, kind in enumerate(part.kinds or (None,)):
        options: dict[str | None, str] = {
            each: text for each, text in KINDS.items() if each == kind or (each in suiting and each not in part.kinds)
        }
        options |= {None: "None"} if len(part.kinds) != 1 else {}
        key, label = (f"kind.{number}", "And") if number else ("kind", "Kind")
        form.add(key, label, choice(options), kind, partial(retyped, kind), undo="Change kind of load")
        if kind is not None:
            _values(form, kind)
    _position(form)


def _ends(form: Form) -> tuple[str, ...]:
    """What to call the two ends between which the load varies."""
    found = targets(form.model, form.part.on)
    if form.alone and len(found) == 1 and form.part.span is None:
        if found[0].kind == "side":
            return found[0].ends
        if found[0].kind == "member":
            return form.model.members[found[0].name].ends
    return "start", "end"


def _values(form: Form, kind: str) -> None:
    value = getattr(form.part, kind)
    varying = varies(kind, value)
    largest = max(map(abs, _flat(value)), default=0.0)
    editor = Number(QUANTITIES[Load][kind], typical=largest, formula=kind == "temperature_rise")
    tip, undo = _TIPS.get(kind, ""), f"Change {KINDS[kind].lower()}"
    if kind in ("pressure", "traction", "distributed"):
        form.own(f"{kind}.varies", "Varies from end to end", Switch(), varying, partial(_varying, kind), undo=undo)
    for end, name in enumerate(_ends(form) if varying else ("",)):
        key, where = f"{kind}.end" if end else kind, f" at {name}" if varying else ""
        path: Path = (kind, end) if varying else (kind,)
        if kind in _WORDS:
            form.put(key, _WORDS[kind] + where, editor, tip, path, undo)
        for axis, letter in enumerate("" if kind in _WORDS else "xy"):
            form.put(f"{key}.{letter}", f"{_LETTERS[kind]}{letter}{where}", editor, tip, (*path, axis), undo)
    numbers = [field for field in form.fields if isinstance(field.editor, Number)]
    form.main = form.main or next((field.key for field in numbers if field.value), numbers[0].key)
    if kind == "temperature_rise":
        form.note("note", "", tip)


def _flat(value: Any) -> list[float]:
    if isinstance(value, tuple):
        return [number for each in value for number in _flat(each)]
    return [] if isinstance(value, str) else [value]


def _varying(kind: str, old: Load, on: bool) -> Load:
    """An even load takes the larger of the two end values, so that a triangular one does not vanish."""
    value = getattr(old, kind)
    if on == varies(kind, value):
        return old
    new: Any = (value, value) if on else max(value, key=lambda end: sum(map(abs, _flat(end))))
    return replace(old, **{kind: new})


def _position(form: Form) -> None:
    model, part = form.model, form.part
    lengths = [length_between(model, model.members[name].ends) for name in part.on if name in model.members]
    length, tip = min(lengths, default=0.0), "The distance from the member's first end."
    limits = Limits(minimum=0)

    def partial_span(old: Load, on: bool) -> Load:
        return replace(old, span=(old.span or (0.0, float(f"{length / 2:.6g}"))) if on else None)

    if part.at is not None or (lengths and {"force", "moment"} & set(part.kinds)):
        editor = Number("length", limits._replace(optional=not lengths), typical=length)
        form.put("at", "Position", editor, tip)
    if part.distributed is not None or part.span is not None:
        form.own("span", "On part of the member", Switch(), part.span is not None, partial_span, undo="Change span")
    for end, word in enumerate(("from", "to") if part.span is not None else ()):
        editor = Number("length", limits, typical=length)
        form.put(f"span.{word}", word.title(), editor, tip, ("span", end), "Change span")


def combination(form: Form) -> None:
    form.name()
    form.heading("Factor of each load case")
    editor = Number(limits=Limits(optional=True), empty="left out", typical=1)
    for case in dict.fromkeys((*form.model.cases, *form.part)):
        form.put(f"factor.{case}", case, editor, path=(case,), undo="Change factor")
        form.main = form.main or f"factor.{case}"
