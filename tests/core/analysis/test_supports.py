from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Analysis, Load, Material, Member, Model, ModelError, Side, Support, Tie, solve
from blockfem.core.problems import Item
from blockfem.core.results.summary import summary
from support import case
from support.models import CLAMP, EI, frame, plate, polar, ring, span

MODES = ["penalty", "exact", "textbook"]


def springs(**rest):
    """Two separate springs along x, of stiffness 100 and 300, held at A and C."""
    members = {"one": Member("spring", ("A", "B"), stiffness=100), "two": Member("spring", ("C", "D"), stiffness=300)}
    points = {"A": (0, 0), "B": (1, 0), "C": (0, 1), "D": (1, 1)}
    return Model(**{"points": points, "members": members, "supports": [Support(["A", "C"], "x")], **rest})


@pytest.mark.parametrize("mode", MODES)
def test_a_lever_tie(mode):
    """With uB = 2 uD + 0.1, least energy under a force of 50 at B has 700 uD = 100 - 20."""
    tie = Tie([("B", "x", 1), ("D", "x", -2)], 0.1)
    result = solve(springs(analysis=Analysis(constraints=mode), ties=[tie, tie], loads=[Load("B", force=(50, 0))]))
    assert result.probe(1, 1)["ux"] == pytest.approx(80 / 700, rel=1e-12 if mode == "exact" else 1e-3)
    assert result.equilibrium.ok


def test_a_chain_of_ties_is_eliminated_in_any_order():
    members = {f"k{i}": Member("spring", (f"G{i}", f"P{i}"), stiffness=i + 1) for i in range(6)}
    points = {f"{name}{i}": (x, i) for i in range(6) for x, name in enumerate("GP")}
    ties = [Tie([(f"P{i}", "x", 1), (f"P{(i + 1) % 6}", "x", -1)]) for i in (3, 0, 5, 1, 4, 2)]
    held, loads = [Support([f"G{i}" for i in range(6)], "x")], [Load("P2", force=(42, 0))]
    exact = Analysis(constraints="exact")
    result = solve(Model(analysis=exact, points=points, members=members, supports=held, ties=ties, loads=loads))
    assert [result.probe(1, i)["ux"] for i in range(6)] == pytest.approx([2] * 6)


def test_the_penalty_is_as_the_book_gives_it():
    result = solve(case("two_triangles"))
    system = result.prepared.system
    assert system.penalty == pytest.approx(1.4e11)
    held = result.supported[:, :2]
    assert result.reactions[:, :2][held] == pytest.approx(-1.4e11 * result.displacements[held])


def test_a_weak_penalty_is_reported():
    tie = Tie([("B", "x", 1e-2), ("D", "x", -1e-2)])
    assert "gives way" in solve(springs(ties=[tie], loads=[Load("B", force=(50, 0))])).warnings[0]


@pytest.mark.parametrize("mode", MODES)
def test_a_prescribed_displacement_on_an_inclined_roller(mode):
    model = span({"A": CLAMP}, analysis=Analysis(constraints=mode))
    model = replace(model, supports=[*model.supports, Support("B", roller=30, displacement={"y": 1e-3})])
    assert solve(model).probe(8, 0)["ux"] == pytest.approx(1e-3 / np.tan(np.radians(30)), rel=1e-3)


@pytest.mark.parametrize("mode", MODES)
def test_supports_that_repeat_are_fine_and_ones_that_disagree_are_refused(mode):
    held = [Support("A-D", ["x", "y"]), Support("A-B", roller="along"), Support("A", roller=45), Support("A-B", "y")]
    model = plate(analysis=Analysis(constraints=mode), supports=held, loads=[Load("C-D", pressure=3)])
    assert solve(model).equilibrium.reactions[1] == pytest.approx(12)
    with pytest.raises(ModelError, match=r"Support 5: it conflicts with support 1 at point D"):
        solve(replace(model, supports=[*held, Support("D", displacement={"x": 0.1})]))


@pytest.mark.parametrize("element", ["Q4", "T6", "T10"])
def test_rollers_along_an_arc_hold_it_radially(element):
    """With u(200) = 0, Lamé's u = a r + b / r has b = -200² a."""
    model = ring(element, (24, 6), 40)
    result = solve(replace(model, supports=[*model.supports, Support("B-C", roller="along")]))
    lam, shear = 200e3 * 0.3 / (1.3 * 0.4), 200e3 / 2.6
    a = -50 / (2 * (lam + shear) + 2 * shear * 4)
    assert result.probe(*polar(100, 20))["u"] == pytest.approx(abs(a * (100 - 400)), rel=3e-3)
    outer = result.probe(*polar(200, 20))
    assert np.dot((outer["ux"], outer["uy"]), polar(1, 20)) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("element", ["T3", "Q8", "T10"])
@pytest.mark.parametrize("divisions", [(1, 1), (5, 2)])
def test_a_spring_on_a_side_is_the_stiffness_of_the_whole_side(element, divisions):
    held = [Support("A-B", spring={"y": 1000}), Support("A", "x")]
    result = solve(plate(element=element, divisions=divisions, supports=held, loads=[Load("C-D", pressure=5)]))
    assert [result.probe(x, 0)["uy"] for x in (0, 1.7, 4)] == pytest.approx([-0.02] * 3)
    assert result.strain_energy == pytest.approx(20 * (0.02 + 5 * 2 / 200e3) / 2)


def test_a_rotational_spring():
    model = span({"A": ("x", "y")}, [Load("B", force=(0, -10))])
    result = solve(replace(model, supports=[*model.supports, Support("A", spring={"rotation": 5000})]))
    assert result.probe(8, 0)["uy"] == pytest.approx(-10 * 8**3 / (3 * EI) - 80 / 5000 * 8)
    assert result.probe(0, 0)["rm"] == pytest.approx(80)


def test_a_settlement_belongs_to_its_case():
    model = span(
        {"A": CLAMP}, [Load("ab", distributed=(0, -10), case="dead")], combinations={"both": {"dead": 2, "sink": 3}}
    )
    result = solve(replace(model, supports=[*model.supports, Support("B", displacement={"y": -0.01}, case="sink")]))
    pull = -3 * EI * 0.01 / 8**3
    for name, expected in {None: 30 + pull, "dead": 30, "sink": pull, "both": 60 + 3 * pull}.items():
        assert result.for_case(name).probe(8, 0)["ry"] == pytest.approx(expected)


def test_a_support_that_only_moves_the_body_strains_nothing():
    result = solve(plate(supports=[Support("A-D", displacement={"x": 0.1, "y": 0.2})]))
    assert result.displacements == pytest.approx(np.tile([0.1, 0.2], (15, 1)))
    assert (result.warnings, result.estimated_error) == ((), 0)


def refusal(model):
    with pytest.raises(ModelError) as caught:
        solve(model)
    return caught.value.problems[0]


@pytest.mark.parametrize("size", [1e-6, 1, 1e6])
@pytest.mark.parametrize("modulus", [1e-9, 1e15])
def test_a_flap_turns_about_its_corner_in_any_units(size, modulus):
    model = case("bad_3")
    points = {name: (x * size, y * size) for name, (x, y) in model.points.items()}
    problem = refusal(replace(model, points=points, materials={"steel": Material(modulus, 0.3)}))
    assert "block 'flap' can turn about point C" in problem.message
    assert problem.items == (Item("block", "flap"),)
    assert np.count_nonzero(np.hypot(*problem.motion.T) > 1e-9) == 24


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (case("bad_1"), "slide along x"),
        (case("bad_2"), "slide at 30°"),
        (case("bad_8"), "member 'left' can turn about point A"),
        (ring(supports=[Support(["A-D", "B-C"], roller="along")]), "turn about (0, 0)"),
        (plate(supports=[Support("A", ["x", "y"]), Support("B", "x")]), "turn about point A"),
        (springs(loads=[Load("B", force=(1, 1))]), "point B is free to move along y"),
        (replace(case("hinged"), loads=[Load("B", moment=1)]), "point B is free to turn"),
    ],
)
def test_a_mechanism_is_described(model, words):
    assert words in refusal(model).message


def truss(bays, missing=()):
    points = {f"{row}{i}": (i, y) for i in range(bays + 1) for y, row in enumerate("LU")}
    pairs = [(f"L{i}", f"U{i}") for i in range(bays + 1)]
    pairs += [
        (f"{a}{i}", f"{b}{i + 1}") for i in range(bays) for a, b in ("LL", "UU", "LU") if (i, a + b) not in missing
    ]
    members = {f"m{index}": Member("bar", ends, "steel", "s") for index, ends in enumerate(pairs)}
    held = [Support("L0", ["x", "y"]), Support(f"L{bays}", "y")]
    return replace(frame(points, []), members=members, supports=held, loads=[Load("U1", force=(0, -bays))])


@pytest.mark.parametrize("bays", [4, 300])
def test_one_missing_diagonal_is_found_in_a_truss_of_any_length(bays):
    result = solve(truss(bays))
    assert (result.probe(bays, 0)["ry"], result.indeterminacy) == (pytest.approx(1), 0)
    assert "mechanism" in refusal(truss(bays, [(2, "LU")])).message


def test_springs_in_a_sloping_line_need_no_sideways_support():
    members = {"one": Member("spring", ("A", "B"), stiffness=10), "two": Member("spring", ("C", "B"), stiffness=30)}
    points = {"A": (0, 0), "B": (3, 4), "C": (9, 12)}
    held, loads = [Support(["A", "C"], ["x", "y"])], [Load("B", force=(6, 8))]
    probe = solve(Model(points=points, members=members, supports=held, loads=loads)).probe(3, 4)
    assert (probe["ux"], probe["uy"]) == pytest.approx((0.15, 0.2))
    assert "rx" not in probe


@pytest.mark.parametrize(("element", "slenderness"), [("Q8", 1000), ("T6", 1000), ("Q9", 3000), ("Q9", 10_000)])
def test_a_very_slender_cantilever_is_solved(element, slenderness):
    corners = [(0, 0), (slenderness, 0), (slenderness, 1), (0, 1)]
    held, loads = [Support("A-D", ["x", "y"])], [Load("B-C", traction=(0, -1e-8))]
    model = plate(corners, element, (200, 2), materials={"steel": Material(200e3)}, supports=held, loads=loads)
    result = solve(model)
    assert result.probe(slenderness, 0)["uy"] == pytest.approx(-4e-8 * slenderness**3 / 200e3, rel=1e-4)
    assert result.warnings == ()


@pytest.mark.parametrize("divisions", [1000, 5000, 100_000])
def test_round_off_is_never_passed_over_in_silence(divisions):
    try:
        result = solve(span({"A": CLAMP}, [Load("B", force=(0, -1))], divisions=divisions))
    except ModelError as refused:
        assert "ill-conditioned" in str(refused) or "Round-off" in str(refused)
    else:
        right = result.probe(8, 0)["uy"] == pytest.approx(-(8**3) / (3 * EI), rel=1e-5)
        assert right or "round-off" in result.warnings[0]


@pytest.mark.parametrize("element", ["T3", "Q4", "T6", "T10"])
def test_a_varying_load_on_a_graded_side_varies_with_distance(element):
    loads = [Load("C-D", pressure=(0, 6))]
    model = plate(element=element, sides={"D-C": Side((1.3, 2))}, supports=[Support("A-B", ["x", "y"])], loads=loads)
    assert solve(model).equilibrium.loads == pytest.approx((0, -12, -12 * 4 / 3), abs=1e-9)


def test_loads_on_an_arc_sum_to_their_integrals():
    quarter = np.pi / 2
    loads = [Load("A-D", pressure=(0, 9), case="pressure"), Load("B-C", traction=(2, 0), case="traction")]
    result = solve(ring("T10", loads=loads, thickness=3))
    expected = 2700 / quarter * np.array([quarter - 1, 1])
    assert result.for_case("pressure").equilibrium.loads[:2] == pytest.approx(expected, rel=1e-5)
    assert result.for_case("traction").equilibrium.loads[0] == pytest.approx(2 * 3 * 200 * quarter, rel=1e-5)


def test_the_total_reaction_of_the_supports_leaves_out_that_of_a_lever():
    """With uB = 2 uD, a force of 70 at B gives uD = 0.2: the springs carry 40 and 60, and the pivot gives back 30."""
    lever = Tie([("B", "x", 1), ("D", "x", -2)])
    found = summary(
        solve(springs(analysis=Analysis(constraints="exact"), ties=[lever], loads=[Load("B", force=(70, 0))]))
    )
    assert (found["reaction"]["fx"], found["tie_reaction"]["fx"]) == pytest.approx((-100, 30))


@pytest.mark.parametrize("element", ["T3", "Q4", "T6", "Q8", "Q9", "T10"])
def test_a_heated_ring_on_rollers_all_round_is_evenly_compressed(element):
    """Nothing moves, so in plane stress sx = sy = -E alpha dT / (1 - nu)."""
    held = [Support(["A-B", "B-C", "C-D", "A-D"], roller="along")]
    result = solve(ring(element, (4, 4), plane="stress", supports=held, loads=[Load(temperature_rise=10)]))
    assert not result.warnings
    for point in (polar(200, 0), polar(200, 30), polar(100, 50), polar(150, 45)):
        found = result.probe(*point)
        assert (found["sx"], found["sy"]) == pytest.approx([-200e3 * 12e-6 * 10 / 0.7] * 2, rel=1e-3)


@pytest.mark.parametrize("mode", ["exact", "penalty"])
def test_t10_in_a_smooth_rigid_wall(mode):
    """With u = A (r - b² / r), both stresses at the wall b follow from the pressure of 50 at a = b / 2."""
    held = [Support(["A-B", "B-C", "C-D"], roller="along")]
    model = ring("T10", (8, 6), plane="stress", supports=held, analysis=Analysis(constraints=mode))
    found = solve(model).probe(200, 0)
    assert (found["sx"], found["sy"]) == pytest.approx((-100 / 4.1, -30 / 4.1), rel=2e-3)


def test_t10_slides_freely_round_a_circle():
    with pytest.raises(ModelError, match="mechanism"):
        solve(ring("T10", (2, 3), supports=[Support(["A-D", "B-C"], roller="along")]))


def test_a_load_that_goes_straight_into_a_roller_moves_nothing():
    held = [Support("A", ("x", "y")), Support("B", roller=45)]
    parts = {"supports": held, "loads": [Load("B", force=(-10, 10))], "analysis": Analysis(constraints="exact")}
    result = solve(frame({"A": (0, 0), "B": (1, 1)}, [("AB", {"type": "bar"})], **parts))
    assert not result.warnings
    assert result.total_reaction == pytest.approx((10, -10))


@pytest.mark.parametrize("element", ["T6", "Q8", "Q9", "T10"])
def test_a_spring_bed_carries_a_linear_pressure_exactly(element):
    """With nu = 0 the stress is sy = -x alone, and the bed of 100 per length sinks by x / 100."""
    held = [Support("A-B", spring={"y": 400}), Support("A", "x")]
    parts = {"materials": {"steel": Material(1000)}, "supports": held, "loads": [Load("D-C", pressure=(0, 4))]}
    result = solve(plate(element=element, **parts))
    found = result.probe(3, 0)
    assert (found["sy"], found["sx"], found["uy"]) == pytest.approx((-3, 0, -0.03), abs=1e-9)
    assert result.strain_energy == pytest.approx(4**3 / 3 * (2 / 1000 + 1 / 100) / 2)
