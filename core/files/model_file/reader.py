"""The text of a model file to a Model."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, get_args

from ...model import Model
from ...problems import Item, Kind, ModelError, Problem, listing
from ..text import excerpt
from .embedded_mesh import KEYS, WrongRow, read_mesh
from .syntax import Place, parse
from .values import Wrong, entry, record, refuse_other_keys
from .versions import upgraded

MeshFinder = Callable[[str], tuple[Model, list[Problem]]]
"""Gives the mesh in the file that a model file names, with the ties that hold it together, and warnings."""

_KEY = r"""(?:[\w.-]++|"[^"\n]*+"|'[^'\n]*+')++"""
_ENTRY = re.compile(rf"^[^\S\n]*+(?:\[\[?[^\S\n]*+{_KEY}[^\S\n]*+\]|{_KEY}[^\S\n]*+=)", re.MULTILINE)


def is_model_file(text: str) -> bool:
    """Whether the first line that is no comment is a key or a table's heading, or two lines near the top are."""
    first = re.match(r"(?:\s*#[^\n]*+)*+\s*^", text, re.MULTILINE)
    return bool(first and _ENTRY.match(text, first.end())) or len(_ENTRY.findall(text, 0, 2000)) > 1


def read_model(text: str, find_mesh: MeshFinder) -> tuple[Model, list[Problem]]:
    """The model in `text`, and the warnings about a mesh file that it names."""
    data, lines = parse(text)
    try:
        data = upgraded(data)
        mesh_keys = data.pop("mesh", None)
        model: Model = record(data, Model, ())
        if mesh_keys is None:
            return model, []
        found, problems = _mesh(entry(mesh_keys, dict, ("mesh",)), find_mesh)
        return replace(model, mesh=found.mesh, ties=model.ties + found.ties), problems
    except Wrong as wrong:
        raise ModelError(located(wrong, lines)) from None


def _mesh(data: dict[str, Any], find_mesh: MeshFinder) -> tuple[Model, list[Problem]]:
    refuse_other_keys(data, ("file", *KEYS), [] if data else ["file"], ("mesh",))
    if "file" not in data:
        return Model(mesh=read_mesh(data)), []
    if others := [key for key in data if key != "file"]:
        raise Wrong(("mesh", others[0]), f"it has a file and also {listing(others)}. Keep one or the other.")
    name = entry(data["file"], str, ("mesh", "file"))
    try:
        return find_mesh(name)
    except ModelError as failure:
        raise Wrong(("mesh", "file"), f"'{excerpt(name)}' cannot be opened. {failure}") from None


def located(wrong: Wrong, lines: dict[Place, int]) -> Problem:
    """The error, after its line and its item as far as they are known."""
    place = wrong.place
    line = next((lines[place[:depth]] for depth in range(len(place), 0, -1) if place[:depth] in lines), None)
    where = [] if line is None else [f"line {line + (wrong.offset if isinstance(wrong, WrongRow) else 0)}"]
    if len(place) > 1 and (kind := str(place[0]).removesuffix("s")) in get_args(Kind):
        where.append(str(Item(kind, excerpt(place[1]) if isinstance(place[1], str) else place[1])))  # type: ignore[arg-type]
    elif place and place[0] in ("analysis", "numbering", "mesh"):
        where.append(f"[{place[0]}]")
    start = ", ".join(where) or "the model"
    return Problem(f"{start[0].upper()}{start[1:]}: {wrong.cause}")
