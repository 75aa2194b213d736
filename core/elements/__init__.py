"""Elements: their descriptions, and the matrices of many at once."""

from .element import Element
from .registry import ELEMENTS, linear_element, transition

__all__ = ["ELEMENTS", "Element", "linear_element", "transition"]
