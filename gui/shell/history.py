"""Undo and Redo, named after the edit they take back or repeat."""

from PySide6.QtGui import QKeySequence

from ..actions import Command, set_tip
from ..state.workspace import Workspace
from ..widgets.parts import literal


def install(workspace: Workspace) -> None:
    document, history, key = workspace.document, workspace.document.history, QKeySequence.StandardKey
    redo_keys = (key.Redo, "Ctrl+Shift+Z", "Ctrl+Y")
    undo = workspace.actions.add(Command("undo", "&Undo", document.undo, "Edit", 0, 100, key.Undo, "undo"))
    redo = workspace.actions.add(Command("redo", "&Redo", document.redo, "Edit", 1, 110, redo_keys, "redo"))

    def refresh() -> None:
        for action, verb, label, possible in (
            (undo, "Undo", history.undoText(), history.canUndo() or document.previewing),
            (redo, "Redo", history.redoText(), history.canRedo()),
        ):
            text = f"{verb} {label[:1].lower()}{label[1:]}".strip()
            action.setText(f"&{literal(text)}")
            action.setEnabled(possible)
            set_tip(action, text)

    history.undoTextChanged.connect(refresh)
    history.redoTextChanged.connect(refresh)
    document.changed.connect(refresh)
    refresh()
