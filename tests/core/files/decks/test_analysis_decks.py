"""Decks give the answers of the book's programs."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blockfem.core import ModelError, load, save, solve
from blockfem.core.meshing import build_mesh
from support import case
from support.textbook import SHAPES, Deck, random_deck


def displacements(result, program):
    directions = {"FEM1D": [0], "BEAM": [1, 2], "FRAME2D": [0, 1, 2]}.get(program, [0, 1])
    return result.structure.freedoms.by_node(result.q)[:, directions]


@pytest.mark.parametrize("program", SHAPES)
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), layout=st.sampled_from("ABC"))
def test_a_deck_gives_the_books_displacements_down_to_the_give_of_its_penalty_springs(
    opened, folder, program, seed, layout
):
    random = np.random.default_rng(seed)
    deck = random_deck(program, random)
    model, problems, native = opened(deck.text(layout, random))
    result, expected = solve(model), deck.solve()
    assert (problems, native, model.title) == ((), False, "Title")
    assert result.mesh.node_numbers.tolist() == list(range(1, len(deck.nodes) + 1))
    assert displacements(result, program) == pytest.approx(expected, rel=1e-7, abs=1e-11 * np.abs(expected).max())
    save(model, folder / "saved.toml")
    assert load(folder / "saved.toml") == model


def test_the_printed_output_of_cst_example_6_4():
    result = solve(case("two_triangles_cst.txt"))
    assert result.displacements[:2].ravel() == pytest.approx([1.9076e-5, -5.8618e-9, 8.7326e-6, -7.416e-5], rel=1e-4)


def rigid_bar():
    """Two rods hold a rigid bar, for which node 5 stands: a node that no element uses, with the load on it."""
    return Deck(
        "FEM1D",
        nodes=[(0,), (0,), (-4500,), (-3000,), (0,)],
        elements=[(1, 3, 1, 1200, 0), (2, 4, 2, 900, 0)],
        materials=[(200e3, 0), (70e3, 0)],
        displacements=[(3, 0), (4, 0)],
        loads=[(5, 30000)],
        ties=[(1, 1, -1 / 3, 5, 0), (1, 2, -5 / 6, 5, 0)],
    )


def test_a_tied_node_that_no_element_uses_passes_its_load_on(opened):
    model, (problem,), _ = opened(rigid_bar().text())
    q5 = 30000 / (200e3 * 1200 / 4500 / 9 + 70e3 * 900 / 3000 * 25 / 36)
    assert solve(model).displacements[:2, 0] == pytest.approx([q5 / 3, q5 * 5 / 6], rel=2e-4)
    assert "left out: 5" in problem.message and "Q5 = 3 Q1" in problem.message


def test_a_fixed_node_that_no_element_uses_holds_what_is_tied_to_it(opened):
    deck = rigid_bar()
    deck.displacements.append((5, 1.2))
    assert solve(opened(deck.text()).model).displacements[:2, 0] == pytest.approx([0.4, 1], rel=2e-4)


def test_a_load_on_a_node_that_nothing_holds_is_refused(opened):
    deck = rigid_bar()
    deck.ties.clear()
    with pytest.raises(ModelError, match=r"Line 20: freedom 5 is at node 5, which no element uses"):
        opened(deck.text())


def test_an_unused_node_of_a_plane_deck_keeps_the_numbers_of_the_others(opened):
    nodes, held = [(0, 0), (9, 9), (1, 0), (0, 1)], [(k, 0) for k in (1, 2, 3, 4, 7)]
    deck = Deck("CST", nodes, [(1, 3, 4, 1, 1, 0)], [(100, 0.3, 0)], held, [(5, 1)])
    result = solve(opened(deck.text()).model)
    assert result.mesh.node_numbers.tolist() == [1, 3, 4]
    assert result.displacements == pytest.approx(deck.solve()[[0, 2, 3]], rel=1e-8, abs=1e-14)


def test_a_load_given_twice_overwrites_and_warns(opened):
    deck = Deck("FEM1D", [(0,), (2,)], [(1, 2, 1, 1, 0)], [(100, 0)], [(1, 0), (1, 0)], [(2, 7), (2, 5)])
    model, (problem,), _ = opened(deck.text())
    assert solve(model).reactions[0, 0] == pytest.approx(-5)
    assert problem.message.startswith("Line 17: freedom 2 is loaded twice") and "line 16" in problem.message


def test_separate_beams_and_a_quadrilateral_with_a_node_twice(opened):
    beams = [(1, 2, 1, 1), (4, 3, 1, 1e-3)]
    two = Deck(
        "BEAM", [(0,), (900,), (1000,), (1001,)], beams, [(1e9,)], [(k, 0) for k in (1, 2, 7, 8)], [(3, 1), (6, 2)]
    )
    wedge = Deck("QUAD", [(0, 0), (1, 0), (0, 1)], [(1, 2, 3, 3, 1, 1, 5)], [(9, 0.3, 1e-3)], [(1, 0), (2, 0), (5, 0)])
    for deck in (two, wedge):
        found = displacements(solve(opened(deck.text()).model), deck.program)
        assert found == pytest.approx(deck.solve(), rel=1e-7, abs=1e-14)


@pytest.mark.parametrize("ending", ["", "DOF# Displacement\nDOF# Load\n"])
def test_meshgens_bare_output_opens_as_a_mesh_that_is_not_solved(opened, ending):
    text = "MESHGEN\nPlate\nh\n4 2 2 2 3 2\nh\n0 0 2 3 0\nh\n1 0 0\n2 1 0\n3 1 1\n4 0 1\nh\n1 1 2 3 2\n2 3 4 1 1\n"
    model, (problem,), _ = opened(text + ending)
    mesh = build_mesh(model)
    assert [model.regions[mesh.parts[part].key].material for part in mesh.element_part] == ["material 2", "material 1"]
    assert "only a mesh" in problem.message
    with pytest.raises(ModelError, match="Material 'material 1': Young's modulus"):
        solve(model)
