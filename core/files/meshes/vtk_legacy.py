"""Legacy .vtk files, text and binary.

meshio is not used: it reads no polygonal data, and no ten-node triangles in files before version 5.
"""

from math import prod
from typing import Any
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints
from ...meshing import MAX_UNKNOWNS
from ...problems import ModelError
from .raw import RawMesh, joined, solid_mesh
from .stream import Stream, damaged, like_rows
from .vtk_cells import POLY_DATA, VtkCells, cells_of, vtk_mesh

_KINDS = {
    "char": "i1", "signed_char": "i1", "unsigned_char": "u1", "short": "i2", "unsigned_short": "u2", "int": "i4",
    "unsigned_int": "u4", "long": "i8", "unsigned_long": "u8", "vtkidtype": "i4", "float": "f4", "double": "f8",
    **{f"vtktype{word}{8 * size}": f"{word[0]}{size}" for word in ("int", "uint") for size in (1, 2, 4, 8)},
}  # fmt: skip
_WIDTHS = {"VECTORS": 3, "NORMALS": 3, "TENSORS": 9, "TENSORS6": 6, "GLOBAL_IDS": 1, "PEDIGREE_IDS": 1}


def read_legacy(data: bytes) -> RawMesh:
    file = _File(data)
    file.read_sections()
    if "DIMENSIONS" in file.grid:
        return vtk_mesh(*_structured(file.grid, file.points), file.at_points, file.in_cells)
    if "CELLS" in file.lists:
        (sizes, nodes), types = file.lists["CELLS"], file.types
    else:
        present = [name for name in POLY_DATA if name in file.lists]
        sizes, nodes = (joined(file.lists[name][half] for name in present) for half in range(2))
        types = joined(np.full(len(file.lists[name][0]), POLY_DATA[name]) for name in present)
    return vtk_mesh(file.points, cells_of(types, sizes, nodes), file.at_points, file.in_cells)


def _structured(grid: dict[str, NDArray[Any]], points: Floats) -> tuple[Floats, list[VtkCells]]:
    counts = grid["DIMENSIONS"].tolist()
    if min(counts) > 1:
        raise solid_mesh("several layers of points")
    if min(counts) < 1 or 2 * prod(counts) > MAX_UNKNOWNS:
        raise ModelError(f"The grid has no points, or passes the limit of {MAX_UNKNOWNS:,} unknowns. Use another.")
    if not len(points):
        origin, step = grid.get("ORIGIN", np.zeros(3)), grid.get("SPACING", grid.get("ASPECT_RATIO", np.ones(3)))
        with np.errstate(all="ignore"):
            even = [origin[k] + step[k] * np.arange(counts[k]) for k in range(3)]
        axes = [grid.get(f"{axis}_COORDINATES", steps) for axis, steps in zip("XYZ", even, strict=True)]
        if [len(axis) for axis in axes] == counts:
            points = np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], axis=-1).reshape(-1, 3)
    if len(points) != prod(counts):
        raise damaged("The points do not match the grid's dimensions")
    nodes = np.arange(len(points)).reshape(-1, next((count for count in counts if count > 1), 1))
    quads = np.stack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]], axis=-1).reshape(-1, 4)
    return points.astype(float), [VtkCells(9, quads, np.arange(len(quads)))]


class _File(Stream):
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.points: Floats = np.zeros((0, 3))
        self.types: Ints = np.zeros(0, int)
        self.lists: dict[str, tuple[Ints, Ints]] = {}
        """The sizes of cells, and all their nodes."""
        self.grid: dict[str, NDArray[Any]] = {}
        self.at_points: dict[str, NDArray[Any]] = {}
        self.in_cells: dict[str, NDArray[Any]] = {}
        self._arrays: dict[str, NDArray[Any]] = {}
        self._rows = 0

    def _words(self) -> list[bytes]:
        """The words of the next line that is not metadata, padded with empty ones."""
        while (line := self.filled_line()).upper() == b"METADATA":
            while self.line():
                pass
        return [*line[:1000].split(), *[b""] * 4]

    def _array(self, count: int, kind: bytes) -> NDArray[Any]:
        name = kind.decode(errors="replace").lower()
        if name in ("string", "utf8_string"):
            for _ in range(min(count, len(self.data) - self.position)):
                self._pass_string()
            return np.zeros(0)
        if name == "bit":
            self.numbers(-(-count // 8) if self.order else count, "u1")
            return np.zeros(0)
        if name not in _KINDS:
            raise ModelError(f"The file has an array of the type '{name[:20]}'. Save it without that, or as .vtu.")
        return self.numbers(count, _KINDS[name])

    def _pass_string(self) -> None:
        """A binary string follows its length, whose top two bits say how many bytes that takes."""
        if not self.order:
            self.line()
            return
        (first,) = self.wholes(1, "u1")
        rest = self.wholes((8, 4, 2, 1)[first >> 6] - 1, "u1")
        self.numbers(int.from_bytes([first & 63, *rest]), "u1")

    def read_sections(self) -> None:
        self.filled_line()
        self.line()
        encoding = self.filled_line().upper()
        if encoding not in (b"ASCII", b"BINARY"):
            raise self.fault("ASCII or BINARY should follow the title")
        self.order = ">" if encoding == b"BINARY" else ""
        while (words := self._words())[0]:
            name = words[0].upper().decode(errors="replace")
            if not (self._geometry(name, words[1:]) or self._attribute(name, words[1:])):
                self.position -= 1
                raise self.fault(f"'{name[:20]}' stands where a section such as POINTS or CELLS should start")

    def _geometry(self, name: str, words: list[bytes]) -> bool:
        if name == "POINTS":
            self.points = self._array(3 * self.count(words[0]), words[1]).reshape(-1, 3).astype(float)
        elif name == "CELLS" or name in POLY_DATA:
            self.lists[name] = self._cells(self.count(words[0]), self.count(words[1]))
        elif name == "CELL_TYPES":
            self.types = self.numbers(self.count(words[0]), "i4")
        elif name in ("DIMENSIONS", "ORIGIN", "SPACING", "ASPECT_RATIO"):
            self.grid[name] = Stream(b" ".join(words)).numbers(3, "i4" if name == "DIMENSIONS" else "f8")
        elif name.endswith("_COORDINATES") and name[0] in "XYZ":
            self.grid[name] = self._array(self.count(words[0]), words[1])
        else:
            return name == "DATASET"
        return True

    def _cells(self, count: int, total: int) -> tuple[Ints, Ints]:
        if self.data[self.position : self.position + 20].lstrip().upper().startswith(b"OFFSETS"):
            offsets, nodes = (self._array(each, self._words()[1]) for each in (count, total))
            if offsets.dtype.kind != "i" or nodes.dtype.kind != "i":
                raise self.fault("the cells above are not listed as whole numbers")
            return np.diff(offsets), nodes
        flat, start, runs = self.numbers(total, "i4"), 0, []
        while start < total:
            runs.append(like_rows(flat, start, 1 + int(flat[start]), slice(0, 1)))
            start += runs[-1].size
        return joined(rows[:, 0] for rows in runs), joined(rows[:, 1:].ravel() for rows in runs)

    def _attribute(self, name: str, words: list[bytes]) -> bool:
        if name in ("POINT_DATA", "CELL_DATA"):
            self._arrays, self._rows = self.at_points if name == "POINT_DATA" else self.in_cells, self.count(words[0])
        elif name == "FIELD":
            for _ in range(self.count(words[1])):
                title, width, rows, kind = self._words()[:4]
                self._keep(title, self.count(width) * self.count(rows), kind)
        elif name == "SCALARS":
            start = self.position
            if self._words()[0].upper() != b"LOOKUP_TABLE":
                self.position = start
            self._keep(words[0], self._rows * self.count(words[2] or b"1"), words[1])
        elif name in _WIDTHS:
            self._keep(words[0], self._rows * _WIDTHS[name], words[1])
        elif name == "TEXTURE_COORDINATES":
            self._array(self._rows * self.count(words[1]), words[2])
        elif name in ("LOOKUP_TABLE", "COLOR_SCALARS"):
            count = self.count(words[1]) * (4 if name == "LOOKUP_TABLE" else self._rows)
            self.numbers(count, "u1" if self.order else "f4")
        else:
            return False
        return True

    def _keep(self, title: bytes, count: int, kind: bytes) -> None:
        self._arrays[unquote(title.decode(errors="replace"))] = self._array(count, kind)
