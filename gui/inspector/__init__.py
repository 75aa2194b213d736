"""The model tree and the properties panel."""

from ..actions import Command
from ..state.workspace import Panel, Workspace
from .properties import Properties


def install(workspace: Workspace) -> None:
    """Add this part's actions and panels to the window."""
    made: list[Properties] = []

    def make() -> Properties:
        made.append(Properties(workspace))
        return made[0]

    def edit_value() -> None:
        workspace.panel_wanted.emit("properties")
        made[0].edit_value()

    workspace.panels.append(Panel("properties", "Properties", "right", 10, make))
    workspace.actions.add(Command("edit_value", "Edit &value", edit_value, "Edit", 400, None, "F2"))
