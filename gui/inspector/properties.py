"""The properties panel: the fields of the selection, or of the model when nothing is selected."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QVBoxLayout, QWidget

from ...core.model import Model
from ...core.problems import Item, ModelError
from .. import theme
from ..state.tasks import Task
from ..state.workspace import Workspace
from ..widgets.parts import plain_label
from .fields import Button, Edited, Field, Question
from .following import Follower
from .forms import Sheet, sheet_of, title_of
from .outline import problems_by_item, same_items
from .rows import ROWS, Row

_MOST_WHILE_DRAGGING = 20
"""With more items selected than this, the values wait for the end of a drag."""
_MOST_AT_ONCE = 200
"""The fields of more items than this are gathered on a thread."""
_MOST_PROBLEMS = 4


class Properties(QScrollArea):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._rows: dict[tuple[str, type], Row] = {}
        self._items: tuple[Item, ...] = ()
        self._model: Model | None = None
        self._main = ""
        self._reading: Task | None = None
        self._came_from: QWidget | None = None
        self.title, self.problems, body = plain_label(wrap=True), plain_label(wrap=True), QWidget()
        font = self.title.font()
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() * 1.1)
        self.title.setFont(font)
        self.title.setContentsMargins(0, 0, 0, 4)
        self.problems.setContentsMargins(0, 8, 0, 0)
        self._column = QVBoxLayout(body)
        self._column.setContentsMargins(10, 10, 10, 10)
        self._column.setSpacing(5)
        self._column.addWidget(self.title)
        self._column.addWidget(self.problems)
        self._column.addStretch()
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._follower = Follower(workspace, self, self._refresh)
        self._document.interrupted.connect(self._drop)
        workspace.theme_changed.connect(self._show_problems)

    def edit_value(self, key: str = "") -> None:
        """Put the keyboard in the field `key`, or in the main one. Enter then gives it back to where it was."""
        self._refresh()
        rows = [row for row in self._rows.values() if row.field.change]
        row = next((row for row in rows if row.field.key == (key or self._main)), rows[0] if rows else None)
        if row is not None:
            focus = QApplication.focusWidget()
            if focus is None or not self.isAncestorOf(focus):
                self._came_from = focus
            row.take_keyboard()
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            self.ensureWidgetVisible(row)

    def _refresh(self) -> None:
        document = self._document
        items = document.selection or (Item("model"),)
        if items == self._items and document.previewing and len(items) > _MOST_WHILE_DRAGGING:
            return
        other = items != self._items
        if other:
            self._follower.paused = True
            self._drop()
            self._follower.paused = False
            self.verticalScrollBar().setValue(0)
        model = document.model
        if other or model is not self._model:
            self._items, self._model = items, model
            if self._reading is not None:
                self._reading.cancel()
            if len(items) <= _MOST_AT_ONCE:
                self._show(model, sheet_of(model, items))
            else:
                if other:
                    self._show(model, Sheet(title_of(model, items), []))
                work, done = partial(sheet_of, model, items), partial(self._show, model)
                self._reading = self._workspace.tasks.start("Reading", work, done, lambda _: None, quiet=True)
        self._show_problems()

    def _show(self, model: Model, sheet: Sheet) -> None:
        self._reading, self._main = None, sheet.main
        self.title.setText(sheet.title)
        self._lay_out(sheet.fields, model)

    def _lay_out(self, fields: list[Field], model: Model) -> None:
        old = self._rows
        self._rows = {}
        for field in fields:
            key = field.key, type(field.editor)
            self._rows[key] = row = old.get(key) or self._new_row(field, model)
            if row.asking:
                row.drop()
            row.show_field(field, model)
        if list(old) == list(self._rows):
            return
        for key, row in old.items():
            if key not in self._rows:
                row.blockSignals(True)
                if row.isAncestorOf(QApplication.focusWidget() or self):
                    self._workspace.canvas.setFocus()
                row.control.setObjectName("")
                (row.control.focusProxy() or row.control).setObjectName("")
                row.hide()
                row.deleteLater()
            self._column.removeWidget(row)
        before: QWidget = self
        for index, row in enumerate(self._rows.values(), 1):
            self._column.insertWidget(index, row)
            row.show()
            control = row.control.focusProxy() or row.control
            if control.focusPolicy() & Qt.FocusPolicy.TabFocus:
                if before is not self:
                    QWidget.setTabOrder(before, control)
                before = control

    def _new_row(self, field: Field, model: Model) -> Row:
        row = ROWS[type(field.editor)](field, model)
        row.edited.connect(partial(self._edit, row))
        row.previewed.connect(partial(self._preview, row))
        row.reverted.connect(self._document.revert)
        row.finished.connect(self._give_back)
        return row

    def _show_problems(self) -> None:
        marked = problems_by_item(self._workspace)
        items = [each for item in self._items for each in same_items(item)] if marked else []
        found = list(dict.fromkeys(problem for item in items for problem in marked.get(item, ())))
        self.problems.setText("\n\n".join(problem.message for problem in found[:_MOST_PROBLEMS]))
        self.problems.setVisible(bool(found))
        colours = theme.colours()
        sheet = f"color: {colours.error if any(each.severity == 'error' for each in found) else colours.warning}"
        if found and sheet != self.problems.styleSheet():
            self.problems.setStyleSheet(sheet)

    def _edit(self, row: Row, value: Any) -> None:
        field = row.field
        if self._reading is not None:  # The row is of an older model, in which the field may have meant something else.
            fields = sheet_of(self._document.settled, self._items).fields
            if (current := next((each for each in fields if each.key == field.key), None)) is None:
                return
            field = current
        if field.change is None:
            self._document.select(tuple(item for item in self._items if item.kind == field.value))
        else:
            change = field.change
            self._apply(row, field.undo or f"Change {field.label.lower()}", lambda model: change(model, value))

    def _apply(self, row: Row, label: str, change: Callable[[Model], Edited]) -> None:
        document, refusal = self._document, None
        self._follower.paused = True
        try:
            edited = change(document.settled)
            document.edit(label, edited if isinstance(edited, Model) else edited[0])
            if not isinstance(edited, Model):
                document.select((edited[1],))
        except Question as question:
            row.ask(
                str(question), {text: partial(self._apply, row, label, run) for text, run in question.answers.items()}
            )
            return
        except ModelError as failure:
            refusal = failure
            document.revert()
        finally:
            self._follower.paused = False
        self._model = None  # The row holds what was entered, which need not be what the model now has.
        self._refresh()
        if refusal is not None:
            row.refuse(refusal)
        elif isinstance(row.field.editor, Button) and not isinstance(edited, Model):
            self.edit_value()

    def _preview(self, row: Row, value: Any) -> None:
        with suppress(ModelError):
            change = None if self._reading else row.field.change
            if change and isinstance(edited := change(self._document.settled, value), Model):
                self._document.preview(edited)

    def _give_back(self) -> None:
        widget, self._came_from = self._came_from, None
        with suppress(RuntimeError):  # It may have been deleted since.
            if widget is not None and widget.isVisible():
                widget.setFocus()

    def _drop(self) -> None:
        for row in list(self._rows.values()):
            row.drop()
