"""Changing a block's divisions together with those of the neighbours that must match."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ..meshing.divisions import DEFAULT_DIVISIONS, side_divisions
from ..model import Block, Model
from ..model.names import block_sides, blocks_by_side
from ..problems import ModelError

_Counts = dict[frozenset[str], int]


def known_divisions(model: Model) -> _Counts:
    """The divisions of every side; in a model whose divisions conflict, only those that blocks state."""
    with suppress(ModelError, ValueError):
        return side_divisions(model)
    return {
        side: count
        for block in model.blocks.values()
        for side, count in zip(_sides(block), block.divisions or (), strict=False)
    }


def divisions_of(block: Block, counts: _Counts) -> tuple[int, int]:
    """The block's own divisions, or else those it takes from `counts`."""
    if block.divisions is not None and len(block.divisions) == 2:
        return block.divisions
    first, second = (counts.get(frozenset(block.corners[start : start + 2]), DEFAULT_DIVISIONS) for start in (0, 1))
    return first, second


def set_side_divisions(model: Model, chosen: Iterable[tuple[str, ...]], count: int) -> Model:
    """Divide the sides with these ends into `count`, and with them every side that has to match.

    Blocks that take their divisions from neighbours go on doing so, unless that would alter the others.
    """
    owners, counts = blocks_by_side(model), known_divisions(model)
    starts = [frozenset(ends) for ends in chosen]
    changed = _carried(model, starts, count, counts)
    wanted = {}
    for name, block in model.blocks.items():
        first, second = divisions_of(block, counts)
        sides = [frozenset(block.corners[start : start + 2]) in changed for start in (0, 1)]
        wanted[name] = replace(block, divisions=(count if sides[0] else first, count if sides[1] else second))
    stating = {name for name, block in model.blocks.items() if block.divisions is not None}
    touched = {name for side in changed for name in owners.get(side, ())}
    owning = {name for side in starts for name in owners.get(side, ())}
    settled = {side for name in stating for side in _sides(model.blocks[name])}
    expected = {side: counts[side] for side in settled & counts.keys()} | dict.fromkeys(changed, count)
    for names in (stating, stating | owning, stating | touched, set(model.blocks)):
        blocks = {name: wanted[name] if name in names else block for name, block in model.blocks.items()}
        edited = replace(model, blocks=blocks)
        found = known_divisions(edited)
        if all(found.get(side) == each for side, each in expected.items()):
            return edited
    return replace(model, blocks={**model.blocks, **{name: wanted[name] for name in touched}})


def _sides(block: Block) -> list[frozenset[str]]:
    return [frozenset(ends) for ends in block_sides(block)]


def _carried(model: Model, starts: list[frozenset[str]], count: int, counts: _Counts) -> set[frozenset[str]]:
    """The sides that change: those opposite in four-sided blocks, and what keeps two sides of a triangle equal."""
    owners = blocks_by_side(model)
    changed, done, waiting = set(starts), set(), list(starts)
    while waiting:
        side = waiting.pop()
        if side in done:
            continue
        changed.add(side)
        done.add(side)
        for name in owners.get(side, ()):
            sides = _sides(model.blocks[name])
            if len(sides) == 4:
                waiting.append(sides[sides.index(side) - 2])
            elif len({count if each in changed else counts.get(each) for each in sides}) == 3:
                others = [each for each in reversed(sides) if each != side]
                waiting.append(next((each for each in others if counts.get(each) == counts.get(side)), others[0]))
    return changed
