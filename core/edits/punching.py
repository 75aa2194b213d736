"""A round hole in a block that is there already. The block's sides stay, with all that is on them."""

from dataclasses import replace
from math import dist

import numpy as np

from ..meshing.curves import block_curves, outline
from ..meshing.geometry import distance_to_polyline, inside_polygon
from ..model import Model
from ..model.checks import check_geometry
from ..model.model import Pair
from ..model.names import block_sides, blocks_by_side
from ..problems import Item, ModelError, refuse_errors
from .adding import Added
from .carried_divisions import known_divisions
from .collars import ROUND_A_QUARTER, collar
from .matching import with_matching_divisions
from .moving import set_mid
from .naming import free_name, used_names
from .points import nearest_parameter, with_new_point
from .splitting import onto_both, split_side


def room_in(model: Model, block: str, centre: Pair) -> float:
    """The distance from a place to the block's outline; negative outside it."""
    polygon, xy = outline(block_curves(model)[block]), np.array([centre], float)
    distance = float(distance_to_polyline(xy, np.vstack([polygon, polygon[:1]]))[0])
    return distance if inside_polygon(xy, polygon)[0] else -distance


def punch_hole(model: Model, block: str, centre: Pair, radius: float) -> Added:
    """The block gives way to one block on each of its sides. The far ends of a long one are split off first."""
    refuse_errors(check_geometry(model))
    if not 0 < radius < 0.98 * room_in(model, block, centre):
        raise ModelError(f"The hole must lie inside block '{block}'. Give it a smaller positive radius.")
    old = set(model.blocks) - {block}
    lone = all(len(blocks_by_side(model)[frozenset(ends)]) == 1 for ends in block_sides(model.blocks[block]))
    model, block = _trimmed(model, block, centre, radius)
    host, patches = model.blocks[block], collar(block_curves(model)[block], centre, radius)
    counts, rim = dict(known_divisions(model)), {}
    for corner, patch in zip(host.corners, patches, strict=True):
        model, rim[corner] = with_new_point(model, patch.corners[0])
    for index, ((first, second), patch) in enumerate(zip(block_sides(host), patches, strict=True)):
        name = free_name(block, used_names(model)) if index else block
        piece = replace(host, corners=(rim[first], first, second, rim[second]), divisions=patch.divisions)
        model = replace(model, blocks={**model.blocks, name: piece})
        model = onto_both(model, block, name) if index else model
        model = set_mid(model, (rim[first], first), patch.sides[0].mid)
        model = set_mid(model, (rim[first], rim[second]), patch.sides[3].mid, True)
        counts |= {frozenset((rim[first], first)): patch.divisions[0]} if patch.divisions else {}
        if lone:  # No neighbour's mesh changes with it, so it can be made fine enough for a hole.
            counts[frozenset((first, second))] = max(ROUND_A_QUARTER, counts.get(frozenset((first, second)), 0))
    model = with_matching_divisions(replace(model, numbering=None), counts)
    return model, tuple(Item("block", name) for name in model.blocks if name not in old)


def _trimmed(model: Model, block: str, centre: Pair, radius: float) -> tuple[Model, str]:
    """Cut across the block on each side of the hole where that leaves the hole a squarer block; and name that."""
    for _ in range(2 * (len(model.blocks[block].corners) == 4)):
        curves = block_curves(model)[block]
        lengths = [dist(curve.start, curve.end) for curve in curves]
        index = int(lengths[1] + lengths[3] > lengths[0] + lengths[2])
        half = (lengths[1 - index] + lengths[3 - index]) / 4
        t, reach = nearest_parameter(curves[index], centre), max(half, 1.6 * radius) / lengths[index]
        if (max(t, 1 - t) - reach) * lengths[index] <= 0.45 * half:
            break
        ends = list(block_sides(model.blocks[block]))[index]
        cut, _ = split_side(model, ends, t - reach if t > 0.5 else t + reach)
        holder = max((block, *(cut.blocks.keys() - model.blocks.keys())), key=lambda each: room_in(cut, each, centre))
        if 0.9 * room_in(cut, holder, centre) <= min(radius, 0.9 * room_in(model, block, centre) * (1 - 1e-9)):
            break
        model, block = cut, holder
    return model, block
