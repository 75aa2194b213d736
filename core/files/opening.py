"""Opening any file that holds a model, and saving a model file. A file's kind is told by its content alone."""

import os
import re
import stat
import warnings
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..model import Model
from ..problems import OUT_OF_MEMORY, ModelError, Problem
from .atomic import write_text
from .model_file import is_model_file, model_text, read_model
from .text import decode

MAX_BYTES = 300_000_000
_HEAD = 65536

_MESH_KINDS = "a gmsh or VTK mesh, an Abaqus input file or a textbook deck"
_FOREIGN = {
    rb"PK\x03\x04|\x1f\x8b|7z\xbc\xaf|Rar!": "an archive or an office document. Unpack it, or save it as plain text",
    rb"\xd0\xcf\x11\xe0|\{\\rtf": "a word processor's or spreadsheet's own file. Save it there as plain text",
    rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a": "a PDF or a picture, which holds no model. Open the model's own file",
    rb"(?i)\s*<(!doctype html|html)": "a web page, which holds no model. If it was downloaded, fetch the raw file",
}


class Opened(NamedTuple):
    """A model, warnings about what its file held that was left out, and whether that was a model file."""

    model: Model
    problems: tuple[Problem, ...] = ()
    native: bool = False


def open_file(path: Path) -> Opened:
    """Read a model file, a textbook deck or a mesh file. Every failure is a ModelError."""
    try:
        return _open(path, mesh_only=False)
    except MemoryError:
        raise ModelError(OUT_OF_MEMORY) from None


def load(path: str | os.PathLike[str]) -> Model:
    """The model in a model file, a textbook deck or a mesh file. What an import leaves out is a UserWarning."""
    opened = open_file(Path(path))
    for problem in opened.problems:
        warnings.warn(f"{Path(path).name}: {problem.message}", stacklevel=2)
    return opened.model


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Write a model file. The old file stays whole until the new one is."""
    write_text(Path(path), model_text(model))


def _open(path: Path, mesh_only: bool) -> Opened:
    head = _read(path, _HEAD)
    if not _declares_format(head) and (imported := _imported(path, head, mesh_only)):
        return Opened(imported[0], tuple(imported[1]))
    if mesh_only:
        raise ModelError(f"It is not {_MESH_KINDS}. Name such a file.")
    model, problems = read_model(decode(_read(path, MAX_BYTES)), partial(_named_mesh, path.parent))
    return Opened(model, tuple(problems), native=True)


def _declares_format(head: bytes) -> bool:
    """Whether the file starts as a saved model does. It then opens without importing the other readers."""
    try:
        return re.match(r"(?:\s++|#[^\n]*+)*+format\s*=", decode(head)) is not None
    except ModelError:
        return False


def _imported(path: Path, head: bytes, mesh_only: bool) -> tuple[Model, list[Problem]] | None:
    """What is in another program's file; None if it is a model file after all."""
    from .abaqus import is_abaqus, read_abaqus
    from .decks import NO_PROPERTIES, find_start, read_deck
    from .meshes import is_mesh_file, read_mesh_file

    if is_mesh_file(head):
        return read_mesh_file(path)
    for signature, kind in _FOREIGN.items():
        if re.match(signature, head):
            raise ModelError(f"This is {kind}.")
    text = decode(_read(path, MAX_BYTES))
    if not text or text.isspace():
        raise ModelError("The file is empty. If it was copied or downloaded, do that again.")
    start = find_start(text)
    if not (start and start.sure):
        if is_abaqus(text):
            return read_abaqus(text, path.parent, mesh_only=mesh_only)
        if mesh_only or is_model_file(text) or (start is None and path.suffix.lower() == ".toml"):
            return None
    if start is None:
        raise ModelError(f"This is no file that Blockfem knows, or it is cut short. Open a model file, {_MESH_KINDS}.")
    model, problems = read_deck(text, start)
    return model, [problem for problem in problems if not (mesh_only and problem == NO_PROPERTIES)]


def _read(path: Path, most: int) -> bytes:
    """The start of an ordinary file. A pipe or a device is never opened, since reading one might not end."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise ModelError("This is a folder. Choose a file in it.")
        if not stat.S_ISREG(status.st_mode):
            raise ModelError("This is a device or a pipe. Save its content as an ordinary file, and open that.")
        if status.st_size > MAX_BYTES:
            cause = f"The file has {status.st_size / 1e6:,.0f} MB, past the limit of {MAX_BYTES / 1e6:,.0f} MB."
            raise ModelError(f"{cause} Use a coarser mesh, or leave results out of it.")
        with path.open("rb") as file:
            return file.read(min(most, status.st_size))
    except (FileNotFoundError, NotADirectoryError):
        raise ModelError("There is no such file. Check its name and folder.") from None
    except PermissionError:
        raise ModelError("You may not read this file, or another program has locked it. Open a copy.") from None
    except OSError as failure:
        raise ModelError(f"The file cannot be read: {failure.strerror}. Check its name and folder.") from None
    except ModelError:
        raise
    except ValueError:
        raise ModelError("No file can have this name. Check it for stray characters.") from None


def _named_mesh(folder: Path, name: str) -> tuple[Model, list[Problem]]:
    """The mesh file that a model file names, relative to its `folder`, with either kind of slash."""
    if re.search(r"[\t\n\r\f\b]", name):
        raise ModelError("A backslash in its name was read as an escape. Write / between folders.")
    opened = _open(folder / name.replace("\\", "/"), mesh_only=True)
    if opened.model.mesh is None:
        raise ModelError("It holds no plane mesh. Open it by itself, and save that as a model file.")
    if opened.model.supports or opened.model.loads:
        cause = "Only the mesh is taken from the named file; its materials, supports, ties and loads are left out."
        return Model(mesh=opened.model.mesh), [Problem(cause, "warning")]
    return opened.model, list(opened.problems)
