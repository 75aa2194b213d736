"""What the tests of the window's frame share."""

import time
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMessageBox


def settle(window, seconds=120):
    """Wait until no task is running, and the events that follow have been handled. It fails rather than hangs."""
    tasks, deadline, calm = window.workspace.tasks, time.monotonic() + seconds, 0
    while calm < 2:  # A callback may start the next task from a timer.
        QApplication.processEvents()
        calm = 0 if tasks.running else calm + 1
        if tasks.running:
            assert time.monotonic() < deadline, f"Still running: {[task.label for task in tasks.running]}"
            tasks.wait(next(iter(tasks.running)), 0.05)


def retitle(window, title):
    """Make one edit."""
    document = window.workspace.document
    document.edit("Change title", replace(document.model, title=title))


def open_path(window, path):
    window.files.open(path)
    settle(window)


def choose_file(monkeypatch, path):
    """Have the file dialogs answer with `path`, or cancel for None. Returns the list of the names they offer."""
    offered = []

    def dialog(parent, title, start, filters):
        offered.append(start)
        return str(path or ""), filters.split(";;")[0]

    monkeypatch.setattr(QFileDialog, "getSaveFileName", dialog)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", dialog)
    return offered


def question(window):
    """The message box that is open, if there is one."""
    return next((box for box in window.findChildren(QMessageBox) if box.isVisible()), None)


def click(parent, text):
    """Click the visible button with this text."""
    buttons = parent.findChildren(QAbstractButton)
    button = next(each for each in buttons if each.isVisible() and each.text().replace("&", "").strip() == text)
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def answer(window, text):
    click(question(window), text)
    settle(window)
    window.activateWindow()
    QApplication.processEvents()
