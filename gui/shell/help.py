"""The About box and the list of shortcuts."""

import platform
from functools import partial

from PySide6.QtCore import Qt, qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QTreeWidget, QTreeWidgetItem, QVBoxLayout

from .. import theme
from ..actions import Command, keys_of
from ..state.workspace import Workspace
from .menus import MENUS

TAGLINE = "Finite-element analysis in two dimensions"
_ON_THE_CANVAS = (
    ("Zoom at the pointer", "Wheel"),
    ("Pan", "Drag with the middle button"),
    ("Give up the step, then go back to Select", "Esc"),
    ("Place a point exactly", "Type x, y and Enter"),
)


def install(workspace: Workspace) -> None:
    add = workspace.actions.add
    keys = (QKeySequence.StandardKey.HelpContents, "F1")
    add(Command("shortcuts", "&Keyboard shortcuts", partial(_shortcuts, workspace), "Help", 900, None, keys))
    about = add(Command("about", "&About Blockfem", partial(_about, workspace), "Help", 910))
    about.setMenuRole(QAction.MenuRole.AboutRole)


def versions() -> str:
    from importlib.metadata import version

    libraries = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "meshio", "pyqtgraph"))
    return f"Blockfem {version('blockfem')}\nPython {platform.python_version()}, Qt {qVersion()}, {libraries}"


def _about(workspace: Workspace) -> None:
    name, libraries = versions().splitlines()
    box = QMessageBox(QMessageBox.Icon.NoIcon, "About Blockfem", f"<h3>{name}</h3>{TAGLINE}", parent=workspace.window)
    box.setIconPixmap(theme.icon("blockfem").pixmap(72))
    box.setInformativeText(f"Free software under the MIT licence. Qt is used under the LGPL.\n\n{libraries}")
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def _shortcuts(workspace: Workspace) -> None:
    dialog = workspace.window.findChild(QDialog, "shortcuts") or _shortcut_list(workspace)
    dialog.show()
    dialog.raise_()


def _shortcut_list(workspace: Workspace) -> QDialog:
    groups: dict[str, list[tuple[str, str]]] = {"On the canvas": list(_ON_THE_CANVAS), **{name: [] for name in MENUS}}
    for command in sorted(workspace.actions.commands, key=lambda each: each.order):
        if keys := keys_of(workspace.actions[command.name]):
            text = command.text.replace("&", "").rstrip("…")
            groups[command.menu.partition("/")[0] or "On the canvas"].append((text, keys))
    tree = QTreeWidget(columnCount=2)
    tree.setHeaderHidden(True)
    tree.setRootIsDecorated(False)
    tree.setAlternatingRowColors(True)
    bold = tree.font()
    bold.setBold(True)
    for name, rows in groups.items():
        if rows:
            group = QTreeWidgetItem(tree, [name])
            group.setFont(0, bold)
            group.addChildren([QTreeWidgetItem(list(row)) for row in rows])
    tree.expandAll()
    tree.resizeColumnToContents(0)
    dialog = QDialog(workspace.window)
    dialog.setObjectName("shortcuts")
    dialog.setWindowTitle("Keyboard shortcuts")
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.close)
    column = QVBoxLayout(dialog)
    column.addWidget(tree)
    column.addWidget(buttons)
    dialog.resize(580, 600)
    return dialog
