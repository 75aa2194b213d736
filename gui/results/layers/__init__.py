"""The layers of the results view, for the canvas and for pictures alike."""

from ...canvas.scene import Layer
from .base import Stage
from .body import Body, Members
from .legend import Legend, LegendRoom
from .marks import Extremes, Pins, ReactionArrows

__all__ = ["Stage", "result_layers"]


def result_layers(stage: Stage, bare: bool = False) -> list[Layer]:
    """`bare` leaves out the legend and all text, as for a thumbnail."""
    room = LegendRoom(stage)
    worded = [] if bare else [room, Extremes(stage), Pins(stage), ReactionArrows(stage), Legend(room)]
    return [Body(stage), Members(stage), *worded]
