"""Diagrams of a field along the members, and the values on them that deserve a label."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Bools, Floats, Ints, cross, left_of, length
from ...meshing.geometry import nearest_on_segments
from ...results.member_results import Stations
from ...results.result import Result
from ..sight import links
from .subdivision import Moving


def member_curves(stations: Stations) -> Moving:
    """The members' axes as segments (k, 2, 2) between stations, with their true displacements."""
    pairs = station_pairs(stations)
    return Moving(stations.points[pairs], station_displacements(stations)[pairs])


def station_displacements(stations: Stations) -> Floats:
    return np.stack([stations.values["ux"], stations.values["uy"]], axis=1)


def station_pairs(stations: Stations) -> Ints:
    """Neighbouring stations (k, 2) of the same member."""
    first = np.flatnonzero(stations.member[1:] == stations.member[:-1])
    return np.stack([first, first + 1], axis=1)


def member_under(stations: Stations, point: Floats, scale: float, within: float) -> tuple[int, float] | None:
    """The member drawn within a distance of `point` at `scale`, and the fraction along it."""
    pairs, drawn = station_pairs(stations), member_curves(stations).at(scale)
    real = length(drawn[:, 1] - drawn[:, 0]) > 0
    if not real.any():
        return None
    distance, fraction = nearest_on_segments(point, drawn[real, 0], drawn[real, 1])
    best = int(distance.argmin())
    if distance[best] > within:
        return None
    member, (start, end) = int(stations.member[pairs[real][best, 0]]), stations.distance[pairs[real][best]]
    return member, float((start + fraction[best] * (end - start)) / stations.distance[stations.member == member][-1])


def notable(stations: Stations, values: Floats, noise: float) -> Ints:
    """The stations whose `values` get a label, the largest first: ends, both sides of a jump, peaks, and the middle
    of each level stretch. Zeros get none.
    """
    tolerance = noise + 1e-7 * np.fmax.reduce(np.abs(values), initial=0.0)
    joined = stations.member[1:] == stations.member[:-1]
    # Stations in a row with one value make a stretch; most stretches are a single station.
    first = np.flatnonzero(np.append(True, ~(joined & (np.abs(np.diff(values)) <= tolerance))))
    last = np.append(first[1:], len(values)) - 1
    linked = joined[first[1:] - 1]
    rise = np.sign(np.diff(values[first]))
    span = stations.distance[last] - stations.distance[first]
    jump = np.abs(stations.distance[first[1:]] - stations.distance[last[:-1]]) <= 1e-9 * stations.distance.max()
    broken = ~linked | jump
    chosen = np.append(True, broken) | np.append(broken, True) | (span > 1e-3 * stations.distance.max())
    chosen[1:-1] |= rise[1:] != rise[:-1]
    middle = ((first + last) // 2)[chosen & (np.abs(values[first]) > tolerance)]
    return np.asarray(middle[np.argsort(-np.abs(values[middle]), kind="stable")])


@dataclass(frozen=True, eq=False)
class Diagram:
    """At each station a `value`, drawn from the member's axis along the unit vector `across` (s, 2).

    In a truss the band is `centred` on the bar. The largest value is best drawn `height` long.
    """

    stations: Stations
    values: Floats
    across: Floats
    centred: bool
    height: float

    def sides(self, scale: float) -> tuple[Floats, Floats]:
        """The foot and the tip (s, 2) of every ordinate, at `scale` lengths to a unit of the field."""
        ordinate = self.across * (scale * np.nan_to_num(self.values))[:, None]
        foot = self.stations.points - (ordinate / 2 if self.centred else 0.0)
        return foot, foot + ordinate

    def _part(self, scale: float, sign: int) -> tuple[Ints, Bools, Floats, Floats]:
        """The stations with the zeros between them: member, whether the value has the `sign`, foot and tip."""
        pairs, axis, own = station_pairs(self.stations), self.stations.points, sign * self.values > 0
        first, second = pairs[np.sign(self.values[pairs]).prod(axis=1) < 0].T
        fraction = self.values[first] / (self.values[first] - self.values[second])
        zeros = axis[first] + fraction[:, None] * (axis[second] - axis[first])
        foot, tip = (np.insert(np.where(own[:, None], side, axis), second, zeros, 0) for side in self.sides(scale))
        member = np.insert(self.stations.member, second, self.stations.member[first])
        return member, np.insert(own, second, False), foot, tip

    def areas(self, scale: float, sign: int) -> list[Floats]:
        """For each member that has values of that `sign`, the polygon (n, 2) of that part of its diagram."""
        member, own, foot, tip = self._part(scale, sign)
        members = np.unique(member[own])
        bounds = zip(np.searchsorted(member, members), np.searchsorted(member, members, side="right"), strict=True)
        return [np.concatenate([tip[start:end], foot[start:end][::-1]]) for start, end in bounds]

    def lines(self, scale: float, sign: int) -> tuple[Floats, Floats]:
        """The segments (k, 2, 2) round the parts of that `sign`, and their ordinates."""
        member, own, foot, tip = self._part(scale, sign)
        joined = member[1:] == member[:-1]
        drawn, ends = joined & (own[1:] | own[:-1]), np.append(True, ~joined) | np.append(~joined, True)
        ordinates = np.stack([foot, tip], axis=1)
        edges = [links(side)[drawn] for side in ((tip, foot) if self.centred else (tip,))]
        return np.concatenate([*edges, ordinates[own & ends]]), ordinates[own]


def diagram(result: Result, stations: Stations, name: str, values: Floats) -> Diagram:
    """A moment goes on the side in tension. Anything else goes upwards when positive, or left of an upright member."""
    left = left_of(stations.direction)
    upwards = np.where(np.abs(left[:, 1]) > 1e-9, left[:, 1], -left[:, 0]) > 0
    across = -left if name == "moment" else np.where(upwards[:, None], left, -left)
    mesh = result.mesh
    ends = mesh.nodes[mesh.members.ends]
    in_line = np.abs(cross(ends - ends[0, 0], stations.direction[0])).max() <= 1e-6 * mesh.size
    centred = not in_line and not result.structure.beams.bends.any()
    typical = float(np.median(length(ends[:, 1] - ends[:, 0])))
    height = 0.14 * mesh.size if in_line else min(0.12 * mesh.size, (0.12 if centred else 0.3) * typical)
    return Diagram(stations, values, across, centred, height)
