"""A model's whole analysis, step by step, reusing what an earlier analysis has in common with it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import perf_counter

from ..arrays import keep_freed_memory
from ..meshing import build_mesh
from ..meshing.build import same_mesh
from ..model import Model
from ..model.checks import check
from ..problems import ModelError, Problem, refuse_errors
from ..progress import report
from .advice import advice_on_structure
from .assembly import stiffness_matrix
from .constraints import constraints_of
from .kinematics import free_motions
from .mechanisms import mechanism
from .modes import Modes, vibration
from .solvers import Factor, serial_blas
from .structure import Structure
from .system import System, same_stiffness, same_supports


@dataclass(frozen=True, eq=False)
class Prepared:
    """All that the load cases of a model share: its `factor`, or for vibration its `modes`."""

    system: System
    factor: Factor | None
    modes: Modes | None
    problems: tuple[Problem, ...]


@contextmanager
def timed(seconds: dict[str, float], stage: str) -> Iterator[None]:
    """Run one stage of the analysis, and add its time to `seconds`."""
    start = perf_counter()
    with serial_blas():
        yield
    seconds[stage] = seconds.get(stage, 0.0) + perf_counter() - start


def prepare(model: Model, seconds: dict[str, float], previous: Prepared | None = None) -> Prepared:
    """Check, mesh, assemble and factorise, adding the time of each stage to `seconds`."""
    keep_freed_memory()
    problems = refuse_errors(check(model))
    old = previous.system if previous and same_mesh(model, previous.system.structure.model) else None
    with timed(seconds, "mesh"):
        structure = Structure(model, old.structure.mesh if old else build_mesh(model))
    problems += refuse_errors(structure.mesh.problems)
    _ = structure.part_definitions  # Cells with no material are refused before the supports are judged.
    if old and not same_stiffness(model, old.structure.model):
        old = None
    unchanged = old is not None and same_supports(model, old.structure.model)
    vibrates = model.analysis.type == "vibration"
    with timed(seconds, "assemble"):
        report("Applying supports")
        problems += tuple(advice_on_structure(structure))
        held = previous.system.constraints if previous else None
        constraints = held if held and unchanged else constraints_of(structure, held)
        problems += constraints.problems
        if previous and old and unchanged:
            return Prepared(System(structure, old.stiffness, constraints), previous.factor, previous.modes, problems)
        motions = free_motions(structure, constraints, model.analysis.modes if vibrates else 6)
        if motions.shape[1] and not vibrates:
            raise ModelError(mechanism(structure, motions), *problems)
        system = System(structure, old.stiffness if old else stiffness_matrix(structure), constraints)
    with timed(seconds, "solve"):
        if vibrates:
            return Prepared(system, None, vibration(system, motions), problems)
        factor = system.factorise(previous=previous.factor if previous else None)
        return Prepared(system, factor, None, problems)
