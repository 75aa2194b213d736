"""The lab report, as PDF or HTML."""

from functools import partial

from ..actions import Command
from ..state.workspace import Workspace


def install(workspace: Workspace) -> None:
    run, tip = partial(_ask, workspace), "Write a lab report, as PDF or HTML"
    workspace.actions.add(
        Command("report", "Lab &report…", run, "File", 210, 690, "Ctrl+R", "report", tip, None, "Report")
    )


def _ask(workspace: Workspace) -> None:
    from .dialog import ReportDialog

    workspace.document.interrupted.emit()
    ReportDialog(workspace).open()
