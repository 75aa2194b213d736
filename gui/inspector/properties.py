"""The properties panel: the fields of the selection, or of the model when nothing is selected."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QVBoxLayout, QWidget

from ...core.model import Model
from ...core.problems import Item, ModelError, listing
from .. import theme
from ..state.survey import exists
from ..state.workspace import Workspace
from ..widgets.entry import plain_label
from .fields import Button, Edited, Field, Question, shared
from .following import Follower
from .forms import form_of
from .outline import counted, problems_by_item, same_items
from .rows import ROWS, Row

_MOST_WHILE_DRAGGING = 20
"""With more items selected than this, the values wait for the end of a drag."""
_MOST_PROBLEMS = 4


class Properties(QScrollArea):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._rows: dict[tuple[str, type], Row] = {}
        self._items: tuple[Item, ...] = ()
        self._model: Model | None = None
        self._main = ""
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
        model, items = document.model, document.selection or (Item("model"),)
        if items == self._items and document.previewing and len(items) > _MOST_WHILE_DRAGGING:
            return
        if items != self._items:
            self._follower.paused = True
            self._drop()
            self._follower.paused = False
            self.verticalScrollBar().setValue(0)
        if items != self._items or model is not self._model:
            self._items, self._model = items, model
            self._show(model, [item for item in items if exists(model, item)] if len(items) == 1 else list(items))
        self._show_problems()

    def _show(self, model: Model, items: list[Item]) -> None:
        forms = [form_of(model, item, len(items) == 1) for item in items or [Item("model")]]
        fields, self._main = shared(forms), forms[0].main
        kinds = Counter(form.item.kind for form in forms)
        if len(kinds) > 1:
            fields += [Field(f"only.{kind}", f"Only {counted(n, kind)}", Button(), kind) for kind, n in kinds.items()]
        first = forms[0].item
        title = f"{first.kind.title()} {first.key + 1 if isinstance(first.key, int) else first.key}".strip()
        self.title.setText(title if len(forms) == 1 else listing(counted(n, kind) for kind, n in kinds.items()))
        self._lay_out(fields, model)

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
            if row.field.change and isinstance(edited := row.field.change(self._document.settled, value), Model):
                self._document.preview(edited)

    def _give_back(self) -> None:
        widget, self._came_from = self._came_from, None
        with suppress(RuntimeError):  # It may have been deleted since.
            if widget is not None and widget.isVisible():
                widget.setFocus()

    def _drop(self) -> None:
        self._came_from = None
        for row in list(self._rows.values()):
            row.drop()
