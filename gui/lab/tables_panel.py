"""The Tables panel: nodes, elements, reactions and members. Only the lines in sight are ever turned into text."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, QPersistentModelIndex, QPoint, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QStackedWidget, QTableView, QVBoxLayout

from ...core.arrays import Ints
from ...core.model.numbers import format_number
from ...core.model.units import unit_label
from ...core.problems import Item, ModelError
from ...core.working import Subject
from ...core.working.copying import copied_table
from ...core.working.listing import KINDS, Kind, Listing, Sorting, listing, meaning
from ..widgets.parts import ElidedLabel, as_tip, flat_tabs, muted_label, tight
from .controls import Copier, CopyButton, bar
from .following import Follower, Shared

_Index = QModelIndex | QPersistentModelIndex
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
_DISPLAY, _TIP, _ALIGNMENT = _Role.DisplayRole, _Role.ToolTipRole, _Role.TextAlignmentRole
_CENTRE, _RIGHT = _Align.AlignCenter, _Align.AlignRight | _Align.AlignVCenter
_ROOT = QModelIndex()
_LINES_IN_SIGHT = 40


class _Lines(QAbstractTableModel):
    listing: Listing | None = None

    def take(self, new: Listing | None) -> None:
        """One of the same shape leaves the view's scrolling and selection alone."""
        old = self.listing
        if old and new and (old.table.headers, len(old.table)) == (new.table.headers, len(new.table)):
            self.listing = new
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            return
        self.beginResetModel()
        self.listing = new
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return len(self.listing.order) if self.listing and not parent.isValid() else 0

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.listing.noise) if self.listing and not parent.isValid() else 0

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        if self.listing is None or role not in (_DISPLAY, _ALIGNMENT, _TIP):
            return None
        if role == _ALIGNMENT:
            return _CENTRE if self.listing.table.columns[index.column()].is_text else _RIGHT
        text = self.listing.text(index.row(), index.column(), in_full=role == _TIP)
        return as_tip(text) if role == _TIP and text else text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if self.listing is None or orientation != Qt.Orientation.Horizontal or section >= len(self.listing.noise):
            return None
        column = self.listing.table.columns[section]
        if role == _ALIGNMENT:
            return _CENTRE if column.is_text else _RIGHT
        return column.header if role == _DISPLAY else meaning(column) if role == _TIP else None


class TablesPanel(Follower):
    def __init__(self, shared: Shared) -> None:
        super().__init__(shared, "Tables")
        self.kinds, self.view, self.note, self._lines = flat_tabs(), QTableView(), ElidedLabel(), _Lines(self)
        self.reason, self._pages = muted_label(wrap=True), QStackedWidget()
        self.copy = CopyButton(self.workspace, self, self._things)
        self._sorting: dict[Kind, Sorting] = {}
        self._listed = lru_cache(maxsize=1)(listing)
        self._syncing = False
        self._lay_out()

        header, document = self.view.horizontalHeader(), self.workspace.document
        header.sectionClicked.connect(self.sort)
        self.kinds.currentChanged.connect(self.refresh)
        self.view.selectionModel().currentRowChanged.connect(self._pick)
        self.view.verticalScrollBar().valueChanged.connect(lambda: self._size_columns())
        self.view.clicked.connect(self._pick)
        self.view.activated.connect(self._centre)
        self.view.customContextMenuRequested.connect(self._menu)
        self.workspace.picked.connect(self._follow_pick)
        document.selection_changed.connect(self._follow_pick)

    def _lay_out(self) -> None:
        view, header = self.view, self.view.horizontalHeader()
        for kind in KINDS:
            self.kinds.addTab(kind)
        self.kinds.setStyleSheet("QTabBar::tab { padding: 4px 10px 3px; }")
        self.note.setObjectName("muted")
        self.reason.setAlignment(_Align.AlignTop)
        self.reason.setMargin(10)
        view.setModel(self._lines)
        view.setAccessibleName("Table")
        view.setFrameShape(QFrame.Shape.NoFrame)
        view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.setAlternatingRowColors(True)
        view.setShowGrid(False)
        view.setWordWrap(False)
        view.setTabKeyNavigation(False)
        view.verticalHeader().hide()
        view.verticalHeader().setMinimumSectionSize(10)
        view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 5)
        # With the view's selection, the header would look at every selected row each time it is painted.
        header.setSelectionModel(QItemSelectionModel(self._lines, self))
        header.sectionPressed.disconnect()
        header.setSortIndicatorShown(True)
        self._pages.addWidget(view)
        self._pages.addWidget(self.reason)
        column = tight(QVBoxLayout(self))
        column.addWidget(bar(self.kinds, self.note, self.copy, stretched=self.note))
        column.addWidget(self._pages, 1)

    @property
    def kind(self) -> Kind:
        return KINDS[self.kinds.currentIndex()]

    @property
    def wants_nodes(self) -> bool:
        return self.kind in ("Nodes", "Reactions")

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_pick()

    def question(self, subject: Subject) -> tuple[Any, ...]:
        return self.kind, self._sorting.get(self.kind)

    def work(self, subject: Subject, kind: Kind, sorting: Sorting | None) -> Listing:
        return self._listed(subject, kind).sorted(sorting)

    def sort(self, place: int) -> None:
        """By this column: rising, or falling if it already rises."""
        if shown := self._lines.listing:
            name = shown.table.columns[place].name
            now = self._sorting.get(self.kind, (shown.table.columns[0].name, self.kind == "Members"))
            self._sorting[self.kind] = name, now == (name, False)
            self.refresh()

    def show_answer(self, subject: Subject, answer: Listing) -> None:
        table, header, old = answer.table, self.view.horizontalHeader(), self._lines.listing
        self._lines.take(answer)
        self._size_columns(afresh=not (old and old.table.headers == table.headers))
        name, falling = self._sorting.get(self.kind, ("", False))
        place = next((place for place, each in enumerate(table.columns) if each.name == name), -1)
        header.setSortIndicator(place, Qt.SortOrder.DescendingOrder if falling else Qt.SortOrder.AscendingOrder)
        note = f"{len(table):,} {'row' if len(table) == 1 else 'rows'}. {_basis(subject, self.kind)} {table.note}"
        self.note.setText(note)
        self.note.setToolTip(as_tip(note))
        self._pages.setCurrentWidget(self.view)
        self.copy.setEnabled(True)
        self.view.setPalette(self.palette())
        if not (old and old.table.title == table.title and np.array_equal(old.order, answer.order)):
            self.view.clearSelection()
            resorted = old is not None and old.table is table
            self._follow_pick(scroll=not resorted)
            if resorted:
                self.view.scrollToTop()

    def _size_columns(self, afresh: bool = False) -> None:
        """Wide enough for the lines in sight. Columns only grow, until the table has other ones."""
        view, shown, width = self.view, self._lines.listing, self.view.fontMetrics().horizontalAdvance
        if shown is None:
            return
        top = max(view.rowAt(0), 0)
        lines = range(top, min(top + _LINES_IN_SIGHT, len(shown.order)))
        for place, column in enumerate(shown.table.columns):
            texts = [shown.text(line, place) for line in lines] + ["−0.000000"] * bool(column.unit)
            needed = min(max([width(column.header) + 14, *map(width, texts)]) + 16, 240)
            if afresh or needed > view.columnWidth(place):
                view.setColumnWidth(place, needed)

    def show_nothing(self, reason: str) -> None:
        self._listed.cache_clear()
        self._lines.take(None)
        self.note.clear()
        self.reason.setText(reason)
        self._pages.setCurrentWidget(self.reason)
        self.copy.setEnabled(False)

    def show_waiting(self) -> None:
        if self._lines.listing is None:
            self.reason.setText("Making the table…")
        palette = self.palette()
        palette.setColor(palette.ColorRole.Text, palette.mid().color())
        self.view.setPalette(palette)
        self.note.setText("Making the table…")
        self.copy.setEnabled(False)

    def _current(self) -> tuple[Subject, Listing] | None:
        """What is shown, unless it is of an older mesh."""
        shown, asked = self._lines.listing, self._asked
        try:
            subject = self.shared.subject()
        except ModelError:
            return None
        return (subject, shown) if shown and asked and asked[0] is subject and self._task is None else None

    def _pick(self, index: QModelIndex) -> None:
        if self._syncing or not index.isValid() or not (current := self._current()):
            return
        subject, shown = current
        chosen, self._syncing = int(shown.table.index[shown.order[index.row()]]), True
        try:
            if shown.table.kind == "member":
                self.workspace.document.select((Item("member", subject.mesh.members.names[chosen]),))
                self.workspace.pick(subject.mesh.plane_count + int(subject.mesh.members.first[chosen]))
            else:
                self.workspace.pick(**{shown.table.kind: chosen})
        finally:
            self._syncing = False

    def _picked(self, subject: Subject, kind: str) -> int | None:
        """The picked node or element; for members, the selected one, or else that of the picked element."""
        workspace, mesh = self.workspace, subject.mesh
        if kind != "member":
            return workspace.node if kind == "node" else workspace.element
        names = (str(item.key) for item in workspace.document.selection if item.kind == "member")
        selected, element = [mesh.members.index[name] for name in names], self.shared.element_in(subject)
        if element is not None and element >= mesh.plane_count:
            member = int(mesh.members.member[element - mesh.plane_count])
            if not selected or member in selected:
                return member
        return next(iter(selected), None)

    def _follow_pick(self, scroll: bool = True) -> None:
        if self._syncing or not self.isVisible() or not (current := self._current()):
            return
        subject, shown = current
        chosen = self._picked(subject, shown.table.kind)
        if chosen is not None and (line := shown.line_of(chosen)) is not None:
            self._syncing, across = True, self.view.horizontalScrollBar().value()
            self.view.setAutoScroll(scroll)
            self.view.setCurrentIndex(self._lines.index(line, 0))
            self.view.setAutoScroll(True)
            self.view.horizontalScrollBar().setValue(across)
            self._syncing = False

    def _centre(self, index: QModelIndex) -> None:
        """Bring the row's node or element to the middle of the canvas."""
        self._pick(index)
        if index.isValid() and (current := self._current()):
            subject, canvas = current[0], self.workspace.canvas
            element, node = self.workspace.element, self.workspace.node
            nodes = np.array([node]) if element is None else subject.nodes_of(element)
            x, y = subject.mesh.nodes[nodes].mean(axis=0).tolist()
            canvas.look(replace(canvas.viewport, centre=(x, y)))

    def _selected(self) -> Ints:
        selection = self.view.selectionModel().selection()
        chosen = np.zeros(self._lines.rowCount(), bool)
        for each in map(selection.at, range(selection.count())):
            chosen[each.top() : each.bottom() + 1] = True
        return np.flatnonzero(chosen)

    def _things(self) -> list[tuple[str, Copier]]:
        """The whole table, after the selected rows if there are several."""
        shown = self._lines.listing
        if shown is None or not self.copy.isEnabled():
            return []
        lines = self._selected()
        whole: tuple[str, Copier] = ("the table", partial(copied_table, shown.table, shown.order))
        if len(lines) in (0, len(shown.order)):
            return [whole]
        name = "the selected row" if len(lines) == 1 else f"the {len(lines):,} selected rows"
        part: tuple[str, Copier] = (name, partial(copied_table, shown.table, shown.order[lines]))
        return [whole, part] if len(lines) == 1 else [part, whole]

    def _menu(self, pixel: QPoint) -> None:
        menu = self.copy.menu_of(self._things())
        if self.view.currentIndex().isValid() and (shown := self._lines.listing):
            menu.addSeparator()
            menu.addAction("Show on the canvas", lambda: self._centre(self.view.currentIndex()))
            sorting = menu.addMenu("Sort by")
            for place, column in enumerate(shown.table.columns):
                sorting.addAction(column.name, partial(self.sort, place))
        menu.popup(self.view.viewport().mapToGlobal(pixel))


def _basis(subject: Subject, kind: Kind) -> str:
    """Which solution the numbers are of."""
    result = subject.result
    if result is None:
        return "Solve the model for its results."
    basis = f"Mode {result.mode + 1}, at unit size. " if result.mode is not None else ""
    basis += f"Load case: {result.case}. " if result.case and result.static else ""
    if kind == "Reactions" and result.static:
        x, y = (f"{format_number(each)} {unit_label('force', result.model.units)}" for each in result.total_reaction)
        return basis + f"In all: rx {x.strip()}, ry {y.strip()}."
    if kind == "Elements":
        return basis + "Stresses are each element's own, at its centre."
    return basis + (f"Stress smoothing: {result.smoothing}." if kind == "Nodes" and subject.mesh.plane_count else "")
