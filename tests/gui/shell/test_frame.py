import re
from collections import Counter
from dataclasses import astuple, replace
from importlib.resources import files
from xml.etree import ElementTree

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QLabel

from blockfem.core import solve
from blockfem.core.problems import Item
from blockfem.gui import theme
from blockfem.gui.actions import keys_of
from blockfem.gui.shell.menus import mnemonic
from support import case
from support.mouse import Mouse
from support.windows import question, retitle


def twins(names):
    return [name for name, count in Counter(names).items() if name and count > 1]


def test_no_two_commands_share_a_name_or_a_key(window):
    names = [command.name for command in window.workspace.actions.commands]
    keys = [key.toString() for name in names for key in window.workspace.actions[name].shortcuts()]
    menu_keys = [f"Alt+{mnemonic(action.text()).upper()}" for action in window.menuBar().actions()]
    assert twins(names) == [] and twins(keys + menu_keys) == []


def test_no_two_entries_of_a_menu_share_a_mnemonic(window):
    found = {path: twins(mnemonic(action.text()) for action in menu.actions()) for path, menu in window.menus.items()}
    assert {path: letters for path, letters in found.items() if letters} == {}


def test_every_button_has_an_icon_and_a_tip_that_names_its_key(window):
    for action in window.toolbar.actions():
        if not action.isSeparator():
            assert not action.icon().isNull() and action.toolTip().endswith(f"({keys_of(action)})"), action.text()


def test_the_icons_are_one_set():
    for path in (files("blockfem.resources") / "icons").iterdir():
        if path.name != "blockfem.svg":
            svg = path.read_text(encoding="utf-8")
            assert ElementTree.fromstring(svg).get("viewBox") == "0 0 24 24", path.name
            assert set(re.findall("#[0-9a-fA-F]{3,6}", svg)) <= set(astuple(theme.LIGHT)), path.name


def test_the_toolbar_fits_a_small_screen(window):
    assert window.toolbar.sizeHint().width() <= 1366
    assert window.minimumSizeHint().width() <= 1024


def test_keys_change_the_view_and_the_tabs_follow(window):
    Mouse(window).key("Ctrl+2")
    assert (window.workspace.view, window.frame.view_bar.tabs.currentIndex()) == ("mesh", 1)


def test_a_panel_is_made_when_first_seen(window):
    slot = window.frame.groups["bottom"].slots["problems"]
    assert not slot.findChildren(QLabel)
    window.workspace.panel_wanted.emit("problems")
    assert slot.isVisible() and slot.findChildren(QLabel)


def test_every_panel_can_be_reached_by_a_key(window):
    mouse = Mouse(window)
    for group in window.frame.groups.values():
        for name, slot in group.slots.items():
            mouse.key(window.workspace.actions[f"panel {name}"].shortcut().toString())
            assert slot.isVisible() and group.isAncestorOf(QApplication.focusWidget())
    mouse.key("Esc")
    assert window.workspace.canvas.hasFocus()


def test_f6_goes_round_the_window(window):
    mouse, groups = Mouse(window), window.frame.groups
    for stop in (groups["right"], groups["bottom"], groups["left"], window.workspace.canvas):
        mouse.key("F6")
        assert stop.isAncestorOf(QApplication.focusWidget())


def test_the_right_side_shows_the_results_options_until_something_is_selected(window):
    document, right = window.workspace.document, window.frame.groups["right"]
    document.replace(case("two_triangles"))
    Mouse(window).key("Ctrl+3")
    assert right.front == "result options"
    document.select((Item("block", "plate"),))
    assert right.front == "properties"


def test_the_bottom_panels_unfold_grow_and_fold(window, qtbot):
    bottom, heights = window.frame.groups["bottom"], []
    tab = bottom.tabs.tabRect(0).center()
    for step in (
        lambda: qtbot.mouseClick(bottom.tabs, Qt.MouseButton.LeftButton, pos=tab),
        lambda: Mouse(window).key("Shift+F9"),
        lambda: qtbot.mouseClick(bottom.tabs, Qt.MouseButton.LeftButton, pos=tab),
    ):
        step()
        qtbot.wait(1)
        heights.append(bottom.height() / window.frame.height())
    assert 0.1 < heights[0] < 0.3 and heights[1] > 0.6 and heights[2] < 0.07


def test_the_layout_is_remembered_until_it_is_reset(open_window):
    first = open_window()
    first.frame.panel("problems")
    Mouse(first).key("F7")
    first.close()
    second = open_window()
    left, bottom = second.frame.groups["left"], second.frame.groups["bottom"]
    assert left.isHidden() and not bottom.folded
    second.workspace.actions["reset layout"].trigger()
    assert left.isVisible() and bottom.folded


def test_damaged_settings_are_ignored(open_window):
    (open_window.home / "settings.ini").write_text('[General]\nlayout=[1\ntheme=7\nrecent=3\ngeometry="x"\n')
    window = open_window()
    window.start(None)
    assert window.start_page.isVisible() and window.frame.groups["bottom"].folded


def test_the_theme_reaches_canvas_and_icons(window):
    def ink():
        image = theme.icon("close").pixmap(48).toImage()
        return image.pixelColor(image.rect().center()).name()

    try:
        window.workspace.actions["theme dark"].trigger()
        assert (window.workspace.scene().colours, ink()) == (theme.DARK, theme.DARK.ink)
        assert window.palette().window().color().lightness() < 128
    finally:
        window.workspace.actions["theme light"].trigger()
    assert (window.workspace.scene().colours, ink()) == (theme.LIGHT, theme.LIGHT.ink)


def test_a_message_is_plain_text_and_leaves_the_canvas_in_place(window):
    size = window.workspace.canvas.size()
    window.workspace.told.emit("<b>bold</b>", "error")
    QApplication.processEvents()
    assert window.banner.text == "<b>bold</b>" and question(window) is None
    assert all(
        each.textFormat() == Qt.TextFormat.PlainText for each in window.banner.findChildren(QLabel) if each.text()
    )
    assert window.workspace.canvas.size() == size


def test_a_message_can_be_answered_by_keys_and_an_old_error_goes_with_the_next_edit(window):
    mouse, answered = Mouse(window), []
    window.banner.tell("It failed.", "error", {"Try again": lambda: answered.append(True)})
    retitle(window, "One")
    mouse.key("F6")
    mouse.key("Return")
    assert answered and not window.banner.text
    window.banner.tell("It failed.", "error")
    retitle(window, "Two")
    assert not window.banner.text


def test_the_status_bar_shows_only_the_current_result(window, qtbot):
    workspace, status, model = window.workspace, window.status, case("two_triangles")
    workspace.document.replace(model)
    workspace.outcome.solved(solve(model))
    assert (status.counts.text(), status.equilibrium.text()) == ("8 unknowns", "Equilibrium ok")
    qtbot.waitUntil(lambda: status.error.text().endswith("%"))
    workspace.document.edit("Free", replace(model, supports=()))
    assert (status.counts.text(), status.equilibrium.text(), status.error.text()) == ("2 elements", "", "")


def test_the_status_bar_follows_the_pointer(window):
    window.workspace.document.replace(case("two_triangles"))
    Mouse(window).move((1.5, 1))
    x, y, unit = window.status.pointer.text().replace(",", "").split()
    assert abs(float(x) - 1.5) < 0.02 and abs(float(y) - 1) < 0.02 and unit == "in"


def test_a_problem_marks_and_selects_its_items(window, qtbot):
    model = case("two_triangles")
    window.workspace.document.replace(replace(model, blocks={"plate": replace(model.blocks["plate"], material="tin")}))
    entries = window.frame.panel("problems").list
    assert window.frame.groups["bottom"].tabs.tabText(0) == "Problems (1)" and "tin" in entries.item(0).text()
    qtbot.mouseClick(
        entries.viewport(), Qt.MouseButton.LeftButton, pos=entries.visualItemRect(entries.item(0)).center()
    )
    assert window.workspace.highlighted == window.workspace.document.selection == (Item("block", "plate"),)


def test_a_refused_solve_brings_the_problems_forward(window, qtbot):
    window.workspace.document.replace(replace(case("two_triangles"), supports=()))
    Mouse(window).key("F5")
    qtbot.waitUntil(window.frame.groups["bottom"].slots["problems"].isVisible)
    assert "plate" in window.frame.panel("problems").list.item(0).text()


def test_help_lists_the_shortcuts_and_the_version(window):
    Mouse(window).key("F1")
    texts = [label.text() for label in window.findChild(QDialog, "shortcuts").findChildren(QLabel)]
    assert texts[texts.index("Save") + 1].endswith("S")
    window.workspace.actions["about"].trigger()
    assert "Blockfem 0." in question(window).text()
