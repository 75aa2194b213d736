"""The command that takes a tool in hand. All such commands are one group, in which just one is checked."""

from typing import Any

from PySide6.QtGui import QAction

from ..actions import Command
from ..state.workspace import Workspace
from ..widgets.entry import Entry
from .tool import Tool


def add_tool(workspace: Workspace, tool: Tool, name: str, text: str, **declared: Any) -> QAction:
    """`declared` holds the other fields of the Command, such as `menu`, `toolbar`, `shortcut` and `icon`."""
    canvas = workspace.canvas

    def take() -> None:
        canvas.use(tool)
        if not canvas.entry.isVisible():
            canvas.setFocus()

    action = workspace.actions.add(Command(name, text, take, checked=canvas.tool is tool, **declared))
    canvas.tool_changed.connect(lambda: action.setChecked(canvas.tool is tool))
    return action


def ready_to_solve(workspace: Workspace) -> bool:
    """Apply all typing and put an editing tool down. False while a typed value is refused: another would be solved."""
    if (entry := Entry.refused_in(workspace.window)) is not None:
        entry.take_keyboard()
        workspace.told.emit("Not solved: a typed value is not applied. Correct it, or press Esc.", "warning")
    elif workspace.canvas.finish_typing():
        workspace.canvas.put_down()
        return True
    else:
        workspace.canvas.hint_changed.emit("Not solved: first settle the value in the box, or press Esc")
    return False
