"""The box that asks for a new load's value: nothing that the user did not mean is left in the model, or solved."""

import pytest

from blockfem.core import Load
from blockfem.core.edits import Place, add_member, add_support, new_model
from support.properties import Form
from support.sketches import rectangles
from support.windows import settle


@pytest.fixture
def sheet(show):
    """The block ABCD, held on the left, and a beam from C to E."""
    model = add_member(rectangles([(20, 20), (80, 60)]), (80, 60), (180, 60))[0]
    return show(add_support(add_support(model, Place("D-A", "side"))[0], Place("E", "point"))[0])


@pytest.mark.parametrize(
    ("text", "key", "force"),
    [("5,0", "A", (5, 0)), ("5,0", "B", (0, -5)), ("1,000", "A", (0, -1000)), ("1,000", "", (0, -1))],
)
def test_both_readings_are_offered(mouse, document, sheet, text, key, force):
    mouse.key("L")
    mouse.click((80, 20))
    assert "Fx, Fy" in mouse.canvas.entry.prompt
    mouse.type(text)
    assert not document.model.loads
    mouse.key(key) if key else mouse.push(mouse.canvas.entry.readings[1])
    assert document.model.loads == (Load("B", force=force),)
    assert (document.history.count(), document.previewing, mouse.canvas.entry.isVisible()) == (1, False, False)


@pytest.mark.parametrize(("text", "enter"), [("5,0", True), ("3 m", False)])
def test_a_refused_value_holds_solve_back_and_goes_with_its_load(mouse, window, document, sheet, text, enter):
    mouse.key("L")
    mouse.click((80, 20))
    mouse.type(text, enter)
    mouse.key("F5")
    mouse.tool("solve")
    mouse.tool("report")
    assert window.workspace.view == "sketch"
    assert mouse.canvas.entry.complaint.isVisible()
    mouse.click((100, 110))
    assert (document.model, document.history.count()) == (sheet, 0)
    assert "not added" in mouse.told[-1]


@pytest.mark.parametrize("text", ["5e", "7"])
def test_undo_in_the_middle_of_typing_takes_back_just_the_new_load(mouse, document, sheet, text):
    mouse.key("L")
    mouse.click((80, 20))
    mouse.type("2")
    mouse.click((80, 60))
    mouse.type(text, enter=False)
    mouse.tool("undo")
    assert document.model.loads == (Load("B", force=(0, -2)),)


def test_a_value_refused_in_the_panel_holds_solve_back(mouse, window, sheet):
    mouse.key("L")
    mouse.click((80, 20))
    Form(window).type("force.x", "1,000")
    mouse.tool("solve")
    assert window.workspace.view == "sketch"
    assert "Not solved" in mouse.told[-1]


def test_solve_applies_the_typing_and_puts_the_tool_down(mouse, window, document, sheet):
    for count in (1, 2):
        mouse.key("L")
        mouse.click((80, 20))
        mouse.type("7", enter=False)
        mouse.tool("solve")
        settle(window)
        assert window.workspace.outcome.result.model.loads == (Load("B", force=(0, -7)),) * count
        assert window.workspace.actions["select"].isChecked()


@pytest.mark.parametrize(("tool", "kind"), [("load", "force"), ("heat", "part"), ("support", "spring")])
def test_esc_takes_back_what_was_being_added(mouse, document, sheet, tool, kind):
    mouse.tool(tool, kind)
    mouse.click((130, 60))
    assert document.model != sheet
    mouse.key("Esc")
    assert (document.model, document.history.count(), document.modified) == (sheet, 0, False)


def test_another_kind_converts_the_new_load_with_its_typing(mouse, document, sheet):
    mouse.key("L")
    mouse.click((45, 20))
    mouse.type("3", enter=False)
    mouse.push(mouse.canvas.strip.buttons["pressure"])
    mouse.key("Return")
    assert (document.model.loads, document.history.count()) == ((Load("A-B", pressure=3),), 1)


def test_a_kind_for_everywhere_asks_at_once(mouse, document, sheet):
    mouse.tool("heat", "all")
    mouse.type("80")
    mouse.tool("load", "gravity")
    mouse.type("10")
    assert document.model.loads == (Load(temperature_rise=80), Load(gravity=(0, -10)))


def test_the_box_grows_with_its_prompt(mouse, sheet):
    mouse.tool("load", "pressure")
    mouse.type("45, 20")
    entry = mouse.canvas.entry
    assert "from A to B" in entry.prompt
    assert entry.rect().contains(entry.line.geometry())
    assert entry.line.x() >= entry.fontMetrics().horizontalAdvance(entry.prompt)


def test_a_kind_is_named_when_refused_and_forgotten_with_the_model(mouse, document, sheet):
    mouse.tool("load", "pressure")
    mouse.click((130, 60))
    assert "Pressure" in mouse.told[-1] and "Auto" in mouse.told[-1]
    document.replace(new_model())
    mouse.key("L")
    assert mouse.canvas.strip.buttons["auto"].isChecked()


def test_after_a_value_the_next_typing_is_a_place_again(mouse, document, sheet):
    mouse.tool("load")
    for place, value in (("50, 60", "10"), ("50, 20", "7")):
        mouse.type(place)
        mouse.type(value)
        assert mouse.canvas.tool.hint().startswith("Click")
    assert [load.traction for load in document.model.loads] == [(0, 10), (0, -7)]


def test_a_value_can_be_typed_for_what_was_clicked_in_the_tree(mouse, document, sheet):
    mouse.tool("load")
    mouse.click((50, 60))
    mouse.type("10")
    mouse.tool("select")
    document.select(())
    mouse.push_row(mouse.window.frame.panel("model"), "1  C-D")
    mouse.type("25")
    assert document.model.loads[0].traction == (0, 25)


def test_the_place_of_a_split_can_be_typed(mouse, document, sheet):
    mouse.key("K")
    mouse.type("150, 20")
    assert "no block or member" in mouse.canvas.entry.complaint.text()
    mouse.key("Esc")
    mouse.type("33.3, 20")
    assert {(33.3, 20), (33.3, 60)} < set(document.model.points.values())
    assert len(document.model.blocks) == 2
