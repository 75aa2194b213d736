"""Names for new things: points are A, B... Z, A1, B1..., and the rest block1, beam1 and so on."""

from collections.abc import Container
from itertools import count
from string import ascii_uppercase

from ..model import Model


def used_names(model: Model) -> set[str]:
    """Points, blocks, members and groups share these."""
    return {*model.points, *model.blocks, *model.members, *(model.mesh.group_names if model.mesh else ())}


def free_name(stem: str, used: Container[str]) -> str:
    """`stem`, without any number it ends in, and the lowest number that is free."""
    return next(name for number in count(1) if (name := f"{stem.rstrip('0123456789')}{number}") not in used)


def free_point_name(used: Container[str]) -> str:
    return next(name for lap in count() for letter in ascii_uppercase if (name := f"{letter}{lap or ''}") not in used)
