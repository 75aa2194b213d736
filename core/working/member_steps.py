"""The working of a beam, bar or spring element."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..analysis.internal_forces import member_vector
from ..analysis.loads import Loading
from ..analysis.modes import element_geometric_stiffness
from ..analysis.static import Solution
from ..arrays import Floats, Ints
from ..elements import beam
from ..model.sections import properties
from ..results.result import Result
from .steps import Label, Matrix, Step, Working, labels
from .subject import Subject


def member_working(subject: Subject, index: int) -> Working:
    own = _Member(subject, index)
    applied, note = subject.loads_or_note()
    result = subject.result
    steps = [own.nodes(), own.properties(), *own.parts(), own.local_stiffness(), own.rotation(), own.stiffness()]
    steps += own.mass()
    steps += [own.loads(applied)] if applied else ()
    steps += own.response(result) if result else ()
    steps += [own.geometric_stiffness(result.solution)] if result and result.solution else ()
    return Working(f"Element {subject.numbers[index]}: {own.member.type} '{own.name}'", tuple(steps), note)


class _Member:
    def __init__(self, subject: Subject, index: int) -> None:
        self.subject, self.row = subject, index - subject.mesh.plane_count
        members = subject.mesh.members
        self.name = members.names[members.member[self.row]]
        self.member = subject.model.members[self.name]
        self.beams = subject.structure.beams[np.array([self.row])]
        self.size, self.bends = float(self.beams.length[0]), bool(self.beams.bends[0])
        self.sheared = bool(self.beams.shear_parameter[0])
        self.ends = subject.nodes_of(index)
        self.names = [subject.node_label(node) for node in self.ends.tolist()]
        self.numbers = subject.structure.freedoms.of_member[self.row]
        self.kept = np.flatnonzero(self.numbers >= 0)
        """Which of the six freedoms the element has: a bar has no rotations."""
        self.k = beam.stiffness(self.beams)

    def _labels(self, places: Ints, local: bool) -> tuple[Label, ...]:
        if local:
            return labels(f"{self.names[place // 3]} {'uwθ'[place % 3]}" for place in places.tolist())
        return self.subject.freedom_labels(self.numbers[places])

    def _matrix(
        self, name: str, symbol: str, values: Floats, kind: str, local: bool = True, places: Ints | None = None
    ) -> Matrix:
        """A vector (6,) or a matrix (6, 6) at `places`, or at all the freedoms that the element has."""
        places = self.kept if places is None else places
        rows, unit = self._labels(places, local), self.subject.units(kind, self.numbers[places])
        if values.ndim == 1:
            return Matrix(name, symbol, values[places], unit, rows)
        return Matrix(name, symbol, values[np.ix_(places, places)], unit, rows, rows)

    def nodes(self) -> Step:
        mesh, unit = self.subject.mesh, self.subject.unit("length")
        (cos, sin), (first, second) = self.beams.direction[0], mesh.node_numbers[self.ends]
        return Step(
            "Nodes",
            "l = √(Δx² + Δy²),   c = Δx/l,   s = Δy/l",
            f"The local axis u runs from node {first} to node {second}, and w points to its left.",
            (
                Matrix("xy", "x", mesh.nodes[self.ends], unit, labels(self.names), labels("xy"), factor=1.0),
                Matrix("l", "l", self.size, unit),
                Matrix("c", "c", cos, noise=1e-15),
                Matrix("s", "s", sin, noise=1e-15),
            ),
        )

    def properties(self) -> Step:
        subject, member = self.subject, self.member
        if member.type == "spring":
            stiffness = Matrix("k_s", "k_{s}", member.stiffness or 0.0, subject.unit("stiffness"))
            return Step("Properties", "N = k_{s} (u_{2} − u_{1})", "A spring only resists stretching.", (stiffness,))
        material, section = subject.model.materials[member.material], properties(subject.model.sections[member.section])
        shown = [
            Matrix("E", "E", material.E, subject.unit("stress")),
            Matrix("A", "A", self.beams.area[0], subject.unit("area")),
        ]
        if not self.bends:
            tapered = "A tapered bar gives each element its mean area."
            sentence = tapered if member.end_section else "A bar carries axial force only."
            return Step("Properties", "N = EA (u_{2} − u_{1})/l", sentence, tuple(shown))
        shown.append(Matrix("I", "I", section.inertia, subject.unit("inertia")))
        if not self.sheared:
            sentence = "The section has no shear area, so this is an Euler-Bernoulli beam."
            return Step("Properties", "N = EA u′,   M = EI θ′,   θ = w′", sentence, tuple(shown))
        shown += [
            Matrix("GAs", "GA_{s}", 1 / self.beams.shear_flexibility[0], subject.unit("force")),
            Matrix("lam", "λ", self.beams.shear_parameter[0], subject.unit("area")),
        ]
        sentence = "The section has a shear area, so the beam deforms in shear as well; λ says how much."
        return Step("Properties", "λ = EI/(GA_{s}),   G = E/(2(1 + ν))", sentence, tuple(shown))

    def parts(self) -> Iterator[Step]:
        k = self.k[0]
        yield Step(
            "Axial stiffness",
            f"k_{{a}} = {'k_{s}' if self.member.type == 'spring' else '(EA/l)'} [1 −1; −1 1]",
            "Along its axis the element is a spring between its two ends.",
            (replace(self._matrix("k_a", "k_{a}", k, "stiffness", places=beam.AXIAL), factor=float(k[0, 0])),),
        )
        if self.bends:
            factor, near, far = (
                ("(l³ + 12lλ)", "4l²+12λ", "2l²−12λ") if self.sheared else ("l³", "4l²", "2l²")
            )  # fmt: skip
            bending = self._matrix("k_b", "k_{b}", k, "stiffness", places=beam.BENDING)
            yield Step(
                "Bending stiffness",
                f"k_{{b}} = EI/{factor} [12 6l −12 6l; 6l {near} −6l {far}; −12 −6l 12 −6l; 6l {far} −6l {near}]",
                "Across its axis the element bends to a cubic, set by the deflection and rotation of its ends.",
                (replace(bending, factor=float(k[1, 1]) / 12),),
            )

    def local_stiffness(self) -> Step:
        return Step(
            "Local stiffness k′",
            "k′ = k_{a} and k_{b} together" if self.bends else "k′ = k_{a} at the freedoms u",
            "In local axes stretching and bending do not interact."
            if self.bends
            else "Nothing resists a small movement across the axis, so the rows of w are empty.",
            (self._matrix("k_local", "k′", self.k[0], "stiffness"),),
        )

    def rotation(self) -> Step:
        turn = beam.rotation(self.beams)[0][np.ix_(self.kept, self.kept)]
        return Step(
            "Rotation L",
            "q′ = L q,   u = c x + s y,   w = −s x + c y",
            "L turns the displacements of each end from global into local axes.",
            (Matrix("L", "L", turn, "", self._labels(self.kept, True), self._labels(self.kept, False), factor=1.0),),
        )

    def stiffness(self) -> Step:
        return Step(
            "Stiffness matrix k",
            "k = L^{T} k′ L",
            "This is the matrix in global axes, which is added into K at the freedoms shown.",
            (self._matrix("k", "k", beam.to_global(self.beams, self.k)[0], "stiffness", local=False),),
        )

    def mass(self) -> Iterator[Step]:
        if self.beams.mass_per_length[0]:
            local, whole = beam.mass(self.beams), float(self.beams.mass_per_length[0]) * self.size
            factor, name = (whole / 420, "ρAl/420") if self.bends else (whole / 6, "ρAl/6")
            rotary = " + ρI N_{θ}^{T} N_{θ}" if self.sheared else ""
            yield Step(
                "Mass matrix m",
                f"m′ = ∫ ρA N^{{T}} N{rotary} dx,   m = L^{{T}} m′ L",
                f"The consistent mass, which only a vibration analysis uses, has {name} taken out.",
                (
                    replace(self._matrix("m_local", "m′", local[0], "mass"), factor=factor),
                    replace(self._matrix("m", "m", beam.to_global(self.beams, local)[0], "mass", False), factor=factor),
                ),
            )

    def loads(self, applied: Loading) -> Step:
        everywhere = applied.members.nodal()
        local = everywhere[self.row]
        if not local.any():
            sentence = "No load or heat acts along this element; a force on a point goes straight into F."
            return Step("Loads", "f′ = 0", sentence)
        alone = everywhere * (np.arange(len(everywhere)) == self.row)[:, None]
        turned = member_vector(self.subject.structure, alone)[self.numbers]
        return Step(
            "Loads",
            "f′ = ∫ N^{T} p dx + EA α ΔT (−1 at u_{1}, 1 at u_{2}),   f = L^{T} f′",
            "The loads along the element become nodal loads: its fixed-end forces with their signs changed.",
            (self._matrix("f_local", "f′", local, "force"), self._matrix("f", "f", turned, "force", local=False)),
        )

    def response(self, result: Result) -> Iterator[Step]:
        subject, states = self.subject, result.members.states
        moved = self._matrix("q", "q", result.q[self.numbers], "motion", local=False)
        turned = self._matrix("q_local", "q′", states.displacements[self.row], "motion")
        noise = subject.motion_noise / max(subject.mesh.size, 1.0)
        yield Step(
            "Displacements q",
            "q′ = L q",
            "The element takes its own entries from the solution, and turns them into its own axes.",
            (replace(moved, noise=noise), replace(turned, noise=noise)),
        )
        noise = subject.force_noise(self.k[0], states.loads.nodal()[self.row])
        yield Step(
            "End forces",
            "p′ = k′ q′ − f′",
            "These are the forces of the nodes on the element, positive along u and w and anticlockwise.",
            (replace(self._matrix("p_local", "p′", states.end_forces[self.row], "force"), noise=noise),),
        )
        values = result.members.at(np.full(2, self.row), np.array([0, self.size]), np.array([True, False])).values
        ends, force = labels(self.names), subject.unit("force")
        shown = [Matrix("N", "N", values["axial"], force, ends, noise=noise)]
        if self.bends:
            shown.append(Matrix("V", "V", values["shear"], force, ends, noise=noise))
            shown.append(Matrix("M", "M", values["moment"], subject.unit("moment"), ends, noise=noise * self.size))
        elif area := float(self.beams.area[0]):
            shown.append(Matrix("sigma", "σ", values["stress"], subject.unit("stress"), ends, noise=noise / area))
        yield Step(
            "Section forces",
            "N_{1} = −p′_{1},   " + ("V_{1} = p′_{2},   M_{1} = −p′_{3}" if self.bends else "σ = N/A"),
            "Just inside the ends, with the signs of the diagrams: tension "
            + ("and sagging are positive." if self.bends else "is positive."),
            tuple(shown),
        )

    def geometric_stiffness(self, solution: Solution) -> Step:
        elements, pieces, _ = element_geometric_stiffness(solution)
        local = pieces[elements == self.row].sum(axis=0, keepdims=True)
        return Step(
            "Geometric stiffness",
            "k′_{g} = ∫ P (dN_{w}/dx)^{T} (dN_{w}/dx) dx,   k_{g} = L^{T} k′_{g} L",
            "The axial force P stiffens the element in tension and softens it in compression; only buckling uses this.",
            (
                self._matrix("kg_local", "k′_{g}", local[0], "stiffness"),
                self._matrix("kg", "k_{g}", beam.to_global(self.beams, local)[0], "stiffness", local=False),
            ),
        )
