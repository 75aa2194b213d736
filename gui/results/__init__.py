"""Solving from the window, and looking at results. The window's half is in `part`, which pictures do not need."""

from ..state.workspace import Workspace


def install(workspace: Workspace) -> None:
    """Add this part's actions, layers, tools and panels to the window."""
    from .part import add_to  # It exports pictures, whose module imports this package.

    add_to(workspace)
