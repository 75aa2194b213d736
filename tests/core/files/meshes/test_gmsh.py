"""The samples were made by gmsh: a quarter ring of radii 1 and 2 on a unit square, with node tags from 101."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from blockfem.core import Load, Material, ModelError, Region, Support, load, solve
from blockfem.core.files.meshes import is_mesh_file, read_mesh_file

pytestmark = pytest.mark.filterwarnings("ignore:.*Both points and lines:UserWarning")

SAMPLES = Path(__file__).parent / "samples"
SQUARE = """$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
10 0 0 0
40 0 1 0
20 1 0 0
30 1 1 0
77 9 9 9
$EndNodes
$Elements
3
5 1 2 100 1 10 20
8 2 2 100 1 10 20 30
6 2 0 10 40 30
$EndElements
"""


@pytest.fixture
def read(tmp_path):
    def from_text(text, encoding="utf-8"):
        (tmp_path / "mesh.msh").write_bytes(text.encode(encoding))
        assert is_mesh_file((tmp_path / "mesh.msh").read_bytes())
        return read_mesh_file(tmp_path / "mesh.msh")

    return from_text


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("linear_22.msh", {"T3": 8, "Q4": 6}),
        ("linear_40.msh", {"T3": 8, "Q4": 6}),
        ("quadratic_22_binary.msh", {"T6": 8, "Q8": 6}),
        ("quadratic_41.msh", {"T6": 8, "Q9": 6}),
        ("cubic_41_binary.msh", {"T10": 9}),
    ],
)
def test_every_version_and_order_gives_its_cells_and_groups(name, cells):
    model, problems = read_mesh_file(SAMPLES / name)
    assert {each.element: len(each.nodes) for each in model.mesh.cells} == cells
    assert set(model.mesh.edge_groups) == {"foot", "2", "ends"}
    assert set(model.mesh.cell_groups) == {"whole body", "2"}
    assert model.mesh.nodes[model.mesh.node_groups["point 2"]].tolist() == [[0, 2]]
    assert "now 'point 2'" in problems[0].message
    loaded = replace(
        model,
        materials={"m": Material(1000.0, density=1.0)},
        regions={"whole body": Region("m")},
        supports=[Support("foot", fix=("x", "y"))],
        loads=[Load("2", "bore", pressure=3.0), Load(case="all", gravity=(0, -1)), Load("2", "base", gravity=(0, -1))],
    )
    result = solve(loaded, case="bore")
    assert result.reactions.sum(axis=0) == pytest.approx((-3, -3, 0))
    assert result.for_case("base").reactions[:, 1].sum() == pytest.approx(1)
    area = 1 + 3 - np.sin(np.pi / 4) if "T3" in cells else 1 + 3 * np.pi / 4
    assert result.for_case("all").reactions[:, 1].sum() == pytest.approx(area, rel=1e-4)


def test_the_files_numbers_are_kept():
    mesh = load(SAMPLES / "quadratic_41.msh").mesh
    assert mesh.nodes[mesh.row_of(103)].tolist() == [2, 0]
    assert [each.numbers.min() for each in mesh.cells] == [522, 530]


def test_without_physical_groups_the_geometry_gives_names():
    mesh = load(SAMPLES / "ungrouped_41.msh").mesh
    assert np.hypot(*mesh.nodes[mesh.edge_groups["curve 2"]].T) == pytest.approx(2)
    assert [len(mesh.cell_groups[f"surface {k}"]) for k in (1, 2)] == [8, 6]


def test_gaps_clockwise_cells_and_unused_nodes_are_fine_and_a_material_is_asked_for(read):
    model, problems = read(SQUARE)
    assert not problems
    assert model.mesh.cells[0].numbers.tolist() == [8, 6]
    assert model.mesh.numbers[model.mesh.edge_groups["100"]].tolist() == [[10, 20]]
    with pytest.raises(ModelError, match="material"):
        solve(model)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", " \n\n"])
def test_text_as_editors_save_it(read, encoding, line_end):
    named = SQUARE.replace("$Nodes", '$PhysicalNames\n1\n1 100 "côté bas"\n$EndPhysicalNames\n$Nodes')
    model, _ = read(named.replace("\n", line_end), encoding)
    assert model == read(named)[0]
    assert list(model.mesh.edge_groups) == ["côté bas"]


def test_unjoined_nodes_and_results_in_the_file_are_reported(read):
    text = SQUARE.replace("77 9 9 9", "77 1 1 0").replace("10 40 30", "10 40 77") + "$NodeData\n1\n$EndNodeData\n"
    left_out, slit = (problem.message for problem in read(text)[1])
    assert "$NodeData" in left_out
    assert "Nodes 30 and 77 are both at (1, 1)" in slit


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("6 2 0 10 40 30", "6 4 0 10 40 30 77", "3D mesh"),
        ("30 1 1 0", "30 1 1 0.2", "3D mesh"),
        ("6 2 0 10 40 30", "6 23 0 10 40 30", "type 23"),
        ("10 40 30", "10 41 30", "Element 6 uses node 41"),
        ("77 9", "30 9", "Two nodes have the number 30"),
        ("20 1 0 0", "20 nan 0 0", "nan.* node 20"),
        ("20 1 0 0", "20 1,5 0 0", "Line 8: '1,5'"),
        ("$Nodes\n5", "$Nodes\n999999999999", "too short"),
        ("$Nodes\n5", "$Nodes\n4", "Line 10: .*EndNodes"),
        ("$Elements\n3", "$Elements\n4", "1 elements fewer"),
        ("$EndElements", "", "cut short"),
        ("2.2 0", "3.0 0", "version '3.0'"),
        ("8 2 2 100 1 10 20 30\n6 2 0 10 40 30", "8 15 0 10\n6 15 0 20", "Physical Surface"),
    ],
)
def test_refusals(read, old, new, message):
    with pytest.raises(ModelError, match=message):
        read(SQUARE.replace(old, new))
