"""Abaqus's element types, and what Blockfem makes of them."""

import re
from typing import NamedTuple

from ..meshes.raw import solid_mesh
from ..text import excerpt
from .keywords import Keyword

_SHAPES = {3: "T3", 4: "Q4", 6: "T6", 8: "Q8", 9: "Q9"}
_PLANE = re.compile(r"CP([SE])([3468])([RIMH]*)(T?)")
_FLAT = re.compile(r"(?:CPEG|CPE|CPS|DC2D|DCC2D|AC2D|M3D|R3D|SFM3D|STRI|DS|S)([34689])[A-Z0-9]*")
_LINE = re.compile(
    r"(?:[TR][23]D|DC1D|RB[23]D|CONN[23]D)([23])[A-Z]*|(?:B|PIPE)[23]([123])[A-Z]*|SPRING[2A]|DASHPOT[2A]"
)
_POINTS = ("SPRING1", "DASHPOT1", "MASS", "ROTARYI", "HEATCAP")


class ElementType(NamedTuple):
    """`shape` is one of our elements, "line" or "point". `plane` is "" unless this is a plane elastic solid."""

    name: str
    shape: str
    node_count: int
    plane: str = ""

    @property
    def differs(self) -> bool:
        """Whether Abaqus integrates or enriches it otherwise than the plain, fully integrated element."""
        return bool(self.plane) and (self.name == "CPE4" or not self.name.rstrip("T")[-1].isdigit())


def element_type(keyword: Keyword) -> ElementType:
    name = keyword.choice("TYPE") or keyword.required("TYPE")
    if match := _PLANE.fullmatch(name):
        return ElementType(name, _SHAPES[int(match[2])], int(match[2]), "stress" if match[1] == "S" else "strain")
    if match := _FLAT.fullmatch(name):
        return ElementType(name, _SHAPES[int(match[1])], int(match[1]))
    if match := _LINE.fullmatch(name):
        return ElementType(name, "line", 3 if match[1] == "3" or match[2] == "2" else 2)
    if name in _POINTS:
        return ElementType(name, "point", 1)
    shown = excerpt(name)
    if re.match(r"[A-Z]{0,3}C3D|SC[68]|COH3D|F3D", name):
        raise keyword.place.fault(str(solid_mesh(f"{shown} elements")))
    if "AX" in name:
        raise keyword.place.fault(
            f"{shown} elements are axisymmetric, and Blockfem solves plane stress and plane strain only. "
            "If the model is plane, change the type to CPS or CPE."
        )
    raise keyword.place.fault(f"Blockfem has no element like {shown}. Use CPS or CPE elements of 3, 4, 6 or 8 nodes.")
