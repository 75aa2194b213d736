"""A Model to the text of its file: one line for each point, material and member, one table for each larger item."""

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, is_dataclass, replace
from typing import Any

from ...model import Model
from ...problems import ModelError
from ..text import number_text
from .embedded_mesh import Rows, mesh_data
from .reader import located
from .syntax import BARE_KEY, quoted
from .values import Wrong, record
from .versions import FORMAT

_WIDTH = 120
_TABLE_FOR_EACH = ("blocks", "mesh")
"""The tables whose own tables get headings. All others are written inline."""


def model_text(model: Model) -> str:
    """The text of the model's file. Values that equal their defaults are left out."""
    data = _plain(replace(model, mesh=None))
    try:
        record(data, Model, ())
    except Wrong as wrong:
        raise ModelError(f"The model cannot be saved. {located(wrong, {}).message}") from None
    if model.mesh is not None:
        data["mesh"] = {key: each for key, each in mesh_data(model.mesh).items() if each or key == "nodes"}
    if model.blocks or model.mesh is not None:
        data["plane"] = model.plane
    ordered = {each.name: data[each.name] for each in fields(Model) if each.name in data}
    return "\n".join(_table("", {"format": FORMAT, **ordered})) + "\n"


def _plain(value: Any) -> Any:
    """The data as `tomllib` would give it."""
    if is_dataclass(value):
        kept = {}
        for each in fields(value):
            default = each.default if each.default_factory is MISSING else each.default_factory()
            own = getattr(value, each.name)
            if own != default or each.name == "element":
                kept[each.name] = own[0] if each.name == "on" and isinstance(own, tuple) and len(own) == 1 else own
        value = kept
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return (
        value if isinstance(value, bool) else next((k(value) for k in (str, int, float) if isinstance(value, k)), value)
    )


def _table(name: str, data: dict[str, Any], heading: str = "") -> Iterator[str]:
    """The lines of a table: its heading, its own keys, then the tables within it."""
    inner = {key: value for key, value in data.items() if name in ("", *_TABLE_FOR_EACH) and _has_tables(value)}
    if heading and (len(inner) < len(data) or not data):
        yield from ("", heading)
    yield from (_line(key, value) for key, value in data.items() if key not in inner)
    for key, value in inner.items():
        path = f"{name}.{_key(key)}".removeprefix(".")
        for each in value if isinstance(value, list) else [value]:
            yield from _table(path, each, f"[[{path}]]" if isinstance(value, list) else f"[{path}]")


def _has_tables(value: Any) -> bool:
    return isinstance(value[0] if value and isinstance(value, list) else value, dict)


def _line(key: str, value: Any) -> str:
    line = f"{_key(key)} = {_value(value)}"
    if len(line) <= _WIDTH or not isinstance(value, list):
        return line
    rows = [""]
    for each in value:
        text = f" {_value(each)},"
        if rows[-1] and (isinstance(each, list) or len(rows[-1] + text) > _WIDTH - 3):
            rows.append("")
        rows[-1] += text
    return "\n".join([f"{_key(key)} = [", *(f"   {row}" for row in rows), "]"])


def _key(key: str) -> str:
    return key if BARE_KEY.fullmatch(key) and len(key) < _WIDTH else quoted(key)


def _value(value: Any) -> str:
    if isinstance(value, Rows):
        return f"'''\n{value}'''" if value.count("\n") > 1 else quoted(value.strip())
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_key(key)} = {_value(each)}' for key, each in value.items())} }}" if value else "{}"
    return str(value).lower() if isinstance(value, bool) else number_text(value)
