from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from blockfem.core import Load, Support, Tie, solve
from blockfem.core.edits import add_member, new_model
from blockfem.core.meshing import build_mesh
from blockfem.core.model import Cells, GivenMesh, Region
from support.mouse import CTRL, LEFT, SHIFT
from support.properties import Form
from support.sketches import rectangles


@pytest.fixture
def sheet(show):
    """The block ABCD, and a beam from C to E."""
    return show(add_member(rectangles([(20, 20), (80, 60)]), (80, 60), (180, 60))[0])


def test_each_kind_of_support(mouse, document, sheet):
    mouse.key("U")
    for kind, place, text, expected in [
        ("fixed", (180, 60), "", Support("E", ("x", "y", "rotation"))),
        ("pinned", (180, 60), "", Support("E", ("x", "y"))),
        ("roller", (20, 45), "", Support("D-A", roller=90)),
        ("along", (40, 20), "", Support("A-B", roller="along")),
        ("inclined", (80, 20), "-20", Support("B", roller=-20)),
        ("spring", (131, 60), "2 kN/mm", Support("F", spring={"y": 2000})),
        ("settlement", (180, 60), "-0.5", Support("E", ("x",), {"y": -0.5})),
    ]:
        steps = document.history.count()
        mouse.push(mouse.canvas.strip.buttons[kind])
        mouse.click(place)
        if text:
            mouse.type(text)
        assert document.model.supports[-1] == expected
        assert document.history.count() == steps + 1
    assert document.model.points["F"] == (130, 60)
    mouse.tool("support", "tie")
    mouse.click((20, 60))
    mouse.click((130, 60))
    assert document.model.ties == (Tie((("D", "x", 1), ("F", "x", -1))),)


def test_each_kind_of_load(mouse, document, sheet):
    mouse.key("L")
    for kind, place, text, expected in [
        ("auto", (180, 60), "2 kN", Load("E", force=(0, -2000))),
        ("auto", (20, 45), "7", Load("D-A", traction=(-7, 0))),
        ("auto", (150, 60), "1 to 3", Load("beam1", distributed=((0, -1), (0, -3)))),
        ("auto", (40, 40), "0.1, 0", Load("block1", body_force=(0.1, 0))),
        ("force", (111, 60), "30, -40", Load("beam1", force=(30, -40), at=30)),
        ("moment", (161, 60), "-5", Load("beam1", moment=-5, at=80)),
        ("pressure", (40, 20), "1 to 2", Load("A-B", pressure=(1, 2))),
        ("traction", (80, 30), "5 < 90", Load("B-C", traction=(0, 5))),
        ("gravity", (100, 100), "", Load(gravity=(0, -9810))),
        ("force", (41, 60), "9", Load("F", force=(0, -9))),
    ]:
        mouse.push(mouse.canvas.strip.buttons[kind])
        mouse.click(place)
        mouse.type(text)
        assert document.model.loads[-1] == expected
    assert document.model.points["F"] == (40, 60)
    assert document.history.count() == 10


def test_supports_and_loads_go_on_typed_places(mouse, document, sheet):
    mouse.key("U")
    mouse.type("180, 60")
    mouse.key("L")
    mouse.key("Tab")
    mouse.type("179.3, 70")
    assert "Nothing there" in mouse.canvas.entry.complaint.text()
    mouse.key("Esc")
    mouse.type("179.3, 60")
    mouse.type("8")
    assert document.model.supports == (Support("E", ("x", "y", "rotation")),)
    assert document.model.loads == (Load("beam1", force=(0, -8), at=99.3),)


def test_a_drag_loads_part_of_a_member(mouse, document, sheet):
    mouse.key("L")
    mouse.drag((160, 60), (100, 62))
    mouse.type("4")
    assert document.model.loads == (Load("beam1", distributed=(0, -4), span=(20, 80)),)


def test_heat_takes_a_number_or_a_formula(mouse, document, sheet):
    mouse.key("T")
    mouse.click((40, 40))
    mouse.type("y / 2 + 20")
    mouse.tool("heat", "all")
    mouse.click((100, 100))
    mouse.type("80")
    assert document.model.loads == (Load("block1", temperature_rise="y / 2 + 20"), Load(temperature_rise=80))


def test_a_value_counts_without_enter_and_keys_work_over_an_offered_one(mouse, window, document, sheet):
    mouse.key("L")
    mouse.click((180, 60))
    mouse.type("77", enter=False)
    mouse.click((20, 45))
    assert document.model.loads[0].force == (0, -77)
    mouse.key("Ctrl+Z")
    assert len(document.model.loads) == 1
    assert not mouse.canvas.entry.isVisible()
    mouse.click((20, 45))
    mouse.key("U")
    assert window.workspace.actions["support"].isChecked()


def test_the_context_menu_adds_a_load_where_it_was_opened(mouse, document, sheet):
    mouse.menu((40, 20), "Add load", "Pressure")
    mouse.type("3")
    assert document.model.loads == (Load("A-B", pressure=3),)


def test_groups_nodes_and_runs_of_an_imported_mesh(mouse, document, show):
    mesh = build_mesh(rectangles([(20, 20), (180, 80)]))
    (cells,) = mesh.sets
    ends = cells.nodes[:, [0, 1]]
    bottom = ends[(mesh.nodes[ends][..., 1] == 20).all(axis=1) & (mesh.nodes[ends][..., 0] < 110).all(axis=1)]
    given = GivenMesh(mesh.nodes, mesh.node_numbers, (Cells("Q8", cells.nodes, mesh.element_numbers),))
    given = replace(given, edge_groups={"foot": bottom}, cell_groups={"first": np.array([0])})
    show(replace(new_model(), mesh=given, regions={"all": Region("steel")}))
    mouse.key("U")
    mouse.click((45, 20))
    mouse.click((20, 45))
    mouse.key("L")
    mouse.click((180, 45))
    mouse.type("2")
    mouse.click((100, 80), SHIFT)
    mouse.type("30")
    mouse.click((45, 20), CTRL)
    mouse.type("1")
    mouse.key("T")
    mouse.click((24, 24))
    model = document.model
    assert (model.supports[0].on, model.loads[-1].on) == (("foot",), ("first",))
    assert solve(model).equilibrium.reactions[:2] == pytest.approx((-2 * 60, 30 + 160), rel=1e-6)
    mouse.key("R")
    mouse.click((0, 0))
    assert "imported mesh" in mouse.told[-1]


def test_a_box_takes_the_sides_points_or_parts_inside_it(mouse, document, show):
    show(rectangles([(20, 20), (120, 40)], [(20, 40), (120, 60)]))
    mouse.key("U")
    mouse.drag((10, 10), (30, 70))
    mouse.tool("load", "force")
    mouse.drag((110, 30), (130, 70))
    mouse.type("4")
    mouse.key("T")
    mouse.drag((10, 10), (130, 70))
    mouse.type("9")
    assert document.model.supports == (Support(("D-A", "F-D"), ("x", "y")),)
    assert document.model.loads == (Load(("C", "E"), force=(0, -4)), Load(("block1", "block2"), temperature_rise=9))
    assert document.history.count() == 3


def test_the_on_list_offers_everything(mouse, window, document, sheet):
    mouse.key("T")
    mouse.click((40, 40))
    Form(window).click("on")
    mouse.key("Alt+Down")
    menu = QApplication.activePopupWidget()
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[0]).center())
    assert document.model.loads[0].on == ()
