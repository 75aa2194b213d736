from dataclasses import replace
from math import pi

import pytest
from PySide6.QtWidgets import QApplication

from blockfem.core import Load, Support
from blockfem.core.edits import add_member, add_patches, new_model, plate_with_hole
from blockfem.core.edits.circles import holes
from blockfem.core.problems import Item
from support.mouse import RIGHT, SHIFT
from support.sketches import area, faults, rectangles
from support.windows import settle

FIRST, SECOND = Item("block", "block1"), Item("block", "block2")


@pytest.fixture
def two(show):
    """The blocks ABCD and EFGH, which are apart."""
    model = rectangles([(20, 20), (80, 60)], [(120, 20), (180, 60)])
    return show(replace(model, supports=[Support("A-D", ("x", "y"))], loads=[Load("C-D", pressure=10.0)]))


@pytest.fixture
def beam(show):
    model, _ = add_member(new_model(), (20, 60), (180, 60))
    supports = [Support("A", ("x", "y")), Support("B", ("y",))]
    return show(replace(model, supports=supports, loads=[Load("beam1", force=(0, -100), at=40)]))


def test_clicks_select_each_kind_of_thing(mouse, document, two):
    for place, item in [
        ((80, 20), Item("point", "B")),
        ((35, 20), Item("side", "A-B")),
        ((40, 35), FIRST),
        (mouse.beside((20, 30), -7), Item("support", 0)),
        (mouse.beside((40, 60), up=22), Item("load", 0)),
    ]:
        mouse.click(place)
        assert document.selection == (item,)
    mouse.click((100, 110))
    assert not document.selection
    assert not document.modified


def test_shift_boxes_select_all_and_esc(mouse, document, two):
    mouse.click((40, 35))
    mouse.click((140, 35), SHIFT)
    assert document.selection == (FIRST, SECOND)
    mouse.click((40, 35), SHIFT)
    assert document.selection == (SECOND,)
    mouse.drag((5, 5), (130, 90))
    assert document.selection == (FIRST, Item("point", "E"), Item("point", "H"))
    mouse.key("Ctrl+A")
    assert document.selection == (FIRST, SECOND)
    mouse.key("Esc")
    assert not document.selection


def test_hovering_marks_and_names_what_a_click_would_take(mouse, window, two):
    mouse.move((100, 110))
    plain = mouse.canvas.grab().toImage()
    mouse.move((140, 35))
    assert window.status.hint.text().startswith("Block 'block2'")
    at = mouse.pixel((151, 31))
    assert mouse.canvas.grab().toImage().pixel(at) != plain.pixel(at)


def test_a_drag_folds_recovers_and_is_one_undo_step(mouse, document, two):
    mouse.press((80, 60))
    mouse.move((25, 10))
    assert len(document.mesh.folded)
    assert QApplication.activeModalWidget() is None
    mouse.move((96, 74))
    assert not len(document.mesh.folded)
    assert [95, 75] in document.mesh.nodes.tolist()
    mouse.release((96, 74))
    assert (document.model.points["C"], document.history.count()) == ((95, 75), 1)
    mouse.key("Ctrl+Z")
    assert document.model == two


@pytest.mark.parametrize("key", ["Esc", "Ctrl+Z", "R"])
def test_a_drag_is_given_up(mouse, document, two, key):
    mouse.press((80, 60))
    mouse.move((95, 75))
    mouse.key(key)
    mouse.move((100, 80))
    mouse.release((100, 80))
    assert document.model == two
    assert not document.previewing


def test_dropping_joins_points_and_blocks(mouse, document, two):
    mouse.drag((80, 20), (119, 21))
    assert "E" in document.model.blocks["block1"].corners
    mouse.key("Ctrl+Z")
    mouse.click((150, 35))
    mouse.drag((150, 35), (111, 36))
    assert len(document.model.points) == 6
    assert not faults(document.model)


def test_a_side_is_curved_made_an_arc_and_straightened(mouse, document, two):
    mouse.drag((150, 60), (151, 91))
    assert area(document.model) == pytest.approx(4800 + 2 / 3 * 60 * 30)
    mouse.menu((150, 90), "Make side a true arc")
    assert area(document.model) == pytest.approx(4800 + 450 * pi, rel=1e-4)
    mouse.drag((150, 90), (150, 60.5))
    assert not document.model.sides
    mouse.drag((150, 60), (150, 90), SHIFT)
    assert area(document.model) == pytest.approx(4800 + 450 * pi, rel=1e-4)
    mouse.type("50")
    assert [side.mid for side in document.model.sides.values()] == [(150, 70)]
    mouse.key("Shift+S")
    assert document.model == two


def test_a_hole_is_dragged_in_the_results_view_with_the_answer_following(mouse, window, document, show):
    model, _ = add_patches(new_model(), plate_with_hole((0, 0), (100, 100), (50, 50), 10))
    show(replace(model, supports=[Support("B-C", ("x", "y"))], loads=[Load("E-G", pressure=-10.0)]))
    mouse.key("F5")
    settle(window)
    mouse.press((54, 50))
    mouse.move((64, 44))
    settle(window)
    assert window.workspace.view == "results"
    assert holes(window.workspace.outcome.result.model)[0].centre == pytest.approx((60, 44), abs=1)
    mouse.release((64, 44))
    x, y = holes(document.model)[0].centre
    mouse.drag((x + 10, y), (x + 20, y))
    assert holes(document.model)[0].radius == pytest.approx(20, abs=1)
    assert document.history.count() == 2


def test_a_force_slides_turns_and_grows(mouse, document, beam):
    mouse.drag(mouse.beside((60, 60), up=12), mouse.beside((121, 60), up=12))
    assert document.model.loads[0].at == 100
    mouse.drag(mouse.beside((120, 60), up=40), mouse.beside((120, 60), -60, 60))
    assert document.model.loads[0].force == pytest.approx((100 / 2**0.5, -100 / 2**0.5))
    mouse.key("Ctrl+Z")
    mouse.canvas.repaint()
    mouse.drag(mouse.beside((120, 60), up=58), mouse.beside((120, 60), up=118))
    assert document.model.loads[0].force == (0, -200)
    mouse.drag(mouse.beside((120, 60), up=12), mouse.beside((180, 60), up=12))
    assert document.model.loads[0] == Load("B", force=(0, -200))


def test_a_pressure_is_pulled_larger(mouse, document, two):
    mouse.drag(mouse.beside((40, 60), up=22), mouse.beside((40, 60), up=52))
    assert document.model.loads[0].pressure == 15


def test_a_roller_is_turned_by_a_drag_or_a_number(mouse, document, beam):
    mouse.drag(mouse.beside((180, 60), up=-14), mouse.beside((180, 60), 40, -69))
    assert document.model.supports[1] == Support("B", roller=30)
    mouse.type("12.5")
    assert document.model.supports[1].roller == 12.5


def test_nudges_and_typed_places(mouse, document, two):
    mouse.click((80, 60))
    mouse.key("Right")
    mouse.key("Shift+Up")
    assert document.model.points["C"] == (85, 60.5)
    mouse.type("80, 200")
    assert document.model.points["C"] == (80, 200)
    mouse.click((150, 35))
    mouse.type("1, 2", enter=False)
    assert document.model.points["E"] == (121, 22)
    mouse.key("Esc")
    assert document.model.points["E"] == (120, 20)


def test_delete_takes_only_what_is_selected(mouse, document, beam):
    mouse.click(mouse.beside((20, 60), up=-14))
    mouse.key("Del")
    mouse.key("Del")
    assert document.model.supports == beam.supports[1:]
    mouse.menu((140, 60), "Delete")
    assert not (document.model.points or document.model.loads)


def test_a_mirror_names_what_it_leaves_on_its_line(mouse, window, show):
    loads = (Load("A", force=(0, -1)), Load("C", force=(1, -2)))
    show(replace(rectangles([(20, 20), (60, 50)]), supports=(Support("B-C", "x"),), loads=loads))
    mouse.key("I")
    mouse.click((60, 20))
    mouse.click((60, 50))
    assert "mirror line: support 1 and load 2." in window.banner.text


def test_move_copy_mirror_and_split(mouse, document, show):
    show(rectangles([(20, 20), (60, 50)]))
    mouse.key("V")
    mouse.click((20, 20))
    mouse.click((10, 10))
    assert document.model.points["C"] == (50, 40)
    mouse.key("Ctrl+D")
    mouse.type("40, 0")
    mouse.key("Ctrl+A")
    mouse.key("I")
    mouse.click((10, 40))
    mouse.click((90, 40))
    assert (len(document.model.blocks), len(document.model.points)) == (4, 9)
    mouse.key("K")
    mouse.click((20, 12))
    assert {(20, 10), (20, 40), (20, 70)} < set(document.model.points.values())
    assert area(document.model) == pytest.approx(4800)
    assert not faults(document.model)


def test_a_double_click_goes_to_the_properties(mouse, two):
    mouse.double_click((80, 60))
    assert QApplication.focusWidget().objectName().startswith("properties.")


def test_the_right_button_pans_and_f_fits(mouse, two):
    before = mouse.pixel((20, 20))
    mouse.drag((100, 100), mouse.beside((100, 100), -300), button=RIGHT)
    assert mouse.pixel((20, 20)).x() == before.x() - 300 < 0
    mouse.key("F")
    assert 0 < mouse.pixel((20, 20)).x() < mouse.pixel((180, 20)).x() < mouse.canvas.width()


def test_the_mesh_view_numbers_and_picks(mouse, window, document, two):
    mouse.key("Ctrl+2")
    plain = mouse.canvas.grab().toImage()
    mouse.key("N")
    assert mouse.canvas.grab().toImage() != plain
    mouse.click((123, 23))
    corners = document.mesh.nodes[document.mesh.element(window.workspace.element).nodes[0]]
    assert corners.min(axis=0).tolist() == [120, 20]
    mouse.click((180, 60))
    assert document.mesh.nodes[window.workspace.node].tolist() == [180, 60]
