"""Autosave: each window keeps a copy of its unsaved changes, which outlives it only if it is killed.

A copy is a model file whose first line, a comment, says where the model came from. Its window holds a lock file beside
it, so a copy whose lock can be taken belongs to no living window.
"""

import json
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from ...core.files.atomic import write_text
from ...core.files.model_file import model_text
from ...core.files.opening import Opened, open_file
from ...core.model import Model
from ...core.problems import ModelError
from ..state.workspace import Workspace
from .dialogs import model_name
from .files import Files, Origin

DELAY = 1.0
"""Seconds from an edit to its copy. For a large model it is ten times as long as the last copy took to write."""
_DAY = 86_400


class Copy(NamedTuple):
    file: Path
    name: str
    origin: Origin
    written: float


def _lock(file: Path) -> QLockFile | None:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only when its process has gone, however old it is.
    return lock if lock.tryLock(0) else None


def _remove(file: Path) -> None:
    with suppress(OSError):
        file.unlink()


def _describe(file: Path) -> Copy:
    with file.open("rb") as opened:
        head = opened.readline(100_000)
    try:
        name, path, digest = json.loads(head[1:])
        return Copy(file, str(name), Origin(Path(path) if path else None, str(digest)), file.stat().st_mtime)
    except (ValueError, TypeError):
        return Copy(file, "Untitled", Origin(), file.stat().st_mtime)


class Recovery(QObject):
    offers_changed = Signal()

    def __init__(self, workspace: Workspace, files: Files, folder: Path) -> None:
        super().__init__(workspace)
        self._workspace, self._document, self._files, self._folder = workspace, workspace.document, files, folder
        self._file = folder / f"{uuid.uuid4().hex}.toml"
        self._lock: QLockFile | None = None
        self._kept: tuple[Model, Origin] | None = None
        self._writing = self._warned = False
        self._timer = QTimer(self, singleShot=True, interval=round(1000 * DELAY))
        self._timer.timeout.connect(self.keep)
        history = self._document.history
        for signal in (history.indexChanged, history.cleanChanged, self._document.replaced, files.saved):
            signal.connect(self._follow)

    def _follow(self) -> None:
        if not self._document.modified:
            self.keep()
        elif not self._timer.isActive():
            self._timer.start()

    def keep(self) -> None:
        """Bring the copy up to date, or remove it if there is nothing unsaved."""
        if self._writing:
            return
        model, origin = self._document.settled, self._files.origin
        if not self._document.modified:
            if self._kept:
                self._kept = None
                _remove(self._file)
        elif not (self._kept and self._kept[0] is model and self._kept[1] == origin):
            head = json.dumps([model_name(self._workspace), str(origin.path or ""), origin.digest])
            self._writing = True
            work, done = partial(self._write, model, head), partial(self._written, model, origin)
            self._workspace.tasks.start("Autosaving", work, done, self._failed, quiet=True, cancellable=False)

    def _write(self, model: Model, head: str) -> float:
        started = time.monotonic()
        with suppress(OSError):
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
        self._lock = self._lock or _lock(self._file)
        write_text(self._file, f"# {head}\n{model_text(model)}")
        return time.monotonic() - started

    def _written(self, model: Model, origin: Origin, seconds: float) -> None:
        self._writing, self._warned, self._kept = False, False, (model, origin)
        self._timer.setInterval(round(1000 * max(DELAY, min(10 * seconds, 120))))
        self._follow()

    def _failed(self, failure: ModelError) -> None:
        self._writing = False
        if not self._warned:
            self._warned = True
            cause = str(failure).partition("cannot be written: ")[2].partition(". ")[0] or str(failure).rstrip(".")
            message = f"Autosave is not working in {self._folder}: {cause}. Save your model often."
            self._workspace.told.emit(message, "warning")

    def close(self) -> None:
        """The window has closed with the user's consent, and its tasks have ended."""
        self._timer.stop()
        _remove(self._file)
        if self._lock:
            self._lock.unlock()

    def offers(self) -> list[Copy]:
        """The copies that killed windows have left, newest first."""
        return sorted(self._orphans(), key=lambda copy: -copy.written)

    def _orphans(self) -> Iterator[Copy]:
        with suppress(OSError):
            for file in list(self._folder.iterdir()):
                with suppress(OSError):
                    if file.name.startswith("."):  # Half a copy, from a kill while it was being written.
                        if time.time() - file.stat().st_mtime > _DAY:
                            file.unlink()
                    elif file != self._file and (lock := _lock(file)):
                        lock.unlock()
                        if file.suffix == ".toml":
                            yield _describe(file)

    def recover(self, copy: Copy) -> None:
        """Open the copy as unsaved changes. It becomes this window's own, so another kill does not lose it either."""

        def adopt(opened: Opened) -> None:
            if self._writing:
                QTimer.singleShot(20, self, partial(adopt, opened))
            elif lock := self._claim(copy):
                self._files.take(opened.model, copy.origin)
                self.close()
                self._file, self._lock, self._kept = copy.file, lock, (opened.model, copy.origin)
                self._document.history.resetClean()
            self.offers_changed.emit()

        def refused(failure: ModelError) -> None:
            self._workspace.told.emit(f"'{copy.name}' was not recovered from {copy.file}.\n{failure}", "error")
            self.offers_changed.emit()

        self._workspace.tasks.start(
            f"Recovering {copy.name}",
            partial(open_file, copy.file),
            lambda opened: self._files.when_safe(partial(adopt, opened)),
            refused,
        )

    def discard(self, copy: Copy) -> None:
        if lock := self._claim(copy):
            _remove(copy.file)
            lock.unlock()
        self.offers_changed.emit()

    def _claim(self, copy: Copy) -> QLockFile | None:
        lock = _lock(copy.file) if copy.file.exists() else None
        if lock is None:
            self._workspace.told.emit(f"Another window has already taken '{copy.name}'.", "note")
        return lock
