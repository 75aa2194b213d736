"""The model being edited, with its undo history, its mesh and the selection."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ...core.meshing import Mesh, build_mesh
from ...core.model import Model
from ...core.model.checks import check
from ...core.problems import Item, ModelError, Problem
from .tasks import Tasks


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", label: str, before: Model, after: Model) -> None:
        super().__init__(label)
        self._document, self._before, self._after = document, before, after

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)


class Document(QObject):
    """Every change goes through `edit`. A drag calls `preview` as it moves, and ends with `edit` or `revert`."""

    changed = Signal()
    """`model` is another one."""
    replaced = Signal()
    """A new or opened model has taken the old one's place; `changed` has been sent too."""
    meshed = Signal()
    """`mesh` and `problems` are up to date. For a large model this comes some time after `changed`."""
    selection_changed = Signal()

    def __init__(self, parent: QObject, tasks: Tasks) -> None:
        super().__init__(parent)
        self._tasks = tasks
        self.history = QUndoStack(self)
        self.path: Path | None = None
        self.model = Model()
        self.mesh: Mesh | None = None
        """The mesh of `model`; None while there is none."""
        self.problems: tuple[Problem, ...] = ()
        """What is found without solving."""
        self.selection: tuple[Item, ...] = ()
        self._settled: Model | None = None

    @property
    def previewing(self) -> bool:
        return self._settled is not None

    @property
    def settled(self) -> Model:
        """The model without the drag in progress."""
        return self._settled or self.model

    def replace(self, model: Model, path: Path | None = None) -> None:
        """Start afresh with another model."""
        self.path, self._settled = path, None
        self.history.clear()
        self.select(())
        self.show(model)
        self.replaced.emit()

    def edit(self, label: str, model: Model) -> None:
        """Change the model as one undo step, named by `label` such as "Move point"."""
        before, self._settled = self.settled, None
        if model != before:
            self.history.push(_Edit(self, label, before, model))
        else:
            self.show(before)

    def preview(self, model: Model) -> None:
        """Show a passing state, which leaves no undo step."""
        self._settled = self.settled
        self.show(model)

    def revert(self) -> None:
        """Give up the passing state."""
        self.edit("", self.settled)

    def select(self, items: tuple[Item, ...]) -> None:
        if items != self.selection:
            self.selection = items
            self.selection_changed.emit()

    def show(self, model: Model) -> None:
        """Make `model` the current one, leaving the history alone."""
        if model is self.model:
            return
        self.model, problems = model, check(model)
        try:
            self.mesh = build_mesh(model)
            problems += self.mesh.problems
        except ModelError as failure:
            self.mesh = None
            problems += failure.problems
        self.problems = tuple(dict.fromkeys(problems))
        self.changed.emit()
        self.meshed.emit()
