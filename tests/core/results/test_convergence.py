from dataclasses import replace

import pytest

from blockfem.core import Load, ModelError, Support, converge, refined, solve, with_element
from blockfem.core.progress import Cancelled, watching
from blockfem.core.results.peaks import peaks
from blockfem.core.results.singularities import singularity_at
from support import case
from support.models import plate, polar, ring

PUSHED = plate(element="Q4", supports=[Support("A-B", ["x", "y"])], loads=[Load("C", force=(0, -9))])


def test_the_rate_and_the_limit_of_a_smooth_problem():
    study = converge(ring("Q4", (4, 4)), *polar(100, 45), "u")
    assert [level.unknowns for level in study.levels] == [50, 162, 578, 2178]
    assert study.rate == pytest.approx(2, abs=0.05)
    assert study.extrapolated == pytest.approx(1.3 / 200e3 * 50 / 3 * 440, rel=1e-5)


def test_a_tapered_bar_tends_to_two_ln_two():
    assert converge(case("tapered_bar"), 1, 0, "ux", levels=6).extrapolated == pytest.approx(1.3862944, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "point", "field", "value"),
    [
        ("heated", (50, 10), "sx", -192),
        ("heated", (50, 10), "sy", 0),
        ("propped", (5, 0), "moment", 45),
        ("propped", (8, 0), "ry", 30),
    ],
)
def test_an_exact_value_has_no_rate(name, point, field, value):
    study = converge(case(name), *point, field, levels=3)
    assert (study.converges, study.rate, study.extrapolated) == (True, None, pytest.approx(value, abs=1e-8))


@pytest.mark.parametrize(
    ("model", "point", "field", "words"),
    [
        (case("bracket"), (10, 10), "von_mises", "sharp inner corner"),
        (with_element(case("bracket"), "T3"), (10, 10), "sx", "sharp inner corner"),
        (PUSHED, (4, 2), "sy", "point load"),
        (PUSHED, (4, 2), "uy", "point load"),
        (case("cook"), (0, 44), "s2", "clamped side meets a free one"),
    ],
)
def test_a_value_that_grows_without_bound_is_not_extrapolated(model, point, field, words):
    study = converge(model, *point, field)
    assert not study.converges
    assert "without bound" in study.message
    assert words in study.message
    assert not {"extrapolated", "rate"} & set(study.summary())


def test_the_displacement_at_a_sharp_corner_and_the_stress_away_from_it_converge():
    assert converge(case("bracket"), 10, 10, "ux").converges
    assert converge(refined(case("bracket"), 2), 20, 10, "sx", levels=3).extrapolated == pytest.approx(6, rel=0.02)


def test_only_singular_places_are_called_so():
    assert "sharp inner corner" in peaks(solve(refined(case("bracket"), 2)))["von_mises"].singularity.message
    for model in (ring(), case("elliptic_membrane"), case("heated"), case("hanging"), case("patch_t3_t6_t3_t6_t6")):
        result = solve(model)
        assert [singularity_at(result, *point) for point in model.points.values()] == [None] * len(model.points)
    pinned = solve(replace(PUSHED, supports=[Support("A", ["x", "y"]), Support("B", "y")]))
    assert singularity_at(pinned, 0, 0) is None
    assert "single point" in singularity_at(pinned, 4, 0).cause


def test_a_study_reports_its_levels_and_can_be_cancelled():
    seen = []

    def listen(stage, fraction):
        if stage.startswith("Level 3 of 4"):
            raise Cancelled

    with pytest.raises(Cancelled), watching(listen):
        converge(case("cook"), 48, 52, "uy", on_level=seen.append)
    assert [len(study.levels) for study in seen] == [1, 2]


def test_a_study_too_large_for_three_levels_is_refused_at_once():
    with pytest.raises(ModelError, match="limit"):
        converge(refined(case("cook"), 200), 48, 52, "uy")


def test_a_dams_toe_just_short_of_williams_angle_is_not_given_as_settled():
    """With nu = 0.3 in plane strain, a clamped corner is singular past 56.8°. This toe has 52°."""
    corners, held = [(0, 0), (22, 0), (4, 23), (0, 23)], [Support("A-B", ["x", "y"])]
    dam = plate(corners, "Q8", plane="strain", supports=held, loads=[Load("A-D", pressure=(230, 0))])
    study = converge(dam, 22, 0, "von_mises")
    values = [level.value for level in study.levels]
    assert values == sorted(values, reverse=True)
    assert study.extrapolated is None
    assert "falls to zero" in study.message
    assert not singularity_at(solve(dam), 0, 0).nearly


BEAM = [(0, 0), (10, 0), (10, 1), (0, 1)]


def test_the_deflection_under_a_point_load_is_not_extrapolated_though_bending_hides_its_growth():
    model = plate(BEAM, "Q4", (10, 1), supports=[Support("A-D", ["x", "y"])], loads=[Load("C", force=(0, -1))])
    study = converge(model, 10, 1, "uy")
    assert study.extrapolated is None and "point load" in study.message
    assert converge(model, 5, 0.5, "uy").converges


def test_a_study_of_a_deflection_says_that_point_supports_sink():
    pinned = [Support("A", ["x", "y"]), Support("B", "y")]
    model = plate(BEAM, "Q4", (10, 1), supports=pinned, loads=[Load("C-D", pressure=1)])
    assert "rests on a single point" in converge(model, 5, 0.5, "uy").message
    walls = [Support(["A-D", "B-C"], "y"), Support("A", "x")]
    assert "single point" not in converge(replace(model, supports=walls), 5, 0.5, "uy").message


@pytest.mark.parametrize("element", ["Q4", "T6"])
def test_no_point_of_lames_cylinder_is_called_unbounded(element):
    for step in range(12):
        study = converge(ring(element, (4, 4)), *polar(105 + 7.3 * step, 37 * step % 90), "s1")
        assert "without bound" not in study.message
