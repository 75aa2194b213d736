"""The fields along members: at any point, and sampled for diagrams with their jumps and extremes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..analysis.member_loads import State
from ..analysis.member_states import MemberStates
from ..arrays import Bools, Floats, Ints, counting, left_of
from ..meshing.geometry import nearest_on_segments
from ..meshing.places import ON_THE_SPOT
from ..model.model import Pair
from .fields import displacement_fields

_Place = Callable[[Ints, Floats], tuple[Ints, Floats, Bools]]
_Slope = Callable[[Ints, State], Floats]


@dataclass(frozen=True, eq=False)
class Stations:
    """Points along the members, member by member from the first end; a jump is two stations at one place.

    Each has its `member`, its `distance` from that member's first end, its place in `points` (s, 2), the member's
    `direction` (s, 2), and a value of every member field: nan where its kind of member lacks the field.
    """

    member: Ints
    element: Ints
    distance: Floats
    points: Floats
    direction: Floats
    values: dict[str, Floats]


class MemberResults:
    def __init__(self, states: MemberStates) -> None:
        self.states, self._structure = states, states.loads.structure

    def at(self, elements: Ints, x: Floats, after: bool | Bools = True) -> Stations:
        """The stations at distances `x` along member `elements`."""
        members, beams = self._structure.mesh.members, self._structure.beams[elements]
        state = self.states.at(elements, x, after)
        moved = state.u[:, None] * beams.direction + state.w[:, None] * left_of(beams.direction)
        of_beams = {"rz": state.rotation, "shear": state.shear, "moment": state.moment}
        values = displacement_fields(moved) | {
            "axial": state.axial,
            "stress": state.axial / np.where(beams.area > 0, beams.area, np.nan),
            **{name: np.where(beams.bends, each, np.nan) for name, each in of_beams.items()},
        }
        member = members.member[elements]
        points = self._structure.mesh.nodes[members.nodes[elements, 0]] + x[:, None] * beams.direction
        distance = (elements - members.first[member]) * beams.length + x
        return Stations(member, elements, distance, points, beams.direction, values)

    def along(self, member: int, fraction: float) -> Stations:
        """The one station at a fraction of a member: just beyond a load there, but inside the member's far end."""
        first, last = self._structure.mesh.members.first[member : member + 2]
        step = min(int(fraction * (last - first) + 1e-9), last - first - 1)
        x = max(fraction * (last - first) - step, 0.0) * self._structure.beams.length[first]
        return self.at(np.array([first + step]), np.array([x]), fraction < 1 - 1e-9)

    def find(self, point: Pair, within: float | None = None) -> tuple[int, float] | None:
        """The member at `point`, and the fraction along it. At a joint: the first beam there, else the first member."""
        mesh = self._structure.mesh
        if not mesh.members.names:
            return None
        ends = mesh.nodes[mesh.members.ends]
        distance, fraction = nearest_on_segments(np.array(point, dtype=float), ends[:, 0], ends[:, 1])
        slack = ON_THE_SPOT * mesh.size
        if distance.min() > (slack if within is None else within):
            return None
        near = np.flatnonzero(distance <= distance.min() + slack)
        member = int(near[self._structure.beams.bends[mesh.members.first[near]].argmax()])
        return member, float(fraction[member])

    def stations(self, per_member: int = 32) -> Stations:
        """About `per_member` stations on a member, both sides of each load, and the peaks of moment and deflection."""
        members, size = self._structure.mesh.members, self._structure.beams.length
        elements, start, end = self.states.loads.pieces()
        whole = size[elements] * np.diff(members.first)[members.member[elements]]
        steps = np.maximum(np.ceil(per_member * (end - start) / whole - 1e-9).astype(int), 1)
        piece, step = counting(steps + 1)
        t = step / steps[piece]

        def place(piece: Ints, t: Floats) -> tuple[Ints, Floats, Bools]:
            return elements[piece], start[piece] + t * (end - start)[piece], t < 1

        # The moment peaks where the shear changes sign, and the deflection where the slope does.
        extra = [self._crossings(place, piece, t, slope) for slope in (_shear, self._slope)]
        piece, t = (np.concatenate(column) for column in zip((piece, t), *extra, strict=True))
        order = np.lexsort((t, piece))
        return self.at(*place(piece[order], t[order]))

    def _slope(self, elements: Ints, state: State) -> Floats:
        return state.rotation - state.shear * self._structure.beams.shear_flexibility[elements]

    def _crossings(self, place: _Place, piece: Ints, t: Floats, slope: _Slope) -> tuple[Ints, Floats]:
        """Where `slope` changes sign between neighbouring stations of a piece, by false position."""

        def value(piece: Ints, t: Floats) -> Floats:
            elements, x, after = place(piece, t)
            return slope(elements, self.states.at(elements, x, after))

        values = value(piece, t)
        sign = np.sign(values) * (np.abs(values) > 1e-9 * np.abs(values).max(initial=0.0))
        at = np.flatnonzero((piece[1:] == piece[:-1]) & (sign[1:] * sign[:-1] < 0))
        low, high, f_low, f_high = t[at], t[at + 1], values[at], values[at + 1]
        root = low
        for _ in range(4 if len(at) else 0):
            root = low + (high - low) * f_low / (f_low - f_high)
            f_root = value(piece[at], root)
            left = f_root * f_low > 0
            low, f_low = np.where(left, root, low), np.where(left, f_root, f_low)
            high, f_high = np.where(left, high, root), np.where(left, f_high, f_root)
        return piece[at], root


def _shear(elements: Ints, state: State) -> Floats:
    return state.shear
