"""Every value at the newest probe."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QWidget

from ...core.results.fields import PROBED
from ..state.workspace import Workspace
from ..widgets.parts import plain_label
from .showing import Showing, amount, number, unit_of


class ProbeTable(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._showing: Showing | None = None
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
        grid.addWidget(self.names, 1, 0)
        grid.addWidget(self.values, 1, 1)
        grid.addLayout(buttons, 2, 0, 1, 2)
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
