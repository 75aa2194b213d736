"""Divisions that agree across all neighbours, after blocks have been added, joined or split."""

from collections.abc import Mapping
from dataclasses import replace

from ..meshing.divisions import DEFAULT_DIVISIONS, side_divisions
from ..model import Model
from ..model.names import block_sides
from ..problems import ModelError

Counts = Mapping[frozenset[str], int]


def with_matching_divisions(model: Model, kept: Counts, wished: Counts | None = None) -> Model:
    """Sides keep the divisions in `kept`, and the rest get those `wished`. Where two must match, the finer wins."""
    if any(len(block.corners) not in (3, 4) for block in model.blocks.values()):
        return model
    sides = {name: [frozenset(ends) for ends in block_sides(block)] for name, block in model.blocks.items()}
    for even_triangles in (False, True):
        counts = _counts(list(sides.values()), kept, wished or {}, even_triangles)
        stated = {
            name: replace(block, divisions=(counts[sides[name][0]], counts[sides[name][1]]))
            for name, block in model.blocks.items()
        }
        sparing = {name: block if block.divisions is None else stated[name] for name, block in model.blocks.items()}
        if _divisions(replace(model, blocks=sparing)) == counts:
            return replace(model, blocks=sparing)
        if _divisions(replace(model, blocks=stated)) is not None:
            break
    return replace(model, blocks=stated)


def _divisions(model: Model) -> Counts | None:
    try:
        return side_divisions(model)
    except ModelError:
        return None


def _counts(blocks: list[list[frozenset[str]]], kept: Counts, wished: Counts, even_triangles: bool) -> Counts:
    strips = {side: {side} for sides in blocks for side in sides}
    for sides in blocks:
        for first, second in ((0, 2), (1, 3)) if len(sides) == 4 else ((0, 1), (0, 2)) * even_triangles:
            joined = strips[sides[first]] | strips[sides[second]]
            strips |= dict.fromkeys(joined, joined)
    counts: dict[frozenset[str], int] = {}
    for side, strip in strips.items():
        if side not in counts:
            given = [kept[each] for each in strip if each in kept] or [wished[each] for each in strip if each in wished]
            counts |= dict.fromkeys(strip, max(*given, 1) if given else DEFAULT_DIVISIONS)
    while uneven := next((each for each in blocks if len(each) == len({counts[side] for side in each}) == 3), None):
        _, middle, finest = sorted(uneven, key=counts.__getitem__)
        counts |= dict.fromkeys(strips[middle], counts[finest])
    return counts
