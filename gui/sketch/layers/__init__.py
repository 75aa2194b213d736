"""The layers that draw a model: all of the sketch and mesh views, and the outline and symbols of the results view."""

from ...canvas.scene import Layer
from ..drawings import Display, Drawings
from .body import Fills, Outlines
from .grid import Grid
from .marks import Marks, Points
from .mesh import MeshLines, Numbers
from .symbols import Symbols

__all__ = ["Display", "layers_of", "model_layers"]


def model_layers(display: Display | None = None) -> list[Layer]:
    """For a picture."""
    return layers_of(Drawings(display or Display()))


def layers_of(drawings: Drawings) -> list[Layer]:
    return [kind(drawings) for kind in (Grid, Fills, MeshLines, Outlines, Marks, Symbols, Points, Numbers)]
