"""Numbers, names and lists as both Abaqus and CalculiX read them."""

from collections.abc import Iterator

from ...arrays import Floats, Ints
from ..text import ascii_name

_PER_LINE = 10
AT_ONCE = 10_000
"""Lines that are made in one go. No other thread runs meanwhile, the window's included."""


def number(value: float) -> str:
    """At most 20 characters, and always with a point."""
    digits, mark, power = f"{value + 0.0:.13g}".partition("e")
    return f"{digits if '.' in digits else digits + '.'}{mark}{power}"


def table(labels: Ints, values: Floats | Ints) -> Iterator[str]:
    """A line for each label with its `values` (rows, k)."""
    for start in range(0, len(labels), AT_ONCE):
        rows, spell = slice(start, start + AT_ONCE), number if values.dtype.kind == "f" else str
        columns = [map(str, labels[rows].tolist()), *(map(spell, column.tolist()) for column in values[rows].T)]
        yield from map(", ".join, zip(*columns, strict=True))


def listed(labels: Ints) -> Iterator[str]:
    for start in range(0, len(labels), _PER_LINE):
        yield ", ".join(map(str, labels[start : start + _PER_LINE].tolist()))


class Names:
    """Gives out names of ASCII letters, digits and underscores that differ in more than their case."""

    def __init__(self, *reserved: str) -> None:
        self._taken = {name.upper() for name in reserved}

    def new(self, name: str, stem: str) -> str:
        base = ascii_name(name)[:30]
        base = base if base[:1].isalpha() else f"{stem}_{base}".rstrip("_")
        free, count = base, 1
        while free.upper() in self._taken:
            count += 1
            free = f"{base}_{count}"
        self._taken.add(free.upper())
        return free
