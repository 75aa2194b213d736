"""The status bar: what the next click does, where the pointer is, how far to trust the result, and long work."""

import math
import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QStatusBar, QToolButton, QWidget

from ...core.model.units import unit_label
from ...core.problems import counted
from ...core.results.result import Result
from ..canvas.tool import Pointer
from ..state.tasks import Task
from ..state.workspace import Workspace
from ..widgets.parts import ElidedLabel, muted_label, plain_label, restyle
from .frame import panels_at

_PATIENCE = 0.4
"""Seconds before work is shown, so that a live drag does not flicker."""


class Progress(QWidget):
    """The stage of the newest long task, with a button that cancels all of them."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._tasks = workspace.tasks
        self.stage, self.bar = plain_label(), QProgressBar(textVisible=False)
        self.bar.setFixedWidth(110)
        self.cancel = QToolButton()
        self.cancel.setText("Cancel")
        self.cancel.clicked.connect(self._tasks.cancel_all)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 0, 0, 0)
        for widget in (self.stage, self.bar, self.cancel):
            row.addWidget(widget)
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._refresh)
        # Queued, because a task may start during a paint, and a progress bar repaints at once, which crashes Qt.
        self._tasks.changed.connect(self._refresh, Qt.ConnectionType.QueuedConnection)
        self.hide()

    def _refresh(self) -> None:
        visible = [task for task in self._tasks.running if not task.quiet]
        slow = [task for task in visible if time.monotonic() - task.started > _PATIENCE]
        if not visible:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()
        self.setVisible(bool(slow))
        if slow:
            task = max(slow, key=lambda each: (not each.cancelled, each.started))
            self.stage.setText("Stopping…" if task.cancelled else f"{task.stage}…")
            self.bar.setRange(0, 100 if task.fraction else 0)
            self.bar.setValue(round(100 * task.fraction))
            self.cancel.setEnabled(task.cancellable and not task.cancelled)


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._workspace = workspace
        self.hint, self.progress = ElidedLabel(), Progress(workspace)
        self.hint.setContentsMargins(8, 0, 8, 0)
        self.hint.setText(workspace.canvas.tool.hint())
        self.setFixedHeight(self.progress.sizeHint().height() + 6)
        self.addPermanentWidget(self.hint, 1)
        self.addPermanentWidget(self.progress)
        self.pointer, self.counts, self.equilibrium, self.error = (self._label() for _ in range(4))
        self.error.setToolTip(
            "The estimated error of the stresses over the whole model, in the energy norm.\n"
            "A peak can be further out. More divisions or elements of higher order lower it."
        )
        for panel in panels_at(workspace, "status bar"):
            self.addPermanentWidget(panel.make())
        self._estimating: Task | None = None
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._estimate)
        workspace.canvas.hint_changed.connect(self.hint.setText)
        workspace.canvas.hovered.connect(self._follow)
        workspace.document.meshed.connect(self._refresh)
        workspace.document.replaced.connect(self.pointer.clear)
        workspace.outcome.changed.connect(self._refresh)

    def _label(self) -> QLabel:
        label = muted_label()
        label.setContentsMargins(7, 0, 7, 0)
        self.addPermanentWidget(label)
        return label

    def _follow(self, pointer: Pointer) -> None:
        """Show the coordinates to as many places as a pixel is worth."""
        places = min(max(math.ceil(math.log10(self._workspace.canvas.viewport.scale)), 0), 15)
        x, y = (f"{value:z.{places}f}".replace("-", "−") for value in pointer.point)
        self.pointer.setText(f"{x}, {y} {unit_label('length', self._workspace.document.model.units)}".strip())

    def _refresh(self) -> None:
        document = self._workspace.document
        result, mesh = self._workspace.outcome.result, document.mesh
        if result:
            self.counts.setText(counted(result.unknowns, "unknown"))
        else:
            self.counts.setText(counted(mesh.element_count, "element") if mesh and mesh.element_count else "")
        self._show_equilibrium(result)
        if self._estimating:
            self._estimating.cancel()
        if result is None or not result.mesh.plane_count:
            self.error.clear()
        elif "estimate" in vars(result.plane):
            self._show_error(result)
        else:
            self.error.setText("Estimated error …")
            self._pause.start()
        for label in (self.counts, self.equilibrium, self.error):
            if label.text() or not document.previewing:  # Hiding it at each step of a drag would lay the bar out anew.
                label.setVisible(bool(label.text()))

    def _show_equilibrium(self, result: Result | None) -> None:
        balance = result.equilibrium if result else None
        self.equilibrium.setText("" if balance is None else "Equilibrium ok" if balance.ok else "Out of equilibrium")
        if balance is None:
            return
        force, turning = (unit_label(each, self._workspace.document.model.units) for each in ("force", "moment"))
        lines = [
            f"{name}: x {x:z.6g} {force},  y {y:z.6g} {force},  moment about the origin {moment:z.6g} {turning}"
            for name, (x, y, moment) in (("Loads", balance.loads), ("Reactions", balance.reactions))
        ]
        self.equilibrium.setToolTip("\n".join([*lines, f"They cancel to {balance.imbalance:.0e} of the forces."]))
        if (style := "muted" if balance.ok else "alarming") != self.equilibrium.objectName():
            self.equilibrium.setObjectName(style)
            restyle(self.equilibrium)

    def _estimate(self) -> None:
        """The estimate needs a pass over all elements, so it waits for a pause in the editing."""
        if (result := self._workspace.outcome.result) and not self._workspace.outcome.rough:
            self._estimating = self._workspace.tasks.start(
                "Estimating the error",
                lambda: result.estimated_error,
                lambda _: self._show_error(result),
                lambda _: self.error.clear(),
                quiet=True,
            )

    def _show_error(self, result: Result) -> None:
        if (error := result.estimated_error) is not None:
            self.error.setText(f"Estimated error {'under 0.1' if error < 1e-3 else f'{100 * error:.1f}'} %")
