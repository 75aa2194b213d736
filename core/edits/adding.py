"""Adding blocks and members, joined to what they touch and ready to be solved."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import dist, sqrt

import numpy as np

from ..arrays import cross
from ..meshing.curves import Curve, outline, side_curve, signed_area
from ..meshing.geometry import in_box
from ..model import Block, Member, Model, Side
from ..model.checks import check_geometry
from ..model.model import Pair
from ..model.names import Ends, block_sides, blocks_by_side, curved_sides
from ..problems import Item, ModelError, refuse_errors
from .carried_divisions import known_divisions
from .defaults import round_number, with_material, with_section
from .matching import with_matching_divisions
from .moving import join_dropped, set_mid
from .naming import free_name, used_names
from .points import curve_point, nearest_parameter, point_at, slack, with_new_point
from .splitting import split_member, split_side

Added = tuple[Model, tuple[Item, ...]]

_CELLS = 48
"""About how many cells a block on its own is given."""
_MOST_CUTS = 24


@dataclass(frozen=True)
class Patch:
    """A block to be: its corners, the curves of its sides by position, and the divisions that would suit it."""

    corners: tuple[Pair, ...]
    sides: Mapping[int, Side] = field(default_factory=dict)
    divisions: tuple[int, int] | None = None

    @property
    def curves(self) -> list[Curve]:
        ends = zip(self.corners, self.corners[1:] + self.corners[:1], strict=True)
        return [Curve(start, end, self.sides.get(index)) for index, (start, end) in enumerate(ends)]


def refuse_given_mesh(model: Model) -> None:
    if model.mesh is not None:
        raise ModelError("This model has an imported mesh, which cannot take blocks. Start a new model to sketch them.")


def add_patches(model: Model, patches: Sequence[Patch]) -> Added:
    """Where a corner lies on a neighbour's side, or the other way round, that block is split so that the two join."""
    refuse_given_mesh(model)
    refuse_errors(check_geometry(model))
    corners = {}
    for place in dict.fromkeys(corner for patch in patches for corner in patch.corners):
        model, corners[place] = with_joint(model, place)
    old, owners, kept = dict(model.blocks), blocks_by_side(model), known_divisions(model)
    sides = [frozenset((corners[curve.start], corners[curve.end])) for patch in patches for curve in patch.curves]
    shared = [side for side in sides if side in owners]
    neighbour = old[owners[shared[0]][0]] if shared else None
    like = neighbour or next(reversed(old.values()), Block(()))
    model, material = with_material(model, like.material)
    size = min((dist(*(model.points[end] for end in side)) / kept.get(side, 4) for side in shared), default=None)
    wished: dict[frozenset[str], int] = {}
    for patch in patches:
        element = neighbour.element if neighbour else "Q8" if len(patch.corners) == 4 else "T6"
        block = Block(tuple(corners[place] for place in patch.corners), (1, 1), element, material, like.thickness)
        _refuse_overlap(old, owners, block)
        model = replace(model, blocks={**model.blocks, free_name("block", used_names(model)): block})
        counts = patch.divisions or _suitable_divisions(patch, size)
        for index, ends in enumerate(block_sides(block)):
            wished.setdefault(frozenset(ends), counts[index % 2])
            if index in patch.sides and frozenset(ends) not in owners:
                model = set_mid(model, ends, patch.sides[index].mid, patch.sides[index].arc)
    model = _knitted(with_matching_divisions(model, kept, wished), set(corners.values()), set(sides) - set(owners))
    return model, tuple(Item("block", name) for name in model.blocks if name not in old)


def _refuse_overlap(blocks: Mapping[str, Block], owners: Mapping[frozenset[str], list[str]], block: Block) -> None:
    if len(set(block.corners)) < len(block.corners):
        raise ModelError("Two corners are at the same place. Put them further apart.")
    for ends in block_sides(block):
        names = owners.get(frozenset(ends), [])
        if len(names) > 1 or any(set(block.corners) <= set(blocks[name].corners) for name in names):
            raise ModelError(f"The new block would lie on top of block '{names[0]}'. Draw it beside that one.")


def _suitable_divisions(patch: Patch, size: float | None) -> tuple[int, int]:
    """Cells that are near square, and about `size` long if that is given. Two each way at least, for bending."""
    lengths = [float(curve.distance(np.array(1.0))) for curve in patch.curves]
    cell = size or sqrt(abs(float(signed_area(outline(patch.curves)))) / _CELLS) or max(lengths)
    spans = [sum(lengths) / 3] * 2 if len(lengths) == 3 else [sum(lengths[index::2]) / 2 for index in range(2)]
    first, second = (min(max(round(span / cell), 2), 100) for span in spans)
    return first, second


def _sides_through(model: Model, place: Pair, inner: bool) -> Iterator[tuple[Ends, float]]:
    """The sides that pass through a place between their ends, and the parameter there."""
    near, curved = 10 * slack(model), curved_sides(model)
    for key, owners in blocks_by_side(model).items():
        first, second = sorted(key)
        curve = Curve(model.points[first], model.points[second], curved.get(key))
        if (inner or len(owners) == 1) and (t := _parameter_on(curve, place, near)) is not None:
            yield (first, second), t


def _parameter_on(curve: Curve, place: Pair, near: float) -> float | None:
    if curve.side is None and not in_box(np.array([place]), np.array([curve.start, curve.end]), near)[0]:
        return None
    t = nearest_parameter(curve, place)
    return t if 1e-4 < t < 1 - 1e-4 and dist(curve_point(curve, t), place) <= near else None


def with_joint(model: Model, place: Pair, inner: bool = False) -> tuple[Model, str]:
    """The point at a place. A new one splits the member or the free side it lies on; with `inner`, any side."""
    if (name := point_at(model, place)) is not None:
        return model, name
    for ends, t in _sides_through(model, place, inner):
        return split_side(model, ends, t)
    near = 10 * slack(model)
    for name, member in model.members.items():
        curve = Curve(model.points[member.ends[0]], model.points[member.ends[1]])
        if member.type != "spring" and (along := _parameter_on(curve, place, near)) is not None:
            return split_member(model, name, along)
    return with_new_point(model, place)


def _knitted(model: Model, corners: set[str], sides: set[frozenset[str]]) -> Model:
    """Split the new `sides` at older corners that lie on them."""
    for _ in range(_MOST_CUTS):
        owners, near = blocks_by_side(model), 10 * slack(model)
        others = sorted({corner for block in model.blocks.values() for corner in block.corners} - corners)
        free = [(min(side), max(side)) for side in sides if len(owners.get(side, ())) == 1]
        found = (
            (ends, t)
            for ends in sorted(free)
            for curve in [side_curve(model, ends)]
            for name in others
            if (t := _parameter_on(curve, model.points[name], near)) is not None
        )
        if (hit := next(found, None)) is None:
            break
        before = model
        model, _ = split_side(model, *hit)
        model = join_dropped(model, [name for name in model.points if name not in before.points])
        sides = (sides | (set(blocks_by_side(model)) - set(owners))) - {frozenset(hit[0])}
    return model


def corner_patch(corners: Sequence[Pair]) -> Patch:
    """Three or four corners; four that were given crosswise are put in order."""
    xy = np.array(corners, dtype=float)
    if len(xy) == 4:
        steps = np.roll(xy, -1, axis=0) - xy
        turns = np.sign(cross(np.roll(steps, 1, axis=0), steps))
        if sorted(turns) == [-1, -1, 1, 1]:
            xy = xy[[0, 1, 3, 2]] if turns[0] == turns[1] else xy[[0, 2, 1, 3]]
    if len(xy) not in (3, 4) or abs(signed_area(xy)) <= 1e-9 * np.ptp(xy, axis=0).max() ** 2:
        raise ModelError("These corners enclose no area. Give three or four that are not in one line.")
    return Patch(tuple((x, y) for x, y in xy.tolist()))


def add_block(model: Model, corners: Sequence[Pair]) -> Added:
    return add_patches(model, [corner_patch(corners)])


def add_member(model: Model, start: Pair, end: Pair, kind: str = "beam") -> Added:
    """A beam, a bar or a spring like the last of its kind. An end on a member or a side splits that, to join it."""
    refuse_errors(check_geometry(model))
    model, first = with_joint(model, start, inner=True)
    model, second = with_joint(model, end, inner=True)
    if first == second:
        raise ModelError("Both ends are at the same place. Put them further apart.")
    twin = next((name for name, each in model.members.items() if set(each.ends) == {first, second}), None)
    if twin is not None and kind != "spring":
        raise ModelError(f"Member '{twin}' joins these points already. Select it to change it.")
    alike = [each for each in reversed(list(model.members.values())) if (each.type == "spring") == (kind == "spring")]
    span = dist(start, end)
    if kind == "spring":
        stiffness = next((each.stiffness for each in alike if each.stiffness), round_number(1e4 / span))
        member = Member(kind, (first, second), stiffness=stiffness)
    else:
        alike.sort(key=lambda each: each.type != kind)
        model, material = with_material(model, *(each.material for each in alike))
        model, section = with_section(model, span, kind == "beam", *(each.section for each in alike))
        member = Member(kind, (first, second), material, section)
    name = free_name(kind, used_names(model))
    return replace(model, members={**model.members, name: member}), (Item("member", name),)
