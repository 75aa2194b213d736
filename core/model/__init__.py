"""Everything the user said, as frozen values."""

from .given_mesh import Cells, GivenMesh
from .model import Analysis, Block, Load, Material, Member, Model, Numbering, Region, Section, Side, Support, Tie

__all__ = [
    "Analysis",
    "Block",
    "Cells",
    "GivenMesh",
    "Load",
    "Material",
    "Member",
    "Model",
    "Numbering",
    "Region",
    "Section",
    "Side",
    "Support",
    "Tie",
]
