import os
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QGuiApplication

from blockfem.core import load, save
from blockfem.gui.canvas.scene import Layer
from blockfem.gui.shell import display
from support import CASES, case
from support.windows import answer, click, open_path, question, retitle, settle


@pytest.fixture
def doomed(open_window):
    """Starts windows in processes of their own, on the same home as `open_window`, and returns them when ready."""
    processes = []

    def started(*scenes):
        for scene, *file in scenes:
            command = [sys.executable, Path(__file__).with_name("doomed_window.py"), scene, open_window.home, *file]
            processes.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        watchdog.start()
        for process in processes:
            assert process.stdout.readline() == "ready\n", process.stderr.read()
        return processes

    watchdog = threading.Timer(60, lambda: list(map(kill, processes)))
    yield started
    watchdog.cancel()
    for process in processes:
        kill(process)
        process.communicate()


def kill(process):
    process.kill()
    process.wait()


def recover(window):
    window.start(None)
    click(window.start_page, "Recover")
    settle(window)
    return window.workspace.document


def copies(open_window):
    return list(open_window.home.glob("recovery/*.toml"))


def test_each_of_two_windows_is_offered_only_once_it_is_killed(doomed, open_window):
    first, second = doomed(["never saved"], ["autosaving"])
    window = open_window()
    assert window.recovery.offers() == []
    kill(first)
    document = recover(window)
    assert (document.model.title, document.path, document.modified) == ("never saved", None, True)
    kill(second)
    other = open_window()
    assert [copy.name for copy in other.recovery.offers()] == ["autosaving"]
    assert recover(other).model.title == "autosaving"


def test_a_kill_while_saving_leaves_the_old_file_and_the_changes(doomed, open_window, tmp_path):
    path = Path(shutil.copy(CASES / "hole.toml", tmp_path))
    kill(*doomed(["saving", path]))
    assert path.read_bytes() == (CASES / "hole.toml").read_bytes()
    window = open_window()
    assert recover(window).path == path
    window.workspace.actions["save"].trigger()
    settle(window)
    assert load(path).title == "saving" and load(path).blocks == case("hole").blocks
    assert copies(open_window) == []


def test_closing_during_a_solve_exits_cleanly(doomed):
    (process,) = doomed(["closing", CASES / "two_triangles.toml"])
    assert process.wait(30) == 0
    assert "Traceback" not in process.stderr.read()


def test_the_copy_goes_when_nothing_is_unsaved(open_window):
    window = open_window()
    for finish in (window.workspace.document.undo, window.close_without_asking):
        retitle(window, "Mine")
        window.recovery.keep()
        settle(window)
        assert [load(copy).title for copy in copies(open_window)] == ["Mine"]
        finish()
        assert copies(open_window) == []


def abandon_a_copy(window, open_window):
    """Leave what a kill would."""
    retitle(window, "Mine")
    window.recovery.keep()
    settle(window)
    shutil.copy(copies(open_window)[0], open_window.home / "recovery" / "left.toml")
    window.close_without_asking()


def test_recovered_changes_do_not_overwrite_a_file_that_changed_meanwhile(open_window, tmp_path):
    path, window = Path(shutil.copy(CASES / "hole.toml", tmp_path)), open_window()
    open_path(window, path)
    abandon_a_copy(window, open_window)
    save(case("cook"), path)
    window = open_window()
    recover(window)
    window.workspace.actions["save"].trigger()
    settle(window)
    assert "someone else" in window.banner.text and load(path) == case("cook")


def test_an_offer_is_mentioned_over_an_opened_file_and_stays_until_discarded(open_window):
    abandon_a_copy(open_window(), open_window)
    window = open_window()
    window.start(CASES / "hole.toml")
    settle(window)
    click(window.banner, "Show them")
    for reply, left in (("Cancel", 1), ("Discard", 0)):
        click(window.start_page, "Discard…")
        answer(window, reply)
        assert len(copies(open_window)) == left


def test_autosave_says_once_that_it_cannot_write(open_window):
    (open_window.home / "recovery").touch()
    window, told = open_window(), []
    window.workspace.told.connect(lambda text, severity: told.append(text))
    for title in ("One", "Two"):
        retitle(window, title)
        window.recovery.keep()
        settle(window)
    assert len(told) == 1 and "Autosave is not working" in told[0]


class Faulty(Layer):
    def paint(self, painter, viewport, scene):
        raise KeyError("in painting")


def fail(place):
    raise KeyError(place)


@pytest.mark.parametrize("place", ["in a slot", "in painting", "in a task", "in a thread"])
def test_a_fault_is_one_message_and_the_model_stays(open_window, qtbot, capsys, place):
    window = open_window()
    workspace = window.workspace
    retitle(window, "Mine")
    with window.faults.catching():
        for _ in range(3):
            if place == "in a slot":
                QTimer.singleShot(0, lambda: fail(place))
            elif place == "in painting":
                workspace.canvas.layers.append(Faulty())
                workspace.canvas.update()
            elif place == "in a task":
                workspace.tasks.start("Failing", lambda: fail(place), print, str)
            else:
                threading.Thread(target=fail, args=[place]).start()
            run_events(30)
        workspace.canvas.layers[:] = [layer for layer in workspace.canvas.layers if not isinstance(layer, Faulty)]
    settle(window)
    assert "fault" in window.banner.text and question(window) is None
    assert capsys.readouterr().err.count("Traceback") == 1
    click(window.banner, "Copy details")
    assert re.search(f"KeyError: .*{place}", QGuiApplication.clipboard().text())
    assert workspace.document.model.title == load(copies(open_window)[0]).title == "Mine"


def run_events(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("platform", [{}, {"QT_QPA_PLATFORM": "xcb"}, {"QT_QPA_PLATFORM": "unheard-of"}])
def test_no_display_is_a_plain_message(platform):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden} | platform
    code = "import sys; from blockfem.gui.app import launch; sys.exit(launch(None))"
    ended = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True, timeout=60)
    assert ended.returncode == 1
    assert ended.stderr.startswith("Blockfem cannot open its window") and ended.stderr.count("\n") == 1


def test_a_missing_library_is_named(monkeypatch, tmp_path):
    def load_library(name):
        raise OSError("libxcb-cursor.so.0: cannot open shared object file: No such file or directory")

    (tmp_path / "platforms").mkdir()
    (tmp_path / "platforms" / "libqxcb.so").touch()
    monkeypatch.delenv("QT_QPA_PLATFORM")
    monkeypatch.setattr(display.ctypes, "CDLL", load_library)
    assert "libxcb-cursor.so.0 is missing" in display.platform_failure(tmp_path)
