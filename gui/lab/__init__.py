"""The working, tables, reports and labs."""

from ..state.workspace import Workspace


def install(workspace: Workspace) -> None:
    """Add this part's actions, layers, tools and panels to the window."""
