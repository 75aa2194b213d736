"""The model tree. Its selection is the document's."""

from collections.abc import Callable
from functools import partial
from itertools import groupby

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QMenu, QTreeView

from ...core.edits.items import can_rename
from ...core.problems import Item
from ..state.workspace import Workspace
from .commands import Commands
from .following import Follower
from .forms.applying import applying
from .outline import BRANCHES, Case, Entry, items_of, problems_by_item
from .tree_rows import RowPainter, Rows

_MOST_OPEN = 15
"""A branch with more entries than this starts folded."""
_FOLDED = ("point", "side")
_NEW = {"material": "new material", "section": "new section", "tie": "new tie", "case": "new case",
        "combination": "new combination"}  # fmt: skip
_DUPLICATE = QKeySequence("Ctrl+D")


class Tree(QTreeView):
    def __init__(self, workspace: Workspace, commands: Commands) -> None:
        super().__init__()
        self._workspace, self._document, self._commands = workspace, workspace.document, commands
        self.rows = Rows(self)
        self._synced: tuple[Item, ...] | None = None
        self._syncing = False
        self._opened: set[str] = set()
        self._unfolded = ""
        """The branch that was opened only to show the selection. It folds again when that moves on."""
        self.setObjectName("model")
        self.setAccessibleName("Model tree")
        self.setModel(self.rows)
        self.setItemDelegate(painter := RowPainter(self.rows, self))
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QTreeView.SelectionMode.ExtendedSelection)
        self.setEditTriggers(QTreeView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setExpandsOnDoubleClick(False)
        painter.renamed.connect(self._renamed)
        self.selectionModel().selectionChanged.connect(self._chosen)
        self.clicked.connect(self._clicked)
        self.doubleClicked.connect(self._open)
        self._follower = Follower(workspace, self, self._refresh)
        self._document.replaced.connect(self._start_afresh)

    def index_of(self, entry: Entry) -> QModelIndex:
        if entry.kind in ("model", "analysis"):
            return self.rows.branch("model")
        place = self.rows.place(entry)
        return self.rows.index(place[1], 0, self.rows.branch(place[0])) if place else QModelIndex()

    def _start_afresh(self) -> None:
        self._opened, self._synced, self._unfolded = set(), None, ""
        self._follower.now()
        self.scrollToTop()

    def _refresh(self) -> None:
        document, rows, self._syncing = self._document, self.rows, True
        if document.previewing and len(document.model.loads) == len(rows.shown.loads):
            rows.shown = document.model
        elif rows.show_model(document.model) or self._synced is None:
            self._synced = None
            for kind, keys in rows.keys.items():
                self.setRowHidden(rows.branch(kind).row(), QModelIndex(), not keys)
                if keys and kind not in self._opened:
                    self._opened.add(kind)
                    self.setExpanded(rows.branch(kind), kind not in _FOLDED and len(keys) <= _MOST_OPEN)
        rows.mark(problems_by_item(self._workspace))
        if document.selection != self._synced:
            self._show_selection(document.selection)
        self._syncing = False
        self.viewport().update()

    def _show_selection(self, items: tuple[Item, ...]) -> None:
        self._synced, rows, ranges = items, self.rows, QItemSelection()
        places = sorted({place for item in items if (place := rows.place(item))})
        for (kind, _), run in groupby(enumerate(places), lambda each: (each[1][0], each[1][1] - each[0])):
            numbers, branch = [row for _, (_, row) in run], rows.branch(kind)
            ranges.select(rows.index(numbers[0], 0, branch), rows.index(numbers[-1], 0, branch))
        if not items or any(item.kind in ("model", "analysis") for item in items):
            ranges.select(rows.branch("model"), rows.branch("model"))
        self.selectionModel().select(ranges, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if self._unfolded and all(kind != self._unfolded for kind, _ in places):
            self.collapse(rows.branch(self._unfolded))
            self._unfolded = ""
        if len(places) == 1 and not self.isExpanded(rows.branch(places[0][0])):
            self._unfolded = places[0][0]
        first = self.index_of(items[0]) if items else rows.branch("model")
        if first.isValid():
            self.setAutoScroll(False)
            self.selectionModel().setCurrentIndex(first, QItemSelectionModel.SelectionFlag.NoUpdate)
            self.setAutoScroll(True)
            if len(items) == 1 or (items and self.isExpanded(first.parent())):
                self.scrollTo(first)

    def _entries(self) -> list[Entry]:
        found: list[Entry] = []
        ranges = self.selectionModel().selection()
        for run in (ranges.at(index) for index in range(ranges.count())):
            if run.parent().isValid():
                kind = self.rows.kind(run.parent())
                found += [self.rows.entry_at(kind, row) for row in range(run.top(), run.bottom() + 1)]
        return found

    def _chosen(self) -> None:
        if not self._syncing:
            model, self._unfolded = self._document.model, ""
            self._synced = tuple(dict.fromkeys(item for entry in self._entries() for item in items_of(model, entry)))
            self._document.select(self._synced)

    def _clicked(self, index: QModelIndex) -> None:
        if self.rows.entry(index) is None:
            self.setExpanded(index, not self.isExpanded(index))
        else:
            self._workspace.panel_wanted.emit("properties")

    def _open(self, index: QModelIndex) -> None:
        if self.rows.entry(index) is not None:
            self._commands.edit_value()

    def _renamable(self, entry: Entry | None) -> bool:
        return isinstance(entry, Case) or (entry is not None and can_rename(self._document.model, entry))

    def _rename(self) -> None:
        if self._renamable(self.rows.entry(self.currentIndex())):
            self.edit(self.currentIndex())
        else:
            self._open(self.currentIndex())

    def _renamed(self, entry: Entry, name: str) -> None:
        self._commands.rename(entry, name)
        if isinstance(entry, Case) and (index := self.index_of(Case("case", name.strip()))).isValid():
            self.setCurrentIndex(index)

    def _duplicate(self) -> None:
        entries = self._entries()
        if len(entries) == 1 and isinstance(entries[0], Case):
            self._commands.duplicate_case()
        else:
            self._commands.duplicate()

    def _run_for(self, event: QKeyEvent) -> Callable[[], object] | None:
        if self.state() == QTreeView.State.EditingState:
            return None
        if QKeySequence(event.keyCombination()) == _DUPLICATE:
            return self._duplicate
        if event.matches(QKeySequence.StandardKey.SelectAll):
            return partial(self._select_branch, self.rows.kind(self.currentIndex()))
        if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            return None
        index, key = self.currentIndex(), Qt.Key
        enter = partial(self._clicked if self.rows.entry(index) is None else self._open, index)
        runs: dict[int, Callable[[], object]] = {
            key.Key_F2: self._rename, key.Key_Return: enter, key.Key_Enter: enter,
            key.Key_Delete: self._commands.delete, key.Key_Backspace: self._commands.delete,
        }  # fmt: skip
        return runs.get(event.key())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._run_for(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if run := self._run_for(event):
            run()
        elif self._workspace.canvas.starts_typing(event.text()):
            self._workspace.canvas.ask(event.text())
        else:
            super().keyPressEvent(event)

    def _select_branch(self, kind: str) -> None:
        entries = (self.rows.entry_at(kind, row) for row in range(len(self.rows.keys.get(kind, ()))))
        self._document.select(tuple(item for entry in entries for item in items_of(self._document.model, entry)))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        index = self.indexAt(event.pos()) if by_mouse else self.currentIndex()
        if index.isValid() and not self.selectionModel().isSelected(index):
            self.setCurrentIndex(index)
        menu, kind = QMenu(self), self.rows.kind(index) if index.isValid() else "model"
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if kind != "model" and self.rows.entry(index) is not None:
            self._fill(menu, self._entries())
        menu.addSeparator()
        if kind != "model":
            menu.addAction(f"Select all {BRANCHES[kind].lower()}\tCtrl+A", partial(self._select_branch, kind))
        for name in [_NEW[kind]] if kind in _NEW else _NEW.values() if kind == "model" else ():
            menu.addAction(self._workspace.actions[name])
        menu.popup(event.globalPos() if by_mouse else self.viewport().mapToGlobal(self.visualRect(index).bottomLeft()))

    def _fill(self, menu: QMenu, entries: list[Entry]) -> None:
        commands, only = self._commands, entries[0] if len(entries) == 1 else None
        menu.addAction("Edit value\tEnter", commands.edit_value)
        if self._renamable(only):
            menu.addAction("Rename\tF2", self._rename)
        if commands.can_duplicate():
            menu.addAction(f"Duplicate\t{_DUPLICATE.toString(QKeySequence.SequenceFormat.NativeText)}", self._duplicate)
        menu.addAction("Delete\tDel", commands.delete)
        menu.addSeparator()
        for label, run in applying(self._document.model, self._document.selection).items():
            menu.addAction(label, partial(commands.add, label, run))
