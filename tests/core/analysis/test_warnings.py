"""Valid models whose numbers cannot be trusted: each must be right, or say that it is not."""

from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Analysis, Load, Material, Member, Model, ModelError, Section, Support, solve, with_element
from support import case
from support.models import AREA, CLAMP, EI, E, frame, plate, polar, ring, span

PIN = ("x", "y")
FIRST_ROOT = 1.875104068711961  # of cos x cosh x = -1


def strip(length, element, divisions, **rest):
    corners = [(0, 0), (length, 0), (length, 1), (0, 1)]
    return plate(corners, element, divisions, supports=[Support("A-D", PIN)], **rest)


@pytest.mark.parametrize("slenderness", [300, 1000, 3000, 10_000])
def test_the_frequency_of_a_slender_strip_is_right_or_doubted(slenderness):
    model = strip(
        slenderness, "Q9", (100, 1), materials={"steel": Material(12, 0, 0, 1)}, analysis=Analysis("vibration", 1)
    )
    try:
        result = solve(model)
    except ModelError as refused:
        assert slenderness > 1000
        assert "Round-off" in str(refused)
    else:
        right = result.frequencies[0] == pytest.approx((FIRST_ROOT / slenderness) ** 2 / (2 * np.pi), rel=2e-4)
        assert right or (slenderness > 1000 and "round-off" in result.warnings[0])


def test_modes_of_a_finely_divided_beam_keep_their_digits():
    fine = span({"A": CLAMP}, [Load("B", force=(-1, 0))], divisions=2000, density=8.0)
    swaying, buckled = (solve(replace(fine, analysis=Analysis(kind, 1))) for kind in ("vibration", "buckling"))
    expected = (FIRST_ROOT / 8) ** 2 * np.sqrt(EI / (8 * AREA)) / (2 * np.pi)
    assert swaying.frequencies[0] == pytest.approx(expected, rel=1e-6)
    assert buckled.buckling_factors[0] == pytest.approx(np.pi**2 * EI / 16**2, rel=1e-6)


@pytest.mark.parametrize("contrast", [1e3, 1e6, 1e12, 1e15])
def test_the_forces_in_a_rigid_arm_are_right_or_doubted(contrast):
    points, members = {"A": (0, 0), "B": (4, 0), "C": (8, 3)}, ["AB", ("BC", {"material": "rigid"})]
    model = frame(points, members, supports=[Support("A", CLAMP)], loads=[Load("C", force=(0, -1))])
    result = solve(replace(model, materials={**model.materials, "rigid": Material(E * contrast)}))
    if contrast < 1e9:
        assert (result.probe(6, 1.5)["axial"], result.warnings) == (pytest.approx(-0.6, rel=1e-4), ())
    else:
        assert "round-off" in result.warnings[0]
    assert result.probe(4, 0)["uy"] == pytest.approx(-(4**3 / 3 + 4**3 / 2) / EI, rel=1e-4)


@pytest.mark.parametrize("kind", ["vibration", "buckling"])
@pytest.mark.parametrize("divisions", [1, 2, 4, None])
def test_a_beam_too_coarse_for_its_mode_is_named(kind, divisions):
    loads, analysis = [Load("B", force=(-1, 0))], Analysis(kind, 1)
    result = solve(span({"A": PIN, "B": "y"}, loads, divisions=divisions, density=8.0, analysis=analysis))
    exact = np.pi**2 * EI / 64 if kind == "buckling" else np.pi / 128 * np.sqrt(EI / (8 * AREA))
    assert any("Member 'ab'" in each for each in result.warnings) == (result.modes.values[0] > 1.03 * exact)


@pytest.mark.parametrize(("rise", "doubted"), [(1e-6, True), (1e-2, True), (0.5, False)])
def test_bars_nearly_in_line_are_named(rise, doubted):
    bars = [(ends, {"type": "bar"}) for ends in ("AB", "BC")]
    held, loads = [Support(["A", "C"], PIN)], [Load("B", force=(0, -100))]
    result = solve(frame({"A": (0, 0), "B": (1, rise), "C": (2, 0)}, bars, supports=held, loads=loads))
    assert any("small rotations" in each for each in result.warnings) == doubted


@pytest.mark.parametrize("element", ["T6", "Q8", "Q9", "T10"])
@pytest.mark.parametrize("nu", [0.45, 0.499, 0.499999])
def test_the_stress_in_a_nearly_incompressible_cylinder_is_right_or_doubted(element, nu):
    result = solve(ring(element, materials={"steel": Material(200e3, nu)}))
    right = result.probe(*polar(150, 20))["s1"] == pytest.approx(50 / 3 * (1 + (200 / 150) ** 2), rel=0.02)
    assert right != any("near 0.5" in each for each in result.warnings)


@pytest.mark.parametrize("element", ["Q4", "Q8"])
def test_one_element_in_bending_is_not_said_to_be_exact(element):
    assert solve(strip(10, element, (1, 1), loads=[Load("B-C", traction=(0, 1))])).estimated_error > 0.2
    stretched = strip(10, element, (1, 1), materials={"steel": Material(1e3)}, loads=[Load("B-C", traction=(1, 0))])
    assert solve(stretched).estimated_error < 1e-9


def test_textbook_smoothing_of_triangles_beside_quadrilaterals_is_the_same_in_any_unit():
    model = with_element(case("two_materials"), "Q4")
    name = next(iter(model.blocks))
    model = replace(model, blocks={**model.blocks, name: replace(model.blocks[name], element="T3")})
    fields = []
    for scale in (1, 1e-3):
        points = {name: np.multiply(point, scale) for name, point in model.points.items()}
        values = solve(replace(model, points=points), smoothing="textbook").plane.field("sx").values
        fields.append(values / np.abs(values).max())
    assert fields[0] == pytest.approx(fields[1], abs=1e-8)


def test_springs_that_are_nearly_in_line_are_doubted():
    model = Model(
        points={"A": (0, 0), "B": (0.866, 0.5), "C": (2.5981, 1.5)},
        members={ends: Member("spring", tuple(ends), stiffness=100) for ends in ("AB", "BC")},
        supports=[Support(["A", "C"], PIN)],
        loads=[Load("B", force=(8.6603, 5))],
    )
    assert any("nearly in line" in text for text in solve(model).warnings)


@pytest.mark.parametrize(
    ("first", "last", "words"),
    [
        (Section(shape="circle", diameter=2), Section(shape="circle", diameter=1), "11 % from"),
        (Section(1), Section(0.01), "155 % more area"),
        (Section(shape="rectangle", width=1, depth=2), Section(shape="rectangle", width=1, depth=1), ""),
    ],
)
def test_a_taper_that_linear_areas_or_the_usual_divisions_miss_is_told(first, last, words):
    parts = {"supports": [Support("A", PIN)], "loads": [Load("B", force=(1, 0))]}
    model = frame({"A": (0, 0), "B": (2, 0)}, [("AB", {"type": "bar", "end_section": "tip"})], **parts)
    found = solve(replace(model, sections={"s": first, "tip": last})).warnings
    assert [words in text for text in found] == [True] * bool(words)


def test_a_beam_that_is_clamped_by_another_along_the_blocks_side_is_not_called_pinned():
    block = plate(supports=[Support("A-D", PIN)])
    beams = frame({**block.points, "E": (8, 2)}, ["CE", "BC"], loads=[Load("E", force=(0, -1))])
    assert not solve(replace(beams, blocks=block.blocks, supports=block.supports)).warnings
