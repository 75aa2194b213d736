from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMenu

from blockfem.core import Load, Support
from blockfem.core.meshing.divisions import block_divisions
from blockfem.core.problems import Item
from blockfem.gui.inspector import tree_rows
from blockfem.gui.inspector.outline import Case
from support.models import plate
from support.mouse import CTRL, LEFT, PLAIN, Mouse

STEEL, PLATE = Item("material", "steel"), Item("block", "plate")
LOADS = [Load("B-C", "dead", traction=(10, 0)), Load("C", "live", force=(0, -5)), Load("B", "dead", force=(1, 0))]
MODEL = plate(units="N-mm", supports=[Support("A-D", ["x", "y"])], loads=LOADS, combinations={"all": {"dead": 2}})


@pytest.fixture
def tree(window, show):
    show(MODEL)
    return window.frame.panel("model")


@pytest.fixture
def mouse(window):
    return Mouse(window)


def spot(tree, entry):
    tree.scrollTo(index := tree.index_of(entry))
    return tree.visualRect(index).topLeft() + QPoint(20, 8)


def choose(tree, entry, keys=PLAIN):
    QTest.mouseClick(tree.window().windowHandle(), LEFT, keys, tree.viewport().mapTo(tree.window(), spot(tree, entry)))


def chosen(tree):
    return [tree.rows.entry(index) for index in tree.selectedIndexes()]


def test_selection_goes_both_ways(tree, document):
    choose(tree, PLATE)
    choose(tree, Item("load", 1), CTRL)
    assert document.selection == (PLATE, Item("load", 1))
    document.select((Item("side", "C-B"),))
    assert chosen(tree) == [Item("side", "B-C")]
    assert tree.viewport().rect().contains(tree.visualRect(tree.currentIndex()).center())
    document.select((STEEL,))
    assert not tree.isExpanded(tree.rows.branch("side"))
    choose(tree, Item("model"))
    assert (document.selection, chosen(tree)) == ((), [Item("model")])


def test_a_click_on_the_canvas_shows_in_the_tree(tree, mouse):
    mouse.click((1.3, 0.9))
    assert chosen(tree) == [PLATE]


def test_rows_say_their_main_values(tree):
    entries = [STEEL, PLATE, Item("support", 0), Item("load", 0), Case("case", "dead"), Item("point", "C")]
    assert [tree.rows.words(tree.index_of(entry)) for entry in entries] == [
        ("steel", "E 200000 MPa"), ("plate", "T3, steel"), ("1  A-D", "held x, y"), ("1  B-C", "10, 0 MPa"),
        ("dead", "2 loads"), ("C", "4, 2"),
    ]  # fmt: skip


def test_rename_duplicate_and_delete_by_keys(tree, mouse, document):
    choose(tree, STEEL)
    mouse.key("F2")
    mouse.type("mild")
    assert (document.model.blocks["plate"].material, chosen(tree)) == ("mild", [Item("material", "mild")])
    assert QApplication.focusWidget() is tree
    mouse.key("Ctrl+D")
    assert (list(document.model.materials), chosen(tree)) == (["mild", "mild2"], [Item("material", "mild2")])
    mouse.key("F2")
    mouse.type("mild")
    assert any("in use" in label.text() for label in tree.window().banner.findChildren(QLabel))
    mouse.key("Del")
    assert list(document.model.materials) == ["mild"]
    labels = [document.history.text(index) for index in range(document.history.count())]
    assert labels == ["Rename material", "Duplicate material", "Delete material"]


def test_deleting_a_load_does_not_leave_the_next_one_selected(tree, mouse, document):
    choose(tree, Item("load", 0))
    mouse.key("Del")
    mouse.key("Del")
    assert list(document.model.loads) == LOADS[1:]


def test_enter_edits_the_main_value_and_comes_back(tree, mouse, document):
    choose(tree, Item("load", 1))
    mouse.key("Return")
    mouse.type("-2 kN")
    assert (document.model.loads[1].force, QApplication.focusWidget()) == ((0, -2000), tree)


def test_a_load_case_stands_for_its_loads(tree, mouse, document):
    choose(tree, Case("case", "dead"))
    assert document.selection == (Item("load", 0), Item("load", 2))
    mouse.key("F2")
    mouse.type("own")
    assert (document.model.cases, document.model.combinations) == (("own", "live"), {"all": {"own": 2}})
    mouse.key("Ctrl+D")
    mouse.type("twin")
    assert document.model.loads[3:] == tuple(replace(LOADS[index], case="twin") for index in (0, 2))


def test_the_context_menu_adds_a_support(tree, document):
    at = spot(tree, Item("point", "B"))
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, tree.viewport().mapToGlobal(at))
    QApplication.sendEvent(tree.viewport(), event)
    menu = tree.findChild(QMenu)
    action = next(action for action in menu.actions() if action.text() == "Add support")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    assert (document.model.supports[1], document.selection) == (Support("B", ["x", "y"]), (Item("support", 1),))


def test_problems_mark_their_items_and_branches(tree, document):
    document.edit("Break", replace(MODEL, loads=[*LOADS, Load("<i>nowhere", force=(1, 1))]))
    rows, faulty = tree.rows, tree.index_of(Item("load", 3))
    marks = [rows.severity(index) for index in (faulty, rows.branch("load"), tree.index_of(Item("load", 0)))]
    assert marks == ["error", "error", ""]
    assert "&lt;i&gt;nowhere" in faulty.data(Qt.ItemDataRole.ToolTipRole)
    document.undo()
    assert rows.severity(rows.branch("load")) == ""


def test_only_rows_in_sight_are_worded_and_a_drag_relists_nothing(tree, document, monkeypatch):
    many = replace(MODEL, points={**MODEL.points, **{f"P{n}": (n, -1) for n in range(1000)}})
    worded, listed, describe = [], [], tree_rows.described
    monkeypatch.setattr(tree_rows, "described", lambda model, entry: worded.append(entry) or describe(model, entry))
    document.edit("Add", many)
    document.select((Item("point", "P900"),))
    tree.viewport().repaint()
    assert Item("point", "P900") in worded and len(set(worded)) < 60
    monkeypatch.setattr(tree_rows, "keys_of", lambda *arguments: listed.append(arguments))
    document.preview(replace(many, points={**many.points, "P900": (7, 7)}))
    QTest.qWait(150)
    assert not listed
    monkeypatch.undo()
    document.revert()


def test_the_model_menu(tree, window, document):
    actions = window.workspace.actions
    for name in ("new material", "new section", "new combination", "new tie", "element Q8", "refine"):
        actions[name].trigger()
    model = document.model
    assert [len(each) for each in (model.materials, model.sections, model.combinations, model.ties)] == [2, 1, 2, 1]
    assert (model.blocks["plate"].element, block_divisions(model)) == ("Q8", {"plate": (8, 4)})
    for _ in range(5):
        actions["coarsen"].trigger()
    assert (block_divisions(document.model), document.history.count()) == ({"plate": (1, 1)}, 9)


def test_a_new_load_case_takes_the_selected_loads(tree, window, mouse, document):
    choose(tree, Item("load", 2))
    window.workspace.actions["new case"].trigger()
    mouse.type("wind")
    assert [load.case for load in document.model.loads] == ["dead", "live", "wind"]
