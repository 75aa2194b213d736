"""The files of the programs in Chandrupatla and Belegundu's Introduction to Finite Elements in Engineering."""

from .listing import write_element_values, write_listing, write_nodal_values
from .models import NO_PROPERTIES
from .reader import read_deck
from .start import find_start
from .writer import write_deck

__all__ = [
    "NO_PROPERTIES",
    "find_start",
    "read_deck",
    "write_deck",
    "write_element_values",
    "write_listing",
    "write_nodal_values",
]
