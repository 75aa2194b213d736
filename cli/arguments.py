"""The command line."""

import argparse
import glob
import math
import os
import re
from pathlib import Path

from ..core.model.model import ELEMENT_NAMES, PLANES, Pair
from ..core.problems import suggestion
from ..core.results.convergence import DEFAULT_LEVELS, MAX_LEVELS
from ..core.results.fields import PROBED
from ..core.results.smoothing import SMOOTHING_MODES
from .outputs import misuse

VERBS = ("solve", "mesh", "converge", "examples")


def _point(text: str) -> Pair:
    try:
        x, y = (float(part) for part in text.replace("−", "-").replace("،", ",").replace("٫", ".").split(","))
    except ValueError:
        x = y = math.nan
    if not (math.isfinite(x) and math.isfinite(y)):
        raise argparse.ArgumentTypeError(f"'{text}' is not a point. Give two numbers, as in 3,2.5")
    return x, y


def _count(text: str) -> int:
    if not text.isdecimal() or len(text) > 18 or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a count. Give a whole number of at least 1")
    return int(text)


def _field(text: str) -> str:
    if text.lower() not in PROBED:
        raise argparse.ArgumentTypeError(f"there is no field '{text}'. {suggestion(text, PROBED)}")
    return text.lower()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "blockfem",
        usage="blockfem [FILE] | blockfem COMMAND ...",
        description="Two-dimensional finite-element analysis. With no command, opens the window on FILE.",
        epilog="Exit status: 0 done, 1 a file was refused, 2 wrong usage.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    verbs = parser.add_subparsers(dest="verb", metavar="COMMAND", prog="blockfem")
    solve = verbs.add_parser("solve", help="solve with no display and print a summary")
    mesh = verbs.add_parser("mesh", help="mesh only: counts and quality")
    converge = verbs.add_parser("converge", help="follow one value as the mesh is refined")
    examples = verbs.add_parser("examples", help="list the examples, or copy them to a folder")
    examples.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    examples.add_argument("--json", action="store_true", help="print one JSON object per example")
    for verb in (solve, mesh, converge):
        verb.add_argument("files", nargs="+", metavar="FILE", help="a model file, a textbook deck or a mesh file")
        verb.add_argument("--json", action="store_true", help="print one JSON object per file, and nothing else")
        verb.add_argument("--element", type=str.upper, choices=ELEMENT_NAMES, action="append", default=[],
                          help="use this element in every block; a study takes several")  # fmt: skip
        verb.add_argument("--refine", type=_count, default=1, metavar="N", help="multiply all divisions by N")
        verb.add_argument("--plane", type=str.lower, choices=PLANES, help="override the file's plane state")
        verb.add_argument("--out", type=Path, action="append", default=[], metavar="FILE",
                          help="write by extension; repeatable; {name} stands for the input's name")  # fmt: skip
    for verb in (solve, converge):
        study = verb is converge
        verb.add_argument("--probe", type=_point, action="append", default=[], required=study, metavar="X,Y",
                          help="the point to follow" if study else "report values here; repeatable")  # fmt: skip
        verb.add_argument("--field", type=_field, required=study, metavar="NAME",
                          help="the field to follow" if study else "the field that a picture shows")  # fmt: skip
        verb.add_argument("--case", metavar="NAME", help="one load case or combination (default: all loads)")
        verb.add_argument("--smoothing", type=str.lower, choices=SMOOTHING_MODES, default="fit")
    solve.add_argument("--mode", type=_count, metavar="N", help="probe and draw this mode, counted from 1")
    solve.add_argument("--working", action="store_true", help="put the working in a report")
    converge.add_argument("--levels", type=_count, default=DEFAULT_LEVELS, choices=range(3, MAX_LEVELS + 1),
                          metavar="N",
                          help=f"the number of meshes, from 3 (default {DEFAULT_LEVELS})")  # fmt: skip
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    """The options. For the window, `verb` is None and `file` is the file to open, if any."""
    parser = _parser()
    if not words or (words[0] not in VERBS and not words[0].startswith("-")):
        if len(words) > 1 or (words and not Path(words[0]).suffix and not Path(words[0]).exists()):
            parser.error(f"'{words[0]}' is not a command. {suggestion(words[0], VERBS)}")
        return argparse.Namespace(verb=None, version=False, file=Path(words[0]) if words else None)
    joined: list[str] = []
    for word in words:  # argparse would take the negative x of "--probe -1,2" for an option
        if joined and joined[-1] == "--probe" and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    options = parser.parse_args(joined, argparse.Namespace(file=None))
    if options.verb == "converge" and len(options.probe) > 1:
        parser.error("a study follows one point; give --probe once")
    if options.verb in ("solve", "mesh") and len(options.element) > 1:
        parser.error("give --element once; only a study compares several")
    if options.verb in ("solve", "mesh", "converge"):
        options.files = [name for word in options.files for name in _expanded(word)]
        if wrong := misuse(options):
            parser.error(wrong)
    return options


def _expanded(word: str) -> list[str]:
    """The files that a pattern such as *.toml matches, since Windows shells leave that to the program."""
    return [word] if os.path.lexists(word) else sorted(glob.glob(word)) or [word]
