from pathlib import Path

import numpy as np
import pytest

from blockfem.core import ModelError, Support, solve
from blockfem.core.files.abaqus import is_abaqus, keywords, read_abaqus
from support import CASES

STRIP, RING, STEPS = (
    (Path(__file__).parent / "jobs" / f"{name}.inp").read_text() for name in ("cae_strip", "typed_ring", "two_steps")
)


def read(text, *changes, folder=None):
    """The model and all its warnings, after replacing each old piece of text with the new one after it."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    model, problems = read_abaqus(text, folder)
    return model, "\n".join(problem.message for problem in problems)


def reaction(text, *changes):
    return tuple(solve(read(text, *changes)[0]).reactions[:, :2].sum(axis=0))


def test_a_job_is_told_from_a_textbook_deck():
    assert all(map(is_abaqus, (STRIP, RING, STEPS)))
    assert not is_abaqus("*** NODE AND ELEMENT DATA ***\n" + (CASES / "truss.inp").read_text())


@pytest.mark.parametrize(("kind", "strain"), [("CPS", (0.01, -0.0025)), ("CPE", (0.009375, -0.003125))])
def test_a_job_from_cae_solves_as_it_is_and_keeps_its_names(kind, strain):
    model, said = read(STRIP, "CPS", kind)
    result = solve(model)
    assert result.displacements == pytest.approx((result.nodes - (10, 20)) * strain, abs=1e-12)
    assert result.reactions[:, 0].sum() == pytest.approx(-5)
    assert result.mesh.node_numbers.tolist() == [1, 2, 3, 11, 12, 13]
    assert result.mesh.element_numbers.tolist() == [1, 5, 7]
    assert model.supports == (Support("Set-1", fix="x"), Support("_PickedSet4", fix="y"))
    assert (model.loads[0].on, list(model.regions)) == (("Surf-1",), ["Strip-1.Set-1"])
    assert "*Preprint, *Restart and *Output" in said


def test_a_node_set_along_the_boundary_also_names_its_edges():
    mesh = read(STRIP)[0].mesh
    assert sorted(mesh.numbers[mesh.edge_groups["Set-1"]].ravel()) == [1, 11]
    assert "_Surf-1_S2" not in mesh.group_names


def test_a_typed_job_with_generated_nodes_and_a_cylindrical_transform_follows_lame():
    model, said = read(RING)
    result = solve(model)
    r = np.hypot(*result.nodes.T)[:, None]
    assert result.displacements == pytest.approx(0.001 * (0.7 * r + 5.2 / r) / 5.9 * result.nodes / r, abs=1e-7)
    assert model.title.startswith("Quarter of a thick ring")
    assert "where it is 0.5" in said


def test_a_fill_with_a_bias_grades_the_mesh():
    mesh = read(RING, "*nfill,", "*nfill, bias=0.8,")[0].mesh
    steps = np.diff([mesh.nodes[mesh.row_of(number), 0] for number in range(1, 802, 100)])
    assert steps[:-1] / steps[1:] == pytest.approx(0.8)


def test_the_end_of_the_last_step_is_solved():
    model, said = read(STEPS)
    result = solve(model)
    body, water, shear, traction, weight, forces = (8, 0), (-5, 0), (8, 0), (12, -16), (0, -120), (0, -2)
    assert -result.reactions[:, :2].sum(axis=0) == pytest.approx(
        np.sum([body, water, shear, traction, weight, forces], 0)
    )
    assert result.displacements[2, 0] - result.displacements[5, 0] == pytest.approx(-0.02)
    assert result.reactions[2, 1] == pytest.approx(-50 * result.displacements[2, 1])
    assert [load.temperature_rise for load in model.loads if load.temperature_rise] == pytest.approx([5])
    for remark in ("'SECOND'", "*PLASTIC", "CPE4", "T2D2", "mean of its nodes"):
        assert remark in said


@pytest.mark.parametrize(
    ("new", "force"),
    [
        ("*Dload\nStrip-1.5, P2, -10.", (5, 0)),
        ("*Dload\n_Surf-1_S2, TRVEC2, 10., 0., 2., 0.", (0, 5)),
        ("*Dsload, follower=NO, constant resultant=YES\nAssembly.SURF-1, TRSHR, 4., 1., -1., 0.", (0, -2)),
        ("*Dsload\nSurf-1, P, 1.\n*Dsload\nSurf-1, P, 3.", (-2, 0)),
        ("*Dsload\nSurf-1, HP, 12., 21., 20.", (-3, 0)),
        ("*Dload\nStrip-1.1, P2, 4.", (-2, 0)),
        ("*Dload\nStrip-1.Set-1, GRAV, 3., 0., -1.", (0, -12)),
        ("*Dload\nStrip-1.Set-1, BY, 3.", (0, 6)),
        ("*Cload\nStrip-1.13, 2, 1.5\nStrip-1.Set-1, 1, 1.\nStrip-1.13, 2, 1.", (3, 2.5)),
        ("*Cload\n3, 1, 9.\n*End Step\n*Step\n*Static\n*Cload, op=NEW\n13, 1, 2.", (2, 0)),
        ("*Cload\n3, 1, 9.\n*End Step\n*Step, perturbation\n*Static\n*Cload\n13, 1, 2.", (9, 0)),
    ],
)
def test_loads_add_up_to_their_resultants(new, force):
    assert reaction(STRIP, "*Dsload\nSurf-1, P, -10.", new) == pytest.approx(-np.array(force), abs=1e-9)


def test_a_clockwise_element_keeps_the_faces_of_its_own_order():
    assert reaction(STRIP, "5, 2, 3, 13", "5, 13, 3, 2", "S2, S2", "S2, S1") == pytest.approx((-5, 0), abs=1e-9)


def test_an_instance_is_moved_and_then_turned():
    mesh = read(STRIP, "20.,           0.\n", "20., 0.\n10., 20., 0., 10., 20., 1., 90.\n")[0].mesh
    assert mesh.nodes[mesh.row_of(13)] == pytest.approx((9, 24))


def test_a_second_instance_gets_numbers_of_its_own():
    model, said = read(STRIP, "*End Instance", "*End Instance\n*Instance, name=B, part=Strip\n*End Instance")
    assert model.mesh.nodes[model.mesh.row_of(33)].tolist() == [4, 1]
    assert "not joined" in said


def test_a_reference_point_does_not_take_a_nodes_number():
    assert reaction(STRIP, "*End Instance", "*End Instance\n*Node\n1, 7., 7., 0.") == pytest.approx((-5, 0), abs=1e-9)


def test_a_rectangular_transform_makes_an_inclined_roller():
    transform = "*Nset, nset=r, instance=Strip-1\n3\n*Transform, nset=r\n1., 1., 0., -1., 1., 0.\n*End Assembly"
    model, _ = read(STRIP, "*End Assembly", transform, "Set-1, XSYMM", "r, 2, 2\n_PickedSet4, PINNED")
    assert model.supports[-1] == Support("r", roller=45)


def test_sets_that_share_a_node_keep_their_own_supports():
    model, _ = read(STRIP, "_PickedSet4, YSYMM", "_PickedSet4, PINNED")
    assert model.supports == (Support("_PickedSet4", fix=("x", "y")), Support("Set-1", fix="x"))


def test_a_step_of_minus_zero_is_the_usual_step():
    assert read(STRIP, " 1,  3,  1", "1, 3, -0")[0] == read(STRIP)[0]


def test_later_boundaries_replace_earlier_ones():
    model, _ = read(STRIP, "*End Step", "*End Step\n*Step\n*Static\n*Boundary\n11, 1, , 0.5\n*End Step")
    assert solve(model).displacements[[0, 3], 0] == pytest.approx((0, 0.5))
    model, _ = read(STRIP, "*Boundary\nSet-1, XSYMM", "*Boundary, op=NEW\nSet-1, 1")
    assert model.supports == (Support("Set-1", fix="x"),)


def test_a_rise_is_counted_from_the_initial_temperature_and_a_gradient_becomes_a_formula():
    start = "*Initial Conditions, type=TEMPERATURE\n" + "".join(f"{n}, 15.\n" for n in (1, 2, 3, 11, 12, 13)) + "*Step,"
    rows = "*Temperature\n1, 25.\n11, 25.\n2, 45.\n12, 45.\n3, 65.\n13, 65."
    result = solve(read(STRIP, "*Step,", start, "*Dsload\nSurf-1, P, -10.", rows)[0])
    assert result.loading.heat.at(np.array([0]), np.array([[[11.0, 20.3]]])) == pytest.approx(20)


def test_a_frequency_step_is_a_vibration_analysis():
    analysis = read(STRIP, "*Static\n1., 1., 1e-05, 1.", "*Frequency, eigensolver=Lanczos\n3, , , ,")[0].analysis
    assert (analysis.type, analysis.modes) == ("vibration", 3)


@pytest.mark.parametrize(
    "change",
    [
        str.upper,
        str.lower,
        lambda text: text.replace(", ", ",\t"),
        lambda text: text.replace("\n", " \n\n"),
        lambda text: text.replace("-10.", "−۱۰٫"),
    ],
)
def test_spelling_does_not_change_the_answer(change):
    assert reaction(change(STRIP)) == pytest.approx((-5, 0), abs=1e-9)


def test_included_files(tmp_path):
    nodes = STRIP[STRIP.index("      1,  ") : STRIP.index("*Element")]
    (tmp_path / "Nodes.INP").write_text(nodes)
    for line in ("*Node\n*Include, input=C:\\work\\nodes.inp\n", '*Node, input="Nodes.INP"\n'):
        assert read(STRIP, f"*Node\n{nodes}", line, folder=tmp_path)[0] == read(STRIP)[0]
    (tmp_path / "loop.inp").write_text("*Include, input=loop.inp")
    with pytest.raises(ModelError, match="includes itself"):
        read("*Include, input=loop.inp", folder=tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "remark"),
    [
        ("type=CPS4", "type=CPS4R", "CPS4R elements are solved as plain"),
        ("nlgeom=NO", "nlgeom", "NLGEOM"),
        ("1000., 0.25", "1000, 0,25", "read as a temperature"),
        ("*End Step", "*End Step\n*Step, name=Shake\n*Dynamic\n*End Step", "left out: 'Shake' (*Dynamic)"),
        (" 1, 5, 7", " 1, 5, 8", "1 elements have no *Solid Section"),
    ],
)
def test_differences_are_listed(old, new, remark):
    assert remark in read(STRIP, old, new)[1]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            "*End Assembly",
            "*Tie, name=T\nSurf-1, Surf-1\n*End Assembly",
            "Line 39: Blockfem cannot take the keyword *Tie",
        ),
        ("*Elastic\n", "*Hyperelastic, neo hooke\n", "*Hyperelastic"),
        ("*Elastic\n", "*Elastic, type=LAMINA\n", "not isotropic"),
        ("1000., 0.25", "1000., 0.25, 0.\n900., 0.25, 100.", "vary with temperature"),
        ("CPS3", "CPE3", "plane stress and plane strain"),
        ("CPS4", "S4R", "S4R"),
        ("P, -10.", "PNU, 1.", "PNU"),
        ("*Static", "*Buckle", "*Buckle"),
        ("*Boundary\nSet-1", "*Boundary, user\nSet-1", "USER"),
    ],
)
def test_a_job_that_would_have_another_answer_gives_its_mesh_alone(old, new, cause):
    model, said = read(STRIP, old, new)
    assert cause in said
    assert model.mesh.cell_count == 3
    with pytest.raises(ModelError, match="material"):
        solve(model)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (STRIP, "CPS4", "C3D8R", "Line 13: This is a 3D mesh"),
        (STRIP, "CPS4", "CAX4", "axisymmetric"),
        (STRIP, "5, 2, 3, 13", "5, 2, 3", "Line 16: element 5 has 2 nodes"),
        (STRIP, "5, 2, 3, 13", "5, 2, 3, 14", "Element 5 uses node 14"),
        (STRIP, "1000., 0.25", "1000., O.25", "Line 45: value 2 is 'O.25'"),
        (STRIP, "1000., 0.25", "1e999, 0.25", "past the limit"),
        (STRIP, "Set-1, XSYMM", "Sett-1, XSYMM", "Did you mean 'Set-1'"),
        (STRIP, "Set-1, XSYMM", "Set-1, XSYM", "no boundary type"),
        (STRIP, "S2, S2", "S2, S4", "no fourth face"),
        (STRIP, "P, -10.", "P, -10,5", "decimals with a point"),
        (STRIP, "*End Step", "", "cut short"),
        (STRIP, " 1,  3,  1", "1, 999999999, 1", "past the limit"),
        (STRIP, " 1,  3,  1\n", "1, 4999999, 1\n" * 20, "pass the limit"),
        (STRIP, "*Node\n", "*Include, input=nodes.inp\n", "'nodes.inp' was not found"),
        (RING, "1, 8, 2, 1, 4,", "1, 80000, 2, 1, 40000,", "past the limit"),
        (RING, "rim, 8,", "rim, 800000000,", "past the limit"),
        ("*Heading\nNothing here", "here", "there", "no triangles"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, old, new, message):
    with pytest.raises(ModelError, match=message):
        read(text, old, new)


def test_a_long_table_is_read_in_batches_with_no_row_lost(monkeypatch):
    monkeypatch.setattr(keywords, "_AT_ONCE", 700)
    rows = "".join(f"{row}, {2 * row}\n" for row in range(500))
    _, nodes, after = keywords.read_keywords(f"a * b\n *NODE\n{rows}** note\n{rows}*STEP", None)
    assert nodes.table(int).tolist() == [[row, 2 * row] for row in range(500)] * 2
    assert after.place.line == 1004
