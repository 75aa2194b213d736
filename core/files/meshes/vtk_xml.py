"""VTK's XML files of an unstructured grid (.vtu), through meshio."""

import re
import tempfile
from pathlib import Path

import numpy as np

from ...meshing import MAX_UNKNOWNS
from ...problems import ModelError
from .raw import RawMesh
from .stream import damaged
from .vtk_cells import VtkCells, vtk_mesh

_PIECE = re.compile(rb"<Piece\b[^<>]*")


def read_vtu(data: bytes) -> RawMesh:
    import meshio
    from meshio._vtk_common import meshio_to_vtk_type

    head, mark, appended = data.partition(b"<AppendedData")
    cell_count = _cell_count(head)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "mesh.vtu")
        copy.write_bytes(_for_meshio(head) + mark + appended)
        try:
            content = meshio.vtu.read(copy)
            points = np.array(content.points, dtype=float)
            points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
            in_cells = {name: np.concatenate(pieces) for name, pieces in content.cell_data.items()}
        except Exception:  # meshio lets through whatever its parsers and decompressors raise
            raise damaged("The VTU file's arrays cannot be read") from None
    cells, count = [], 0
    for block in content.cells:
        code = meshio_to_vtk_type["polyhedron" if block.type.startswith("polyhedron") else block.type]
        nodes = np.zeros((0, 0)) if block.type.startswith("polyhedron") else block.data
        cells.append(VtkCells(code, nodes.astype(np.int64), count + np.arange(len(block))))
        count += len(block)
    if count != cell_count:
        raise ModelError(
            "The file has voxels, strips or other cells that Blockfem lacks. Use a plane mesh of triangles and "
            "quadrilaterals; ParaView's Triangulate filter makes one of strips."
        )
    return vtk_mesh(points, cells, content.point_data, in_cells)


def _cell_count(head: bytes) -> int:
    """The number of cells that the file declares, to be checked because meshio skips cells it does not know."""
    if b"<UnstructuredGrid" not in head:
        raise ModelError(
            "This VTK file holds no unstructured grid. In ParaView, apply Append Datasets and save as .vtu."
        )
    pieces = _PIECE.findall(head)
    if len(pieces) > 1:
        raise ModelError("The file is in several pieces. In ParaView, apply Clean to Grid and save it again.")
    count = re.search(rb"NumberOfCells\s*=\s*[\"']\s*(\d{1,18})\s*[\"']", b"".join(pieces))
    if count is None:
        raise damaged("The VTU file does not say how many cells it has")
    if not 0 < int(count[1]) <= 2 * MAX_UNKNOWNS:
        raise ModelError(f"The file has {int(count[1]):,} cells. Use a mesh of 1 to {2 * MAX_UNKNOWNS:,} cells.")
    return int(count[1])


def _for_meshio(head: bytes) -> bytes:
    """Take out what meshio stumbles on and plane cells do not depend on: declarations, the version, text arrays."""
    head = head[head.index(b"<VTKFile") :]
    head = re.sub(rb"\sversion\s*=\s*[\"'][\d.]*[\"']", b"", head[:1000], count=1) + head[1000:]
    return re.sub(rb"<(Array|DataArray(?=[^<>]*type=\"String\"))\b[^<>]*(/>|>[^<]*</\1>)", b"", head)
