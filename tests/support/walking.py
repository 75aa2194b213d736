"""A seeded random walk through the window. Nothing may raise or warn, and undoing everything restores the first model.

For a long one, in the folder `tests`: python -m support.walking STEPS SEED...
"""

import math
import os
import random
import shutil
import sys
import tempfile
import threading
import time
import traceback
import warnings
from collections import Counter
from contextlib import ExitStack
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt, QThread, QTimer, qInstallMessageHandler
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QLabel, QMessageBox, QWidget

from blockfem.core import export, load, refined, save, solve
from blockfem.core.examples import example_files
from blockfem.core.meshing import build_mesh
from blockfem.gui.app import application
from blockfem.gui.state.survey import exists
from blockfem.gui.window import MainWindow

from . import CASES, case
from .hands import KEYS, MARKUP, NUMBERS, WORDS, Hands
from .mouse import LEFT, RIGHT
from .windows import settle

_WEIGHTS = {
    "tool": 9, "click": 22, "drag": 10, "type": 5, "key": 3, "escape": 3, "delete": 1.5, "undo": 3, "redo": 1.5,
    "solve": 3, "open": 2, "command": 8, "panel": 4, "control": 25, "wheel": 1, "resize": 0.2, "rewind": 0.5,
    "audit": 3, "rush": 0.15,
}  # fmt: skip
_SHUNNED = ("quit", "paraview")
_MOST_NODES, _LARGE = 4000, 40_000
_PATIENCE = 2.0
"""Seconds after which the walker presses Cancel."""
_HARMLESS = ("This plugin does not support", "Mouse event at", "Populating font family")
"""What Qt says of having no screen, and of a drag that leaves the window."""


class Walk:
    """`faults` holds each kind of fault once, with the gestures that led to it; `seen` counts what was reached."""

    def __init__(self, window, seed, folder):
        self.window, self.workspace, self.folder = window, window.workspace, folder
        self.document, self.canvas = window.workspace.document, window.workspace.canvas
        self.random = random.Random(seed)
        self.hands = Hands(window, self.random)
        self.faults, self.seen = {}, Counter()
        self._sources = [*example_files(), *example_files(), *sorted(CASES.glob("*.*"))]
        (meshes := folder / "meshes").mkdir()
        for name, ending in product(("hole", "two_materials"), (".vtu", ".inp")):
            export(case(name), meshes / f"{name}{ending}")
            self._sources += [meshes / f"{name}{ending}"] * 3
        self._first = self.document.model
        self.document.replaced.connect(self._start_afresh)
        self.document.history.indexChanged.connect(lambda: self.seen.update([self.document.history.undoText()]))

    def run(self, steps):
        with ExitStack() as stack:
            for owner, name, stand_in in (
                (sys, "excepthook", lambda kind, fault, trace: self._note(fault)),
                (sys, "unraisablehook", lambda raised: self._note(raised.exc_value)),
                (threading, "excepthook", lambda raised: self._note(raised.exc_value)),
                (QFileDialog, "getOpenFileName", self._file_to_open),
                (QFileDialog, "getSaveFileName", self._file_to_save),
                (QDesktopServices, "openUrl", lambda url: True),
            ):
                stack.enter_context(patch.object(owner, name, stand_in))
            stack.enter_context(warnings.catch_warnings(action="always"))
            warnings.showwarning = lambda text, kind, file, line, *_: self._remark(f"{file}:{line}: {text}")
            stack.callback(qInstallMessageHandler, qInstallMessageHandler(lambda kind, at, text: self._remark(text)))
            watch = QTimer(interval=300, timeout=self._leave_inner_loop)
            watch.start()
            stack.callback(watch.stop)
            for kind in ["open", *self.random.choices(list(_WEIGHTS), list(_WEIGHTS.values()), k=steps - 2), "rewind"]:
                try:
                    self._step(kind)
                except Exception as fault:
                    self._note(fault)
            settle(self.window)
        return self

    def _leave_inner_loop(self):
        """Qt's own menus, such as that of a scroll bar, do not return until they are closed."""
        if QThread.currentThread().loopLevel() and self.hands.front is not self.window:
            self.hands.front.close()

    def _step(self, kind):
        self.seen["steps"] += 1
        self.hands.log.append(f"-- step {self.seen['steps']}: {kind}, holding {type(self.canvas.tool).__name__}")
        if self.seen["steps"] % 1000 == 0:
            print(self.hands.log[-1], flush=True)
        self._get_past_dialogs()
        getattr(self, f"_{kind}")()
        QApplication.processEvents()
        if self.random.random() < 0.9:  # Otherwise the next step meets the work still running.
            self._wait()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        document, result = self.document, self.workspace.outcome.result
        self.seen["with a result"] += result is not None
        assert not document.previewing or self.canvas.entry.isVisible(), "A preview was left standing."
        assert all(exists(document.model, item) for item in document.selection), "Something deleted is selected."
        if document.meshing or (document.mesh and len(document.mesh.nodes) > _MOST_NODES):
            self.hands.log.append("too large: undo")
            document.undo() if document.history.canUndo() else self.window.files.new()

    def _wait(self):
        tasks, deadline = self.workspace.tasks, time.monotonic() + _PATIENCE
        while tasks.running and time.monotonic() < deadline:
            tasks.wait(next(iter(tasks.running)), 0.05)
            QApplication.processEvents()
        tasks.cancel_all()
        settle(self.window)

    def _get_past_dialogs(self):
        hands = self.hands
        for tries in range(40):
            if (front := hands.front) is self.window:
                break
            if tries > 8:
                hands.key("Esc")
            elif front is QApplication.activePopupWidget():
                hands.choose_in(front, _SHUNNED)
            else:
                hands.work(self.random.choice(front.buttons() if isinstance(front, QMessageBox) else _controls(front)))
            self._wait()
        else:
            front.close()
            raise AssertionError(f"Esc does not close a {type(front).__name__}.")
        for dialog in self.window.findChildren(QDialog):
            dialog.close()
        if not self.window.isActiveWindow():
            self.window.activateWindow()
            QTest.qWaitForWindowActive(self.window)

    def _place(self):
        """A pixel of the canvas; mostly one on the model."""
        random, model, mesh, chance = self.random, self.document.model, self.document.mesh, self.random.random()
        points = list(model.points.values()) if chance < 0.35 else mesh.nodes if mesh and chance < 0.75 else []
        if len(points):
            pixel = self.canvas.viewport.pixel(tuple(points[random.randrange(len(points))]))
            if self.canvas.rect().toRectF().contains(pixel):
                return pixel.toPoint() + QPoint(*(random.choice([0, 0, 0, 2, -3, 14, -25]) for _ in "xy"))
        return self.hands.anywhere(self.canvas)

    def _tool(self):
        names = [each.name for each in self.workspace.actions.commands if 200 <= (each.toolbar or 0) < 690]
        button = self.window.toolbar.widgetForAction(self.workspace.actions[self.random.choice([*names, "select"])])
        if button.isVisible():
            self.hands.work(button)
        for _ in range(self.random.randrange(5) if self.canvas.strip else 0):
            self.hands.key("Tab")

    def _click(self):
        self.hands.any_click(self.canvas, self._place())

    def _drag(self):
        random, start = self.random, self._place()
        end = self._place() if random.random() < 0.4 else start + QPoint(*(random.randint(-40, 40) for _ in "xy"))
        button = random.choice([LEFT] * 12 + [RIGHT, Qt.MouseButton.MiddleButton])
        meanwhile = random.choice(
            [None] * 10 + [self._wait] * 4 + [self._escape, self._undo, self._delete, self._command]
        )
        self.hands.drag(self.canvas, start, end, button, meanwhile)

    def _type(self):
        self.canvas.setFocus()
        a, b, c = (self.random.choice(NUMBERS) for _ in range(3))
        self.hands.type(self.random.choice([a, a, f"{a}, {b}", f"{a}, {b}", f"@{a}, {b}", f"{a}<{b}", f"{a},{b},{c}"]))
        if self.random.random() < 0.1:
            self.hands.type(a + self.random.choice(WORDS))

    def _key(self):
        self.hands.key(self.random.choice(KEYS))

    def _escape(self):
        self.hands.key("Esc")

    def _delete(self):
        self.hands.key("Del")

    def _undo(self):
        self.hands.key("Ctrl+Z")

    def _redo(self):
        self.hands.key("Ctrl+Y")

    def _solve(self):
        self.hands.key("F5")

    def _open(self):
        self._rewind()
        self.hands.key(self.random.choice(["Ctrl+O"] * 4 + ["Ctrl+N"]))

    def _command(self, menu=""):
        actions = self.workspace.actions
        names = [each.name for each in actions.commands if each.name not in _SHUNNED and each.menu.startswith(menu)]
        action = actions[self.random.choice(names)]
        self.hands.log.append(f"command {action.objectName()}")
        action.trigger() if action.shortcut().isEmpty() else self.hands.key(action.shortcut().toString())

    def _panel(self):
        self._command("View/Go to panel")

    def _control(self):
        window, frame = self.window, self.window.frame
        areas = [*frame.groups.values(), frame.groups["right"], frame.groups["right"], frame.groups["bottom"]]
        areas += [frame.view_bar, self.random.choice([window.banner, window.status, self.canvas]), window.start_page]
        self.hands.work(self.random.choice(self.random.choice([found for each in areas if (found := _controls(each))])))

    def _wheel(self):
        self.hands.wheel(self.canvas, self._place())

    def _resize(self):
        self.window.resize(*self.random.choice([(1366, 740), (1366, 740), (1024, 600), (1600, 900)]))

    def _rush(self):
        """Make the model large, and carry on while it is meshed, solved and drawn."""
        mesh = self.document.mesh
        if mesh and mesh.plane_count and self.document.model.blocks:
            factor = math.ceil(math.sqrt(_LARGE / len(mesh.nodes)))
            self.document.edit("Refine a lot", refined(self.document.model, factor))
            self._solve()
            for gesture in self.random.choices([self._resize, self._wheel, self._panel, self._click, self._wait], k=8):
                gesture()
                QTest.qWait(30)

    def _audit(self):
        """What the window holds, often put together from earlier work, must be what a fresh start gives."""
        model, mesh, result = self.document.model, self.document.mesh, self.workspace.outcome.result
        assert mesh is None or np.array_equal(mesh.nodes, build_mesh(model).nodes), "The mesh is of another model."
        if result and result.mode is None and not result.warnings:
            fresh = solve(model, case=result.case).displacements
            error = np.abs(result.displacements - fresh).max()
            assert error <= 1e-4 * np.abs(fresh).max(), "The result is of another model."
            self.seen["results compared"] += 1
        for label in self.window.findChildren(QLabel):
            assert MARKUP not in label.text() or label.textFormat() == Qt.TextFormat.PlainText, label.text()

    def _rewind(self):
        """Undo everything and redo it; then save and reopen."""
        self.canvas.setFocus()
        document, history = self.document, self.document.history
        document.interrupted.emit()
        last, count = document.model, history.index()
        for _ in range(count):
            document.undo()
        assert document.model == self._first and not history.canUndo(), "Undoing did not restore the first model."
        for _ in range(count):
            document.redo()
        assert document.model == last, "Redoing did not restore the last model."
        save(last, self.folder / "rewound.toml")
        assert load(self.folder / "rewound.toml") == last, "The model changed on being saved and reopened."
        self.seen["undone and redone"] += count

    def _start_afresh(self):
        self._first = self.document.model
        self.seen["models"] += 1

    def _file_to_open(self, *asked):
        self.hands.log.append(f"open {(source := self.random.choice(self._sources)).name}")
        return str(shutil.copy(source, self.folder)), ""

    def _file_to_save(self, parent, title, offered, filters):
        name = self.folder / f"{len(self.hands.log)}-{Path(offered).name}"
        return str(name) if self.random.random() < 0.8 else "", filters.split(";;")[0]

    def _note(self, fault):
        place = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(fault.__traceback__)[-1:]]
        self._keep(f"{type(fault).__name__} {place}", "".join(traceback.format_exception(fault)))

    def _remark(self, text):
        if not text.startswith(_HARMLESS):
            self._keep(text[:70], "".join([*traceback.format_stack(limit=8)[:-2], text]))

    def _keep(self, kind, details):
        if kind not in self.faults:
            self.faults[kind] = "\n".join([*self.hands.log[-30:], details])
            print(self.faults[kind], end="\n\n", flush=True)  # At once, since the next fault may be a crash.


def _controls(area):
    """What shows in the area and could answer the mouse: a label only if its cursor says so."""
    shown = [each for each in area.findChildren(QWidget) if each.isEnabled() and not each.visibleRegion().isEmpty()]
    return [
        each
        for each in shown
        if each.window() is area.window()
        and (
            each.focusPolicy() != Qt.FocusPolicy.NoFocus
            or each.cursor().shape() != Qt.CursorShape.ArrowCursor
            or not (isinstance(each, QLabel) or each.findChildren(QWidget))
        )
    ]


def main(steps, *seeds):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application()
    found = 0
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            window = MainWindow()
            window.show()
            walk = Walk(window, seed, Path(folder)).run(steps)
            window.close_without_asking()
        print(f"Seed {seed}: {len(walk.faults)} kinds of fault. Reached: {dict(walk.seen.most_common())}")
        found += len(walk.faults)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
