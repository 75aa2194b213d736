"""The textbook's programs, told apart by NDIM, NEN and NDN."""

from typing import NamedTuple

from ...problems import listing
from ..text import refusal


class Program(NamedTuple):
    """The `element` it has, the `directions` of a node's freedoms, and the columns of its elements and materials.

    A temperature rise, a uniform load and alpha may be left out.
    """

    name: str
    element: str
    directions: tuple[str, ...]
    values: tuple[str, ...]
    properties: tuple[str, ...]


HEAT, UNIFORM_LOAD = "temperature rise", "uniform load"

PROGRAMS = {
    (1, 2, 1): Program("FEM1D", "bar", ("x",), ("area", HEAT), ("E", "alpha")),
    (2, 2, 2): Program("TRUSS2D", "bar", ("x", "y"), ("area", HEAT), ("E", "alpha")),
    (1, 2, 2): Program("BEAM", "beam", ("y", "rotation"), ("inertia",), ("E",)),
    (2, 2, 3): Program("FRAME2D", "beam", ("x", "y", "rotation"), ("area", "inertia", UNIFORM_LOAD), ("E",)),
    (2, 3, 2): Program("CST", "T3", ("x", "y"), ("thickness", HEAT), ("E", "nu", "alpha")),
    (2, 4, 2): Program("QUAD", "Q4", ("x", "y"), ("thickness", HEAT), ("E", "nu", "alpha")),
}

_THREE_DIMENSIONAL = {(2, 3): "a space truss", (2, 6): "FRAME3D", (4, 3): "TETRA3D", (8, 3): "HEXAFRON"}


def program_of(dimensions: int, nodes: int, freedoms: int, line: int) -> Program:
    """The program with this NDIM, NEN and NDN. A deck for any other is refused, by name if it is known."""
    if (dimensions, nodes, freedoms) in PROGRAMS:
        return PROGRAMS[dimensions, nodes, freedoms]
    if dimensions == 3:
        name = _THREE_DIMENSIONAL.get((nodes, freedoms), "solids")
        kind = f"a three-dimensional (3D) deck, for {name}, and Blockfem works in the plane"
    elif (dimensions, freedoms) == (2, 1):
        kind = "a heat or torsion deck, for HEAT2D or TORSION, and Blockfem does neither"
    else:
        kind = "no deck that Blockfem knows"
    names = listing((program.name for program in PROGRAMS.values()), "or")
    cause = f"with NDIM = {dimensions:g}, NEN = {nodes:g} and NDN = {freedoms:g} this is {kind}."
    raise refusal(line, f"{cause} Correct those numbers, or open a deck for {names}.")
