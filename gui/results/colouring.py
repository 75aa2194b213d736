"""The colours of a field. Every map keeps its order for colour-blind eyes and in grey."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtGui import QColor

from ...core.arrays import Floats
from ...core.drawing.results.field_plot import FieldPlot
from ...core.drawing.results.levels import Levels, fixed_levels, nice_levels
from .options import Options

COLOUR_MAPS = {
    "automatic": "Automatic",
    "viridis": "Purple to yellow",
    "cividis": "Blue to yellow",
    "diverging": "Blue to red about zero",
    "grey": "Grey",
}
# Evenly spaced colours. The first two sample the public-domain maps of those names.
_ANCHORS = {
    "viridis": "440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725",
    "cividis": "00224e 1a386f 434e6c 61656f 7d7c78 9b9476 bcae6c dec958 fee838",
    "diverging": "0a3f7d 1f74b8 66aad8 b8d9ec f3f2ee fbd3a8 f09a52 d2571a 8c2406",
    "grey": "f2f2f2 404040",
}
_CHANNELS = {name: np.frombuffer(bytes.fromhex(text), np.uint8).reshape(-1, 3) for name, text in _ANCHORS.items()}
_BELOW, _ABOVE = 0xFFB9BEC6, 0xFF5F646C
_SHADES = 250
CASE_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")


@dataclass(frozen=True)
class Colouring:
    """With `locked` levels, values beyond them are grey."""

    levels: Levels
    colour_map: str
    smooth: bool
    locked: bool

    @property
    def shades(self) -> int:
        """How many colours there are between the lowest and the highest level."""
        return _SHADES if self.smooth and not self.levels.uniform else self.levels.count

    @cached_property
    def table(self) -> list[int]:
        """As ARGB: the colour below the range, each shade, and the colour above it."""
        channels = _CHANNELS[self.colour_map]
        places, at = self._places(), np.linspace(0, 1, len(channels))
        red, green, blue = (np.interp(places, at, channel).round().astype(np.int64) for channel in channels.T)
        shades: list[int] = (0xFF000000 + (red << 16) + (green << 8) + blue).tolist()
        return [_BELOW, *shades, _ABOVE] if self.locked else [shades[0], *shades, shades[-1]]

    def entries(self, values: Floats) -> Floats:
        """The place of each value in `table`, to be rounded down. It may lie beyond either end."""
        return self.levels.position(values) * (self.shades / self.levels.count) + 1

    def colour(self, entry: float) -> QColor:
        return QColor.fromRgba(self.table[min(max(int(entry), 0), self.shades + 1)])

    def _places(self) -> Floats:
        """Where each shade is on the map, from 0 to 1. On the diverging map, zero stays in the pale middle."""
        low, high = self.levels.low, self.levels.high
        if self.colour_map != "diverging":
            return np.linspace(0, 1, self.shades) if self.shades > 1 else np.array([0.55])
        if self.levels.uniform:
            return np.array([0.5 + 0.2 * np.sign(low)])
        middles = low + (high - low) * (np.arange(self.shades) + 0.5) / self.shades
        nearest = max(low, -high, 0.0)
        strength = (np.abs(middles) - nearest) / (max(high, -low) - nearest)
        least = 0.0 if self.smooth else 0.08
        return np.asarray(0.5 + 0.5 * np.sign(middles) * (least + (1 - least) * strength))


def colouring(plot: FieldPlot, options: Options) -> Colouring:
    lock = options.lock if options.lock and options.lock.field == plot.field.name else None
    if lock:
        levels = fixed_levels(lock.low, lock.high, options.bands)
    else:
        levels = nice_levels(plot.lowest.value, plot.highest.value, options.bands)
    automatic = "diverging" if plot.field.signed else "viridis"
    name = automatic if options.colour_map == "automatic" else options.colour_map
    return Colouring(levels, name, options.style == "smooth", lock is not None)
