"""From a model's geometry to nodes and elements."""

from .build import build_mesh
from .divisions import MAX_UNKNOWNS, refined
from .mesh import ElementSet, Mesh

__all__ = ["MAX_UNKNOWNS", "ElementSet", "Mesh", "build_mesh", "refined"]
