"""The layers that draw a model."""

from ..canvas.scene import Layer


def model_layers() -> list[Layer]:
    return []
