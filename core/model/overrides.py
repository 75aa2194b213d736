"""The same model with another element or plane state, as the command's options and a study ask for."""

from dataclasses import replace

from ..problems import ModelError
from .model import Model


def with_element(model: Model, element: str) -> Model:
    """Use `element` in every block."""
    if model.mesh is not None and {cells.element for cells in model.mesh.cells} != {element}:
        raise ModelError(
            f"A given mesh keeps its own elements, so it cannot become {element}. "
            "Mesh it again in the program it came from, or leave the element out."
        )
    return replace(model, blocks={name: replace(block, element=element) for name, block in model.blocks.items()})
