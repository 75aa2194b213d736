"""The model whose working is shown, solved or not."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.assembly import mass_matrix, stiffness_matrix
from ..analysis.constraints import constraints_of
from ..analysis.loads import Loading, case_factors, loading
from ..analysis.structure import Structure
from ..analysis.system import System
from ..arrays import Floats, Ints, Sparse
from ..meshing import Mesh
from ..meshing.geometry import nearest_on_segments
from ..model import Model
from ..model.checks import check
from ..model.model import Pair
from ..model.units import Quantity, unit_label
from ..problems import ModelError, Problem, refuse_errors
from ..results.locate import Locator
from ..results.result import Result
from .steps import Label

_APPLIED = ("support", "tie", "load", "combination", "analysis")
"""An error in one of these leaves the elements and K as they are."""


@dataclass(frozen=True, eq=False)
class Subject:
    """A meshed model, with its `result` if it has one. What is costly is worked out once, when first needed.

    Elements go by their index in the mesh, member elements following the plane ones.
    """

    structure: Structure
    result: Result | None = None

    @staticmethod
    def solved(result: Result) -> "Subject":
        return Subject(result.structure, result)

    @property
    def model(self) -> Model:
        return self.structure.model

    @property
    def mesh(self) -> Mesh:
        return self.structure.mesh

    @cached_property
    def _problems(self) -> list[Problem]:
        return [] if self.result else check(self.model)

    def require(self, *kinds: str) -> None:
        """Raise the errors that stand in the way of the elements, and those of the `kinds` of item named."""
        spared = set(_APPLIED) - set(kinds)
        refuse_errors(each for each in self._problems if not (each.items and each.items[0].kind in spared))

    @cached_property
    def loading(self) -> Loading:
        """The loads behind the result, or else all loads together."""
        if self.result:
            return self.result.loading
        self.require("load")
        return loading(self.structure, case_factors(self.model, None))

    @cached_property
    def stiffness(self) -> Sparse:
        """K."""
        if self.result:
            return self.result.prepared.system.stiffness
        self.require()
        if len(self.mesh.folded):
            refuse_errors(self.mesh.problems)
        return stiffness_matrix(self.structure)

    @cached_property
    def mass(self) -> Sparse:
        """M."""
        return mass_matrix(self.structure)

    @cached_property
    def system(self) -> System:
        if self.result:
            return self.result.prepared.system
        self.require("support", "tie", "analysis")
        return System(self.structure, self.stiffness, constraints_of(self.structure))

    @cached_property
    def numbers(self) -> Ints:
        """The number (elements,) that the user knows each element by."""
        return np.concatenate([self.mesh.element_numbers, self.mesh.member_element_numbers])

    def numbered(self, number: int) -> int:
        """The element with this number, or else with the nearest."""
        return int(np.abs(self.numbers - number).argmin())

    def beside(self, element: int, step: int) -> int:
        """The element with the next number up (`step` 1) or down (-1); the same one if there is none."""
        gaps = (self.numbers - self.numbers[element]) * step
        ahead = np.flatnonzero(gaps > 0)
        return int(ahead[gaps[ahead].argmin()]) if len(ahead) else element

    @cached_property
    def _locator(self) -> Locator:
        return self.result.locator if self.result else Locator(self.model, self.mesh)

    def element_at(self, point: Pair, reach: float) -> int | None:
        """The member element within `reach` of the point, or else the plane element that holds it."""
        mesh, place = self.mesh, np.array(point, dtype=float)
        if len(mesh.members.nodes):
            ends = mesh.nodes[mesh.members.nodes]
            distance = nearest_on_segments(place, ends[:, 0], ends[:, 1])[0]
            if distance.min() <= reach:
                return mesh.plane_count + int(distance.argmin())
        with np.errstate(all="ignore"):
            found = self._locator.locate(place[None])
        return int(mesh.sets[found.set[0]].index[found.row[0]]) if found.inside[0] else None

    def onto(self, element: int, point: Pair) -> Pair:
        """The point of a member element nearest to `point`; for a plane element, the point itself."""
        if element < self.mesh.plane_count:
            return point
        start, end = self.mesh.nodes[self.nodes_of(element)]
        x, y = (start + nearest_on_segments(np.array(point), start, end)[1] * (end - start)).tolist()
        return x, y

    def nodes_of(self, element: int) -> Ints:
        mesh = self.mesh
        if element < mesh.plane_count:
            return np.asarray(mesh.element(element).nodes[0])
        return np.asarray(mesh.members.nodes[element - mesh.plane_count])

    def freedoms_of(self, element: int) -> Ints:
        freedoms = self.structure.freedoms
        if element < self.mesh.plane_count:
            return np.asarray(freedoms.of_elements(self.nodes_of(element)[None])[0])
        own = freedoms.of_member[element - self.mesh.plane_count]
        return np.asarray(own[own >= 0])

    @cached_property
    def _point_names(self) -> dict[int, str]:
        return {node: name for name, node in self.mesh.point_nodes.items()}

    def node_label(self, node: int) -> str:
        """The name of the point there, or else the node's number."""
        return self._point_names.get(node) or str(self.mesh.node_numbers[node])

    def freedom_labels(self, freedoms: Ints) -> tuple[Label, ...]:
        """Such as "B x" or "12 θ". The rotation of a hinged end also names its member."""
        table, members = self.structure.freedoms, self.mesh.members

        def name(freedom: int) -> str:
            node = int(table.node[freedom])
            own = table.of_node[node].tolist()
            if freedom in own:
                return f"{self.node_label(node)} {'xyθ'[own.index(freedom)]}"
            element = np.nonzero(table.of_member == freedom)[0][0]
            return f"{self.node_label(node)} θ, {members.names[members.member[element]]}"

        return tuple(Label(name(freedom), freedom + 1) for freedom in freedoms.tolist())

    def unit(self, quantity: Quantity) -> str:
        return unit_label(quantity, self.model.units)

    def units(self, kind: str, freedoms: Ints) -> str:
        """The unit of a "stiffness", "mass", "force" or "motion" over `freedoms`, some of which may be rotations."""
        force, length = self.unit("force"), self.unit("length")
        if not force or not kind:
            return ""
        straight, turning = {
            "stiffness": (f"{force}/{length}", f"{force}, {force}·{length}"),
            "mass": (f"{force}·s²/{length}", f"{force}·s², {force}·s²·{length}"),
            "force": (force, f"{force}·{length}"),
            "motion": (length, "rad"),
        }[kind]
        table = self.structure.freedoms
        moves = (table.of_node[table.node[freedoms], :2] == freedoms[:, None]).any(axis=1)
        return straight if moves.all() else f"{straight}; with θ: {turning}"

    @cached_property
    def motion_noise(self) -> float:
        """The size below which a displacement is round-off."""
        return 1e-12 * float(np.abs(self.result.displacements).max(initial=0.0)) if self.result else 0.0

    def force_noise(self, stiffness: Floats, loads: Floats) -> float:
        """The size below which the forces k q - f are round-off."""
        return 1e-2 * self.motion_noise * float(stiffness.diagonal()[:2].max()) + 1e-12 * float(np.abs(loads).max())

    def loads_or_note(self) -> tuple[Loading | None, str]:
        """The loading, if it can be had, and a note on what an element's working lacks or stands for."""
        try:
            applied = self.loading
        except ModelError as failure:
            return None, f"The loads are left out. {failure.problems[0].message}"
        if self.result is None:
            return applied, "Solve the model to see displacements, stresses and forces as well."
        if self.result.mode is not None:
            return None, f"Displacements, stresses and forces are those of mode {self.result.mode + 1}, at unit size."
        return applied, f"Load case: {self.result.case}." if self.result.case else ""
