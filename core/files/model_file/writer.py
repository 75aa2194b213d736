"""A Model to TOML text."""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

import tomli_w

from ...model import Model
from .reader import FORMAT


def model_text(model: Model) -> str:
    """The text of the model's file."""
    return tomli_w.dumps({"format": FORMAT, **_plain(model)})


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        kept = {}
        for each in fields(value):
            default = each.default if each.default_factory is MISSING else each.default_factory()
            if getattr(value, each.name) != default:
                kept[each.name] = getattr(value, each.name)
        value = kept
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    return [_plain(each) for each in value] if isinstance(value, tuple) else value
