"""Decks, listings and value files that Blockfem writes."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blockfem.core import Analysis, Block, Load, Material, Model, ModelError, Side, Support, Tie, solve, with_element
from blockfem.core.files.decks import write_deck, write_element_values, write_listing, write_nodal_values
from blockfem.core.files.opening import open_file
from blockfem.core.meshing import build_mesh
from support import CASES, case
from support.textbook import Deck, elasticity, random_deck, strain_matrices


def plate(random, elements):
    """Two blocks with every kind of load, and every kind of support that a deck can hold."""
    return Model(
        title="Line one\nline two",
        plane=str(random.choice(["stress", "strain"])),
        analysis=Analysis(constraints="textbook"),
        materials={
            "soft": Material(1e4, 0.3, 1e-5, 0.02),
            "unused": Material(1),
            "hard": Material(7e4, 0.2, 3e-5, 0.1),
        },
        points={
            name: (k % 3 + random.uniform(0, 0.2), k // 3 + random.uniform(0, 0.2)) for k, name in enumerate("ABCDEF")
        },
        sides={"E-F": Side((1.6, 1.3), arc=True)},
        blocks={
            "left": Block(tuple("ABED"), (2, 3), elements[0], "hard", 2),
            "right": Block(tuple("BEFC"), None, elements[1], "soft", 0.5),
        },
        supports=[
            Support("A-D", fix="x"),
            Support("A", displacement={"y": 1e-4}, case="live"),
            Support("B-C", roller="along"),
            Support("F", roller=random.uniform(20, 70)),
        ],
        ties=[Tie((("D", "y", 1), ("E", "y", -2)), 1e-5)],
        loads=[
            Load("E-F", pressure=(1, 3), case="live"),
            Load("D-E", traction=(1, -1)),
            Load("E", force=random.normal(size=2)),
            Load(gravity=(0, -10)),
            Load("left", temperature_rise=[20, "30 * x * y ^ 2"][random.integers(2)]),
        ],
        combinations={"design": {"default": 1.35, "live": -2}},
    )


@settings(max_examples=20)
@given(
    st.integers(0, 10**6), st.tuples(*[st.sampled_from(["T3", "Q4"])] * 2), st.sampled_from([None, "live", "design"])
)
def test_a_sketched_model_and_its_deck_give_the_same_answer(folder, seed, elements, chosen):
    model = plate(np.random.default_rng(seed), elements)
    result = solve(model, case=chosen)
    notes = " ".join(problem.message for problem in write_deck(result, folder / "a.dat"))
    again, problems, _ = open_file(folder / "a.dat")
    other = solve(replace(again, plane=model.plane))
    assert (again.title, problems) == ("Line one line two", ())
    assert other.nodes.tolist() == result.nodes.tolist()
    assert other.displacements == pytest.approx(result.displacements, abs=1e-8 * np.abs(result.displacements).max())
    assert other.reactions == pytest.approx(result.reactions, abs=1e-7 * np.abs(result.reactions).max())
    assert ("plane strain" in notes, "one load case" in notes) == (model.plane == "strain", chosen is None)


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.sampled_from(["CST", "QUAD"]))
def test_a_deck_written_again_is_the_same_problem(opened, folder, seed, program):
    deck = random_deck(program, np.random.default_rng(seed))
    write_deck(opened(deck.text()).model, folder / "first.dat")
    model = open_file(folder / "first.dat").model
    assert solve(model).displacements == pytest.approx(deck.solve(), rel=1e-7, abs=1e-13)
    assert write_deck(model, folder / "second.dat") == ()
    assert open_file(folder / "second.dat").model == model


def test_a_written_deck_has_its_numbers_on_the_lines_where_the_books_programs_look(folder):
    write_deck(case("two_triangles_cst.txt"), folder / "a.dat")

    def numbers(path):
        return [line[:1].isdigit() and [float(word) for word in line.split()] for line in path.read_text().splitlines()]

    assert numbers(folder / "a.dat") == numbers(CASES / "two_triangles_cst.txt")


def test_meshgen_input_is_written_as_meshgens_output(folder):
    model = open_file(CASES / "quarter_disc_meshgen.txt").model
    (problem,) = write_deck(model, folder / "a.dat")
    mesh, again = build_mesh(model), build_mesh(open_file(folder / "a.dat").model)
    assert "only its mesh" in problem.message
    assert (again.nodes.tolist(), again.sets[0].nodes.tolist()) == (mesh.nodes.tolist(), mesh.sets[0].nodes.tolist())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda model: with_element(model, "T6"), "with T6 elements"),
        (lambda model: case("hinged"), "has members"),
        (lambda model: Model(), "has no plane elements"),
        (lambda model: replace(model, materials={}), "no material 'hard'"),
        (lambda model: replace(model, supports=[Support("A", spring={"x": 1})]), "Support 1: a deck has no springs"),
        (lambda model: replace(model, ties=[Tie([(name, "y", 1) for name in "DEF"])]), "Tie 1: .*two freedoms"),
    ],
)
def test_what_a_deck_cannot_hold_is_refused(tmp_path, change, message):
    with pytest.raises(ModelError, match=message):
        write_deck(change(plate(np.random.default_rng(0), ("T3", "T3"))), tmp_path / "a.dat")
    assert not list(tmp_path.iterdir())


def test_the_listing_of_cst_example_6_4(folder):
    assert write_listing(solve(case("two_triangles_cst.txt")), folder / "a.txt") == ()
    lines = (folder / "a.txt").read_text().splitlines()
    assert lines[:2] == ["Plate of two triangles", "Plane Stress Analysis"]
    assert [lines[k].split()[0] for k in (2, 7, 13)] == ["Node#", "DOF#", "Elem#"]
    assert np.loadtxt(lines[3:5]).ravel() == pytest.approx(
        [1, 1.9076e-5, -5.8618e-9, 2, 8.7326e-6, -7.416e-5], rel=1e-4
    )
    assert np.loadtxt(lines[8:11]).ravel() == pytest.approx([2, 820.65, 5, -269.02, 6, 165.75], rel=1e-4)
    nodes, elements = [(3, 0), (3, 2), (0, 2), (0, 0)], [(4, 1, 2, 1, 0.5, 0), (3, 4, 2, 1, 0.5, 0)]
    deck = Deck("CST", nodes, elements, [(30e6, 0.25, 0)], [(k, 0) for k in (2, 5, 6, 7, 8)], [(4, -1000)])
    for row, (sx, sy, txy) in zip(np.loadtxt(lines[14:]), stresses(deck)[:, 0], strict=True):
        principal, vectors = np.linalg.eigh([[sx, txy], [txy, sy]])
        angle = np.degrees(np.arctan(vectors[1, 1] / vectors[0, 1]))
        assert row[1:] == pytest.approx([sx, sy, txy, *principal[::-1], angle], rel=1e-6)


def stresses(deck):
    """(elements, integration points, 3), with each element's nodes in the order the deck lists them."""
    q, found = deck.solve(), []
    for *nodes, material, _, rise in deck.elements:
        (E, nu, alpha), rows = deck.materials[material - 1], np.array(nodes) - 1
        matrices = strain_matrices(np.array(deck.nodes, float)[rows])
        found.append([elasticity(E, nu) @ (B @ q[rows].ravel() - [alpha * rise, alpha * rise, 0]) for B, _ in matrices])
    return np.array(found)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("program", ["CST", "QUAD"])
def test_element_values_are_at_the_gauss_points_in_the_order_of_the_decks_nodes(opened, folder, program, seed):
    deck = random_deck(program, np.random.default_rng(seed))
    result, (sx, sy, txy) = solve(opened(deck.text()).model), stresses(deck).transpose(2, 0, 1)
    write_element_values(result, folder / "a.ele", "txy")
    assert np.loadtxt(folder / "a.ele", skiprows=1, ndmin=2) == pytest.approx(txy, rel=1e-6)
    if program == "QUAD":
        write_listing(result, folder / "a.txt")
        listed = np.loadtxt((folder / "a.txt").read_text().splitlines()[-2:])[:, 1:]
        assert listed == pytest.approx(np.sqrt(sx**2 - sx * sy + sy**2 + 3 * txy**2), rel=1e-6)


def test_nodal_values_are_bestfits_least_squares_fit(opened, folder):
    deck = random_deck("CST", np.random.default_rng(1))
    matrix, load = np.zeros((6, 6)), np.zeros(6)
    for row, value in zip(deck.elements, stresses(deck)[:, 0, 0], strict=True):
        nodes = np.array(row[:3]) - 1
        ((_, area),) = strain_matrices(np.array(deck.nodes)[nodes])
        matrix[np.ix_(nodes, nodes)] += area * (1 + np.eye(3)) / 12
        load[nodes] += area * value / 3
    result = solve(opened(deck.text()).model, smoothing="textbook")
    assert write_nodal_values(result, folder / "a.nod", "sx") == ()
    assert np.loadtxt(folder / "a.nod", skiprows=1) == pytest.approx(np.linalg.solve(matrix, load), rel=1e-6)
    (problem,) = write_nodal_values(result.with_smoothing("none"), folder / "a.nod", "sx")
    assert "jumps" in problem.message


def test_the_listing_of_a_frame_has_rotations_and_end_forces(folder):
    write_listing(solve(case("frame.inp")), folder / "a.txt")
    rows = [line.split() for line in (folder / "a.txt").read_text().splitlines()]
    assert [float(word) for word in rows[3]] == pytest.approx([2, 0, -0.0075, -0.001], rel=1e-3)
    assert [(row[1], float(row[2])) for row in rows[5:8]] == [("Rx", 0), ("Ry", 120), ("Rm", 600)]
    assert dict(zip(rows[8], rows[9], strict=True))["Moment-2"] == "6.000000E+02"


def test_results_that_these_files_cannot_hold_are_refused(tmp_path):
    with pytest.raises(ModelError, match="vibration"):
        write_listing(solve(case("vibration_clamped_10")), tmp_path / "a.txt")
    with pytest.raises(ModelError, match="has none"):
        write_nodal_values(solve(case("truss.inp")), tmp_path / "a.nod", "sx")
    with pytest.raises(ModelError, match="cannot hold the field 'ux'"):
        write_element_values(solve(case("two_triangles")), tmp_path / "a.ele", "ux")


def test_a_material_that_gets_another_number_is_told(tmp_path):
    model = case("two_triangles")
    blocks = {name: replace(block, material="material 3") for name, block in model.blocks.items()}
    model = replace(model, materials={"material 3": Material(1.0)}, blocks=blocks)
    assert any("material 3 is number 1" in each.message for each in write_deck(model, tmp_path / "plate.dat"))
