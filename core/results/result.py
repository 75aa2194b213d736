"""`solve`, and the Result it returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..analysis.advice import advice_on_solution
from ..analysis.loads import Loading, case_factors, loading
from ..analysis.member_states import MemberStates
from ..analysis.modes import Modes, buckling
from ..analysis.run import Prepared, prepare, timed
from ..analysis.static import Equilibrium, Solution, net_force, solve_static
from ..analysis.structure import Structure
from ..arrays import Bools, Floats
from ..meshing import Mesh
from ..meshing.places import nodes_at
from ..model import Model
from ..problems import ModelError, Problem, suggestion
from .fields import FIELDS
from .locate import Locator
from .member_results import MemberResults
from .plane_results import PlaneResults
from .smoothing import SMOOTHING_MODES
from .stresses import ElementStresses


def solve(
    model: Model, *, case: str | None = None, smoothing: str = "fit", previous: "Result | None" = None
) -> "Result":
    """Analyse the model under one load case or combination, or under all its loads together.

    Raises ModelError if the model is refused. Given a `previous` result, whatever has not changed is reused.
    """
    case_factors(model, case)
    seconds: dict[str, float] = {}
    prepared = prepare(model, seconds, previous.prepared if previous else None)
    return _result(prepared, case, smoothing, seconds)


def _result(prepared: Prepared, case: str | None, smoothing: str, seconds: dict[str, float]) -> "Result":
    system = prepared.system
    if prepared.factor is None:
        mode = 0 if prepared.modes and len(prepared.modes.values) else None
        return Result(prepared, None, prepared.modes, case, mode, smoothing, seconds)
    with timed(seconds, "solve"):
        solution = solve_static(system, prepared.factor, case_factors(system.structure.model, case))
        modes = buckling(solution, prepared.factor) if system.structure.model.analysis.type == "buckling" else None
    return Result(prepared, solution, modes, case, None, smoothing, seconds)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """One load case or one mode of a solved model. Fields are computed when first asked for."""

    prepared: Prepared
    solution: Solution | None
    """The static solution; None for vibration."""
    modes: Modes | None
    case: str | None
    mode: int | None
    """The mode, from 0, whose shape the displacements and fields are; None for the static solution."""
    smoothing: str
    seconds: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.smoothing not in SMOOTHING_MODES:
            raise ModelError(f"There is no smoothing '{self.smoothing}'. {suggestion(self.smoothing, SMOOTHING_MODES)}")

    def for_case(self, case: str | None) -> "Result":
        """Another load case or combination, from the same factorisation."""
        return _result(self.prepared, case, self.smoothing, dict(self.seconds))

    def for_mode(self, mode: int | None) -> "Result":
        """The shape of a mode, counted from 0; with None, the static solution behind a buckling analysis."""
        if mode is not None and not 0 <= mode < (len(self.modes.values) if self.modes else 0):
            raise ModelError(f"There is no mode {mode + 1}. Ask for more modes in the model's analysis.")
        return replace(self, mode=mode)

    def with_smoothing(self, smoothing: str) -> "Result":
        return self if smoothing == self.smoothing else replace(self, smoothing=smoothing)

    @property
    def structure(self) -> Structure:
        return self.prepared.system.structure

    @property
    def model(self) -> Model:
        return self.structure.model

    @property
    def mesh(self) -> Mesh:
        return self.structure.mesh

    @property
    def unknowns(self) -> int:
        """The number of freedoms before supports."""
        return self.structure.freedoms.count

    @property
    def static(self) -> Solution | None:
        """The static solution, unless this is a mode."""
        return self.solution if self.mode is None else None

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        """The warnings, with the items they concern."""
        static = (*self.solution.problems, *advice_on_solution(self.solution)) if self.solution else ()
        return tuple(dict.fromkeys((*self.prepared.problems, *static, *(self.modes.problems if self.modes else ()))))

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(problem.message for problem in self.problems)

    @property
    def frequencies(self) -> tuple[float, ...]:
        """Natural frequencies in cycles per unit time, ascending."""
        return tuple(self.modes.values.tolist()) if self.modes and not self.solution else ()

    @property
    def buckling_factors(self) -> tuple[float, ...]:
        """The factors on the loads at which the frame buckles, ascending."""
        return tuple(self.modes.values.tolist()) if self.modes and self.solution else ()

    @property
    def q(self) -> Floats:
        """The displacements of all freedoms."""
        if self.modes is not None and self.mode is not None:
            return self.modes.shapes[:, self.mode]
        return self.solution.q if self.solution else np.zeros(self.unknowns)

    @cached_property
    def loading(self) -> Loading:
        return self.static.loading if self.static else loading(self.structure, {})

    @property
    def nodes(self) -> Floats:
        """The coordinates (nodes, 2)."""
        return self.mesh.nodes

    @cached_property
    def displacements(self) -> Floats:
        """ux and uy, (nodes, 2)."""
        return self.q[self.structure.freedoms.of_node[:, :2]]

    @cached_property
    def reactions(self) -> Floats:
        """rx, ry and rm, (nodes, 3): zero where nothing holds, and in a mode."""
        return self.structure.freedoms.by_node(self.static.reactions if self.static else np.zeros(self.unknowns))

    @property
    def total_reaction(self) -> tuple[float, float]:
        """The sums of rx and of ry, with 0 for what is only round-off."""
        return net_force(self.reactions[:, :2])

    @cached_property
    def supported(self) -> Bools:
        """Whether a support, a spring to ground or a tie acts on x, y and rotation: (nodes, 3)."""
        return np.append(self.prepared.system.constraints.supported, False)[self.structure.freedoms.of_node]

    @property
    def equilibrium(self) -> Equilibrium | None:
        return self.solution.equilibrium if self.solution else None

    @cached_property
    def plane(self) -> PlaneResults:
        held = self.supported[:, 0] | self.supported[:, 1]
        return PlaneResults(ElementStresses(self.loading, self.displacements), self.smoothing, held)

    @cached_property
    def members(self) -> MemberResults:
        return MemberResults(MemberStates(self.loading.members, self.q))

    @cached_property
    def locator(self) -> Locator:
        return Locator(self.model, self.mesh)

    @property
    def estimated_error(self) -> float | None:
        """The relative error of the plane elements in the energy norm; None if there are none."""
        return self.plane.estimate.relative if self.mesh.plane_count else None

    @cached_property
    def strain_energy(self) -> float:
        """Of the plane elements, the members and the springs to ground."""
        energy = float(self.prepared.system.constraints.spring_forces(self.q) @ self.q) / 2
        energy += self.plane.estimate.energy if self.mesh.plane_count else 0.0
        return energy + (self.members.states.strain_energy() if self.model.members else 0.0)

    @property
    def indeterminacy(self) -> int | None:
        """The degree of static indeterminacy of a structure of members alone."""
        if self.mesh.plane_count or self.solution is None:
            return None
        constraints, bends = self.prepared.system.constraints, self.structure.beams.bends
        forces = len(bends) + 2 * bends.sum() + len(constraints.pivots) + np.count_nonzero(constraints.springs)
        return int(forces) - self.unknowns

    @property
    def field_names(self) -> tuple[str, ...]:
        """The fields that this model has, the most telling first."""
        beams = self.structure.beams
        has = {"anywhere": True, "plane": self.mesh.plane_count, "member": len(beams.length), "beam": beams.bends.any()}
        return tuple(
            name for name, each in FIELDS.items() if has[each.where] and (name != "stress" or beams.area.any())
        )

    def probe(self, x: float, y: float) -> dict[str, float]:
        """Every field at a point, by name, with the reactions if it is a supported node."""
        found: dict[str, float] = {}
        if self.mesh.plane_count:
            located = self.locator.locate(np.array([[x, y]], dtype=float))
            found |= {name: float(values[0]) for name, values in self.plane.values(located).items()}
        if on_member := self.members.find((x, y)):
            found |= {name: float(values[0]) for name, values in self.members.along(*on_member).values.items()}
        found = {name: value + 0.0 for name, value in found.items() if not np.isnan(value)}
        if not found:
            (left, bottom), (right, top) = self.mesh.bounds
            raise ModelError(
                f"The probe at ({x:g}, {y:g}) is outside the model, which spans x from {left:g} to {right:g} and y "
                f"from {bottom:g} to {top:g}. Pick a point in a block or on a member."
            )
        nodes = nodes_at(self.mesh, (x, y))
        if self.static and self.supported[nodes].any():
            names = ("rx", "ry", "rm") if self.supported[nodes, 2].any() else ("rx", "ry")
            found |= dict(zip(names, (self.reactions[nodes].sum(axis=0) + 0.0).tolist(), strict=False))
        return found
