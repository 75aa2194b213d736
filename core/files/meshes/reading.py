"""Telling the mesh formats apart by their content."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from ...model import Model
from ...problems import ModelError, Problem
from .gmsh import read_gmsh
from .joins import loose_nodes, order_ties
from .raw import RawMesh
from .vtk_legacy import read_legacy
from .vtk_xml import read_vtu

_READERS: dict[re.Pattern[bytes], Callable[[bytes], RawMesh]] = {
    re.compile(rb"\s*\$(MeshFormat|Comments|NOD)\s"): read_gmsh,
    re.compile(rb"\s*#\s*vtk\s+DataFile", re.IGNORECASE): read_legacy,
    re.compile(rb"\s*(?><\?.*?\?>\s*|<!--.*?-->\s*)*<VTKFile\b", re.DOTALL): read_vtu,
}


def _plain(data: bytes) -> bytes:
    """The content without what a text editor may have done to it: a byte-order mark, UTF-16, old Mac line ends."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    elif data[:8].count(0) == 4:
        data = data.decode("utf-16-le" if data[0] else "utf-16-be", "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    return data if b"\n" in data[:1000] else data.replace(b"\r", b"\n")


def _reader(data: bytes) -> Callable[[bytes], RawMesh] | None:
    return next((reader for start, reader in _READERS.items() if start.match(data[:4096])), None)


def is_mesh_file(head: bytes) -> bool:
    """Whether a file that starts with these bytes is a gmsh or a VTK file."""
    return _reader(_plain(head[:8192])) is not None


def read_mesh_file(path: Path) -> tuple[Model, list[Problem]]:
    """A model that has the file's mesh and groups and no material yet, and warnings about what was left out."""
    try:
        data = _plain(path.read_bytes())
    except OSError as failure:
        raise ModelError(f"The mesh cannot be read: {failure.strerror}. Check its name and folder.") from None
    reader = _reader(data)
    if reader is None:
        raise ModelError("This is not a gmsh, VTK or VTU file. Save the mesh in one of these formats.")
    raw = reader(data)
    mesh = raw.given()
    ties, notes = order_ties(mesh)
    warnings = [Problem(note, "warning") for note in (*raw.notes, *notes, *loose_nodes(mesh))]
    return Model(mesh=mesh, ties=ties), warnings
