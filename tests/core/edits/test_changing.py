from dataclasses import replace
from math import dist, pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blockfem.core import Load, ModelError, Support, Tie, refined, solve, with_element
from blockfem.core.edits import (
    Motion,
    add_block,
    add_copy,
    add_patches,
    delete,
    join_points,
    move_hole,
    move_points,
    new_model,
    plate_with_hole,
    punch_hole,
    ring,
    set_mid,
    split_member,
    split_side,
    transform,
)
from blockfem.core.edits.circles import holes
from blockfem.core.meshing import build_mesh
from blockfem.core.meshing.curves import side_curve
from blockfem.core.problems import Item
from support import case
from support.sketches import area, faults, point, rectangles


def parts(model):
    return [Item("block", name) for name in model.blocks] + [Item("member", name) for name in model.members]


def test_an_arc_keeps_its_angle_when_an_end_moves():
    model, _ = add_patches(new_model(), ring((0, 0), (10, 20), 0, 90))
    assert side_curve(move_points(model, {"B": (31, -4)}), ("B", "C")).half_angle == pytest.approx(pi / 4)


def test_a_hole_moves_and_grows_as_a_whole():
    model, _ = add_patches(new_model(), plate_with_hole((0, 0), (100, 100), (50, 50), 10))
    model = move_hole(model, holes(model)[0], (65, 40), 20)
    (hole,) = holes(model)
    assert (*hole.centre, hole.radius) == pytest.approx((65, 40, 20))
    assert area(model) == pytest.approx(1e4 - 400 * pi, rel=1e-4)
    assert not faults(model)


@given(st.floats(15, 85), st.floats(10, 40))
def test_a_hole_can_go_anywhere_in_its_plate(x, y):
    model, _ = add_patches(new_model(), plate_with_hole((0, 0), (100, 50), (50, 25), 8))
    model = move_hole(model, holes(model)[0], (x, y), 8)
    assert not faults(model)
    assert holes(model)[0].centre == pytest.approx((x, y))
    assert area(model) == pytest.approx(5000 - 64 * pi, rel=1e-4)


@given(st.floats(15, 200), st.floats(0.1, 0.9), st.floats(0.1, 0.9), st.floats(0.05, 0.9))
def test_a_hole_is_punched_without_loss_of_load(height, x, y, share):
    plate = rectangles([(0, 0), (100, height)])
    plate = replace(plate, supports=[Support("A-B", ("x", "y"))], loads=[Load("C-D", pressure=(1, 3))])
    radius = share * min(100 * x, 100 * (1 - x), height * y, height * (1 - y))
    model, _ = punch_hole(plate, "block1", (100 * x, height * y), radius)
    assert not faults(model)
    assert area(model) == pytest.approx(100 * height - pi * radius**2, rel=1e-4)
    assert solve(model).equilibrium.reactions[1] == pytest.approx(200, rel=1e-6)


def test_loads_stay_on_a_member_that_is_shortened():
    model = replace(
        case("propped"), loads=[Load("span", force=(0, 1), at=6), Load("span", distributed=(0, 1), span=(4, 8))]
    )
    first, second = move_points(model, {"B": (0, 2)}).loads
    assert (first.at, second.span) == (1.5, (1, 2))


def test_a_mid_point_is_set_under_either_name_and_straightened():
    model = set_mid(set_mid(rectangles([(0, 0), (6, 3)]), ("A", "B"), (3, 1)), ("B", "A"), (3, -1))
    assert list(model.sides) == ["A-B"]
    assert area(model) == pytest.approx(18 + 4)
    assert not set_mid(model, ("A", "B"), (3, 0)).sides


def test_joining_points_joins_blocks_and_matches_their_divisions():
    model = replace(
        rectangles([(0, 0), (40, 10)], [(50, 0), (60, 30)]), loads=[Load("E-F", pressure=1), Load("H", force=(1, 0))]
    )
    model = join_points(join_points(model, "E", "B"), "H", "C")
    assert [load.on for load in model.loads] == [("B-F",), ("C",)]
    assert not faults(model)


def test_joining_neighbouring_corners_leaves_a_triangle():
    model = replace(rectangles([(0, 0), (40, 10)]), supports=[Support(("C-D", "A-D"), "x")])
    model = join_points(model, "D", "C")
    assert model.supports[0].on == ("A-C",)
    assert area(model) == pytest.approx(200)
    assert not join_points(model, "A", "B").blocks


def test_deleting_takes_along_what_depends_on_it():
    model = replace(case("hole"), ties=[Tie([("B", "x", 1), ("F", "x", -1)])])
    model = replace(model, loads=[replace(model.loads[0], case="pull")], combinations={"twice": {"pull": 2}})
    left = delete(model, [Item("point", "B")])
    assert list(left.blocks) == ["b2", "b3", "b4"]
    assert set(model.points) - set(left.points) == {"A", "B"}
    assert (left.loads, left.ties, left.combinations, left.supports) == ((), (), {}, model.supports)
    assert not faults(left)
    assert "A-C" not in delete(model, [Item("side", "C-A")]).sides
    assert {block.material for block in delete(model, [Item("material", "steel")]).blocks.values()} == {""}


def test_a_load_on_a_deleted_block_does_not_spread_to_the_rest():
    model = replace(rectangles([(0, 0), (4, 4)], [(4, 0), (8, 4)]), loads=[Load("block2", temperature_rise=5)])
    assert not delete(model, [Item("block", "block2")]).loads


def test_a_split_runs_through_the_neighbours_and_keeps_the_nodes():
    model = case("hole")
    split, _ = split_side(model, ("A", "B"), 1 / 3)
    assert len(split.blocks) == 8
    assert not faults(split)
    old, new = build_mesh(model).nodes, build_mesh(split).nodes
    assert len(old) == len(new)
    assert np.linalg.norm(old[:, None] - new, axis=2).min(axis=1).max() < 1e-9


def test_a_split_goes_round_a_ring_and_ends_in_a_triangle():
    model, _ = add_patches(new_model(), ring((0, 0), (10, 20)))
    split, name = split_side(model, ("A", "B"))
    assert (len(split.blocks), len(split.points), split.points[name]) == (8, 12, (15, 0))
    assert not faults(split)
    model, _ = add_block(rectangles([(0, 0), (10, 10)]), [(10, 0), (20, 5), (10, 10)])
    split, _ = split_side(model, ("A", "D"), 0.3)
    assert sorted(len(block.corners) for block in split.blocks.values()) == [3, 3, 4, 4]
    assert area(split) == pytest.approx(150)
    assert not faults(split)


@pytest.mark.parametrize("arc", [False, True])
def test_a_split_keeps_a_varying_load_and_a_spring_on_a_curved_side(arc):
    model = set_mid(rectangles([(0, 0), (40, 20)]), ("C", "D"), (17, 25), arc)
    model = replace(
        model,
        supports=[Support("A-B", spring={"x": 1e5, "y": 1e5})],
        loads=[Load("D-C", pressure=(1, 5), traction=((2, 0), (-1, 3))), Load("block1", body_force=(0.1, 0))],
    )
    before, after = (solve(refined(each, 2)) for each in (model, split_side(model, ("C", "D"), 0.3)[0]))
    assert after.reactions.sum(axis=0) == pytest.approx(before.reactions.sum(axis=0), rel=1e-6)
    assert after.probe(0, 20)["ux"] == pytest.approx(before.probe(0, 20)["ux"], rel=1e-3)


@given(st.floats(0.05, 0.95) | st.sampled_from([0.25, 0.375]))
def test_a_split_beam_bends_as_before(t):
    loads = [
        Load("span", force=(3, -20), moment=7, at=3),
        Load("span", distributed=((0, -2), (1, -9)), span=(2, 7)),
        Load("span", distributed=((0, 4), (0, 1)), temperature_rise=10),
    ]
    model = replace(case("propped"), loads=loads)
    before, after = solve(model), solve(split_member(model, "span", t)[0])
    for x in (0, 1.3, 4.1, 7.7):
        assert after.probe(x, 0) == pytest.approx(before.probe(x, 0), rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("name", ["springs", "tapered_bar"])
def test_split_springs_and_tapered_bars_stretch_as_before(name):
    model = case(name)
    model = replace(
        model, members={key: replace(each, divisions=each.divisions and 64) for key, each in model.members.items()}
    )
    split, _ = split_member(model, next(iter(model.members)), 0.25)
    assert np.abs(solve(split).displacements).max() == pytest.approx(np.abs(solve(model).displacements).max())


def test_a_split_at_an_end_is_refused():
    with pytest.raises(ModelError, match="between the ends"):
        split_member(case("propped"), "span", 1)


@pytest.mark.parametrize("through", [(1, 0), (0, 1), (1, 1), (3, 1)])
@pytest.mark.parametrize("name", ["inclined_roller", "propped", "cylinder", "temperature_gradient"])
def test_a_mirrored_model_gives_the_mirrored_answer(name, through):
    model = with_element(case(name), "Q8")
    model = replace(model, analysis=replace(model.analysis, constraints="exact"))
    if model.members:
        tie = Tie([("B", "x", 1), ("B", "rotation", 0.3)], 1e-4)
        model = replace(model, ties=[tie], loads=[*model.loads, Load("B", moment=5)])
    motion = Motion.mirror((2, 3), (2 + through[0], 3 + through[1]))
    before, after = solve(model), solve(transform(model, parts(model), motion))
    for place in model.points.values():
        old, new = before.probe(*place), after.probe(*motion.point(place))
        moved = Motion.mirror((0, 0), through).point((old["ux"], old["uy"]))
        assert dist(moved, (new["ux"], new["uy"])) <= 1e-7 * np.abs(before.displacements).max()


def test_a_mirrored_copy_is_joined_and_acts_as_symmetry_does():
    half = with_element(case("hole"), "Q8")
    whole, added = add_copy(half, parts(half), Motion.mirror((0, 0), (0, 1)))
    assert (len(added), len(whole.points)) == (4, 16)
    assert not faults(whole)
    half = replace(half, supports=[*half.supports, Support(("A-B", "I-J"), "x")])
    assert solve(whole).probe(-5, 0)["uy"] == pytest.approx(solve(half).probe(5, 0)["uy"], rel=1e-4)


def test_a_block_moved_against_another_joins_it():
    model = rectangles([(0, 0), (10, 10)], [(30, 0), (50, 10)])
    model = transform(model, [Item("block", "block2")], Motion(-20))
    assert model.blocks["block2"].corners[0] == point(model, (10, 0)) == "B"
    assert not faults(model)
