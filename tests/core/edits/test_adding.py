from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blockfem.core import ModelError, solve
from blockfem.core.edits import (
    Place,
    add_block,
    add_heat,
    add_load,
    add_member,
    add_patches,
    add_support,
    new_model,
    plate_with_hole,
    rectangle,
    ring,
)
from blockfem.core.edits.circles import circles, holes
from blockfem.core.edits.naming import free_point_name
from blockfem.core.meshing.divisions import side_divisions
from blockfem.core.model.names import blocks_by_side
from support import case
from support.sketches import area, faults, point, rectangles, side


def test_a_new_block_is_complete():
    model, (item,) = add_block(new_model(), [(0, 0), (100, 0), (100, 50), (0, 50)])
    block = model.blocks[item.key]
    assert (block.corners, block.material, block.element) == (tuple("ABCD"), "steel", "Q8")
    assert block.divisions[0] == 2 * block.divisions[1]
    assert not faults(model)


@pytest.mark.parametrize("corners", [[(0, 0), (4, 0), (0, 3), (4, 3)], [(0, 0), (4, 3), (4, 0), (0, 3)]])
def test_crosswise_corners_are_put_in_order(corners):
    assert area(add_block(new_model(), corners)[0]) == pytest.approx(12)


def test_what_cannot_be_a_block_is_refused():
    model = rectangles([(0, 0), (4, 3)])
    for corners, cause in (([(5, 0), (6, 1), (7, 2)], "no area"), ([(0, 0), (4, 0), (4, 3), (0, 3)], "on top of")):
        with pytest.raises(ModelError, match=cause):
            add_block(model, corners)
    with pytest.raises(ModelError, match="imported mesh"):
        add_block(case("two_triangles_cst.txt"), [(5, 0), (6, 0), (6, 1)])
    with pytest.raises(ModelError, match="inside the plate"):
        plate_with_hole((0, 0), (10, 10), (2, 5), 3)


def test_a_block_takes_after_its_neighbour():
    model, (item,) = add_block(case("hole"), [(5, 0), (11, 0), (11, 6), (5, 6)])
    block = model.blocks[item.key]
    assert (block.corners[0], block.corners[3], block.element, block.thickness) == ("D", "F", "T3", 0.4)
    assert block.divisions == (2, 2)
    assert not faults(model)


@pytest.mark.parametrize("order", [1, -1])
def test_a_corner_on_a_side_splits_that_block_to_join_it(order):
    model = rectangles(*[[(0, 0), (60, 10)], [(20, 10), (40, 50)]][::order])
    assert len(model.blocks) == 4
    assert area(model) == pytest.approx(1400)
    assert not faults(model)


@given(
    st.lists(
        st.tuples(st.integers(0, 2), st.integers(0, 2), st.integers(0, 2)), max_size=7, unique_by=lambda cell: cell[:2]
    )
)
def test_divisions_never_conflict(cells):
    xs, ys, model = [0, 10, 50, 57], [0, 30, 36, 80], new_model()
    for i, j, cut in cells:
        a, b, c, d = rectangle((xs[i], ys[j]), (xs[i + 1], ys[j + 1]))[0].corners
        for corners in ([[a, b, c, d]], [[a, b, c], [c, d, a]], [[b, c, d], [a, b, d]])[cut]:
            model, _ = add_block(model, corners)
            assert side_divisions(model).keys() == blocks_by_side(model).keys()


@pytest.mark.parametrize(
    ("inner", "sweep", "count"), [(10, 90, 1), (10, -200, 3), (10, 360, 4), (0, 360, 4), (0, 60, 1)]
)
def test_rings(inner, sweep, count):
    model, items = add_patches(new_model(), ring((5, 7), (inner, 30), 20, sweep))
    assert len(items) == count
    assert area(model) == pytest.approx(pi * (900 - inner**2) * abs(sweep) / 360, rel=1e-4)
    assert not faults(model)
    assert [round(hole.radius, 9) for hole in holes(model)] == [10] * (inner and sweep == 360)
    assert len(circles(model)) == (sweep == 360) * (1 + bool(inner))


@given(st.floats(0.2, 5), st.floats(0.15, 0.85), st.floats(0.15, 0.85), st.floats(0.05, 0.9))
def test_any_plate_with_a_hole_is_sound(height, x, y, share):
    radius = share * min(x, 1 - x, height * y, height * (1 - y))
    model, _ = add_patches(new_model(), plate_with_hole((1, height), (0, 0), (x, height * y), radius))
    assert not faults(model)
    assert area(model) == pytest.approx(height - pi * radius**2, rel=1e-4)


def test_the_default_mesh_of_a_plate_gives_howlands_stress():
    """A hole half as wide as the strip raises the stress 4.32 times (Howland, 1930)."""
    model, _ = add_patches(new_model(), plate_with_hole((0, 0), (400, 100), (200, 50), 25))
    model, _ = add_support(model, Place(side(model, (0, 0), (0, 100)), "side"))
    model, item = add_load(model, Place(side(model, (400, 0), (400, 100)), "side", outward=(1, 0)))
    assert model.loads[item.key].traction == (100, 0)
    assert solve(model).probe(200, 75)["sx"] == pytest.approx(432, rel=0.02)


def test_a_member_ending_on_another_joins_it():
    model, _ = add_member(new_model(), (0, 0), (2000, 0))
    model, _ = add_member(model, (500, 0), (500, -800), "bar")
    assert [member.ends for member in model.members.values()] == [("A", "C"), ("C", "B"), ("C", "D")]
    assert len(model.sections) == 1
    assert not faults(model)
    with pytest.raises(ModelError, match="already"):
        add_member(model, (500, 0), (0, 0))


def test_supports_suit_their_place():
    model, _ = add_member(rectangles([(0, 0), (40, 20)]), (40, 20), (100, 20))
    tip = Place(point(model, (100, 20)), "point")
    assert add_support(model, Place("A", "point"))[0].supports[0].fix == ("x", "y")
    assert add_support(model, Place("A-D", "side", outward=(-1, 0)), "roller")[0].supports[0].roller == 90
    model, _ = add_support(model, tip)
    assert model.supports[0].fix == ("x", "y", "rotation")
    (settled,) = add_support(model, tip, "settlement")[0].supports
    assert (settled.fix, settled.displacement) == (("x", "rotation"), {"y": -0.1})
    assert [each.roller for each in add_support(model, tip, "roller")[0].supports] == [0]
    assert len(add_support(model, tip, "spring")[0].supports) == 2


@pytest.mark.parametrize(
    "kind", ["auto", "force", "moment", "pressure", "traction", "distributed", "body_force", "gravity"]
)
def test_every_load_can_be_solved_or_is_refused_at_once(kind):
    model, _ = add_member(rectangles([(0, 0), (40, 20)]), (40, 20), (100, 20))
    for place in (Place("A-D", "side"), Place("E", "point")):
        model, _ = add_support(model, place)
    for place in (
        Place("C", "point"),
        Place("B-C", "side", (40, 10)),
        Place("beam1", "member", (60, 20)),
        Place("block1", "block"),
    ):
        assert np.abs(solve(add_load(model, place, kind)[0]).displacements).max() > 0
    assert np.abs(solve(add_heat(model, None)[0]).displacements).max() > 0
    with pytest.raises(ModelError, match="Only a beam"):
        add_load(model, Place("B", "point"), "moment")


def test_names_go_on_after_z():
    assert free_point_name({*"ABCDEFGHIJKLMNOPQRSTUVWXYZ", "A1"}) == "B1"


def test_a_roller_on_top_of_a_column_holds_it_sideways():
    model = add_member(new_model(), (0, 0), (0, 3000))[0]
    foot, top = (Place(name, "point") for name in model.points)
    assert [add_support(model, place, "roller")[0].supports[0].roller for place in (foot, top)] == [0, 90]
