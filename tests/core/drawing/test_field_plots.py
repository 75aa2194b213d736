"""What a picture of results is made from, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Analysis, Block, Load, ModelError, Support, solve
from blockfem.core.arrays import cross, length
from blockfem.core.drawing.results.field_plot import FieldPlot
from blockfem.core.drawing.results.marks import principal_crosses
from blockfem.core.drawing.results.reading import on_outline, read, snapped_in
from blockfem.core.results.singularities import singularity_at
from support.models import CLAMP, EI, lame, plate, polar, ring, span

SIMPLE = {"A": ("x", "y"), "B": ("y",)}
HELD = [Support("A-D", ("x",)), Support("A", ("y",))]


@pytest.fixture(scope="module")
def cylinder():
    return solve(ring("Q9", (10, 10)))


@pytest.mark.parametrize("element", ["T6", "T10", "Q8", "Q9"])
def test_the_surface_follows_curved_sides_between_the_nodes(element):
    plot = FieldPlot(solve(ring(element, (2, 4))), "sx")
    a, b, c = plot.surface.vertices.points[plot.surface.triangles].swapaxes(0, 1)
    assert cross(b - a, c - a).sum() / 2 == pytest.approx(np.pi * (200**2 - 100**2) / 4, rel=2e-4)


@pytest.mark.parametrize("smoothing", ["fit", "average", "none", "textbook"])
def test_the_drawn_values_and_extremes_are_lames(cylinder, smoothing):
    plot = FieldPlot(cylinder.with_smoothing(smoothing), "sx")
    np.testing.assert_allclose(plot.values, lame(plot.surface.vertices.points)[:, 0], atol=1.2)
    assert (plot.lowest.value, plot.highest.value) == pytest.approx((-50, 250 / 3), abs=1.2)
    assert plot.highest.singularity is None


def test_the_pointer_reads_the_material_drawn_under_it(cylinder):
    point, scale = np.array(polar(130, 25)), 300
    radial = 1.3 / 200e3 * 50 / 3 * (0.4 * 130 + 200**2 / 130)
    plot = FieldPlot(cylinder, "sy")
    reading = read(plot, point * (1 + scale * radial / 130), scale, 1)
    np.testing.assert_allclose(reading.place.points, point, atol=0.01)
    assert reading.values == pytest.approx({"sy": lame(point)[1], "u": radial}, rel=5e-3)
    assert read(plot, np.array(polar(105, 25)), scale, 1) is None
    assert length(on_outline(plot, np.array(polar(99, 25)), 0, 2).points) == pytest.approx(100, abs=0.01)


def test_the_pointer_finds_its_element_among_several_kinds():
    model = plate(element="T6", supports=HELD, loads=[Load("E-F", traction=(200, 0))])
    blocks = {**model.blocks, "more": Block(("B", "E", "F", "C"), (3, 2), "Q8", "steel")}
    plot = FieldPlot(solve(replace(model, points={**model.points, "E": (9, 0), "F": (9, 2)}, blocks=blocks)), "ux")
    for x in (0.3, 3.9, 4.2, 8.7):
        assert read(plot, np.array([x, 1.3]), 0, 0.1).values["ux"] == pytest.approx(x * 200 / 200e3)


def test_crosses_in_a_cylinder_pull_round_it_and_push_outwards(cylinder):
    crosses = principal_crosses(cylinder, np.array([[0, 0], [200, 200]]), 20)
    outwards = crosses.places.points / length(crosses.places.points)[:, None]
    assert len(outwards) > 20
    assert (crosses.stresses * (1, -1) > 0).all()
    np.testing.assert_allclose(np.abs((crosses.directions * outwards[:, None]).sum(axis=2)) - (0, 1), 0, atol=1e-3)


@pytest.mark.parametrize("constraints", ["exact", "penalty"])
def test_round_off_is_not_drawn_as_a_pattern(constraints):
    result = solve(
        plate(supports=HELD, loads=[Load("B-C", traction=(70, 0))], analysis=Analysis(constraints=constraints))
    )
    for name, value in (("sx", 70), ("sy", 0), ("txy", 0), ("angle", 0), ("error", 0)):
        plot = FieldPlot(result, name)
        assert plot.uniform
        assert plot.highest.value == plot.lowest.value == pytest.approx(value, rel=1e-3, abs=0)


def test_gathered_reactions_still_balance_the_load():
    plot = FieldPlot(solve(plate(divisions=(4, 30), supports=HELD, loads=[Load("B-C", traction=(70, 0))])))
    gathered = plot.reactions.gathered(0.5)
    assert len(gathered.points) < 8
    assert gathered.forces.sum(axis=0) == pytest.approx([-140, 0, 0], abs=1e-6)
    assert (gathered.outwards[:, 0] < 0).all()


def test_a_maximum_under_a_point_load_is_called_singular():
    plot = FieldPlot(
        solve(plate(divisions=(12, 6), supports=[Support("A-B", ("x", "y"))], loads=[Load("C", force=(5, 0))]))
    )
    assert "is at a point load" in plot.highest.singularity.message
    assert "within one element of a point load" in singularity_at(plot.result, 3.99, 1.98, nearby=True).message


def test_a_propped_cantilever_has_its_peaks_labelled_and_sags_on_the_tension_side():
    plot = FieldPlot(solve(span({"A": CLAMP, "B": ("y",)}, [Load("ab", distributed=(0, -10))])), "moment")
    assert plot.along[plot.labelled] == pytest.approx([-10 * 64 / 8, 9 * 10 * 64 / 128])
    tips = plot.diagram.sides(0.01)[1][plot.labelled]
    np.testing.assert_allclose(tips, [(0, 0.8), (5, -0.45)], atol=1e-9)
    assert snapped_in(plot, (5.05, 0.0), 0.1) == pytest.approx((5, 0))
    reading = read(plot, np.array([4.0, -0.3]), 0, 0.01)
    assert (reading.member, reading.distance, reading.values["moment"]) == ("ab", pytest.approx(4), pytest.approx(40))


def test_the_shear_diagram_jumps_at_a_point_load():
    plot = FieldPlot(solve(span(SIMPLE, [Load("ab", force=(0, -40), at=2)])), "shear")
    assert np.abs(plot.along[plot.labelled]) == pytest.approx([30, 10])
    for sign in (1, -1):
        (area,) = plot.diagram.areas(1.0, sign)
        assert abs(cross(area, np.roll(area, -1, axis=0)).sum()) / 2 == pytest.approx(60)


def test_one_element_is_drawn_with_its_true_curve_and_cases_add_up():
    loads = [Load("ab", "spread", distributed=(0, -10)), Load("ab", "point", force=(0, -40), at=4)]
    result = solve(span(SIMPLE, loads, combinations={"design": {"spread": 2, "point": 3}}), case="design")
    plot = FieldPlot(result, superposed=True)
    spread = plot.parts[0].shape.members
    x = spread.points[..., 0]
    np.testing.assert_allclose(spread.moved[..., 1], -20 * x * (8**3 - 16 * x**2 + x**3) / (24 * EI), atol=1e-12)
    sags = [-5 * 20 * 8**4 / (384 * EI), -120 * 8**3 / (48 * EI)]
    assert [part.adds[1] for part in plot.parts] == pytest.approx(sags)
    assert plot.furthest.moved[1] == pytest.approx(sum(sags))


def test_a_field_that_the_model_lacks_is_refused_with_those_it_has(cylinder):
    with pytest.raises(ModelError, match=r"no field 'moment'.*von_mises"):
        FieldPlot(cylinder, "moment")
