from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Block, Load, Model, ModelError, Side, Support, refined, solve
from blockfem.core.elements import ELEMENTS, plane
from blockfem.core.meshing import MAX_UNKNOWNS, build_mesh
from blockfem.core.meshing.divisions import block_divisions
from blockfem.core.meshing.quality import quality
from blockfem.core.problems import Item
from support import case
from support.models import STEEL, frame, plate, polar, ring


def area(mesh):
    return sum(plane.areas(each.element, mesh.nodes[each.nodes]).sum() for each in mesh.sets)


def blocks(points, corners, **divisions):
    made = {name: Block(tuple(name), divisions.get(name), "Q4", "steel") for name in corners}
    return Model(materials=STEEL, points=points, blocks=made)


GRID = {name: (index % 3, index // 3) for index, name in enumerate("ABCDEFGHI")}


def test_parabolic_sides_give_the_serendipity_map():
    corners = np.array([(0, 0), (5, 1), (6, 5), (-1, 4)])
    mids = np.array([(2, -0.5), (6, 3), (3, 5.2), (0, 2.4)])
    sides = {name: Side(mid) for name, mid in zip(["A-B", "C-B", "C-D", "A-D"], mids, strict=True)}
    mesh = build_mesh(plate(corners, "Q4", (3, 5), sides=sides))
    eta, xi = np.meshgrid(np.linspace(-1, 1, 6), np.linspace(-1, 1, 4), indexing="ij")
    expected = ELEMENTS["Q8"].shape(np.stack([xi.ravel(), eta.ravel()], axis=1)) @ np.vstack([corners, mids])
    assert mesh.nodes == pytest.approx(expected)


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize("degrees", [30, -200])
def test_an_arc_is_evenly_divided_with_every_node_on_the_circle(element, degrees):
    model = ring(element, (2, 24), degrees)
    model = replace(model, sides={**model.sides, "A-D": Side(polar(100, degrees / 5), arc=True)})
    mesh = build_mesh(model)
    side = mesh.nodes[mesh.sides[frozenset("AD")].nodes]
    assert not mesh.problems
    assert np.hypot(*side.T) == pytest.approx(100)
    assert np.ptp(np.hypot(*np.diff(side, axis=0).T)) < 1e-9
    exact = np.radians(abs(degrees)) * (200**2 - 100**2) / 2
    assert area(mesh) == pytest.approx(exact, rel=4e-3 if ELEMENTS[element].order == 1 else 1e-5)


def test_a_cell_is_cut_along_its_shorter_diagonal_unless_they_are_nearly_equal():
    def triangles(lean):
        mesh = build_mesh(plate([(0, 0), (1, 0), (1 + lean, 1), (lean, 1)], divisions=(1, 1)))
        return mesh.sets[0].nodes[np.argsort(mesh.sets[0].index)].tolist()

    assert triangles(0.04) == [[0, 1, 3], [3, 2, 0]]
    assert triangles(0.06) == [[0, 1, 2], [3, 2, 1]]


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize("divisions", [(1, 1), (3, 3), (2, 4), (3, 1), None])
@pytest.mark.parametrize("way", [1, -1])
def test_a_three_cornered_block_carries_a_uniform_pressure_exactly(element, divisions, way):
    held = [Support("A", ["x", "y"]), Support("B", "y")]
    loads = [Load(["A-B", "B-C", "C-A"], pressure=7)]
    model = plate([(0, 0), (4, 0), (1, 3 * way)], element, divisions, supports=held, loads=loads)
    assert area(build_mesh(model)) == pytest.approx(6)
    result = solve(replace(model, sides={"B-C": Side((2.8, 1.7 * way), arc=True)}), smoothing="none")
    assert result.plane.components == pytest.approx(np.tile([-7, -7, 0], (len(result.plane.components), 1)), abs=1e-9)


def test_divisions_carry_across_neighbours():
    model = blocks(GRID, ["ABED", "BCFE", "HGDE", "FEHI"], ABED=(3, 5))
    assert block_divisions(model) == {"ABED": (3, 5), "BCFE": (4, 5), "HGDE": (3, 4), "FEHI": (4, 4)}
    assert len(build_mesh(refined(model, 2)).nodes) == 15 * 19


def test_a_triangle_fits_between_neighbours_with_different_divisions():
    model = blocks(GRID, ["ABED", "EFH", "BCFE", "DEHG"], ABED=(2, 2), BCFE=(3, 2), DEHG=(2, 5))
    mesh = build_mesh(model)
    assert area(mesh) == pytest.approx(3.5)
    assert not mesh.problems


def test_conflicting_divisions_name_both_blocks():
    points = {**GRID, "J": (3, 0), "K": (3, 1)}
    with pytest.raises(ModelError, match=r"'CJKF'.*conflict.*'ABED'.*both 3 and 2"):
        build_mesh(blocks(points, ["ABED", "BCFE", "CJKF"], ABED=(2, 2), CJKF=(2, 3)))


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize(
    "corners", [[(0, 0), (4, 0), (0, 2), (4, 2)], [(0, 0), (4, 0), (1, 0.4), (0, 2)], [(0, 0), (1, 0), (2, 0), (3, 0)]]
)
def test_a_crossed_dented_or_flat_block_is_folded(element, corners):
    mesh = build_mesh(plate(corners, element, (4, 4)))
    assert len(mesh.folded)
    assert [(each.severity, each.items) for each in mesh.problems] == [("error", (Item("block", "plate"),))]


@pytest.mark.parametrize("element", ELEMENTS)
def test_quarter_point_grading_is_not_a_fold(element):
    sides = {"A-B": Side((1, 0)), "D-C": Side((1, 2))}
    held, pulled = [Support("A-D", "x"), Support("A", "y")], [Load("B-C", pressure=-5)]
    result = solve(plate(element=element, sides=sides, supports=held, loads=pulled), smoothing="average")
    assert result.plane.field("sx").values == pytest.approx(5)


def test_an_arc_needs_its_mid_point_between_its_ends():
    with pytest.raises(ModelError, match=r"Side 'A-B'.*no arc"):
        build_mesh(plate(sides={"A-B": Side((9, 0), arc=True)}))


def test_the_size_limit_is_met_before_anything_is_allocated():
    assert MAX_UNKNOWNS >= 2_004_002
    with pytest.raises(ModelError, match=r"'plate'.*limit"):
        build_mesh(plate(divisions=(10**14, 10**14)))
    with pytest.raises(ModelError, match=r"'ab'.*limit"):
        build_mesh(frame({"A": (0, 0), "B": (1, 0)}, [("AB", {"divisions": 10**9})]))


def test_poor_triangles_are_those_outside_30_to_120_degrees():
    good, poor = (quality(build_mesh(plate([(0, 0), (x, 0), (x, 1), (0, 1)], divisions=(1, 1)))) for x in (1.7, 1.8))
    assert good.smallest == pytest.approx(np.degrees(np.arctan(1 / 1.7)))
    assert (good.poor.tolist(), poor.poor.tolist()) == ([False, False], [True, True])


@pytest.mark.parametrize(
    ("extra", "second", "words"),
    [
        ({"P": (1, 0), "Q": (1, 1)}, "PCFQ", "side of block 'ABED' touches side Q-P"),
        ({"P": (1, 0.5), "Q": (2, 0.5)}, "BCQP", "Point 'P': it lies in the middle of side B-E"),
        ({"P": (0.5, 0.5), "Q": (0.5, 0.8)}, "PCFQ", "overlaps"),
        ({"P": (0.5, 0), "Q": (0.5, 1)}, "PBEQ", "overlaps"),
        ({"P": (1, 1)}, "PFIH", "same place as point 'P'"),
    ],
)
def test_blocks_that_touch_without_being_joined_are_reported(extra, second, words):
    problems = build_mesh(blocks(GRID | extra, ["ABED", second])).problems
    assert any(words in each.message for each in problems)
    assert {each.severity for each in problems} == {"warning"}


def test_thin_blocks_that_cross_are_reported():
    corners = [(0, 3), (9, 3), (9, 3.01), (0, 3.01), (3, 0), (3.01, 0), (3.01, 9), (3, 9)]
    problems = build_mesh(blocks(dict(zip("ABCDEFGH", corners, strict=True)), ["ABCD", "EFGH"])).problems
    assert ["overlaps" in each.message for each in problems] == [True]


def test_a_member_that_ends_in_the_middle_of_a_beam_is_reported():
    problems = build_mesh(frame(GRID, ["AC", "BE"])).problems
    assert [each.items for each in problems] == [(Item("point", "B"), Item("member", "ac"))]


@pytest.mark.parametrize("name", ["hole", "elliptic_membrane", "bracket", "cylinder", "two_materials"])
def test_well_joined_blocks_have_no_problem(name):
    assert build_mesh(case(name)).problems == ()
