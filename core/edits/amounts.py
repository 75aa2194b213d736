"""The one value that matters most in a load or a support: as it is asked for, typed and scaled."""

import re
from cmath import phase
from dataclasses import replace
from math import degrees
from typing import Any

import numpy as np

from ..model import Load, Model, Support
from ..model.formula import FormulaError, check_formula
from ..model.model import Pair
from ..model.names import targets
from ..model.numbers import AmbiguousNumber, AmbiguousText, NumberError, format_number, parse_number, parse_point
from ..model.units import Quantity, unit_label
from ..problems import Item
from .items import get_item, replace_item
from .points import tidy_point

_LOADS: dict[str, tuple[str, Quantity, str]] = {
    "force": ("Force", "force", "Fx, Fy"),
    "moment": ("Moment, anticlockwise", "moment", ""),
    "pressure": ("Pressure, pushing", "stress", "{ends}, as in 0 to 10"),
    "traction": ("Traction", "stress", "tx, ty"),
    "distributed": ("Load", "line_load", "qx, qy; or {ends}, as in 1 to 3"),
    "body_force": ("Body force", "body_force", "fx, fy"),
    "gravity": ("Gravity", "acceleration", "gx, gy"),
    "temperature_rise": ("Temperature rise", "temperature", "a formula in x and y"),
}
"""Each kind's name, its quantity, and what may be typed instead of one number."""
_VECTORS = ("force", "traction", "distributed", "body_force", "gravity")
_WAYS: dict[float, str] = {0: "to the right", 90: "upwards", 180: "to the left", 270: "downwards"}


def number_or_pair(text: str, quantity: Quantity, units: str | None, way: str = "", letter: str = "") -> float | Pair:
    """What can be read both ways, such as "1,5", is asked about: as a number in a `way`, or two with a `letter`."""
    try:
        number = parse_number(text, quantity, units)
    except AmbiguousNumber:
        raise
    except NumberError:
        if not re.search(r"[,;<،؛∠]|\d +[-−+.\d]", text):
            raise
        return parse_point(text, units, quantity=quantity)
    try:
        x, y = parse_point(text, units, quantity=quantity)
    except NumberError:
        return number
    one, first, second = (format_number(each, 12) for each in (number, x, y))
    unit, typed = unit_label(quantity, units), text.strip()
    meanings = {
        f"{letter}x = {first}, {letter}y = {second} {unit}".strip(): f"{first}; {second}",
        " ".join(filter(None, (one, unit, way))): one,
    }
    raise AmbiguousText(f"'{typed}' can be one number or two. Type {one} or {first}; {second}.", typed, meanings)


def question(model: Model, item: Item) -> tuple[str, str] | None:
    """What to ask for, and the present answer; None if the item has no such value."""
    applied = get_item(model, item)
    if isinstance(applied, Support) and (own := _support_value(applied)):
        name, quantity, value = own
        return _prompt(name, quantity, model.units), format_number(value)
    if not isinstance(applied, Load) or len(applied.kinds) != 1:
        return None
    (kind,) = applied.kinds
    (name, quantity, other), values = _LOADS[kind], getattr(applied, kind)
    if kind in _VECTORS:
        way = load_direction(applied)
        name += f" {_way(applied)}"
        values = np.array(values, float) @ (way.real, way.imag)
    answer = values if isinstance(values, str) else " to ".join(map(format_number, np.atleast_1d(values).tolist()))
    sides = [target.ends for target in targets(model, applied.on) if target.kind == "side"]
    other = other.format(ends="from {} to {}".format(*sides[0]) if len(sides) == 1 else "from end to end")
    return _prompt(name, quantity, model.units) + (f"; or {other}" if other else ""), answer


def _way(load: Load) -> str:
    angle = degrees(phase(load_direction(load))) % 360
    return _WAYS.get(round(angle, 6), f"at {format_number(angle, 4)}°")


def _prompt(name: str, quantity: Quantity, units: str | None) -> str:
    return f"{name} ({unit})" if (unit := unit_label(quantity, units)) else name


def load_direction(load: Load) -> complex:
    """The unit direction of a load's largest vector; downwards if it has none."""
    vectors = [np.array(value, float).reshape(-1, 2) for kind in _VECTORS if (value := getattr(load, kind))]
    largest = max((complex(*each) for rows in vectors for each in rows), key=abs, default=0j)
    return largest / abs(largest) if largest else -1j


def _support_value(support: Support) -> tuple[str, Quantity, float] | None:
    if len(support.displacement) == 1:
        ((way, value),) = support.displacement.items()
        turns = way == "rotation"
        name = {"x": "Displacement to the right", "y": "Displacement upwards"}.get(way, "Rotation")
        return name, "rotation" if turns else "length", value
    if len(support.spring) == 1:
        ((way, value),) = support.spring.items()
        turns = way == "rotation"
        return f"Stiffness {'in' if turns else 'along'} {way}", "rotational_stiffness" if turns else "stiffness", value
    if (angle := roller_angle(support)) is not None:
        return "Angle of the surface from x", "angle", angle
    return None


def roller_angle(support: Support) -> float | None:
    """The slope of the surface, if the support is nothing but a roller on one."""
    held = [way for way in support.fix if way != "rotation"]
    if support.displacement or len(held) + (support.roller is not None) != 1 or isinstance(support.roller, str):
        return None
    return support.roller if support.roller is not None else 90.0 * (held == ["x"])


def with_roller_angle(support: Support, angle: float) -> Support:
    if angle == roller_angle(support):
        return support
    return replace(support, fix=tuple(way for way in support.fix if way == "rotation"), roller=angle)


def answered(model: Model, item: Item, text: str) -> Model:
    """The model with the typed answer to `question`. Raises ModelError if it cannot be read."""
    applied = get_item(model, item)
    if isinstance(applied, Load):
        return replace_item(model, item, replace(applied, **{applied.kinds[0]: _read(applied, text, model.units)}))
    own = _support_value(applied)
    assert own is not None
    value = parse_number(text, own[1], model.units)
    if len(applied.displacement) == 1:
        return replace_item(model, item, replace(applied, displacement=dict.fromkeys(applied.displacement, value)))
    if len(applied.spring) != 1:
        return replace_item(model, item, with_roller_angle(applied, value))
    if value <= 0:
        raise NumberError("Type a stiffness above zero.")
    return replace_item(model, item, replace(applied, spring=dict.fromkeys(applied.spring, value)))


def _read(load: Load, text: str, units: str | None) -> Any:
    kind = load.kinds[0]
    quantity = _LOADS[kind][1]
    if kind == "temperature_rise":
        return _rise(text, units)
    parts = re.split(r"\s+to\s+", text, flags=re.IGNORECASE)
    if len(parts) > (2 if kind in ("pressure", "traction", "distributed") else 1):
        raise NumberError("Type one value, or for a load along a line the values at its two ends: 1 to 3.")
    values: list[Any]
    if kind not in _VECTORS:
        values = [parse_number(each, quantity, units) for each in parts]
    else:
        values = [number_or_pair(each, quantity, units, _way(load), _LOADS[kind][2][0]) for each in parts]
        values = [each if isinstance(each, tuple) else tidy_point(each * load_direction(load)) for each in values]
    return values[0] if len(values) == 1 else tuple(values)


def _rise(text: str, units: str | None) -> float | str:
    try:
        return parse_number(text, "temperature", units)
    except NumberError:
        if not re.search(r"\b[xyr]\b", text, re.IGNORECASE):
            raise
    try:
        check_formula(text)
    except FormulaError as failure:
        raise NumberError(f"In this formula, {failure}") from None
    return text.strip()


def load_size(load: Load) -> float:
    """The size of its largest value; 0 if it holds a formula or several kinds of load."""
    value = getattr(load, load.kinds[0]) if len(load.kinds) == 1 else ""
    if isinstance(value, str):
        return 0.0
    values = np.array(value, float)
    return float((np.hypot(*values.reshape(-1, 2).T) if load.kinds[0] in _VECTORS else np.abs(values)).max())


def scaled_load(load: Load, factor: float) -> Load:
    """For one that has a `load_size`."""
    values = np.vectorize(lambda each: float(f"{each * factor:.12g}") + 0.0)(getattr(load, load.kinds[0]))
    return replace(load, **{load.kinds[0]: values.tolist()})
