"""The first thing seen: ways to begin, work to recover, and the examples."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QDateTime, QSize, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QScrollArea, QVBoxLayout, QWidget

from .. import theme
from ..state.survey import is_empty
from ..state.workspace import Workspace
from ..widgets.parts import ElidedLabel, as_tip, heading, literal, muted_label, tight
from . import dialogs
from .files import Files
from .gallery import Gallery, described
from .help import TAGLINE
from .recent import Recent
from .recovery import Copy, Recovery

_WIDTH = 300
_MOST_RECENT = 6
_MOST_OFFERS = 3


class StartPage(QWidget):
    def __init__(self, workspace: Workspace, files: Files, recent: Recent, recovery: Recovery) -> None:
        super().__init__()
        self._workspace, self._files, self._recent, self._recovery = workspace, files, recent, recovery
        self._welcome = QScrollArea(widgetResizable=True)
        self._welcome.setFrameShape(QFrame.Shape.NoFrame)
        self._welcome.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._welcome.setFixedWidth(_WIDTH)
        self.gallery, self._offers, main = Gallery(workspace), QVBoxLayout(), QWidget(autoFillBackground=True)
        self.gallery.chosen.connect(lambda path: files.open(path, described(path).advice))
        main.setBackgroundRole(self.gallery.viewport().backgroundRole())
        column = QVBoxLayout(main)
        column.setContentsMargins(18, 16, 0, 0)
        self._offers.setContentsMargins(6, 0, 24, 0)
        column.addLayout(self._offers)
        column.addWidget(title := heading("Examples", 1.25))
        title.setIndent(6)
        column.addWidget(self.gallery, 1)
        row = tight(QHBoxLayout(self))
        row.addWidget(self._welcome)
        row.addWidget(main, 1)
        recovery.offers_changed.connect(self._list_offers)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._welcome.setWidget(self._ways_in())
            self._list_offers()

    def _ways_in(self) -> QWidget:
        actions, pane = self._workspace.actions, QFrame()
        pane.setObjectName("welcome")
        column, brand, logo = QVBoxLayout(pane), QHBoxLayout(), QLabel()
        column.setContentsMargins(18, 20, 18, 12)
        column.setSpacing(1)
        logo.setPixmap(theme.icon("blockfem").pixmap(QSize(44, 44), self.devicePixelRatioF()))
        brand.setSpacing(10)
        brand.addWidget(logo)
        brand.addWidget(heading("Blockfem", 2.1), 1)
        column.addLayout(brand)
        column.addSpacing(6)
        column.addWidget(muted_label(TAGLINE, wrap=True))
        column.addSpacing(16)

        def add(text: str, tip: str, run: Callable[[], object], icon: str = "") -> QPushButton:
            text = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, _WIDTH - (84 if icon else 56))
            button = QPushButton(literal(f" {text}" if icon else text), autoDefault=True)
            if icon:
                button.setIcon(theme.icon(icon))
                button.setIconSize(QSize(20, 20))
            button.setToolTip(as_tip(tip))
            button.setCursor(Qt.CursorShape.PointingHandCursor)
            button.clicked.connect(lambda: run())
            column.addWidget(button)
            return button

        def section(title: str) -> None:
            column.addSpacing(14)
            column.addWidget(label := heading(title, style="muted"))
            label.setContentsMargins(8, 0, 0, 3)

        first = add("New model", actions["new"].toolTip(), actions["new"].trigger, "new")
        first.setObjectName("first")
        self.setFocusProxy(first)
        add("Open…", actions["open"].toolTip(), actions["open"].trigger, "open")
        if self._workspace.document.modified or not is_empty(self._workspace.document.model):
            name = dialogs.model_name(self._workspace)
            add(f"Back to {name}", "Back to the model (Esc)", actions["start page"].trigger, "undo")
        if paths := self._recent.paths[:_MOST_RECENT]:
            section("Recent")
            for path in paths:
                add(path.name, str(path), partial(self._files.open, path))
        if labs := self._labs():
            section("Guided labs")
            for lab in labs:
                add(lab.iconText().removeprefix("Lab "), lab.toolTip(), lab.trigger)
        column.addStretch()
        column.addWidget(muted_label("Drop a model, deck or mesh file here to open it.", wrap=True))
        return pane

    def _labs(self) -> list[QAction]:
        actions = self._workspace.actions
        return [actions[each.name] for each in actions.commands if each.name.startswith("lab ")]

    def _list_offers(self) -> None:
        while (item := self._offers.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        for copy in self._recovery.offers()[:_MOST_OFFERS]:
            self._offers.addWidget(offer := self._offer(copy))
            offer.show()

    def _offer(self, copy: Copy) -> QWidget:
        when = QDateTime.fromSecsSinceEpoch(int(copy.written)).toString("d MMMM, HH:mm")
        frame, label = QFrame(), ElidedLabel()
        frame.setObjectName("offer")
        label.setText(f"Blockfem was stopped with unsaved changes to '{copy.name}' ({when}).")
        recover, discard = QPushButton("Recover", autoDefault=True), QPushButton("Discard…", autoDefault=True)
        recover.clicked.connect(lambda: self._recovery.recover(copy))
        question, answers = f"Discard the changes to '{copy.name}'?", {"Discard": partial(self._recovery.discard, copy)}
        discard.clicked.connect(lambda: dialogs.ask(self, question, "They cannot be recovered later.", answers))
        row = QHBoxLayout(frame)
        row.setContentsMargins(12, 6, 6, 6)
        row.addWidget(label, 1)
        row.addWidget(recover)
        row.addWidget(discard)
        return frame
