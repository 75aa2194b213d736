"""The main window: it installs the parts and lays out what they declare."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QMimeData, QSettings, Qt, QTemporaryDir
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from . import inspector, lab, report, results, sketch, studies, theme
from .actions import Command
from .shell import dialogs, exports, help, history
from .shell.appearance import Appearance
from .shell.banner import Banner
from .shell.faults import Faults
from .shell.files import Files
from .shell.frame import Frame
from .shell.menus import add_menus, add_toolbar
from .shell.problems import Problems
from .shell.recent import Recent
from .shell.recovery import Recovery
from .shell.start_page import StartPage
from .shell.status import StatusBar
from .state.workspace import Workspace

_PARTS = (history, sketch, inspector, results, studies, lab, report, exports, help)


class MainWindow(QMainWindow):
    """Opens on a new model. Settings and autosaved copies go in `home`; without one, nothing outlives the window."""

    def __init__(self, home: Path | None = None) -> None:
        super().__init__()
        if home is None:
            self._temporary = QTemporaryDir()
            home = Path(self._temporary.path())
        settings = QSettings(str(home / "settings.ini"), QSettings.Format.IniFormat)
        self.workspace = workspace = Workspace(self, settings)
        self._closing = False
        Appearance(workspace)
        self._pages, recent = QStackedWidget(), Recent(settings)
        self.setCentralWidget(self._pages)
        self.banner = Banner(self._pages, workspace.canvas)
        self.files = Files(workspace, self.banner, recent)
        self.recovery = Recovery(workspace, self.files, home / "recovery")
        self.faults = Faults(self.banner, self.recovery.keep)
        self._problems = Problems(workspace)
        for part in _PARTS:
            part.install(workspace)
        self._add_commands()
        self.frame, self.status = Frame(workspace, self.banner), StatusBar(workspace)
        self.start_page = StartPage(workspace, self.files, recent, self.recovery)
        self._pages.addWidget(self.frame)
        self._pages.addWidget(self.start_page)
        self.setStatusBar(self.status)
        self.menus, self.toolbar = add_menus(self, workspace.actions), add_toolbar(self, workspace.actions)
        recent_menu = self.menus["File/Open recent"]
        recent_menu.aboutToShow.connect(partial(recent.fill, recent_menu, self.files.open))
        self._connect()
        self.setWindowIcon(theme.icon("blockfem"))
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.resize(1366, 740)
        self.files.new()

    def _add_commands(self) -> None:
        add, keys = self.workspace.actions.add, ("Ctrl+Q", QKeySequence.StandardKey.Close)
        add(Command("start page", "Start page and &examples", self._turn_page, "File", 30, None, "Ctrl+E", "home"))
        add(Command("quit", "&Quit", self.close, "File", 900, None, keys)).setMenuRole(QAction.MenuRole.QuitRole)

    def _connect(self) -> None:
        workspace, document = self.workspace, self.workspace.document
        workspace.told.connect(self.banner.tell)
        self._problems.changed.connect(self._count_problems)
        document.history.indexChanged.connect(self.faults.forget)
        document.history.indexChanged.connect(self.banner.move_on)
        document.replaced.connect(self.faults.forget)
        for signal in (document.changed, document.replaced, document.history.cleanChanged, self.files.saved):
            signal.connect(self._retitle)
        for signal in (document.changed, document.replaced, workspace.panel_wanted):
            signal.connect(self._show_model)
        document.replaced.connect(workspace.canvas.setFocus)
        for command in workspace.actions.commands:
            if not command.menu.startswith(("File", "Help", "View/Theme")):
                workspace.actions[command.name].triggered.connect(self._show_model)

    def start(self, file: Path | None) -> None:
        """Show the window as it was left, with the file or else the start page."""
        geometry = self.workspace.settings.value("geometry")
        restored = isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)
        room = self.screen().availableSize()
        if not restored and (room.width() <= self.width() or room.height() <= self.height()):
            self.resize(room * 0.9)
            self.setWindowState(Qt.WindowState.WindowMaximized)
        if file is None:
            self._turn_page()
        else:
            self.files.open(file)
            self.workspace.document.replaced.connect(self._mention_recovery, Qt.ConnectionType.SingleShotConnection)
        self.show()

    def _mention_recovery(self) -> None:
        if self.recovery.offers():
            message = "Blockfem was stopped with unsaved changes, which can be recovered."
            self.banner.tell(message, "warning", {"Show them": self._turn_page})

    def _turn_page(self) -> None:
        if self._pages.currentWidget() is self.start_page:
            self._show_model()
        else:
            self.workspace.document.interrupted.emit()
            self._pages.setCurrentWidget(self.start_page)
            self.status.hide()
            self.banner.raise_()
            self.start_page.setFocus()

    def _show_model(self) -> None:
        if self._pages.currentWidget() is not self.frame:
            self._pages.setCurrentWidget(self.frame)
            self.status.show()
            self.banner.raise_()
            self.workspace.canvas.setFocus()

    def _retitle(self) -> None:
        name = dialogs.model_name(self.workspace).replace("[*]", "[*][*]")
        direction = "" if name.isascii() else "\N{LEFT-TO-RIGHT MARK}"  # Or a Persian name turns the title round.
        self.setWindowTitle(f"{direction}{name}[*] – Blockfem")
        if self.isWindowModified() != self.workspace.document.modified:  # Qt would tell the desktop at every drag step.
            self.setWindowModified(self.workspace.document.modified)

    def _count_problems(self) -> None:
        worst = self._problems.worst
        self.frame.groups["bottom"].retitle("problems", self._problems.title, theme.icon(worst) if worst else QIcon())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """An Esc that no control has used goes back to the canvas."""
        if event.key() == Qt.Key.Key_Escape:
            self._show_model()
            self.workspace.canvas.setFocus()
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange:
            if self.isActiveWindow():
                self.files.look_at_disk()
            elif self.workspace.document.previewing and QApplication.activeModalWidget():
                self.workspace.document.undo()  # The dialog takes the release that would have ended the drag.
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # After a move, the file manager would delete the file.
            event.accept()
            self.files.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._closing or self.files.safe):
            event.ignore()
            self.files.when_safe(self.close_without_asking)
            return
        self.workspace.settings.setValue("geometry", self.saveGeometry())
        self.frame.remember()
        self.workspace.settings.sync()
        self.workspace.tasks.shut_down()
        self.recovery.close()

    def close_without_asking(self) -> None:
        self._closing = True
        self.close()


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
