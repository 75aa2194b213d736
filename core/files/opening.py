"""Opening any file that holds a model, and saving a model file."""

import os
from pathlib import Path
from typing import NamedTuple

from ..model import Model
from ..problems import ModelError, Problem
from .atomic import write_text
from .model_file import model_text, read_model
from .text import decode


class Opened(NamedTuple):
    """A model, warnings about what its file held that was left out, and whether that was a model file."""

    model: Model
    problems: tuple[Problem, ...] = ()
    native: bool = False


def open_file(path: Path) -> Opened:
    """Read a model file, a textbook deck or a mesh file. Every failure is a ModelError."""
    try:
        text = decode(path.read_bytes())
    except OSError as failure:
        raise ModelError(f"The file cannot be read: {failure.strerror}. Check its name and folder.") from None
    return Opened(read_model(text, None)[0], native=True)


def load(path: str | os.PathLike[str]) -> Model:
    """The model in a model file, a textbook deck or a mesh file."""
    return open_file(Path(path)).model


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Write a model file. The old file stays whole until the new one is."""
    write_text(Path(path), model_text(model))
