"""Winning back the digits that round-off takes from a solution.

The factor of a slender or a very uneven structure is only a rough inverse of K. It still points the way, and forces
worked out from strains say how far to go.
"""

import numpy as np

from ..arrays import Floats
from ..progress import report
from .internal_forces import internal_forces
from .solvers import Factor
from .system import System

_GOOD_ENOUGH = 1e-9
_MOST_ROUNDS = 12
_MOST_STEPS = 60


def refined(system: System, factor: Factor, loads: Floats, weights: Floats, q: Floats) -> tuple[Floats, Floats, float]:
    """Improve q until its corrections are negligible or stop shrinking. Returns q, K q and the last correction.

    The correction is a fraction of the largest displacement.
    """
    least = max(_least_displacement(system, loads), np.finfo(float).tiny)

    def correction(internal: Floats, rough: bool) -> tuple[Floats, float]:
        report("Checking the solution")
        residual = system.residual(loads - internal, q, weights)
        step = system.constraints.expansion @ (_searched(system, factor, residual) if rough else factor.solve(residual))
        return step, float(np.abs(step).max() / max(np.abs(q).max(), least))

    internal = system.stiffness @ q
    size = correction(internal, False)[1]
    if size < _GOOD_ENOUGH or not np.isfinite(size):
        return q, internal, size
    before, rough = np.inf, False
    internal = internal_forces(system.structure, q)
    for _ in range(_MOST_ROUNDS):
        step, size = correction(internal, rough)
        slow = not size < (0.5 if rough else 0.03) * before
        if size < 1e-3 * _GOOD_ENOUGH or (slow and (size < _GOOD_ENOUGH or (rough and before < 1))):
            break
        if slow and not rough:
            before, rough = np.inf, True
        else:
            q, before = q + step, size
            internal = internal_forces(system.structure, q)
    return q, internal, size


def _least_displacement(system: System, loads: Floats) -> float:
    """A displacement that is as good as none. Where rollers take all the load, q is nothing but round-off."""
    moving = system.structure.freedoms.of_node[:, :2]
    unfixed = np.diff(system.constraints.expansion.indptr)[moving] > 0
    stiffest = system.diagonal[moving].max()
    return float(1e-3 * np.abs(loads[moving][unfixed]).max(initial=0.0) / stiffest) if stiffest else 0.0


def resistance(system: System, z: Floats) -> Floats:
    """The supported stiffness times free freedoms `z`, from strains."""
    q = system.constraints.expansion @ z
    return -system.residual(-internal_forces(system.structure, q), q, np.zeros(len(system.structure.model.cases)))


def _searched(system: System, factor: Factor, residual: Floats) -> Floats:
    """The free freedoms that balance `residual`, by conjugate gradients with the factor as preconditioner."""
    z, direction, before, settled = np.zeros(len(residual)), np.zeros(len(residual)), np.inf, 0
    for done in range(_MOST_STEPS):
        report("Improving the solution", done / _MOST_STEPS)
        guess = factor.solve(residual)
        product = float(residual @ guess)
        direction = guess + product / before * direction
        pushed = resistance(system, direction)
        work = direction @ pushed
        if not (product > 0 and work > 0):
            break
        step = product / work * direction
        z, residual, before = z + step, residual - product / work * pushed, product
        settled = settled + 1 if np.abs(step).max() < 1e-5 * np.abs(z).max() else 0
        if settled == 3:
            break
    return z if z.any() else guess
