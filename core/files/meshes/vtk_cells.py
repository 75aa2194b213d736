"""From the points, cells and arrays of either kind of VTK file to a mesh with groups."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints, sorted_set
from ...problems import ModelError, listing
from .raw import LARGEST_LABEL, RawMesh, first_equal, solid_mesh
from .stream import damaged

Arrays = Mapping[str, NDArray[Any]]

_PIXEL, _POLY_LINE = 8, 4
_SHAPES = {
    (5, 3): "T3", (22, 6): "T6", (9, 4): "Q4", (23, 8): "Q8", (28, 9): "Q9", (_PIXEL, 4): "Q4",
    (7, 3): "T3", (7, 4): "Q4", (69, 3): "T3", (69, 6): "T6", (69, 10): "T10", (70, 4): "Q4", (70, 9): "Q9",
}  # fmt: skip
"""By VTK's cell type and the number of nodes."""
_SIMPLE = {1: "point", 2: "point", 3: "line", _POLY_LINE: "line", 21: "line", 35: "line", 68: "line"}
_SOLIDS = {*range(10, 17), *range(24, 28), 29, 31, 32, 33, 37, 41, 42, *range(71, 75), *range(78, 82)}
POLY_DATA = {"VERTICES": 2, "LINES": 4, "POLYGONS": 7, "TRIANGLE_STRIPS": 6}
"""The lists of polygonal data in the order in which their cells count, with their cell types."""
_GMSH_TAGS = ("CellEntityIds", "gmsh:physical")
_MOST_GROUPS = 100
"""An array of whole numbers with more different values than this is not taken for a list of groups."""


class VtkCells(NamedTuple):
    """Cells of one of VTK's types: their `nodes` (m, k) and their `places` (m,) in the file."""

    code: int
    nodes: Ints
    places: Ints


def cells_of(types: Ints, sizes: Ints, nodes: Ints) -> list[VtkCells]:
    """Like cells together, from each cell's type and size and all their nodes laid end to end."""
    if len(types) != len(sizes) or not 0 <= sizes.min(initial=0) <= sizes.max(initial=0) <= sizes.sum() == len(nodes):
        raise damaged("The cells do not match their counts or their types")
    starts, cells = np.cumsum(sizes) - sizes, []
    for code in np.unique(types).tolist():
        for size in np.unique(sizes[types == code]):
            index = np.flatnonzero((types == code) & (sizes == size))
            cells.append(VtkCells(code, nodes[starts[index, None] + np.arange(size)], index))
    return cells


def vtk_mesh(points: Floats, cells: list[VtkCells], at_points: Arrays, in_cells: Arrays) -> RawMesh:
    """Nodes and cells count from 1, unless the arrays node_number and element_number number them."""
    count = sum(len(each.places) for each in cells)
    node_arrays, cell_arrays = _whole_arrays(at_points, len(points)), _whole_arrays(in_cells, count)
    numbers, row = _node_numbers(points, node_arrays.pop("node_number", np.zeros(len(points), int)))
    kept = np.unique(row, return_index=True)[1]
    raw = RawMesh(points[kept], numbers[kept])
    labels = cell_arrays.pop("element_number", np.zeros(count, int))
    if cell_arrays.pop("member_id", np.zeros(0)).any():
        raw.notes.append("The springs, bars and beams in the file were left out.")
        cells = [each for each in cells if each.code not in _SIMPLE]
    flat = [labels[each.places] for each in cells if each.code not in _SIMPLE]
    if not _can_label(np.concatenate([labels[:0], *flat])):
        labels = np.arange(count) + 1
    tags = {name: values for name, values in cell_arrays.items() if len(np.unique(values)) <= _MOST_GROUPS}
    for shape, nodes, index in _shapes(cells):
        if nodes.size and not 0 <= nodes.min() <= nodes.max() < len(points):
            raise damaged("A cell uses a point that is not in the file")
        members = raw.add(shape, row[nodes], labels[index])
        for name, values in tags.items():
            for tag in np.unique(values[index]):
                if tag > 0 or name not in _GMSH_TAGS:
                    raw.group(shape, str(tag) if name in _GMSH_TAGS else f"{name} {tag}", members[values[index] == tag])
    marks = {name: values for name, values in node_arrays.items() if len(np.unique(values)) <= _MOST_GROUPS}
    for name, values in marks.items():
        for tag in np.unique(values[values != 0]):
            raw.group("point", f"{name} {tag}", row[values == tag])
    taken = {*tags, *marks, "node_number", "element_number", "member_id"}
    if left := [name for name in {**at_points, **in_cells} if name not in taken]:
        raw.notes.append(f"Only the mesh and its groups were taken; these arrays were left out: {listing(left)}.")
    return raw


def _whole_arrays(arrays: Arrays, count: int) -> dict[str, Ints]:
    """Those with one whole number for each point or cell."""
    fitting = {name: values.ravel() for name, values in arrays.items() if values.size == count}
    return {name: values.astype(np.int64) for name, values in fitting.items() if values.dtype.kind in "iu"}


def _can_label(numbers: Ints) -> bool:
    return bool(((numbers > 0) & (numbers <= LARGEST_LABEL)).all()) and len(sorted_set(numbers)) == len(numbers)


def _node_numbers(points: Floats, numbers: Ints) -> tuple[Ints, Ints]:
    """A number for each point, and its row once the nodes that our own export doubles at jumps are one again."""
    own = np.arange(len(points))
    first = np.where(numbers > 0, first_equal(np.column_stack([numbers, points])), own) if numbers.any() else own
    if not _can_label(numbers[(first == own) & (numbers > 0)]):
        return own + 1, own
    numbers = np.where(numbers > 0, numbers, numbers.max(initial=0) + np.cumsum(numbers <= 0))
    return numbers, (np.cumsum(first == own) - 1)[first]


def _shapes(cells: list[VtkCells]) -> Iterator[tuple[str, Ints, Ints]]:
    if any(each.code in _SOLIDS for each in cells):
        raise solid_mesh("solid cells")
    for code, nodes, index in cells:
        width = nodes.shape[1]
        shape = _SIMPLE.get(code) or _SHAPES.get((code, width))
        if shape is None or width < (2 if shape == "line" else 1):
            raise ModelError(
                f"The mesh has cells of VTK's type {code} with {width} nodes, which Blockfem lacks. Use triangles of "
                "3, 6 or 10 nodes and quadrilaterals of 4, 8 or 9."
            )
        if shape == "point":
            yield shape, nodes.reshape(-1, 1), np.repeat(index, width)
        elif code == _POLY_LINE:
            yield shape, np.stack([nodes[:, :-1].ravel(), nodes[:, 1:].ravel()], axis=1), np.repeat(index, width - 1)
        else:
            yield shape, nodes[:, [0, 1, 3, 2]] if code == _PIXEL else nodes, index
