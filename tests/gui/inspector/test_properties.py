from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from blockfem.core import Block, Load, Material, Section, Support, load, solve
from blockfem.core.edits import add_patches, new_model, plate_with_hole
from blockfem.core.meshing.divisions import block_divisions
from blockfem.core.model.library import library_material
from blockfem.core.problems import Item
from support.models import plate, span
from support.mouse import LEFT, Mouse
from support.properties import Form
from support.windows import click, settle

STEEL, PLATE, LOAD, SUPPORT = Item("material", "steel"), Item("block", "plate"), Item("load", 0), Item("support", 0)
PULLED = plate(units="N-mm", supports=[Support("A-D", ["x", "y"])], loads=[Load("B-C", traction=(10, 0))])
TWO = replace(
    PULLED,
    points={**PULLED.points, "E": (4, 5), "F": (0, 5)},
    blocks={**PULLED.blocks, "top": Block(("D", "C", "E", "F"), (4, 3), "Q4", "steel", 2)},
)


def test_a_typed_value_is_one_labelled_undo_step(form, show, document):
    show(PULLED, STEEL)
    assert "MPa" in form.said()
    form.set("E", "70 GPa")
    assert document.model.materials["steel"].E == 70_000
    assert (form.text("E"), document.history.count()) == ("70000", 1)
    assert document.history.undoText() == "Change Young's modulus"
    Mouse(form.window).key("Ctrl+Z")
    assert (document.model, form.text("E")) == (PULLED, "200000")


def test_bad_input_stays_to_be_corrected_and_changes_nothing(form, show, document):
    show(PULLED, PLATE)
    for key, text, reason in [
        ("thickness", "-2", "above zero"),
        ("thickness", "3 kN", "is for a force"),
        ("divisions.0", "2.5", "whole number"),
        ("name", "A", "is in use"),
        ("corners", "A B Z", "Nothing is called 'Z'"),
    ]:
        form.set(key, text)
        assert reason in form.said()
        assert (form.text(key), document.history.count()) == (text, 0)
        QTest.keyClick(form.editor(key), Qt.Key.Key_Escape)
        assert reason not in form.said()
        assert form.text(key) != text


def test_refused_typing_does_not_pass_to_the_next_item(form, show, document):
    show(TWO, PLATE)
    form.set("thickness", "-2")
    document.select((Item("block", "top"),))
    assert (form.text("thickness"), document.model) == ("2", TWO)


def test_typing_counts_when_the_user_clicks_elsewhere(form, show, document):
    show(TWO, PLATE)
    form.type("thickness", "7")
    Mouse(form.window).click((2, 3.5))
    assert [block.thickness for block in document.model.blocks.values()] == [7, 2]


def test_an_ambiguous_number_is_asked_about(form, show, document):
    show(PULLED, LOAD)
    form.set("traction.x", "1,500")
    assert document.model == PULLED
    click(form.panel, "1.5")
    assert document.model.loads[0].traction == (1.5, 0)


def scrub(form, key, pixels):
    """Press on the field's unit and move sideways. Returns where the pointer is."""
    unit, handle = form.editor(key).parent().unit, form.window.windowHandle()
    start = unit.mapTo(form.window, unit.rect().center())
    QTest.mousePress(handle, LEFT, pos=start)
    for step in (1, 2, 3):
        QTest.mouseMove(handle, start + QPoint(pixels * step // 3, 0))
    return start + QPoint(pixels, 0)


def test_scrubbing_previews_and_is_one_undo_step(form, show, document):
    show(PULLED, LOAD)
    end = scrub(form, "traction.x", -30)
    assert (document.model.loads[0].traction, document.history.count()) == ((7, 0), 0)
    QTest.mouseRelease(form.window.windowHandle(), LEFT, pos=end)
    assert (document.model.loads[0].traction, document.history.count(), document.previewing) == ((7, 0), 1, False)


@pytest.mark.parametrize("keys", ["Esc", "Ctrl+Z"])
def test_scrubbing_can_be_given_up(form, show, document, keys):
    mouse = Mouse(form.window)
    show(PULLED, Item("point", "C"))
    end = scrub(form, "x", -30)
    assert document.model != PULLED
    mouse.key(keys)
    QTest.mouseMove(form.window.windowHandle(), end - QPoint(9, 0))
    QTest.mouseRelease(form.window.windowHandle(), LEFT, pos=end)
    assert (document.model, document.history.count(), form.text("x")) == (PULLED, 0, "4")


def test_the_wheel_never_changes_a_choice(form, show, document):
    show(PULLED, PLATE)
    at, buttons, keys = QPointF(5, 5), Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    wheel = QWheelEvent(at, at, QPoint(), QPoint(0, -120), buttons, keys, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(form.editor("element"), wheel)
    assert document.model == PULLED


def test_divisions_carry_to_the_neighbour(form, show, document):
    show(TWO, PLATE)
    form.set("divisions.0", "9")
    assert block_divisions(document.model) == {"plate": (9, 2), "top": (9, 3)}
    document.select((Item("side", "E-C"),))
    form.set("divisions", "6")
    assert block_divisions(document.model) == {"plate": (9, 2), "top": (9, 6)}


def test_several_items_share_their_fields(form, show, document):
    show(TWO, PLATE, Item("block", "top"))
    assert {"name", "corners", "thickness"} & set(form.keys()) == {"thickness"}
    assert (form.text("thickness"), form.editor("thickness").placeholderText()) == ("", "various")
    assert form.text("material") == "steel"
    form.set("thickness", "1/4")
    form.set("element", "Q8")
    form.set("material", "aluminium")
    assert {(b.thickness, b.element, b.material) for b in document.model.blocks.values()} == {(0.25, "Q8", "aluminium")}
    assert (list(document.model.materials), document.history.count()) == (["steel", "aluminium"], 3)
    assert document.model.materials["aluminium"].E == 70_000


def test_a_mixed_selection_can_be_narrowed(form, show, document):
    show(TWO, PLATE, Item("point", "A"), Item("point", "B"))
    assert "1 block and 2 points" in form.said()
    form.click("only.point")
    form.set("y", "-1")
    assert [document.model.points[name] for name in "AB"] == [(0, -1), (4, -1)]


def test_renaming_keeps_the_selection_and_the_references(form, show, document):
    show(PULLED, Item("point", "B"))
    form.set("name", "گوشه")
    assert document.selection == (Item("point", "گوشه"),)
    assert (document.model.loads[0].on, document.model.blocks["plate"].corners[1]) == (("گوشه-C",), "گوشه")


def test_a_library_material_does_not_keep_the_name_of_another(form, show, document):
    show(PULLED, STEEL)
    form.set("library", "concrete")
    assert document.model.materials == {"concrete": Material(30_000, 0.2, 1e-5, 2.4e-9)}
    assert document.model.blocks["plate"].material == "concrete"


def test_changing_units_asks_whether_to_convert(form, show, document):
    show(PULLED)
    form.window.workspace.outcome.pin(((4, 2),))
    form.set("units", "N-m")
    assert document.model == PULLED
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Escape)
    assert (form.text("units"), "Converting" in form.said()) == ("N, mm, MPa", False)
    form.set("units", "N-m")
    click(form.panel, "Convert")
    assert (document.model.points["C"], document.model.materials["steel"].E) == ((0.004, 0.002), 2e11)
    assert form.window.workspace.outcome.probes == ((0.004, 0.002),)
    canvas = form.window.workspace.canvas
    assert (canvas.viewport.pixel((0.004, 0)) - canvas.viewport.pixel((0, 0))).x() > canvas.width() / 3
    form.set("units", "lbf-in")
    click(form.panel, "Keep numbers")
    assert (document.model.units, document.model.points["C"]) == ("lbf-in", (0.004, 0.002))
    assert document.history.count() == 2


def test_a_library_material_stays_the_same_material_when_the_numbers_are_kept(form, show, document):
    materials = {"steel": library_material("steel", "N-mm"), "own": Material(5.0)}
    show(replace(PULLED, materials=materials))
    form.set("units", "N-m")
    click(form.panel, "Keep numbers")
    assert [each.E for each in document.model.materials.values()] == [210e9, 5]


def test_a_library_material_follows_the_units_that_a_model_is_given_later(form, show, document):
    show(replace(PULLED, units=None, materials={"steel": library_material("steel", None)}))
    form.set("units", "N-mm")
    assert (document.model.materials["steel"].E, document.model.materials["steel"].density) == (210e3, 7.85e-9)


def test_the_first_library_material_of_a_meshgen_file_asks_for_units(form, show, document):
    show(replace(PULLED, units=None, materials={"material 1": Material(0.0)}), Item("material", "material 1"))
    form.set("library", "steel")
    click(form.panel, "N, mm, MPa")
    assert (document.model.units, document.model.materials["material 1"].E) == ("N-mm", 210e3)


def test_a_new_model_changes_units_without_a_question(form, document):
    form.set("units", "kN-m")
    assert (document.model.units, document.model.materials["steel"].E) == ("kN-m", 210e6)


def test_the_settings_of_the_model(form, show, document):
    show(PULLED)
    for key, value in {
        "title": "<b>x</b>",
        "plane": "strain",
        "type": "vibration",
        "modes": "۳",
        "gravity": True,
    }.items():
        form.set(key, value)
    model = document.model
    assert (model.title, model.plane, model.analysis.type, model.analysis.modes) == (
        "<b>x</b>",
        "strain",
        "vibration",
        3,
    )
    assert model.loads[1].gravity == (0, -9810)
    form.set("gravity", False)
    assert document.model.loads == PULLED.loads


def test_sides_bend_into_arcs(form, show, document):
    show(PULLED, Item("side", "C-B"))
    form.set("shape", "arc")
    assert form.text("radius") == "1.4142136"
    form.set("radius", "5/4")
    (side,) = document.model.sides.values()
    assert side.arc and side.mid == pytest.approx((4.5, 1))
    form.set("radius", "0.5")
    assert "at least 1." in form.said()
    form.set("shape", "straight")
    assert document.model == PULLED


@pytest.mark.parametrize("count", [1, 4])
def test_the_arcs_of_a_hole_size_the_whole_hole(form, show, document, count):
    model, _ = add_patches(new_model(), plate_with_hole((0, 0), (100, 60), (50, 30), 10))
    show(model, *[Item("side", name) for name, side in model.sides.items() if side.arc][:count])
    form.set("radius", "12")
    form.set("centre.x", "45")
    mids = [complex(*side.mid) for side in document.model.sides.values() if side.arc]
    assert [abs(mid - (45 + 30j)) for mid in mids] == pytest.approx([12] * len(mids))


def test_a_cantilever_set_up_in_the_panel_has_the_textbook_deflection(form, show, document):
    show(replace(span({"A": ("x", "y")}), units="kN-m"), SUPPORT)
    form.set("fix.rotation", True)
    document.select((Item("section", "s"),))
    for key, value in {"shape": "rectangle", "width": "200 mm", "depth": "0,5", "shear": False}.items():
        form.set(key, value)
    document.select((Item("member", "ab"),))
    form.click("add_load")
    for key, value in {"distributed.varies": True, "distributed.y": "-6", "distributed.end.y": "0"}.items():
        form.set(key, value)
    assert document.model.sections["s"] == Section(shape="rectangle", width=0.2, depth=0.5, shear=False)
    tip = -6 * 8**4 / (30 * 200e6 * 0.2 * 0.5**3 / 12)
    assert solve(document.model).probe(8, 0)["uy"] == pytest.approx(tip, rel=1e-3)


@pytest.mark.parametrize(("angle", "way", "left"), [(0, "y", None), (-90, "x", None), (0, "x", 0), (30, "y", 30)])
def test_a_settlement_replaces_a_roller_that_it_would_contradict(form, show, document, angle, way, left):
    show(replace(PULLED, supports=(Support("A", roller=angle),)), SUPPORT)
    form.set(f"displacement.{way}", -0.1)
    assert document.model.supports[0] == Support("A", displacement={way: -0.1}, roller=left)


def test_a_support_becomes_a_roller_or_a_settlement(form, show, document):
    show(PULLED, SUPPORT)
    form.set("displacement.y", "-0,1")
    assert document.model.supports[0] == Support("A-D", ["x"], {"y": -0.1})
    form.set("displacement.y", "")
    assert document.model == PULLED
    form.set("roller.kind", "angle")
    form.set("roller", "pi/6 rad")
    assert document.model.supports[0] == Support("A-D", roller=30)


def test_heat_takes_a_number_or_a_formula(form, show, document):
    show(PULLED, PLATE)
    form.click("add_heat")
    for text, value in [("20 + 0.5 * y", "20 + 0.5 * y"), ("90 °F", 50), ("1/0", 50), ("2 y", 50)]:
        form.set("temperature_rise", text)
        assert document.model.loads[1].temperature_rise == value
    assert "Write a product as" in form.said()


def test_groups_of_an_imported_mesh_are_names_to_pick(form, show, document, pytestconfig):
    show(load(pytestconfig.rootpath / "tests/core/files/model_file/format_1/embedded.toml"), SUPPORT)
    QTest.keyClick(form.editor("on"), Qt.Key.Key_Tab)
    form.click("on")
    QTest.keyClick(form.window.windowHandle(), Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    menu = form.panel.findChild(QMenu)
    assert {action.text(): action.isChecked() for action in menu.actions()} == {"left side": True, "bottom": False}
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[1]).center())
    assert document.model.supports[0].on == ("left side", "node 20", "bottom")
    document.select((Item("region", "tip"),))
    form.set("material", "brass")
    assert {name: each.material for name, each in document.model.regions.items()} == {"all": "steel", "tip": "brass"}
    document.select((Item("region", "all"),))
    for thickness, of_tip in ((10, 2), (2, 2), (5, 5)):  # The tip's own 2 stays, until the rest has the same.
        form.set("thickness", thickness)
        assert [each.thickness for each in document.model.regions.values()] == [thickness, of_tip]


def test_edit_value_borrows_the_keyboard(window, show, document):
    show(PULLED, Item("point", "C"))
    mouse = Mouse(window)
    mouse.key("F2")
    QTest.keyClick(window.windowHandle(), "5")
    mouse.key("Tab")
    mouse.type("3")
    assert document.model.points["C"] == (5, 3)
    assert QApplication.focusWidget() is window.workspace.canvas


def test_the_problems_of_the_item_are_shown(window, show):
    show(replace(PULLED, materials={}), PLATE)
    assert "there is no material 'steel'" in Form(window).said()
    assert Form(window).editor("material").placeholderText() == "steel (missing)"


def test_a_large_selection_is_read_in_the_background_and_edited_as_one(form, show, document):
    loads = [Load("C", force=(index, -1)) for index in range(300)]
    show(replace(PULLED, loads=loads), *(Item("load", index) for index in range(300)))
    assert (form.text("force.x"), form.text("force.y")) == ("", "-1")
    form.set("force.y", "-5")
    form.set("force.x", "2")
    assert (set(document.model.loads), document.history.count()) == ({Load("C", force=(2, -5))}, 2)


def test_one_support_or_load_is_added_on_all_that_is_selected(form, show, document):
    show(PULLED, Item("side", "D-A"), Item("point", "B"))
    assert {"add_support", "add_load"} & set(form.keys()) == {"add_support"}
    form.click("add_support")
    assert document.model.supports == (Support(["D-A", "B"], ["x", "y"]),)
    document.select((Item("side", "A-B"), Item("side", "C-D")))
    form.click("add_load")
    form.set("pressure", "2 bar")
    assert document.model.loads[1] == Load(["A-B", "C-D"], pressure=0.2)


def test_a_shortcut_sees_what_has_just_been_typed(form, show, document):
    mouse = Mouse(form.window)
    show(PULLED, LOAD)
    form.type("traction.x", "25")
    mouse.key("F5")
    settle(form.window)
    assert form.window.workspace.outcome.result.model.loads[0].traction == (25, 0)


def test_tab_goes_down_the_fields_after_the_form_has_changed(form, show, document):
    mouse = Mouse(form.window)
    show(PULLED, LOAD)
    form.set("traction.varies", True)
    visited = []
    for _ in range(4):
        mouse.key("Tab")
        visited.append(QApplication.focusWidget().objectName().removeprefix("properties.traction."))
    assert visited == ["x", "y", "end.x", "end.y"]


def test_the_first_click_in_a_field_selects_its_value_and_the_second_places_the_cursor(form, show, document):
    show(PULLED, LOAD)
    mouse, line = Mouse(form.window), form.editor("traction.x")
    mouse.push(line)
    mouse.type("1.5")
    assert document.model.loads[0].traction == (1.5, 0)
    mouse.push(line)
    mouse.type("7")
    assert document.model.loads[0].traction == (7, 0)
    mouse.push(line)
    QTest.qWait(QApplication.doubleClickInterval() + 50)
    mouse.push(line)
    mouse.type("5")
    assert document.model.loads[0].traction == (75, 0)
