"""Writing a model or a result in the format that a file's extension names."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from ..analysis.structure import Structure
from ..meshing import build_mesh
from ..model import Model
from ..problems import ModelError, Problem, listing
from ..results.result import Result
from .opening import save
from .tables import Table, element_table, member_table, node_table, reaction_table
from .tables_csv import write_table

Subject = Model | Result
Writer = Callable[[Subject, Path, str | None], Iterable[Problem] | None]
"""Takes the subject, the path and a field's name; may return warnings about what the format left out."""


class Format(NamedTuple):
    label: str
    needs_result: bool
    writer: Writer


def _model(subject: Subject) -> Model:
    return subject.model if isinstance(subject, Result) else subject


def _solved(subject: Subject) -> Result:
    assert isinstance(subject, Result)
    return subject


def _meshed(subject: Subject) -> Structure | Result:
    if isinstance(subject, Result):
        return subject
    mesh = build_mesh(subject)
    if not len(mesh.nodes):
        raise ModelError("There is no mesh to write. Add a block or a member.")
    return Structure(subject, mesh)


def _csv(table_of: Callable[[Subject], Table]) -> Writer:
    def write(subject: Subject, path: Path, field: str | None) -> list[Problem]:
        table = table_of(subject)
        write_table(table, path)
        note = table.note if len(table) else f"There are no {table.title.lower()} to list, so the table is empty."
        return [Problem(note, "warning")] if note else []

    return write


# The larger writers are imported on use, so that the command and the window start without them.
def _vtk(subject: Subject, path: Path, field: str | None) -> None:
    from .vtk import write_vtk

    write_vtk(_meshed(subject), path)


def _abaqus(subject: Subject, path: Path, field: str | None) -> Iterable[Problem]:
    from .abaqus import write_abaqus

    return write_abaqus(subject, path)


def _textbook(subject: Subject, path: Path, field: str | None) -> Iterable[Problem]:
    from . import decks

    match ending_of(path):
        case ".dat":
            return decks.write_deck(subject, path)
        case ".txt":
            return decks.write_listing(_solved(subject), path)
        case ".ele":
            return decks.write_element_values(_solved(subject), path, field)
        case _:
            return decks.write_nodal_values(_solved(subject), path, field)


FORMATS = {
    ".vtu": Format("VTK XML for ParaView", False, _vtk),
    ".vtk": Format("Legacy VTK", False, _vtk),
    ".csv": Format("Table of nodes", False, _csv(lambda subject: node_table(_meshed(subject)))),
    ".elements.csv": Format("Table of elements", False, _csv(lambda subject: element_table(_meshed(subject)))),
    ".members.csv": Format("Table of members", False, _csv(lambda subject: member_table(_meshed(subject)))),
    ".reactions.csv": Format("Table of reactions", True, _csv(lambda subject: reaction_table(_solved(subject)))),
    ".inp": Format("Abaqus or CalculiX job", False, _abaqus),
    ".dat": Format("Textbook CST or QUAD deck", False, _textbook),
    ".txt": Format("Textbook result listing", True, _textbook),
    ".ele": Format("Textbook element values", True, _textbook),
    ".nod": Format("Textbook nodal values", True, _textbook),
    ".toml": Format("Blockfem model", False, lambda subject, path, _: save(_model(subject), path)),
}
"""The formats by the ending of a file's name, in the order a file dialog offers them."""


def ending_of(path: Path) -> str | None:
    """The longest ending in `FORMATS` that the file's name has, in any letter case; "members.csv" counts too."""
    return max((ending for ending in FORMATS if f".{path.name.lower()}".endswith(ending)), key=len, default=None)


def export(subject: Subject, path: str | os.PathLike[str], *, field: str | None = None) -> tuple[str, ...]:
    """Write a result, or a model and its mesh, by extension. Returns warnings about what the format left out.

    `field` is for the formats that hold a single one. An old file stays whole until the new one is.
    """
    path = Path(path)
    ending = ending_of(path)
    if ending is None:
        raise ModelError(f"'{path.name}' has no known extension. Use {listing(FORMATS, 'or', 20)}.")
    if FORMATS[ending].needs_result and not isinstance(subject, Result):
        raise ModelError(f"'{path.name}' would hold results, and there are none yet. Solve the model first.")
    return tuple(problem.message for problem in FORMATS[ending].writer(subject, path, field) or ())
