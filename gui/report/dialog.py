"""What goes on and in the report, and writing it in the background."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QLineEdit

from ...core.problems import ModelError, listing
from ...core.results.result import Result, solve
from ..shell import dialogs
from ..state.workspace import Workspace
from .writing import study_image, write_report

_KINDS = {".pdf": ("PDF", "Save as &PDF…"), ".html": ("Web page", "Save as &HTML…")}


class ReportDialog(QDialog):
    """The title and the author are the model's own, so that they are saved with it."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace, model = workspace, workspace.document.model
        self._shown = workspace.outcome.result
        self.setWindowTitle("Lab report")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.title, self.author = QLineEdit(model.title), QLineEdit(model.author)
        self.working = QCheckBox("Include the &working: element and system matrices")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        for ending, (_, text) in _KINDS.items():
            button = buttons.addButton(text, QDialogButtonBox.ButtonRole.AcceptRole)
            button.clicked.connect(lambda _=False, ending=ending: self._save(ending))
            button.setDefault(ending == ".pdf")
        form = QFormLayout(self)
        form.addRow("&Title", self.title)
        form.addRow("&Author", self.author)
        form.addRow(self.working)
        form.addRow(QLabel(self._contents(), wordWrap=True))
        form.addRow(buttons)
        self.setMinimumWidth(460)
        (self.author if model.title else self.title).setFocus()

    def _contents(self) -> str:
        outcome, parts = self._workspace.outcome, ["the model", "its mesh", "the results", "the reactions"]
        extras = {"the pinned probes": outcome.probes, "the convergence study": outcome.studies}
        text = f"The report holds {listing([*parts, *(name for name, there in extras.items() if there)])}."
        absent = [name for name, there in zip(("pin a probe", "run a convergence study"), extras.values(), strict=True)
                  if not there]  # fmt: skip
        return text + (f" For more, first {listing(absent, 'or')}." if absent else "")

    def _save(self, ending: str) -> None:
        workspace, document = self._workspace, self._workspace.document
        document.edit(
            "Change title and author", replace(document.model, title=self.title.text(), author=self.author.text())
        )
        path = dialogs.ask_save_path(workspace, "Lab report", f"{_KINDS[ending][0]} (*{ending})", ending)
        if path is not None:
            _write(workspace, path, self._shown, self.working.isChecked())
            self.accept()


def _write(workspace: Workspace, path: Path, current: Result | None, working: bool) -> None:
    """`current` is the result on show, of the same model but for its title and author."""
    outcome, model = workspace.outcome, workspace.document.model
    choices = outcome.choices(model)
    field, probes, studies = outcome.field, outcome.probes, outcome.studies
    plot = study_image(studies)

    def work() -> tuple[str, ...]:
        result = solve(model, previous=current, **choices)
        result = result.for_mode(current.mode) if current else result
        shown = field if current else None
        return write_report(result, path, shown, probes, studies, working, plot)

    def done(warnings: tuple[str, ...]) -> None:
        workspace.told.emit("\n".join([f"Wrote the report {path}", *warnings]), "warning" if warnings else "note")

    def refused(failure: ModelError) -> None:
        workspace.told.emit(f"No report was written. {failure}", "error")

    workspace.tasks.start(f"Writing {path.name}", work, done, refused)
