"""Plain data to the model's classes, led by their type annotations.

Only the form of a value is checked. Whether it makes sense is for `checks.check`, so that unfinished work opens.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from math import inf
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from ...model import Analysis, Block, Member, Model, Section, Support
from ...model.model import ANALYSIS_TYPES, CONSTRAINT_MODES, DIRECTIONS, ELEMENT_NAMES, MEMBER_TYPES, PLANES
from ...model.sections import SHAPES
from ...model.units import UNIT_SYSTEMS
from ...problems import suggestion
from ..text import excerpt, number_text, plain
from .syntax import Place

_WORDS: dict[tuple[type, str], Collection[str]] = {
    (Model, "units"): UNIT_SYSTEMS,
    (Model, "plane"): PLANES,
    (Analysis, "type"): ANALYSIS_TYPES,
    (Analysis, "constraints"): CONSTRAINT_MODES,
    (Section, "shape"): SHAPES,
    (Block, "element"): ELEMENT_NAMES,
    (Member, "type"): MEMBER_TYPES,
    (Support, "fix"): DIRECTIONS,
    (Support, "displacement"): DIRECTIONS,
    (Support, "spring"): DIRECTIONS,
    (Support, "roller"): ("along",),
}
"""The keys whose values are set words, in which letter case does not matter."""

_LEFT_TO_CHECKS: dict[tuple[type, str], Any] = {
    (Block, "divisions"): tuple[int | float, ...],
    (Member, "divisions"): int | float,
    (Member, "ends"): tuple[str, ...],
}
"""Wider types for the values whose length or wholeness the model's own checks report."""

_FORMS = {float: "a number", int: "a whole number", str: "text in quotes", bool: "true or false"}
_SAMPLES = {float: "2.5", int: "4", str: '"A"'}


class Wrong(Exception):
    """The value at `place` cannot be read; `cause` is a sentence that ends with the remedy."""

    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(place, cause)
        self.place, self.cause = place, cause


class _Misfit(Exception):
    """A value has not the form of its type. The key that holds it will say so."""


def record(data: dict[str, Any], kind: type, place: Place) -> Any:
    """An instance of the dataclass `kind` from a table."""
    hints, required = _keys(kind)
    refuse_other_keys(data, hints, required, place)
    found = {}
    for key, value in data.items():
        value = entry(value, _LEFT_TO_CHECKS.get((kind, key), hints[key]), (*place, key), hints[key])
        found[key] = set_word(value, _WORDS[kind, key]) if (kind, key) in _WORDS else value
    if "terms" in found:
        found["terms"] = [(name, set_word(way, DIRECTIONS), factor) for name, way, factor in found["terms"]]
    return kind(**found)


def refuse_other_keys(data: dict[str, Any], known: Collection[str], required: Iterable[str], place: Place) -> None:
    for key in data:
        if key not in known:
            remedy = suggestion(key, [*known, *([] if place else ["format"])])
            if place and key in (*_keys(Model)[0], "format") and not remedy.startswith("Did"):
                remedy = "It is a key of the whole model: move it above the first [table]."
            raise Wrong((*place, key), f"the key '{excerpt(key)}' is unknown. {remedy}")
    for key in required:
        if key not in data:
            raise Wrong(place, f"the key '{key}' is missing. Add it.")


@cache
def _keys(kind: type) -> tuple[dict[str, Any], list[str]]:
    required = [each.name for each in fields(kind) if each.default is MISSING and each.default_factory is MISSING]
    return get_type_hints(kind), required


def entry(value: Any, kind: Any, place: Place, described: Any = None) -> Any:
    """The value of a key as the type `kind`. If it does not fit, the message asks for the type `described`."""
    try:
        return _converted(value, kind, place)
    except _Misfit:
        form = _form(described or kind, str(place[-1]))
        raise Wrong(place, f"{excerpt(str(place[-1])) or 'it'} is {shown(value)}. Give {form}.") from None


def _converted(value: Any, kind: Any, place: Place) -> Any:
    if kind is float and type(value) is int:
        return float(value) if abs(value) < 10**308 else inf if value > 0 else -inf
    if kind is int and type(value) is float and value.is_integer():
        return int(value)
    if type(value) is kind:
        return value
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        for option in arguments:
            try:
                return _converted(value, option, place)
            except _Misfit:
                continue
    elif isinstance(value, dict):
        if origin is Mapping:
            return {key: entry(each, arguments[1], (*place, key)) for key, each in value.items()}
        if isinstance(kind, type) and is_dataclass(kind):
            return record(value, kind, place)
    elif origin is tuple and isinstance(value, list):
        kinds = [arguments[0]] * len(value) if arguments[-1] is ... else arguments
        if len(kinds) == len(value):
            return tuple(_converted(each, kinds[index], (*place, index)) for index, each in enumerate(value))
    elif arguments == (str, ...) and isinstance(value, str) and place[-1] in ("on", "fix", "hinges"):
        return (value,)
    raise _Misfit


def set_word(value: Any, words: Collection[str]) -> Any:
    """A word, a list of words or a table keyed by words, with each spelt as in `words` if it is one of them."""
    if isinstance(value, str):
        return next((word for word in words if word.lower() == plain(value).lower().strip()), value)
    if isinstance(value, tuple):
        return tuple(set_word(each, words) for each in value)
    if isinstance(value, dict):
        spelt = {set_word(key, words): each for key, each in value.items()}
        return spelt if len(spelt) == len(value) else value
    return value


def _form(kind: Any, key: str) -> str:
    """A type in words."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return ", or ".join(_form(option, key) for option in arguments if option is not NoneType)
    if origin is tuple and (is_dataclass(arguments[0]) or arguments[0] is dict):
        return f"one table for each, headed [[{key}]] with double brackets"
    if origin is tuple:
        return f"a list such as {_sample(kind)}"
    if origin is Mapping and arguments[1] is float:
        return f"numbers by name, such as {{ {'x' if key in ('displacement', 'spring') else 'dead'} = 2.5 }}"
    if is_dataclass(kind):
        return f"a table such as {{ {fields(kind)[0].name} = ... }}"
    return _FORMS.get(kind, f"a table of named entries, headed [{excerpt(key)}]")


def _sample(kind: Any) -> str:
    return _SAMPLES.get(kind) or f"[{', '.join('...' if each is ... else _sample(each) for each in get_args(kind))}]"


def shown(value: Any) -> str:
    """A value of the file, as a message quotes it."""
    if isinstance(value, list):
        return excerpt(f"[{', '.join(map(shown, value[:30]))}]")
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, str):
        return f'the text "{excerpt(value)}"'
    return excerpt(number_text(value) if isinstance(value, float) else str(value).lower())
