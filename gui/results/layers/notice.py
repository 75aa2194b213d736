"""The results view when it has no results: why not, and how a mechanism moves."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from ....core.drawing.results.field_plot import Deformed, free_motion
from ....core.drawing.results.subdivision import Surface
from ....core.problems import Problem
from ...canvas.painting import draw_dots, taken, tint
from ...canvas.scene import Layer, Scene
from ...canvas.viewport import Viewport
from ...state.survey import is_empty
from ...state.tasks import Task
from ...state.workspace import Workspace
from ..solver import TOO_LARGE, Solver
from ..surface import fill_triangles
from .base import Stage
from .body import trace
from .cards import EDGE, PAD, Card, line, paint_cards, placed

_SWING = 0.06
"""How far a mechanism moves, as a share of the model's size."""
_WIDEST = 620


class Notice(Layer):
    z = 90

    def __init__(self, stage: Stage, solver: Solver) -> None:
        self._stage, self._solver = stage, solver

    def words(self, scene: Scene) -> tuple[str, str]:
        """A heading and a sentence; both empty while there are results to show."""
        solver, errors = self._solver, _errors(scene)
        if scene.view != "results" or self._stage.showing():
            return "", ""
        if is_empty(scene.model):
            return "Nothing to solve yet", "Draw a block or a member, then hold it and load it."
        if errors:
            more = f" Problems lists {len(errors) - 1} more." if len(errors) > 1 else ""
            return "It can move freely" if errors[0].motion is not None else "Not solved", errors[0].message + more
        if solver.busy or scene.result:
            return "Drawing…" if scene.result else "Solving…", ""
        why = "Live mode is off. " if not solver.live else f"{TOO_LARGE} " if solver.too_large else ""
        return "The model has changed" if solver.plot else "Not solved yet", f"{why}Press Solve (F5)."

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        heading, sentence = self.words(scene)
        if not heading:
            return
        room, colours = min(max(viewport.width - 2 * (EDGE + PAD), 60), _WIDEST), scene.colours
        colour = colours.error if _errors(scene) else colours.ink
        words = [placed(painter, EDGE + PAD, EDGE + 2, room, line(heading, colour, 14, True))]
        if sentence:
            words.append(placed(painter, EDGE + PAD, words[0].box.bottom() + 2, room, line(sentence, colours.ink)))
        taken(painter).append(Card(words).box)
        paint_cards(painter, [Card(words)], colours)


def _errors(scene: Scene) -> list[Problem]:
    return [problem for problem in scene.problems if problem.severity == "error"]


class Mechanism(Layer):
    """Swings a mechanism: in the results view, and in the others while its problem is chosen in the list."""

    z = 56

    def __init__(self, workspace: Workspace, angle: Callable[[], float]) -> None:
        self._workspace, self._angle = workspace, angle
        self._problem: Problem | None = None
        self._task: Task | None = None
        self._motion: tuple[Deformed, Surface | None] | None = None
        workspace.outcome.changed.connect(self._follow)
        workspace.document.meshed.connect(self._follow)

    def _follow(self) -> None:
        workspace, mesh = self._workspace, self._workspace.document.mesh
        problem = next((each for each in workspace.outcome.problems if each.motion is not None), None) if mesh else None
        if problem is self._problem:
            return
        self._problem, self._motion = problem, None
        if self._task:
            self._task.cancel()
        if mesh and problem and (motion := problem.motion) is not None:
            if len(mesh.nodes) < 5000:
                self._motion = free_motion(mesh, motion)
            else:
                self._task = workspace.tasks.start(
                    "Drawing", lambda: free_motion(mesh, motion), self._take, str, quiet=True
                )

    def _take(self, motion: tuple[Deformed, Surface | None]) -> None:
        self._motion = motion
        self._workspace.canvas.update()

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        if not (self._motion and self._problem and scene.mesh):
            return
        if scene.view != "results" and not (scene.highlighted and scene.highlighted == self._problem.items):
            return
        (shape, surface), colour = self._motion, scene.colours.error
        scale = _SWING * scene.mesh.size * math.sin(self._angle())
        painter.fillRect(QRectF(0, 0, viewport.width, viewport.height), tint(scene.colours.background, 0.75))
        if surface:
            pixels, shade = viewport.pixels(surface.vertices.at(scale)), [tint(colour, 0.25).rgba()]
            fill_triangles(painter, viewport, pixels, surface.triangles, np.zeros(len(pixels)), shade, 1.0)
        trace(painter, viewport, shape.outline.at(scale), colour, 2)
        trace(painter, viewport, shape.members.at(scale), colour, 3.5)
        if 0 < len(ends := shape.members.at(scale).reshape(-1, 2)) < 400:
            draw_dots(painter, np.clip(viewport.pixels(ends), -1e4, 1e5), colour, 8)
