"""The files that `--out` asks for."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..core import Model, ModelError, Result, Study, export, solve
from ..core.files.exporting import FORMATS, ending_of
from ..core.problems import listing
from ..core.results.fields import FIELDS

PICTURES = (".png", ".svg")
REPORTS = (".pdf", ".html")
NAME = "{name}"


def is_marks(options: argparse.Namespace, path: Path) -> bool:
    """Whether `path` gets one row for each input file."""
    return options.verb == "solve" and ending_of(path) == ".csv" and bool(options.probe)


def misuse(options: argparse.Namespace) -> str | None:
    """What is wrong with `--out`, if anything; found before any work is done."""
    tables = [] if options.verb == "converge" else list(FORMATS)
    known = [*tables, *PICTURES, *REPORTS]
    if options.verb == "mesh":
        known = [*(ending for ending in tables if not FORMATS[ending].needs_result), *PICTURES]
    for path in options.out:
        if (ending_of(path) or path.suffix.lower()) not in known:
            return f"'{options.verb}' cannot write '{path.name}'. Use {listing(known, 'or', 20)}"
        if len(options.files) > 1 and NAME not in str(path) and not is_marks(options, path):
            marks = ", or add --probe for one row per file" if ending_of(path) == ".csv" else ""
            return f"each file would overwrite '{path.name}'. Put {NAME} in it, as in {NAME}{path.suffix}{marks}"
    return None


class Outputs:
    def __init__(self, options: argparse.Namespace) -> None:
        self._options = options
        self.marks = [path for path in options.out if is_marks(options, path)]
        self._written: set[Path] = set()

    def write(self, source: str, subject: Model | Result, studies: tuple[Study, ...] = ()) -> list[str]:
        """Write all the files of one input. Returns warnings about what they leave out."""
        warnings: list[str] = []
        for pattern in dict.fromkeys(self._options.out):
            if pattern not in self.marks:
                path = Path(str(pattern).replace(NAME, Path(source).stem))
                self._refuse_overwriting(path)
                warnings += self._write(path, subject, studies)
        return warnings

    def _refuse_overwriting(self, path: Path) -> None:
        if path.resolve() in self._written:
            raise ModelError(f"'{path}' was just written for another file of the same name. Rename one of the two.")
        inputs = (Path(name) for name in self._options.files)
        if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
            raise ModelError(f"'{path}' is an input of this command, and would be overwritten. Choose another name.")
        self._written.add(path.resolve())

    def _write(self, path: Path, subject: Model | Result, studies: tuple[Study, ...]) -> tuple[str, ...]:
        options, field = self._options, getattr(self._options, "field", None)
        if path.suffix.lower() not in (*PICTURES, *REPORTS):
            return export(subject, path, field=field)
        with needing_qt():
            from ..gui.pictures import save_picture
            from ..gui.report.writing import save_report
        if path.suffix.lower() in REPORTS:
            if isinstance(subject, Model):
                subject = solve(subject, case=options.case, smoothing=options.smoothing)
            working = getattr(options, "working", False)
            field = None if studies and field not in FIELDS else field
            return save_report(subject, path, field=field, probes=options.probe, studies=studies, working=working)
        if studies:
            from ..gui.studies.plot import study_picture

            study_picture(studies).save(path)
        else:
            save_picture(subject, path, field)
        return ()


@contextmanager
def needing_qt() -> Iterator[None]:
    """Turn a failure to import Qt into a plain message."""
    try:
        yield
    except ImportError as failure:
        raise ModelError(
            f"Qt, which draws the window and pictures, cannot be loaded: {failure}. On Debian or Ubuntu, "
            "`sudo apt-get install libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon0` "
            "installs what it needs."
        ) from None
