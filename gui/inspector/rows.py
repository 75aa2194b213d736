"""One line of the properties panel for each kind of editor."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from itertools import islice
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QMenu, QPushButton, QWidget

from ...core.edits.items import split_names
from ...core.model import Model
from ...core.model.formula import FormulaError, check_formula
from ...core.model.numbers import NumberError
from ...core.problems import ModelError
from .. import theme
from ..widgets.choice import ChoiceBox
from ..widgets.entry import Entry
from ..widgets.number_edit import NumberEdit
from ..widgets.parts import as_tip, literal, muted_label, plain_label
from .fields import MIXED, Button, Choice, Field, Heading, Note, Number, Switch, Text

_MOST_OFFERS = 60
_VARIOUS = "various"


class Row(QWidget):
    """A label and its `control`. It outlives changes of the model, so that the keyboard and a drag stay in it."""

    edited = Signal(object)
    previewed = Signal(object)
    reverted = Signal()
    finished = Signal()

    def __init__(self, field: Field, model: Model) -> None:
        super().__init__()
        self.field, self.model, self._name = field, model, f"properties.{field.key}"
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(4)
        self._grid.setColumnStretch(1, 1)
        self._below: QWidget | None = None
        self._described: object = None
        self.label = plain_label()
        self.label.setFixedWidth(self.fontMetrics().horizontalAdvance("Divisions A1-B1"))
        self.control = self.build()
        self.setFocusProxy(self.control)

    def build(self) -> QWidget:
        raise NotImplementedError

    def beside_label(self, control: QWidget) -> None:
        self.label.setFixedHeight(control.sizeHint().height())
        self._grid.addWidget(self.label, 0, 0, Qt.AlignmentFlag.AlignTop)
        self._grid.addWidget(control, 0, 1)

    def across(self, control: QWidget) -> None:
        self._grid.addWidget(control, 0, 0, 1, 2)

    def show_field(self, field: Field, model: Model) -> None:
        self.field, self.model = field, model
        if self._described != (field.label, field.tip):
            self._described = field.label, field.tip
            text = self.fontMetrics().elidedText(field.label, Qt.TextElideMode.ElideMiddle, self.label.width())
            self.label.setText(text)
            tip = field.tip or (field.label if text != field.label else "")
            self.setToolTip(as_tip(tip) if tip else "")
            (self.control.focusProxy() or self.control).setAccessibleName(field.label)
        self.show_value(field.editor, field.value)

    def show_value(self, editor: Any, value: Any) -> None:
        raise NotImplementedError

    def take_keyboard(self) -> None:
        self.control.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def refuse(self, failure: ModelError) -> None:
        label = plain_label(str(failure), wrap=True)
        label.setObjectName("alarming")
        self._put_below(label)

    def ask(self, text: str, answers: Mapping[str, Callable[[], object]]) -> None:
        """Offer the answers under the control, with the keyboard on the first."""
        box = QWidget()
        grid, buttons = QGridLayout(box), QGridLayout()
        grid.setContentsMargins(0, 2, 0, 6)
        grid.addWidget(plain_label(text, wrap=True), 0, 0)
        grid.addLayout(buttons, 1, 0)
        for index, (label, run) in enumerate(answers.items()):
            button = QPushButton(label, autoDefault=True)
            button.clicked.connect(lambda _=False, run=run: run())
            buttons.addWidget(button, *divmod(index, 2))
        self._put_below(box)
        before, made = self.control, box.findChildren(QPushButton)
        for button in made:
            QWidget.setTabOrder(before, button)
            before = button
        made[0].setFocus()

    @property
    def asking(self) -> bool:
        return self._below is not None

    def drop(self) -> None:
        """Give up any typing, drag, question or complaint."""
        self._put_below(None)

    def _put_below(self, widget: QWidget | None) -> None:
        if self._below is not None:
            if self._below.isAncestorOf(self.focusWidget() or self):
                self.control.setFocus()
            self._below.hide()
            self._below.deleteLater()
        self._below = widget
        if widget is not None:
            self._grid.addWidget(widget, 1, 0, 1, 2)
            widget.show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.asking:
            self.drop()
            self.show_field(self.field, self.model)
        else:
            super().keyPressEvent(event)


class _EntryRow(Row):
    entry: Entry

    def take_keyboard(self) -> None:
        self.entry.take_keyboard()

    def refuse(self, failure: ModelError) -> None:
        self.entry.refuse(failure)

    def drop(self) -> None:
        self.entry.restore()


class _NumberRow(_EntryRow):
    entry: NumberEdit

    def build(self) -> QWidget:
        self.entry = NumberEdit(name=self._name)
        self.entry.scrub_with(self.label)
        self.entry.edited.connect(self.edited)
        self.entry.previewed.connect(self.previewed)
        self.entry.reverted.connect(self.reverted)
        self.entry.finished.connect(self.finished)
        self.beside_label(self.entry)
        return self.entry

    def drop(self) -> None:
        self.entry.cancel_drag()
        super().drop()

    def show_value(self, editor: Number, value: Any) -> None:
        entry = self.entry
        entry.limits, entry.typical = editor.limits, editor.typical
        entry.otherwise = _formula if editor.formula else None
        entry.set_units(self.model.units, editor.quantity)
        entry.line.setPlaceholderText(_VARIOUS if value is MIXED else editor.empty)
        entry.set_value(None if value is MIXED else value)


def _formula(text: str, failure: NumberError) -> str:
    if not re.search("[a-df-z]", text, re.IGNORECASE):
        raise failure
    try:
        check_formula(text)
    except FormulaError as reason:
        if not any(letter in text.lower() for letter in "xy("):
            raise failure from None
        raise ModelError(f"{str(reason)[0].upper()}{str(reason)[1:]}") from None
    return text.strip()


class _TextRow(_EntryRow):
    def build(self) -> QWidget:
        self.entry = Entry(self._name)
        self.entry.edited.connect(self._typed)
        self.entry.finished.connect(self.finished)
        self._pick = self.entry.line.addAction(theme.icon("pick"), QLineEdit.ActionPosition.TrailingPosition)
        self._pick.setToolTip("Pick from a list (Alt+Down)")
        self._pick.setShortcut("Alt+Down")
        self._pick.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._pick.triggered.connect(self._offer)
        self.beside_label(self.entry)
        return self.entry

    def show_value(self, editor: Text, value: Any) -> None:
        self._editor = editor
        self._pick.setVisible(editor.offers is not None)
        self.entry.line.setPlaceholderText(_VARIOUS if value is MIXED else editor.empty)
        self.entry.show_text("" if value is MIXED else ", ".join(value) if editor.several else value)

    def _typed(self, text: str) -> None:
        self.edited.emit(split_names(self.model, text) if self._editor.several else text)

    def _offer(self) -> None:
        menu, value, editor = QMenu(self), self.field.value, self._editor
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        names = list(islice(editor.offers(self.model) if editor.offers else (), _MOST_OFFERS + 1))
        if editor.several and editor.empty:
            action = menu.addAction(editor.empty)
            action.setCheckable(True)
            action.setChecked(not value)
            action.triggered.connect(partial(self._picked, ""))
        for name in names[:_MOST_OFFERS]:
            action = menu.addAction(literal(name))
            action.setCheckable(True)
            action.setChecked(name in value if editor.several else name == value)
            action.triggered.connect(partial(self._picked, name))
        if len(names) > _MOST_OFFERS:
            menu.addAction("Type the name of any other").setEnabled(False)
        menu.popup(self.entry.line.mapToGlobal(self.entry.line.rect().bottomLeft()))

    def _picked(self, name: str, _checked: bool = False) -> None:
        self.entry.restore()
        value = self.field.value
        if not self._editor.several:
            self.edited.emit(name)
        elif not name:
            self.edited.emit(())
        else:
            self.edited.emit(tuple(each for each in value if each != name) if name in value else (*value, name))


class _ChoiceRow(Row):
    def build(self) -> QWidget:
        self._box = ChoiceBox(self._name)
        self._box.chosen.connect(self.edited)
        self.beside_label(self._box)
        return self._box

    def show_value(self, editor: Choice, value: Any) -> None:
        self._box.show_choice(editor.options, value, _VARIOUS if value is MIXED else str(value or "none"))


class _SwitchRow(Row):
    def build(self) -> QWidget:
        self._box = QCheckBox()
        self._box.setObjectName(self._name)
        self._box.clicked.connect(lambda: self.edited.emit(self.field.value is not True))
        self.across(self._box)
        return self._box

    def show_value(self, editor: Switch, value: Any) -> None:
        states = Qt.CheckState
        self._box.setText(literal(self.field.label))
        self._box.setTristate(value is MIXED)
        self._box.setCheckState(
            states.PartiallyChecked if value is MIXED else states.Checked if value else states.Unchecked
        )


class _ButtonRow(Row):
    def build(self) -> QWidget:
        self._button = QPushButton(autoDefault=True)
        self._button.setObjectName(self._name)
        self._button.clicked.connect(lambda: self.edited.emit(None))
        self._grid.setColumnMinimumWidth(0, self.label.width() + self._grid.spacing())
        self._grid.addWidget(self._button, 0, 1)
        return self._button

    def show_value(self, editor: Button, value: Any) -> None:
        self._button.setText(literal(self.field.label))


class _HeadingRow(Row):
    def build(self) -> QWidget:
        label = plain_label(self.field.label)
        font = label.font()
        font.setBold(True)
        label.setFont(font)
        label.setContentsMargins(0, 9, 0, 1)
        self.across(label)
        return label

    def show_value(self, editor: Heading, value: Any) -> None:
        """Its text is part of its key."""


class _NoteRow(Row):
    def build(self) -> QWidget:
        self._text = muted_label(wrap=True)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._text.setContentsMargins(3 if self.field.label else 0, 3, 0, 3)
        self.beside_label(self._text) if self.field.label else self.across(self._text)
        return self._text

    def show_value(self, editor: Note, value: Any) -> None:
        self._text.setText(value)


ROWS: dict[type, type[Row]] = {
    Number: _NumberRow, Text: _TextRow, Choice: _ChoiceRow, Switch: _SwitchRow, Button: _ButtonRow,
    Heading: _HeadingRow, Note: _NoteRow,
}  # fmt: skip
