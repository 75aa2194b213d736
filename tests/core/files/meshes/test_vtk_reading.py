"""VTK's own writers make the files."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkImageData, vtkPolyData, vtkUnstructuredGrid
from vtkmodules.vtkIOLegacy import vtkDataSetWriter
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter, vtkXMLUnstructuredGridWriter

from blockfem.core import Block, Load, Material, Model, ModelError, Region, Side, Support, export, load, solve
from blockfem.core.files.meshes import read_mesh_file, vtk_xml
from blockfem.core.model.model import ELEMENT_NAMES

pytestmark = pytest.mark.filterwarnings(r"ignore:\w+\.vt[kup]:UserWarning")

WRITERS = {".vtk": vtkDataSetWriter, ".vtu": vtkXMLUnstructuredGridWriter, ".vtp": vtkXMLPolyDataWriter}
POINTS = np.array([(0, 0, 2), (1, 0, 2), (2, 0, 2), (0, 1, 2), (1, 1, 2), (2, 1, 2)], dtype=np.float32)
CELLS = [(5, (1, 2, 5)), (8, (0, 1, 3, 4)), (3, (0, 3)), (69, (1, 5, 4))]


def filled(grid, tags):
    points, note = vtkPoints(), vtkStringArray()
    points.SetData(numpy_to_vtk(POINTS))
    grid.SetPoints(points)
    for data, name, values in ((grid.GetCellData(), "part id", tags), (grid.GetPointData(), "flow", POINTS)):
        array = numpy_to_vtk(np.array(values), deep=True)
        array.SetName(name)
        array.GetRange(-1)  # leaves metadata in the file
        data.AddArray(array)
    note.SetName("note")
    note.InsertNextValue("made for a test")
    grid.GetFieldData().AddArray(note)
    return grid


def unstructured(cells=CELLS):
    grid = vtkUnstructuredGrid()
    for code, nodes in cells:
        grid.InsertNextCell(code, len(nodes), nodes)
    return filled(grid, [7, 8, 9, 7][: len(cells)])


def written(grid, path, *settings):
    writer = WRITERS[path.suffix]()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    for name, *values in settings:
        getattr(writer, name)(*values)
    writer.Write()
    return path


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("text.vtk", []),
        ("binary.vtk", [("SetFileTypeToBinary",)]),
        ("ascii.vtu", [("SetDataModeToAscii",)]),
        ("inline.vtu", [("SetDataModeToBinary",), ("SetCompressorTypeToNone",)]),
        ("appended.vtu", [("SetHeaderTypeToUInt64",)]),
        ("raw.vtu", [("SetEncodeAppendedData", 0)]),
        ("raw_plain.vtu", [("SetEncodeAppendedData", 0), ("SetCompressorTypeToNone",)]),
        ("inline_zlib.vtu", [("SetDataModeToBinary",), ("SetBlockSize", 16)]),
        ("appended_plain.vtu", [("SetCompressorTypeToNone",), ("SetHeaderTypeToUInt64",)]),
        ("lzma.vtu", [("SetCompressorTypeToLZMA",), ("SetByteOrderToBigEndian",)]),
    ],
)
def test_every_encoding(tmp_path, name, settings):
    model, problems = read_mesh_file(written(unstructured(), tmp_path / name, *settings))
    mesh = model.mesh
    assert mesh.nodes.tolist() == POINTS[:, :2].tolist()
    cells = {
        number: nodes for each in mesh.cells for number, nodes in zip(each.numbers, each.nodes.tolist(), strict=True)
    }
    assert cells == {1: [1, 2, 5], 2: [0, 1, 4, 3], 4: [1, 5, 4]}
    assert [list(cells)[k] for k in mesh.cell_groups["part id 7"]] == [1, 4]
    assert mesh.edge_groups["part id 9"].tolist() == [[0, 3]]
    assert "left out: flow" in problems[0].message


def test_polygonal_data_and_images(tmp_path):
    surface, polygons, image = vtkPolyData(), vtkCellArray(), vtkImageData()
    polygons.InsertNextCell(4, (0, 1, 4, 3))
    polygons.InsertNextCell(3, (1, 2, 5))
    surface.SetPolys(polygons)
    for name in ("surface.vtk", "surface.vtp"):
        mesh = load(written(filled(surface, [1, 2]), tmp_path / name)).mesh
        assert {each.element: each.nodes.tolist() for each in mesh.cells} == {"T3": [[1, 2, 5]], "Q4": [[0, 1, 4, 3]]}
    image.SetDimensions(3, 2, 1)
    image.SetSpacing(0.5, 2, 1)
    mesh = load(written(image, tmp_path / "image.vtk")).mesh
    assert mesh.nodes[mesh.cells[0].nodes[1]].tolist() == [[0.5, 0], [1, 0], [1, 2], [0.5, 2]]


def test_a_single_cell_whose_type_is_shorter_than_its_header(tmp_path):
    path = written(
        unstructured(CELLS[:1]), tmp_path / "one.vtu", ("SetDataModeToBinary",), ("SetCompressorTypeToNone",)
    )
    assert load(path).mesh.cells[0].nodes.tolist() == [[1, 2, 5]]


def test_pieces_are_joined_at_the_points_they_share(tmp_path):
    first, second = (
        written(unstructured([cell]), tmp_path / "piece.vtu", ("SetDataModeToAscii",)).read_text() for cell in CELLS[:2]
    )
    piece = second[second.index("<Piece") : second.index("</UnstructuredGrid>")]
    (tmp_path / "both.vtu").write_text(first.replace("</UnstructuredGrid>", f"{piece}</UnstructuredGrid>"))
    cells = {each.element: each.nodes.tolist() for each in load(tmp_path / "both.vtu").mesh.cells}
    assert cells == {"T3": [[1, 2, 5]], "Q4": [[0, 1, 4, 3]]}


def test_packing_that_cannot_be_undone_is_named(tmp_path, monkeypatch):
    with pytest.raises(ModelError, match=r"LZ4.*ZLib"):
        load(written(unstructured(), tmp_path / "mesh.vtu", ("SetCompressorTypeToLZ4",)))
    monkeypatch.setattr(vtk_xml, "MAX_UNPACKED", 100)
    with pytest.raises(ModelError, match="unpacks past the limit"):
        load(written(unstructured(), tmp_path / "mesh.vtu"))


def test_gmsh_writes_its_physical_tags_as_an_array():
    mesh = load(Path(__file__).parent / "samples" / "quadratic_gmsh.vtk").mesh
    assert {each.element: len(each.nodes) for each in mesh.cells} == {"T6": 8, "Q8": 6}
    assert np.hypot(*mesh.nodes[mesh.edge_groups["2"]].T) == pytest.approx(1)


@pytest.mark.parametrize("ending", [".vtk", ".vtu"])
@pytest.mark.parametrize(
    ("cell", "message"),
    [((10, (0, 1, 3, 4)), "3D mesh"), ((6, (0, 1, 3, 4)), "lacks"), ((7, (0, 1, 2, 5, 3)), "lacks")],
)
def test_no_cell_is_dropped_quietly(tmp_path, ending, cell, message):
    with pytest.raises(ModelError, match=message):
        load(written(unstructured([CELLS[0], cell]), tmp_path / f"mesh{ending}"))


@given(
    st.tuples(*[st.sampled_from(ELEMENT_NAMES)] * 2),
    st.sampled_from([".vtu", ".vtk"]),
    st.sampled_from(["fit", "none"]),
    st.floats(0.8, 1.3),
)
def test_our_own_export_opens_as_the_same_joined_mesh(tmp_path_factory, elements, ending, smoothing, bulge):
    model = Model(
        materials={"a": Material(1000.0, 0.3), "b": Material(200.0, 0.1)},
        points={"A": (0, 0), "B": (1, 0), "C": (2, 0), "D": (0, 1), "E": (1.1, 1), "F": (2, 1)},
        sides={"D-E": Side((0.5, bulge))},
        blocks={
            "left": Block(("A", "B", "E", "D"), (2, 2), elements[0], "a"),
            "right": Block(("B", "C", "F", "E"), (1, 2), elements[1], "b"),
        },
        supports=[Support("A-D", fix=("x", "y"))],
        loads=[Load("C-F", traction=(1, 2))],
    )
    result, path = solve(model, smoothing=smoothing), tmp_path_factory.mktemp("again") / f"result{ending}"
    export(result, path)
    opened = load(path)
    again = solve(
        replace(
            model,
            analysis=replace(model.analysis, constraints="exact"),
            blocks={},
            sides={},
            mesh=opened.mesh,
            ties=opened.ties,
            regions={"material_id 1": Region("a"), "material_id 2": Region("b")},
        )
    )
    rows = [again.mesh.node_numbers.tolist().index(number) for number in result.mesh.node_numbers]
    assert again.nodes[rows].tolist() == result.nodes.tolist()
    assert again.displacements[rows] == pytest.approx(result.displacements, abs=1e-10)
