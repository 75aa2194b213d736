"""Moving and resizing a hole so that the blocks round it stay sound."""

from cmath import phase

from ..meshing.curves import side_curve
from ..model import Block, Model
from ..model.model import Pair
from ..model.names import block_sides, blocks_by_side, curved_sides, targets
from .circles import Circle
from .collars import collar, is_sound
from .moving import move_points, set_mid
from .points import tidy_point


def move_hole(model: Model, hole: Circle, centre: Pair, radius: float) -> Model:
    """Corners on a straight edge slide along with it. Where its blocks would come near folding, they are laid anew."""
    old, new, rim = complex(*hole.centre), complex(*centre), set(hole.points)
    spokes: dict[str, list[str]] = {}
    for side in blocks_by_side(model):
        if len(side & rim) == 1:
            spokes.setdefault(min(side & rim), []).append(min(side - rim))
    places = _slid(model, {end for ends in spokes.values() for end in ends}, new - old) if new != old else {}
    for name in rim:
        places[name] = tidy_point(new + (complex(*model.points[name]) - old) * radius / hole.radius, radius)
    model = move_points(model, places)
    if not hole.is_hole or any(len(spokes.get(name, ())) != 1 for name in rim):
        return model
    following, order = dict(hole.sides), [hole.sides[0][0]]
    while len(order) < len(rim):
        order.append(following.get(order[-1], order[0]))
    loops = [(name, spokes[name][0], spokes[following[name]][0], following[name]) for name in order]
    if len(set(order)) < len(rim) or any(len(set(loop)) < 4 for loop in loops):
        return model
    blocks = [[side_curve(model, ends) for ends in block_sides(Block(loop))] for loop in loops]
    if any(not curve.chord.any() for curves in blocks for curve in curves):
        return model
    if is_sound(blocks) or not all(curves[0].is_straight for curves in blocks):
        return model
    patches = collar([curves[1] for curves in blocks], centre, radius)
    model = move_points(model, {name: patch.corners[0] for name, patch in zip(order, patches, strict=True)})
    for loop, patch in zip(loops, patches, strict=True):
        model = set_mid(model, loop[:2], patch.sides[0].mid)
        model = set_mid(model, (loop[0], loop[3]), patch.sides[3].mid, True)
    return model


def _slid(model: Model, corners: set[str], by: complex) -> dict[str, Pair]:
    """New places for those of the corners that can move without changing the outline or what acts on it."""
    edges, curved = [side for side, owners in blocks_by_side(model).items() if len(owners) == 1], curved_sides(model)
    acting: dict[object, set[int]] = {}
    for index, applied in enumerate([each.on for each in model.supports] + [each.on for each in model.loads]):
        for target in targets(model, applied):
            acting.setdefault(frozenset(target.ends) if target.kind == "side" else target.name, set()).add(index)
    held = {end for member in model.members.values() for end in member.ends}
    held |= {term[0] for tie in model.ties for term in tie.terms}
    places = {}
    for name in corners - held - acting.keys():
        own = [side for side in edges if name in side]
        if len(own) != 2 or any(side in curved for side in own) or acting.get(own[0]) != acting.get(own[1]):
            continue
        parts = {(block.material, block.thickness) for block in model.blocks.values() if name in block.corners}
        here, ends = complex(*model.points[name]), [min(side - {name}) for side in own]
        back, ahead = (complex(*model.points[end]) - here for end in ends)
        if len(parts) == 1 and back and ahead and abs(phase(-ahead / back)) < 1e-9:
            way = ahead / abs(ahead)
            slide = min(max((by / way).real, -0.85 * abs(back)), 0.85 * abs(ahead))
            places[name] = tidy_point(here + slide * way, abs(ahead))
    return places
