"""The Convergence panel: what to follow, the plot, and what it shows."""

from dataclasses import replace
from html import escape

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSpinBox,
    QTextBrowser,
    QWidget,
)

from ...core.model.model import ELEMENT_NAMES, Pair
from ...core.model.numbers import format_number, parse_point
from ...core.model.units import unit_label
from ...core.results.convergence import MAX_LEVELS, Study
from ...core.results.fields import PROBED
from .. import theme
from ..state.workspace import Workspace
from ..widgets.entry import Entry
from .columns import scrolling, text_column
from .plot import Plot, draw_studies, series_colours, titled
from .studying import Studying

_INVITATION = (
    "Choose Converge in the toolbar and click a point. Blockfem solves the model again and again, doubling all "
    "divisions each time, and shows whether the value there settles."
)


class _PointEntry(Entry):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("study point")
        self._workspace = workspace

    def read(self, text: str) -> object:
        return parse_point(text, self._workspace.document.model.units)


class ConvergencePanel(QWidget):
    def __init__(self, workspace: Workspace, studying: Studying) -> None:
        super().__init__()
        self._workspace, self._studying = workspace, studying
        self.point, self.field = _PointEntry(workspace), QComboBox()
        self.levels = QSpinBox(minimum=3, maximum=MAX_LEVELS)
        self.levels.setToolTip("The number of meshes. Each has about four times the unknowns of the one before.")
        self.elements = {name: QCheckBox(name) for name in ELEMENT_NAMES}
        self.run = QPushButton("Run")
        self.plot, self.verdict = Plot(counts=True), text_column()
        self._lay_out()

        self.point.edited.connect(self._ask)
        self.field.activated.connect(lambda: self._ask())
        self.levels.valueChanged.connect(lambda: self._ask())
        for box in self.elements.values():
            box.clicked.connect(lambda: self._ask())
        self.run.clicked.connect(lambda: studying.stop() if studying.running else studying.start())
        for signal in (studying.changed, workspace.theme_changed):
            signal.connect(self._show)
        workspace.document.history.indexChanged.connect(self._show)

    def _lay_out(self) -> None:
        self.field.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        boxes, last_row, controls = QGridLayout(), QHBoxLayout(), QWidget()
        for index, box in enumerate(self.elements.values()):
            box.setToolTip("Run the study with this element in every block. With none ticked, blocks keep their own.")
            boxes.addWidget(box, *divmod(index, 3))
        last_row.addWidget(self.levels)
        last_row.addWidget(self.run, 1)
        self._form = QFormLayout(controls)
        self._form.setVerticalSpacing(4)
        self._form.addRow("Point", self.point)
        self._form.addRow("Field", self.field)
        self._form.addRow("Levels", last_row)
        self._form.addRow("Compare", boxes)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(scrolling(controls, 300))
        row.addWidget(self.plot, 3)
        row.addWidget(self.verdict, 2)

    def _ask(self, point: Pair | None = None) -> None:
        question = self._studying.question
        self._studying.ask(
            replace(
                question,
                point=point or question.point,
                field=self.field.currentData(),
                levels=self.levels.value(),
                elements=tuple(name for name, box in self.elements.items() if box.isChecked()),
            )
        )

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _show(self) -> None:
        if not self.isVisible():
            return
        question, model = self._studying.question, self._workspace.document.model
        self.point.show_text(", ".join(format_number(each, 8) for each in question.point or ()))
        self.point.line.setPlaceholderText(titled("x, y", unit_label("length", model.units)))
        has = {
            "anywhere": True,
            "plane": model.blocks or not model.members,
            "member": model.members,
            "beam": model.members,
        }
        self.field.clear()
        for name, field in PROBED.items():
            if name != "error" and (has[field.where] or name == question.field):
                self.field.addItem(field.label, name)
        self.field.setCurrentIndex(self.field.findData(question.field))
        with QSignalBlocker(self.levels):
            self.levels.setValue(question.levels)
        for name, box in self.elements.items():
            box.setChecked(name in question.elements)
            box.setEnabled(bool(model.blocks))
        self.run.setText("Cancel" if self._studying.running else "Run")
        studies = self._workspace.outcome.studies
        draw_studies(self.plot, studies, theme.colours())
        self.plot.getPlotItem().setVisible(bool(studies))
        _tell(self.verdict, studies, self._studying)


def _tell(column: QTextBrowser, studies: tuple[Study, ...], studying: Studying) -> None:
    colours = theme.colours()
    parts = [f'<p style="color:{colours.warning}">{escape(studying.note)}</p>'] if studying.note else []
    for study, colour in zip(studies, series_colours(colours), strict=False):
        unfinished = studying.running and study is studies[-1]
        values = ", ".join(format_number(level.value) for level in study.levels)
        unit = PROBED[study.field].unit(study.units)
        parts.append(
            f'<p><b style="color:{colour}">{escape(study.element)}.</b> '
            f"{'Refining…' if unfinished else escape(study.message)}"
            f'<br><span style="color:{colours.ink}">Values: {values} {unit}</span></p>'
        )
    warnings = dict.fromkeys(warning for study in studies for warning in study.warnings)
    parts += [f'<p style="color:{colours.warning}">{escape(warning)}</p>' for warning in warnings]
    column.setHtml("".join(parts) or f"<p>{'Refining…' if studying.running else _INVITATION}</p>")
