"""Exports are read back with VTK's own readers."""

from dataclasses import replace

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from blockfem.core import Block, Load, Material, Member, Model, Section, Side, Support, export, solve
from support import case

STEEL = {"steel": Material(1000.0, 0.25, 1e-3, 1.0)}
L, EI = 4.0, 2000.0


@pytest.fixture(params=[".vtu", ".vtk"])
def exported(request, tmp_path):
    def write_and_read(subject):
        path = tmp_path / f"out{request.param}"
        export(subject, path)
        reader = vtkXMLUnstructuredGridReader() if request.param == ".vtu" else vtkUnstructuredGridReader()
        reader.SetFileName(str(path))
        reader.Update()
        return Grid(reader.GetOutput())

    return write_and_read


class Grid:
    def __init__(self, grid):
        self.grid, self.points = grid, vtk_to_numpy(grid.GetPoints().GetData())
        self.at, self.of = (
            {data.GetArrayName(k): vtk_to_numpy(data.GetArray(k)) for k in range(data.GetNumberOfArrays())}
            for data in (grid.GetPointData(), grid.GetCellData())
        )
        self.types = {grid.GetCellType(k) for k in range(grid.GetNumberOfCells())}

    def area(self):
        """By Green's theorem, along edges as VTK interpolates them."""
        total = 0.0
        for index in range(self.grid.GetNumberOfCells()):
            cell = self.grid.GetCell(index)
            for side in range(cell.GetNumberOfEdges()):
                edge, places = cell.GetEdge(side), np.zeros((65, 3))
                for t, place in zip(np.linspace(0, 1, 65), places, strict=True):
                    edge.EvaluateLocation(reference(0), (t, 0, 0), place, [0.0] * edge.GetNumberOfPoints())
                if self._runs_backwards(cell, side, edge):
                    places = places[::-1]
                total += np.cross(places[:-1], places[1:])[:, 2].sum() / 2
        return total

    @staticmethod
    def _runs_backwards(cell, side, edge):
        return edge.GetPointId(0) != cell.GetPointId(side)


def strip(first, second=None, **more):
    """Two unit squares side by side, free to stretch."""
    return Model(
        materials=STEEL,
        points={"A": (0, 0), "B": (1, 0), "C": (2, 0), "D": (0, 1), "E": (1, 1), "F": (2, 1)},
        blocks={
            "left": Block(("A", "B", "E", "D"), (2, 2), first, "steel"),
            "right": Block(("B", "C", "F", "E"), (2, 2), second or first, "steel"),
        },
        supports=[Support("A-D", fix="x"), Support("A", fix="y")],
        **{"loads": [Load("C-F", traction=(10, 0))], **more},
    )


@pytest.mark.parametrize(("element", "code"), [("T3", 5), ("Q4", 9), ("T6", 22), ("Q8", 23), ("Q9", 28), ("T10", 69)])
def test_every_element_is_its_own_curved_cell_with_the_right_area(exported, element, code):
    grid = exported(strip(element, sides={"D-E": Side((0.5, 1.3))}))
    bulge = 0.3 / 2 if element in ("T3", "Q4") else 0.3 * 2 / 3
    assert grid.types == {code}
    assert grid.area() == pytest.approx(2 + bulge, rel=1e-5)


@pytest.mark.parametrize("pair", [("T3", "T6"), ("Q4", "Q8"), ("T10", "T6"), ("Q9", "T3"), ("T10", "Q4")])
def test_transition_elements_are_complete_cells_that_carry_the_exact_field(exported, pair):
    grid = exported(solve(strip(*pair)))
    assert grid.area() == pytest.approx(2)
    assert (grid.at["node_number"] == 0).any()
    assert grid.at["displacement"] == pytest.approx(grid.points * (0.01, -0.0025, 0), abs=1e-12)
    assert grid.at["von_mises"] == pytest.approx(10)
    assert np.abs(grid.at["s1_direction"]) == pytest.approx(np.tile((1, 0, 0), (len(grid.points), 1)), abs=1e-9)


def test_a_stress_jump_is_kept_and_each_reaction_counts_once(exported):
    model = strip("Q4", loads=[])
    model = replace(
        model,
        materials={"steel": Material(1000.0), "lead": Material(100.0)},
        blocks={**model.blocks, "right": replace(model.blocks["right"], material="lead")},
        supports=[Support(("A-B", "B-C"), fix=("x", "y")), Support(("D-E", "E-F"), displacement={"y": 0.01})],
    )
    result = solve(model)
    grid = exported(result)
    on_joint = grid.points[:, 0] == 1
    assert sorted(grid.at["sy"][on_joint]) == pytest.approx([1, 1, 1, 10, 10, 10])
    assert grid.at["reaction"][grid.points[:, 1] == 1, 1].sum() == pytest.approx(11)
    assert grid.of["material_id"].tolist() == grid.of["block_id"].tolist() == [1] * 4 + [2] * 4
    assert sorted(grid.of["element_number"]) == list(range(1, 9))
    assert set(result.field_names) <= {*grid.at, *grid.of}


def test_all_cases_are_in_one_file_under_plain_names_with_the_jumps_of_each(exported):
    loads = [Load("C-F", "بار", traction=(10, 0)), Load("right", "گرما", temperature_rise=1)]
    result = solve(strip("T6", loads=loads, combinations={"ULS <1>": {"بار": 1.5}}), case="بار")
    grid = exported(result)
    assert all(name.isascii() and name.isidentifier() for name in [*grid.at, *grid.of])
    assert grid.at["sx"] == pytest.approx(10)
    assert grid.at["case1_sx"] == pytest.approx(10)
    assert grid.at["case3_ULS_1_sx"] == pytest.approx(15)
    joint = grid.at["case2_sy"][(grid.points[:, :2] == (1, 0.5)).all(axis=1)]
    assert sorted(np.sign(joint)) == [-1, 1]


def beam(*loads, **more):
    return Model(
        materials=STEEL,
        sections={"s": Section(area=1.0, inertia=EI / 1000)},
        points={"A": (0, 0), "B": (L, 0)},
        members={"span": Member("beam", ("A", "B"), "steel", "s")},
        supports=[Support("A", fix=("x", "y")), Support("B", fix="y")],
        loads=loads,
        **more,
    )


def test_a_member_has_its_curved_shape_and_the_jumps_of_every_case(exported):
    grid = exported(solve(beam(Load("span", "even", distributed=(0, -3)), Load("span", "point", (0, -8), at=1.3))))
    x = grid.points[:, 0]
    assert grid.types == {3} and len(x) > 30
    assert grid.at["case1_even_uy"] == pytest.approx(-3 * x * (L**3 - 2 * L * x**2 + x**3) / (24 * EI))
    assert grid.at["case1_even_moment"] == pytest.approx(3 * x * (L - x) / 2, abs=1e-9)
    assert grid.at["case2_point_shear"][np.isclose(x, 1.3)] == pytest.approx([8 * 2.7 / L, -8 * 1.3 / L])
    assert grid.at["reaction"].sum(axis=0) == pytest.approx((0, 20, 0))


def test_all_modes_are_in_one_file(exported):
    model = beam()
    grid = exported(solve(replace(model, analysis=replace(model.analysis, type="vibration", modes=3))))
    x, bending = (
        grid.points[:, 0],
        [k for k in (1, 2, 3) if np.abs(grid.at[f"mode{k}_displacement"][:, 1]).max() > 0.01],
    )
    shape = grid.at[f"mode{bending[0]}_displacement"][:, 1]
    assert np.abs(shape) / np.abs(shape).max() == pytest.approx(np.sin(np.pi * x / L), abs=1e-3)
    assert grid.of[f"mode{bending[0]}_frequency"] == pytest.approx(np.pi / (2 * L**2) * EI**0.5, rel=1e-4)


def test_members_and_blocks_share_a_file(exported):
    model = strip("Q4", sections={"s": Section(area=1.0)})
    model = replace(
        model,
        points={**model.points, "G": (3, 1)},
        members={"tie": Member("bar", ("F", "G"), "steel", "s")},
        supports=[*model.supports, Support("G", fix="y")],
        loads=[Load("G", force=(7, 0))],
    )
    grid = exported(solve(model))
    assert grid.types == {3, 9}
    assert (np.isnan(grid.at["axial"]) != np.isnan(grid.at["von_mises"])).all()
    assert np.nanmin(grid.at["axial"]) == pytest.approx(7)
    assert not np.isnan(grid.at["displacement"]).any()


@pytest.mark.parametrize("smoothing", ["average", "none"])
def test_each_smoothing_keeps_the_jump_between_materials(exported, smoothing):
    grid = exported(solve(case("two_materials"), smoothing=smoothing))
    y, sx = grid.points[:, 1].round(9), grid.at["sx"]
    assert sx[y < 10] == pytest.approx(200)
    assert sx[y > 10] == pytest.approx(70)
    assert set(sx[y == 10].round(6)) == {70, 200}


def test_the_textbooks_smoothing_runs_over_the_jump(exported):
    result = solve(case("two_materials"), smoothing="textbook")
    grid = exported(result)
    on_joint = grid.at["sx"][grid.points[:, 1].round(9) == 10]
    assert len(grid.points) == len(result.nodes)
    assert ((on_joint > 71) & (on_joint < 199)).all()
