"""The About box and the list of shortcuts."""

import platform
from functools import partial

from PySide6.QtCore import QSize, Qt, qVersion
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QMessageBox,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from .. import theme
from ..actions import Command, keys_of
from ..state.workspace import Workspace
from ..widgets.parts import heading, muted_label, plain_label

TAGLINE = "Finite-element analysis in two dimensions"
_COLUMNS = 3
_ON_THE_CANVAS = (
    ("Zoom at the pointer", "Wheel"),
    ("Pan", "Right or middle drag"),
    ("Cancel, then back to Select", "Esc"),
    ("Place a point exactly", "Type x, y and Enter"),
    ("Next kind of the tool in hand", "Tab"),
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
    groups = {"On the canvas": list(_ON_THE_CANVAS)}
    for command in sorted(workspace.actions.commands, key=lambda each: each.order):
        if keys := keys_of(workspace.actions[command.name]):
            text = command.text.replace("&", "").rstrip("…")
            groups.setdefault(command.menu.rpartition("/")[2] or "On the canvas", []).append((text, keys))
    dialog, page = QDialog(workspace.window), QWidget()
    dialog.setObjectName("shortcuts")
    dialog.setWindowTitle("Keyboard shortcuts")
    grid, rows = QGridLayout(page), [0] * _COLUMNS
    grid.setVerticalSpacing(3)
    grid.setHorizontalSpacing(14)
    for name, entries in sorted(groups.items(), key=lambda group: -len(group[1])):
        column = rows.index(min(rows))
        grid.addWidget(heading(name, 1.1), rows[column], 3 * column)
        for row, (text, keys) in enumerate(entries, rows[column] + 1):
            grid.addWidget(plain_label(text), row, 3 * column)
            grid.addWidget(muted_label(keys), row, 3 * column + 1)
        rows[column] += len(entries) + 2
    for column in range(_COLUMNS - 1):
        grid.setColumnMinimumWidth(3 * column + 2, 16)
    grid.setRowStretch(max(rows), 1)
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(page)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.close)
    box = QVBoxLayout(dialog)
    box.addWidget(area)
    box.addWidget(buttons)
    dialog.resize((page.sizeHint() + QSize(44, 64)).boundedTo(dialog.screen().availableSize() * 0.92))
    return dialog
