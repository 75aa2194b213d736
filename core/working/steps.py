"""What the working is made of.

Symbols and formulas are our own text, with `_{...}` for a subscript and `^{...}` for a superscript. Titles, sentences
and labels may hold the user's names, and are plain text.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints, Sparse


class Label(NamedTuple):
    """The name of a row or column, such as "B x", and for a freedom its number in the system, counted from 1."""

    name: str
    number: int | None = None

    @property
    def freedom(self) -> str:
        return "" if self.number is None else f"Q{self.number}"

    def __str__(self) -> str:
        return self.name if self.number is None else f"{self.name} ({self.freedom})"


def labels(names: Iterable[object]) -> tuple[Label, ...]:
    return tuple(Label(str(name)) for name in names)


@dataclass(frozen=True, eq=False)
class Matrix:
    """A number, a vector or a matrix. `name` is what a program would call it.

    A power of ten is taken out for display, unless a textbook would take out a `factor` or a `divisor`. That power
    follows the largest entry, or `scale`. Entries that are `lit` are marked; those below `noise` are round-off.
    """

    name: str
    symbol: str
    raw: ArrayLike
    unit: str = ""
    rows: tuple[Label, ...] = ()
    columns: tuple[Label, ...] = ()
    factor: float | None = None
    divisor: float | None = None
    scale: float | None = None
    noise: float = 0.0
    lit: Bools | None = None

    @cached_property
    def values(self) -> Floats:
        """The entries, with round-off set to 0."""
        values = np.asarray(self.raw, dtype=float)
        size = np.abs(values)
        largest = size.max(initial=0.0, where=np.isfinite(size))
        floor: Floats | float = 1e-13 * largest
        if self.rows and self.rows == self.columns:
            # A soft spring beside a stiff one is no round-off: judge each term by its own row and column.
            roots = np.sqrt(size.diagonal())
            floor = np.maximum(1e-12 * np.outer(roots, roots), 1e-15 * largest)
        return np.where(size <= np.maximum(floor, self.noise), 0.0, values)


@dataclass(frozen=True, eq=False)
class Pattern:
    """A matrix too large to read, of `size` rows, as a square of `cells` that are true where it has terms.

    `lit` holds the rows of the chosen element. `matrix` is the whole of it, where that is at hand.
    """

    name: str
    symbol: str
    size: int
    cells: Bools
    lit: Ints
    caption: str
    matrix: "Sparse | None" = None


@dataclass(frozen=True, eq=False)
class Picture:
    """The shape function of the freedom or node `name`, standing on its element. Coordinates are about 1, y up.

    `facets` (f, corners, 2) run from back to front, and have `heights` (f,). `base` and `rim` are the paths round the
    element and round the surface. `node` and the `probe`, which has its value too, are lines from one to the other.
    """

    symbol: str
    name: str
    polynomial: str
    base: Floats
    facets: Floats
    heights: Floats
    rim: Floats
    node: Floats
    probe: tuple[float, Floats] | None


@dataclass(frozen=True, eq=False)
class Step:
    """One line of a hand calculation. A step that is repeated at each Gauss point names its `point`, from 0."""

    title: str
    formula: str
    sentence: str
    matrices: tuple[Matrix, ...] = ()
    point: int | None = None
    pattern: Pattern | None = None
    pictures: tuple[Picture, ...] = ()


@dataclass(frozen=True, eq=False)
class Working:
    """The steps for one element or for the system. The `note` says what is missing, and why."""

    title: str
    steps: tuple[Step, ...]
    note: str = ""

    @property
    def points(self) -> int:
        """The number of Gauss points that have steps of their own."""
        return len({step.point for step in self.steps} - {None})

    def at_point(self, point: int) -> tuple[Step, ...]:
        """The steps with one Gauss point standing for all."""
        return tuple(step for step in self.steps if step.point in (None, point))

    def matrix(self, name: str, point: int = 0) -> Matrix:
        """The first matrix of this name."""
        return next(each for step in self.at_point(point) for each in step.matrices if each.name == name)
