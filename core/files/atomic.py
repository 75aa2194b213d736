"""Writing a file so that a crash or a full disk leaves the old one whole."""

import errno
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..problems import ModelError

_FULL = "the disk is full. Free some space, or save on another disk."
_READ_ONLY = "the folder is read-only. Save in another folder."
_CAUSES = {
    errno.ENOSPC: _FULL,
    errno.EDQUOT: "your share of the disk is full. Free some space, or save on another disk.",
    errno.EFBIG: "the file is too large for this disk. Save on another disk.",
    errno.EROFS: _READ_ONLY,
    errno.EACCES: _READ_ONLY,
    errno.EPERM: _READ_ONLY,
    errno.ENAMETOOLONG: "its name is too long. Choose a shorter one.",
    errno.EINVAL: "its name has a character that this disk does not allow. Choose another name.",
}
_WAITS = (0.02, 0.05, 0.1, 0.2, 0.4)
"""On Windows a virus scanner or a sync program may hold a file for a moment; these are the seconds between tries."""


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write `path` into a ModelError that names the cause and the remedy."""
    try:
        yield
    except OSError as failure:
        unusual = f"{(failure.strerror or str(failure)).rstrip('.')}. Try again, or save in another place."
        raise _refusal(path, _CAUSES.get(failure.errno or 0, unusual)) from failure


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path beside `path` to write to; it takes the place of `path` when the block ends well.

    A link is followed, and the old file's permissions are kept. Every failure to write is a ModelError.
    """
    if "\0" in str(path):
        raise _refusal(path, _CAUSES[errno.EINVAL])
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".blockfem-{os.urandom(6).hex()}{path.suffix[:16]}"
    try:
        with writing(path):
            _refuse_unfit(target)
            temporary.touch(exist_ok=False)
            yield temporary
            _flush(temporary)
            with suppress(OSError):
                shutil.copymode(target, temporary)
            _move(temporary, target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    """Replace `path` with `text`, line ends as given."""
    with replacing(path) as temporary:
        temporary.write_bytes(text.encode(encoding, "replace"))


def _refusal(path: Path, cause: str) -> ModelError:
    return ModelError(f"'{path.name}' cannot be written: {cause}")


def _refuse_unfit(path: Path) -> None:
    if not path.parent.is_dir():
        raise _refusal(path, f"there is no folder '{path.parent}'. Make it, or choose another.")
    if path.exists():
        if not path.is_file():
            raise _refusal(path, f"it is {'a folder' if path.is_dir() else 'no ordinary file'}. Choose another name.")
        if not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            raise _refusal(path, "the file is read-only. Save it under another name, or allow changes to it.")


def _flush(path: Path) -> None:
    """Wait until the content is on the disk, so that a power cut cannot leave the new name on an empty file."""
    with path.open("r+b") as written:
        try:
            os.fsync(written.fileno())
        except OSError as failure:
            if failure.errno not in (errno.EINVAL, errno.ENOTSUP):  # Some network disks have no such call.
                raise
        if sys.platform == "darwin":
            import fcntl

            with suppress(OSError):  # On macOS, fsync stops at the drive's own cache.
                fcntl.fcntl(written.fileno(), fcntl.F_FULLFSYNC)


def _move(source: Path, target: Path) -> None:
    for wait in (*_WAITS, 0.0):
        try:
            os.replace(source, target)
        except PermissionError:
            time.sleep(wait)
        else:
            return
    raise _refusal(target, "another program has it open, or it is not yours. Close it there, or choose another name.")
