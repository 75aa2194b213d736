"""The controls that the panels share: a number to step through, and copying."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QLocale, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut, QValidator
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QLabel, QMenu, QSpinBox, QToolButton, QWidget

from ...core.problems import ModelError
from ...core.working.copying import TARGETS, Target
from ..state.workspace import Workspace
from ..widgets.parts import flat_button, muted_label

Copier = Callable[[Target, str], str]
"""Gives the text for a target and a decimal point. Runs on any thread."""


class _Number(QSpinBox):
    """Takes the digits of any script, and leaves a step to its owner, since numbers may have gaps."""

    stepped = Signal(int)

    def stepBy(self, steps: int) -> None:
        self.stepped.emit(1 if steps > 0 else -1)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        if text.isdecimal() and len(text) < 10:
            return QValidator.State.Acceptable, text, position
        return QValidator.State.Invalid if text else QValidator.State.Intermediate, text, position

    def valueFromText(self, text: str) -> int:
        return int(text) if text.isdecimal() else self.value()

    def textFromValue(self, value: int) -> str:
        return str(value)


class Stepper(QWidget):
    """Such as: Element ‹ 3 › of 48."""

    chosen = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.number = _Number()
        self.number.setKeyboardTracking(False)
        self.number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.number.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.number.setAccessibleName(name)
        self.number.setToolTip("Type a number, or step with the Up and Down keys")
        self.stepped, self._count = self.number.stepped, muted_label()
        self.back = flat_button("step-back", f"{name} before (Down)", partial(self.stepped.emit, -1))
        self.on = flat_button("step-on", f"{name} after (Up)", partial(self.stepped.emit, 1))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 12, 0)
        row.setSpacing(2)
        for widget in (QLabel(name), self.back, self.number, self.on, self._count):
            row.addWidget(widget)
        for button in (self.back, self.on):
            button.setAutoRepeat(True)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.number.valueChanged.connect(self.chosen)

    def show_number(self, number: int, lowest: int, highest: int, count: int) -> None:
        with QSignalBlocker(self.number):
            self.number.setRange(lowest, highest)
            self.number.setValue(number)
        self.number.setMinimumWidth(44)
        self.back.setEnabled(number > lowest)
        self.on.setEnabled(number < highest)
        self._count.setText(f"of {count:,}")


def bar(*widgets: QWidget, stretched: QWidget) -> QFrame:
    """A row of controls at the top of a panel."""
    frame = QFrame()
    frame.setObjectName("bar")
    row = QHBoxLayout(frame)
    row.setContentsMargins(10, 2, 6, 3)
    for widget in widgets:
        row.addWidget(widget, int(widget is stretched))
    return frame


class CopyButton(QToolButton):
    """Offers what `things` gives, by name, in each form. Ctrl+C in the `panel` copies the first for a spreadsheet."""

    def __init__(self, workspace: Workspace, panel: QWidget, things: Callable[[], list[tuple[str, Copier]]]) -> None:
        super().__init__()
        self._workspace = workspace
        keys = QKeySequence(QKeySequence.StandardKey.Copy)
        self.setText("Copy")
        self.setToolTip(
            f"Copy for a spreadsheet ({keys.toString(QKeySequence.SequenceFormat.NativeText)}), MATLAB, NumPy or LaTeX"
        )
        self.setMinimumWidth(60)
        self.clicked.connect(lambda: self.menu_of(things()).popup(self.mapToGlobal(self.rect().bottomLeft())))
        shortcut = QShortcut(keys, panel, context=Qt.ShortcutContext.WidgetWithChildrenShortcut)
        shortcut.activated.connect(lambda: self._copy(*found[0], "spreadsheet") if (found := things()) else None)

    def menu_of(self, things: list[tuple[str, Copier]]) -> QMenu:
        """One thing gets an entry for each form; several get a submenu each."""
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for name, copier in things:
            within = menu if len(things) == 1 else menu.addMenu(f"Copy {name}")
            for target in TARGETS:
                text = f"Copy {name} for {_called(target)}" if within is menu else f"For {_called(target)}"
                within.addAction(text, partial(self._copy, name, copier, target))
        return menu

    def _copy(self, name: str, copier: Copier, target: Target) -> None:
        told, point = self._workspace.told, "," if QLocale.system().decimalPoint() == "," else "."

        def done(text: str) -> None:
            QApplication.clipboard().setText(text)
            told.emit(f"Copied {name} for {_called(target)}.", "note")

        def refused(failure: ModelError) -> None:
            told.emit(str(failure), "warning")

        self._workspace.tasks.start("Copying", partial(copier, target, point), done, refused)


def _called(target: Target) -> str:
    return "a spreadsheet" if target == "spreadsheet" else target
