"""How many elements go along each side and member, and the limit on their total."""

from dataclasses import replace
from math import ceil, dist, sqrt

from ..elements import ELEMENTS
from ..model import Model
from ..model.checks import check_geometry
from ..model.names import Ends, block_sides, side_name
from ..problems import Item, ModelError, error, listing, refuse_errors

MAX_UNKNOWNS = 2_500_000
DEFAULT_DIVISIONS = 4
TAPER_DIVISIONS = 32

_Key = frozenset[str]


class _Strips:
    """Sides that must have the same divisions, because they face each other across four-sided blocks."""

    def __init__(self, model: Model) -> None:
        self._facing: dict[_Key, list[_Key]] = {}
        self.counts: dict[_Key, int] = {}
        self._set_by: dict[_Key, str] = {}
        for block in model.blocks.values():
            sides = [frozenset(ends) for ends in block_sides(block)]
            for index, side in enumerate(sides):
                self._facing.setdefault(side, []).extend([sides[index - 2]] if len(sides) == 4 else [])

    def strip(self, ends: Ends) -> set[_Key]:
        found, waiting = set(), [frozenset(ends)]
        while waiting:
            side = waiting.pop()
            if side not in found:
                found.add(side)
                waiting += self._facing[side]
        return found

    def get(self, ends: Ends) -> int | None:
        return self.counts.get(frozenset(ends))

    def set(self, ends: Ends, count: int, block: str) -> None:
        known = self.get(ends)
        if known is None:
            strip = self.strip(ends)
            self.counts |= dict.fromkeys(strip, count)
            self._set_by |= dict.fromkeys(strip, block)
        elif known != count:
            other = self._set_by[frozenset(ends)]
            cause = (
                f"its divisions conflict with those of block '{other}': side {side_name(ends)} would need both "
                f"{count} and {known}. Make them equal, or leave the divisions of one block out."
            )
            raise ModelError(error(Item("block", block), cause, Item("block", other), Item("side", side_name(ends))))


def side_divisions(model: Model) -> dict[frozenset[str], int]:
    """The divisions of every side of every block. A triangle needs two sides with the same number."""
    strips = _Strips(model)
    sides = {name: list(block_sides(block)) for name, block in model.blocks.items()}
    for name, block in model.blocks.items():
        for ends, count in zip(sides[name], block.divisions or (), strict=False):
            strips.set(ends, count, name)
    triangles = {name: three for name, three in sides.items() if len(three) == 3}
    while _complete_a_triangle(strips, triangles):
        pass
    for name, all_sides in sides.items():
        for ends in all_sides:
            if strips.get(ends) is None:
                strips.set(ends, DEFAULT_DIVISIONS, name)
    for name, three in triangles.items():
        if len({strips.get(ends) for ends in three}) == 3:
            counts = listing(f"{strips.get(ends)} on {side_name(ends)}" for ends in three)
            cause = f"its divisions conflict: {counts}. Give two sides of a three-cornered block the same number."
            raise ModelError(error(Item("block", name), cause))
    return strips.counts


def _complete_a_triangle(strips: _Strips, triangles: dict[str, list[Ends]]) -> bool:
    """Give an open side of the most settled triangle the count of another of its sides, if there is such a side."""
    known = {name: [count for ends in three if (count := strips.get(ends))] for name, three in triangles.items()}
    started = [name for name, counts in known.items() if 0 < len(counts) < 3]
    if not started:
        return False
    name = max(started, key=lambda each: (len(set(known[each])), len(known[each])))
    ends = next(ends for ends in triangles[name] if strips.get(ends) is None)
    strip = strips.strip(ends)
    fussy = [
        known[other]
        for other in started
        if len(set(known[other])) == 2 and any(frozenset(side) in strip for side in triangles[other])
    ]
    strips.set(ends, max(known[name][::-1], key=lambda count: sum(count in counts for counts in fussy)), name)
    return True


def block_divisions(model: Model) -> dict[str, tuple[int, int]]:
    """The divisions that each block has along its first two sides, whether given or taken from neighbours."""
    counts = side_divisions(model)
    return {
        name: (counts[frozenset(block.corners[:2])], counts[frozenset(block.corners[1:3])])
        for name, block in model.blocks.items()
    }


def member_divisions(model: Model) -> dict[str, int]:
    """The number of elements in each member. One is exact for statics, unless it tapers; modes need more."""
    lengths = {name: dist(*(model.points[end] for end in member.ends)) for name, member in model.members.items()}
    longest = max(lengths.values(), default=1.0)
    # Twenty to a half wave keeps even the axial modes within 0.1 %; past 400, round-off costs more than is gained.
    for_modes = min(max(20 * model.analysis.modes, 40), 400, 20_000 // max(len(lengths), 1))
    counts = {}
    for name, member in model.members.items():
        count = TAPER_DIVISIONS if member.end_section else 1
        if model.analysis.type == "vibration" or (model.analysis.type == "buckling" and member.type == "beam"):
            count = max(count, 8, ceil(for_modes * sqrt(lengths[name] / longest)))
        counts[name] = 1 if member.type == "spring" else member.divisions or count
    return counts


def refined(model: Model, factor: int) -> Model:
    """The model with all divisions multiplied by `factor`."""
    if factor == 1:
        return model
    if model.mesh is not None:
        raise ModelError("A given mesh cannot be refined. Sketch the part as blocks, or import a finer mesh.")
    refuse_errors(check_geometry(model))
    blocks = {
        name: replace(model.blocks[name], divisions=(first * factor, second * factor))
        for name, (first, second) in block_divisions(model).items()
    }
    members = {
        name: replace(model.members[name], divisions=count * factor) if model.members[name].type != "spring" else same
        for (name, count), same in zip(member_divisions(model).items(), model.members.values(), strict=True)
    }
    return replace(model, blocks=blocks, members=members)


def unknowns_by_item(model: Model) -> dict[Item, int]:
    """About how many unknowns each block and member brings, found without meshing. Shared nodes count twice."""
    counts, sizes = side_divisions(model), {}
    for name, block in model.blocks.items():
        element = ELEMENTS[block.element]
        steps = sorted(counts[frozenset(ends)] for ends in block_sides(block))
        nodes = (steps[0] * element.order + 1) * (steps[-1] * element.order + 1)
        nodes -= steps[0] * steps[-1] if element.name == "Q8" else 0
        sizes[Item("block", name)] = nodes if len(steps) == 3 and steps[0] == steps[-1] else 2 * nodes
    for name, count in member_divisions(model).items():
        sizes[Item("member", name)] = (3 if model.members[name].type == "beam" else 2) * (count + 1)
    if model.mesh is not None:
        sizes[Item("model")] = 2 * len(model.mesh.nodes)
    return sizes


def refuse_too_large(model: Model) -> None:
    sizes = unknowns_by_item(model)
    if (total := sum(sizes.values())) > MAX_UNKNOWNS:
        count = f"about {total:,}" if total < 10**18 else "far too many"
        cause = f"the model would have {count} unknowns, past the limit of {MAX_UNKNOWNS:,}. Use a coarser mesh."
        raise ModelError(error(max(sizes, key=lambda item: sizes[item]), cause))
