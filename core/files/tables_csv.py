"""Tables as CSV files that a spreadsheet opens rightly: UTF-8 with a byte-order mark, and text that stays text."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ..model.units import Quantity, unit_label
from ..progress import report
from ..results.fields import PROBED
from .atomic import replacing
from .tables import Column, Table

_ROWS_AT_ONCE = 500


def as_text(text: str) -> str:
    """`text` with an apostrophe in front if a spreadsheet would take it for a formula."""
    return f"'{text}" if text.lstrip()[:1] in ("=", "+", "-", "@") or text[:1] in ("\t", "\r") else text


def write_table(table: Table, path: Path) -> None:
    def rows() -> Iterator[Sequence[object]]:
        yield table.headers
        for start in range(0, len(table), _ROWS_AT_ONCE):
            report("Exporting", start / len(table))
            yield from zip(
                *(_cells(column, slice(start, start + _ROWS_AT_ONCE)) for column in table.columns), strict=True
            )

    _write_rows(path, rows())


def _cells(column: Column, rows: slice) -> list[object]:
    values = column.values[rows]
    if column.is_text:
        safe = {text: as_text(text) for text in set(values)}
        return list(map(safe.get, values))
    empty = np.isnan(values)
    cells = (np.where(empty, 0, values).astype(np.int64) if column.whole else values).astype(object)
    cells[empty] = None
    return list(cells)


def write_marks(path: Path, rows: Iterable[Mapping[str, Any]]) -> None:
    """One row for each JSON object of the command, a refused file's being {"file": ..., "error": reason}.

    An object's "units" names its unit system. Headers carry the units if all the solved files share one.
    """
    rows = list(rows)
    systems = {row.get("units") for row in rows if "error" not in row}
    units = systems.pop() if len(systems) == 1 else None
    flat = [dict(_marks(row, units)) for row in rows]
    headers = list(dict.fromkeys(["file", *(header for row in flat for header in row if header not in _LAST), *_LAST]))
    cells = ([row.get(header) for header in headers] for row in flat)
    _write_rows(path, [headers, *([as_text(each) if isinstance(each, str) else each for each in row] for row in cells)])


_LAST = ("warnings", "error")
_LISTS: dict[str, tuple[str, Quantity]] = {
    "frequencies": ("frequency", "frequency"),
    "buckling_factors": ("buckling_factor", "number"),
}


def _marks(row: Mapping[str, Any], units: str | None) -> Iterator[tuple[str, object]]:
    def header(name: str, quantity: Quantity) -> str:
        return Column(name, np.zeros(0), unit_label(quantity, units)).header

    for key, value in row.items():
        if key == "probes":
            for probe in value:
                place = f"at {probe['x']:.12g} {probe['y']:.12g}"
                yield from (
                    (header(f"{name} {place}", PROBED[name].quantity), probe[name]) for name in probe if name in PROBED
                )
        elif key == "reaction":
            yield from ((header(f"reaction {name}", "force"), each) for name, each in value.items())
        elif key == "equilibrium":
            yield key, "ok" if value["ok"] else "not met"
        elif key in _LISTS:
            name, quantity = _LISTS[key]
            yield from ((header(f"{name} {number}", quantity), each) for number, each in enumerate(value, 1))
        elif key == "warnings":
            yield key, " ".join(value)
        elif not isinstance(value, Mapping | list):
            yield header(key, "energy" if key == "strain_energy" else "number"), value


def _write_rows(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """In batches: a write for every row would keep taking the interpreter lock back before the window's thread woke."""
    left = iter(rows)
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        while batch := list(islice(left, _ROWS_AT_ONCE)):
            csv.writer(text := io.StringIO()).writerows(batch)
            file.write(text.getvalue())
