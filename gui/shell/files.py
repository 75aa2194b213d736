"""New, Open and Save. No step here loses a change, or writes over a file that holds something else."""

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit

from ...core.edits import new_model
from ...core.files.opening import Opened, open_file, save
from ...core.model import Model
from ...core.problems import ModelError, Problem
from ..actions import Command
from ..state.tasks import Task
from ..state.workspace import Workspace
from . import dialogs
from .banner import Banner
from .recent import Recent

Step = Callable[[], object]


class Origin(NamedTuple):
    """Where a model came from. `digest` is that of a model file as last read or written, and else empty."""

    path: Path | None = None
    digest: str = ""


def digest_of(path: Path) -> str:
    """A fingerprint of the file's content; empty if it cannot be read."""
    try:
        if not path.is_file():
            return ""
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return ""


class Files(QObject):
    saved = Signal()

    def __init__(self, workspace: Workspace, banner: Banner, recent: Recent) -> None:
        super().__init__(workspace)
        self._workspace, self._document, self._banner, self._recent = workspace, workspace.document, banner, recent
        self._digest = self._warned_of = ""
        self._opening: Task | None = None
        self._saves = 0
        self._after_saving: list[Step] | None = None
        add, key = workspace.actions.add, QKeySequence.StandardKey
        add(Command("new", "&New", self.new, "File", 0, 0, key.New, "new", "New model"))
        add(Command("open", "&Open…", self.choose, "File", 10, 10, key.Open, "open", "Open a model, deck or mesh"))
        add(Command("save", "&Save", self.save, "File", 100, 20, key.Save, "save"))
        add(Command("save as", "Save &as…", self.save_as, "File", 110, None, "Ctrl+Shift+S"))
        add(Command("reload", "Re&load from disk", self.reload, "File", 120))
        workspace.model_offered.connect(self.offer)
        for signal in (self._document.replaced, self.saved):
            signal.connect(lambda: workspace.actions["reload"].setEnabled(self._document.path is not None))

    @property
    def origin(self) -> Origin:
        return Origin(self._document.path, self._digest)

    @property
    def safe(self) -> bool:
        """Whether the model can be given up at once."""
        _finish_typing()
        return not self._document.modified and self._after_saving is None

    def when_safe(self, step: Step) -> None:
        """Run `step` once the changes have been saved or given up; not at all if the user cancels or saving fails."""
        if self.safe:
            step()
        elif self._after_saving is not None:
            self._after_saving.append(partial(self.when_safe, step))
        else:
            dialogs.ask(
                self._workspace.window,
                f"Save the changes to '{dialogs.model_name(self._workspace)}'?",
                "They are lost if you do not.",
                {"&Save": partial(self.save, partial(self.when_safe, step)), "&Don't save": step},
            )

    def take(self, model: Model, origin: Origin | None = None, problems: tuple[Problem, ...] = ()) -> None:
        """Put the model in the window, with no questions."""
        if self._opening is not None:
            self._opening.cancel()
        path, self._digest = origin or Origin()
        self._banner.hide()
        self._workspace.show_view("sketch")
        self._document.replace(model, path, problems)

    def new(self) -> None:
        self.offer(new_model())

    def offer(self, model: Model) -> None:
        self.when_safe(partial(self.take, model))

    def choose(self) -> None:
        if path := dialogs.ask_open_path(self._workspace):
            self.open(path)

    def reload(self) -> None:
        if self._document.path is not None:
            self.open(self._document.path)

    def open(self, path: Path, advice: str = "") -> None:
        """Read the file first and ask about changes after, so that a failed open costs nothing.

        An example comes with its `advice`, and opens as a model that has no file yet.
        """
        path, saves = path.absolute(), self._saves

        def show(digest: str, opened: Opened) -> None:
            if saves != self._saves:  # What was read may just have been saved over.
                return self.open(path, advice)
            self.take(opened.model, None if advice else Origin(path, digest if opened.native else ""), opened.problems)
            if advice:
                self._banner.tell(advice)
            else:
                self._recent.add(path)

        if self._opening is not None:
            self._opening.cancel()
        self._opening = self._workspace.tasks.start(
            f"Opening {path.name}",
            lambda: (digest_of(path), open_file(path)),
            lambda read: self.when_safe(partial(show, *read)),
            lambda failure: self._banner.tell(f"'{path.name}' was not opened.\n{failure}", "error"),
        )

    def save(self, then: Step | None = None) -> None:
        if self._after_saving is not None:
            self._after_saving.append(partial(self.save, then))
        elif self._document.path is not None and self._digest:
            self._write(self._document.path, self._digest, then)
        else:
            self.save_as(then)

    def save_as(self, then: Step | None = None) -> None:
        if self._after_saving is not None:
            self._after_saving.append(partial(self.save_as, then))
        elif path := dialogs.ask_save_path(self._workspace, "Save as", "Blockfem model (*.toml)", ".toml"):
            if path == self._document.path and not self._digest:
                self._not_saved(f"'{path.name}' is the deck or mesh that was opened. Choose another name.", then)
            else:
                self._write(path, "", then)

    def _write(self, path: Path, expected: str, then: Step | None) -> None:
        """Save, unless the file's digest is no longer the `expected` one."""
        _finish_typing()
        model, waiting = self._document.settled, [then] if then else []

        def work() -> str:
            if expected and digest_of(path) not in (expected, ""):
                raise ModelError(
                    f"'{path.name}' has been changed by someone else since you opened it, and has been left as it is. "
                    "Save your version under another name to keep both."
                )
            save(model, path)
            return digest_of(path)

        def done(digest: str) -> None:
            self._document.path, self._digest, self._after_saving = path, digest, None
            self._saves += 1
            history = self._document.history
            history.setClean() if self._document.settled is model else history.resetClean()
            self._recent.add(path)
            self._banner.hide()
            self.saved.emit()
            for step in waiting:
                step()

        def refused(failure: ModelError) -> None:
            self._after_saving = None
            if expected:  # Even with no edit since the last save, the window may now hold the only copy.
                self._document.history.resetClean()
            self._not_saved(str(failure), then)

        self._after_saving = waiting
        self._workspace.tasks.start(f"Saving {path.name}", work, done, refused, cancellable=False)

    def _not_saved(self, cause: str, then: Step | None) -> None:
        self._banner.tell(f"The model was not saved. {cause}", "error", {"Save as…": partial(self.save_as, then)})

    def look_at_disk(self) -> None:
        """Say so, once, if another program has changed the open model file."""
        origin, saves = self.origin, self._saves

        def compare(digest: str) -> None:
            current = (origin, saves, None) == (self.origin, self._saves, self._after_saving)
            if origin.path and current and digest not in ("", origin.digest, self._warned_of):
                self._warned_of = digest
                message = f"'{origin.path.name}' has been changed by another program."
                self._banner.tell(message, "warning", {"Reload": self.reload})

        if origin.path and origin.digest:
            self._workspace.tasks.start("Comparing", partial(digest_of, origin.path), compare, str, quiet=True)


def _finish_typing() -> None:
    """Let a field apply what has been typed into it, as it does when the focus leaves."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit) and field.isModified():
        field.clearFocus()
