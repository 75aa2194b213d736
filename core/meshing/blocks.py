"""Meshing blocks and joining them by the corners and sides they share."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Ints
from ..elements import ELEMENTS, transition
from ..model import Model
from ..model.names import Ends, block_sides, blocks_by_side
from ..problems import Item
from ..progress import report
from .curves import Curve, block_curves, refuse_impossible_arc
from .divisions import side_divisions
from .lattice import Lattice
from .mesh import ElementSet, Mesh, MeshSide, merged
from .numbering import blocks_in_order, node_ranks

_SMALL = 5000
"""Slots up to which a block's lattice is kept from one mesh to the next."""


@lru_cache(128)
def _remembered(lattice: Lattice) -> Lattice:
    """The first of equal lattices, with all that it has worked out."""
    return lattice


@lru_cache(256)
def _inner_points(curve: Curve, steps: int) -> Floats:
    return curve.at(np.linspace(0, 1, steps + 1)[1:-1])


class _Nodes:
    """Hands out provisional nodes: first the corners, then those on sides and inside blocks as they are needed."""

    def __init__(self, model: Model) -> None:
        names = dict.fromkeys(corner for block in model.blocks.values() for corner in block.corners)
        self.corners = {name: index for index, name in enumerate(names)}
        self.points: list[Floats] = [np.array([model.points[name] for name in names], dtype=float)]
        self.count = len(names)
        self.sides: dict[frozenset[str], MeshSide] = {}
        self.divisions = side_divisions(model)
        self._orders = {
            side: min(ELEMENTS[model.blocks[name].element].order for name in owners)
            for side, owners in blocks_by_side(model).items()
        }

    def add(self, points: Floats) -> Ints:
        self.points.append(points)
        self.count += len(points)
        return np.arange(self.count - len(points), self.count)

    def along(self, ends: Ends, curve: Curve, order: int) -> Ints:
        """The node in each slot along a side, for a block of `order`.

        Where the side has a lower order, a slot with no node holds -1, and a cubic edge's two slots both hold a
        quadratic edge's mid node.
        """
        key = frozenset(ends)
        if key not in self.sides:
            refuse_impossible_arc(curve, ends)
            inner = self.add(_inner_points(curve, self.divisions[key] * self._orders[key]))
            self.sides[key] = MeshSide(
                curve, np.concatenate([[self.corners[ends[0]]], inner, [self.corners[ends[1]]]]), self._orders[key]
            )
        side = self.sides[key]
        nodes = side.nodes if side.nodes[0] == self.corners[ends[0]] else side.nodes[::-1]
        if side.order == order:
            return nodes
        slots = np.full(self.divisions[key] * order + 1, -1)
        slots[::order] = nodes[:: side.order]
        if side.order == 2:
            slots[1::order] = slots[2::order] = nodes[1::2]
        return slots


def mesh_blocks(model: Model) -> Mesh:
    """The mesh of the model's blocks, of which there is at least one."""
    nodes, curves = _Nodes(model), block_curves(model)
    sets: list[ElementSet] = []
    grids, parts = {}, []
    part_index = {name: index for index, name in enumerate(model.blocks)}
    first = 0
    for done, name in enumerate(blocks_in_order(model)):
        report("Meshing", done / len(model.blocks))
        grids[name], own = _mesh_block(model, name, curves[name], nodes)
        sets += [ElementSet(each.element, each.nodes, each.index + first) for each in own]
        parts.append(np.full(sum(len(each.index) for each in own), part_index[name]))
        first += len(parts[-1])
    order = np.argsort(node_ranks(model, grids, nodes.count), kind="stable")
    final = np.empty_like(order)
    final[order] = np.arange(len(order))
    return Mesh(
        nodes=np.concatenate(nodes.points).take(order, 0),
        node_numbers=np.arange(1, len(order) + 1),
        sets=tuple(ElementSet(each.element, final[each.nodes], each.index) for each in merged(sets)),
        element_numbers=np.arange(1, first + 1),
        parts=tuple(Item("block", name) for name in model.blocks),
        element_part=np.concatenate(parts),
        point_nodes={name: int(final[node]) for name, node in nodes.corners.items()},
        sides={key: MeshSide(side.curve, final[side.nodes], side.order) for key, side in nodes.sides.items()},
    )


def _mesh_block(model: Model, name: str, curves: list[Curve], nodes: _Nodes) -> tuple[Ints, list[ElementSet]]:
    """The node in each slot of the block's lattice (-1 for none), and the block's elements."""
    element, sides = ELEMENTS[model.blocks[name].element], list(block_sides(model.blocks[name]))
    while len(sides) == 3 and nodes.divisions[frozenset(sides[1])] != nodes.divisions[frozenset(sides[2])]:
        sides, curves = sides[1:] + sides[:1], curves[1:] + curves[:1]
    lattice = Lattice(tuple(curves), element, *(nodes.divisions[frozenset(ends)] for ends in sides[:2]))
    lattice = _remembered(lattice) if lattice.slots.size <= _SMALL else lattice
    points, sets = lattice.mesh
    grid = np.full(len(points), -1)
    inner = np.zeros(len(points), bool)
    for each in sets:
        inner[each.nodes] = True
    for ends, curve, slots in zip(sides, curves, lattice.side_slots, strict=True):
        grid[slots], inner[slots] = nodes.along(ends, curve, element.order), False
    if lattice.fan:
        grid[lattice.slots[-1]], inner[lattice.slots[-1]] = nodes.corners[sides[2][0]], False
    grid[inner] = nodes.add(points.compress(inner, 0))
    lowered = any(nodes.sides[frozenset(ends)].order < element.order for ends in sides)
    elements: list[ElementSet] = []
    for each in sets:
        own = ElementSet(
            each.element, grid[each.nodes[:, each.element.reversal] if lattice.clockwise else each.nodes], each.index
        )
        elements += _transitions(own) if lowered else [own]
    return grid.reshape(lattice.slots.shape), elements


def _transitions(elements: ElementSet) -> Iterator[ElementSet]:
    """Turn elements with missing or doubled edge nodes into transition elements."""
    element, nodes = elements.element, elements.nodes
    code = np.zeros(len(nodes), int)
    for edge in element.edges:
        doubled = nodes[:, edge[1]] == nodes[:, edge[2]]
        code = 4 * code + np.where(nodes[:, edge[1]] < 0, 1, np.where(doubled, 2, element.order))
    for each in np.unique(code):
        same = elements[np.flatnonzero(code == each)]
        orders = tuple(int(order) for order in np.unravel_index(each, (4,) * element.corners))
        if min(orders) == element.order:
            yield same
        else:
            lowered, kept = transition(element, orders)
            yield ElementSet(lowered, same.nodes[:, kept], same.index)
