"""Exact displacements and section forces anywhere along the members of a solved structure."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..elements import beam
from ..elements.quadrature import line_rule
from .internal_forces import member_end_forces
from .member_loads import MemberLoads, State


@dataclass(frozen=True, eq=False)
class MemberStates:
    """The members under `loads`, with the displacements `q` over all freedoms."""

    loads: MemberLoads
    q: Floats

    @cached_property
    def displacements(self) -> Floats:
        """(member elements, 6), in local axes."""
        structure = self.loads.structure
        return np.asarray(np.einsum("mij,mj->mi", beam.rotation(structure.beams), structure.freedoms.by_member(self.q)))

    @cached_property
    def end_forces(self) -> Floats:
        """The forces of the nodes on each element, k q - f: (member elements, 6), in local axes."""
        return member_end_forces(self.loads.structure, self.q) - self.loads.nodal()

    def at(self, elements: Ints, x: Floats, after: bool | Bools = True) -> State:
        """The state at distances `x` along `elements`. At a concentrated load, `after` takes the value beyond it."""
        beams, own = self.loads.structure.beams[elements], self.loads.state(elements, x, after)
        u, w, turn, _, last_w, _ = self.displacements[elements].T
        axial, shear, moment = (self.end_forces[elements, :3] * (-1, 1, -1)).T
        bends = beams.bends
        flexibility = np.divide(1, beams.EI, out=np.zeros(len(x)), where=bends)
        bending = (moment * x**2 / 2 + shear * x**3 / 6) * flexibility - shear * x * beams.shear_flexibility
        chord = (last_w - w) / beams.length
        return State(
            u=u + axial * x / beams.EA + own.u,
            w=np.where(bends, w + turn * x + bending + own.w, w + chord * x),
            rotation=np.where(bends, turn + (moment * x + shear * x**2 / 2) * flexibility + own.rotation, chord),
            axial=axial + own.axial,
            shear=(shear + own.shear) * bends,
            moment=(moment + shear * x + own.moment) * bends,
        )

    def quadrature(self) -> tuple[Ints, Floats, Floats, State]:
        """Gauss points that avoid every kink: elements (p,), distances and weights (p, 4), and the state (p, 4)."""
        elements, start, end = self.loads.pieces()
        points, weights = line_rule(4)
        x = start[:, None] + (end - start)[:, None] * points
        state = self.at(np.repeat(elements, len(points)), x.ravel())
        return elements, x, (end - start)[:, None] * weights, State(*(each.reshape(x.shape) for each in state))

    def strain_energy(self) -> float:
        elements, _, weights, state = self.quadrature()
        beams = self.loads.structure.beams[elements]
        density = state.axial.T**2 / beams.EA + state.shear.T**2 * beams.shear_flexibility
        density += state.moment.T**2 / np.where(beams.bends, beams.EI, 1.0)
        return float((density.T * weights).sum() / 2)
