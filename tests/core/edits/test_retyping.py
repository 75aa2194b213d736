from dataclasses import replace
from math import sqrt

import pytest

from blockfem.core import Block, Load, ModelError, Section, Side, Support, load, solve
from blockfem.core.edits.carried_divisions import set_side_divisions
from blockfem.core.edits.fineness import coarser, finer
from blockfem.core.edits.items import rename_item, split_names
from blockfem.core.edits.retyping import (
    arc_radius,
    reshaped,
    with_arc_radius,
    with_load_kind,
    with_member_type,
    with_side_shape,
)
from blockfem.core.examples import example_files
from blockfem.core.meshing.divisions import block_divisions, side_divisions
from blockfem.core.model.checks import check
from blockfem.core.problems import Item
from support.models import AREA, E, plate, span


@pytest.mark.parametrize(("bulge", "reach"), [(0.3, sqrt(2) - 1), (-0.3, 1 - sqrt(2)), (3, sqrt(2) + 1)])
def test_a_new_radius_keeps_the_way_an_arc_goes(bulge, reach):
    model = with_arc_radius(plate(sides={"B-C": Side((4 + bulge, 1), True)}), ("C", "B"), sqrt(2))
    assert model.sides["B-C"].mid == pytest.approx((4 + reach, 1))
    assert arc_radius(model, ("B", "C")) == pytest.approx(sqrt(2))


def test_a_side_past_the_limit_of_numbers_is_not_bent():
    with pytest.raises(ModelError, match="too far away"):
        with_side_shape(plate(((0, 0), (1e300, 0), (4, 2), (0, 2))), ("A", "B"), "arc")


def test_a_section_keeps_its_properties_or_its_depth():
    numbers = reshaped(Section(shape="rectangle", width=2, depth=6), None)
    assert numbers == Section(12, 36, 10)
    assert reshaped(numbers, "circle") == Section(shape="circle", diameter=6)


def test_a_member_made_a_spring_is_as_stiff_and_can_be_made_a_beam_again():
    pulled = span({"A": ("x", "y"), "B": ("y",)}, [Load("B", force=(10, 0))])
    spring = with_member_type(pulled, "ab", "spring")
    assert solve(spring).probe(8, 0)["ux"] == pytest.approx(10 * 8 / (E * AREA), rel=1e-3)
    assert with_member_type(spring, "ab", "beam") == pulled


def test_a_load_of_another_kind_takes_only_the_position_it_can_use():
    model = span({"A": ("x", "y", "rotation")}, [Load("ab", distributed=(0, -1), span=(1, 2))])
    force = with_load_kind(model, 0, "distributed", "force")
    assert (force.loads[0].kinds, force.loads[0].at, force.loads[0].span) == (("force",), 4, None)
    assert not check(force) and not check(with_load_kind(force, 0, "force", "temperature_rise"))


def test_divisions_carry_through_a_triangle_and_leave_free_blocks_free():
    model = plate()
    blocks = {**model.blocks, "tip": Block(("B", "E", "C"), None, "T3", "steel")}
    model = replace(model, points={**model.points, "E": (6, 1)}, blocks=blocks)
    edited = set_side_divisions(model, [("D", "A")], 7)
    assert block_divisions(edited)["plate"] == (4, 7)
    assert 7 in block_divisions(edited)["tip"] and edited.blocks["tip"].divisions is None


def test_coarser_undoes_finer_which_stops_at_the_size_limit():
    assert coarser(finer(plate(divisions=(5, 3)))) == plate(divisions=(5, 3))
    with pytest.raises(ModelError, match="past the limit"):
        finer(plate(divisions=(1000, 1000)))


def test_typed_lists_of_names_and_names_that_hold_separators():
    model = rename_item(plate(supports=[Support("A-D", "x")]), Item("point", "A"), "low, left")
    assert model.supports[0].on == ("low, left-D",)
    assert split_names(model, "B C، low, left-D;D,") == ("B", "C", "low, left-D", "D")


def test_any_side_of_any_example_takes_the_divisions_given():
    for path in example_files():
        model = load(path)
        for ends in list(side_divisions(model))[:12]:
            edited = set_side_divisions(model, [tuple(ends)], 11)
            assert side_divisions(edited)[ends] == 11, (path.name, ends)
