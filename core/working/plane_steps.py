"""The working of a plane element."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..analysis.assembly import plane_mass, plane_stiffness
from ..analysis.loads import Loading
from ..arrays import Floats
from ..elements import plane
from ..elements.quadrature import Rule
from ..results.fields import STRESS_FIELDS
from ..results.result import Result
from .steps import Label, Matrix, Step, Working, labels
from .subject import Subject

_XY, _REFERENCE = labels("xy"), labels(("∂/∂ξ", "∂/∂η"))
_STRAINS, _STRESSES = labels(("εx", "εy", "γxy")), labels(("σx", "σy", "τxy"))


def plane_working(subject: Subject, index: int) -> Working:
    own = _Plane(subject, index)
    title = f"Element {subject.numbers[index]}: {own.element.name} in {subject.mesh.parts[own.part]}"
    steps = [own.nodes(), *own.gauss_points(), *own.jacobians()]
    if index in subject.mesh.folded:
        note = "This element is inside out or flat, so it has no stiffness. Move its corners or mid points."
        return Working(title, tuple(steps), note)
    applied, note = subject.loads_or_note()
    steps += [own.elasticity(), *own.strain_matrices(), *own.shares(), own.stiffness(), *own.mass()]
    steps += own.loads(applied) if applied else ()
    steps += own.response(subject.result) if subject.result else ()
    return Working(title, tuple(steps), note)


class _Plane:
    def __init__(self, subject: Subject, index: int) -> None:
        self.subject, self.index, self.parts = subject, index, subject.structure.parts
        self.set = subject.mesh.element(index)
        self.element, self.xy = self.set.element, subject.mesh.nodes[self.set.nodes]
        self.part = int(subject.mesh.element_part[index])
        self.points, self.weights = self.element.rule
        self.constant = len(self.points) == 1
        self.names = labels(map(subject.node_label, self.set.nodes[0].tolist()))
        self.freedoms = subject.freedoms_of(index)
        self.labels = subject.freedom_labels(self.freedoms)
        self.length = subject.unit("length")

    def _each_point(self) -> list[tuple[int, int | None]]:
        """The row of each Gauss point, and what its steps call it."""
        return [(row, None if self.constant else row) for row in range(len(self.points))]

    def _over_freedoms(self, name: str, symbol: str, values: Floats, kind: str) -> Matrix:
        columns: tuple[Label, ...] = self.labels if values.ndim == 2 else ()
        return Matrix(name, symbol, values, self.subject.units(kind, self.freedoms), self.labels, columns)

    def nodes(self) -> Step:
        numbers = ", ".join(map(str, self.subject.mesh.node_numbers[self.set.nodes[0]]))
        order = "anticlockwise" if self.element.order == 1 else "corners first and anticlockwise"
        return Step(
            "Nodes",
            "x = Σ N_{i} x_{i},   y = Σ N_{i} y_{i}",
            f"The element joins nodes {numbers}, {order}, and each has an x and a y freedom.",
            (
                Matrix("xy", "x", self.xy[0], self.length, self.names, _XY, factor=1.0),
                Matrix("reference", "ξ", self.element.nodes, "", self.names, labels("ξη"), factor=1.0),
                Matrix("t", "t", self.parts.thickness[self.part], self.length),
            ),
        )

    def gauss_points(self) -> Iterator[Step]:
        if not self.constant:
            rows = labels(range(1, len(self.points) + 1))
            rule = np.column_stack([self.points, self.weights])
            places = plane.positions(self.element, self.xy, self.points)[0]
            yield Step(
                "Gauss points",
                "∫ g dA ≈ Σ g det J w",
                f"B changes across the element, so integrals are sums over {len(rows)} points with weights w.",
                (
                    Matrix("rule", "ξ, w", rule, "", rows, labels("ξηw"), factor=1.0),
                    Matrix("places", "x", places, self.length, rows, _XY, factor=1.0),
                ),
            )

    def jacobians(self) -> Iterator[Step]:
        J = plane.jacobians(self.element, self.xy, self.points)[0]
        slopes, area_unit = self.element.derivatives(self.points), self.subject.unit("area")
        area = Matrix("A", "A", plane.areas(self.element, self.xy).sum(), area_unit)
        for row, point in self._each_point():
            yield Step(
                "Jacobian and area",
                "J = [x_{13} y_{13}; x_{23} y_{23}],   A = ½ det J"
                if self.constant
                else "J = (∂N/∂ξ) x,   A = ∫ det J dξ dη",
                "J maps the reference triangle onto this one; x₁₃ stands for x₁ − x₃."
                if self.constant
                else "J maps the reference element onto this one, and det J is the ratio of their areas at this point.",
                (
                    Matrix("dN_dxi", "∂N/∂ξ", slopes[row], "", _REFERENCE, self.names, factor=1.0),
                    Matrix("J", "J", J[row], self.length, _REFERENCE, _XY),
                    Matrix("det_J", "det J", plane.determinants(J[row]), area_unit),
                    area,
                ),
                point,
            )

    def elasticity(self) -> Step:
        subject, stress = self.subject, self.subject.unit("stress")
        material = subject.structure.part_definitions[self.part].material
        formula = {
            "stress": "D = E/(1 − ν²) [1 ν 0; ν 1 0; 0 0 ½(1 − ν)]",
            "strain": "D = E/((1 + ν)(1 − 2ν)) [1−ν ν 0; ν 1−ν 0; 0 0 ½−ν]",
        }
        return Step(
            "Material matrix D",
            formula[subject.model.plane],
            f"D turns strain into stress, for the material '{material}' in plane {subject.model.plane}.",
            (
                Matrix("D", "D", self.parts.D[self.part], stress, _STRESSES, _STRAINS),
                Matrix("E", "E", self.parts.E[self.part], stress),
                Matrix("nu", "ν", self.parts.nu[self.part]),
            ),
        )

    def strain_matrices(self) -> Iterator[Step]:
        B, det = plane.strain_matrices(self.element, self.xy, self.points)
        unit = self.length and f"1/{self.length}"
        divisor = float(det[0, 0]) if self.constant else None
        for row, point in self._each_point():
            yield Step(
                "Strain matrix B",
                "B = (1/det J) [y_{23} 0 y_{31} 0 y_{12} 0; 0 x_{32} 0 x_{13} 0 x_{21}; "
                "x_{32} y_{23} x_{13} y_{31} x_{21} y_{12}]"
                if self.constant
                else "[∂N/∂x; ∂N/∂y] = J^{−1} [∂N/∂ξ; ∂N/∂η]",
                "B turns the nodes' displacements into strain, which is the same all over this triangle."
                if self.constant
                else "B holds the shape functions' slopes along x and y, and turns displacements into the strain here.",
                (Matrix("B", "B", B[0, row], unit, _STRAINS, self.labels, divisor=divisor),),
                point,
            )

    def shares(self) -> Iterator[Step]:
        D, thickness = self.parts.D[[self.part]], self.parts.thickness[[self.part]]
        for row in range(0 if self.constant else len(self.points)):
            alone = replace(self.element, rule=Rule(self.points[[row]], self.weights[[row]]))
            share = plane.stiffness(alone, self.xy, D, thickness)[0]
            yield Step(
                "Share of k",
                "k_{p} = t w det J B^{T} D B",
                f"This is what Gauss point {row + 1}, with the weight w = {self.weights[row]:.5g}, adds to k.",
                (self._over_freedoms("k_p", "k_{p}", share, "stiffness"),),
                row,
            )

    def stiffness(self) -> Step:
        k = plane_stiffness(self.subject.structure, self.set)[0]
        return Step(
            "Stiffness matrix k",
            "k = t A B^{T} D B" if self.constant else "k = ∫ B^{T} D B t dA = Σ k_{p}",
            "Column j of k holds the nodal forces that move freedom j by one unit and keep the others still.",
            (self._over_freedoms("k", "k", k, "stiffness"),),
        )

    def mass(self) -> Iterator[Step]:
        if self.subject.model.analysis.type == "vibration":
            yield Step(
                "Mass matrix m",
                "m = ∫ ρ N^{T} N t dA",
                "The consistent mass moves with the same shape functions as the displacements.",
                (
                    self._over_freedoms("m", "m", plane_mass(self.subject.structure, self.set)[0], "mass"),
                    Matrix("rho", "ρ", self.parts.density[self.part], self.subject.unit("density")),
                ),
            )

    def loads(self, applied: Loading) -> Iterator[Step]:
        subject, found = self.subject, list[Step]()
        if applied.body[self.index].any():
            force = Matrix("b", "b", applied.body[self.index], subject.unit("body_force"), _XY)
            found.append(
                Step(
                    "Body load",
                    "f = ⅓ t A [b_{x} b_{y} b_{x} b_{y} b_{x} b_{y}]^{T}" if self.constant else "f = ∫ N^{T} b t dA",
                    "The force per volume b, weight included, is shared among the nodes by their shape functions.",
                    (force, self._over_freedoms("f", "f", applied.body_load(self.set).ravel(), "force")),
                )
            )
        on_edges = np.zeros(self.xy.shape[1:])
        for each in applied.edges:
            for row in np.flatnonzero(each.edges.element == self.index):
                on_edges[list(self.element.edges[each.edges.side[row]])] += each.forces[row]
        if on_edges.any():
            found.append(
                Step(
                    "Edge load",
                    "T = ∫ N^{T} p t dl",
                    "The pressure or traction p on an edge is shared among that edge's nodes by their shape functions.",
                    (self._over_freedoms("T", "T", on_edges.ravel(), "force"),),
                )
            )
        if applied.heat and applied.expansion(self.set, self.element.fine_rule.points).any():
            centre = self.element.centre[None]
            rise = applied.heat.at(self.set.index, plane.positions(self.element, self.xy, centre))[0, 0]
            free = "(1 + ν) α ΔT" if subject.model.plane == "strain" else "α ΔT"
            found.append(
                Step(
                    "Thermal load",
                    f"Θ = ∫ B^{{T}} D ε_{{0}} t dA,   ε_{{0}} = {free} [1 1 0]^{{T}}",
                    "These nodal forces would strain the element as the heat does; ΔT and ε₀ are given at its centre.",
                    (
                        Matrix("alpha", "α", self.parts.alpha[self.part], subject.unit("expansion")),
                        Matrix("dT", "ΔT", rise, subject.unit("temperature")),
                        Matrix("eps_0", "ε_{0}", applied.initial_strain(self.set, centre)[0, 0], "", _STRAINS),
                        self._over_freedoms("Theta", "Θ", applied.thermal_load(self.set).ravel(), "force"),
                    ),
                )
            )
        none = "No body force, edge load or heat acts on this element; a force on a point goes straight into F."
        yield from found or [Step("Loads", "f = T = Θ = 0", none)]

    def response(self, result: Result) -> Iterator[Step]:
        subject, moved = self.subject, result.displacements[self.set.nodes]
        yield Step(
            "Displacements q",
            "q = Q at the element's freedoms",
            "The element takes its own entries from the solution of the whole system.",
            (replace(self._over_freedoms("q", "q", moved.ravel(), "motion"), noise=subject.motion_noise),),
        )
        strains = plane.strains(self.element, self.xy, moved, self.points)[0]
        initial = result.loading.initial_strain(self.set, self.points)[0]
        noise = subject.motion_noise / float(np.ptp(self.xy[0], axis=0).max()) + 1e-11 * float(np.abs(initial).max())
        for row, point in self._each_point():
            yield Step(
                "Strain",
                "ε = B q",
                "This is the whole strain, thermal part included; γxy is the engineering shear strain.",
                (Matrix("eps", "ε", strains[row], "", _STRAINS, noise=noise),),
                point,
            )
        stress, unit = result.plane.stresses.at(self.set, self.points), subject.unit("stress")
        derived = {"s1": "σ_{1}", "s2": "σ_{2}", "von_mises": "σ_{vM}"}
        derived |= {"sz": "σ_{z}"} if subject.model.plane == "strain" else {}
        stress_noise = noise * float(self.parts.E[self.part])
        for row, point in self._each_point():
            values = {name: float(field(stress)[0, row]) for name, field in STRESS_FIELDS.items()}
            components = [values[name] for name in ("sx", "sy", "txy")]
            shown = [Matrix("eps_0", "ε_{0}", initial[row], "", _STRAINS)] if initial.any() else []
            shown.append(Matrix("sigma", "σ", components, unit, _STRESSES, noise=stress_noise))
            shown += [Matrix(name, symbol, values[name], unit, noise=stress_noise) for name, symbol in derived.items()]
            if values["max_shear"] > stress_noise:
                shown.append(Matrix("angle", "θ_{1}", values["angle"], "°", noise=1e-9))
            yield Step(
                "Stress",
                "σ = D (ε − ε_{0})" if initial.any() else "σ = D ε",
                "This is the element's own stress, before any smoothing; θ₁ is the angle from x to σ₁.",
                tuple(shown),
                point,
            )
