from math import pi

import pytest

from blockfem.core.edits.circles import holes
from blockfem.core.model.names import blocks_by_side
from support.mouse import ALT, SHIFT
from support.sketches import area, faults, rectangles


def places(document):
    return set(document.model.points.values())


def test_a_rectangle_snaps_to_the_grid_by_clicks_or_a_drag_and_joins_its_neighbour(mouse, document):
    mouse.tool("rectangle")
    mouse.click((21, 19))
    mouse.click((79, 61))
    assert places(document) == {(20, 20), (80, 20), (80, 60), (20, 60)}
    mouse.drag((81, 21), (141, 59))
    assert len(places(document)) == 6
    assert sorted(map(len, blocks_by_side(document.model).values())) == [1] * 6 + [2]
    mouse.key("Ctrl+Z")
    assert len(document.model.blocks) == 1


def test_blocks_of_four_and_three_corners(mouse, document):
    mouse.key("B")
    for corner in [(0, 0), (60, 0), (90, 90)]:
        mouse.click(corner)
    mouse.key("Backspace")
    for corner in [(60, 40), (0, 40), (60, 0), (100, 20), (60, 40), (60, 0), (0, 40), (60, 40), (30, 80)]:
        mouse.click(corner)
    mouse.key("Return")
    assert [len(block.corners) for block in document.model.blocks.values()] == [4, 3, 3]
    assert area(document.model) == pytest.approx(2400 + 800 + 1200)
    assert not faults(document.model)


def test_a_corner_is_caught_by_points_and_lines_off_the_grid(mouse, document, show):
    show(rectangles([(11.3, 12.7), (61.3, 52.7)]))
    mouse.key("R")
    mouse.click((62, 13))
    mouse.click((101, 52.9))
    assert {(100, 12.7), (100, 52.7)} < places(document)
    assert len(places(document)) == 6


def test_alt_and_the_switch_leave_the_grid(mouse, document):
    mouse.key("R")
    mouse.click((22, 22), ALT)
    mouse.key("Ctrl+Shift+G")
    mouse.click((62, 43))
    assert [*min(places(document)), *max(places(document))] == pytest.approx([22, 22, 62, 43], abs=0.4)


def test_typed_corners_take_units_and_are_brought_into_view(mouse, document):
    mouse.key("R")
    mouse.type("1 m, 0")
    mouse.type("@2000, 500")
    assert places(document) == {(1000, 0), (3000, 0), (3000, 500), (1000, 500)}
    assert all(mouse.canvas.rect().contains(mouse.pixel(place)) for place in places(document))


def test_an_ambiguous_number_is_asked_about(mouse, document):
    mouse.key("R")
    mouse.type("0, 0")
    mouse.type("1,000; 20")
    assert [each.text() for each in mouse.canvas.entry.readings] == ["A:  1000", "B:  1"]
    assert not document.model.blocks
    mouse.key("A")
    assert (1000, 20) in places(document)


def test_esc_gives_up_the_typing_then_the_shape_then_the_tool(mouse, window):
    mouse.key("R")
    mouse.click((20, 20))
    mouse.type("5", enter=False)
    mouse.key("Esc")
    assert "opposite corner" in window.status.hint.text()
    mouse.key("Esc")
    assert "one corner" in window.status.hint.text()
    mouse.key("Esc")
    assert window.workspace.actions["select"].isChecked()


def test_a_refused_point_keeps_those_before_it(mouse, document):
    mouse.key("R")
    mouse.click((20, 20))
    mouse.click((80, 20))
    assert "no area" in mouse.told[0]
    mouse.click((80, 60))
    assert area(document.model) == pytest.approx(2400)


@pytest.mark.parametrize("typed", [False, True])
def test_a_ring_sector(mouse, document, typed):
    mouse.key("O")
    for place, text in [((100, 40), "100, 40"), ((100, 80), "40 < 90"), ((100, 60), "20"), ((70, 10), "135")]:
        mouse.type(text) if typed else mouse.click(place)
    assert {(100, 80), (100, 60)} < places(document)
    assert area(document.model) == pytest.approx(1200 * pi * 135 / 360, rel=1e-4)


def test_a_point_can_be_typed_where_a_radius_or_an_angle_is_asked_for(mouse, document):
    mouse.key("O")
    for text in ("10, 10", "50, 10", "10, 30", "10, 90"):
        mouse.type(text)
    assert places(document) == {(30, 10), (50, 10), (10, 30), (10, 50)}


def test_a_whole_disc(mouse, document):
    mouse.key("O")
    for place in [(100, 60), (140, 60), (100, 60)]:
        mouse.click(place)
    mouse.key("Return")
    assert area(document.model) == pytest.approx(1600 * pi, rel=1e-3)


def test_a_hole_in_a_block_that_is_there(mouse, document, show):
    show(rectangles([(0, 0), (200, 80)]))
    mouse.key("H")
    mouse.click((60, 40))
    mouse.type("50")
    assert "must lie inside" in mouse.canvas.entry.complaint.text()
    mouse.key("Esc")
    mouse.click((80, 40))
    (hole,) = holes(document.model)
    assert (*hole.centre, hole.radius) == pytest.approx((60, 40, 20))
    assert area(document.model) == pytest.approx(16000 - 400 * pi, rel=1e-4)


def test_members_come_in_a_chain_and_join_what_they_end_on(mouse, document):
    mouse.tool("member", "bar")
    mouse.click((0, 0))
    mouse.click((100, 3), SHIFT)
    mouse.type("@0, 50")
    mouse.key("Esc")
    mouse.key("Tab")
    mouse.drag((100, 50), (31, 1))
    model = document.model
    drawn = {(each.type, *(model.points[end] for end in each.ends)) for each in model.members.values()}
    bars = {("bar", (0, 0), (30, 0)), ("bar", (30, 0), (100, 0)), ("bar", (100, 0), (100, 50))}
    assert drawn == {*bars, ("spring", (100, 50), (30, 0))}
    assert document.history.count() == 3
