"""Solving off the window's thread: when asked, and in live mode after every edit."""

import time
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from ...core.analysis.solvers import serial_blas
from ...core.drawing.results.field_plot import FieldPlot
from ...core.model import Model
from ...core.problems import ModelError
from ...core.results.result import Result, solve
from ..canvas.tool_command import ready_to_solve
from ..state.survey import is_empty
from ..state.tasks import Task
from ..state.workspace import Workspace

LIVE_NODES = 15_000
"""A model with more nodes than this waits for Solve."""
TOO_LARGE = f"Live mode pauses above {LIVE_NODES:,} nodes."
_HOLD = 0.08
"""Seconds that an edit waits for its answer, so that the two appear in one frame."""


@dataclass(frozen=True)
class Choice:
    """Which result to look at. Whatever a model lacks gives way to its default, and comes back with it."""

    field: str | None = None
    case: str | None = None
    mode: int | None = 0
    smoothing: str = "fit"
    superposed: bool = False

    def mode_in(self, result: Result) -> int | None:
        count = len(result.modes.values) if result.modes else 0
        return min(self.mode or 0, count - 1) if count and (self.mode is not None or not result.solution) else None


class _Job(NamedTuple):
    model: Model
    choice: Choice
    rough: bool

    def same(self, other: "_Job | None") -> bool:
        return other is not None and self.model is other.model and self[1:] == other[1:]


def _plot(job: _Job, earlier: FieldPlot | None, known: Result | None) -> FieldPlot:
    """The plot for a job, from as much of a `known` result as still holds."""
    model, choice = job.model, job.choice
    case = choice.case if choice.case in (*model.cases, *model.combinations) else None
    if known is None or known.model is not model:
        result = solve(model, case=case, smoothing=choice.smoothing, previous=known)
    else:
        result = (known if known.case == case else known.for_case(case)).with_smoothing(choice.smoothing)
    mode = choice.mode_in(result)
    result = result if mode == result.mode else result.for_mode(mode)
    field = choice.field if choice.field in result.field_names else None
    superposed = choice.superposed and len(model.cases) > 1
    return FieldPlot(result, field, rough=job.rough, superposed=superposed, earlier=earlier)


class Solver(QObject):
    """One job runs at a time, and the newest wish starts as it ends. Only the current model's answer is published.

    Live mode starts with the first Solve, or the first look at the results, so a half-drawn model is left in peace.
    """

    changed = Signal()
    """`plot`, `choice` or `busy` has changed."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._document, self._outcome = workspace, workspace.document, workspace.outcome
        self.choice, self.live = Choice(), True
        self.plot: FieldPlot | None = None
        """The newest plot, which may be of an older model."""
        self._task: Task | None = None
        self._running: _Job | None = None
        self._done: _Job | None = None
        self._asked: Model | None = None
        self._known: Result | None = None
        self._engaged = self._paused = self._publishing = False
        self._seconds = 0.0
        self._document.changed.connect(self._advance)
        self._document.history.indexChanged.connect(self._advance)  # A drag may end on the model it last showed.
        self._document.meshed.connect(self._advance)
        self._document.replaced.connect(self._start_afresh)
        self._document.selection_changed.connect(self._show_combination)
        self._outcome.changed.connect(self._adopt)
        workspace.view_changed.connect(self._advance)

    @property
    def busy(self) -> bool:
        """Whether an answer for the current model is on its way."""
        running = self._running if self._task and not self._task.stopped_by_user else None
        return running is not None and self._wanted() is not None

    @property
    def too_large(self) -> bool:
        mesh = self._document.mesh
        return len(mesh.nodes) > LIVE_NODES if mesh else self._document.meshing

    def solve(self) -> None:
        """Solve the current model, whatever its size, and show what comes of it."""
        if not ready_to_solve(self._workspace):
            return
        model = self._document.model
        if is_empty(model):
            self._workspace.told.emit("There is nothing to solve yet. Draw a block or a member first.", "note")
            return
        self._asked, self._engaged = model, True
        if self._outcome.result is None:
            self._done = None
        self._workspace.show_view("results")
        self._advance()

    def set_live(self, live: bool) -> None:
        self.live, self._paused = live, False
        self._advance()

    def choose(self, **changes: Any) -> None:
        """Change some fields of the `choice`."""
        self.choice = replace(self.choice, **changes)
        self._advance()

    def _show_combination(self) -> None:
        """Or its factors would be edited beside the picture of other loads."""
        chosen = self._document.selection
        if len(chosen) == 1 and chosen[0].kind == "combination":
            self.choose(case=str(chosen[0].key))

    def _wanted(self) -> _Job | None:
        document, looking = self._document, self._workspace.view == "results"
        model = document.model
        follows = self.live and (looking or (self._engaged and not document.previewing)) and not self.too_large
        if is_empty(model) or not (follows or model is self._asked or self._outcome.result):
            return None
        return _Job(model, self.choice, document.previewing)

    def _advance(self) -> None:
        job, running = self._wanted(), self._running
        self._say_if_paused(job)
        if self._task and running:
            # Each step of a drag is finished, or a quick hand would see nothing move.
            overtaken = job is None or (job.model is not running.model and not (job.rough and running.rough))
            if overtaken:
                self._task.cancel()
        elif job and not job.same(self._done):
            self._start(job)
        self.changed.emit()

    def _say_if_paused(self, job: _Job | None) -> None:
        document, was_live = self._document, self._known is not None and len(self._known.nodes) <= LIVE_NODES
        pauses = job is None and self.live and was_live and bool(document.mesh and document.history.count())
        if pauses and self.too_large and not self._paused:
            self._workspace.told.emit(f"{TOO_LARGE} Press Solve when you are ready.", "note")
        self._paused = self.too_large and (self._paused or pauses)

    def _start(self, job: _Job) -> None:
        known, earlier, probes, tasks = self._known, self.plot, self._outcome.probes, self._workspace.tasks

        def work() -> FieldPlot:
            start = time.thread_time()  # Not the clock, which would count the frames painted meanwhile.
            with serial_blas():
                plot = _plot(job, earlier, known).made_ready(probes)
            self._seconds = time.thread_time() - start
            return plot

        def cancelled() -> None:
            if task.stopped_by_user and not self._go_back(job):
                self._done, self._asked = job, None
            self._ended()

        label = "Drawing" if known and known.model is job.model else "Solving"
        self._engaged, self._running = True, job
        self._task = task = tasks.start(
            label, work, lambda plot: self._solved(job, plot), lambda why: self._refused(job, why), cancelled
        )
        if self._workspace.view == "results" and self._seconds < _HOLD and not self.too_large:
            tasks.wait(task, _HOLD)

    def _solved(self, job: _Job, plot: FieldPlot) -> None:
        self.plot, self._known, self._done = plot, plot.result, job
        if job.model is self._document.model:
            self._publishing = True
            try:
                self._outcome.solved(plot.result, plot.field.name, job.rough)
            finally:
                self._publishing = False
        self._ended()

    def _refused(self, job: _Job, failure: ModelError) -> None:
        if self._go_back(job):
            self._workspace.told.emit(str(failure), "error")
            return self._ended()
        self.plot, self._done = None, job
        if job.model is self._document.model:
            self._outcome.refused(job.model, failure.problems)
            if job.model is self._asked:
                self._asked = None
                self._workspace.panel_wanted.emit("problems")
        self._ended()

    def _go_back(self, job: _Job) -> bool:
        """Keep to the picture that is showing, if the job was only for another view of its model."""
        if self.plot is None or self._done is None or not job.same(self._done._replace(choice=job.choice)):
            return False
        self.choice = self._done.choice
        return True

    def _ended(self) -> None:
        self._task = self._running = None
        self._advance()

    def _adopt(self) -> None:
        """Follow a result or a field that another part has put in the outcome."""
        result, field, plot = self._outcome.result, self._outcome.field, self.plot
        if result is None or self._publishing or (plot and plot.result is result and plot.field.name == field):
            return
        if self._task:
            self._task.cancel()
        self._known, self._done = result, None
        self.choose(field=field, case=result.case, mode=result.mode, smoothing=result.smoothing)

    def _start_afresh(self) -> None:
        if self._task:
            self._task.cancel()
        self.plot = self._known = self._done = self._asked = None
        self.choice, self._engaged, self._paused, self._seconds = Choice(), False, False, 0.0
        self._advance()
