"""Every example solves cleanly, and the figures in its comments are true."""

from math import log, pi, sqrt, tan

import pytest
from scipy.optimize import brentq

from blockfem.core import load, solve
from blockfem.core.examples import example_files


def solved(name, case=None):
    return solve(load(next(path for path in example_files() if name in path.name)), case=case)


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_an_example_has_a_caption_and_solves_without_warnings(path):
    assert [line[:2] for line in path.read_text(encoding="utf-8").splitlines()[:2]] == ["# ", "# "]
    model = load(path)
    assert model.title and model.units
    for case in (None, *model.cases, *model.combinations):
        result = solve(model, case=case)
        assert result.warnings == ()
        assert result.frequencies or result.equilibrium.ok


def test_the_plate_has_heywoods_stress_concentration():
    ligament = 1 - 30 / 100
    assert solved("plate-with-hole").probe(0, 15)["sx"] == pytest.approx((2 + ligament**3) * 50 / ligament, rel=0.02)


def test_the_cylinder_has_lames_hoop_stresses():
    result = solved("cylinder")
    assert [result.probe(x, 0)["sy"] for x in (100, 200)] == pytest.approx([250 / 3, 100 / 3], rel=0.01)


def test_the_dam_carries_its_weight_and_the_water():
    area = (40 + 7) / 2 * 42 + 7 * 6
    assert solved("dam", "weight").equilibrium.reactions[1] == pytest.approx(2.4 * 9.81 * area)
    assert solved("dam", "water").equilibrium.reactions[0] == pytest.approx(-9.81 * 48**2 / 2)


def test_the_bimetal_strip_has_timoshenkos_curvature():
    ratio = 210 / 100
    curvature = 24 * 7e-6 * 100 / (4 * (14 + ratio + 1 / ratio))
    assert solved("bimetal").probe(40, 2)["uy"] == pytest.approx(curvature * 40**2 / 2, rel=0.01)


def test_the_springs_and_the_bar_stretch_as_by_hand():
    assert solved("springs").displacements[:, 0] == pytest.approx([0, 2, 3, 0], abs=1e-3)
    assert solved("tapered").probe(1000, 0)["ux"] == pytest.approx(20e3 * 1000 * log(2) / (210e3 * 200), rel=0.005)


def test_the_truss_and_the_beam_agree_with_statics():
    assert solved("truss").probe(10, 4)["axial"] == pytest.approx(-(150 * 12 - 60 * 8 - 60 * 4) / 4)
    assert solved("continuous", "dead").probe(6, 0)["moment"] == pytest.approx(-12 * 6**2 / 10, rel=1e-3)


def test_the_cantilever_and_the_fork_ring_as_they_say():
    scale = 5 / sqrt(12) * sqrt(210e3 / 7.85e-9) / (2 * pi * 500**2)
    expected = [scale * root**2 for root in (1.8751, 4.6941, 7.8548)]
    assert solved("vibrating").frequencies[:3] == pytest.approx(expected, rel=0.005)
    assert solved("fork").frequencies[1] == pytest.approx(440, rel=0.02)


def test_the_frame_sways_at_the_classical_load():
    root = brentq(lambda x: x * tan(x) - 6, 1, 1.5)
    assert solved("buckling").buckling_factors[0] * 100 == pytest.approx(root**2 * 210e6 * 2500e-8 / 4**2, rel=0.005)
