from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Analysis, Load, Material, ModelError, Side, Support, refined, solve, with_element
from blockfem.core.elements import ELEMENTS
from blockfem.core.results.cuts import along_line, along_side
from blockfem.core.results.mohr import MohrCircle
from support import case
from support.models import lame, plate, polar, ring

ON_ROLLERS = [Support("A-D", "x"), Support("A", "y")]


def uniform(sx, sy, txy, **rest):
    tractions = {"B-C": (sx, txy), "A-D": (-sx, -txy), "C-D": (txy, sy), "A-B": (-txy, -sy)}
    loads = [Load(side, traction=each) for side, each in tractions.items()] + [Load(temperature_rise=10)]
    return plate(supports=[Support("A", ["x", "y"]), Support("B", "y")], loads=loads, **rest)


@pytest.mark.parametrize("smoothing", ["fit", "average", "none", "textbook"])
@pytest.mark.parametrize("plane", ["stress", "strain"])
def test_every_field_of_a_uniform_stress(smoothing, plane):
    result = solve(uniform(20, 80, -40, plane=plane, element="Q4"), smoothing=smoothing)
    sz = 0.3 * 100 - 200e3 * 12e-5 if plane == "strain" else 0
    expected = {
        "s1": 100, "s2": 0, "max_shear": 50, "angle": -np.degrees(np.arctan(2)), "sz": sz,
        "von_mises": np.sqrt(100**2 - 100 * sz + sz**2), "gxy": -40 * 2.6 / 200e3,
        "ex": (20 - 0.3 * (80 + sz)) / 200e3 + 12e-5, "ey": (80 - 0.3 * (20 + sz)) / 200e3 + 12e-5,
    }  # fmt: skip
    probe = result.probe(1.3, 0.4)
    for name, value in expected.items():
        assert probe[name] == pytest.approx(value, abs=1e-8 if name == "s2" else None)
        assert result.plane.field(name).values == pytest.approx(value, rel=1e-6, abs=1e-8)
    assert result.probe(4, 0)["ux"] == pytest.approx(4 * expected["ex"])
    circle = MohrCircle.of(probe)
    assert (circle.centre, circle.radius, *circle.x_face) == pytest.approx((50, 50, 20, 40))


def test_a_vertical_tension_points_at_plus_ninety_degrees():
    assert solve(uniform(0, 80, 0), smoothing="none").plane.field("angle").values == pytest.approx(90)


@pytest.mark.parametrize("smoothing", ["fit", "average"])
@pytest.mark.parametrize("jump", ["material", "thickness", "heat"])
def test_smoothing_stops_at_every_jump(smoothing, jump):
    model = replace(case("two_materials"), materials={"steel": Material(2e5, 0, 1e-5), "other": Material(7e4)})
    lower, upper = model.blocks["lower"], replace(model.blocks["upper"], material="steel")
    if jump == "material":
        field, expected, upper = "sx", (200, 70), model.blocks["upper"]
    elif jump == "heat":
        field, expected, model = "sx", (200, 100), replace(model, loads=[Load("upper", temperature_rise=50)])
    else:
        field, expected, upper = "sy", (4, 8), replace(upper, thickness=1)
        model = replace(model, supports=[*model.supports, Support("A-B", "y")], loads=[Load("E-F", pressure=-8)])
    result = solve(replace(model, blocks={"lower": lower, "upper": upper}), smoothing=smoothing)
    assert [result.probe(40, y)[field] for y in (9.99, 10.01)] == pytest.approx(expected)
    assert sorted(set(result.plane.field(field).values.round(6))) == sorted(expected)
    assert result.estimated_error < 1e-8


def test_the_average_is_the_plain_mean_of_the_elements():
    result = solve(case("two_triangles"), smoothing="none")
    mean = (result.probe(2, 0.5)["sy"] + result.probe(1, 1.5)["sy"]) / 2
    assert result.with_smoothing("average").probe(3, 2)["sy"] == pytest.approx(mean)


@pytest.mark.parametrize("element", ELEMENTS)
def test_a_probe_on_the_true_curve_is_inside_and_one_beyond_it_is_not(element):
    result = solve(ring(element, (12, 12)))
    point = polar(200, 11)
    tolerance = 0.1 if ELEMENTS[element].order == 1 else 5e-3
    assert result.probe(*point)["sy"] == pytest.approx(lame(np.array(point))[1], rel=tolerance)
    for outside in (polar(200.5, 11), polar(99, 11), (150, -0.1)):
        with pytest.raises(ModelError, match="outside the model"):
            result.probe(*outside)


@pytest.mark.parametrize("element", ELEMENTS)
def test_any_point_of_a_graded_and_curved_block_is_found(element):
    sides = {"A-B": Side((1.1, -0.4)), "C-D": Side((1.1, 2.5))}
    model = plate(
        element=element, divisions=(7, 3), sides=sides, supports=ON_ROLLERS, loads=[Load(temperature_rise=100)]
    )
    result = solve(model)
    points = np.random.default_rng(3).uniform((0, 0), (4, 2), (300, 2))
    values = result.plane.values(result.locator.locate(points))
    assert np.stack([values["ux"], values["uy"]], axis=1) == pytest.approx(12e-4 * points, abs=1e-10)
    assert result.estimated_error == 0


def test_the_error_field_adds_up_to_the_estimate_and_peaks_at_the_corner():
    result = solve(case("bracket"))
    field = result.plane.field("error")
    assert np.sqrt((field.values**2).sum() / 6) == pytest.approx(100 * result.estimated_error)
    assert [10, 10] in field.layout.points[field.values == field.values.max()].tolist()


@pytest.mark.parametrize(("element", "locks"), [("T3", True), ("Q4", True), ("T6", False)])
def test_linear_elements_are_said_to_lock(element, locks):
    model = with_element(replace(ring(), materials={"steel": Material(200e3, 0.499)}), element)
    assert any("lock" in each for each in solve(model).warnings) == locks
    assert solve(replace(model, plane="stress")).warnings == ()


def cantilever(element):
    loads = [Load("B-C", traction=(5, -3))]
    return plate(
        [(0, 0), (10, 0), (10, 2), (0, 2)], element, (20, 8), 4, supports=[Support("A-D", ["x", "y"])], loads=loads
    )


@pytest.mark.parametrize("element", ["T6", "Q8"])
def test_the_resultants_tend_to_statics_as_the_square_of_the_element_size(element):
    cuts = (along_line(solve(refined(cantilever(element), factor)), (4, 0), (4, 2)) for factor in (1, 2))
    coarse, fine = (np.hypot(cut.normal_force - 40, cut.shear_force + 24) for cut in cuts)
    assert coarse / fine == pytest.approx(4, rel=0.05)


@pytest.mark.parametrize("x", [4, 4.13])
def test_cubic_elements_give_the_resultants_of_statics(x):
    cut = along_line(solve(cantilever("T10")), (x, -1), (x, 3))
    assert cut.centre == pytest.approx((x, 1))
    assert (cut.normal_force, cut.shear_force, cut.moment) == pytest.approx((40, -24, -24 * (10 - x)), rel=5e-3)
    bending = 24 * (10 - x) / (4 * 2**2 / 6)
    assert cut.linear == pytest.approx((5 - bending, 5 + bending), rel=5e-3)
    assert np.isnan(cut.values["sx"][(cut.distance < 1) | (cut.distance > 3)]).all()


def test_a_slanting_cut_and_its_reverse():
    result = solve(cantilever("Q9"))
    one, other = along_line(result, (3, 0), (5, 2)), along_line(result, (5, 2), (3, 0))
    assert (*one.force, one.moment) == pytest.approx((40, -24, -144), rel=5e-3)
    assert other.force == pytest.approx(np.negative(one.force))
    assert other.normal_force == pytest.approx(one.normal_force)


@pytest.mark.parametrize("ends", [("A", "D"), ("D", "A")])
def test_along_a_curved_side_the_stresses_return_the_pressure(ends):
    cut = along_side(solve(ring("T10", (16, 12), analysis=Analysis())), ends)
    assert cut.distance[-1] == pytest.approx(50 * np.pi, rel=1e-5)
    assert cut.values["normal"] == pytest.approx(-50, rel=2e-3)
    assert cut.force == pytest.approx((5000, 5000), rel=2e-3)
    assert cut.normal_force is None


def test_a_cut_through_a_bore_skips_the_gap_and_one_that_misses_is_refused():
    result = solve(ring("Q9", (8, 24), 180, supports=[Support(["A-B", "C-D"], "y"), Support("A", "x")]))
    assert along_line(result, (-300, 0), (300, 0)).normal_force == pytest.approx(50 * 200, rel=2e-3)
    with pytest.raises(ModelError, match="crosses no block"):
        along_line(result, (-50, 10), (50, 10))


@pytest.mark.parametrize("element", ["T6", "Q8", "Q9"])
def test_the_error_across_a_beam_one_element_deep_is_estimated(element):
    """A uniform shear stress in place of the parabolic one loses a sixth of the shear energy of beam theory."""
    held = [Support("A-D", "x"), Support("B-C", "y")]
    corners = [(0, 0), (4, 0), (4, 1), (0, 1)]
    result = solve(plate(corners, element, (32, 1), supports=held, loads=[Load("C-D", pressure=1)]))
    bending, shear = 12 * 2 * 4**5 / 15, 1.2 * 2.6 * 4**3 / 3
    assert 1 / 1.5 < result.estimated_error / np.sqrt(shear / 6 / (bending + shear)) < 1.5


def test_the_textbooks_angle_is_that_of_its_stresses():
    result = solve(case("hole"), smoothing="textbook")
    for point in result.nodes:
        found = result.probe(*point)
        assert np.tan(np.radians(2 * found["angle"])) == pytest.approx(2 * found["txy"] / (found["sx"] - found["sy"]))
