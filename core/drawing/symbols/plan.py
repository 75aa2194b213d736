"""Symbols fixed to places in the model but sized in pixels, and the strokes they become in one picture.

Places are complex numbers in the model; offsets are complex numbers of pixels with y up. An `owner` is a position in
`Plan.items`. Everything of one kind is laid out in one pass, so thousands of symbols cost little more than one.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Bools, Floats, Ints, counting
from ...problems import Item
from ..sight import Complexes, Sight, as_complex, as_pairs, direction, in_sight, seen_part
from .glyphs import GLYPHS

_MARGIN = 80.0
_HEAD = 7.0


class Stamps(NamedTuple):
    """Copies (n,) of one glyph. `turn` gives each its direction and its size."""

    at: Complexes
    turn: Complexes
    offset: Complexes
    owner: Ints


class Rails(NamedTuple):
    """Segments (k, 2) whose ends are moved by `offset`."""

    at: Complexes
    offset: Complexes
    owner: Ints
    bold: Bools


class Rows(NamedTuple):
    """Segments (k, 2) of lines along which something is repeated about every `spacing` (k,) pixels.

    `along` (k, 2) is the fraction of the line at each end, and `size` (k,) its whole length. A glyph is turned by
    `second`; an arrow runs from the offset `first` to the offset `second`.
    """

    at: Complexes
    along: Floats
    size: Floats
    spacing: Floats
    first: Complexes
    second: Complexes
    owner: Ints


class Note(NamedTuple):
    """A text beyond `offset`, in the direction `away`."""

    at: complex
    offset: complex
    away: complex
    text: str
    owner: int


class Ink(NamedTuple):
    """Segments (k, 2, 2) and filled triangles (h, 3, 2) in pixels, with their owners."""

    strokes: Floats
    stroke_owner: Ints
    bold: Bools
    heads: Floats
    head_owner: Ints


_Table = TypeVar("_Table", Stamps, Rails, Rows)


def _joined(tables: list[_Table]) -> _Table:
    return type(tables[0])(*(np.concatenate(column) for column in zip(*tables, strict=True)))


def _filled(value: ArrayLike, shape: tuple[int, ...], kind: type) -> Any:
    return np.full(shape, value, kind)


@dataclass(eq=False)
class Plan:
    """Filled once through `stamp`, `rail`, `row` and `notes`, and then only read. Each item's role gives its colour."""

    items: list[Item] = field(default_factory=list)
    roles: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    name_directions: Complexes = field(default_factory=lambda: np.zeros(0, complex))
    """For each point of the model, where there is room for its name."""
    _stamps: dict[str, list[Stamps]] = field(default_factory=dict)
    _stand_ins: list[tuple[complex, complex, float, int]] = field(default_factory=list)
    _rails: list[Rails] = field(default_factory=list)
    _rows: dict[str, list[Rows]] = field(default_factory=dict)

    def stamp(self, glyph: str, at: Complexes, turn: ArrayLike, owner: ArrayLike, offset: ArrayLike = 0) -> None:
        turns, offsets = _filled(turn, at.shape, complex), _filled(offset, at.shape, complex)
        self._stamps.setdefault(glyph, []).append(Stamps(at, turns, offsets, _filled(owner, at.shape, int)))

    def clamp_if_short(self, at: complex, outward: complex, size: float, owner: int) -> None:
        """For a held side of this `size`, whose own hatching vanishes when it is short in the picture."""
        self._stand_ins.append((at, outward, size, owner))

    def rail(self, at: Complexes, offset: ArrayLike, owner: int, bold: bool = False) -> None:
        offsets = _filled(offset, at.shape, complex)
        self._rails.append(Rails(at, offsets, np.full(len(at), owner), np.full(len(at), bold)))

    def row(self, glyph: str, at: Complexes, spacing: float, first: ArrayLike, second: ArrayLike, owner: int) -> None:
        """The glyph "" is an arrow."""
        sizes = np.abs(at[:, 1] - at[:, 0])
        reached, count = np.r_[0, np.cumsum(sizes)], len(at)
        if reached[-1] > 0:
            along = np.stack([reached[:-1], reached[1:]], axis=1) / reached[-1]
            ends = [_filled(each, at.shape, complex) for each in (first, second)]
            row = Rows(at, along, np.full(count, reached[-1]), np.full(count, spacing), *ends, np.full(count, owner))  # type: ignore[call-arg]
            self._rows.setdefault(glyph, []).append(row)

    @cached_property
    def stamps(self) -> dict[str, Stamps]:
        return {glyph: _joined(tables) for glyph, tables in self._stamps.items()}

    @cached_property
    def rails(self) -> list[Rails]:
        return [_joined(self._rails)] if self._rails else []

    @cached_property
    def rows(self) -> dict[str, Rows]:
        return {glyph: _joined(tables) for glyph, tables in self._rows.items()}

    @cached_property
    def owner_of(self) -> dict[Item, int]:
        return {item: owner for owner, item in enumerate(self.items)}

    @cached_property
    def role_array(self) -> Any:
        return np.array(self.roles, str)

    @cached_property
    def _note_places(self) -> Complexes:
        return np.array([note[:2] for note in self.notes], complex).reshape(-1, 2)

    def notes_in(self, sight: Sight) -> tuple[Ints, Floats]:
        """The positions in `notes` of those in the picture, and their pixels."""
        pixels = as_pairs(_pixels(sight, self._note_places[:, 0]) + self._note_places[:, 1].conj())
        seen = np.flatnonzero(in_sight(pixels, sight))
        return seen, pixels[seen]

    def ink(self, sight: Sight) -> Ink:
        pen = _Pen()
        for glyph, stamps in self.stamps.items():
            at = _pixels(sight, stamps.at) + stamps.offset.conj()
            seen = np.flatnonzero(in_sight(as_pairs(at), sight, _MARGIN))
            if len(seen) > 12:
                seen = seen[_thinned(at[seen], stamps.turn[seen])]
            pen.glyphs(glyph, at[seen], stamps.turn[seen], stamps.owner[seen])
        if short := [each for each in self._stand_ins if each[2] * sight.scale < 16]:
            places, turns, _, owners = map(np.array, zip(*short, strict=True))
            pen.glyphs("clamp", _pixels(sight, places) + 3 * turns.conj(), turns, owners)
        for rails in self.rails:
            pen.lines(_pixels(sight, rails.at) + rails.offset.conj(), rails.owner, rails.bold)
        for glyph, rows in self.rows.items():
            segment, t = _samples(rows, sight)
            place, first, second = (
                ends[segment, 0] * (1 - t) + ends[segment, 1] * t for ends in (rows.at, rows.first, rows.second)
            )
            along = _pixels(sight, place)
            if glyph:
                pen.glyphs(glyph, along, second, rows.owner[segment])
            else:
                pen.arrows(along + first.conj(), along + second.conj(), rows.owner[segment])
        return pen.ink()


def _pixels(sight: Sight, at: Complexes) -> Complexes:
    return as_complex(sight.pixels(as_pairs(at)))


def _thinned(at: Complexes, turn: Complexes) -> Ints:
    """One of those that face the same way in each small square, which is larger when there are very many."""
    square = 11.0
    while True:
        cells = np.floor((at.real - at.real.min()) / square) * 4096 + np.floor((at.imag - at.imag.min()) / square)
        kept = np.unique(cells * 16 + np.rint(np.angle(turn) * 2), return_index=True)[1]
        if len(kept) <= 400:
            return kept
        square *= 1.5


def _samples(rows: Rows, sight: Sight) -> tuple[Ints, Floats]:
    """Evenly spaced places on the visible part of each line, both ends included: the segment and the fraction of it."""
    enter, leave = seen_part(sight.pixels(as_pairs(rows.at)), sight, _MARGIN)
    steps = np.maximum(np.rint(rows.size * sight.scale / rows.spacing), 1)
    start, span = rows.along[:, 0] * steps, np.maximum((rows.along[:, 1] - rows.along[:, 0]) * steps, 1e-12)
    first = np.ceil(start + span * enter - 1e-9)
    last = np.floor(start + span * leave + np.where(rows.along[:, 1] >= 1, 1e-9, -1e-9))
    segment, step = counting(np.where(enter <= leave, np.clip(last - first + 1, 0, 2000), 0).astype(int))
    return segment, (first[segment] + step - start[segment]) / span[segment]


class _Pen:
    def __init__(self) -> None:
        self._lines: list[tuple[Any, ...]] = [(np.zeros((0, 2), complex), np.zeros(0, int), np.zeros(0, bool))]
        self._heads: list[tuple[Any, ...]] = [(np.zeros((0, 3), complex), np.zeros(0, int))]

    def lines(self, segments: Complexes, owner: Ints, bold: bool | Bools) -> None:
        self._lines.append((segments, owner, np.full(len(owner), bold)))

    def glyphs(self, name: str, at: Complexes, turn: Complexes, owner: Ints) -> None:
        def placed(shapes: Complexes) -> tuple[Complexes, Ints]:
            copies = at[:, None, None] + (turn[:, None, None] * shapes).conj()
            return copies.reshape(-1, shapes.shape[1]), np.repeat(owner, len(shapes))

        glyph = GLYPHS[name]
        self.lines(*placed(glyph.thin), False)
        self.lines(*placed(glyph.bold), len(at) < 60)
        self._heads.append(placed(glyph.heads))

    def arrows(self, tails: Complexes, tips: Complexes, owner: Ints) -> None:
        back = direction(tails - tips) * np.minimum(np.abs(tails - tips), _HEAD)
        self.lines(np.stack([tails, tips + back / 2], axis=1), owner, False)
        self._heads.append((tips[:, None] + back[:, None] * np.array([0, 1 + 0.36j, 1 - 0.36j]), owner))

    def ink(self) -> Ink:
        strokes, owner, bold = (np.concatenate(column) for column in zip(*self._lines, strict=True))
        heads, head_owner = (np.concatenate(column) for column in zip(*self._heads, strict=True))
        return Ink(as_pairs(strokes), owner, bold, as_pairs(heads), head_owner)
