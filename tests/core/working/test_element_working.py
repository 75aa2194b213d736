"""The working of elements, against hand values."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from blockfem.core import Analysis, Load, ModelError, Support, load, solve
from blockfem.core.analysis.structure import Structure
from blockfem.core.elements import ELEMENTS
from blockfem.core.meshing import build_mesh
from blockfem.core.working import Subject, element_working
from blockfem.core.working.typeset import number_text, typeset
from support.models import AREA, CLAMP, EI, E, frame, plate, ring, span

CASES = Path(__file__).parents[2] / "cases"


def unsolved(model):
    return Subject(Structure(model, build_mesh(model)))


def test_the_first_triangle_is_the_one_in_the_book():
    """Chandrupatla and Belegundu, example 6.4, whose nodes run B, C, A."""
    working = element_working(Subject.solved(solve(load(CASES / "two_triangles.toml"))), 0)
    k, book = working.matrix("k"), [2, 3, 4, 5, 0, 1]
    assert [k.rows[each].name for each in book] == ["B x", "B y", "C x", "C y", "A x", "A y"]
    assert (working.matrix("det_J").values, working.matrix("A").values) == pytest.approx((6, 3))
    assert_allclose(working.matrix("D").values, [[3.2e7, 8e6, 0], [8e6, 3.2e7, 0], [0, 0, 1.2e7]])
    B = [[2, 0, 0, 0, -2, 0], [0, -3, 0, 3, 0, 0], [-3, 2, 3, 0, 0, -2]]
    assert_allclose(6 * working.matrix("B").values[:, book], B)
    assert_allclose(k.values[2, book] / 1e7, [0.983, -0.5, -0.45, 0.2, -0.533, 0.3], atol=5e-4)
    assert_allclose(working.matrix("sigma").values, [-93.1224, -1135.59, -62.0816], rtol=1e-4)
    shown = typeset(k)
    assert (shown.factor, shown.cells[2][2], shown.unit) == ("10⁷", "0.98333", "lbf/in")
    assert typeset(working.matrix("B")).factor == "1/6"


def test_shape_functions_at_the_point_of_the_books_example():
    subject = unsolved(plate(((1.5, 2), (7, 3.5), (4, 7)), divisions=(1, 1)))
    working = element_working(subject, 0, [(50, 50), (3.85, 4.8), (4, 4)])
    N = working.matrix("N")
    assert dict(zip(map(str, N.rows), N.values, strict=True)) == pytest.approx({"A": 0.3, "B": 0.2, "C": 0.5})
    pictures = working.steps[1].pictures
    assert [each.probe[0] for each in pictures] == pytest.approx(N.values)
    assert [each.polynomial for each in pictures] == ["ξ", "η", "1 − ξ − η"]
    assert working.matrix("det_J").values == pytest.approx(23.75)


def test_a_probe_in_the_next_element_gives_no_values():
    subject = unsolved(ring("Q8", (2, 2)))
    assert subject.element_at((160, 10), 0) != subject.element_at((140, 10), 0)
    step = element_working(subject, subject.element_at((140, 10), 0), [(160, 10)]).steps[1]
    assert not step.matrices
    assert [each.probe for each in step.pictures] == [None] * 8


def test_a_beams_shape_functions_are_hermites():
    N = element_working(unsolved(span({}, length=8.0, divisions=1)), 0, [(2, 1), (2, 0)]).matrix("N")
    assert_allclose(N.values, [3 / 4, 1 / 4, 27 / 32, 8 * 9 / 64, 5 / 32, -8 * 3 / 64])


@pytest.mark.parametrize("name", ELEMENTS)
def test_a_student_can_follow_each_gauss_point_from_the_numbers_shown(name):
    subject = Subject.solved(solve(ring(name, (2, 2), thickness=3.0, loads=[Load(temperature_rise="x / 5")])))
    working = element_working(subject, 1, [])

    def shown(name, point=0):
        return working.matrix(name, point).values

    weights, total = shown("rule")[:, 2] if working.points else [0.5], 0
    for point, weight in enumerate(weights):
        J, B = shown("dN_dxi", point) @ shown("xy"), shown("B", point)
        assert_allclose(shown("J", point), J, atol=1e-9)
        assert_allclose(np.linalg.solve(J, shown("dN_dxi", point)), [B[0, ::2], B[1, 1::2]], atol=1e-12)
        total += (share := 3 * weight * np.linalg.det(J) * B.T @ shown("D") @ B)
        assert_allclose(shown("k_p" if working.points else "k", point), share, atol=1e-4)
        assert_allclose(shown("eps", point), B @ shown("q"), atol=1e-13)
        stress = {each.name: each.values for each in working.at_point(point)[-1].matrices}
        assert_allclose(stress["sigma"], shown("D") @ (B @ shown("q") - stress["eps_0"]), atol=1e-7)
    assert_allclose(shown("k"), total, atol=1e-4)
    assert all(step.formula and step.sentence.endswith(".") for step in working.steps)


def test_the_three_load_vectors_of_a_triangle():
    loads = [Load("plate", body_force=(0, -2)), Load("A-B", pressure=(3, 6)), Load(temperature_rise=10)]
    subject = unsolved(plate(((0, 0), (4, 0), (0, 3)), divisions=(1, 1), thickness=0.5, loads=loads))
    working = element_working(subject, 0)

    def by_freedom(name):
        return {
            row.name: value
            for row, value in zip(*(lambda m: (m.rows, m.values))(working.matrix(name)), strict=True)
            if value
        }

    assert by_freedom("f") == pytest.approx({"A y": -2, "B y": -2, "C y": -2})
    assert by_freedom("T") == pytest.approx({"A y": 0.5 * 4 * (2 * 3 + 6) / 6, "B y": 0.5 * 4 * (3 + 2 * 6) / 6})
    push = 0.5 * 200e3 / 0.7 * 12e-6 * 10 / 2
    assert by_freedom("Theta") == pytest.approx({"A x": -3 * push, "A y": -4 * push, "B x": 3 * push, "C y": 4 * push})
    assert "Solve" in working.note


def test_an_inclined_beam_by_hand():
    model = frame(
        {"A": (0, 0), "B": (3, 4)}, [("AB", {"divisions": 1})], density=2.0,
        supports=[Support("A", CLAMP)], loads=[Load("B", force=(-6 - 4, -8 + 3))],
    )  # fmt: skip
    working, size = element_working(Subject.solved(solve(model)), 0), 5

    def shown(name):
        return working.matrix(name).values

    def pattern(a, b, c, d, e, f, sign):
        b, d, e, f = b * size, d * size, e * size**2, f * size**2
        return np.array([[a, b, c, d], [b, e, -d, f], [c, -d, a, -b], [d, f, -b, e]]) * sign

    bending = np.ix_([1, 2, 4, 5], [1, 2, 4, 5])
    assert_allclose(shown("k_a"), E * AREA / size * np.array([[1, -1], [-1, 1]]))
    assert_allclose(shown("k_b"), pattern(12, 6, -12, 6, 4, 2, EI / size**3))
    assert_allclose(shown("L")[:3, :3], [[0.6, 0.8, 0], [-0.8, 0.6, 0], [0, 0, 1]])
    assert_allclose(shown("k"), shown("L").T @ shown("k_local") @ shown("L"))
    assert_allclose(shown("m_local")[bending], pattern(156, 22, 54, -13, 4, -3, 2 * AREA * size / 420))
    assert_allclose(shown("kg_local")[bending], pattern(36, 3, -36, 3, 4, -1, -10 / (30 * size)))
    assert_allclose(shown("p_local"), [10, -5, -25, -10, 5, 0], atol=1e-9)
    assert_allclose([shown("N"), shown("V"), shown("M")], [[-10, -10], [-5, -5], [25, 0]], atol=1e-9)


def test_a_uniform_load_on_a_beam_becomes_its_fixed_end_forces():
    subject = unsolved(span({}, [Load("ab", distributed=(0, -3))], divisions=1))
    assert_allclose(element_working(subject, 0).matrix("f").values, [0, -12, -16, 0, -12, 16])


def test_a_mode_says_that_it_is_one():
    model = plate(supports=[Support("A-D", ("x", "y"))], analysis=Analysis("vibration", 2))
    working = element_working(Subject.solved(solve(model).for_mode(1)), 0)
    assert "mode 2" in working.note
    assert working.matrix("m").values.sum() == pytest.approx(2 * 7.85e-9 * 0.5)


def test_a_bad_material_is_refused_and_a_bad_load_only_left_out():
    with pytest.raises(ModelError, match=r"nu|ν|Poisson"):
        element_working(unsolved(load(CASES / "bad_5.toml")), 0)
    working = element_working(unsolved(plate(loads=[Load("nowhere", force=(1, 0))])), 0)
    assert "left out" in working.note
    assert working.steps[-1].title == "Stiffness matrix k"


@pytest.mark.parametrize(
    ("value", "text"), [(1.4e11, "1.4×10¹¹"), (-0.983333, "−0.98333"), (-0.0, "0"), (1e-7, "10⁻⁷"), (-1e6, "−1×10⁶")]
)
def test_numbers_as_shown(value, text):
    assert number_text(value) == text
