"""Loads along members, as Macaulay terms, and the exact solution within an element that follows from them.

A term is c <x - a>^n / n! in the load per length: n = 1 a ramp, 0 a step, -1 a force and -2 a moment. Integrating
term by term from an element's first end gives its forces and deflections. With that end at rest the same integrals
give the consistent nodal loads, so nodal loads and diagrams cannot disagree.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints, counting, summed
from ..elements import beam
from ..elements.quadrature import line_rule
from .heat import Heat
from .structure import Structure

FORCE, MOMENT = -1, -2
_FACTORIALS = np.array([1.0, 1, 2, 6, 24, 120])


class Terms(NamedTuple):
    """Macaulay terms, each entry (terms,): the element, a, n, and c `along` the element and `across` it."""

    element: Ints
    start: Floats
    power: Ints
    along: Floats
    across: Floats


class State(NamedTuple):
    """Local displacements and section forces at points of member elements."""

    u: Floats
    w: Floats
    rotation: Floats
    axial: Floats
    shear: Floats
    moment: Floats


def terms(structure: Structure, elements: Ints, start: Floats, power: int, vector: Floats) -> Terms:
    """Terms of one power whose coefficient is a global `vector` (2,) or (m, 2)."""
    cos, sin = structure.beams.direction[elements].T
    x, y = np.broadcast_to(vector, (len(elements), 2)).T
    return Terms(elements, start, np.full(len(elements), power), cos * x + sin * y, cos * y - sin * x)


def concentrated(structure: Structure, member: int, at: float, force: Floats, moment: float) -> list[Terms]:
    """A force and a moment at a distance from the member's first end."""
    first, last = structure.mesh.members.first[member : member + 2]
    size = structure.beams.length[first]
    step = min(int(at / size + 1e-9), last - first - 1)
    element, start = np.array([first + step]), np.clip([at - step * size], 0, size)
    turning = Terms(element, start, np.array([MOMENT]), np.zeros(1), np.array([-moment]))
    return [terms(structure, element, start, FORCE, force), turning]


def distributed(structure: Structure, member: int, span: tuple[float, float] | None, values: Floats) -> list[Terms]:
    """A load per length that runs from `values[0]` to `values[1]` (2, 2) over `span`, or the whole member."""
    elements = np.arange(*structure.mesh.members.first[member : member + 2])
    size = structure.beams.length[elements[0]]
    begin, end = span or (0.0, size * len(elements))
    slope = (values[1] - values[0]) / (end - begin)
    offset = size * np.arange(len(elements))
    low, high = np.clip(begin - offset, 0, size), np.clip(end - offset, 0, size)
    found = []
    for start, sign, chosen in ((low, 1, low < high), (high, -1, (low < high) & (high < size))):
        value = values[0] + (offset + start - begin)[chosen, None] * slope
        found.append(terms(structure, elements[chosen], start[chosen], 0, sign * value))
        found += [terms(structure, elements[chosen], start[chosen], 1, sign * slope)] if slope.any() else []
    return found


@dataclass(frozen=True, eq=False)
class MemberLoads:
    """All that acts along the member elements in one load case."""

    structure: Structure
    terms: Terms
    heat: Heat

    @staticmethod
    def of(structure: Structure, pieces: list[Terms], heat: Heat) -> "MemberLoads":
        none = Terms(np.zeros(0, int), np.zeros(0), np.zeros(0, int), np.zeros(0), np.zeros(0))
        joined = Terms(*(np.concatenate(column) for column in zip(none, *pieces, strict=True)))
        order = np.flatnonzero((joined.along != 0) | (joined.across != 0))
        order = order[np.argsort(joined.element[order], kind="stable")]
        return MemberLoads(structure, Terms._make(column[order] for column in joined), heat)

    def state(self, elements: Ints, x: Floats, after: bool | Bools = True) -> State:
        """The state at distances `x` along `elements`, when each element's first end is at rest and unloaded.

        At a concentrated load, `after` chooses the value beyond it.
        """
        beams = self.structure.beams[elements]
        along, across, forces = self._integrals(elements, x, np.broadcast_to(after, x.shape), beams.length)
        flexibility = np.divide(1, beams.EI, out=np.zeros(len(x)), where=beams.bends)
        return State(
            u=self._free_growth(elements, x) - along[1] / beams.EA,
            w=across[3] * flexibility - forces * beams.shear_flexibility,
            rotation=across[2] * flexibility,
            axial=-along[0],
            shear=across[0],
            moment=across[1],
        )

    def nodal(self) -> Floats:
        """The consistent nodal loads (member elements, 6), in local axes. A bar passes sideways loads to its ends."""
        beams = self.structure.beams
        end = self.state(np.arange(len(beams.length)), beams.length)
        loads = np.einsum("mij,jm->mi", beam.stiffness(beams)[:, :, 3:], np.array([end.u, end.w, end.rotation]))
        lever = np.where(beams.bends, 0.0, end.moment / beams.length)
        loads[:, 1] += lever
        loads[:, 3:] -= np.stack([end.axial, lever - end.shear, end.moment * beams.bends], axis=1)
        return np.asarray(loads)

    def pieces(self) -> tuple[Ints, Floats, Floats]:
        """The elements cut at every load, so that all is smooth within a piece: element, from and to."""
        size = self.structure.beams.length
        inner = np.abs(self.terms.start / size[self.terms.element] - 0.5) < 0.5 - 1e-9
        element = np.concatenate([np.arange(len(size)), self.terms.element[inner]])
        start = np.concatenate([np.zeros(len(size)), self.terms.start[inner]])
        cuts = np.unique(np.stack([element, start], axis=1), axis=0)
        element, start = cuts[:, 0].astype(int), cuts[:, 1]
        return element, start, np.where(np.roll(start, -1) > 0, np.roll(start, -1), size[element])

    def _integrals(self, elements: Ints, x: Floats, after: Bools, size: Floats) -> tuple[Floats, Floats, Floats]:
        """Integrals 1 to 2 of the load along, 1 to 4 of the load across, and 2 of that load without its moments."""
        first = np.searchsorted(self.terms.element, elements)
        point, step = counting(np.searchsorted(self.terms.element, elements, side="right") - first)
        _, start, power, along, across = (column[first[point] + step] for column in self.terms)
        reach = x[point] - start
        active = reach > np.where(after[point], -1e-9, 1e-9) * size[point]
        powers = power[:, None] + np.arange(1, 5)
        usable = np.maximum(powers, 0)
        brackets = np.maximum(reach, 0)[:, None] ** usable / _FACTORIALS[usable] * (powers >= 0) * active[:, None]
        return (
            summed(point, along[:, None] * brackets[:, :2], len(x)).T,
            summed(point, across[:, None] * brackets, len(x)).T,
            summed(point, across * brackets[:, 1] * (power != MOMENT), len(x)),
        )

    def _free_growth(self, elements: Ints, x: Floats) -> Floats:
        """∫ α ΔT dx from the element's first end."""
        mesh, beams = self.structure.mesh, self.structure.beams
        points, weights = line_rule(6 if self.heat.formulas else 1)
        start = mesh.nodes[mesh.members.nodes[elements, 0]]
        places = start[:, None] + (x[:, None] * points)[..., None] * beams.direction[elements, None]
        return np.asarray(self.heat.at(mesh.plane_count + elements, places) @ weights * x * beams.alpha[elements])
