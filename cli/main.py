"""The `blockfem` command."""

import argparse
import io
import json
import os
import shutil
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..core import Model, ModelError, converge, load, refined, solve, with_element
from ..core.examples import example_files
from ..core.files.atomic import writing
from ..core.files.opening import Opened, open_file
from ..core.files.tables_csv import write_marks
from ..core.meshing import build_mesh
from ..core.problems import OUT_OF_MEMORY, refuse_errors
from ..core.results.summary import mesh_summary, summary
from .arguments import parse
from .outputs import Outputs, needing_qt
from .printing import mesh_text, solve_text, study_text
from .progress import progress_line

_INTERRUPTED = 130


def main(words: list[str] | None = None) -> int:
    """Run the command with these words, or those it was started with, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows pipe has a code page that lacks most letters
    options = parse(sys.argv[1:] if words is None else words)
    try:
        if options.version:
            from importlib.metadata import version

            print(f"Blockfem {version('blockfem')}")
            return 0
        if options.verb is None:
            return _window(options.file)
        return _examples(options) if options.verb == "examples" else _files(options)
    except ModelError as failure:
        print(failure, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Cancelled.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _window(file: Path | None) -> int:
    with needing_qt():
        from ..gui.app import launch
    return launch(file)


def _examples(options: argparse.Namespace) -> int:
    for source in example_files():
        path, note = source, ""
        if options.folder is not None:
            path = options.folder / source.name
            with writing(path):
                options.folder.mkdir(parents=True, exist_ok=True)
                if not path.exists():
                    shutil.copyfile(source, path)
                elif path.read_bytes() != source.read_bytes():
                    note = " (a different file of this name is there, and was left alone)"
        title = load(source).title
        shown = source.name if options.folder is None else str(path)
        print(json.dumps({"file": str(path), "title": title}) if options.json else f"{shown:<32} {title}{note}")
    return 0


def _files(options: argparse.Namespace) -> int:
    outputs, rows = Outputs(options), []
    for name in options.files:
        opened = None
        try:
            with progress_line():
                opened = open_file(Path(name))
                found, text = _run(options, name, opened, outputs)
            print(json.dumps(found) if options.json else "\n".join(text), flush=True)
        except (ModelError, MemoryError) as failure:
            reason = str(failure) if isinstance(failure, ModelError) else OUT_OF_MEMORY
            reason += "".join(f"\nWarning: {problem.message}" for problem in (opened.problems if opened else ()))
            print("\n".join(f"{name}: {line}" for line in reason.split("\n")), file=sys.stderr)
            found = {"file": name, "error": reason}
        rows.append(found)
    for path in outputs.marks:
        write_marks(path, rows)
    return int(any("error" in row for row in rows))


def _run(
    options: argparse.Namespace, name: str, opened: Opened, outputs: Outputs
) -> tuple[dict[str, Any], Iterable[str]]:
    """Do the verb on one file. Returns its JSON object, and the same as lines of text."""
    model = replace(opened.model, plane=options.plane or opened.model.plane)
    models = [refined(each, options.refine) for each in [with_element(model, e) for e in options.element] or [model]]
    model = models[0]
    found: dict[str, Any] = {"file": name, "title": model.title, "units": model.units}
    if options.verb == "mesh":
        mesh = build_mesh(model)
        refuse_errors(mesh.problems)
        found |= mesh_summary(model, mesh)
        left_out = outputs.write(name, model)
        text = mesh_text(found, model)
    elif options.verb == "solve":
        result = solve(model, case=options.case, smoothing=options.smoothing)
        result = result.for_mode(options.mode - 1) if options.mode else result
        found |= summary(result, options.probe)
        left_out = outputs.write(name, result)
        text = solve_text(found, result)
    else:
        left_out = _study(options, models, found, outputs)
        text = study_text(found, model)
    found["warnings"] = [*(problem.message for problem in opened.problems), *found["warnings"], *left_out]
    return {key: value for key, value in found.items() if value not in (None, "")}, text


def _study(options: argparse.Namespace, models: list[Model], found: dict[str, Any], outputs: Outputs) -> list[str]:
    """With several elements, the keys are those of the first study, and `studies` lists them all."""
    x, y = options.probe[0]
    settings = {"levels": options.levels, "case": options.case, "smoothing": options.smoothing}
    studies = [converge(model, x, y, options.field, **settings) for model in models]
    found |= studies[0].summary()
    if len(studies) > 1:
        found["studies"] = [study.summary() for study in studies]
        found["warnings"] = list(dict.fromkeys(warning for study in studies for warning in study.warnings))
    return outputs.write(found["file"], models[0], tuple(studies))
