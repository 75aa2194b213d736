"""The controls above the results: field, load case or mode, and the scale of the deformation."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QSlider, QToolButton

from ...core.results.fields import FIELDS
from ...core.results.result import Result
from ..state.workspace import Workspace
from ..widgets.parts import plain_label
from .controls import Follower, Picker
from .showing import mode_text, number
from .solver import Solver
from .stage import Looks

_STEPS = 20
"""Of the slider, to a factor of ten. Its left end is no deformation at all."""


def mode_choices(result: Result) -> dict[int | None, str]:
    count = len(result.modes.values) if result.modes else 0
    modes: dict[int | None, str] = {mode: f"Mode {mode + 1}: {mode_text(result, mode)}" for mode in range(count)}
    return modes | {None: "Static, before buckling"} if modes and result.solution else modes


class ResultBar(Follower):
    def __init__(self, workspace: Workspace, solver: Solver, looks: Looks) -> None:
        super().__init__(looks)
        self._solver = solver
        tip = "The field to show (] for the next, [ for the one before)"
        self.field = Picker("field", tip, lambda name: solver.choose(field=name, superposed=False))
        self.case = Picker("case", "The load case or combination", lambda case: solver.choose(case=case))
        self.mode = Picker("mode", "The mode to show", lambda mode: solver.choose(mode=mode))
        self.scale, self.factor = QSlider(Qt.Orientation.Horizontal), plain_label()
        self.scale.setObjectName("results.magnify")
        self.scale.setAccessibleName("Scale of the deformation")
        self.scale.setToolTip("How much the deformation is magnified. The middle is automatic, and the left end none.")
        self.scale.setRange(-_STEPS, _STEPS)
        self.scale.setPageStep(4)
        self.scale.setMinimumWidth(50)
        self.scale.setMaximumWidth(110)
        self.scale.valueChanged.connect(self._slid)
        self.factor.setFixedWidth(self.fontMetrics().horizontalAdvance("× 200000"))
        animate = QToolButton()
        animate.setObjectName("flat")
        animate.setDefaultAction(workspace.actions["animate"])
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for picker, letters in ((self.field, 17), (self.case, 12), (self.mode, 17)):
            picker.setMinimumContentsLength(letters)
            picker.setMinimumWidth(60)
            picker.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        for picker in (self.case, self.mode):
            picker.setSizeAdjustPolicy(Picker.SizeAdjustPolicy.AdjustToContents)
            picker.setMaximumWidth(210)
        for widget in (self.field, self.case, self.mode, self.scale, self.factor, animate):
            row.addWidget(widget)

    def _slid(self, step: int) -> None:
        self.looks.set(scale=None, magnify=10 ** (step / _STEPS) if step > -_STEPS else 0.0)

    def refresh(self) -> None:
        showing, plot, choice = self.looks.still, self._solver.plot, self._solver.choice
        self.setEnabled(plot is not None)
        result = plot.result if plot else None
        names = result.field_names if result else ()
        field = choice.field if choice.field in names else plot and plot.field.name
        self.field.offer({name: FIELDS[name].label for name in names}, field)
        cases: dict[str | None, str] = {}
        if result and result.solution and (len(result.model.cases) > 1 or result.model.combinations):
            cases = {None: "All loads together"} | {name: f"Case {name}" for name in result.model.cases}
            cases |= {name: f"Combination {name}" for name in result.model.combinations}
        self.case.offer(cases, choice.case if choice.case in cases else None)
        self.case.setVisible(bool(cases))
        modes = mode_choices(result) if result else {}
        self.mode.offer(modes, result and choice.mode_in(result))
        self.mode.setVisible(bool(modes))
        self.factor.setText(f"× {number(showing.full_scale)}" if showing and result and result.mode is None else "")
        self.factor.setVisible(not (result and result.mode is not None))
        if showing and not self.scale.isSliderDown():
            options = showing.options
            magnify = options.magnify if options.scale is None else options.scale / showing.scales.deformation
            self.scale.blockSignals(True)
            self.scale.setValue(round(_STEPS * math.log10(magnify)) if magnify > 0 else -_STEPS)
            self.scale.blockSignals(False)
