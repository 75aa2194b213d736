"""Solving from the window, and looking at results."""

from ..actions import Command
from ..state.workspace import Workspace
from .layers import result_layers
from .solver import Solver
from .stage import CanvasStage, Clock, Looks


def install(workspace: Workspace) -> None:
    """Add this part's actions, layers, tools and panels to the window."""
    solver, clock, add = Solver(workspace), Clock(workspace), workspace.actions.add
    looks = Looks(workspace, solver)
    stage = CanvasStage(workspace, looks, clock)
    workspace.canvas.layers += result_layers(stage)
    add(Command("solve", "&Solve", solver.solve, "Analyse", 500, 500, "F5", "solve", "Solve and show the results"))
    tip = "Solve again after every edit, and while you drag"
    live = add(
        Command(
            "live", "&Live", lambda: solver.set_live(live.isChecked()), "Analyse", 502, 502, "Ctrl+L", "live", tip, True
        )
    )
