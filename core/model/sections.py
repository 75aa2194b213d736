"""Area, second moment and shear area of a cross-section."""

from math import pi
from typing import NamedTuple

from .model import Section

SHAPES = {
    "rectangle": ("width", "depth"),
    "circle": ("diameter",),
    "tube": ("diameter", "wall"),
    "I": ("width", "depth", "flange", "web"),
}
"""The dimensions of each shape. A diameter is the outer one; `wall`, `flange` and `web` are thicknesses."""


class Properties(NamedTuple):
    """A `shear_area` of 0 stands for a beam that is rigid in shear."""

    area: float
    inertia: float
    shear_area: float


def properties(section: Section) -> Properties:
    """The numbers of a valid section. Shear areas of shapes are Cowper's for nu = 0, and the web's for an I."""
    width, depth, diameter = section.width or 0.0, section.depth or 0.0, section.diameter or 0.0
    if section.shape is None:
        return Properties(section.area or 0.0, section.inertia or 0.0, section.shear_area or 0.0)
    if section.shape == "rectangle":
        area, inertia = width * depth, width * depth**3 / 12
        shear_area = area * 5 / 6
    elif section.shape == "I":
        web = section.web or 0.0
        clear = depth - 2 * (section.flange or 0.0)
        area = width * depth - (width - web) * clear
        inertia = (width * depth**3 - (width - web) * clear**3) / 12
        shear_area = web * depth
    else:
        bore = diameter - 2 * section.wall if section.wall else 0.0
        area, inertia = pi * (diameter**2 - bore**2) / 4, pi * (diameter**4 - bore**4) / 64
        ratio = (bore / diameter) ** 2
        shear_area = area * 6 * (1 + ratio) ** 2 / (7 * (1 + ratio) ** 2 + 20 * ratio)
    return Properties(area, inertia, shear_area if section.shear else 0.0)
