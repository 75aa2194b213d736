"""gmsh's .msh files of versions 2, 4.0 and 4.1, text and binary.

meshio is not used: it drops the file's node and element numbers, and fails on files saved with all their elements.
gmsh orders the nodes of every element we have as VTK does.
"""

import re
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...problems import ModelError, listing
from ..text import decode
from .raw import Labels, RawMesh, dimension, joined, solid_mesh
from .stream import Stream, damaged, like_rows

_SHAPES = {
    15: ("point", 1), 1: ("line", 2), 8: ("line", 3), 26: ("line", 4), 27: ("line", 5), 28: ("line", 6),
    2: ("T3", 3), 9: ("T6", 6), 21: ("T10", 10), 3: ("Q4", 4), 16: ("Q8", 8), 10: ("Q9", 9),
}  # fmt: skip
_SOLIDS = {4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 90, 91, 92, 93, 94}
_NAME = re.compile(rb'(?:(\d)\s+)?(-?\d{1,18})\s+"?(.*?)"?')
_MOST_ENTITIES = 200
"""With no physical groups, the geometry's entities become groups unless there are more than this."""


class _Block(NamedTuple):
    """Elements of one shape, with the elementary tag of each and its physical tags (elements, tags), 0 for none."""

    shape: str
    numbers: Ints
    nodes: Ints
    entity: Ints
    physical: Ints


def read_gmsh(data: bytes) -> RawMesh:
    file = _File(data)
    file.read_sections()
    labels = Labels(joined(file.labels), "node")
    raw = RawMesh(np.concatenate([np.zeros((0, 3)), *file.points]), labels.numbers)
    grouped = any(block.physical.any() for block in file.blocks)
    entities = {(block.shape, tag) for block in file.blocks for tag in np.unique(block.entity).tolist()}
    for block in file.blocks:
        members = raw.add(block.shape, labels.rows(block.nodes, block.numbers), block.numbers)
        rank, tags = dimension(block.shape), np.abs(block.physical)
        for tag in np.unique(tags[tags > 0]).tolist():
            name = file.names.get((rank, tag)) or file.names.get((-1, tag)) or str(tag)
            raw.group(block.shape, name, members[(tags == tag).any(axis=1)])
        if not grouped and len(entities) <= _MOST_ENTITIES:
            for tag in np.unique(block.entity[block.entity > 0]):
                raw.group(block.shape, f"{('point', 'curve', 'surface')[rank]} {tag}", members[block.entity == tag])
    if file.skipped:
        raw.notes.append(f"Only the mesh and its groups were taken; left out: {listing(file.skipped)}.")
    return raw


def _shape(code: int) -> tuple[str, int]:
    if code in _SOLIDS:
        raise solid_mesh("tetrahedra, hexahedra, prisms or pyramids")
    if code not in _SHAPES:
        raise ModelError(
            f"The mesh has elements of gmsh's type {code}, which Blockfem lacks. Mesh with triangles of order 1 to 3 "
            "or quadrilaterals of order 1 or 2."
        )
    return _SHAPES[code]


class _File(Stream):
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.version, self.size = "", "u8"
        self.names: dict[tuple[int, int], str] = {}
        self.physical: dict[tuple[int, int], Ints] = {}
        self.points: list[Floats] = []
        self.labels: list[Ints] = []
        self.blocks: list[_Block] = []
        self.skipped: dict[str, None] = {}

    def read_sections(self) -> None:
        while line := self.filled_line():
            if not line.startswith(b"$"):
                continue
            name, old = line[1:60].decode(errors="replace"), self.version == "2"
            if name == "NOD" or (name in ("Entities", "Nodes", "Elements") and not self.version):
                raise ModelError("This gmsh file has no $MeshFormat, so it is of version 1. Save it as 2.2 or 4.1.")
            reader = {
                "MeshFormat": self._format,
                "PhysicalNames": self._names,
                "Entities": self._entities,
                "PartitionedEntities": self._partitions,
                "Nodes": self._nodes_2 if old else self._nodes_4,
                "ParametricNodes": self._parametric_nodes,
                "Elements": self._elements_2 if old else self._elements_4,
            }.get(name)
            if reader:
                reader()
            elif (end := self.data.find(b"$End" + line[1:], self.position)) >= 0:
                self.position = end
                self.skipped |= {f"${name}": None} if name.endswith("Data") or name == "Periodic" else {}
            if self.filled_line() != b"$End" + line[1:]:
                self.position -= 1
                raise self.fault(f"${name} should end here with $End{name}, going by its counts")

    def _format(self) -> None:
        version, binary, size = [*self.filled_line().split(), b"", b"", b""][:3]
        known = {b"2": "2", b"2.0": "2", b"2.1": "2", b"2.2": "2", b"4": "4.0", b"4.0": "4.0", b"4.1": "4.1"}
        if version not in known:
            shown = version[:10].decode(errors="replace")
            raise ModelError(f"This gmsh file is of version '{shown}'. Save it as version 2.2 or 4.1.")
        self.version, self.size = known[version], "u4" if size == b"4" else "u8"
        if binary == b"1":
            self.order = "<"
            self.order = "<" if self.wholes(1, "i4") == [1] else ">"

    def _names(self) -> None:
        for _ in range(self.count(self.filled_line())):
            match = _NAME.fullmatch(self.filled_line()[:1000])
            if not match:
                self.position -= 1
                raise self.fault("a dimension, a tag and a name should stand here")
            self.names[int(match[1] or -1), abs(int(match[2]))] = decode(match[3]).strip()

    def _listed(self) -> Ints:
        return self.numbers(self.wholes(1, self.size)[0], "i4")

    def _entities(self, partitioned: bool = False) -> None:
        for rank, count in enumerate(self.wholes(4, self.size)):
            for _ in range(count):
                tag, parent_rank, *_ = [*self.wholes(3 if partitioned else 1, "i4"), rank]
                if partitioned:
                    self._listed()
                self.numbers(3 if rank == 0 and self.version == "4.1" else 6, "f8")
                tags = self._listed()
                self.physical[rank, tag] = tags if parent_rank == rank else tags[:0]
                if rank:
                    self._listed()

    def _partitions(self) -> None:
        self.numbers(2 * self.wholes(2, self.size)[1], "i4")
        self._entities(partitioned=True)

    def _parametric_nodes(self) -> None:
        raise ModelError("This gmsh file has parametric nodes. Save it without them, or as version 4.1.")

    def _numbered_points(self, count: int, extra: int = 0) -> None:
        """Rows of a number, x, y, z and `extra` values."""
        if self.order:
            start = self.position
            self.numbers(count * (7 + 2 * extra), "i4")
            row = np.dtype([("number", f"{self.order}i4"), ("point", f"{self.order}f8", 3 + extra)])
            rows = np.frombuffer(self.data, row, count, start)
            numbers, points = rows["number"], rows["point"]
        else:
            table = self.numbers(count * (4 + extra), "f8").reshape(count, 4 + extra)
            numbers, points = table[:, 0], table[:, 1:]
            if not ((np.abs(numbers) < 2**53) & (numbers == np.round(numbers))).all():
                raise self.fault("a row of the nodes above does not start with a node's number")
        self.labels.append(numbers.astype(np.int64))
        self.points.append(points[:, :3].astype(float))

    def _nodes_2(self) -> None:
        self._numbered_points(self.count(self.filled_line()))

    def _block_heads(self) -> int:
        return self.wholes(4 if self.version == "4.1" else 2, self.size)[0]

    def _block_head(self) -> tuple[int, int, int, int]:
        """The entity's dimension and tag, the block's type, and its count."""
        first, second, kind = self.wholes(3, "i4")
        rank, tag = (first, second) if self.version == "4.1" else (second, first)
        if not 0 <= rank <= 3:
            raise self.fault(f"an entity cannot have {rank} dimensions")
        return rank, tag, kind, self.wholes(1, self.size)[0]

    def _nodes_4(self) -> None:
        for _ in range(self._block_heads()):
            rank, _, parametric, count = self._block_head()
            extra = rank if parametric else 0
            if self.version == "4.0":
                self._numbered_points(count, extra)
            else:
                self.labels.append(self.numbers(count, self.size))
                self.points.append(self.numbers(count * (3 + extra), "f8").reshape(count, 3 + extra)[:, :3])

    def _elements_4(self) -> None:
        for _ in range(self._block_heads()):
            rank, tag, code, count = self._block_head()
            shape, width = _shape(code)
            rows = self.numbers(count * (1 + width), self.size if self.version == "4.1" else "i4")
            rows = rows.reshape(count, 1 + width)
            tags = self.physical.get((rank, tag), np.zeros(0, int))
            physical = np.broadcast_to(tags, (count, len(tags)))
            self.blocks.append(_Block(shape, rows[:, 0], rows[:, 1:], np.full(count, tag), physical))

    def _elements_2(self) -> None:
        count = self.count(self.filled_line())
        end = self.data.find(b"$EndElements", self.position)
        if end < 0:
            raise damaged("$Elements has no $EndElements")
        flat, start = self.numbers_to(end, "i4"), 0
        while start < len(flat):
            rows, code, tags, start = self._run_2(flat, start)
            shape, width = _shape(code)
            both = np.pad(rows[:, 1 : 1 + min(tags, 2)], ((0, 0), (0, 2 - min(tags, 2))))
            self.blocks.append(_Block(shape, rows[:, 0], rows[:, -width:], both[:, 1], both[:, :1]))
            count -= len(rows)
        if count:
            raise self.fault(f"$Elements has {abs(count):,} elements {'fewer' if count > 0 else 'more'} than it says")

    def _run_2(self, flat: Ints, start: int) -> tuple[Ints, int, int, int]:
        """Like elements as rows of number, tags and nodes; their type, their count of tags, and where they end."""
        first, second, tags = [*flat[start : start + 3].tolist(), -1, -1][:3]
        code, count = (first, second) if self.order else (second, 1)
        if tags < 0 or count < 0:
            raise damaged("A row of $Elements is incomplete")
        width = 1 + tags + _shape(code)[1]
        if self.order:
            rows = like_rows(flat, start, 3 + count * width, slice(0, 3))
            return rows[:, 3:].reshape(-1, width), code, tags, start + rows.size
        rows = like_rows(flat, start, 2 + width, slice(1, 3))
        return np.delete(rows, [1, 2], axis=1), code, tags, start + rows.size
