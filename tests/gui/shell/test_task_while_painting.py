import threading

from PySide6.QtWidgets import QApplication

from blockfem.gui.canvas.scene import Layer
from support.windows import settle


def test_a_task_started_by_a_paint_leaves_the_progress_bar_alone_until_it_ends(window, qtbot):
    """The bar repaints as soon as its value changes, and a paint inside a paint crashes Qt."""
    workspace, bar, gate, values = window.workspace, window.status.progress.bar, threading.Event(), []
    long = workspace.tasks.start("Long", gate.wait, lambda _: None, print)
    long.fraction = 0.1
    qtbot.waitUntil(bar.isVisible)

    class Starter(Layer):
        def paint(self, painter, viewport, scene):
            long.fraction = 0.9
            workspace.tasks.start("Drawing", lambda: None, lambda _: None, print, quiet=True)
            values.append(bar.value())

    workspace.canvas.layers.append(Starter())
    workspace.canvas.repaint()
    workspace.canvas.layers.pop()
    QApplication.processEvents()
    values.append(bar.value())
    gate.set()
    settle(window)
    assert values == [10, 90]
