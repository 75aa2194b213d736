"""What the canvas shows of the solver's plot: the options, the scales, and the clock of an animation."""

import math
import time
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QPainter

from ..canvas.scene import Scene
from ..canvas.viewport import Viewport
from ..state.workspace import Workspace
from .layers import Stage
from .options import Options
from .sheets import Sheets
from .showing import Showing, scales_for
from .solver import Solver

_PERIOD = 1.6
"""Seconds for one swing there and back."""
_FRAME = 33


class Clock(QObject):
    """Repaints the canvas for as long as each repaint asks for the `angle`."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._timer = QTimer(self, singleShot=True, interval=_FRAME)
        self._timer.timeout.connect(self._tick)
        self._canvas = workspace.canvas
        self._angle = math.pi / 2
        self._last = time.monotonic()

    def angle(self) -> float:
        """The phase of the swing, which stays the same throughout one frame."""
        if not self._timer.isActive():
            self._timer.start()
        return self._angle

    def _tick(self) -> None:
        now = time.monotonic()
        self._angle += 2 * math.pi * min((now - self._last) / _PERIOD, 1 / 12)
        self._last = now
        self._canvas.update()


class Looks(QObject):
    """The options, and the solver's plot as they show it."""

    changed = Signal()

    def __init__(self, workspace: Workspace, solver: Solver) -> None:
        super().__init__(workspace)
        self._workspace, self._solver = workspace, solver
        self.options = Options()
        self._last: Showing | None = None
        self._still: Showing | None = None
        solver.changed.connect(self._refresh)
        workspace.outcome.probes_changed.connect(self._refresh)
        workspace.document.replaced.connect(self._start_afresh)
        self.changed.connect(workspace.canvas.update)

    @property
    def still(self) -> Showing | None:
        """At rest. A plot of an older model is here only while the next is on its way, and is then marked `behind`."""
        return self._still

    @property
    def moving(self) -> bool:
        if self._still is None or self.options.animate is not None:
            return bool(self._still and self.options.animate)
        return self._still.plot.result.mode is not None

    @property
    def passing(self) -> bool:
        """Whether the picture is one that will soon be gone: of a drag, or of an older model."""
        return self._workspace.document.previewing or bool(self._still and self._still.behind)

    def set(self, **changes: Any) -> None:
        """Change some of the options."""
        self.options = replace(self.options, **changes)
        self._refresh()

    def _refresh(self) -> None:
        plot, last = self._solver.plot, self._last
        behind = plot is not None and plot.result.model is not self._workspace.document.model
        taken_away = self._still is None and last is not None and last.plot is plot
        if plot is None or (behind and (taken_away or not self._solver.busy)):
            self._still = None
        else:
            scales = last.scales if last and last.plot is plot else scales_for(plot, last)
            showing = Showing(plot, scales, self.options, self._workspace.outcome.probes, None, behind)
            self._still = self._last = last if showing == last else showing
        self.changed.emit()

    def _start_afresh(self) -> None:
        """The style stays. What suits only one model's numbers goes."""
        self._last = None
        self.set(lock=None, scale=None, magnify=1.0, animate=None, reactions=None)


class CanvasStage(Stage):
    """Keeps the picture of the plane elements between repaints."""

    def __init__(self, workspace: Workspace, looks: Looks, clock: Clock) -> None:
        super().__init__()
        self._workspace, self._looks, self._clock = workspace, looks, clock
        self._sheets = Sheets(workspace.tasks, workspace.canvas.update)
        self._frame: Showing | None = None
        looks.changed.connect(self._follow)
        workspace.canvas.tool_changed.connect(self._follow)

    def showing(self) -> Showing | None:
        wanted = self._wanted()
        return wanted and self._sheets.shown(wanted)

    def paint_surface(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        wanted = self._wanted()
        self.line_labels = []
        if wanted and wanted.plot.surface:
            self.line_labels = self._sheets.paint(painter, viewport, wanted, scene.colours)

    def _wanted(self) -> Showing | None:
        still = self._looks.still
        if still and still.plot.surface and self._workspace.canvas.tool.undeformed:
            self._frame = self._frame or replace(still, options=replace(still.options, scale=0.0))
            return self._frame
        if still is None or not self._looks.moving or self._workspace.view != "results":
            return still
        wave = math.sin(self._clock.angle())
        swing = wave if still.plot.result.mode is not None else (1 + wave) / 2
        if self._frame is None or self._frame.swing != swing:
            self._frame = replace(still, swing=swing)
        return self._frame

    def _follow(self) -> None:
        self._frame = None
        if self._looks.still is None:
            self._sheets.clear()
