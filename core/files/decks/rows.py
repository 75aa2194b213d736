"""The lines of a deck as headings and tables of numbers.

A row is a line that starts with numbers; whatever follows them is a remark. Headings are never matched by their text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...model.checks import LARGEST_NUMBER
from ...problems import ModelError, Problem, listing
from ..text import NUMBER, caution, excerpt, number_text, plain, refusal, to_float

MAX_COLUMNS = 40

_NUMBER = re.compile(NUMBER)
_NUMBERS = re.compile(rf"(?:{NUMBER}(?:\s*+[,;]\s*+|\s++|$|(?=[!#<%]|//|\([^\W\d]))){{0,{MAX_COLUMNS}}}")
_COMMENT = re.compile(r"[!#%']|//")
_TIGHT_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_OTHER_SEPARATOR = re.compile(r";|[0-9.]\s++[-+0-9.]")
_REST_OF_A_NUMBER = re.compile(r"[eEdD][-+]?[0-9]+(?!\S)|[-+*/x×^]\s*[0-9.]")
_MISTYPED_NUMBER = re.compile(r"[-+.0-9]*[0-9]|[OolI][.0-9]|(?i:[-+]?(nan|inf))\b")


class Line(NamedTuple):
    """A line that is not blank: its `number` from 1, the `values` it starts with, and the rest."""

    number: int
    text: str
    values: list[float]
    remark: str

    @staticmethod
    def of(number: int, text: str) -> "Line":
        match = _NUMBERS.match(text)
        assert match is not None
        values = [to_float(word) for word in _NUMBER.findall(match[0])]
        return Line(number, text, values, text[match.end() :].strip(",; \t"))


@dataclass(frozen=True)
class Table:
    """Rows of `values` (rows, columns), nan where a row is short, with the `lines` (rows,) they stand on."""

    values: Floats
    lines: Ints

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, rows: Ints | Bools) -> "Table":
        return Table(self.values[rows], self.lines[rows])

    @property
    def widths(self) -> Ints:
        return np.asarray((~np.isnan(self.values)).sum(axis=1))

    def refuse(self, faulty: Bools, cause: str, values: Floats | None = None) -> None:
        """Refuse the first line that has something `faulty` (rows, ...). `cause` has {} for its entry in `values`."""
        if faulty.any():
            where = np.argwhere(faulty)
            first = tuple(where[self.lines[where[:, 0]].argmin()])
            shown = "" if values is None else number_text(float(values[first]))
            raise refusal(int(self.lines[first[0]]), cause.replace("{}", shown))

    def labels(self, columns: int | slice, noun: str, highest: int, lowest: int = 1) -> Ints:
        """Whole numbers that each name a `noun`, such as a node."""
        values = self.values[:, columns]
        faulty = (values != np.rint(values)) | (values < lowest) | (values > highest)
        self.refuse(faulty, f"there is no {noun} {{}}. Give a whole number from {lowest} to {highest}.", values)
        return values.astype(np.int64)

    def in_order(self, noun: str, highest: int) -> "Table":
        """The rows sorted by the number they start with, which no two may share."""
        table = self[np.argsort(self.labels(0, noun, highest), kind="stable")]
        numbers = table.values[:, 0]
        table.refuse(np.diff(numbers, prepend=0) == 0, f"{noun} {{}} is given twice. Correct one of them.", numbers)
        return table


class Rows:
    """Reads a deck from top to bottom, gathering warnings in `problems`.

    Each table must stand under a heading, which shows up a wrong count, unless `headings` is false.
    """

    def __init__(self, text: str, headings: bool = True) -> None:
        lines = [line.lstrip().rstrip(",; \t\f") for line in plain(text).split("\n")]
        self._numbers = np.flatnonzero(np.fromiter(map(bool, lines), bool)) + 1
        self._texts = list(filter(None, lines))
        self._headings, self._last = headings, ""
        self._empty: list[str] = []
        """The counts of the empty tables since the last row, whose headings are still to come."""
        self.position = 0
        self.problems: list[Problem] = []

    def ahead(self, step: int = 0) -> Line | None:
        """A line still to be read, or None past the end."""
        index = self.position + step
        return Line.of(int(self._numbers[index]), self._texts[index]) if index < len(self._texts) else None

    def remaining(self) -> Iterator[Line]:
        return (line for step in range(len(self._texts) - self.position) if (line := self.ahead(step)))

    def next_row(self) -> Line | None:
        """The next line that is clearly a row and not a remark, without reading it."""
        return next((line for line in self.remaining() if len(line.values) > bool(line.remark)), None)

    @property
    def line(self) -> int:
        """The number of the line read last."""
        return int(self._numbers[self.position - 1])

    def counts(self, columns: Sequence[str], lines: int = 1) -> list[int]:
        """A single row of whole numbers."""
        table = self.table(1, "", "counts", columns, MAX_COLUMNS, lines)
        values = table.values[:, : len(columns)]
        cause = "{} cannot be a count. Give a whole number that is not negative."
        table.refuse((values != np.rint(values)) | (values < 0), cause, values)
        self._last = ""
        return [int(value) for value in values[0]]

    def table(
        self,
        count: int,
        key: str,
        noun: str,
        columns: Sequence[str],
        optional: int = 0,
        lines: int = 1,
        headed: bool = True,
    ) -> Table:
        """`count` rows, as the count called `key` says, under a heading of usually so many `lines`.

        Each row has the `columns`, and may have `optional` ones after them. Unless `headed`, the heading may be blank.
        """
        if not count:
            self._empty.append(key)
            return Table(np.zeros((0, len(columns) + optional)), np.zeros(0, np.int64))
        reasons, self._empty = [self._last, *(f"{each} = 0" for each in self._empty)], []
        passed = self._pass_heading(len(columns), lines + len(reasons) - 1)
        if headed and self._headings and self._last and passed < len(reasons) and (line := self.ahead()):
            cause = f"a heading should stand here, since {reasons[passed]}. Correct that count, or add the heading."
            raise refusal(line.number, cause)
        self._last = f"{key} = {count} and that many {noun} have been read"
        table = self._plain_table(count, len(columns), optional)
        if table is not None:
            return table
        rows: list[Line] = []
        while len(rows) < count:
            line = self._next()
            if line is None or not (line.values or self._is_broken_row(line)):
                short = f"{len(rows)} of the {count:g} {noun} that {key} announces" if key else f"no {noun}"
                raise self._too_soon(line, short, "Add what is missing, or correct the count.")
            rows.append(self._row(line, columns, optional))
        return _tabled(rows, len(columns) + optional)

    def ended_list(self, noun: str, columns: Sequence[str], lines: int) -> Table:
        """Rows up to one that starts with 0."""
        self._pass_heading(len(columns), lines, listed=True)
        rows: list[Line] = []
        while (line := self._next()) is not None and (line.values or self._is_broken_row(line)):
            if line.values[:1] == [0]:
                return _tabled(rows, len(columns))
            rows.append(self._row(line, columns, 0))
        raise self._too_soon(line, f"no end to the list of {noun}", "End that list with a row that holds 0.")

    def _pass_heading(self, width: int, due: int, listed: bool = False) -> int:
        """Pass over text and count its lines. Only as many as are `due` may start with a number, as in "2 loads"."""
        start = self.position
        while (line := self.ahead()) is not None:
            if self.position - start >= due and (line.values or self._is_broken_row(line)):
                break
            worded = len(line.values) < width and bool(line.remark)
            if (line.values and not worded) or (listed and line.values[:1] == [0] and self.position > start):
                break
            self.position += 1
        return self.position - start

    def _is_broken_row(self, line: Line) -> bool:
        """Whether a line that does not start with a number is a row with a slip in its first word."""
        rest = Line.of(line.number, "".join(line.text.split(None, 1)[1:]))
        return bool(rest.values) and not rest.remark and len(line.text.split()) > 2 and not _COMMENT.match(line.text)

    def _next(self) -> Line | None:
        while (line := self.ahead()) is not None:
            self.position += 1
            if not _COMMENT.match(line.text):
                break
        return line

    def _too_soon(self, line: Line | None, found: str, remedy: str) -> ModelError:
        if line is None:
            return refusal(self.line, f"the file ends here with {found}; it may be cut short. {remedy}")
        return refusal(line.number, f"'{excerpt(line.text)}' is no row of numbers, and there are {found}. {remedy}")

    def _plain_table(self, count: int, width: int, optional: int) -> Table | None:
        """The table, all at once, if it is nothing but columns of numbers."""
        if count < 100 or self.position + count > len(self._texts):
            return None
        rows = slice(self.position, self.position + count)
        try:
            values = np.loadtxt(self._texts[rows], comments=None, ndmin=2)
        except ValueError:
            return None
        if len(values) < count or not width <= values.shape[1] <= width + optional:
            return None
        if not (np.abs(values) <= LARGEST_NUMBER).all():
            return None
        self.position += count
        return Table(values, self._numbers[rows])

    def _row(self, line: Line, columns: Sequence[str], optional: int) -> Line:
        found, most, quote = len(line.values), len(columns) + optional, f"'{excerpt(line.text)}'"
        numbers = line.text[: len(line.text) - len(line.remark)]
        commas = len(_TIGHT_COMMA.findall(numbers)) if _OTHER_SEPARATOR.search(numbers) else 0
        if commas and (found > len(columns) or optional) and found - commas >= min(len(columns), found - 1):
            cause = f"in {quote} a comma may be a decimal mark or stand between two numbers."
            raise refusal(line.number, f"{cause} Write decimals with a point, and no marks between thousands.")
        if found < len(columns):
            word = excerpt(line.remark).partition(" ")[0]
            cause = f"'{word}' is not a number" if word else f"{quote} has only {found} of {len(columns)} numbers"
            raise refusal(line.number, f"{cause}. Give {listing(columns, most=12)}.")
        if any(abs(value) > LARGEST_NUMBER for value in line.values[:most]):
            raise refusal(line.number, f"{quote} has a number past the limit of {LARGEST_NUMBER:g}. Correct it.")
        if found > most and not line.remark and (any(line.values[most:]) or re.search(r"\b000\b", line.text)):
            cause = f"{quote} has {found} numbers, where {most} belong."
            raise refusal(line.number, f"{cause} Give {listing(columns, most=12)}, and start a remark with !.")
        doubtful = _REST_OF_A_NUMBER.match(line.remark) or (optional and _MISTYPED_NUMBER.match(line.remark))
        if (doubtful or any(line.values[most:])) and len(self.problems) < 10:
            read = " ".join(map(number_text, line.values[:most]))
            self.problems.append(caution(line.number, f"{quote} is read as '{read}' and a remark. Check that."))
        return line


def _tabled(rows: list[Line], most: int) -> Table:
    width = min(max((len(row.values) for row in rows), default=most), most)
    values = np.array([(row.values + [np.nan] * width)[:width] for row in rows], dtype=float).reshape(-1, width)
    return Table(values, np.array([row.number for row in rows], dtype=np.int64))
