"""The Working, System, Tables and Lab panels, worked with the mouse and the keyboard."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMenu

from blockfem.core import Load, Support, load, with_element
from blockfem.core.edits.items import has_item
from blockfem.core.labs import lab_model, labs
from blockfem.core.problems import Item
from blockfem.core.working import Subject
from blockfem.gui.lab import following
from blockfem.gui.lab.figures import Shape, Sparsity
from blockfem.gui.lab.pieces import Bracketed
from support.models import plate
from support.mouse import LEFT, SHIFT, Mouse
from support.properties import Form
from support.windows import settle

TRIANGLES = load(Path(__file__).parents[2] / "cases" / "two_triangles.toml")


def begin(window, model, solved=True):
    window.files.take(model)
    settle(window)
    mouse = Mouse(window)
    if solved:
        mouse.key("F5")
        settle(window)
    return mouse


def panel_of(window, name):
    panel = window.frame.panel(name)
    settle(window)
    return panel


def click_in(window, widget, point, keys=Qt.KeyboardModifier.NoModifier):
    QTest.mouseClick(window.windowHandle(), LEFT, keys, widget.mapTo(window, point))
    settle(window)


def choose(window, panel, title):
    (item,) = panel.steps.findItems(title, Qt.MatchFlag.MatchExactly)
    panel.steps.scrollToItem(item)
    click_in(window, panel.steps.viewport(), panel.steps.visualItemRect(item).center())
    assert panel.sheet.step.title == title
    panel.grab()


def pieces(panel, kind):
    return [piece for _, piece in panel.sheet.placed if isinstance(piece, kind)]


def term(panel, row, column):
    shown = pieces(panel, Bracketed)[0].shown
    at = [[label.name for label in each].index(name) for each, name in ((shown.rows, row), (shown.columns, column))]
    return shown.factor, shown.cells[at[0]][at[1]], shown.lit[at[0]][at[1]]


def column(panel, header):
    lines = panel.view.model()
    place = [lines.headerData(each, Qt.Orientation.Horizontal) for each in range(lines.columnCount())].index(header)
    return [lines.index(row, place).data() for row in range(lines.rowCount())]


def show_table(window, kind):
    panel = panel_of(window, "tables")
    place = [panel.kinds.tabText(each) for each in range(4)].index(kind)
    click_in(window, panel.kinds, panel.kinds.tabRect(place).center())
    return panel


def click_row(window, panel, row, keys=Qt.KeyboardModifier.NoModifier):
    click_in(window, panel.view.viewport(), panel.view.visualRect(panel.view.model().index(row, 0)).center(), keys)


@pytest.fixture(params=[following.QUICK, 0], ids=["at once", "on a thread"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(following, "QUICK", request.param)


def test_a_student_finds_k_and_C_of_the_two_triangles(window, either_way):
    mouse = begin(window, TRIANGLES, solved=False)
    mouse.key("W")
    mouse.click((1, 1.5))
    settle(window)
    assert window.frame.groups["bottom"].front == "working"
    working = panel_of(window, "working")
    assert working.element.number.value() == 2
    mouse.click((2, 0.5))
    settle(window)
    assert term(working, "B x", "B x")[:2] == ("10⁷", "0.98333")
    system = panel_of(window, "system")
    assert (term(system, "B x", "B x"), term(system, "D x", "D x")[2]) == (("10⁷", "0.98333", True), False)
    mouse.click((1, 1.5))
    settle(window)
    assert system.isVisible()
    assert (term(system, "B x", "B x")[2], term(system, "D x", "D x")[2]) == (False, True)
    choose(window, system, "Penalty constant C")
    assert system.sheet.step.matrices[-1].values == pytest.approx(1.4e11)


def test_assembly_goes_element_by_element(window):
    mouse, system = begin(window, lab_model("1-springs")), panel_of(window, "system")
    choose(window, system, "Assembly")
    assert term(system, "B x", "B x")[1] == "100"
    mouse.push(system.element.on)
    assert (term(system, "B x", "B x")[1], term(system, "C x", "C x")[1]) == ("300", "200")
    assert window.workspace.element == 1


def test_stepping_to_an_element_and_through_its_gauss_points(window):
    mouse = begin(window, plate(element="Q4", divisions=(4, 2)), solved=False)
    mouse.key("W")
    mouse.type("7")
    working = panel_of(window, "working")
    assert (window.workspace.element, working.element.number.value()) == (6, 7)
    mouse.type("9")
    assert any("no element 9" in label.text() for label in mouse.canvas.entry.findChildren(QLabel))
    mouse.key("Esc")
    mouse.push(working.element.number)
    mouse.key("Ctrl+A")
    mouse.type("3")
    mouse.key("Up")
    assert window.workspace.element == 3
    choose(window, working, "Strain matrix B")
    slopes = set()
    for point in range(4):
        assert working.sheet.step.point == point
        slopes.add(tuple(working.sheet.step.matrices[0].values[2].round(4)))
        mouse.push(working.point.on)
    assert len(slopes) == 4
    assert {abs(each) for row in slopes for each in row} == {0.7887, 0.2113}


def test_shape_functions_at_a_typed_point_and_at_the_probe(window):
    corners = (1.5, 2), (7, 3.5), (4, 7)
    held = {"supports": [Support("A-B", ("x", "y"))], "loads": [Load("C", force=(1, 0))]}
    mouse = begin(window, plate(corners, divisions=(1, 1), **held))
    mouse.key("W")
    working = panel_of(window, "working")
    choose(window, working, "Shape functions")
    assert len(pieces(working, Shape)) == 3
    mouse.key("W")
    mouse.type("4, 7")
    assert pieces(working, Bracketed)[0].shown.cells == [["0"], ["0"], ["1"]]
    mouse.key("P")
    mouse.type("3.85, 4.8")
    settle(window)
    assert pieces(working, Bracketed)[0].shown.cells == [["0.3"], ["0.2"], ["0.5"]]


def test_every_step_of_a_member_and_of_a_large_system_is_drawn(window):
    begin(window, lab_model("6-deep-beam"))
    for name, last in (("working", "Geometric stiffness"), ("system", "Buckling factors")):
        panel = panel_of(window, name)
        titles = [panel.steps.item(row).text() for row in range(panel.steps.count())]
        assert titles[-1] == last
        for title in titles:
            choose(window, panel, title)
    choose(window, panel, "K before supports")
    assert len(pieces(panel, Sparsity)) == 1


def test_the_working_follows_an_edit_and_drops_the_old_answer(window, qtbot):
    mouse, working = begin(window, TRIANGLES), panel_of(window, "working")
    document = window.workspace.document
    choose(window, working, "Stress")
    document.edit("Free", replace(document.model, supports=()))
    qtbot.waitUntil(lambda: working.sheet.step.title != "Stress")
    assert "Solve" in working.sheet.message
    mouse.key("Ctrl+Z")
    mouse.key("F5")
    qtbot.waitUntil(lambda: working.sheet.step.title == "Stress")
    window.files.take(replace(TRIANGLES, blocks={}, supports=(), loads=()))
    assert working.sheet.step is None


def test_hidden_panels_do_nothing_during_a_drag(window, monkeypatch):
    mouse = begin(window, TRIANGLES, solved=False)
    panels = [panel_of(window, name) for name in ("tables", "system", "working")]
    mouse.key("F9")
    assert not any(each.isVisible() for each in panels)
    with monkeypatch.context() as patch:
        patch.setattr(Subject, "__init__", lambda *_: pytest.fail("A hidden panel looked at the model."))
        mouse.drag((3, 2), (3, 1.5))
        settle(window)
    height = window.workspace.document.model.points["C"][1]
    assert height < 2
    working = panel_of(window, "working")
    choose(window, working, "Jacobian and area")
    assert working.sheet.step.matrices[-1].values == pytest.approx(3 * height / 2)


def test_copying_a_matrix_by_key_and_from_the_menu(window):
    mouse, working = begin(window, TRIANGLES), panel_of(window, "working")
    choose(window, working, "Material matrix D")
    mouse.key("Ctrl+C")
    settle(window)
    assert QApplication.clipboard().text().splitlines()[1].split("\t")[1:] == ["32000000", "8000000", "0"]
    choose(window, working, "Stiffness matrix k")
    mouse.push(working.copy)
    menu = working.copy.findChild(QMenu)
    entry = next(each for each in menu.actions() if each.text() == "Copy k for MATLAB")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
    settle(window)
    assert QApplication.clipboard().text().startswith("k = [\n    5333333.33333333, 0,")


def test_a_table_sorts_selects_and_copies(window, either_way):
    mouse, tables = begin(window, TRIANGLES), show_table(window, "Reactions")
    header = tables.view.horizontalHeader()
    heading = QPoint(header.sectionViewportPosition(5) + 20, 8)
    click_in(window, header.viewport(), heading)
    assert column(tables, "point") == ["A", "D", "B"]
    click_in(window, header.viewport(), heading)
    assert [float(each) for each in column(tables, "ry (lbf)")] == pytest.approx([820.65, 165.75, 13.593], rel=1e-4)
    click_row(window, tables, 0)
    assert window.workspace.node == window.workspace.document.mesh.point_nodes["B"]
    click_row(window, tables, 1, SHIFT)
    mouse.key("Ctrl+C")
    settle(window)
    assert [line.split("\t")[1] for line in QApplication.clipboard().text().splitlines()] == ["point", "B", "D"]
    mouse.key("W")
    mouse.click((0, 0))
    settle(window)
    assert tables.view.currentIndex().row() == 2


def test_elements_and_members_are_picked_from_their_tables(window):
    begin(window, with_element(TRIANGLES, "T6"), solved=False)
    tables = show_table(window, "Elements")
    assert column(tables, "area (in²)") == ["3", "3"]
    click_row(window, tables, 1)
    assert window.workspace.element == 1
    assert "Solve" in show_table(window, "Reactions").reason.text()
    begin(window, lab_model("1-springs"))
    assert column(show_table(window, "Members"), "axial_start (N)") == ["200", "200", "−300"]
    click_row(window, tables, 2)
    assert window.workspace.document.selection == (Item("member", "k3"),)


def follow(window, words):
    text = window.frame.groups["left"].slots["lab"].widget()
    assert text.isVisible()
    found = text.document().find(words)
    found.setPosition(found.selectionStart() + 1)
    text.setTextCursor(found)
    click_in(window, text.viewport(), text.cursorRect(found).center())


def test_a_lab_stays_in_sight_while_its_step_edits_a_property(window):
    workspace, told = window.workspace, []
    workspace.told.connect(lambda message, severity: told.append(message))
    workspace.actions["lab 5"].trigger()
    settle(window)
    follow(window, "combination's properties")
    Form(window).set("factor.unit", 50)
    assert workspace.document.model.combinations["propped"]["unit"] == 50
    assert window.frame.groups["left"].width() == 290
    follow(window, "the support at B")
    assert "no support 3" in told[-1]
    assert workspace.document.selection == (Item("combination", "propped"),)


def test_a_lab_gives_way_to_the_tree_when_another_model_is_opened(window):
    window.workspace.actions["lab 2"].trigger()
    lab = window.frame.panel("lab")
    assert lab.isVisible()
    window.files.new()
    assert window.frame.panel("model").isVisible() and not lab.isVisible()


def test_the_items_that_a_lab_names_are_in_its_model():
    named = [(lab.name, found) for lab in labs() for found in re.findall(r"\(edit:(\w+)/(\D\w*)\)", lab.text)]
    assert named and [each for name, each in named if not has_item(lab_model(name), Item(*each))] == []


def test_a_lab_opens_with_its_model_and_its_links_work(window):
    actions = window.workspace.actions
    actions["lab 1"].trigger()
    settle(window)
    assert window.workspace.document.model == lab_model("1-springs")
    for words in ("Open the bar", "Refine mesh", "Tables"):
        follow(window, words)
    assert column(panel_of(window, "tables"), "x (mm)") == ["0", "1000", "500"]
    names = {"panel": [each.name for each in window.workspace.panels], "do": [each.name for each in actions.commands]}
    for kind, name in re.findall(r"\((panel|do):(.+?)\)", "".join(each.text for each in labs())):
        assert name.replace("_", " ") in names[kind]
