"""The few questions that have to be asked in a dialog."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from .. import theme
from ..state.workspace import Workspace

_OPENABLE = (
    "Models, decks and meshes (*.toml *.inp *.txt *.dat *.msh *.vtk *.vtu *.vtp)",
    "Blockfem models (*.toml)",
    "Textbook decks (*.inp *.txt *.dat)",
    "Meshes (*.msh *.vtk *.vtu *.vtp *.inp)",
    "All files (*)",
)


def model_name(workspace: Workspace) -> str:
    """What to call the model in the title bar and in questions."""
    document = workspace.document
    return document.path.name if document.path else " ".join(document.model.title.split())[:80] or "Untitled"


def ask_open_path(workspace: Workspace) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(workspace.window, "Open", str(_folder(workspace)), ";;".join(_OPENABLE))
    return _chosen(workspace, Path(name)) if name else None


def ask_save_path(workspace: Workspace, title: str, filters: str | Sequence[str], suffix: str) -> Path | None:
    """Ask where to write a file, offering the model's name with `suffix`, such as ".png".

    `filters` are Qt's, as in "Picture (*.png *.svg)". A name with none of their endings gets the chosen filter's.
    """
    filters = filters if isinstance(filters, str) else ";;".join(filters)
    suffix, source = f".{suffix.lstrip('.')}", workspace.document.path
    stem = source.stem if source else "".join(c if c.isalnum() or c in " -_" else "_" for c in model_name(workspace))
    offered = _folder(workspace) / f"{stem}{suffix}"
    if offered == source and suffix != ".toml":
        offered = offered.with_name(f"{stem}-blockfem{suffix}")
    name, chosen = QFileDialog.getSaveFileName(workspace.window, title, str(offered), filters)
    if not name:
        return None
    if not name.lower().endswith((suffix, *_endings(filters))):
        name += next(iter(_endings(chosen)), suffix)
        if Path(name).exists() and not _may_replace(workspace.window, Path(name)):
            return None
    return _chosen(workspace, Path(name))


def ask(parent: QWidget, question: str, detail: str, answers: Mapping[str, Callable[[], object]]) -> QMessageBox:
    """Ask without blocking, and run the answer given. The first is the default; Cancel is always there."""
    box = _box(parent, question, detail)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    roles = QMessageBox.ButtonRole
    runs = {
        box.addButton(text, roles.DestructiveRole if index else roles.AcceptRole): run
        for index, (text, run) in enumerate(answers.items())
    }
    box.setDefaultButton(next(iter(runs)))
    box.finished.connect(lambda: next((run() for each, run in runs.items() if each is box.clickedButton()), None))
    box.open()
    return box


def _box(parent: QWidget, question: str, detail: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, "Blockfem", question, QMessageBox.StandardButton.Cancel, parent)
    box.setIconPixmap(theme.icon("warning").pixmap(36))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setInformativeText(detail)
    return box


def _may_replace(parent: QWidget, path: Path) -> bool:
    """The file dialog asked only about the name as it was typed."""
    box = _box(parent, f"'{path.name}' exists already.", "Do you want to replace it?")
    box.addButton(QMessageBox.StandardButton.Yes)
    answer = box.exec()
    box.deleteLater()
    return answer == QMessageBox.StandardButton.Yes


def _endings(filters: str) -> list[str]:
    return [word[1:].lower() for word in filters.replace("(", " ").replace(")", " ").split() if word.startswith("*.")]


def _folder(workspace: Workspace) -> Path:
    if workspace.document.path:
        return workspace.document.path.parent
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (Path(str(workspace.settings.value("folder", documents))), Path(documents))
    return next((folder for folder in folders if folder.is_dir()), Path.home())


def _chosen(workspace: Workspace, path: Path) -> Path:
    workspace.settings.setValue("folder", str(path.parent))
    return path
