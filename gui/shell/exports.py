"""File > Export for every format of `core`, and Open in ParaView."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QProcess

from ...core.files.exporting import FORMATS, ending_of, export
from ...core.problems import ModelError
from ...core.results.result import solve
from ..actions import Command
from ..state.workspace import Workspace
from . import dialogs
from .paraview import find_paraview

_WITHOUT_RESULTS = (".toml", ".dat", ".inp")
"""These hold a model only, so nothing is solved for them."""


def install(workspace: Workspace) -> None:
    for order, (ending, each) in enumerate(FORMATS.items()):
        run = partial(_ask_and_export, workspace, ending)
        workspace.actions.add(Command(f"export {ending}", f"{each.label} ({ending})…", run, "File/Export", order - 100))
    if program := find_paraview():
        run = partial(_open_in_paraview, workspace, program)
        workspace.actions.add(Command("paraview", "Open in &ParaView", run, "File", 290))


def _ask_and_export(workspace: Workspace, ending: str) -> None:
    label = FORMATS[ending].label
    path = dialogs.ask_save_path(workspace, f"Export: {label}", f"{label} (*{ending})", ending)
    if path is not None and path == workspace.document.path:
        workspace.told.emit(f"'{path.name}' is the file that is open. Export under another name.", "error")
    elif path is not None:
        export_to(workspace, path, lambda: workspace.told.emit(f"Exported {path}", "note"))


def export_to(workspace: Workspace, path: Path, then: Callable[[], object]) -> None:
    """Write the current model with its own results, solving it first if it has none, and show any warnings."""
    model, outcome, ending = workspace.document.model, workspace.outcome, ending_of(path) or ""
    current, choices, field = outcome.result, outcome.choices(model), outcome.field

    def work() -> tuple[str, ...]:
        if ending in _WITHOUT_RESULTS:
            return export(current or model, path)
        try:
            result = current or solve(model, **choices)
        except ModelError as failure:
            if FORMATS[ending].needs_result:
                raise
            return (*export(model, path), f"It holds the mesh only, because the model cannot be solved. {failure}")
        warnings = export(result, path, field=field if field in result.field_names else None)
        return warnings if current else (*warnings, *result.warnings)

    def done(warnings: tuple[str, ...]) -> None:
        then()
        if warnings:
            workspace.told.emit("\n".join([f"Exported '{path.name}'.", *warnings]), "warning")

    def refused(failure: ModelError) -> None:
        workspace.told.emit(f"Nothing was exported. {failure}", "error")

    workspace.tasks.start(f"Exporting {path.name}", work, done, refused)


def _open_in_paraview(workspace: Workspace, program: Path) -> None:
    """The file is left to the system's cleaning of temporary files, since ParaView may outlive this window."""
    try:
        path = Path(tempfile.mkdtemp(prefix="blockfem-")) / "model.vtu"
    except OSError as failure:
        workspace.told.emit(f"There is no room for a temporary file: {failure.strerror}. Export a .vtu.", "error")
        return

    def start() -> None:
        started, _ = QProcess.startDetached(str(program), [str(path)])
        if started:
            workspace.told.emit("Starting ParaView…", "note")
        else:
            workspace.told.emit(f"{program} did not start. Start ParaView yourself, and open {path}.", "error")

    export_to(workspace, path, start)
