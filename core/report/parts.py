"""The pieces that a report is made of. All their text is plain text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from ..model.numbers import format_number
from ..model.units import Quantity, unit_label

MOST_ROWS = 60
_DIGITS = 6

Cell = str | float | None


@dataclass(frozen=True)
class Paragraph:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Grid:
    """A table. The columns that are `numeric` stand to the right."""

    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    numeric: tuple[bool, ...]
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """A picture still to be drawn: a view of the model, a field of the result or of a mode, or the study's plot."""

    caption: str
    view: Literal["sketch", "mesh", "results", "study"]
    field: str | None = None
    mode: int | None = None


Part = Paragraph | Grid | Figure


@dataclass(frozen=True)
class Chapter:
    title: str
    parts: tuple[Part, ...]


def number(value: float) -> str:
    return format_number(value + 0.0, _DIGITS).replace("-", "−")


def amount(value: float, quantity: Quantity, units: str | None) -> str:
    unit = unit_label(quantity, units)
    return f"{number(value)}{'' if unit in ('', '°') else chr(0xA0)}{unit}"


def place(x: float, y: float) -> str:
    return f"({number(x)}, {number(y)})"


def header(name: str, quantity: Quantity, units: str | None) -> str:
    return f"{name} ({unit})" if (unit := unit_label(quantity, units)) else name


def grid(title: str, headers: Sequence[str], rows: Iterable[Sequence[Cell]], note: str = "") -> list[Grid]:
    """A table of the first rows, without its empty columns; none if there are no rows."""
    listed = list(rows)
    if len(listed) > MOST_ROWS:
        note = f"The first {MOST_ROWS} of {len(listed):,} rows. {note}".strip()
    columns = [
        (name, cells)
        for name, cells in zip(headers, zip(*listed[:MOST_ROWS], strict=True), strict=False)
        if any(map(_text, cells))
    ]
    if not columns:
        return []
    texts = zip(*(map(_text, cells) for _, cells in columns), strict=True)
    numeric = tuple(any(isinstance(cell, float | int) for cell in cells) for _, cells in columns)
    return [Grid(title, tuple(name for name, _ in columns), tuple(texts), numeric, note)]


def _text(cell: Cell) -> str:
    if cell is None or cell != cell:
        return ""
    return cell if isinstance(cell, str) else str(cell) if isinstance(cell, int) else number(cell)
