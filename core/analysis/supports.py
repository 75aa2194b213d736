"""Supports and ties as equations β · q = β0 over the freedoms, and springs to ground."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints, Sparse, cross, left_of, length, summed, unit
from ..elements import plane
from ..meshing.places import Misplaced, all_nodes, placing, point_nodes, side_edges, side_tangents
from ..model import Support, Tie
from ..model.checks_applied import roles
from ..model.model import DEFAULT_CASE, DIRECTIONS
from ..model.names import Target, targets
from ..problems import Item, Problem, warning
from .rollers import held_points
from .structure import Structure

_SMOOTH_CURVES, _SMOOTH_LINES = np.sin(np.radians(15)), np.sin(np.radians(0.05))
"""Sides on rollers that meet at less than this angle are one surface, not a wedge that grips the node."""


class Role(IntEnum):
    """Why an equation is there. Where equations repeat each other, the lowest role is the one kept."""

    FIXED = 0
    ROLLER = 1
    TIE = 2
    STRAIGHT_BAR = 3
    """Keeps a node inside a divided bar on the line between the bar's ends."""
    SLACK = 4
    """Holds a direction in which a node has no stiffness at all."""


@dataclass(frozen=True, eq=False)
class Equations:
    """`matrix` (rows, freedoms) times q equals `values` (rows, load cases) times the factors of the cases.

    `owner` (rows,) is the position of each row's support or tie in the model.
    """

    matrix: Sparse
    values: Floats
    role: Ints
    owner: Ints

    def __getitem__(self, rows: Ints) -> "Equations":
        return Equations(self.matrix[rows], self.values[rows], self.role[rows], self.owner[rows])

    def item(self, row: int) -> Item:
        return Item("tie" if self.role[row] == Role.TIE else "support", int(self.owner[row]))


def support_equations(structure: Structure) -> tuple[Equations, Floats, "Sparse | None", list[Problem]]:
    """All equations sorted by role, the stiffness (freedoms,) of springs to ground, their coupling, and warnings."""
    builder = _Builder(structure)
    for index, support in enumerate(structure.model.supports):
        with placing(Item("support", index)):
            builder.add_support(index, support)
    builder.add_rollers_along_sides()
    for index, tie in enumerate(structure.model.ties):
        with placing(Item("tie", index)):
            builder.add_tie(index, tie)
    builder.add_straight_bars()
    builder.add_slack()
    return builder.equations(), builder.springs, builder.coupling, builder.problems


class _Builder:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.model, self.mesh = structure, structure.model, structure.mesh
        self.of_node, self.cases = structure.freedoms.of_node, structure.model.cases
        self.springs = np.zeros(structure.freedoms.count)
        self.coupling: Sparse | None = None
        self.problems: list[Problem] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = [(np.zeros(0, int), np.zeros(0, int), np.zeros(0))]
        self._rows: list[Floats] = [np.zeros((0, 4))]
        self._count = 0
        self._along: list[Floats] = []

    def add(
        self, role: Role, owner: int | Ints, freedoms: Ints, beta: Floats, value: float = 0.0, case: str | None = None
    ) -> None:
        """One equation for each row of `freedoms` (m, k), with the coefficients `beta` (k,) or (m, k)."""
        rows = self._count + np.repeat(np.arange(len(freedoms)), freedoms.shape[1])
        self._entries.append((rows, freedoms.ravel(), np.broadcast_to(beta, freedoms.shape).ravel()))
        about = np.zeros((len(freedoms), 4))
        about[:, 0], about[:, 1], about[:, 2] = role, owner, value
        about[:, 3] = self.cases.index(case or DEFAULT_CASE) if value else 0
        self._rows.append(about)
        self._count += len(freedoms)

    def equations(self) -> Equations:
        rows, columns, beta = (np.concatenate(column) for column in zip(*self._entries, strict=True))
        matrix = csr_array((beta, (rows, columns)), (self._count, len(self.springs)))
        matrix.eliminate_zeros()
        role, owner, value, case = np.concatenate(self._rows).T
        values = value[:, None] * (case[:, None] == np.arange(len(self.cases)))
        return Equations(matrix, values, role.astype(int), owner.astype(int))[np.argsort(role, kind="stable")]

    def add_support(self, index: int, support: Support) -> None:
        for target in targets(self.model, support.on):
            kinds = roles(self.model, target)
            freedoms = self.of_node[all_nodes(self.model, self.mesh, target, kinds)]
            for direction, value in {**dict.fromkeys(support.fix, 0.0), **support.displacement}.items():
                held = freedoms[:, DIRECTIONS.index(direction)]
                self.add(Role.FIXED, index, held[held >= 0, None], np.ones(1), value, support.case)
            turns = support.displacement.get("rotation") or support.spring.get("rotation")
            if (freedoms[:, 2] < 0).all() and (turns or ("rotation" in support.fix and target.kind == "point")):
                cause = f"no beam meets '{target.name}', so it has no rotation to hold; it acts as a pin."
                self.problems.append(warning(Item("support", index), cause, target.item))
            if isinstance(support.roller, str):
                self._add_side_on_rollers(index, target)
            elif support.roller is not None:
                angle = np.radians(support.roller)
                self._add_rollers(index, freedoms, np.array([np.cos(angle), np.sin(angle)]))
            if support.spring:
                self._add_springs(support, target, kinds)

    def _add_side_on_rollers(self, index: int, target: Target) -> None:
        nodes, tangents, curved = side_tangents(self.model, self.mesh, target)
        edges = side_edges(self.model, self.mesh, target) if curved else []
        for cubic in (each.nodes for each in edges if each.nodes.shape[1] == 4):
            held, beta = held_points(cubic, self.mesh.nodes, nodes, tangents)
            self.add(Role.ROLLER, index, self.structure.freedoms.of_elements(held), -left_of(beta).reshape(-1, 8))
            ends = ~np.isin(nodes, cubic[:, 1:3])
            nodes, tangents = nodes[ends], tangents[ends]
        self._along.append(np.column_stack([nodes, tangents, np.tile((index, curved), (len(nodes), 1))]))

    def _add_rollers(self, owner: int | Ints, freedoms: Ints, tangents: Floats) -> None:
        """u sin θ - v cos θ = 0."""
        self.add(
            Role.ROLLER, owner, freedoms[:, :2], np.where(np.abs(tangents) < 1e-14, 0, tangents)[..., ::-1] * (1, -1)
        )

    def add_rollers_along_sides(self) -> None:
        if not self._along:
            return
        table = np.concatenate(self._along)
        nodes, tangents, owner, curved = table[:, 0].astype(int), table[:, 1:3], table[:, 3].astype(int), table[:, 4]
        _, first, same = np.unique(nodes, return_index=True, return_inverse=True)
        limit = np.where(np.bincount(same, curved)[same] > 0, _SMOOTH_CURVES, _SMOOTH_LINES)
        smooth = np.abs(cross(tangents, tangents[first][same])) < limit
        aligned = tangents * np.sign((tangents * tangents[first][same]).sum(axis=1))[:, None]
        mean = unit(summed(same, aligned * smooth[:, None], len(first)))
        self._add_rollers(owner[first], self.of_node[nodes[first]], mean)
        self._add_rollers(owner[~smooth], self.of_node[nodes[~smooth]], tangents[~smooth])

    def _add_springs(self, support: Support, target: Target, kinds: set[str]) -> None:
        if "side" in kinds:
            edges = side_edges(self.model, self.mesh, target)
            nodes = np.concatenate([each.nodes.ravel() for each in edges])
            share = np.concatenate([plane.edge_shares(self.mesh.nodes[each.nodes]).ravel() for each in edges])
            if share.min() <= 0:
                raise Misplaced(f"'{target.name}' is graded too steeply to share out a spring. Grade it less.")
            for cubic in (each.nodes for each in edges if each.nodes.shape[1] == 4):
                self._couple_springs(support, cubic, float(share.sum()))
            share = share / share.sum()
        elif "point" in kinds:
            nodes = point_nodes(self.model, self.mesh, target)
            share = np.ones(len(nodes))
        else:
            raise Misplaced(f"a spring goes on a point or a side, and '{target.name}' is neither. Name one.")
        for direction, stiffness in support.spring.items():
            freedoms = self.of_node[nodes, DIRECTIONS.index(direction)]
            np.add.at(self.springs, freedoms[freedoms >= 0], stiffness * share[freedoms >= 0])

    def _couple_springs(self, support: Support, edges: Ints, whole: float) -> None:
        """Add ∫ Nᵀ N dl less its row sums. Lumped springs would do for lower orders, but spoil a cubic edge."""
        products = plane.edge_products(self.mesh.nodes[edges]) / whole
        products -= products.sum(axis=2)[:, :, None] * np.eye(4)
        for axis, direction in enumerate("xy"):
            if stiffness := support.spring.get(direction):
                freedoms = self.of_node[edges, axis]
                places = np.repeat(freedoms, 4, axis=1).ravel(), np.tile(freedoms, 4).ravel()
                added: Sparse = csr_array((stiffness * products.ravel(), places), (len(self.springs),) * 2)
                self.coupling = added if self.coupling is None else self.coupling + added

    def add_tie(self, index: int, tie: Tie) -> None:
        freedoms = []
        for name, direction, _ in tie.terms:
            nodes = point_nodes(self.model, self.mesh, targets(self.model, (name,))[0])
            if len(nodes) > 1:
                raise Misplaced(f"'{name}' has {len(nodes)} nodes. Tie single nodes, named as \"node 12\".")
            freedoms.append(self.of_node[nodes[0], DIRECTIONS.index(direction)])
            if freedoms[-1] < 0:
                raise Misplaced(f"no beam meets '{name}', so it has no rotation. Tie x or y.")
        self.add(Role.TIE, index, np.array([freedoms]), np.array([term[2] for term in tie.terms]), tie.value, tie.case)

    def add_straight_bars(self) -> None:
        members, beams = self.mesh.members, self.structure.beams
        inner = np.flatnonzero(~beams.bends & (members.fractions[:, 0] > 0))
        t = members.fractions[inner, 0]
        nodes = np.column_stack([members.nodes[inner, 0], members.ends[members.member[inner]]])
        beta = np.stack([np.ones_like(t), t - 1, -t], axis=1)[:, :, None] * left_of(beams.direction[inner])[:, None]
        self.add(Role.STRAIGHT_BAR, -1, self.structure.freedoms.of_elements(nodes), beta.reshape(-1, 6))

    def add_slack(self) -> None:
        """Hold the sideways motion of joints of bars in one line, and the rotation of joints that are all hinges."""
        members, beams = self.mesh.members, self.structure.beams
        if not members.names:
            return
        equations = self.equations()
        given = abs(equations.matrix[np.flatnonzero(equations.role <= Role.TIE)])
        touched = np.append(given.sum(axis=0) + self.springs, 0) > 0
        touched[self.structure.freedoms.of_member[:, [2, 5]]] = True
        turning = self.of_node[:, 2]
        self.add(Role.SLACK, -1, turning[(turning >= 0) & ~touched[turning], None], np.ones(1))

        axis = np.zeros((len(self.mesh.nodes), 2))
        direction = beams.direction[members.first[:-1]]
        axis[members.ends] = direction[:, None]
        slack = length(axis) > 0
        noise = 1e-7 + 10 * np.finfo(float).eps * np.abs(self.mesh.bounds).max() / beams.length.min()
        slack[members.ends[np.abs(cross(axis[members.ends], direction[:, None])) > noise]] = False
        slack[members.nodes[beams.bends]] = False
        for each in self.mesh.sets:
            slack[each.nodes] = False
        freedoms, sideways = self.of_node[slack, :2], left_of(axis[slack])
        rows = np.repeat(np.arange(len(freedoms)), 2)
        motions = csr_array((sideways.ravel(), (freedoms.ravel(), rows)), (len(self.springs), len(freedoms)))
        resisted = abs(equations.matrix[np.flatnonzero(equations.role <= Role.TIE)] @ motions).sum(axis=0) > 1e-12
        resisted |= ((self.springs[freedoms] > 0) & (np.abs(sideways) > 1e-12)).any(axis=1)
        self.add(Role.SLACK, -1, freedoms[~resisted], sideways[~resisted])
