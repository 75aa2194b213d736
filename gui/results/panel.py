"""The Result options panel."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ...core.problems import ModelError
from ..state.workspace import Workspace
from ..widgets.number_edit import Limits, NumberEdit
from ..widgets.parts import plain_label
from .bar import mode_choices
from .colouring import COLOUR_MAPS
from .controls import Follower, Picker, switch
from .options import STYLES, Lock
from .probe_table import ProbeTable
from .showing import Showing
from .solver import Solver
from .stage import Looks

SMOOTHINGS = {"fit": "Best fit", "average": "Average at nodes", "none": "None", "textbook": "Textbook fit"}
_SMOOTHING_TIP = (
    "Best fit: the continuous field nearest the elements' stresses.\n"
    "Average at nodes: the mean of the elements at each node.\n"
    "None: each element's own stresses; the jumps between them show the error.\n"
    "Textbook fit: as the textbook's BESTFIT program, field by field and across materials."
)
_SWITCHES = {
    "extremes": ("Minimum and maximum", "Mark the least and the greatest value, and label the peaks of diagrams"),
    "reactions": ("Reactions", "Draw the forces of the supports on the structure"),
    "crosses": ("Principal stresses", "Arrows point outwards for tension, and inwards for compression"),
    "mesh": ("Mesh", "Draw the edges of the elements"),
    "tension_side": ("Moment on the tension side", "Otherwise the diagram is drawn on the side in compression"),
}
_MOST_MODE_ROWS = 8


def options_panel(workspace: Workspace, solver: Solver, looks: Looks) -> QWidget:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(ResultOptions(workspace, solver, looks))
    return area


class ResultOptions(Follower):
    """Shows only the options that bear on the picture."""

    def __init__(self, workspace: Workspace, solver: Solver, looks: Looks) -> None:
        super().__init__(looks)
        self._workspace, self._solver = workspace, solver
        self._form, column = QFormLayout(), QVBoxLayout(self)
        column.setContentsMargins(10, 4, 10, 8)
        column.addLayout(self._form)
        column.addStretch(1)
        self._form.setVerticalSpacing(5)
        self._rows: list[tuple[QWidget, Callable[[Showing], object]]] = []
        self.waiting = plain_label("Solve the model (F5) to choose how its results look.", wrap=True)
        self.waiting.setContentsMargins(0, 8, 0, 0)
        self._form.addRow(self.waiting)
        self._add_modes()
        self._add_colours()
        self._add_deformation()
        self._add_marks()
        self.probe = ProbeTable(workspace)
        self._add(self.probe, lambda showing: showing.probes)

    def _add(self, widget: QWidget, when: Callable[[Showing], object] = bool, label: str = "") -> None:
        self._form.addRow(label, widget) if label else self._form.addRow(widget)
        self._rows.append((widget, when))
        if label and isinstance(widget, NumberEdit):
            widget.scrub_with(self._form.labelForField(widget))

    def _heading(self, text: str, when: Callable[[Showing], object] = bool) -> None:
        heading = plain_label(text)
        heading.setStyleSheet("font-weight: 600; margin-top: 6px")
        heading.setIndent(0)
        self._add(heading, when)

    def _number(self, name: str, tip: str, limits: Limits, changed: Callable[[Any], object]) -> NumberEdit:
        edit = NumberEdit(name=f"results.{name}", limits=limits)
        edit.setToolTip(tip)
        for signal in (edit.edited, edit.previewed):
            signal.connect(changed)
        edit.reverted.connect(lambda: edit.value is None or changed(edit.value))
        return edit

    def _add_modes(self) -> None:
        self._modes: dict[int | None, str] = {}
        self.modes = QListWidget()
        self.modes.setObjectName("results.modes")
        self.modes.setAccessibleName("Modes")
        self.modes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.modes.currentRowChanged.connect(lambda row: self._solver.choose(mode=list(self._modes)[row]))
        self._heading("Modes", lambda _: self._modes)
        self._add(self.modes, lambda _: self._modes)

    def _add_colours(self) -> None:
        looks = self.looks

        def colourable(showing: Showing) -> bool:
            return not (showing.plot.diagram or showing.plot.parts)

        def coloured(showing: Showing) -> bool:
            return showing.colouring is not None

        self.style_ = Picker("style", "How the field is drawn", lambda style: looks.set(style=style))
        self.colours = Picker("colours", "Each suits colour-blind eyes", lambda name: looks.set(colour_map=name))
        self.smoothing = Picker("smoothing", _SMOOTHING_TIP, lambda name: self._solver.choose(smoothing=name))
        tip = "The most bands; fewer are used if that gives round numbers"
        self.bands = self._number("bands", tip, Limits(2, 40, whole=True), lambda count: looks.set(bands=count))
        self.lock = switch(
            "lock", "Lock the range", "Keep the legend as it is, to compare one model with another", self._lock
        )
        self.high = self._number("high", "Greater values are dark grey", Limits(), lambda _: self._limit(self.high))
        self.low = self._number("low", "Lesser values are light grey", Limits(), lambda _: self._limit(self.low))
        self._heading("Colours", colourable)
        self._add(self.style_, colourable, "Style")
        self._add(self.colours, coloured, "Map")
        self._add(self.bands, coloured, "Bands")
        self._add(self.smoothing, lambda each: each.plot.field.from_stress and not each.plot.parts, "Smoothing")
        self._add(self.lock, coloured)
        for edit, label in ((self.high, "Top"), (self.low, "Bottom")):
            self._add(edit, lambda each: each.colouring and each.colouring.locked, label)

    def _add_deformation(self) -> None:
        looks, tip = self.looks, "Displacements are drawn this many times their size. Leave it empty for automatic."
        limits = Limits(0, 1e30, optional=True)
        self.scale = self._number("scale", tip, limits, lambda scale: looks.set(scale=scale, magnify=1.0))
        presets = QWidget()
        row = QHBoxLayout(presets)
        row.setContentsMargins(0, 0, 0, 0)
        for text, scale in (("Automatic", None), ("True", 1.0), ("None", 0.0)):
            button = QPushButton(text)
            button.setMinimumWidth(40)
            button.clicked.connect(lambda _=False, scale=scale: looks.set(scale=scale, magnify=1.0))
            row.addWidget(button)
        action = self._workspace.actions["animate"]
        self.animate = switch("animate", "Animate", action.toolTip(), lambda _: action.trigger())
        tip = "Draw the deflection of each load case, and their sum"
        self.superposed = switch(
            "superposed", "Superposition of cases", tip, lambda on: self._solver.choose(superposed=on)
        )
        self._heading("Deformation")
        self._add(self.scale, lambda each: each.plot.result.mode is None, "Scale")
        self._add(presets, lambda each: each.plot.result.mode is None)
        self._add(self.animate)
        self._add(self.superposed, lambda each: each.plot.result.static and len(each.plot.result.model.cases) > 1)

    def _add_marks(self) -> None:
        bears: dict[str, Callable[[Showing], object]] = {
            "extremes": lambda each: each.colouring or (each.plot.diagram and not each.plot.parts),
            "reactions": lambda each: each.plot.result.static,
            "tension_side": lambda each: each.plot.field.name == "moment" and not each.plot.parts,
        }
        self.switches: dict[str, QCheckBox] = {}
        self._heading("Show")
        for name, (text, tip) in _SWITCHES.items():

            def flipped(on: bool, name: str = name) -> None:
                self.looks.set(**{name: on})

            self.switches[name] = switch(name, text, tip, flipped)
            self._add(self.switches[name], bears.get(name, lambda each: each.plot.surface))

    def _lock(self, on: bool) -> None:
        showing, lock = self.looks.still, None
        if on and showing and showing.colouring:
            levels = showing.colouring.levels
            spread = (abs(levels.low) or 1.0) if levels.uniform else 0.0
            lock = Lock(showing.plot.field.name, levels.low - spread, levels.high + spread)
        self.looks.set(lock=lock)

    def _limit(self, edit: NumberEdit) -> None:
        lock = self.looks.options.lock
        if lock and self.low.value < self.high.value:
            self.looks.set(lock=lock._replace(low=self.low.value, high=self.high.value))
        elif lock:
            edit.set_value(lock.low if edit is self.low else lock.high)
            edit.complain(ModelError("The top must be above the bottom."))

    def refresh(self) -> None:
        showing = self.looks.still
        if showing:
            self._show_values(showing)
        rows = [(widget, bool(showing and when(showing))) for widget, when in self._rows]
        for widget, shown in (*rows, (self.waiting, showing is None)):
            if self._form.isRowVisible(widget) != shown:
                self._form.setRowVisible(widget, shown)

    def _show_values(self, showing: Showing) -> None:
        options, plot, choice = showing.options, showing.plot, self._solver.choice
        self._show_modes(showing)
        self.style_.offer(STYLES, options.style)
        self.colours.offer(COLOUR_MAPS, options.colour_map)
        self.smoothing.offer(SMOOTHINGS, choice.smoothing)
        self.bands.set_value(options.bands)
        self.lock.setChecked(bool(showing.colouring and showing.colouring.locked))
        if options.lock:
            for edit, value in ((self.low, options.lock.low), (self.high, options.lock.high)):
                edit.set_units(plot.result.model.units if plot.result.mode is None else None, plot.field.quantity)
                edit.typical = options.lock.high - options.lock.low
                edit.set_value(value)
        self.scale.set_value(showing.full_scale)
        self.animate.setChecked(self.looks.moving)
        self.superposed.setChecked(choice.superposed)
        for name, box in self.switches.items():
            box.setChecked(showing.reactions if name == "reactions" else getattr(options, name))
        self.probe.show_newest(showing)

    def _show_modes(self, showing: Showing) -> None:
        modes = mode_choices(showing.plot.result)
        self.modes.blockSignals(True)
        if modes != self._modes:
            self._modes = modes
            self.modes.clear()
            self.modes.addItems(list(modes.values()))
            self.modes.setFixedHeight(
                self.modes.sizeHintForRow(0) * min(len(modes), _MOST_MODE_ROWS) + 6 if modes else 0
            )
        if modes:
            self.modes.setCurrentRow(list(modes).index(self._solver.choice.mode_in(showing.plot.result)))
        self.modes.blockSignals(False)
