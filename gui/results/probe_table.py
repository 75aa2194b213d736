"""Every value at the newest probe."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QWidget

from ...core.model.model import Pair
from ...core.results.fields import PROBED
from ...core.results.result import Result
from ...core.results.singularities import caution_at
from ..state.workspace import Workspace
from ..widgets.parts import plain_label
from .showing import Showing, amount, number, unit_of


class ProbeTable(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._showing: Showing | None = None
        self._tasks = workspace.tasks
        self._checked: tuple[Result, Pair] | None = None
        self.caution = plain_label(wrap=True)
        self.caution.setObjectName("alarming")
        self.heading, self.names, self.values = plain_label(wrap=True), plain_label(), plain_label()
        self.heading.setStyleSheet("font-weight: 600")
        self.names.setMinimumWidth(1)
        self.values.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.names.setAlignment(Qt.AlignmentFlag.AlignTop)
        buttons = QHBoxLayout()
        for text, tip, run in (
            ("Copy", "Copy the values at all probes, for a spreadsheet", self._copy),
            ("Mohr", "Show Mohr's circle at the newest probe", lambda: workspace.panel_wanted.emit("plots")),
            ("Clear", "Remove all probes", workspace.actions["clear probes"].trigger),
        ):
            button = QPushButton(text)
            button.setMinimumWidth(40)
            button.setToolTip(tip)
            button.clicked.connect(lambda _=False, run=run: run())
            buttons.addWidget(button)
            if text == "Mohr":
                self._mohr = button
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 6, 0, 0)
        grid.addWidget(self.heading, 0, 0, 1, 2)
        grid.addWidget(self.caution, 1, 0, 1, 2)
        grid.addWidget(self.names, 2, 0)
        grid.addWidget(self.values, 2, 1)
        grid.addLayout(buttons, 3, 0, 1, 2)
        grid.setColumnStretch(0, 1)

    def show_newest(self, showing: Showing) -> None:
        self._showing = showing
        if not showing.probes:
            return
        result, point = showing.plot.result, showing.probes[-1]
        found = showing.plot.probe(point)
        names = [name for name in PROBED if name in found]
        x, y = (number(each if abs(each) > 1e-9 * result.mesh.size else 0.0, 5) for each in point)
        self.heading.setText(f"Probe P{len(showing.probes)} at ({x}, {y})")
        self.names.setText("\n".join(PROBED[name].label for name in names) or "It is outside the model.")
        self.values.setText("\n".join(amount(result, found[name], PROBED[name].quantity) for name in names))
        self._mohr.setVisible("s1" in found)
        if not showing.plot.rough and self._checked != (result, point):
            self._check(result, point)

    def _check(self, result: Result, point: Pair) -> None:
        """Say so if the probe is at a singular point."""

        def tell(caution: str) -> None:
            if self._checked == (result, point):
                self.caution.setText(caution)
                self.caution.setVisible(bool(caution))

        self._checked = result, point
        self.caution.hide()
        self._tasks.start("Probing", lambda: caution_at(result, *point), tell, lambda _: None, quiet=True)

    def _copy(self) -> None:
        if self._showing is None:
            return
        plot = self._showing.plot
        found = [{"x": x, "y": y} | plot.probe((x, y)) for x, y in self._showing.probes]
        units = {"x": unit_of(plot.result, "length", real=True), "y": unit_of(plot.result, "length", real=True)}
        units |= {name: unit_of(plot.result, field.quantity) for name, field in PROBED.items()}
        names = [name for name in units if any(name in each for each in found)]
        rows = [[f"{name} ({units[name]})" if units[name] else name for name in names]]
        rows += [[repr(each[name]) if name in each else "" for name in names] for each in found]
        QGuiApplication.clipboard().setText("\n".join("\t".join(row) for row in rows))
