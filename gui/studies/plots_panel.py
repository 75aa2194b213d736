"""The Plots panel: a field along the cut with its resultants, and Mohr's circle at the newest probe."""

from html import escape

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from ...core.model.model import Pair
from ...core.model.numbers import format_number
from ...core.model.units import Quantity, unit_label
from ...core.problems import ModelError
from ...core.results.cuts import CUT_FIELDS, Cut
from ...core.results.mohr import MohrCircle
from ...core.results.result import Result
from .. import theme
from ..state.tasks import Task
from ..state.workspace import Workspace
from .columns import text_column
from .cutting import Cutting
from .plot import Plot, draw_cut, draw_mohr, titled

_NO_CUT = "Choose Cut in the toolbar. Then click a side, or drag a line across the model."
_NO_PROBE = "For Mohr's circle, choose Probe in the toolbar and click a point in a block."
_UNSOLVED = "There are no results for the model as it is now. Solve it."


class PlotsPanel(QWidget):
    def __init__(self, workspace: Workspace, cutting: Cutting) -> None:
        super().__init__()
        self._workspace, self._cutting = workspace, cutting
        self.cut: Cut | None = None
        self._task: Task | None = None
        self._followed = ""
        self.field, self.copy, self.clear = QComboBox(), QPushButton("Copy"), QPushButton("Clear")
        self.field.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for name, field in CUT_FIELDS.items():
            self.field.addItem(field.label, name)
        self.copy.setToolTip("Copy the plotted values, for a spreadsheet")
        self.resultants, self.plot, self.mohr, self._no_mohr = text_column(), Plot(), Plot(), text_column()
        self._lay_out()

        # While results stream in during a drag, the plots follow a few times a second.
        self._soon = QTimer(self, singleShot=True, interval=120)
        self._soon.timeout.connect(self._refresh)
        outcome = workspace.outcome
        for signal in (outcome.changed, workspace.theme_changed):
            signal.connect(lambda: self._soon.isActive() or self._soon.start())
        cutting.changed.connect(self._refresh)
        outcome.probes_changed.connect(self._refresh)
        self.field.currentIndexChanged.connect(self._draw)
        self.copy.clicked.connect(self._copy)
        self.clear.clicked.connect(lambda: cutting.follow(None))

    def _lay_out(self) -> None:
        buttons, left, self._right = QHBoxLayout(), QWidget(), QStackedWidget()
        buttons.addWidget(self.field, 1)
        buttons.addWidget(self.copy)
        buttons.addWidget(self.clear)
        column = QVBoxLayout(left)
        column.setContentsMargins(6, 6, 0, 0)
        column.addLayout(buttons)
        column.addWidget(self.resultants, 1)
        left.setFixedWidth(370)
        self._right.addWidget(self._no_mohr)
        self._right.addWidget(self.mohr)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(left)
        row.addWidget(self.plot, 4)
        row.addWidget(self._right, 3)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        outcome, route = self._workspace.outcome, self._cutting.route
        result = outcome.result
        if result is None and self._workspace.document.previewing:
            return
        if outcome.field != self._followed and outcome.field in CUT_FIELDS:
            self._followed = outcome.field
            self.field.setCurrentIndex(self.field.findData(outcome.field))
        self._show_mohr(result, outcome.probes[-1] if outcome.probes else None)
        if self._task is not None:
            self._task.cancel()
        if route is None or result is None:
            self._show_cut(None, _UNSOLVED if route else _NO_CUT)
        else:
            self._task = self._workspace.tasks.start(
                "Cutting",
                lambda: route.of(result),
                lambda cut: self._show_cut(cut, _resultants(cut, str(route), result)),
                lambda failure: self._show_cut(None, escape(str(failure))),
                quiet=True,
            )

    def _show_cut(self, cut: Cut | None, html: str) -> None:
        self.cut = cut
        self.resultants.setHtml(html)
        self.field.setEnabled(cut is not None)
        self.copy.setEnabled(cut is not None)
        self.clear.setEnabled(self._cutting.route is not None)
        self._draw()

    def _draw(self) -> None:
        self.plot.getPlotItem().setVisible(self.cut is not None)
        self.plot.setBackground(theme.colours().background)
        if self.cut is not None:
            units = self._workspace.document.model.units
            draw_cut(self.plot, self.cut, CUT_FIELDS[self.field.currentData()], units, theme.colours())

    def _show_mohr(self, result: Result | None, point: Pair | None) -> None:
        try:
            probe = result.probe(*point) if result and point else {}
        except ModelError:
            probe = {}
        self._no_mohr.setPlainText(_UNSOLVED if point and not result else _NO_PROBE)
        self._right.setCurrentWidget(self.mohr if "s1" in probe else self._no_mohr)
        if result and point and "s1" in probe:
            colours = theme.colours()
            draw_mohr(self.mohr, MohrCircle.of(probe), result.model.units, colours)
            x, y = (format_number(each, 5) for each in point)
            self.mohr.setTitle(
                f"Mohr's circle at ({x}, {y}): σ1 at {probe['angle']:.1f}°", color=colours.ink, size="9pt"
            )

    def _copy(self) -> None:
        if self.cut is not None:
            field, units = CUT_FIELDS[self.field.currentData()], self._workspace.document.model.units
            headers = [titled(name, unit_label("length", units)) for name in ("distance", "x", "y")]
            rows = ["\t".join(map(repr, row)) for row in self.cut.rows(field.name)]
            QGuiApplication.clipboard().setText(
                "\n".join(["\t".join([*headers, titled(field.name, field.unit(units))]), *rows])
            )


def _resultants(cut: Cut, route: str, result: Result) -> str:
    def amount(value: float, quantity: Quantity = "force") -> str:
        return f"{format_number(value, 5)}&nbsp;{unit_label(quantity, result.model.units)}"

    lines = [f"<b>{escape(route)}</b>"]
    if cut.normal_force is not None and cut.shear_force is not None:
        lines.append(f"Normal force {amount(cut.normal_force)}, shear force {amount(cut.shear_force)}")
    centre = ", ".join(format_number(each, 5) for each in cut.centre)
    lines.append(f"Fx {amount(cut.force[0])}, Fy {amount(cut.force[1])}")
    lines.append(f"Moment {amount(cut.moment, 'moment')} about ({centre})")
    if cut.linear is not None:
        start, end = (amount(each, "stress") for each in cut.linear)
        lines.append(f"N/A ± M/W: {start} at the start, {end} at the end")
    face = "on the block" if route.startswith("Side") else "on the material to the left of the arrow"
    note = f"These act {face}. They sum the plotted stresses, so they meet statics only as the mesh is refined."
    muted = QGuiApplication.palette().placeholderText().color().name()
    return f'<p>{"<br>".join(lines)}</p><p style="color:{muted}">{note}</p>'
