"""Round numbers for pictures: the levels of a legend, and the scale of a deformed shape."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats

_STEPS = (1.0, 2.0, 2.5, 5.0, 10.0)
_SLACK = 1e-3
"""A value this fraction of a band below a level counts as on it, so that a patch at just that level is not speckled."""


@dataclass(frozen=True)
class Levels:
    """`count` equal bands from `low` to `high`. With the two equal, the field is uniform."""

    low: float
    high: float
    count: int

    @property
    def uniform(self) -> bool:
        return self.low == self.high

    @property
    def edges(self) -> Floats:
        """(count + 1,), with a true zero."""
        edges = np.linspace(self.low, self.high, self.count + 1)
        return np.where(np.abs(edges) < 1e-9 * (self.high - self.low), 0.0, edges)

    def position(self, values: Floats) -> Floats:
        """Values counted in bands: band k holds the positions from k up to k + 1, and the top level is in the last."""
        if self.uniform:
            return np.full(values.shape, 0.5)
        position = (values - self.low) * (self.count / (self.high - self.low)) + _SLACK
        return np.where(np.abs(position - self.count) < 3 * _SLACK, self.count - _SLACK, position)


def nice_levels(low: float, high: float, most: int) -> Levels:
    """At most `most` bands (two or more) between round numbers, which cover the range."""
    if not high > low:
        return Levels(low, low, 1)
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    for step in (factor * decade for decade in (power, 10 * power) for factor in _STEPS):
        first, last = math.floor(low / step + _SLACK / 2), math.ceil(high / step - _SLACK / 2)
        if last - first <= max(most, 2):
            break
    return Levels(first * step, last * step, last - first)


def fixed_levels(low: float, high: float, most: int) -> Levels:
    """Bands from exactly `low` to `high`: between round numbers if the ends allow it."""
    nice = nice_levels(low, high, most)
    fits = abs(nice.low - low) + abs(nice.high - high) <= 1e-9 * (high - low)
    return Levels(low, high, nice.count if fits else most)


def round_down(value: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is not above a positive `value`."""
    exponent = math.floor(math.log10(value) + 1e-9)
    return next(found for digit in (5, 2, 1) if (found := float(f"{digit}e{exponent}")) <= value * (1 + 1e-8))


def automatic_scale(size: float, largest: float, share: float = 0.08) -> float:
    """A round scale that draws the `largest` displacement at up to `share` of the model's `size`.

    A displacement that is plain to see as it is keeps its true scale.
    """
    if not largest > 1e-290 * size:
        return 1.0
    scale = share * size / largest
    return 1.0 if 0.4 <= scale <= 1 else round_down(scale)


def steady(old: float, wanted: float, dragging: bool) -> float:
    """The scale after an edit: the `old` one, so that the change can be seen, unless it has become useless.

    In the middle of a drag it never grows, and shrinks only to keep the shape in sight.
    """
    if dragging:
        return min(old, 5 * wanted)
    return old if wanted / 3 <= old <= 2.5 * wanted else wanted
