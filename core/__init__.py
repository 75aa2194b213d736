"""Blockfem without a window.

The names in `__all__` are the public interface, described in docs/python.md. Everything below this package is
internal and may change.
"""

from .files.exporting import export
from .files.opening import load, save
from .meshing import refined
from .model import Analysis, Block, Load, Material, Member, Model, Region, Section, Side, Support, Tie
from .model.overrides import with_element
from .problems import ModelError
from .results.convergence import Study, converge
from .results.result import Result, solve

__all__ = [
    "Analysis",
    "Block",
    "Load",
    "Material",
    "Member",
    "Model",
    "ModelError",
    "Region",
    "Result",
    "Section",
    "Side",
    "Study",
    "Support",
    "Tie",
    "converge",
    "export",
    "load",
    "refined",
    "save",
    "solve",
    "with_element",
]
