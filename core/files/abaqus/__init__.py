"""Abaqus and CalculiX input files.

Reading goes text -> keywords -> geometry -> groups, then materials and the step's conditions -> Model.
"""

from .keywords import is_abaqus
from .reader import read_abaqus
from .writer import write_abaqus

__all__ = ["is_abaqus", "read_abaqus", "write_abaqus"]
