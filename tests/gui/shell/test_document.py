import threading
from dataclasses import replace

import pytest

from blockfem.core import Load, refined
from blockfem.core.problems import Item
from blockfem.core.progress import report
from blockfem.gui.state import document as document_module
from support import case
from support.mouse import Mouse
from support.windows import answer, retitle, settle


@pytest.fixture
def document(window):
    window.workspace.actions["live"].trigger()
    window.workspace.document.replace(case("two_triangles"))
    return window.workspace.document


def moved(model, x):
    return replace(model, points={**model.points, "C": (x, 2)})


def test_an_empty_model_has_a_hint_and_no_error(window):
    assert window.workspace.document.problems == ()
    assert "Draw" in window.frame.panel("problems").hint.text()


def test_the_mesh_is_reused_until_the_geometry_changes(document):
    mesh = document.mesh
    document.edit("Load", replace(document.model, loads=(Load("C", force=(1, 0)),)))
    assert document.mesh is mesh
    document.edit("Move", moved(document.model, 4))
    assert document.mesh.nodes[:, 0].max() == 4


def test_a_model_that_cannot_be_meshed_recovers_on_undo(document):
    document.edit("Break", replace(document.model, points={}))
    assert document.mesh is None and document.problems
    document.undo()
    assert document.mesh.element_count == 2 and not document.problems


def test_a_fault_in_meshing_leaves_no_old_mesh_on_show(document, monkeypatch):
    heard = []
    document.meshed.connect(lambda: heard.append(document.mesh))
    monkeypatch.setattr(document_module, "survey", lambda model, previous: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        document.preview(moved(document.model, 4))
    assert heard == [None]


def test_a_large_model_is_meshed_in_a_task_and_the_newest_wins(window, document):
    meshes, small = [], document.model
    document.meshed.connect(lambda: meshes.append(document.mesh.element_count))
    for factor in (200, 210, 220):
        document.edit("Refine", refined(small, factor))
        assert document.meshing and document.mesh is None
    settle(window)
    assert meshes == [2 * 220**2]


def test_a_small_model_overtakes_a_large_one(window, document):
    document.edit("Refine", refined(document.model, 200))
    document.undo()
    settle(window)
    assert document.mesh.element_count == 2 and not document.meshing


def test_meshing_shows_its_stage_and_can_be_cancelled(window, document, qtbot, monkeypatch):
    def endless(model, previous):
        while True:
            report("Meshing", 0.5)
            threading.Event().wait(0.01)

    monkeypatch.setattr(document_module, "survey", endless)
    document.edit("Refine", refined(document.model, 200))
    progress = window.status.progress
    qtbot.waitUntil(progress.isVisible)
    assert (progress.stage.text(), progress.bar.value()) == ("Meshing…", 50)
    Mouse(window).push(progress.cancel)
    settle(window)
    assert "cancelled" in document.problems[0].message
    assert not document.meshing and not progress.isVisible()


def test_what_no_longer_exists_is_dropped_before_anyone_hears_of_the_change(window, document):
    workspace, heard = window.workspace, []
    document.select((Item("load", 0), Item("point", "A"), Item("side", "A-B"), Item("block", "plate")))
    workspace.pick(element=1)
    document.edit("Move", moved(document.model, 4))
    assert workspace.element == 1 and len(document.selection) == 4
    workspace.outcome.changed.connect(lambda: heard.append((document.selection, workspace.element)))
    document.edit("Delete", replace(document.model, loads=(), blocks={}))
    assert heard[0] == ((Item("point", "A"),), None)


def test_undo_and_redo_are_named_and_drive_the_modified_mark(window, document):
    mouse, first, actions = Mouse(window), document.model, window.workspace.actions
    assert not actions["undo"].isEnabled()
    retitle(window, "New")
    assert actions["undo"].text() == "&Undo change title" and window.isWindowModified()
    mouse.key("Ctrl+Z")
    assert document.model is first and not window.isWindowModified()
    for keys in ("Ctrl+Y", "Ctrl+Shift+Z"):
        mouse.key(keys)
        assert document.model.title == "New"
        mouse.key("Ctrl+Z")


def test_undo_during_a_drag_takes_back_the_drag_only(window, document):
    retitle(window, "New")
    before = document.model
    document.preview(moved(before, 5))
    Mouse(window).key("Ctrl+Z")
    assert document.model is before and not document.previewing and document.history.index() == 1


def test_a_dialog_in_the_middle_of_a_drag_gives_up_the_drag(window, document):
    retitle(window, "New")
    mouse, before = Mouse(window), document.model
    mouse.press((3, 2))
    mouse.move((2.5, 1.5))
    assert document.previewing
    mouse.key("Ctrl+N")
    mouse.release((2.5, 1.5))
    answer(window, "Cancel")
    assert document.model is before and not document.previewing


def test_a_drag_is_one_step(document):
    first = document.model
    for x in (4, 5, 6):
        document.preview(moved(first, x))
    document.edit("Move", document.model)
    assert document.history.count() == 1
    document.undo()
    assert document.model is first
