"""The `blockfem` command."""

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path

from ..core import ModelError, converge, export, refined, solve, with_element
from ..core.files.opening import open_file
from ..core.meshing import build_mesh
from ..core.problems import refuse_errors
from ..core.results.summary import mesh_summary, summary
from .arguments import parse


def main(words: list[str] | None = None) -> int:
    options = parse(sys.argv[1:] if words is None else words)
    status = 0
    for name in options.files:
        try:
            _run(options, name)
        except ModelError as failure:
            print(f"{name}: {failure}", file=sys.stderr)
            status = 1
    return status


def _run(options: argparse.Namespace, name: str) -> None:
    model = open_file(Path(name)).model
    model = replace(model, plane=options.plane or model.plane)
    model = refined(with_element(model, options.element[0]) if options.element else model, options.refine)
    if options.verb == "mesh":
        mesh = build_mesh(model)
        refuse_errors(mesh.problems)
        found = mesh_summary(model, mesh)
    elif options.verb == "converge":
        found = converge(model, *options.probe[0], options.field, levels=options.levels).summary()
    else:
        result = solve(model, case=options.case, smoothing=options.smoothing)
        found = summary(result, options.probe)
        for path in options.out:
            export(result, path)
    print(json.dumps({"file": name, **found}))
