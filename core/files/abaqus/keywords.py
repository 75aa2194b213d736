"""The text of an input file as keywords, each with its options and its rows of data."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.checks import LARGEST_NUMBER
from ...problems import ModelError
from ...progress import report
from ..text import NUMBER, decode, excerpt, plain, to_float

MOST_INCLUDES = 100
MOST_INCLUDED_BYTES = 500_000_000
LARGEST_LABEL = 999_999_999

_AT_ONCE = 500_000
"""Characters of a table that are read in one go. No other thread runs meanwhile, the window's included."""
_STARRED = re.compile(r"^[^\S\n]*+\*.*", re.MULTILINE)
_SIGNATURE = re.compile(r"^[^\S\n]*+\*[ \t]*+(node|element|include|heading|part)[ \t]*+(,|$)", re.I | re.MULTILINE)
_CELL = re.compile(r'(?:^|,)((?:"[^"]*+"|[^,])*+)')
_NUMBER = re.compile(NUMBER)
_WHOLE = re.compile(r"\+?([0-9]{1,18})(\.0*)?")


class Unsupported(ModelError):
    """The job needs something that Blockfem lacks, and would have another answer without it. Its mesh is sound."""


def is_abaqus(text: str) -> bool:
    return _SIGNATURE.search(text[:200_000]) is not None


def key_of(name: str) -> str:
    """Names and options are the same whatever their letter case, blanks and quotes."""
    return "".join(name.replace('"', "").split()).upper()


class Place(NamedTuple):
    """A line, and the included file that it is in, if any."""

    line: int
    file: str = ""

    def says(self, cause: str) -> str:
        return f"Line {self.line}{f' of {self.file}' if self.file else ''}: {cause}"

    def fault(self, cause: str) -> ModelError:
        return ModelError(self.says(cause))

    def lacking(self, what: str) -> Unsupported:
        return Unsupported(self.says(f"Blockfem cannot take {what}."))


class Row(NamedTuple):
    """A data line without its empty last cells. It is `open` if it ended with a comma."""

    place: Place
    cells: list[str]
    open: bool = False

    def word(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def number(self, column: int, default: float | None = None) -> float:
        word = self.word(column)
        if not word and default is not None:
            return default
        if not _NUMBER.fullmatch(word):
            raise self._wanted(column, "a number")
        if abs(value := to_float(word)) > LARGEST_NUMBER:
            raise self.place.fault(f"{excerpt(word)} is past the limit of {LARGEST_NUMBER:g}. Correct it.")
        return value

    def numbers(self, first: int, count: int) -> NDArray[np.float64]:
        """Several numbers, of which the empty ones are zero."""
        return np.array([self.number(column, 0.0) for column in range(first, first + count)])

    def whole(self, column: int, default: int | None = None) -> int:
        """A whole number that is not negative."""
        word = self.word(column)
        if not word and default is not None:
            return default
        if not (match := _WHOLE.fullmatch(word)) or int(match[1]) > LARGEST_LABEL:
            raise self._wanted(column, f"a whole number from 0 to {LARGEST_LABEL:,}")
        return int(match[1])

    def step(self, column: int) -> int:
        """An increment of labels: 1 if empty, and of either sign."""
        word = self.word(column)
        return (-Row(self.place, [word[1:]]).whole(0) if word.startswith("-") else self.whole(column, 1)) or 1

    def _wanted(self, column: int, what: str) -> ModelError:
        found = f"is '{excerpt(self.word(column))}'" if self.word(column) else "is missing"
        return self.place.fault(f"value {column + 1} {found}. Give {what}, with commas between the values.")


@dataclass
class Keyword:
    """`name` and the keys of `options` are as `key_of` gives them. `body` holds runs of data lines."""

    place: Place
    title: str
    name: str
    options: dict[str, str]
    body: list[tuple[Place, str]] = field(default_factory=list)

    def option(self, name: str) -> str | None:
        """The value of an option, which may be abbreviated; "" if it has none."""
        spellings = (name[:count] for count in range(len(name), min(len(name), 3) - 1, -1))
        return next((self.options[each] for each in spellings if each in self.options), None)

    def choice(self, name: str, default: str = "") -> str:
        return key_of(self.option(name) or default)

    def required(self, name: str) -> str:
        if not (value := self.option(name)):
            raise self.place.fault(f"{self.title} needs {name}=. Add it.")
        return value

    def allow(self, *names: str) -> None:
        """Refuse any other option, since it may change the answer."""
        for key in self.options:
            if not any(name.startswith(key) for name in names):
                raise self.place.lacking(f"{self.title} with the option {excerpt(key)}")

    def rows(self) -> Iterator[Row]:
        for start, text in self.body:
            for count, line in enumerate(plain(text).split("\n")):
                if line := line.strip():
                    cells = _cells(line) if "," in line or '"' in line else line.split()
                    while cells and not cells[-1]:
                        cells.pop()
                    yield Row(Place(start.line + count, start.file), cells, line.endswith(","))

    def filled_rows(self) -> list[Row]:
        return [row for row in self.rows() if row.cells]

    def table(self, kind: type) -> NDArray[Any] | None:
        """All the data at once, if it is a plain table of numbers. That is quick; `rows` takes anything."""
        text = "\n".join(text for _, text in self.body).replace(",\n", "\n").strip()
        if text.count("\n", 0, _AT_ONCE) < 49:
            return None
        try:
            tables: list[NDArray[Any]] = [
                np.loadtxt(lines, kind, delimiter=",", comments=None, ndmin=2) for lines in _batches(text)
            ]
            return np.concatenate(tables)
        except (ValueError, OverflowError):
            return None


def _batches(text: str) -> Iterator[list[str]]:
    start = 0
    while start < len(text):
        report("Reading the job", start / len(text))
        end = text.find("\n", start + _AT_ONCE) + 1 or len(text)
        if not text[start:end].isspace():
            yield text[start:end].split("\n")
        start = end


def _next_starred(text: str, position: int) -> re.Match[str] | None:
    """The next line that starts with a star. A search by the pattern alone takes seconds over a large mesh."""
    while (star := text.find("*", position)) >= 0:
        if match := _STARRED.match(text, text.rfind("\n", 0, star) + 1):
            return match
        position = text.find("\n", star) + 1 or len(text)
    return None


def _cells(line: str) -> list[str]:
    return [cell.replace('"', "").strip() for cell in (_CELL.findall(line) if '"' in line else line.split(","))]


def read_keywords(text: str, folder: Path | None) -> list[Keyword]:
    """All keywords, with the files that they include from `folder`. The first holds what comes before any."""
    reader = _Reader(folder)
    reader.read(text, "")
    return reader.keywords


class _Reader:
    def __init__(self, folder: Path | None) -> None:
        self.folder, self.includes, self.included_bytes = folder, 0, 0
        self.keywords = [Keyword(Place(1), "", "", {})]

    def read(self, text: str, file: str) -> None:
        position, line = 0, 1
        while match := _next_starred(text, position):
            self._data(Place(line, file), text[position : match.start()])
            line += text.count("\n", position, match.start())
            place, position, words = Place(line, file), match.end(), [plain(match[0]).strip()]
            if words[0].startswith("**"):
                continue
            while words[-1].endswith(",") and (more := _continuation(text, position)):
                position, line = position + 1 + len(more), line + 1
                words.append(plain(more).strip())
            self._keyword(place, "".join(words))
        self._data(Place(line, file), text[position:])

    def _data(self, place: Place, text: str) -> None:
        if text and not text.isspace():
            self.keywords[-1].body.append((place, text))

    def _keyword(self, place: Place, line: str) -> None:
        title, *cells = _cells(line)
        pairs = (cell.partition("=") for cell in cells if cell)
        options = {key_of(key): value.strip() for key, _, value in pairs}
        keyword = Keyword(place, excerpt(title), key_of(title[1:]) or "*", options)
        if keyword.name != "INCLUDE":
            self.keywords.append(keyword)
        if keyword.name == "INCLUDE" or "INPUT" in options:
            self._include(place, keyword.required("INPUT"))
            options.pop("INPUT", None)

    def _include(self, place: Place, name: str) -> None:
        self.includes += 1
        if self.includes > MOST_INCLUDES:
            raise place.fault(f"more than {MOST_INCLUDES} files are included. See that none includes itself.")
        shown, path = f"'{excerpt(name)}'", self._find(name)
        if path is None:
            raise place.fault(f"the included file {shown} was not found. Put it in the same folder as this file.")
        try:
            self.included_bytes += path.stat().st_size
            if self.included_bytes > MOST_INCLUDED_BYTES:
                raise place.fault(f"the included files pass the limit of {MOST_INCLUDED_BYTES:,} bytes. Use less.")
            data = path.read_bytes()
        except OSError as failure:
            raise place.fault(f"the included file {shown} cannot be read: {failure.strerror}.") from None
        try:
            text = decode(data)
        except ModelError as failure:
            raise place.fault(f"the included file {shown}: {failure}") from None
        self.read(text, shown)

    def _find(self, name: str) -> Path | None:
        """The file by its relative path, or else by its name alone, in any letter case, beside the job."""
        written = PureWindowsPath(name)
        try:
            if self.folder is None or (not written.anchor and self.folder.joinpath(*written.parts).is_file()):
                return self.folder and self.folder.joinpath(*written.parts)
            beside = (each for each in self.folder.iterdir() if each.name.casefold() == written.name.casefold())
            return next((each for each in beside if each.is_file()), None)
        except (OSError, ValueError):
            return None


def _continuation(text: str, position: int) -> str:
    """The line after `position` if it holds more options, and not data."""
    end = text.find("\n", position + 1)
    line = text[position + 1 : end if end >= 0 else None]
    flag = key_of(line.partition(",")[0]) in ("GENERATE", "INTERNAL", "UNSORTED", "PERTURBATION", "NLGEOM")
    return line if ("=" in line or flag) and not line.lstrip().startswith("*") else ""
