"""MESHGEN's grid to a Model of blocks B1, B2... on corners C1, C2..., or to a mesh if corners cannot join them."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from math import dist
from typing import TypeVar

import numpy as np

from ...arrays import Ints
from ...meshing.blocks import mesh_blocks
from ...meshing.divisions import refuse_too_large
from ...model import Block, Cells, GivenMesh, Model, Numbering, Side
from ...model.model import Pair
from ...model.names import side_name
from ...problems import Item, Problem, warning
from ..text import caution, refusal
from .meshgen import Grid, Merge, Span, spans_along
from .models import NO_PROPERTIES, material_name, meshgen_model, with_mesh

_Key = TypeVar("_Key", bound=Hashable)
_APART = 1e-3
"""Merged sides may differ by this fraction of a span without a warning: their points get typed rounded."""


def grid_model(grid: Grid) -> tuple[Model, list[Problem]]:
    even = [each for each in grid.merges if _is_even(grid, each)]
    uneven = [each for each in grid.merges if not _is_even(grid, each)]
    merged = [pair for each in even for pair in zip(each.first, each.second, strict=True)]
    merged += [(each.first[end], each.second[end]) for each in uneven for end in (0, -1)]
    grid = _with_all_corners(grid, _leaders(merged))
    spans = list(dict.fromkeys(span for block in grid.materials for span in grid.spans(block)))
    collapsed = {span for span in spans if grid.corners[span[0]] == grid.corners[span[1]]}
    same = _leaders(merged + sorted(collapsed))
    taken = _leaders(
        pair for each in even for pair in zip(spans_along(each.first), spans_along(each.second), strict=True)
    )
    kept = [span for span in spans if span not in taken and span not in collapsed]
    problems = [NO_PROPERTIES, *_gaps(grid)]
    if grid.merges and (uneven or not _corners_suffice(grid, same, kept, collapsed)):
        line, remedy = (uneven or grid.merges)[0].line, "Give both sides the same spans, and a ring at least three."
        if collapsed:
            raise refusal(line, f"these sides cannot be merged corner to corner, as a collapsed block needs. {remedy}")
        cause = "these sides cannot be merged corner to corner, so the file opens as a fixed mesh and not as blocks."
        return _meshed(grid, spans), [*problems, caution(line, f"{cause} {remedy}")]
    model = _blocks(grid, same, kept)
    cause = "two of its corners are at one place, so it is a three-cornered block with a single node there."
    remedy = "The numbering then differs from MESHGEN's: check any deck that refers to it."
    pointed = [Item("block", name) for name, block in model.blocks.items() if len(block.corners) == 3]
    return model, problems + ([warning(pointed[0], f"{cause} {remedy}", *pointed[1:])] if pointed else [])


def _corners_suffice(grid: Grid, same: dict[int, int], kept: list[Span], collapsed: set[Span]) -> bool:
    """Whether, once corners are merged, two corners still name just one side and no block meets itself."""
    ends = {frozenset(same.get(corner, corner) for corner in span) for span in kept}
    return len(ends) == len(kept) and all(
        len({same.get(corner, corner) for corner in grid.ring(block)}) == 4 - len(collapsed & {*grid.spans(block)})
        for block in grid.materials
    )


def _is_even(grid: Grid, merge: Merge) -> bool:
    """Whether the two sides have the same spans, and not merely the same sum of divisions."""
    first, second = (list(map(grid.divisions, spans_along(corners))) for corners in (merge.first, merge.second))
    return first == second


def _leaders(pairs: Iterable[tuple[_Key, _Key]]) -> dict[_Key, _Key]:
    """For pairs (kept, taken), what stands in the end for each thing that was taken."""
    follows: dict[_Key, _Key] = {}

    def leader(key: _Key) -> _Key:
        while key in follows:
            follows[key] = follows.get(follows[key], follows[key])
            key = follows[key]
        return key

    for kept, taken in pairs:
        if leader(kept) != leader(taken):
            follows[leader(taken)] = leader(kept)
    return {key: leader(key) for key in follows}


def _with_all_corners(grid: Grid, same: dict[int, int]) -> Grid:
    """A corner that is merged with another may be missing from the list."""
    known = {same.get(corner, corner): point for corner, point in grid.corners.items()}
    corners = dict(grid.corners)
    for block in grid.materials:
        for corner in grid.ring(block):
            if same.get(corner, corner) not in known:
                cause = f"the list of corners ends without corner {corner}, which block {block} needs."
                raise refusal(grid.corners_line, f"{cause} Add it, or make the block void.")
            corners.setdefault(corner, known[same.get(corner, corner)])
        if len({corners[corner] for corner in grid.ring(block)}) < 3:
            cause = f"block {block} has no area, since its corners are at one or two places."
            raise refusal(grid.corners_line, f"{cause} Move them apart, or make the block void.")
    return replace(grid, corners=corners)


def _blocks(grid: Grid, same: dict[int, int], spans: list[Span]) -> Model:
    """The blocks, with each corner replaced by the one that is the `same`, and the mid points of `spans`."""

    def name(corner: int) -> str:
        return f"C{same.get(corner, corner)}"

    blocks = {}
    for number, material in grid.materials.items():
        ring, sides = [name(corner) for corner in grid.ring(number)], grid.spans(number)
        if flat := [index for index in range(4) if ring[index] == ring[(index + 1) % 4]]:
            turn = (flat[0] + 2) % 4  # The collapsed side becomes the third corner, where a fan has its point.
            ring, sides = (ring[turn:] + ring[:turn])[:3], sides[turn:] + sides[:turn]
        divisions = grid.divisions(sides[0]), grid.divisions(sides[1])
        blocks[f"B{number}"] = Block(tuple(ring), divisions, grid.element, material_name(material))
    used = sorted({same.get(corner, corner) for block in grid.materials for corner in grid.ring(block)})
    numbers = np.arange(len(grid.along_s) * len(grid.along_w)).reshape(len(grid.along_w), -1) + 1
    rows = tuple(tuple(f"B{block}" if block in grid.materials else "" for block in row) for row in numbers.tolist())
    merged = tuple((each.first[0], each.first[-1], each.second[0], each.second[-1]) for each in grid.merges)
    return replace(
        meshgen_model(grid.title, grid.materials.values()),
        points={name(corner): grid.corners[corner] for corner in used},
        sides={side_name((name(span[0]), name(span[1]))): Side(grid.mids[span]) for span in spans if span in grid.mids},
        blocks=blocks,
        numbering=Numbering(rows, merged),
    )


def _gaps(grid: Grid) -> Iterator[Problem]:
    def course(corners: list[int], whole: bool) -> list[Pair]:
        points = [grid.corners[corner] for corner in corners]
        if not whole:
            return [points[0], points[-1]]
        centres = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise(points)]
        return points + [grid.mids.get(span, centres[k]) for k, span in enumerate(spans_along(corners))]

    for merge in grid.merges:
        even = _is_even(grid, merge)
        first, second = course(merge.first, even), course(merge.second, even)
        if (gap := max(map(dist, first, second))) > _APART * dist(first[0], first[1]):
            cause = f"the merged sides are up to {gap:.4g} apart, and the second is moved onto the first."
            yield caution(merge.line, f"{cause} Give both the same corners and mid points, in the same order.")


def _meshed(grid: Grid, spans: list[Span]) -> Model:
    """Mesh the blocks unmerged, which numbers the lattice's nodes row by row, and then merge node by node."""
    model = _blocks(replace(grid, merges=[]), {}, spans)
    refuse_too_large(model)
    mesh = mesh_blocks(model)

    def nodes_along(corners: list[int]) -> Ints:
        nodes = [np.array([mesh.point_nodes[f"C{corners[0]}"]])]
        for span in spans_along(corners):
            side = mesh.sides[frozenset(f"C{corner}" for corner in span)].nodes
            nodes.append((side if side[0] == nodes[-1][-1] else side[::-1])[1:])
        return np.concatenate(nodes)

    same = _leaders(
        pair
        for each in grid.merges
        for pair in zip(nodes_along(each.first).tolist(), nodes_along(each.second).tolist(), strict=True)
    )
    leader = np.arange(len(mesh.nodes))
    leader[list(same)] = list(same.values())
    kept, row = np.unique(leader, return_inverse=True)
    (elements,) = mesh.sets
    cells = Cells(grid.element, row[elements.nodes[np.argsort(elements.index)]], mesh.element_numbers)
    given = GivenMesh(mesh.nodes[kept], np.arange(1, len(kept) + 1), (cells,))
    material = np.array(list(grid.materials.values()))[mesh.element_part]
    return with_mesh(meshgen_model(grid.title, grid.materials.values()), given, material)
