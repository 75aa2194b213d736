"""The Problems panel: what is wrong with the model, what its file held that was left out, and what the solve found."""

from PySide6.QtCore import QObject, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QGuiApplication, QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QStackedWidget

from ...core.problems import Problem
from .. import theme
from ..state.survey import exists, is_empty
from ..state.workspace import Panel, Workspace
from ..widgets.parts import muted_label

_MOST = 200
_EMPTY = "The model is empty. Draw a rectangle, a block or a member from the toolbar, or open an example."
_FINE = "No problems found."


class Problems(QObject):
    """All current problems, errors first. It brings the panel forward for an import's warnings and a refusal."""

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.found: tuple[Problem, ...] = ()
        workspace.panels.append(Panel("problems", "Problems", "bottom", 0, lambda: ProblemList(workspace, self)))
        workspace.document.meshed.connect(self._gather)
        workspace.document.replaced.connect(self._opened)
        workspace.outcome.changed.connect(self._gather)

    @property
    def title(self) -> str:
        return f"Problems ({len(self.found)})" if self.found else "Problems"

    @property
    def worst(self) -> str:
        return self.found[0].severity if self.found else ""

    def _gather(self) -> None:
        document = self._workspace.document
        solving = () if is_empty(document.model) else self._workspace.outcome.problems
        found = dict.fromkeys((*solving, *document.problems, *self._of_import()))
        self.found = tuple(sorted(found, key=lambda problem: problem.severity != "error"))
        self.changed.emit()

    def _of_import(self) -> tuple[Problem, ...]:
        """A call to fill in the model is answered once that has been solved."""
        found = self._workspace.document.import_problems
        if not (found and self._workspace.outcome.latest):
            return found
        from ...core.files.decks import NO_PROPERTIES

        return tuple(problem for problem in found if problem != NO_PROPERTIES)

    def _opened(self) -> None:
        self._gather()
        if self._workspace.document.import_problems:
            self._workspace.panel_wanted.emit("problems")


class ProblemList(QStackedWidget):
    """Choosing an entry marks and selects the items it is about."""

    def __init__(self, workspace: Workspace, problems: Problems) -> None:
        super().__init__()
        self._workspace, self._problems = workspace, problems
        self._listed: tuple[Problem, ...] = ()
        self.hint = muted_label(wrap=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setIconSize(QSize(18, 18))
        self.list.setSpacing(2)
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.addAction("Copy all problems", self.copy)
        self.addWidget(self.hint)
        self.addWidget(self.list)
        self.list.itemSelectionChanged.connect(self._choose)
        self.list.itemClicked.connect(self._choose)
        problems.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._workspace.highlight(())

    def copy(self) -> None:
        QGuiApplication.clipboard().setText("\n".join(problem.message for problem in self._problems.found))

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        found = self._problems.found
        self.hint.setText(_EMPTY if is_empty(self._workspace.document.model) else _FINE)
        self.setCurrentWidget(self.list if found else self.hint)
        if found == self._listed:
            return
        self._listed = found
        with QSignalBlocker(self.list):  # Or the rows that go are looked up among the new problems.
            self.list.clear()
        for problem in found[:_MOST]:
            self.list.addItem(QListWidgetItem(theme.icon(problem.severity), problem.message))
        if len(found) > _MOST:
            self.list.addItem(f"…and {len(found) - _MOST:,} more. Right-click to copy them all.")

    def _choose(self) -> None:
        rows = [index.row() for index in self.list.selectedIndexes() if index.row() < _MOST]
        document = self._workspace.document
        items = tuple(item for row in rows for item in self._listed[row].items if exists(document.model, item))
        if items:
            document.select(items)
        self._workspace.highlight(items)
