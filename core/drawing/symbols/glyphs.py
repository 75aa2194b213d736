"""The symbols of a mechanics textbook, in pixels. Each stands on the origin and reaches along the real axis."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..sight import Complexes

ARROW = 46.0
"""The length of a point force's arrow."""


@dataclass(frozen=True, eq=False)
class Glyph:
    """Thin and bold segments (k, 2), filled triangles (h, 3), and how far all that reaches."""

    thin: Complexes
    bold: Complexes
    heads: Complexes
    reach: float


def _line(*points: complex) -> Complexes:
    return np.stack([points[:-1], points[1:]], axis=1).astype(complex)


def _arc(centre: complex, radius: ArrayLike, start: float = 0, stop: float = 360, pieces: int = 10) -> Complexes:
    return _line(*(centre + np.asarray(radius) * np.exp(1j * np.radians(np.linspace(start, stop, pieces + 1)))))


def _hatch(x: float, half: float) -> Complexes:
    return np.concatenate([_line(x + y * 1j, x + 6 + (y - 5) * 1j) for y in np.arange(2 - half, half + 1, 4.4)])


def _wall(x: float, half: float) -> Complexes:
    return _line(x - half * 1j, x + half * 1j)


def _head(tip: complex, towards: complex, size: float = 10) -> Complexes:
    return np.array([tip + size * towards / abs(towards) * np.array([0, -1 + 0.36j, -1 - 0.36j])])


def _glyph(thin: list[Complexes], bold: list[Complexes], *heads: Complexes) -> Glyph:
    lines = [np.concatenate([np.zeros((0, 2), complex), *each]) for each in (thin, bold)]
    triangles = np.concatenate([np.zeros((0, 3), complex), *heads])
    return Glyph(lines[0], lines[1], triangles, max(each.real.max(initial=0) for each in (*lines, triangles)))


def _moment(sense: int) -> Glyph:
    tip, neck = (17 * np.exp(1j * np.radians(sense * angle)) for angle in (135, 102))
    return _glyph([], [_arc(0, 17, -sense * 125, sense * 108, 20)], _head(tip, tip - neck))


_ZIGZAG = _line(0, 6, 8 + 5j, 12 - 5j, 16 + 5j, 20 - 5j, 24 + 5j, 26, 32)
_SPIRAL = _arc(0, np.linspace(2, 14, 37), 0, 720, 36)
_WHEELS = [_arc(16.5 + y * 1j, 3.2) for y in (-4.5, 4.5)]
_STEM = [_arc(0, 4.5, 30, 330), _line(3.9 + 2.25j, 17 + 2.25j), _line(3.9 - 2.25j, 17 - 2.25j)]

GLYPHS = {
    "pin": _glyph([_hatch(16, 13)], [_line(16 + 9j, 0, 16 - 9j), _wall(16, 14)]),
    "roller": _glyph([*_WHEELS, _hatch(20, 13)], [_line(0, 13 + 9j, 13 - 9j, 0), _wall(20, 14)]),
    "clamp": _glyph([_hatch(0, 17), _hatch(0, 17) + 3 - 2.5j], [_wall(0, 18), _wall(1, 18)]),
    "guide": _glyph([_arc(4.5 + y * 1j, 3.2) for y in (-8, 0, 8)] + [_hatch(8, 15)], [_wall(0, 13), _wall(8, 16)]),
    "lock": _glyph([], [_line(7 + 7j, 7 - 7j, -7 - 7j, -7 + 7j, 7 + 7j)]),
    "spring": _glyph([_hatch(32, 9)], [_ZIGZAG, _wall(32, 10)]),
    "coil": _glyph([_SPIRAL, _line(14, 24), _hatch(24, 7)], [_wall(24, 8)]),
    "tie": _glyph([], [_line(7, 7j, -7, -7j, 7)]),
    "settlement": _glyph([_line(0, 5), _line(8, 13), _wall(0, 4)], [], _head(22, 1, 8)),
    "push": _glyph([], [_line(ARROW, 11)], _head(2, -1, 12)),
    "pull": _glyph([], [_line(0, ARROW - 9)], _head(ARROW, 1, 12)),
    "anticlockwise": _moment(1),
    "clockwise": _moment(-1),
    "field": _glyph(
        [_line(-12 + y * 1j, 7 + y * 1j) for y in (-8, 0, 8)], [], *(_head(13 + y * 1j, 1, 7) for y in (-8, 0, 8))
    ),
    "heat": _glyph([*_STEM, _arc(17, 2.25, -90, 90, 4)], [_line(0, 11), _arc(0, 1.2, pieces=5)]),
    # These two are repeated along a side.
    "ground": _glyph([_line(0, 8 - 7j)], []),
    "wheel": _glyph([_arc(4.5, 3.6), _line(9 + 3.5j, 15 - 1.5j), _line(9 - 3.5j, 15 - 8.5j)], []),
}
