"""Writing a model or a result in the format that a file's extension names."""

import os
from collections.abc import Callable
from pathlib import Path

from ..model import Model
from ..problems import ModelError, Problem, listing
from ..results.result import Result
from .opening import save

Writer = Callable[[Model | Result, Path], tuple[Problem, ...]]


def _model_file(subject: Model | Result, path: Path) -> tuple[Problem, ...]:
    save(subject.model if isinstance(subject, Result) else subject, path)
    return ()


WRITERS: dict[str, Writer] = {".toml": _model_file}


def export(subject: Model | Result, path: str | os.PathLike[str]) -> tuple[str, ...]:
    """Write a result, or a model and its mesh, by extension. Returns warnings about what the format left out."""
    path = Path(path)
    if path.suffix.lower() not in WRITERS:
        raise ModelError(f"'{path.name}' has no known extension. Use {listing(WRITERS, 'or', 20)}.")
    return tuple(problem.message for problem in WRITERS[path.suffix.lower()](subject, path))
