"""Panels that follow the model while they are in sight, and do nothing while they are not."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ...core.analysis.structure import Structure
from ...core.model.model import Pair
from ...core.problems import ModelError
from ..state.tasks import Task
from ..state.workspace import Workspace

if TYPE_CHECKING:
    from ...core.working import Subject

QUICK = 3000
"""With up to this many nodes, work is done at once rather than on a thread."""
_FRAME = 0.2
"""Seconds between two refreshes during a drag."""
_PATIENCE = 300
"""Milliseconds that a panel waits for a new result before it shows the model as unsolved."""


class Shared(QObject):
    """What the Working tool and the panels have in common."""

    aimed = Signal()
    """`probes` has changed."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace = workspace
        self.panels: list[Follower] = []
        self._subject: Subject | None = None
        self._clicked: tuple[Pair, ...] = ()
        workspace.outcome.changed.connect(self._let_go)
        workspace.outcome.probes_changed.connect(self.aim)
        workspace.document.replaced.connect(self.aim)

    def subject(self) -> Subject:
        """The current model, with its result if it has one. Raises ModelError, saying why, if it has no mesh."""
        from ...core.working import Subject  # Not needed at launch.

        document, result = self.workspace.document, self.workspace.outcome.result
        self._let_go()
        if self._subject is None and result:
            self._subject = Subject.solved(result)
        elif self._subject is None and document.mesh and document.mesh.element_count:
            self._subject = Subject(Structure(document.model, document.mesh))
        if self._subject is not None:
            return self._subject
        if document.meshing:
            raise ModelError("Meshing…")
        if document.model.blocks or document.model.members or document.model.mesh:
            raise ModelError("The model has no mesh. The Problems panel says why.")
        raise ModelError("Draw a block or a member, or open an example.")

    def _let_go(self) -> None:
        known, workspace = self._subject, self.workspace
        if known and (known.model is not workspace.document.model or known.result is not workspace.outcome.result):
            self._subject = None

    @property
    def probes(self) -> tuple[Pair, ...]:
        """Where shape functions may be evaluated, the newest first."""
        return self._clicked + self.workspace.outcome.probes[::-1]

    def aim(self, *clicked: Pair) -> None:
        self._clicked = clicked
        self.aimed.emit()

    def element_in(self, subject: Subject) -> int | None:
        element = self.workspace.element
        return element if element is not None and element < subject.mesh.element_count else None


class Follower(QWidget):
    """A subclass says what it wants of the subject, and shows the answer. Only the newest answer is ever shown."""

    def __init__(self, shared: Shared, label: str) -> None:
        super().__init__()
        self.shared, self.workspace, self._label = shared, shared.workspace, label
        self._asked: tuple[object, ...] | None = None
        self._task: Task | None = None
        self._refreshed = 0.0
        self._later = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._later.timeout.connect(self.refresh)
        self.workspace.outcome.changed.connect(self._changed)
        self.workspace.document.meshed.connect(self._changed)
        self.workspace.document.replaced.connect(self.refresh)
        shared.panels.append(self)

    @property
    def wants_nodes(self) -> bool:
        """Whether a click near a node should pick the node rather than an element."""
        return False

    def question(self, subject: Subject) -> tuple[Any, ...]:
        """The arguments of `work` after the subject. The same ones are not worked out twice running."""
        raise NotImplementedError

    work: Callable[..., Any]
    """Runs on any thread."""

    def show_answer(self, subject: Subject, answer: Any) -> None:
        raise NotImplementedError

    def show_nothing(self, reason: str) -> None:
        raise NotImplementedError

    def show_waiting(self) -> None:
        """What is shown is out of date, and its successor is on the way."""

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _changed(self) -> None:
        if not self.isVisible():
            if self._asked is not None:
                self._ask(None)
                self.show_nothing("")
            return
        outcome = self.workspace.outcome
        hurried = self.workspace.document.previewing and time.monotonic() - self._refreshed < _FRAME
        if not hurried and (outcome.result or not outcome.latest):
            self.refresh()
        elif not self._later.isActive():
            self._later.start()

    def refresh(self) -> None:
        self._later.stop()
        if not self.isVisible():
            return
        try:
            subject = self.shared.subject()
        except ModelError as failure:
            self._ask(None)
            self.show_nothing(str(failure))
            return
        asked = (subject, *self.question(subject))
        if asked != self._asked:
            self._ask(asked)
            if len(subject.mesh.nodes) > QUICK:
                self.show_waiting()
                self._task = self._task or self._start(subject, asked)
            else:
                try:
                    self.show_answer(subject, self.work(*asked))
                except ModelError as failure:
                    self.show_nothing(str(failure))
        self._refreshed = time.monotonic()

    def _ask(self, asked: tuple[object, ...] | None) -> None:
        self._asked = asked
        if self._task is not None:
            self._task.cancel()

    def _start(self, subject: Subject, asked: tuple[object, ...]) -> Task:
        """One thread at a time: when it is overtaken, the next starts as it stops."""

        def done(answer: object) -> None:
            self._task = None
            self.show_answer(subject, answer)

        def refused(failure: ModelError) -> None:
            self._task = None
            self.show_nothing(str(failure))

        def cancelled() -> None:
            self._task = self._asked = None
            self.refresh()

        work = self.work
        return self.workspace.tasks.start(self._label, lambda: work(*asked), done, refused, cancelled, quiet=True)
