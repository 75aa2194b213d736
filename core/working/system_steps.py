"""The working of the whole system: K and F, the supports, the solution and the reactions."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..analysis.assembly import assemble
from ..analysis.loads import Loading
from ..analysis.modes import element_geometric_stiffness
from ..analysis.static import Solution
from ..arrays import Floats, Ints, Sparse
from ..elements import beam
from ..problems import ModelError
from .sparsity import occupied, occupied_after, stiffness_after
from .steps import Matrix, Pattern, Step, Working, labels
from .subject import Subject
from .support_steps import MOST_SHOWN, added_terms, equations, penalty_constant

SMALL = 24
"""Up to this many freedoms the system is shown in full."""
READABLE = 160
"""And up to this many on request."""
ASSEMBLY = "Assembly"


class SystemWorking:
    """Steps are worked out one at a time, since those of a large model are costly.

    The entries of `element` are lit. Unless the system is shown `in_full`, a matrix is a pattern, and numbers are
    given at that element's freedoms only.
    """

    def __init__(self, subject: Subject, element: int | None = None, in_full: bool | None = None) -> None:
        subject.require()
        self.subject, self.structure, self.element = subject, subject.structure, element
        self.size = subject.structure.freedoms.count
        self.in_full = self.size <= (SMALL if in_full is None else READABLE if in_full else 0)
        self.focus = subject.numbered(0) if element is None else element
        self.own = subject.freedoms_of(self.focus)
        self.lit = self.own[:0] if element is None else self.own
        self.title = f"System: {self.size:,} freedoms"
        self.note = ""
        self._steps = self._plan()

    @property
    def titles(self) -> tuple[str, ...]:
        return tuple(self._steps)

    def step(self, title: str) -> Step:
        return replace(self._steps[title](), title=title)

    def working(self) -> Working:
        """All steps but the assembly, which is for stepping through."""
        return Working(self.title, tuple(self.step(title) for title in self.titles if title != ASSEMBLY), self.note)

    def _plan(self) -> dict[str, Callable[[], Step]]:
        subject, result = self.subject, self.subject.result
        self.K = subject.stiffness
        vibrates = subject.model.analysis.type == "vibration"
        steps = {ASSEMBLY: self._assembly, "K before supports": self._stiffness}
        try:
            if vibrates:
                steps["Mass matrix M"] = self._mass
            elif self._loading:
                steps["F before supports"] = self._loads
            system = subject.system
        except ModelError as failure:
            self.note = f"The working stops here. {failure.problems[0].message}"
            return steps
        constraints = system.constraints
        steps["Supports"] = lambda: equations(subject, self._weights, self.own)
        if constraints.by_penalty.any():
            steps["Penalty constant C"] = lambda: penalty_constant(subject)
        if constraints.by_penalty.any() or constraints.springs.any():
            steps["Terms that supports add"] = lambda: added_terms(subject, self._weights, self.own)
        steps["K after supports"] = self._supported_stiffness
        steps |= {"M after supports": self._supported_mass} if vibrates else {"F after supports": self._supported_loads}
        if result is None:
            self.note = "Solve the model to see the solution as well."
            return steps
        if solution := result.solution:
            self.note = f"Load case: {result.case}." if result.case else ""
            steps |= {"Solution Q": lambda: self._solution(solution), "Reactions": lambda: self._reactions(solution)}
            if result.modes:
                steps["Geometric stiffness"] = lambda: self._geometric_stiffness(solution)
        if result.modes and len(result.modes.values):
            steps["Frequencies" if vibrates else "Buckling factors"] = self._modes
        return steps

    @cached_property
    def _loading(self) -> Loading:
        result = self.subject.result
        return result.solution.loading if result and result.solution else self.subject.loading

    @cached_property
    def _F(self) -> Floats:
        result = self.subject.result
        return result.solution.loads if result and result.solution else self._loading.vector()

    @cached_property
    def _weights(self) -> Floats:
        """The factor on each load case."""
        result, cases = self.subject.result, self.subject.model.cases
        factors = result.solution.factors if result and result.solution else dict.fromkeys(cases, 1.0)
        return np.array([factors.get(case, 0.0) for case in cases])

    def _shown(self, over: Ints | None) -> tuple[Ints, Ints]:
        """For an array `over` some freedoms, or all: the positions whose numbers are given, and their freedoms."""
        over = np.arange(self.size) if over is None else over
        positions = np.arange(len(over)) if self.in_full else np.flatnonzero(np.isin(over, self.own))
        return positions, over[positions]

    def _sentence(self, sentence: str) -> str:
        if self.in_full:
            return f"{sentence}."
        return f"{sentence}; numbers are given at the freedoms of element {self.subject.numbers[self.focus]}."

    def _vector(self, name: str, symbol: str, values: Floats, kind: str, over: Ints | None = None) -> Matrix:
        positions, freedoms = self._shown(over)
        unit, rows = self.subject.units(kind, freedoms), self.subject.freedom_labels(freedoms)
        noise = 1e-13 * float(np.abs(values).max(initial=0.0))
        lit = np.isin(freedoms, self.lit) & self.in_full
        return Matrix(name, symbol, values[positions], unit, rows, noise=noise, lit=lit)

    def _square(self, name: str, symbol: str, values: Floats, kind: str, freedoms: Ints, lit: Ints) -> Matrix:
        rows, marked = self.subject.freedom_labels(freedoms), np.isin(freedoms, lit)
        unit = self.subject.units(kind, freedoms)
        return Matrix(name, symbol, values, unit, rows, rows, lit=np.outer(marked, marked))

    def _matrix_step(
        self, name: str, symbol: str, matrix: Sparse, kind: str, formula: str, sentence: str, over: Ints | None = None
    ) -> Step:
        positions, freedoms = self._shown(over)
        if not matrix.shape[0]:
            return Step("", formula, "Every freedom is held, so no equation is left to solve.")
        shown = self._square(name, symbol, matrix[positions][:, positions].toarray(), kind, freedoms, self.lit)
        if name in ("K", "K_s") and len(freedoms):
            shown = replace(shown, scale=float(self.K.diagonal()[freedoms].max()))
        pattern = None
        if not self.in_full:
            cells, band = occupied(matrix)
            size = matrix.shape[0]
            caption = f"{size:,} × {size:,}, {matrix.nnz:,} stored terms, half-bandwidth {band:,}"
            pattern = Pattern(name, symbol, size, cells, positions[: len(self.lit)], caption, matrix)
        return Step("", formula, self._sentence(sentence), (shown,) if len(freedoms) else (), pattern=pattern)

    def _assembly(self) -> Step:
        number, freedoms = int(self.subject.numbers[self.focus]), self._shown(None)[1]
        done, count = int((self.subject.numbers <= number).sum()), len(self.subject.numbers)
        partial = stiffness_after(self.subject, number, freedoms).toarray()
        shown = self._square("K", "K", partial, "stiffness", freedoms, self.own)
        pattern = None
        if not self.in_full:
            cells = occupied_after(self.subject, number)
            pattern = Pattern("K", "K", self.size, cells, self.own, f"{done:,} of {count:,} elements")
        return Step(
            "",
            "K ← K + k",
            self._sentence(
                f"K after {done:,} of {count:,} elements: element {number} has added its k to the lit terms"
            ),
            (replace(shown, scale=float(self.K.diagonal()[freedoms].max())),),
            pattern=pattern,
        )

    def _stiffness(self) -> Step:
        sentence = (
            "Each term sums the k of the elements that share its two freedoms, and with no supports K is singular"
        )
        return self._matrix_step("K", "K", self.K, "stiffness", "K = Σ k", sentence)

    def _mass(self) -> Step:
        sentence = "The elements' mass matrices are assembled just as their stiffness is"
        return self._matrix_step("M", "M", self.subject.mass, "mass", "M = Σ m", sentence)

    def _loads(self) -> Step:
        shown = [self._vector("F", "F", self._F, "force")]
        points = self._loading.points
        if points.any() and (points != self._F).any():
            shown.insert(0, self._vector("P", "P", points, "force"))
        sentence = self._sentence("F holds the forces P on points and the load vectors of all the elements")
        return Step("", "F = P + Σ (f + T + Θ)", sentence, tuple(shown))

    def _supported_stiffness(self) -> Step:
        system = self.subject.system
        constraints = system.constraints
        added = " + k_{s}" * bool(constraints.springs.any()) + " + C Σ β β^{T}" * bool(constraints.by_penalty.any())
        if constraints.elimination.dependence.count_nonzero():
            formula = f"K_{{s}} = Z^{{T}} ({'K' + added}) Z,   Q = Z Q_{{s}} + Q_{{0}}"
            sentence = "Each eliminated equation gives one freedom in terms of the others, by the matrix Z"
        elif len(constraints.free) < self.size:
            formula = f"K_{{s}} = K{added} at the free freedoms"
            sentence = "The rows and columns of the eliminated freedoms are struck out"
        else:
            formula = f"K_{{s}} = K{added}"
            sentence = "Every freedom stays in the system" + (", with the supports' terms added" if added else "")
        matrix = system.supported_stiffness()
        return self._matrix_step("K_s", "K_{s}", matrix, "stiffness", formula, sentence, constraints.free)

    def _supported_mass(self) -> Step:
        constraints = self.subject.system.constraints
        matrix, sentence = constraints.reduce(self.subject.mass), "M loses the same freedoms as K"
        return self._matrix_step("M_s", "M_{s}", matrix, "mass", "M_{s} = Z^{T} M Z", sentence, constraints.free)

    def _supported_loads(self) -> Step:
        system = self.subject.system
        constraints = system.constraints
        loads = self._vector("F_s", "F_{s}", system.supported_loads(self._F, self._weights), "force", constraints.free)
        terms = "F" + " + C Σ β_{0} β" * bool(constraints.by_penalty.any())
        terms += " − K Q_{0}" * bool(constraints.offset(self._weights).any())
        if constraints.elimination.dependence.count_nonzero():
            terms = f"Z^{{T}} ({terms})"
        elif len(constraints.free) < self.size:
            terms += " at the free freedoms"
        sentence = self._sentence("A support changes the loads only where it prescribes a displacement other than zero")
        return Step("", f"F_{{s}} = {terms}", sentence, (loads,) if loads.rows else ())

    def _solution(self, solution: Solution) -> Step:
        gives = self.subject.system.constraints.by_penalty.any()
        held = "a freedom held by penalty gives way by a trace" if gives else "held freedoms take their given values"
        shown = self._vector("Q", "Q", solution.q, "motion")
        return Step("", "K_{s} Q_{s} = F_{s}", self._sentence(f"These are the displacements, and {held}"), (shown,))

    def _reactions(self, solution: Solution) -> Step:
        subject, constraints = self.subject, self.subject.system.constraints
        supported = np.flatnonzero(constraints.supported)
        freedoms = supported if self.in_full else supported[:MOST_SHOWN]
        forces = self.structure.freedoms.of_node[:, :2]
        size = float(np.abs(solution.loads[forces]).sum() + np.abs(solution.reactions[forces]).sum())
        rows, noise = subject.freedom_labels(freedoms), 1e-11 * size
        shown = [Matrix("R", "R", solution.reactions[freedoms], subject.units("force", freedoms), rows, noise=noise)]
        sums = np.array([solution.equilibrium.loads, solution.equilibrium.reactions]).T
        sums *= np.abs(sums) > noise * np.array([[1], [1], [np.abs(subject.mesh.bounds).max()]])
        unit = subject.unit("force") and f"{subject.unit('force')}, {subject.unit('moment')}"
        sides = labels(("x", "y", "moment about (0, 0)"))
        shown.append(Matrix("sums", "Σ", sums, unit, sides, labels(("loads", "reactions"))))
        sentence = "A reaction is the force of a support on the structure, and together they cancel the loads"
        if len(freedoms) < len(supported):
            sentence += f"; these are the first {len(freedoms)} of {len(supported):,}"
        formula = "R = K Q − F" + ",   R = −C (β^{T} Q − β_{0}) β" * bool(constraints.by_penalty.any())
        return Step("", formula, f"{sentence}.", tuple(shown))

    def _geometric_stiffness(self, solution: Solution) -> Step:
        elements, local, _ = element_geometric_stiffness(solution)
        turned = beam.to_global(self.structure.beams[elements], local)
        matrix = assemble([(self.structure.freedoms.of_member[elements], turned)], self.size)
        sentence = "The axial forces of the static solution give this matrix, here before supports"
        return self._matrix_step("K_g", "K_{g}", matrix, "stiffness", "K_{g} = Σ k_{g}", sentence)

    def _modes(self) -> Step:
        result = self.subject.result
        assert result is not None and result.modes is not None
        values, mode = result.modes.values, result.mode or 0
        rows = labels(f"mode {number + 1}" for number in range(len(values)))
        shape = replace(self._vector("phi", f"φ_{{{mode + 1}}}", result.modes.shapes[:, mode], ""), noise=1e-9)
        scaled = self._sentence("A mode's shape φ is scaled so that its largest displacement is 1")
        if result.solution:
            return Step("", "(K_{s} + λ K_{g}) φ = 0", scaled, (Matrix("lam", "λ", values, "", rows), shape))
        found = Matrix("f", "f", values, self.subject.unit("frequency"), rows)
        circular = Matrix("omega", "ω", 2 * np.pi * values, found.unit and "rad/s", rows)
        return Step("", "(K_{s} − ω² M_{s}) φ = 0,   f = ω/2π", scaled, (found, circular, shape))
