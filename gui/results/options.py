"""What the user has chosen about how results look."""

from dataclasses import dataclass
from typing import NamedTuple

STYLES = {"bands": "Filled bands", "smooth": "Smooth colour", "lines": "Contour lines", "plain": "No colour"}


class Lock(NamedTuple):
    """A range of the legend that stays as it is while its `field` is shown."""

    field: str
    low: float
    high: float


@dataclass(frozen=True)
class Options:
    """Where None is allowed, it leaves the choice to the model: reactions show on members, and modes move."""

    style: str = "bands"
    bands: int = 12
    colour_map: str = "automatic"
    lock: Lock | None = None
    scale: float | None = None
    """Of the deformation. Without one it is the automatic scale times `magnify`."""
    magnify: float = 1.0
    animate: bool | None = None
    mesh: bool = False
    crosses: bool = False
    reactions: bool | None = None
    extremes: bool = True
    tension_side: bool = True
    """Whether a bending moment is drawn on the side in tension."""
