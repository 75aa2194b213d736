"""A given mesh inside the model file.

Its tables are strings with a row to a line, which read and diff like a deck and are parsed many times faster than
TOML lists. Rows refer to nodes and cells by the numbers that the user sees.
"""

import io
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...arrays import Floats, Ints
from ...elements import ELEMENTS
from ...model import Cells, GivenMesh
from ...model.checks import LARGEST_NUMBER
from ...problems import suggestion
from ..text import excerpt, plain, rows_text
from .syntax import Place
from .values import Wrong, entry, refuse_other_keys, set_word

GROUP_KINDS = ("node_groups", "edge_groups", "cell_groups")
KEYS = ("nodes", "cells", *GROUP_KINDS)
_NUMBERS_TO_A_LINE = 12


class Rows(str):
    """Lines of numbers, which the writer lays out as they are."""


class WrongRow(Wrong):
    """A fault `offset` lines below the first line of a table."""

    def __init__(self, place: Place, offset: int, cause: str) -> None:
        super().__init__(place, cause)
        self.offset = offset


def mesh_data(mesh: GivenMesh) -> dict[str, Any]:
    """The keys of [mesh]."""
    nodes, cells = _distinct(mesh.numbers), _distinct(_cell_numbers(mesh.cells))
    starts = np.cumsum([0, *(len(each.nodes) for each in mesh.cells)])
    return {
        "nodes": _rows(nodes, *np.asarray(mesh.nodes, dtype=float).reshape(-1, 2).T),
        "cells": [
            {"element": each.element, "rows": _rows(cells[start:][: len(each.nodes)], *nodes[each.nodes].T)}
            for each, start in zip(mesh.cells, starts, strict=False)
        ],
        "node_groups": {name: _wrapped(nodes[rows]) for name, rows in mesh.node_groups.items()},
        "edge_groups": {name: _rows(*nodes[rows].reshape(-1, 2).T) for name, rows in mesh.edge_groups.items()},
        "cell_groups": {name: _wrapped(cells[rows]) for name, rows in mesh.cell_groups.items()},
    }


def _cell_numbers(cells: tuple[Cells, ...]) -> Ints:
    return np.concatenate([np.zeros(0, int), *(each.numbers for each in cells)])


def _distinct(numbers: Ints) -> Ints:
    """Numbers that repeat could not be referred to, so they give way to 1, 2, 3..."""
    return numbers if np.diff(np.sort(numbers)).all() else np.arange(1, len(numbers) + 1)


def _rows(*columns: Ints | Floats) -> Rows:
    return Rows(rows_text(*columns))


def _wrapped(numbers: Ints) -> Rows:
    whole = len(numbers) - len(numbers) % _NUMBERS_TO_A_LINE
    return Rows(_rows(*numbers[:whole].reshape(-1, _NUMBERS_TO_A_LINE).T) + _rows(*numbers[whole:, None]))


def read_mesh(data: dict[str, Any]) -> GivenMesh:
    """The mesh in the keys of [mesh]."""
    refuse_other_keys(data, ("file", *KEYS), ["nodes"], ("mesh",))
    table = _Table(data["nodes"], ("mesh", "nodes"))
    rows = table.read([("number", np.int64), ("xy", float, (2,))], "a node's number, x and y")
    table.refuse(~(np.abs(rows["xy"]) <= LARGEST_NUMBER).all(axis=1), "a coordinate is nan or too large. Correct it.")
    nodes = _Labels("node", rows["number"].copy(), table.place)
    listed = entry(data.get("cells", []), tuple[dict, ...], ("mesh", "cells"))  # type: ignore[type-arg]
    cells = tuple(_cells(each, ("mesh", "cells", index), nodes) for index, each in enumerate(listed))
    labels = {"cell_groups": _Labels("cell", _cell_numbers(cells), ("mesh", "cells"))}
    groups = {kind: dict(_groups(data.get(kind, {}), kind, labels.get(kind, nodes))) for kind in GROUP_KINDS}
    return GivenMesh(rows["xy"].copy(), nodes.numbers, cells, **groups)


def _cells(data: dict[str, Any], place: Place, nodes: "_Labels") -> Cells:
    refuse_other_keys(data, ("element", "rows"), ("element", "rows"), place)
    element = set_word(entry(data["element"], str, (*place, "element")), ELEMENTS)
    if element not in ELEMENTS:
        raise Wrong((*place, "element"), f"there is no element '{excerpt(element)}'. {suggestion(element, ELEMENTS)}")
    table, count = _Table(data["rows"], (*place, "rows")), len(ELEMENTS[element].nodes)
    rows = table.read([("number", np.int64), ("nodes", np.int64, (count,))], f"a cell's number and {count} nodes")
    return Cells(element, nodes.positions(rows["nodes"], table), rows["number"].copy())


def _groups(data: Any, kind: str, labels: "_Labels") -> Iterator[tuple[str, Ints]]:
    for name, text in entry(data, Mapping[str, str], ("mesh", kind)).items():
        table = _Table(text, ("mesh", kind, name), one_column=kind != "edge_groups")
        if table.one_column:
            yield name, labels.positions(table.read([("all", np.int64)], "whole numbers")["all"], table)
        else:
            yield name, labels.positions(table.read([("ends", np.int64, (2,))], "an edge's two nodes")["ends"], table)


class _Table:
    """A string of rows. With `one_column`, each number is a row, however many stand on a line."""

    def __init__(self, text: Any, place: Place, one_column: bool = False) -> None:
        self.place, self.one_column = place, one_column
        self.text = plain(entry(text, str, place)).replace(",", " ").replace("D", "e").replace("d", "e")

    def read(self, columns: list[Any], wanted: str) -> Any:
        """The rows as a structured array."""
        rows = _parsed("\n".join(self.text.split()) if self.one_column else self.text, columns)
        if rows is not None:
            return rows
        lines, first = [row for _, row in self._rows()], 0
        while len(lines) > 1:
            half = len(lines) // 2
            sound = _parsed("\n".join(lines[:half]), columns) is not None
            lines, first = (lines[half:], first + half) if sound else (lines[:half], first)
        raise self.wrong(first, f"'{excerpt(''.join(lines))}' cannot be read. Give {wanted}.")

    def _rows(self) -> list[tuple[int, str]]:
        row = re.compile(r"\S+" if self.one_column else r"\S.*")
        return [(offset, each) for offset, line in enumerate(self.text.split("\n")) for each in row.findall(line)]

    def wrong(self, row: int, cause: str) -> WrongRow:
        return WrongRow(self.place, self._rows()[row][0] + ("\n" in self.text), cause)

    def refuse(self, faulty: Any, cause: str) -> None:
        if faulty.any():
            raise self.wrong(int(faulty.argmax()), cause)


def _parsed(text: str, columns: list[Any]) -> Any:
    try:
        return np.loadtxt(io.StringIO(text), columns, comments=None, ndmin=1) if text.strip() else np.zeros(0, columns)
    except ValueError:
        return None


class _Labels:
    """The numbers of all nodes or all cells."""

    def __init__(self, noun: str, numbers: Ints, place: Place) -> None:
        self.noun, self.numbers, self._order = noun, numbers, np.argsort(numbers)
        self._sorted = numbers[self._order]
        repeated = self._sorted[1:][self._sorted[1:] == self._sorted[:-1]]
        if len(repeated):
            raise Wrong(place, f"{noun} {repeated[0]} is given twice. Give each {noun} a number of its own.")

    def positions(self, wanted: Ints, table: _Table) -> Ints:
        """Where the `wanted` numbers, a row of `table` each, stand among all."""
        found = np.searchsorted(self._sorted, wanted)
        missing = (found == len(self._sorted)) | (np.append(self._sorted, 0)[found] != wanted)
        if missing.any():
            cause = f"there is no {self.noun} {wanted[missing][0]}. Correct the number, or add the {self.noun}."
            raise table.wrong(int(np.nonzero(missing)[0][0]), cause)
        return self._order[found]
