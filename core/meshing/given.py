"""A given mesh made ready: unused nodes dropped, cells turned anticlockwise and sorted into regions."""

import numpy as np

from ..arrays import Ints
from ..elements import ELEMENTS
from ..model import GivenMesh, Model
from ..problems import Item, Problem, warning
from .curves import signed_area
from .mesh import ElementSet, Mesh, merged


def mesh_given(model: Model, given: GivenMesh) -> Mesh:
    """An element's index is its position in all of `given.cells` laid end to end."""
    used = np.zeros(len(given.nodes), bool)
    for cells in given.cells:
        used[cells.nodes] = True
    given_nodes = np.where(used, np.cumsum(used) - 1, -1)
    sets, first = [], 0
    for cells in given.cells:
        element = ELEMENTS[cells.element]
        ring = [node for edge in element.edges for node in edge[:-1]]
        clockwise = signed_area(given.nodes[cells.nodes[:, ring]]) < 0
        nodes = np.where(clockwise[:, None], cells.nodes[:, element.reversal], cells.nodes)
        sets.append(ElementSet(element, given_nodes[nodes], first + np.arange(len(nodes))))
        first += len(nodes)
    parts, element_part, problems = _regions(model, given)
    return Mesh(
        nodes=np.asarray(given.nodes[used], dtype=float),
        node_numbers=given.numbers[used],
        sets=merged(sets),
        element_numbers=np.concatenate([np.zeros(0, int), *(cells.numbers for cells in given.cells)]),
        parts=parts,
        element_part=element_part,
        given_nodes=given_nodes,
        problems=tuple(problems),
    )


def _regions(model: Model, given: GivenMesh) -> tuple[tuple[Item, ...], Ints, list[Problem]]:
    names = ["all" if "all" in model.regions else ""]
    part, problems = np.zeros(given.cell_count, int), []
    for name in model.regions:
        if name != "all" and name in given.cell_groups:
            cells = given.cell_groups[name]
            for other in (names[index] for index in np.unique(part[cells]) if index):
                if model.regions[other] != model.regions[name]:
                    cause = f"it shares cells with region '{other}' and, coming later, sets their material."
                    problems.append(warning(Item("region", name), cause, Item("region", other)))
            part[cells] = len(names)
            names.append(name)
    filled = np.bincount(part, minlength=len(names)) > 0
    parts = tuple(Item("region", name) for name, kept in zip(names, filled, strict=True) if kept)
    return parts, (np.cumsum(filled) - 1)[part], problems
