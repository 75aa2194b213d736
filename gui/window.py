"""The main window: it installs the parts and lays out what they declare."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabBar, QTabWidget, QToolBar, QVBoxLayout, QWidget

from . import inspector, lab, results, sketch
from .canvas.scene import View
from .state.workspace import Workspace

VIEWS: tuple[View, ...] = ("sketch", "mesh", "results")


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(self)
        for part in (sketch, inspector, results, lab):
            part.install(workspace)
        tools, menus = self.addToolBar("Tools"), {}
        for command in sorted(workspace.actions.commands, key=lambda each: each.order):
            if command.menu not in menus:
                menus[command.menu] = self.menuBar().addMenu(command.menu)
            menus[command.menu].addAction(workspace.actions[command.name])
        for command in sorted(workspace.actions.commands, key=lambda each: each.toolbar or 0):
            if command.toolbar is not None:
                tools.addAction(workspace.actions[command.name])
        bar, tabs, centre = QToolBar(), QTabBar(), QWidget()
        for view in VIEWS:
            tabs.addTab(view.title())
        tabs.currentChanged.connect(lambda index: workspace.show_view(VIEWS[index]))
        workspace.view_changed.connect(lambda: tabs.setCurrentIndex(VIEWS.index(workspace.view)))
        bar.addWidget(tabs)
        column = QVBoxLayout(centre)
        column.addWidget(bar)
        column.addWidget(workspace.canvas, 1)
        self.setCentralWidget(centre)
        sides: dict[str, QTabWidget] = {}
        for panel in sorted(workspace.panels, key=lambda each: each.order):
            if panel.place == "view bar":
                bar.addWidget(panel.make())
            elif panel.place == "status bar":
                self.statusBar().addPermanentWidget(panel.make())
            else:
                if panel.place not in sides:
                    dock, sides[panel.place] = QDockWidget(), QTabWidget()
                    dock.setWidget(sides[panel.place])
                    self.addDockWidget(getattr(Qt.DockWidgetArea, f"{panel.place.title()}DockWidgetArea"), dock)
                sides[panel.place].addTab(panel.make(), panel.title)
        workspace.canvas.hint_changed.connect(self.statusBar().showMessage)
        workspace.document.replaced.connect(workspace.canvas.fit)
        self.resize(1366, 740)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.workspace.tasks.shut_down()
