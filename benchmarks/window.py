"""Time the window with real events, and print the figures beside their targets.

python benchmarks/window.py [launch] [drag] [large] [--unknowns N]

It uses the screen if there is one, and draws off screen otherwise. Run it on an idle machine.
"""

import argparse
import gc
import os
import subprocess
import sys
import tempfile
from itertools import pairwise
from math import cos, sin
from pathlib import Path
from statistics import median
from time import perf_counter, process_time

from compare import table
from problems import cook, plate, tutorial
from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from blockfem.core import save
from blockfem.gui.canvas.scene import Layer
from blockfem.gui.results.layers.body import Body
from blockfem.gui.shell.display import no_display
from blockfem.gui.shell.exports import export_to
from blockfem.gui.window import MainWindow

MOVES = 40
DRAGS = (
    ("a corner of Cook's membrane, T3", cook, (48, 60)),
    ("a corner of the tutorial's plate, Q8", tutorial, (200, 100)),
    ("the hole of the tutorial's plate, Q8", tutorial, (100, 50)),
    ("a corner of a plate of 20 T6 blocks", plate, (-1, -1)),
)
LEFT, MIDDLE, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton, Qt.MouseButton.NoButton
PRESS, MOVE, RELEASE = QTest.MouseAction.MousePress, QTest.MouseAction.MouseMove, QTest.MouseAction.MouseRelease
LAUNCH = """
import os, sys
from blockfem.cli.main import main
from blockfem.gui.window import MainWindow
from PySide6.QtCore import QTimer
MainWindow.paintEvent = lambda *_: QTimer.singleShot(0, lambda: (print(flush=True), os._exit(0)))
main([])
"""


class Bench(Layer):
    """A window, its mouse, and a last layer that notes what each frame showed."""

    z = 1000

    def __init__(self):
        self.window = MainWindow()
        self.workspace, self.canvas = self.window.workspace, self.window.workspace.canvas
        self.stage = next(layer.stage for layer in self.canvas.layers if isinstance(layer, Body))
        self.frames, self.plot = 0, None
        self.canvas.layers.append(self)
        self.window.show()
        QTest.qWaitForWindowExposed(self.window)

    def paint(self, painter, viewport, scene):
        showing = self.stage.showing()
        self.frames, self.plot = self.frames + 1, showing and showing.plot

    def current(self):
        """Whether the last frame showed the contour of the model as it is now."""
        return self.plot is not None and self.plot.result.model is self.workspace.document.model

    def idle(self):
        return not self.workspace.tasks.running

    def timed(self, act, until):
        """Do something, and run events `until` it has had its effect: the seconds taken, and the longest freeze."""
        loop, beat, beats = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer), [perf_counter()]

        def look():
            beats.append(perf_counter())
            if until() or beats[-1] > beats[0] + 600:
                loop.quit()

        beat.timeout.connect(look)
        act()
        beat.start()
        loop.exec()
        beat.stop()
        if not until():
            sys.exit("The window did not get there in ten minutes.")
        return beats[-1] - beats[0], max(after - before for before, after in pairwise(beats))

    def rest(self):
        end = perf_counter() + 0.4
        return self.timed(lambda: None, lambda: perf_counter() > end and self.idle())[1]

    def mouse(self, action, button, pixel):
        at = self.canvas.mapTo(self.window, pixel)
        QTest.mouseEvent(action, self.window.windowHandle(), button, Qt.KeyboardModifier.AltModifier, at)

    def frame(self, act):
        """The seconds from an event to the end of the next frame."""
        frames = self.frames
        return self.timed(act, lambda: self.frames > frames)[0]

    def open(self, path):
        """The longest freeze."""
        self.workspace.document.history.setClean()
        return max(self.timed(lambda: self.window.files.open(path), self.idle)[1], self.rest())

    def solve(self):
        return max(self.timed(self.workspace.actions["solve"].trigger, self.current)[1], self.rest())


def ms(seconds):
    return f"{1000 * seconds:.0f} ms"


def launch(bench, folder, _):
    """The first launch is not counted: it compiles the byte code."""
    times, homes = [], dict.fromkeys(("XDG_DATA_HOME", "XDG_CACHE_HOME", "PYTHONPYCACHEPREFIX"), str(folder))
    homes["PYTHONDONTWRITEBYTECODE"] = ""
    for _ in range(6):
        start = perf_counter()
        with subprocess.Popen([sys.executable, "-c", LAUNCH], stdout=subprocess.PIPE, env=os.environ | homes) as child:
            if not child.stdout.readline():
                sys.exit("The window did not open.")
            times.append(perf_counter() - start)
    yield "launch to the first frame, median of 5", f"{median(times[1:]):.2f} s", "1.5 s"


def drag(bench, folder, _):
    for name, build, handle in DRAGS:
        for unknowns, target in ((2000, "40 ms"), (10_000, "100 ms")):
            save(build(unknowns), folder / "small.toml")
            bench.open(folder / "small.toml")
            bench.solve()
            start, times = bench.canvas.viewport.pixel(handle).toPoint(), []
            bench.mouse(MOVE, NONE, start)
            bench.mouse(PRESS, LEFT, start)
            cpu = process_time()
            for step in range(MOVES):
                at, before = start + QPoint(round(9 * cos(step)), round(9 * sin(step))), bench.workspace.document.model
                times.append(bench.timed(lambda at=at: bench.mouse(MOVE, NONE, at), bench.current)[0])
                if bench.workspace.document.model is before:
                    sys.exit("The drag did not change the model.")
            figure = f"{ms(median(times))} (processor {ms((process_time() - cpu) / MOVES)})"
            bench.mouse(RELEASE, LEFT, at)
            yield f"pointer move to contour, median: {name}, {bench.plot.result.unknowns:,} unknowns", figure, target


def large(bench, folder, unknowns):
    workspace, canvas, middle = bench.workspace, bench.canvas, bench.canvas.rect().center()
    save(cook(unknowns), folder / "large.toml")
    yield "longest freeze: opening and meshing", ms(bench.open(folder / "large.toml")), "100 ms"
    waits = []
    for delay in (0.3, 1.0, 2.0):
        end = perf_counter() + delay * unknowns / 1e6
        bench.timed(workspace.actions["solve"].trigger, lambda end=end: perf_counter() > end)
        waits.append(bench.timed(bench.window.status.progress.cancel.click, bench.idle)[0])
        if workspace.outcome.result:
            sys.exit("The solve ended before it could be cancelled.")
    yield "cancelling a solve, worst of 3 moments", f"{max(waits):.2f} s", "1 s"
    yield "longest freeze: solving and drawing", ms(bench.solve()), "100 ms"
    size = f"{len(bench.plot.surface.triangles):,} triangles"

    times, field = [], bench.window.findChild(QComboBox, "results.field")
    for _ in range(5):
        plot = bench.plot
        times.append(bench.timed(lambda: QTest.keyClick(field, Qt.Key.Key_Down), lambda p=plot: bench.plot is not p)[0])
        bench.rest()
    yield f"change of field, median of 5: {size}", f"{median(times):.2f} s", "0.5 s"

    bench.mouse(PRESS, MIDDLE, middle)
    places = [middle + QPoint(round(80 * cos(step / 6)), round(80 * sin(step / 6))) for step in range(2 * MOVES)]
    times = [bench.frame(lambda at=at: bench.mouse(MOVE, NONE, at)) for at in places]
    bench.mouse(RELEASE, MIDDLE, places[-1])
    yield f"pan: {size}", f"{len(times) / sum(times):.0f} frames a second", "30"

    def wheel(way):
        at, keys, phase = QPointF(middle), Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
        QApplication.sendEvent(canvas, QWheelEvent(at, at, QPoint(), QPoint(0, 60 * way), NONE, keys, phase, False))

    times = [bench.frame(lambda way=way: wheel(way)) for way in [1] * MOVES + [-1] * MOVES]
    yield f"zoom: {size}", f"{len(times) / sum(times):.0f} frames a second", "30"
    bench.rest()

    for name in ("large.vtu", "large.csv", "large.inp"):
        freeze = bench.timed(lambda name=name: export_to(workspace, folder / name, lambda: None), bench.idle)[1]
        yield f"longest freeze: exporting {name}", ms(freeze), "100 ms"
    freeze = bench.timed(workspace.actions["copy_picture"].trigger, bench.idle)[1]
    yield "longest freeze: copying the picture", ms(freeze), "100 ms"
    for name in ("large.vtu", "large.inp"):
        yield f"longest freeze: importing {name}", ms(bench.open(folder / name)), "100 ms"
        if workspace.document.path != folder / name:
            sys.exit(f"{name} did not open.")


def main():
    parts = {"launch": launch, "drag": drag, "large": large}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(parts)}")
    parser.add_argument("--unknowns", type=int, default=1_000_000, help="of the large model")
    options = parser.parse_args()
    if no_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication([])
    sys.setswitchinterval(0.001)  # Both as `blockfem` does.
    gc.freeze()
    bench, rows = Bench(), []
    with tempfile.TemporaryDirectory() as folder:
        for name in options.parts or parts:
            for row in parts[name](bench, Path(folder), options.unknowns):
                print(*row[:2], sep=": ", file=sys.stderr)
                rows.append(list(row))
        print(f"Platform {application.platformName()}, canvas {bench.canvas.width()} x {bench.canvas.height()}")
        bench.window.close_without_asking()
    table(["measure", "figure", "target"], rows)


if __name__ == "__main__":
    main()
