"""The model being edited, with its undo history, its mesh and the selection."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ...core.meshing import Mesh
from ...core.model import Model
from ...core.problems import Item, ModelError, Problem
from .survey import Survey, exists, is_quick, survey
from .tasks import Task, Tasks


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", label: str, before: Model, after: Model) -> None:
        super().__init__(label)
        self._document, self._before, self._after = document, before, after

    def redo(self) -> None:
        self._document.settle(self._after)

    def undo(self) -> None:
        self._document.settle(self._before)


class Document(QObject):
    """Every change goes through `edit`. A drag calls `preview` as it moves, and ends with `edit` or `revert`."""

    changed = Signal()
    """`model` is another one."""
    replaced = Signal()
    """A new or opened model has taken the old one's place; `changed` has been sent too."""
    meshed = Signal()
    """`mesh` and `problems` are up to date. For a large model this comes some time after `changed`."""
    selection_changed = Signal()
    interrupted = Signal()
    """Undo, redo or another model is about to come: give up any gesture in progress."""

    def __init__(self, parent: QObject, tasks: Tasks) -> None:
        super().__init__(parent)
        self._tasks = tasks
        self.history = history = QUndoStack(self)
        self.destroyed.connect(lambda: history.blockSignals(True))  # A dying stack clears itself, and says so.
        self.path: Path | None = None
        """The file that the model came from or was saved to. It may be a deck or a mesh file."""
        self.model = Model()
        self.mesh: Mesh | None = None
        """The mesh of `model`; None while there is none."""
        self.problems: tuple[Problem, ...] = ()
        """What is found without solving."""
        self.import_problems: tuple[Problem, ...] = ()
        """What the opened file held that was left out."""
        self.selection: tuple[Item, ...] = ()
        self._settled: Model | None = None
        self._survey: Survey | None = None
        self._task: Task | None = None

    @property
    def previewing(self) -> bool:
        return self._settled is not None

    @property
    def settled(self) -> Model:
        """The model without the drag in progress."""
        return self._settled or self.model

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def meshing(self) -> bool:
        """Whether `meshed` is still to come."""
        return self._task is not None

    def replace(self, model: Model, path: Path | None = None, problems: tuple[Problem, ...] = ()) -> None:
        """Start afresh with another model."""
        self.interrupted.emit()
        self.select(())
        self.path, self.import_problems, self._survey = path, problems, None
        self.history.clear()
        self.settle(model)
        self.replaced.emit()

    def edit(self, label: str, model: Model) -> None:
        """Change the model as one undo step, named by `label` such as "Move point"."""
        if model != self.settled:
            self.history.push(_Edit(self, label, self.settled, model))
        else:
            self.revert()

    def preview(self, model: Model) -> None:
        """Show a passing state, which leaves no undo step."""
        self._settled = self.settled
        self._show(model)

    def revert(self) -> None:
        """Give up the passing state."""
        self.settle(self.settled)

    def undo(self) -> None:
        """Take back the drag in progress, or else the last edit."""
        dragging = self.previewing
        self.interrupted.emit()
        if dragging:
            self.revert()
        else:
            self.history.undo()

    def redo(self) -> None:
        self.interrupted.emit()
        self.revert()
        self.history.redo()

    def select(self, items: tuple[Item, ...]) -> None:
        if items != self.selection:
            self.selection = items
            self.selection_changed.emit()

    def settle(self, model: Model) -> None:
        """Make `model` the current one, leaving the history alone."""
        self._settled = None
        self._show(model)

    def _show(self, model: Model) -> None:
        if model is self.model:
            return
        self.model, selected = model, self.selection
        self.selection = tuple(item for item in selected if exists(model, item))
        dropped = self.selection != selected
        if self._task is not None:
            self._task.cancel()
        self.mesh, self.problems = None, ()
        try:
            if is_quick(model, self._survey):
                self._take(survey(model, self._survey))
            else:
                self._task = self._task or self._start()
        finally:  # Even after a fault, nothing may go on showing the old model.
            meshed = self._task is None
            self.changed.emit()
            if meshed:
                self.meshed.emit()
            if dropped:
                self.selection_changed.emit()

    def _start(self) -> Task:
        """Mesh on a thread. Only one runs at a time; when it is overtaken, the next starts as it stops."""
        model, previous = self.model, self._survey

        def done(found: Survey) -> None:
            self._take(found)
            self.meshed.emit()

        def refused(failure: ModelError) -> None:
            done(Survey(model, None, failure.problems))

        def cancelled() -> None:
            if self._task is not task:
                return
            if self.model is model and task.stopped_by_user:
                refused(ModelError(Problem("Meshing was cancelled. It starts again with the next edit.", "warning")))
            else:
                self._task = self._start()

        task = self._tasks.start("Meshing", lambda: survey(model, previous), done, refused, cancelled)
        return task

    def _take(self, found: Survey) -> None:
        self.mesh, self.problems, self._task = found.mesh, found.problems, None
        if found.mesh is not None:
            self._survey = found
