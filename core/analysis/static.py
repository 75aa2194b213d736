"""System -> Solution: displacements and reactions of one load case, and how far they can be trusted."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, cross
from ..problems import ModelError, Problem, warning
from ..progress import report
from .loads import Loading, loading
from .mechanisms import loaded_slack
from .refinement import refined
from .solvers import Factor
from .supports import Role
from .system import ILL_CONDITIONED, System

TRUSTED = 1e-5
"""Round-off or imbalance above this fraction earns a warning."""
_HOPELESS = 0.1


class Equilibrium(NamedTuple):
    """The sums (fx, fy, moment about the origin) of the loads and of the reactions, and how far they fail to cancel.

    `imbalance` is a fraction of the size of all the forces.
    """

    loads: tuple[float, float, float]
    reactions: tuple[float, float, float]
    imbalance: float

    @property
    def ok(self) -> bool:
        return self.imbalance <= TRUSTED


@dataclass(frozen=True, eq=False)
class Solution:
    """The loads F, the displacements q and the reactions, each over the freedoms."""

    system: System
    factors: Mapping[str, float]
    loading: Loading
    loads: Floats
    q: Floats
    reactions: Floats
    equilibrium: Equilibrium
    levered: tuple[float, float]
    """The part (fx, fy) of the reactions that ties between different nodes supply, as a lever's pivot does."""
    problems: tuple[Problem, ...] = ()


def solve_static(system: System, factor: Factor, factors: Mapping[str, float]) -> Solution:
    """Solve for the load cases times their `factors`."""
    structure, constraints = system.structure, system.constraints
    report("Applying loads")
    applied = loading(structure, factors)
    loads, weights = applied.vector(), np.array([factors.get(case, 0.0) for case in structure.model.cases])
    rhs = system.supported_loads(loads, weights)
    offset = constraints.offset(weights)
    q, internal, round_off = refined(system, factor, loads, weights, constraints.expansion @ factor.solve(rhs) + offset)

    report("Finding reactions")
    equations, spring_forces = constraints.equations, -constraints.spring_forces(q)
    forces = constraints.forces(internal - loads - spring_forces)
    reactions = equations.matrix.T @ (forces * (equations.role <= Role.TIE)) + spring_forces
    imposed = float(np.abs(equations.values @ weights).max(initial=0.0) * system.diagonal.max())
    balance = _equilibrium(system, loads, reactions, 1e-4 * imposed)
    slack = np.abs(forces) * (equations.role == Role.SLACK)
    largest = max(np.abs(loads).max(), np.abs(reactions).max(), 1e-4 * imposed)
    if round_off < _HOPELESS and slack.max(initial=0.0) > 1e-6 * largest:
        raise ModelError(loaded_slack(structure, equations.matrix[[int(slack.argmax())]].toarray()[0]))
    missed = "" if balance.ok else f", and the reactions miss the loads by {100 * balance.imbalance:.2g} %"
    lost = lost_digits(max(round_off, balance.imbalance), missed) or _drowned_strains(
        system, q, np.maximum(np.abs(loads), np.abs(reactions)), 1e-4 * imposed
    )
    problems = (*lost, *_penalty_slip(system, q, weights))
    return Solution(system, factors, applied, loads, q, reactions, balance, _levered(system, forces), problems)


def _levered(system: System, forces: Floats) -> tuple[float, float]:
    equations, freedoms = system.constraints.equations, system.structure.freedoms
    rows = np.flatnonzero(equations.role == Role.TIE)
    if not len(rows):
        return 0.0, 0.0
    ties = equations.matrix[rows]
    nodes, starts = freedoms.node[ties.indices], ties.indptr[:-1]
    links = np.minimum.reduceat(nodes, starts) < np.maximum.reduceat(nodes, starts)
    return net_force((ties.T @ (forces[rows] * links))[freedoms.of_node[:, :2]])


def net_force(forces: Floats) -> tuple[float, float]:
    """The sum of `forces` (n, 2), with 0 for what is only round-off."""
    total = forces.sum(axis=0)
    x, y = np.where(np.abs(total) > 1e-9 * np.abs(forces).max(), total, 0.0).tolist()
    return x, y


def _equilibrium(system: System, loads: Floats, reactions: Floats, floor: float) -> Equilibrium:
    mesh, freedoms = system.structure.mesh, system.structure.freedoms
    turning = np.ones(freedoms.count, bool)
    turning[freedoms.of_node[:, :2]] = False
    centre = mesh.bounds.mean(axis=0)
    sums, scale = [], floor
    for vector in (loads, reactions):
        forces = vector[freedoms.of_node[:, :2]]
        sums.append(np.append(forces.sum(axis=0), cross(mesh.nodes - centre, forces).sum() + vector[turning].sum()))
        scale += np.abs(forces).sum() + np.abs(vector[turning]).sum() / mesh.size
    imbalance = np.abs((sums[0] + sums[1]) / (1, 1, mesh.size)).max() / scale if scale else 0.0
    applied, held = ((float(each[0]), float(each[1]), float(each[2] + cross(centre, each))) for each in sums)
    return Equilibrium(applied, held, float(imbalance))


def lost_digits(round_off: float, sign: str = "") -> list[Problem]:
    """A warning if this relative error matters, with any other `sign` of it. Raises if it leaves nothing."""
    if not round_off < _HOPELESS:
        raise ModelError(f"Round-off has left no correct digit in the answer. {ILL_CONDITIONED}")
    if round_off <= TRUSTED:
        return []
    digits = int(-np.log10(round_off))
    left = f"round-off has left only about {digits} correct digit{'s' * (digits > 1)}"
    return [Problem(f"The equations are ill-conditioned: {left}{sign}. {ILL_CONDITIONED}", "warning")]


def _drowned_strains(system: System, q: Floats, forces: Floats, floor: float) -> list[Problem]:
    """Warn of a part so stiff that its strains are lost in the last digits of its displacements."""
    structure = system.structure
    moving = structure.freedoms.of_node[:, :2].ravel()
    scale = max(forces[moving].max(), np.delete(forces, moving).max(initial=0.0) / structure.mesh.size, floor)
    noise = np.finfo(float).eps * (system.diagonal * np.abs(q))[moving]
    if noise.max() <= 1e-3 * scale:
        return []
    digits = max(int(np.log10(scale / noise.max())), 0) if scale else 0
    left = f"only about {digits} correct digit{'s' * (digits > 1)}" if digits else "hardly a correct digit"
    cause = (
        f"The displacements are sound, but round-off has left {left} in the "
        f"forces and stresses near {structure.node_name(int(noise.argmax()) // 2)}, which moves far and strains little."
    )
    return [
        Problem(f"{cause} Make a rigid part less stiff, a soft support stiffer, or the elements longer.", "warning")
    ]


def _penalty_slip(system: System, q: Floats, weights: Floats) -> Iterator[Problem]:
    """Warn of a penalty spring that gives way noticeably and is not much stiffer than the structure."""
    held = system.constraints.penalised
    if len(held.role) and q.any():
        size = abs(held.matrix).sum(axis=1)
        slip = np.abs(held.matrix @ q - held.values @ weights) / size / np.abs(q).max()
        slip *= system.structure.model.analysis.penalty_factor * size**2 < 1e3
        if slip.max() > 1e-3:
            cause = f"its penalty spring gives way by {100 * slip.max():.3g} % of the largest displacement."
            yield warning(held.item(int(slip.argmax())), f'{cause} Raise penalty_factor, or use "exact" constraints.')
