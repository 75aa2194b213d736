import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from blockfem.core.progress import report
from blockfem.gui.results import solver
from blockfem.gui.results.layers.legend import LegendRoom
from blockfem.gui.results.layers.notice import Notice
from blockfem.gui.results.layers.readout import Readout
from support.mouse import Mouse
from support.windows import settle


class View:
    """The results view, worked by mouse and keyboard and read from what it paints."""

    def __init__(self, window):
        self.window, self.workspace, self.mouse = window, window.workspace, Mouse(window)
        self.canvas, self.document, self.outcome = self.mouse.canvas, self.workspace.document, self.workspace.outcome

    def solve(self, model):
        self.window.files.take(model)
        self.key("F5")

    def key(self, keys):
        self.mouse.key(keys)
        settle(self.window)

    def control(self, name):
        self.window.frame.panel("result options")
        return self.window.findChild(QWidget, f"results.{name}")

    def choose(self, name, text):
        box = self.control(name)
        assert box.isVisible()
        wanted = next(row for row in range(box.count()) if box.itemText(row).startswith(text))
        for _ in range(abs(steps := wanted - box.currentIndex())):
            QTest.keyClick(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
        settle(self.window)

    def flip(self, name):
        assert self.control(name).isVisible()
        QTest.keyClick(self.control(name), Qt.Key.Key_Space)
        settle(self.window)

    def type(self, name, text):
        self.control(name).setFocus()
        self.control(name).selectAll()
        self.mouse.type(text)

    def image(self):
        return self.canvas.grab().toImage()

    def _layer(self, kind):
        self.image()
        return next(layer for layer in self.canvas.layers if isinstance(layer, kind))

    @property
    def showing(self):
        return self._layer(LegendRoom).stage.showing()

    @property
    def words(self):
        """The legend or the notice, as one text."""
        legend = [each.text for card in self._layer(LegendRoom).cards for each in card.words] if self.showing else []
        return "\n".join([*legend, *self._layer(Notice).words(self.workspace.scene())])

    def readout(self, place):
        self.mouse.move(place)
        return self._layer(Readout).text


@pytest.fixture
def view(window):
    return View(window)


@pytest.fixture
def gate(monkeypatch):
    """While it is cleared, a solve waits, and can be cancelled. `solved` lists the models that got through."""
    gate, real = threading.Event(), solver.solve
    gate.solved = []

    def slow(model, **options):
        while not gate.wait(0.005):
            report("Solving")
        gate.solved.append(model)
        return real(model, **options)

    monkeypatch.setattr(solver, "solve", slow)
    gate.set()
    yield gate
    gate.set()
