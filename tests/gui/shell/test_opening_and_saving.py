import errno
import os
import shutil
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from blockfem.core import load, save
from blockfem.gui.shell import files
from blockfem.gui.shell.problems import Problems
from support import CASES, case
from support.mouse import Mouse
from support.windows import answer, choose_file, click, open_path, question, retitle, settle


@pytest.fixture
def path(window, tmp_path):
    """A model file that is open in the window."""
    copy = Path(shutil.copy(CASES / "two_triangles.toml", tmp_path / "صفحه & plate.toml"))
    open_path(window, copy)
    return copy


def press(window, keys):
    Mouse(window).key(keys)
    settle(window)


def test_save_asks_for_a_name_once(window, tmp_path, monkeypatch):
    offered = choose_file(monkeypatch, tmp_path / "beam 1.5")
    for title in ("First", "Second"):
        retitle(window, title)
        press(window, "Ctrl+S")
        assert load(tmp_path / "beam 1.5.toml").title == title and not window.isWindowModified()
    assert len(offered) == 1 and window.windowTitle().startswith("beam 1.5.toml")


def test_open_by_menu_and_from_the_recent_files(window, path, monkeypatch):
    choose_file(monkeypatch, CASES / "hole.toml")
    press(window, "Ctrl+O")
    assert window.workspace.document.model == case("hole")
    menu = window.menus["File/Open recent"]
    menu.aboutToShow.emit()
    menu.actions()[1].trigger()
    settle(window)
    assert window.workspace.document.path == path


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")  # Older Qt has this constructor only.
def test_a_dropped_file_opens_and_is_never_moved(window):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(CASES / "hole.toml")])
    how = (
        Qt.DropAction.MoveAction | Qt.DropAction.CopyAction,
        data,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.ShiftModifier,
    )
    for event in (QDragEnterEvent(QPoint(600, 300), *how), QDropEvent(QPoint(600, 300), *how)):
        QApplication.sendEvent(window, event)
        assert event.isAccepted() and event.dropAction() == Qt.DropAction.CopyAction
    settle(window)
    assert window.workspace.document.model == case("hole")


@pytest.mark.parametrize("name", ["bad_9.txt", "missing.toml", ""])
def test_a_failed_open_leaves_the_model_and_asks_nothing(window, path, name):
    retitle(window, "Mine")
    open_path(window, CASES / name)
    document = window.workspace.document
    assert "was not opened" in window.banner.text and question(window) is None
    assert (document.model.title, document.path, document.modified) == ("Mine", path, True)


@pytest.mark.parametrize("name", ["deck.txt", "deck.toml"])
def test_save_never_writes_over_a_deck(window, tmp_path, monkeypatch, name):
    deck = Path(shutil.copy(CASES / "two_triangles_cst.txt", tmp_path / name))
    open_path(window, deck)
    offered = choose_file(monkeypatch, deck)
    press(window, "Ctrl+S")
    assert offered and deck.read_bytes() == (CASES / "two_triangles_cst.txt").read_bytes()


def test_an_imports_warnings_are_listed(window, tmp_path):
    job = tmp_path / "job.inp"
    job.write_text("*Node\n1,0,0\n2,1,0\n3,0,1\n*Element, type=CPS3\n1,1,2,3\n*Tie, name=glue\na,b\n")
    open_path(window, job)
    assert window.frame.groups["bottom"].slots["problems"].isVisible()
    assert window.frame.panel("problems").list.findItems("Tie", Qt.MatchFlag.MatchContains)


@pytest.mark.parametrize(
    ("reply", "shown", "on_disk"), [("Cancel", True, False), ("Don't save", False, False), ("Save", False, True)]
)
@pytest.mark.parametrize("step", ["new", "quit"])
def test_changes_are_not_lost_without_a_question(window, path, step, reply, shown, on_disk):
    retitle(window, "Mine")
    window.workspace.actions[step].trigger()
    answer(window, reply)
    assert (window.isVisible() and window.workspace.document.model.title == "Mine") == shown
    assert (load(path).title == "Mine") == on_disk


def test_cancelling_save_as_keeps_the_window_open(window, monkeypatch):
    choose_file(monkeypatch, None)
    retitle(window, "Mine")
    window.close()
    answer(window, "Save")
    assert window.isVisible() and window.isWindowModified()


def test_reopening_the_file_after_saving_it_shows_what_was_saved(window, path):
    retitle(window, "Mine")
    open_path(window, path)
    answer(window, "Save")
    assert window.workspace.document.model.title == "Mine"


def test_an_edit_during_a_slow_save_stays_unsaved(window, path, monkeypatch):
    go = threading.Event()
    monkeypatch.setattr(files, "save", lambda *what: go.wait(5) and save(*what))
    retitle(window, "Saved")
    Mouse(window).key("Ctrl+S")
    retitle(window, "Later")
    window.close()
    go.set()
    settle(window)
    assert load(path).title == "Saved" and window.isWindowModified() and question(window)


def test_an_invalid_model_is_saved_and_reopened(window, path):
    document = window.workspace.document
    document.edit("Break", broken := replace(document.model, materials={}, points={"A": (0.0, 0.0)}))
    press(window, "Ctrl+S")
    press(window, "Ctrl+N")
    open_path(window, path)
    assert document.model == broken


def fill_the_disk(monkeypatch, folder):
    write = Path.write_bytes

    def half(path, data):
        if path.parent != folder:
            return write(path, data)
        write(path, data[: len(data) // 2])
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_bytes", half)


def lock_the_folder(monkeypatch, folder):
    """Permissions do not bind an administrator, so the refusal is staged."""
    create = os.open

    def refuse(path, flags, *rest, **more):
        if Path(path).parent == folder and flags & os.O_CREAT:
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        return create(path, flags, *rest, **more)

    monkeypatch.setattr(os, "open", refuse)


def change_the_file(monkeypatch, folder):
    save(case("hole"), next(folder.iterdir()))


@pytest.mark.parametrize(
    ("mishap", "words"),
    [(fill_the_disk, "disk is full"), (lock_the_folder, "read-only"), (change_the_file, "someone else")],
)
def test_a_failed_save_harms_neither_copy(window, path, monkeypatch, tmp_path_factory, mishap, words):
    retitle(window, "Mine")
    mishap(monkeypatch, path.parent)
    theirs = path.read_bytes()
    window.close()
    answer(window, "Save")
    assert words in window.banner.text and window.isVisible() and window.isWindowModified()
    assert path.read_bytes() == theirs and list(path.parent.iterdir()) == [path]
    choose_file(monkeypatch, elsewhere := tmp_path_factory.mktemp("other") / "mine.toml")
    click(window.banner, "Save as…")
    settle(window)
    assert load(elsewhere).title == "Mine"


def test_a_change_by_another_program_can_be_reloaded(window, path):
    save(case("hole"), path)
    window.files.look_at_disk()
    settle(window)
    click(window.banner, "Reload")
    settle(window)
    assert window.workspace.document.model == case("hole")


def test_a_model_whose_save_was_refused_is_not_given_up_without_asking(window, path, monkeypatch):
    change_the_file(monkeypatch, path.parent)
    press(window, "Ctrl+S")
    press(window, "Ctrl+N")
    assert question(window) and window.workspace.document.path == path


def test_the_call_to_fill_in_a_meshgen_file_goes_once_the_model_solves(window):
    open_path(window, CASES / "hole_meshgen.txt")
    assert any("MESHGEN" in problem.message for problem in window.findChild(Problems).found)
    window.workspace.document.edit("Fill in", case("hole"))
    press(window, "F5")
    assert not any("MESHGEN" in problem.message for problem in window.findChild(Problems).found)
