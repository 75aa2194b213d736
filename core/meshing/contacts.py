"""Things that look joined and are not: blocks and members join by shared points alone."""

from collections.abc import Iterator
from functools import lru_cache
from math import dist

import numpy as np

from ..arrays import Floats, Ints, cross, length, unit
from ..model import Model
from ..model.names import block_sides, blocks_by_side, side_name
from ..problems import Item, Problem, warning
from .curves import REMEMBERED, Curve, block_curves, coons, outline
from .geometry import distance_to_polyline, inside_polygon, nearest_on_segments
from .mesh import Mesh

_TOUCHING = 1e-3
"""A gap counts as none when it is this fraction of the shortest side or member concerned."""
_ALONG = np.array([0.15, 0.5, 0.85])
_WITHIN = np.array([0.03, 0.25, 0.5, 0.75, 0.97])

_FreeSide = tuple[str, tuple[str, str], Curve, float]
"""A side of one block only: that block, the side's ends and curve, and the gap that counts as none."""


def contact_problems(model: Model, mesh: Mesh) -> list[Problem]:
    if not mesh.point_nodes:
        return []
    curves = block_curves(model)
    free = _free_sides(model, curves)
    found = [*_overlaps(curves), *_touching_sides(free), *_loose_points(model, mesh, free)]
    return list(dict.fromkeys(found))


def _gap(curves: list[Curve]) -> float:
    return _TOUCHING * min(dist(curve.start, curve.end) for curve in curves)


@lru_cache(REMEMBERED)
def _block_shape(*curves: Curve) -> tuple[Floats, Floats]:
    """Sample points (25, 2) inside a block, and its outline."""
    return coons(list(curves), _WITHIN[None, :], _WITHIN[:, None]).reshape(-1, 2), outline(list(curves))


@lru_cache(REMEMBERED)
def _side_shape(curve: Curve) -> tuple[Floats, Floats, Floats]:
    """Sample points (3, 2) on a side, the side as a polyline, and the two corners of its box."""
    line = curve.polyline(96)
    return curve.at(_ALONG), line, np.array([line.min(axis=0), line.max(axis=0)])


def _in_boxes(points: Floats, free: list[_FreeSide]) -> Iterator[Ints]:
    """For each side, which `points` lie within its gap of its box."""
    x, y = np.ascontiguousarray(points.T)
    for _, _, curve, gap in free:
        (left, bottom), (right, top) = _side_shape(curve)[2].tolist()
        yield np.flatnonzero((x >= left - gap) & (x <= right + gap) & (y >= bottom - gap) & (y <= top + gap))


def _overlaps(curves: dict[str, list[Curve]]) -> Iterator[Problem]:
    if len(curves) < 2:
        return
    names, sides = list(curves), [tuple(own) for own in curves.values()]
    inner, polygons = zip(*(_block_shape(*own) for own in sides), strict=True)
    low, high = np.min(inner, axis=1), np.max(inner, axis=1)
    pairs = set()
    for index, polygon in enumerate(polygons):
        near = np.flatnonzero(((low <= polygon.max(axis=0)) & (high >= polygon.min(axis=0))).all(axis=1))
        for other in near[near != index].tolist():
            if _reaches_into(sides[other], sides[index]):
                pairs.add((min(index, other), max(index, other)))
    for first, second in sorted(pairs):
        cause = f"it overlaps block '{names[second]}', so that material counts twice. Move or delete one of them."
        yield warning(Item("block", names[first]), cause, Item("block", names[second]))


@lru_cache(REMEMBERED)
def _reaches_into(block: tuple[Curve, ...], other: tuple[Curve, ...]) -> bool:
    (samples, polygon), (other_samples, other_polygon) = _block_shape(*block), _block_shape(*other)
    # Thin blocks can cross between each other's sample points; then their middle lines cross.
    crossings = _crossings(*_middle_lines(samples), *_middle_lines(other_samples))
    own = np.concatenate([samples, crossings[inside_polygon(crossings, polygon)]]) if len(crossings) else samples
    return bool(inside_polygon(own, other_polygon).any())


def _middle_lines(samples: Floats) -> tuple[Floats, Floats]:
    """The starts and ends (8, 2) of the segments that join a block's sample points through its middle, both ways."""
    grid = samples.reshape(5, 5, 2)
    return np.concatenate([grid[2, :-1], grid[:-1, 2]]), np.concatenate([grid[2, 1:], grid[1:, 2]])


def _crossings(starts: Floats, ends: Floats, other_starts: Floats, other_ends: Floats) -> Floats:
    """Where segments cross other segments away from their ends."""
    chord, other, offset = (ends - starts)[:, None], other_ends - other_starts, other_starts - starts[:, None]
    turn = cross(chord, other)
    turn = np.where(np.abs(cross(unit(chord), unit(other))) > 1e-6, turn, np.nan)
    here, there = cross(offset, other) / turn, cross(offset, chord) / turn
    rows, columns = np.nonzero((np.abs(here - 0.5) < 0.5 - 1e-9) & (np.abs(there - 0.5) < 0.5 - 1e-9))
    return np.asarray(starts[rows] + here[rows, columns, None] * chord[rows, 0])


def _free_sides(model: Model, curves: dict[str, list[Curve]]) -> list[_FreeSide]:
    owners = blocks_by_side(model)
    return [
        (name, ends, curve, gap)
        for name, block in model.blocks.items()
        for gap in [_gap(curves[name])]
        for ends, curve in zip(block_sides(block), curves[name], strict=True)
        if len(owners[frozenset(ends)]) == 1
    ]


def _touching_sides(free: list[_FreeSide]) -> Iterator[Problem]:
    if not free:
        return
    samples = np.concatenate([_side_shape(curve)[0] for _, _, curve, _ in free])
    owner = np.repeat(np.arange(len(free)), len(_ALONG))
    gaps = np.array([gap for *_, gap in free])[owner]
    pairs = set()
    for index, ((_, _, curve, gap), boxed) in enumerate(zip(free, _in_boxes(samples, free), strict=True)):
        if len(near := boxed[owner[boxed] != index]):
            touching = distance_to_polyline(samples[near], _side_shape(curve)[1]) < np.minimum(gap, gaps[near])
            pairs |= {(min(index, other), max(index, other)) for other in owner[near[touching]].tolist()}
    for first, second in sorted(pairs):
        (block, ends, _, _), (other_block, other_ends, _, _) = free[first], free[second]
        cause = (
            f"this side of block '{block}' touches side {side_name(other_ends)} of block '{other_block}', but they "
            "are not joined, so they act as a crack. To join them, give both blocks the same two corner points."
        )
        others = Item("side", side_name(other_ends)), Item("block", block), Item("block", other_block)
        yield warning(Item("side", side_name(ends)), cause, *others)


def _loose_points(model: Model, mesh: Mesh, free: list[_FreeSide]) -> Iterator[Problem]:
    """Corners and member ends that lie on a side or a member they are no end of."""
    names = list(mesh.point_nodes)
    points = mesh.nodes[list(mesh.point_nodes.values())]
    for (block, ends, curve, gap), boxed in zip(free, _in_boxes(points, free), strict=True):
        if near := [k for k in boxed.tolist() if names[k] not in model.blocks[block].corners]:
            for k in np.array(near)[distance_to_polyline(points[near], _side_shape(curve)[1]) < gap]:
                yield _not_joined(model, names[k], Item("block", block), ends, gap)
    for name, member in model.members.items():
        start, end = (np.array(model.points[each], dtype=float) for each in member.ends)
        gap = 1e-2 * _TOUCHING * float(length(end - start))
        for k in np.flatnonzero(nearest_on_segments(points, start, end)[0] < gap):
            if names[k] not in member.ends and member.type == "beam":
                yield _not_joined(model, names[k], Item("member", name), member.ends, gap)


def _not_joined(model: Model, point: str, owner: Item, ends: tuple[str, str], gap: float) -> Problem:
    for end in ends:
        if length(np.subtract(model.points[end], model.points[point])) < 2 * gap:
            first, second = sorted((point, end))
            cause = (
                f"it is at the same place as point '{second}', but they are not joined. To join them, use one point."
            )
            return warning(Item("point", first), cause, Item("point", second))
    where = f"in the middle of side {side_name(ends)} of {owner}" if owner.kind == "block" else f"on {owner}"
    return warning(
        Item("point", point), f"it lies {where}, but is not joined to it. Split the {owner.kind} there.", owner
    )
