"""The working of the system: it is made of the elements' working, and gives the solver's answer."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from blockfem.core import Analysis, Support, load, solve
from blockfem.core.analysis.structure import Structure
from blockfem.core.examples import example_files
from blockfem.core.meshing import build_mesh
from blockfem.core.working import Subject, SystemWorking, element_working, report_html
from support.models import plate, ring

CASES = Path(__file__).parents[2] / "cases"
SMALL = "two_triangles patch_q4_q8_t10_t6_q9 hinged heated_truss inclined_roller on_a_spring springs_prescribed"


def solved(name):
    return Subject.solved(solve(load(CASES / f"{name}.toml")))


def test_the_two_triangles_as_in_the_book():
    working = SystemWorking(solved("two_triangles"), 0).working()
    K, supported = working.matrix("K"), working.matrix("K_s").values
    at = {row.name: place for place, row in enumerate(K.rows)}
    assert K.values[at["B x"], at["B x"]] == pytest.approx(0.983e7, rel=5e-4)
    assert working.matrix("C").values == pytest.approx(1.4e11)
    assert_allclose(supported - K.values, np.diag([1.4e11 * (name[0] in "AD" or name == "B y") for name in at]))
    assert {row.name[0] for row, lit in zip(K.rows, K.lit.diagonal(), strict=True) if lit} == set("ABC")
    assert working.matrix("Q").values[at["C y"]] == pytest.approx(-7.416e-5, rel=1e-4)
    assert_allclose(working.matrix("sums").values, [[0, 0], [-1000, 1000], [-3000, 3000]])


@pytest.mark.parametrize("name", SMALL.split())
def test_the_elements_shown_assemble_to_the_solvers_K(name):
    subject = solved(name)
    solvers = subject.result.prepared.system.stiffness.toarray()
    K, trace = np.zeros_like(solvers), 1e-11 * solvers.max()
    for element in np.argsort(subject.numbers).tolist():
        k = element_working(subject, element).matrix("k")
        freedoms = [label.number - 1 for label in k.rows]
        K[np.ix_(freedoms, freedoms)] += k.values
        (so_far,) = SystemWorking(subject, element, in_full=True).step("Assembly").matrices
        rows = [label.number - 1 for label in so_far.rows]
        assert_allclose(so_far.values, K[np.ix_(rows, rows)], atol=trace)
    assert_allclose(K, solvers, atol=trace)


@pytest.mark.parametrize("constraints", ["penalty", "exact", "textbook"])
@pytest.mark.parametrize("name", ["two_triangles", "hinged", "inclined_roller", "on_a_spring", "springs_prescribed"])
def test_the_supported_system_shown_gives_the_solution_and_the_reactions(name, constraints):
    model = replace(load(CASES / f"{name}.toml"), analysis=Analysis(constraints=constraints))
    working = SystemWorking(Subject.solved(solve(model)), in_full=True).working()
    K, F, Q, supported, R = map(working.matrix, ("K", "F", "Q", "K_s", "R"))
    free, held = ([label.number - 1 for label in each.rows] for each in (supported, R))
    by_hand = np.linalg.solve(supported.values, working.matrix("F_s").values)
    assert_allclose(by_hand, Q.values[free], atol=1e-8 * np.abs(Q.values).max())
    assert_allclose((K.values @ Q.values - F.values)[held], R.values, atol=1e-6 * np.abs(R.values).max())


def test_an_inclined_roller_adds_C_times_its_sines_and_cosines():
    model = ring("Q8", (8, 8), 60, analysis=Analysis(), supports=[Support("A-B", roller=0), Support("C-D", roller=60)])
    working = SystemWorking(Subject.solved(solve(model))).working()
    added, C = working.matrix("dK_1"), working.matrix("C").values
    assert_allclose(added.values / C, [[3 / 4, -np.sqrt(3) / 4], [-np.sqrt(3) / 4, 1 / 4]])
    assert [label.name[-1] for label in added.rows] == ["x", "y"]


def test_a_large_system_is_a_picture_that_fills_as_elements_go_in():
    subject = Subject.solved(solve(plate(element="Q4", divisions=(9, 9), supports=[Support("A-D", ("x", "y"))])))
    whole = SystemWorking(subject, 40).step("K before supports").pattern
    assert whole.cells.sum() == 4 * (3 * 10 - 2) ** 2  # Each node of a 10 by 10 grid meets its neighbours.
    assert "half-bandwidth 24" in whole.caption
    assert sorted(whole.lit) == sorted(subject.freedoms_of(40))
    first, second, last = (SystemWorking(subject, each).step("Assembly").pattern.cells for each in (0, 1, 80))
    assert (first.sum(), second.sum()) == (64, 64 + 64 - 16)
    assert (last == whole.cells).all()


def test_a_model_with_no_supports_still_shows_K():
    model = load(CASES / "bad_1.toml")
    working = SystemWorking(Subject(Structure(model, build_mesh(model))), in_full=True).working()
    assert "Solve" in working.note
    assert "Solution Q" not in [step.title for step in working.steps]
    K = working.matrix("K").values
    assert np.linalg.matrix_rank(K, tol=1e-9 * K.max()) == len(K) - 3


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_every_example_has_a_working_for_the_report(path):
    html = report_html(solve(load(path)))
    assert "Stiffness matrix k" in html
    assert "K after supports" in html
    assert ">nan<" not in html


def test_names_stay_text_in_the_report():
    model = plate(divisions=(1, 1), supports=[Support("A-D", ("x", "y"))])
    model = replace(model, blocks={"<b>ورق": model.blocks["plate"]})
    assert "&lt;b&gt;ورق" in report_html(solve(model))
