"""What the names in a model refer to."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from ..problems import Item, suggestion
from .model import Block, Model, Side

Ends = tuple[str, str]

_HYPHEN = re.compile("[-–−]")
_MOST_HYPHENS = 100
_NODE = re.compile(r"node ([0-9]{1,18})")


@dataclass(frozen=True)
class Target:
    """What a name in `on` stands for.

    A "side" has its `ends` in the order named; on a given mesh it is the boundary on the line between them.
    A "node" is "node 12" on a given mesh; "all" is the region of all its cells.
    """

    kind: Literal["point", "side", "block", "member", "group", "node", "all"]
    name: str
    ends: Ends = ("", "")

    @property
    def item(self) -> Item:
        if self.kind == "all":
            return Item("region", self.name)
        return Item("group" if self.kind == "node" else self.kind, self.name)


def side_name(ends: Ends) -> str:
    return f"{ends[0]}-{ends[1]}"


def node_name(number: int) -> str:
    """The name by which supports, ties and loads refer to one node of a given mesh."""
    return f"node {number}"


def node_row(model: Model, name: str) -> int | None:
    """The row in the given mesh of the node called `name`, if there is one."""
    match = _NODE.fullmatch(name)
    return model.mesh.row_of(int(match[1])) if match and model.mesh is not None else None


def side_ends(model: Model, name: str) -> Ends | None:
    """The two points in a name such as "A-B". The points' own names may hold hyphens."""
    for match in islice(_HYPHEN.finditer(name), _MOST_HYPHENS):
        first, second = name[: match.start()].strip(), name[match.end() :].strip()
        if first != second and first in model.points and second in model.points:
            return first, second
    return None


def block_sides(block: Block) -> Iterator[Ends]:
    """The block's sides, in the order of its corners."""
    return zip(block.corners, block.corners[1:] + block.corners[:1], strict=True)


def blocks_by_side(model: Model) -> dict[frozenset[str], list[str]]:
    """The names of the blocks on each side."""
    found: dict[frozenset[str], list[str]] = {}
    for name, block in model.blocks.items():
        for ends in block_sides(block):
            found.setdefault(frozenset(ends), []).append(name)
    return found


def curved_sides(model: Model) -> dict[frozenset[str], Side]:
    """`model.sides` by their two ends, whichever way round they were named."""
    return {frozenset(ends): side for name, side in model.sides.items() if (ends := side_ends(model, name))}


def find(model: Model, name: str) -> Target | None:
    """What `name` stands for, or None. Whether two points really have a side between them is not checked."""
    if name in model.points:
        return Target("point", name)
    if name in model.blocks:
        return Target("block", name)
    if name in model.members:
        return Target("member", name)
    if model.mesh is not None:
        if model.mesh.has_group(name):
            return Target("group", name)
        if name == "all":
            return Target("all", name)
        if node_row(model, name) is not None:
            return Target("node", name)
    ends = side_ends(model, name)
    return Target("side", name, ends) if ends else None


def targets(model: Model, names: tuple[str, ...]) -> list[Target]:
    """What the known ones among `names` stand for."""
    return [target for name in names if (target := find(model, name))]


def unknown_name(model: Model, name: str) -> str:
    """Say that nothing is called `name`, and offer what is."""
    known = [*model.points, *model.blocks, *model.members, *(model.mesh.group_names if model.mesh else ())]
    known += [side_name(ends) for block in model.blocks.values() for ends in block_sides(block)]
    return f"nothing is called '{name}'. {suggestion(name, known)}"
