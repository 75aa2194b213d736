"""The rows of the model tree. They hold no text: each is worded when it is painted, so only those in sight cost."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QObject, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPalette, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ...core.model import Model
from ...core.problems import Item, Kind, Problem
from .. import theme
from ..widgets.parts import as_tip
from .outline import BRANCHES, Case, Entry, described, keys_of, same_items

Index = QModelIndex | QPersistentModelIndex
_KINDS = ("model", *BRANCHES)
_MARK = 14


class Rows(QStandardItemModel):
    """The model's row, then one branch for each kind."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.shown = Model()
        self.keys: dict[str, Sequence[str | int]] = dict.fromkeys(BRANCHES, ())
        self._marked: Mapping[Item, list[Problem]] = {}
        self._worst: dict[str, str] = {}
        self._places: dict[str, dict[str | int, int]] = {}
        for kind in _KINDS:
            self.appendRow(branch := QStandardItem())
            branch.setEditable(False)
            branch.setSelectable(kind == "model")
            branch.setColumnCount(1)

    def show_model(self, model: Model) -> bool:
        """True if any row now stands for something else."""
        self.shown, moved = model, False
        for kind in BRANCHES:
            if (keys := keys_of(model, kind)) != self.keys[kind]:
                self.keys[kind], moved = keys, True
                self._places.pop(kind, None)
                self.itemFromIndex(self.branch(kind)).setRowCount(len(keys))
        return moved

    def mark(self, marked: Mapping[Item, list[Problem]]) -> None:
        self._marked, self._worst = marked, {}
        for item, problems in marked.items():
            if self._worst.get(item.kind) != "error":
                self._worst[item.kind] = min(problem.severity for problem in problems)

    def branch(self, kind: str) -> QModelIndex:
        return self.index(_KINDS.index(kind), 0)

    def kind(self, index: Index) -> str:
        parent = index.parent()
        return _KINDS[(parent if parent.isValid() else index).row()]

    def entry(self, index: Index) -> Entry | None:
        """None for a branch."""
        if not index.parent().isValid():
            return Item("model") if index.row() == 0 else None
        keys = self.keys[kind := self.kind(index)]
        return self.entry_at(kind, index.row()) if index.row() < len(keys) else None

    def entry_at(self, kind: str, row: int) -> Entry:
        key = self.keys[kind][row]
        return Case(kind, str(key)) if kind == "case" else Item(cast(Kind, kind), key)

    def place(self, entry: Entry) -> tuple[str, int] | None:
        """The entry's branch and its row there."""
        for kind, key in same_items(entry) if isinstance(entry, Item) else [entry]:
            if kind not in self._places:
                self._places[kind] = {each: row for row, each in enumerate(self.keys.get(kind, ()))}
            if key in self._places[kind]:
                return kind, self._places[kind][key]
        return None

    def words(self, index: Index) -> tuple[str, str]:
        if (entry := self.entry(index)) is not None:
            return described(self.shown, entry)
        return BRANCHES[kind := self.kind(index)], f"{len(self.keys[kind]):,}"

    def problems(self, index: Index) -> list[Problem]:
        entry = self.entry(index) if self._marked else None
        names = same_items(entry) if isinstance(entry, Item) else []
        return [problem for item in names for problem in self._marked.get(item, ())]

    def severity(self, index: Index) -> str:
        """Of the worst problem with the entry, or in the branch; empty if there is none."""
        if self._marked and self.entry(index) is None:
            return self._worst.get(self.kind(index), "")
        return min((problem.severity for problem in self.problems(index)), default="")

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if index.isValid() and role == Qt.ItemDataRole.DisplayRole:
            return self.words(index)[0]
        if index.isValid() and role == Qt.ItemDataRole.AccessibleDescriptionRole:
            return self.words(index)[1]
        if index.isValid() and role == Qt.ItemDataRole.ToolTipRole:
            messages = [problem.message for problem in self.problems(index)[:3]]
            return as_tip(" ".join(messages) or ": ".join(filter(None, self.words(index))))
        return None


class RowPainter(QStyledItemDelegate):
    """A name, its main values in a fainter ink, and the mark of a problem. It also edits the name."""

    renamed = Signal(object, str)

    def __init__(self, rows: Rows, view: QWidget) -> None:
        super().__init__(view)
        self._rows, self._view = rows, view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(60, self._view.fontMetrics().height() + 7)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, (name, detail) = self._view, self._rows.words(index)
        view.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, option, painter, view)
        area = option.rect.adjusted(3, 0, -5, 0)
        if severity := self._rows.severity(index):
            theme.icon(severity).paint(painter, area.right() - _MARK, area.center().y() - _MARK // 2 + 1, _MARK, _MARK)
            area.adjust(0, 0, -_MARK - 4, 0)
        painter.save()
        font, roles = view.font(), QPalette.ColorRole
        for text, role in ((name, roles.Text), (detail, roles.PlaceholderText)):
            font.setBold(role == roles.Text and not index.parent().isValid())
            painter.setFont(font)
            painter.setPen(view.palette().color(role))
            metrics = painter.fontMetrics()
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, area.width())
            if len(text) > 1 or text != "…":
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)
            area.adjust(metrics.horizontalAdvance(text) + 8, 0, 0, 0)
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setObjectName("model.name")
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        self._editing = self._rows.entry(index)
        cast(QLineEdit, editor).setText(str(self._editing.key) if self._editing else "")

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        self.renamed.emit(self._editing, cast(QLineEdit, editor).text())
