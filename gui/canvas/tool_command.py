"""The command that takes a tool in hand. All such commands are one group, in which just one is checked."""

from typing import Any

from PySide6.QtGui import QAction

from ..actions import Command
from ..state.workspace import Workspace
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
