from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Analysis, Load, Member, ModelError, Section, Support, solve
from blockfem.core.elements import beam
from blockfem.core.elements.quadrature import line_rule
from blockfem.core.model.sections import properties
from support import case
from support.models import AREA, CLAMP, EI, INERTIA, E, frame, plate, span

PINNED = {"A": ("x", "y"), "B": "y"}
divided = pytest.mark.parametrize("divisions", [1, 3, 8])


def test_the_closed_form_stiffness_is_the_integral_of_the_shape_functions():
    beams = solve(span(PINNED, length=0.7, shear_area=AREA / 1.2)).structure.beams
    points, weights = line_rule(3)
    _, slope, turn = (each[0] for each in beam.shape(beams, points))
    curvature = (beam.shape(beams, points + 1e-4)[2] - beam.shape(beams, points - 1e-4)[2])[0] / (2e-4 * 0.7)
    shear = slope - turn
    integral = 0.7 * (EI * (curvature.T * weights) @ curvature + E / 2.6 * AREA / 1.2 * (shear.T * weights) @ shear)
    assert beam.stiffness(beams)[0][np.ix_(beam.BENDING, beam.BENDING)] == pytest.approx(integral, rel=1e-8)


@divided
def test_a_triangular_load(divisions):
    result = solve(span(PINNED, [Load("ab", distributed=[(0, 0), (0, -12)])], divisions=divisions))
    for x in (1.0, 4.0, 6.3):
        probe = result.probe(x, 0)
        assert probe["uy"] == pytest.approx(-12 * x * (7 * 8**4 - 10 * 64 * x**2 + 3 * x**4) / (360 * 8 * EI))
        assert (probe["shear"], probe["moment"]) == pytest.approx((16 - 0.75 * x**2, 16 * x - x**3 / 4))
    stations = result.members.stations(4)
    peak = stations.values["moment"].argmax()
    assert stations.distance[peak] == pytest.approx(8 / np.sqrt(3), rel=1e-4)
    assert stations.values["moment"][peak] == pytest.approx(12 * 64 / (9 * np.sqrt(3)))
    assert -stations.values["uy"].min() == pytest.approx(0.006522 * 12 * 8**4 / EI, rel=1e-4)


@divided
@pytest.mark.parametrize("shear_area", [None, 1e-4])
def test_a_moment_along_a_cantilever_makes_no_shear_deflection(divisions, shear_area):
    result = solve(span({"A": CLAMP}, [Load("ab", moment=20, at=3)], divisions=divisions, shear_area=shear_area))
    assert result.probe(7, 0)["uy"] == pytest.approx(20 * 3 * (7 - 1.5) / EI)
    assert [result.probe(x, 0)["moment"] for x in (2.99, 3.01)] == pytest.approx([20, 0], abs=1e-8)
    assert result.strain_energy == pytest.approx(400 * 3 / (2 * EI))


@divided
@pytest.mark.parametrize("at", [0, 3, 8])
def test_the_shear_jumps_at_a_point_load(divisions, at):
    result = solve(span(PINNED, [Load("ab", force=(5, -16), at=at)], divisions=divisions))
    stations = result.members.stations()
    there = stations.values["shear"][np.abs(stations.distance - at) < 1e-9]
    assert there == pytest.approx([10, -6] if at == 3 else [0], abs=1e-9)
    assert (result.probe(0, 0)["rx"], result.probe(8, 0)["ry"]) == pytest.approx((-5, 2 * at))


@divided
def test_a_partial_varying_load_is_the_sum_of_point_loads(divisions):
    ends = {"A": CLAMP, "B": "y"}
    spread = Load("ab", distributed=[(1, -4), (3, -9)], span=(1.5, 6))
    points, weights = line_rule(4)
    forces = [
        Load("ab", force=4.5 * w * np.array([1 + 2 * t, -4 - 5 * t]), at=1.5 + 4.5 * t)
        for t, w in zip(points, weights, strict=True)
    ]
    one, other = (solve(span(ends, loads, divisions=divisions, shear_area=1e-4)) for loads in ([spread], forces))
    for x in (0, 1, 7, 8):
        assert one.probe(x, 0) == pytest.approx(other.probe(x, 0), abs=1e-9)


@pytest.mark.parametrize("slenderness", [2, 1000])
def test_the_shear_deformable_beam_does_not_lock(slenderness):
    depth = 8 / slenderness
    model = span({"A": CLAMP}, [Load("B", force=(0, -1e-3))])
    result = solve(replace(model, sections={"s": Section(shape="rectangle", width=1, depth=depth)}))
    assert result.probe(8, 0)["uy"] == pytest.approx(-1e-3 * (4 * slenderness**3 + 2.6 * 1.2 * slenderness) / E)


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (Section(shape="circle", diameter=2), (np.pi, np.pi / 4, np.pi * 6 / 7)),
        (Section(shape="tube", diameter=2.001, wall=0.001), (0.002 * np.pi, 0.001 * np.pi, 0.001 * np.pi)),
        (Section(shape="I", width=100, depth=200, flange=10, web=6, shear=False), (3080, 20.982667e6, 0)),
    ],
)
def test_sections_by_shape(section, expected):
    assert properties(section) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("kind", ["bar", "beam"])
@divided
def test_a_hanging_rod_under_its_weight_and_a_heat_formula(kind, divisions):
    model = frame(
        {"A": (0, 0), "B": (0, -10)},
        [("AB", {"type": kind, "divisions": divisions})],
        density=8.0,
        supports=[Support("A", CLAMP if kind == "beam" else "y")],
        loads=[Load(gravity=(0, -10), case="weight"), Load(temperature_rise="y^2", case="heat")],
    )
    weight, heat = (solve(model, case=name).probe(0, -4) for name in ("weight", "heat"))
    assert (weight["stress"], weight["uy"]) == pytest.approx((80 * 6, -80 * (40 - 8) / E))
    assert (heat["axial"], heat["uy"]) == pytest.approx((0, -1e-5 * 64 / 3), abs=1e-9)


@divided
def test_the_bars_of_a_truss_pass_their_weight_to_the_joints(divisions):
    bars = [(ends, {"type": "bar", "divisions": divisions}) for ends in ("AC", "BC")]
    held, loads = [Support(["A", "B"], ["x", "y"])], [Load(gravity=(0, -10))]
    result = solve(frame({"A": (0, 0), "B": (8, 0), "C": (4, 3)}, bars, density=100.0, supports=held, loads=loads))
    assert (result.probe(0, 0)["rx"], result.probe(0, 0)["ry"]) == pytest.approx((25 * 4 / 3, 50))
    assert result.probe(2, 1.5)["axial"] == pytest.approx(-25 * 5 / 3)
    assert result.indeterminacy == 0


def test_a_tapered_bar_with_no_divisions_is_close_to_its_limit():
    model = case("tapered_bar")
    result = solve(replace(model, members={"rod": replace(model.members["rod"], divisions=None)}))
    assert result.probe(1, 0)["ux"] == pytest.approx(2 * np.log(2), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "degree"),
    [("propped", 1), ("clamped", 3), ("hinged", 2), ("on_a_spring", 1), ("springs", 0), ("springs_prescribed", 1)],
)
def test_the_degree_of_indeterminacy(name, degree):
    assert solve(case(name)).indeterminacy == degree


def test_a_spring_may_hold_a_block_at_a_corner():
    model = plate(supports=[Support(["A", "G"], ["x", "y"])], loads=[Load("C-D", pressure=3)])
    model = replace(
        model, points={**model.points, "G": (4, -1)}, members={"k": Member("spring", ("G", "B"), stiffness=50)}
    )
    probe = solve(model).probe(4, 0)
    assert (probe["axial"], probe["uy"]) == pytest.approx((-6, -6 / 50))
    assert "von_mises" in probe


def modal(kind, supports, loads=(), modes=5, **rest):
    return span(supports, loads, density=8.0, analysis=Analysis(kind, modes), **rest)


@pytest.mark.parametrize("modes", [1, 5, 12])
def test_members_with_no_divisions_are_fine_enough_for_the_modes_asked(modes):
    bending = (np.arange(1, 13) * np.pi / 8) ** 2 * np.sqrt(EI / (8 * AREA)) / (2 * np.pi)
    axial = np.arange(1, 24, 2) * np.sqrt(E / 8) / 32
    expected = np.sort(np.r_[bending, axial])[:modes]
    assert solve(modal("vibration", PINNED, modes=modes)).frequencies == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("divisions", [20, 100])
def test_repeated_frequencies_are_all_found(divisions):
    points = {name: (8 * (index % 2), index // 2) for index, name in enumerate("ABCDEFGH")}
    members = [(ends, {"divisions": divisions}) for ends in ("AB", "CD", "EF", "GH")]
    held = [Support(list("ACEG"), CLAMP)]
    result = solve(frame(points, members, density=8.0, supports=held, analysis=Analysis("vibration", 6)))
    roots = np.array([1.875104] * 4 + [4.694091] * 2)
    assert result.frequencies == pytest.approx((roots / 8) ** 2 * np.sqrt(EI / (8 * AREA)) / (2 * np.pi), rel=1e-4)


@pytest.mark.parametrize(("element", "divisions"), [("Q8", (20, 1)), ("T6", (60, 2))])
def test_a_free_strip_has_three_zero_modes_and_then_bends(element, divisions):
    result = solve(plate([(0, 0), (100, 0), (100, 1), (0, 1)], element, divisions, analysis=Analysis("vibration", 4)))
    first = 4.730041**2 / 100**2 * np.sqrt(200e3 / 12 / 7.85e-9) / (2 * np.pi)
    assert result.frequencies == pytest.approx([0, 0, 0, first], rel=3e-3)
    assert result.for_mode(3).probe(50, 0.5)["u"] == pytest.approx(0.6078, rel=3e-3)


def test_a_penalty_roller_adds_no_false_mode():
    held = [Support("A", ["x", "y"]), Support("B", roller=60)]
    bar = [("AB", {"type": "bar", "divisions": 1})]
    result = solve(frame({"A": (0, 0), "B": (8, 0)}, bar, density=8.0, supports=held, analysis=Analysis("vibration")))
    assert result.frequencies == pytest.approx([0.5 * np.sqrt(3 * E / 8) / 8 / (2 * np.pi)])
    assert "only 1 of the 5 modes" in result.warnings[0]


@pytest.mark.parametrize("load", [1e-3, 1, 1e9])
@pytest.mark.parametrize("divisions", [None, 200])
def test_the_critical_load_does_not_depend_on_the_reference_load(load, divisions):
    result = solve(modal("buckling", PINNED, [Load("B", force=(-load, 0))], divisions=divisions))
    assert np.array(result.buckling_factors) * load == pytest.approx(EI * (np.arange(1, 6) * np.pi / 8) ** 2, rel=1e-5)


def test_a_column_buckles_under_its_own_weight():
    result = solve(modal("buckling", {"A": CLAMP}, [Load("ab", distributed=(-1, 0))], divisions=10))
    assert result.buckling_factors[0] == pytest.approx(7.8373 * EI / 8**3, rel=1e-4)


def test_a_load_part_way_up_a_column():
    result = solve(modal("buckling", {"A": CLAMP}, [Load("ab", force=(-1, 0), at=3.3)], divisions=20))
    assert result.buckling_factors[0] == pytest.approx(EI * (np.pi / 6.6) ** 2, rel=1e-4)


def test_a_strong_tension_elsewhere_does_not_hide_a_weak_compression():
    points = {"A": (0, 0), "B": (8, 0), "C": (0, 1), "D": (8, 1)}
    held = [Support(["A", "C"], ["x", "y"]), Support(["B", "D"], "y")]
    loads = [Load("B", force=(-1, 0)), Load("D", force=(1e5, 0))]
    result = solve(frame(points, ["AB", "CD"], supports=held, loads=loads, analysis=Analysis("buckling")))
    assert result.buckling_factors == pytest.approx(EI * (np.arange(1, 6) * np.pi / 8) ** 2, rel=1e-5)


@pytest.mark.parametrize(
    "load", [Load("B", force=(3, 4)), Load("B", force=(4, -3)), Load(temperature_rise=50), Load("B", moment=2)]
)
def test_tension_bending_or_free_heating_does_not_buckle(load):
    held = [Support("A", CLAMP)]
    result = solve(
        frame({"A": (0, 0), "B": (6, 8)}, ["AB"], supports=held, loads=[load], analysis=Analysis("buckling"))
    )
    assert result.buckling_factors == ()
    assert "does not buckle under this load" in result.warnings[0]


def test_a_rigid_strut_on_a_spring_and_without_it():
    strut = [("AB", {"type": "bar"})]
    held = [Support("A", ["x", "y"]), Support("B", spring={"x": 70})]
    loads = [Load("B", force=(0, -2))]
    model = frame({"A": (0, 0), "B": (0, 4)}, strut, supports=held, loads=loads, analysis=Analysis("buckling"))
    assert solve(model).buckling_factors == pytest.approx([70 * 4 / 2])
    with pytest.raises(ModelError, match="mechanism"):
        solve(replace(model, supports=held[:1]))


def test_a_hinge_frees_a_clamped_end_in_buckling():
    model = modal("buckling", {"A": CLAMP, "B": ("y", "rotation")}, [Load("B", force=(-1, 0))])
    result = solve(replace(model, members={"ab": replace(model.members["ab"], hinges=["B"])}))
    assert result.buckling_factors[0] == pytest.approx(4.493409**2 * E * INERTIA / 64, rel=1e-6)
