"""MESHGEN's input: a grid of blocks, NS spans along S by NW along W, with its corners numbered S fastest from 1."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...meshing import MAX_UNKNOWNS
from ...model.model import Pair
from ...problems import Problem
from ..text import caution, excerpt, refusal
from .rows import Rows, Table
from .start import Start

MAX_BLOCKS = 2500

Span = tuple[int, int]
"""The side of a block, by its two corners, the lower number first."""


class Merge(NamedTuple):
    """The corners along two sides, in the order in which they are merged."""

    first: list[int]
    second: list[int]
    line: int


@dataclass(frozen=True)
class Grid:
    """`materials` holds the blocks that are not void. `corners_line` is where the list of corners ends."""

    title: str
    element: str
    along_s: list[int]
    along_w: list[int]
    materials: dict[int, int]
    corners: dict[int, Pair]
    corners_line: int
    mids: dict[Span, Pair]
    merges: list[Merge]

    @property
    def width(self) -> int:
        """The number of corners in a row."""
        return len(self.along_s) + 1

    def ring(self, block: int) -> list[int]:
        """A block's corners, first along S and then along W."""
        first = block + (block - 1) // len(self.along_s)
        return [first, first + 1, first + 1 + self.width, first + self.width]

    def spans(self, block: int) -> list[Span]:
        ring = self.ring(block)
        return spans_along([*ring, ring[0]])

    def divisions(self, span: Span) -> int:
        j, i = divmod(span[0] - 1, self.width)
        return self.along_s[i] if span[1] == span[0] + 1 else self.along_w[j]


def spans_along(corners: list[int]) -> list[Span]:
    return [(min(pair), max(pair)) for pair in pairwise(corners)]


def read_grid(text: str, start: Start) -> tuple[Grid, list[Problem]]:
    rows = Rows(text)
    rows.position = start.position
    line = rows.ahead()
    assert line is not None
    if line.values not in ([3], [4]):
        raise refusal(line.number, f"'{excerpt(line.text)}' is not MESHGEN's nodes per element. Give 3 or 4.")
    rows.position += 1
    spans_s, spans_w, pairs = rows.counts(["NS", "NW", "the number of merged pairs"], lines=2)
    if not 1 <= spans_s * spans_w <= MAX_BLOCKS:
        cause = f"NS times NW is {spans_s * spans_w:g}. Give at least one block, up to the limit of {MAX_BLOCKS}."
        raise refusal(rows.line, cause)
    along_s, along_w = _divisions(rows, spans_s, "S", 2), _divisions(rows, spans_w, "W", 1)
    listed = _list(rows, "block", spans_s * spans_w, ["its material"], 2)
    materials = dict.fromkeys(range(1, spans_s * spans_w + 1), 1)
    materials |= zip(
        listed.values[:, 0].astype(int).tolist(), listed.labels(1, "material", 10**6, 0).tolist(), strict=True
    )
    materials = {block: material for block, material in materials.items() if material}
    if not materials:
        raise refusal(rows.line, "every block is void. Give one a material.")
    width, count = spans_s + 1, (spans_s + 1) * (spans_w + 1)
    corners = dict(_points(rows, "corner", count, 2))
    corners_line = rows.line
    mids = {
        (first, first + 1): point
        for side, point in _points(rows, "S-side", spans_s * (spans_w + 1), 2)
        for first in [side + (side - 1) // spans_s]
    }
    mids |= {(side, side + width): point for side, point in _points(rows, "W-side", width * spans_w, 1)}
    table = rows.table(
        pairs, "the count of pairs", "merged pairs", ["the pair's number", *_MERGED], lines=2, headed=False
    )
    merges = [
        Merge(_corners_along(a, b, width, line), _corners_along(c, d, width, line), line)
        for (a, b, c, d), line in zip(
            table.labels(slice(1, 5), "corner", count).tolist(), table.lines.tolist(), strict=True
        )
    ]
    if (left := rows.next_row()) and any(left.values):
        cause = f"'{excerpt(left.text)}' and all after it is left out, since the count of merged pairs is {pairs}."
        rows.problems.append(caution(left.number, f"{cause} Raise that count if these sides are to be merged."))
    element = "T3" if line.values == [3] else "Q4"
    grid = Grid(start.title, element, along_s, along_w, materials, corners, corners_line, mids, merges)
    _check_merges(grid)
    return grid, rows.problems


_MERGED = ["the first side's first corner", "its second", "the second side's first corner", "its second"]


def _divisions(rows: Rows, count: int, letter: str, lines: int) -> list[int]:
    columns = ["the span's number", "its divisions"]
    table = rows.table(count, f"N{letter}", f"{letter}-spans", columns, lines=lines, headed=False)
    table = table.in_order(f"{letter}-span", count)
    values = table.values[:, 1]
    faulty = (values != np.rint(values)) | (values < 1) | (values > MAX_UNKNOWNS)
    table.refuse(
        faulty, f"the span has {{}} divisions. Give a whole number from 1 to the limit of {MAX_UNKNOWNS:,}.", values
    )
    return [int(value) for value in values]


def _list(rows: Rows, noun: str, highest: int, columns: list[str], lines: int) -> Table:
    """A list in which a later row for the same number overwrites an earlier one, as in MESHGEN."""
    table = rows.ended_list(f"{noun}s", [f"the {noun}'s number", *columns], lines)
    numbers = table.labels(0, noun, highest)
    again = np.delete(np.arange(len(table)), np.unique(numbers, return_index=True)[1])
    for row in again[:3]:
        cause = f"{noun} {numbers[row]} is given twice, and this row overwrites the earlier one. Remove one of them."
        rows.problems.append(caution(int(table.lines[row]), cause))
    return table


def _points(rows: Rows, noun: str, highest: int, lines: int) -> Iterator[tuple[int, Pair]]:
    return ((int(number), (x, y)) for number, x, y in _list(rows, noun, highest, ["x", "y"], lines).values.tolist())


def _corners_along(first: int, last: int, width: int, line: int) -> list[int]:
    same_row = (first - 1) // width == (last - 1) // width
    if same_row == ((first - last) % width == 0):
        cause = f"corners {first} and {last} are not the ends of a side."
        raise refusal(line, f"{cause} Give two corners in the same row or the same column of the grid.")
    step = (1 if same_row else width) * (1 if last > first else -1)
    return list(range(first, last + step, step))


def _check_merges(grid: Grid) -> None:
    present = {span for block in grid.materials for span in grid.spans(block)}
    for merge in grid.merges:
        first, second = spans_along(merge.first), spans_along(merge.second)
        totals = [sum(map(grid.divisions, spans)) for spans in (first, second)]
        if totals[0] != totals[1]:
            cause = f"the first side has {totals[0]} divisions and the second {totals[1]}, so they cannot be merged."
            raise refusal(merge.line, f"{cause} Make the divisions agree.")
        for span in (*first, *second):
            if span not in present:
                cause = f"only void blocks have the side from corner {span[0]} to {span[1]}."
                raise refusal(merge.line, f"{cause} Merge sides of blocks that have a material.")
