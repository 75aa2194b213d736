"""Running convergence studies in the background, and the tool that starts one with a click."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QPainter

from ...core.model import Model
from ...core.model.model import Pair
from ...core.model.overrides import with_element
from ...core.problems import ModelError
from ...core.results.convergence import DEFAULT_LEVELS, Study, converge
from ..canvas.painting import draw_label, set_font
from ..canvas.point_tool import PointTool, mark
from ..canvas.scene import Layer, Scene
from ..canvas.tool import Pointer
from ..canvas.viewport import Viewport
from ..state.tasks import Task
from ..state.workspace import Workspace


@dataclass(frozen=True)
class Question:
    """What to follow. With no `elements`, the blocks keep their own."""

    point: Pair | None = None
    field: str = "von_mises"
    levels: int = DEFAULT_LEVELS
    elements: tuple[str, ...] = ()


class Studying(QObject):
    """Keeps `outcome.studies` true of the current model: an edit stops the study and clears its plot."""

    changed = Signal()
    _level_done = Signal(object, object)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.question = Question()
        self.note = ""
        """Why there is no study, or no finished one."""
        self._run: object | None = None
        self._task: Task | None = None
        self._studied: Model | None = None
        self._level_done.connect(self._progress, Qt.ConnectionType.QueuedConnection)
        workspace.document.changed.connect(self._outdate)
        workspace.document.replaced.connect(self._start_afresh)
        self.changed.connect(workspace.canvas.update)

    @property
    def running(self) -> bool:
        return self._run is not None

    def ask(self, question: Question) -> None:
        self.question = question
        self.changed.emit()

    def start_at(self, point: Pair) -> None:
        """Follow the field that the results view shows."""
        outcome, model = self._workspace.outcome, self._workspace.document.model
        shown = outcome.field if outcome.latest or model.blocks else "uy"
        self.question = replace(self.question, point=point, field=self.question.field if shown == "error" else shown)
        self.start()

    def start(self) -> None:
        self.stop()
        question, model = self.question, self._workspace.document.model
        if question.point is None:
            return self._end("Pick a point first.")
        x, y = question.point
        choices, run = self._workspace.outcome.choices(model), object()

        def work() -> tuple[Study, ...]:
            done: list[Study] = []
            for each in [with_element(model, element) for element in question.elements if model.blocks] or [model]:
                study = converge(
                    each, x, y, question.field, levels=question.levels, **choices,
                    on_level=lambda so_far: self._level_done.emit(run, (*done, so_far)),
                )  # fmt: skip
                done.append(study)
            return tuple(done)

        def finished(studies: tuple[Study, ...]) -> None:
            self._workspace.outcome.studies = studies
            self._end("")

        def refused(failure: ModelError) -> None:
            self._end(str(failure))

        def cancelled() -> None:
            if self._run is run:
                self._end("Cancelled.")

        self._run, self._workspace.outcome.studies, self.note = run, (), ""
        self._studied = self._untitled()
        self._task = self._workspace.tasks.start("Convergence study", work, finished, refused, cancelled)
        self.changed.emit()
        return None

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()
            self._end("Cancelled.")

    def _end(self, note: str) -> None:
        self._run, self._task, self.note = None, None, note
        self.changed.emit()

    def _progress(self, run: object, studies: tuple[Study, ...]) -> None:
        if run is self._run:
            self._workspace.outcome.studies = studies
            self.changed.emit()

    def _untitled(self) -> Model:
        """A new title or author, as typed for a report, leaves a study true."""
        return replace(self._workspace.document.model, title="", author="")

    def _outdate(self) -> None:
        if (self.running or self._workspace.outcome.studies) and self._studied != self._untitled():
            self.stop()
            self._workspace.outcome.studies = ()
            self._end("The model has changed. Run the study again.")

    def _start_afresh(self) -> None:
        self.stop()
        self.question, self._workspace.outcome.studies = Question(), ()
        self._end("")


class StudyTool(PointTool):
    undeformed = True

    def __init__(self, workspace: Workspace, studying: Studying) -> None:
        super().__init__(workspace)
        self._studying = studying

    def hint(self) -> str:
        return "Click a point, or type x, y, to follow the shown field there as the mesh is refined"

    def press(self, pointer: Pointer) -> None:
        self.take(self.snap(pointer))

    def take(self, point: Pair) -> None:
        self._studying.start_at(point)
        self.workspace.panel_wanted.emit("convergence")


class StudyLayer(Layer):
    z = 82

    def __init__(self, studying: Studying) -> None:
        self._studying = studying

    def paint(self, painter: QPainter, viewport: Viewport, scene: Scene) -> None:
        point = self._studying.question.point
        if point is not None and scene.view == "results" and scene.interactive:
            mark(painter, viewport, scene, point)
            set_font(painter, 11)
            draw_label(painter, "study", viewport.pixel(point), scene.colours.accent, scene.colours.background, gap=8)
