"""VTK's XML files of an unstructured grid (.vtu) or of polygonal data (.vtp).

meshio is not used: it skips cells it does not know, keeps only the last piece's, and fails on arrays of text.
"""

import base64
import re
import zlib
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLParser

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints
from ...problems import ModelError
from ...progress import report
from ..text import decode, excerpt
from .raw import RawMesh, first_equal, joined
from .stream import Stream, damaged
from .vtk_cells import POLY_DATA, cells_of, vtk_mesh

MAX_UNPACKED = 1_000_000_000
"""The most bytes that the compressed arrays of one file may grow to."""

_KINDS = {
    "Float32": "f4", "Float64": "f8",
    **{f"{word}{8 * size}": f"{word[0].lower()}{size}" for word in ("Int", "UInt") for size in (1, 2, 4, 8)},
}  # fmt: skip
_LISTS = dict(zip(("Verts", "Lines", "Polys", "Strips"), POLY_DATA.values(), strict=True))
_AT_ONCE = 2_000_000
_APPENDED = re.compile(rb"<AppendedData\b([^<>]*+)>\s*+_")


def read_vtu(data: bytes) -> RawMesh:
    file = _File(data)
    pieces = [*file.root.findall("UnstructuredGrid/Piece"), *file.root.findall("PolyData/Piece")]
    if not pieces:
        raise ModelError(
            "This VTK file holds no unstructured grid. In ParaView, apply Append Datasets and save as .vtu."
        )
    each_points = [file.points(piece) for piece in pieces]
    points, first, lists = np.concatenate(each_points), 0, []
    for piece, own in zip(pieces, each_points, strict=True):
        types, sizes, nodes = file.cells(piece)
        if not ((nodes >= 0) & (nodes < len(own))).all():
            raise damaged("A cell uses a point that is not in the file")
        lists.append((types, sizes, first + nodes))
        first += len(own)
    types, sizes, nodes = map(joined, zip(*lists, strict=True))
    if len(pieces) > 1:  # Each piece has its own copy of the points that it shares with others.
        nodes = first_equal(points)[nodes]
    arrays = file.arrays(pieces, "PointData"), file.arrays(pieces, "CellData")
    return vtk_mesh(points, cells_of(types, sizes, nodes), *arrays)


def _parsed(xml: memoryview, ending: str) -> Element:
    """Piece by piece, since no other thread runs while one is parsed."""
    parser, starts = XMLParser(), range(0, len(xml), _AT_ONCE)
    if all(bytes(xml[start : start + _AT_ONCE]).isascii() for start in starts):
        for start in starts:
            report("Reading the mesh", start / len(xml))
            parser.feed(str(xml[start : start + _AT_ONCE], "ascii"))
    else:
        parser.feed(decode(bytes(xml)))
    parser.feed(ending)
    root: Element = parser.close()
    return root


class _File:
    def __init__(self, data: bytes) -> None:
        mark = _APPENDED.search(data)
        head = memoryview(data)[data.index(b"<VTKFile") : mark.start() if mark else None]
        try:
            self.root = _parsed(head, "</VTKFile>" if mark else "")
        except ParseError as failure:
            line = data.count(b"\n", 0, data.index(b"<VTKFile")) + failure.position[0]
            raise damaged(f"Line {line}: this is not well-formed XML") from None
        self.appended, self.raw = (data[mark.end() :], b"raw" in mark[1]) if mark else (b"", False)
        self.order = ">" if self.root.get("byte_order") == "BigEndian" else "<"
        self.word = np.dtype(self.order + ("u8" if self.root.get("header_type") == "UInt64" else "u4"))
        self.compressor, self.unpacked = self.root.get("compressor", ""), 0

    def points(self, piece: Element) -> Floats:
        array = piece.find("Points/DataArray")
        values = np.zeros(0) if array is None else self.array(array)
        width = 2 if array is not None and array.get("NumberOfComponents") == "2" else 3
        if len(values) != width * _count(piece, "NumberOfPoints"):
            raise damaged("The points do not match their count")
        return np.pad(values.astype(float).reshape(-1, width), ((0, 0), (0, 3 - width)))

    def cells(self, piece: Element) -> tuple[Ints, Ints, Ints]:
        """The cells' types and sizes, and all their nodes."""
        found = []
        for tag in (tag for tag in ("Cells", *_LISTS) if _count(piece, f"NumberOf{tag}")):
            ends, nodes = self._wholes(piece, tag, "offsets"), self._wholes(piece, tag, "connectivity")
            types = self._wholes(piece, tag, "types") if tag == "Cells" else np.full(len(ends), _LISTS[tag])
            if not len(types) == len(ends) == _count(piece, f"NumberOf{tag}") or ends[-1] != len(nodes):
                raise damaged("The cells do not match their counts or their types")
            found.append((types, np.diff(ends, prepend=0), nodes))
        return joined(each[0] for each in found), joined(each[1] for each in found), joined(each[2] for each in found)

    def _wholes(self, piece: Element, tag: str, name: str) -> Ints:
        array = piece.find(f"{tag}/DataArray[@Name='{name}']")
        values = None if array is None else self.array(array)
        if values is None or values.dtype.kind != "i":
            raise damaged(f"The cells have no list of whole numbers called '{name}'")
        return values

    def arrays(self, pieces: list[Element], tag: str) -> dict[str, NDArray[Any]]:
        """Only whole numbers can name groups, so the other arrays are given empty and are never decoded."""
        found: dict[str, list[NDArray[Any]]] = {}
        for array in (array for piece in pieces for array in piece.iterfind(f"{tag}/*")):
            whole = "Int" in array.get("type", "")
            found.setdefault(array.get("Name", "unnamed"), []).append(self.array(array) if whole else np.zeros(0))
        return {name: np.concatenate(parts) for name, parts in found.items()}

    def array(self, array: Element) -> NDArray[Any]:
        """The values of a DataArray, flat, widened to int64 or float64."""
        name, kind = excerpt(array.get("Name", "points")), _KINDS.get(array.get("type", ""))
        if kind is None:
            raise damaged(f"The array '{name}' has no known type of number")
        form, text = array.get("format", "ascii"), "".join([array.text or "", *(each.tail or "" for each in array)])
        try:
            if form == "ascii":
                stream = Stream(f" {text}".encode())
                stream.position = 1
            else:
                inline, start = form != "appended", _count(array, "offset")
                source = memoryview("".join(text.split()).encode() if inline else self.appended)[start:]
                stream = Stream(self._content(source, encoded=inline or not self.raw))
                stream.order = self.order
            return stream.numbers_to(len(stream.data), kind)
        except _Refused:
            raise
        except (ValueError, zlib.error):
            raise damaged(f"The array '{name}' cannot be read") from None

    def _content(self, source: memoryview, encoded: bool) -> bytes:
        """The bytes of the binary array at the start of `source`, which are in base64 if `encoded`."""
        size = self.word.itemsize
        (first,) = np.frombuffer(_take(source, size, encoded)[0], self.word).tolist()
        if not self.compressor:
            if encoded and len(base64.b64decode(source[: 4 * (size // 3 + 1)])) == size:  # The length is encoded apart.
                return _take(_take(source, size, encoded)[1], first, encoded)[0]
            return _take(source, size + first, encoded)[0][size:]
        header, source = _take(source, (3 + first) * size, encoded)
        _, most, _, *sizes = np.frombuffer(header, self.word).tolist()
        packed, start, blocks = _take(source, sum(sizes), encoded)[0], 0, []
        for count in sizes:
            blocks.append(self._unpack(packed[start : start + count], min(most, MAX_UNPACKED)))
            start += count
        return b"".join(blocks)

    def _unpack(self, block: bytes, most: int) -> bytes:
        most = min(most, MAX_UNPACKED - self.unpacked) + 1
        if self.compressor == "vtkZLibDataCompressor":
            content = zlib.decompressobj().decompress(block, most)
        elif self.compressor == "vtkLZMADataCompressor":
            import lzma

            try:
                content = lzma.LZMADecompressor(memlimit=MAX_UNPACKED).decompress(block, most)
            except lzma.LZMAError as failure:
                raise ValueError from failure
        else:
            raise _Refused(f"The file is packed with {excerpt(self.compressor)}. Save it with ZLib, or uncompressed.")
        self.unpacked += len(content)
        if self.unpacked > MAX_UNPACKED:
            raise _Refused(f"The file unpacks past the limit of {MAX_UNPACKED / 1e6:,.0f} MB. Use a coarser mesh.")
        return content


class _Refused(ModelError):
    """An array is sound, and cannot be read all the same."""


def _take(source: memoryview, count: int, encoded: bool) -> tuple[bytes, memoryview]:
    """The first `count` bytes, and what follows them."""
    end = 4 * -(-count // 3) if encoded else count
    content = (base64.b64decode(source[:end]) if encoded else bytes(source[:end]))[:count]
    if len(content) < count:
        raise ValueError
    return content, source[end:]


def _count(element: Element, key: str) -> int:
    text = element.get(key, "0").strip()
    if not re.fullmatch("[0-9]{1,18}", text):
        raise damaged(f"{key} is '{excerpt(text)}', which is not a count")
    return int(text)
