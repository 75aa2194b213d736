"""What the first lines of a file say: whether it is a deck, of which kind, and its title."""

from itertools import islice
from typing import NamedTuple

from .rows import Line, Rows

_HEAD = 20_000
_FIRST_LINES = 12
"""The counts are on line 4 of a tidy deck; this leaves room for more banner lines."""


class Start(NamedTuple):
    """The `position` of the first counts among the lines that are not blank. Unless `sure`, they are malformed."""

    title: str
    position: int
    meshgen: bool
    sure: bool


def find_start(text: str) -> Start | None:
    """The start of a deck, known by the shape of its first two rows of counts; None if there is no such thing."""
    lines = list(islice(Rows(text[:_HEAD]).remaining(), _FIRST_LINES + 4))
    rows = [index for index, line in enumerate(lines[:_FIRST_LINES]) if line.values and line.number > 2]
    for index in rows:
        first = lines[index].values
        later = (line for line in lines[index + 1 : index + 5] if len(line.values) > 2 * bool(line.remark))
        second = next(later, Line(0, "", [], "")).values
        meshgen = first in ([3], [4]) and len(second) == 3 and min(second[:2]) >= 1
        if meshgen and any(line.values in ([3], [4]) for line in lines[index + 1 : index + 2]):
            continue
        if meshgen or (len(first), len(second)) in ((6, 5), (6, 3), (7, 3)):
            return Start(_title(text, lines[: index + 1]), index, meshgen, True)
    for index in rows:
        line = lines[index]
        if 2 <= index <= 4 and not lines[index - 1].values:
            return Start("", index, len(line.values) == 1 and not line.remark, False)
    return None


def _title(text: str, lines: list[Line]) -> str:
    """Line 2, allowing for blank lines that were put in. `lines` run up to the counts, under their heading."""
    above = [line.number for line in lines[:-2]]
    if lines[-1].number == 4:
        number = 2
    elif len(above) > 1 or above not in ([], [1]):
        number = above[:2][-1]
    else:
        number = 1 if lines[-1].number == 3 else 0
    return text[:_HEAD].split("\n")[number - 1].strip() if number else ""
