"""TOML text to a Model. Only the form is checked here, so that an unfinished model still opens."""

import tomllib
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from ...model import Model
from ...problems import ModelError, suggestion

FORMAT = 1

_hints = cache(get_type_hints)


def read_model(text: str, folder: Path) -> Model:
    """The model in `text`. A mesh file that it names is looked for from `folder`."""
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as failure:
        raise ModelError(f"This is not valid TOML: {failure}. Correct that line.") from None
    if data.pop("format", FORMAT) != FORMAT:
        raise ModelError("This file has another format. Update Blockfem.")
    model: Model = _convert(data, Model, "")
    return model


def _convert(value: Any, kind: Any, place: str) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        options = [option for option in arguments if option is not NoneType]
        for option in options[:-1]:
            try:
                return _convert(value, option, place)
            except ModelError:
                continue
        return _convert(value, options[-1], place)
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(value, dict):
        hints = _hints(kind)
        for key in value:
            if key not in hints:
                raise ModelError(f"{place or 'The file'}: unknown key '{key}'. {suggestion(key, hints)}")
        for each in fields(kind):
            if each.name not in value and each.default is MISSING and each.default_factory is MISSING:
                raise ModelError(f"{place}: '{each.name}' is missing. Add it.")
        return kind(**{key: _convert(each, hints[key], f"{place}.{key}".lstrip(".")) for key, each in value.items()})
    if origin is Mapping and isinstance(value, dict):
        return {key: _convert(each, arguments[1], f"{place}.{key}") for key, each in value.items()}
    if origin is tuple and arguments == (str, ...) and isinstance(value, str):
        return (value,)
    if origin is tuple and isinstance(value, list):
        kinds = [arguments[0]] * len(value) if arguments[-1] is ... else arguments
        if len(kinds) == len(value):
            return tuple(_convert(each, kind, place) for each, kind in zip(value, kinds, strict=True))
    if type(value) is kind or (kind is float and type(value) is int):
        return kind(value)
    raise ModelError(f"{place}: {value!r} has the wrong form.")
