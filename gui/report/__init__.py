"""The lab report, as PDF or HTML."""

from functools import partial

from ..actions import Command
from ..canvas.tool_command import ready_to_solve
from ..state.workspace import Workspace


def install(workspace: Workspace) -> None:
    run, tip = partial(_ask, workspace), "Write a lab report, as PDF or HTML"
    workspace.actions.add(
        Command("report", "Lab &report…", run, "File", 210, 690, "Ctrl+R", "report", tip, None, "Report")
    )


def _ask(workspace: Workspace) -> None:
    from .dialog import ReportDialog

    if not ready_to_solve(workspace):
        return
    workspace.document.interrupted.emit()
    ReportDialog(workspace).open()
