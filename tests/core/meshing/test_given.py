"""Given meshes whose cells do not fit together."""

from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Load, Model, ModelError, Region, Support, solve
from blockfem.core.meshing import build_mesh
from blockfem.core.model.given_mesh import Cells, GivenMesh
from support.models import STEEL, plate

CORNERS = [(0, 0), (2, 0), (2, 1), (0, 1)]
FAN = [(0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)]


def stretched(extra_nodes, **cells):
    """A rectangle under a unit tension."""
    nodes = np.array(CORNERS + extra_nodes, dtype=float)
    ends = np.cumsum([len(rows) for rows in cells.values()])
    sets = [
        Cells(element, np.array(rows), 1 + np.arange(end - len(rows), end))
        for (element, rows), end in zip(cells.items(), ends, strict=True)
    ]
    return Model(
        materials=STEEL,
        mesh=GivenMesh(nodes, 1 + np.arange(len(nodes)), tuple(sets)),
        regions={"all": Region("steel")},
        points=dict(zip("ABCD", CORNERS, strict=True)),
        supports=[Support("A-D", "x"), Support("A", "y")],
        loads=[Load("B-C", traction=(1, 0))],
    )


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (stretched([(1, 1.2)], T3=FAN), "Elements 2, 3 and 4 overlap"),
        (stretched([(1, 0.5)], T3=[*FAN, (1, 4, 0)]), "Elements 1 and 5 overlap"),
        (
            stretched([(1, 0), (1, 1), (1, 0.5), (2, 0.5)], Q4=[(0, 4, 5, 3), (4, 1, 7, 6), (6, 7, 2, 5)]),
            "nodes 5 and 6",
        ),
        (stretched([(1, 0.5), (1, 0.5)], T3=[(0, 1, 4), (1, 2, 5), (2, 3, 5), (3, 0, 4)]), "nodes 2, 4, 5 and 6"),
        (stretched([(1, 0), (2, 0.5), (1, 0.5)], T6=[(0, 1, 2, 4, 5, 6)], T3=[(2, 3, 0)]), "Elements 1 and 2 meet"),
    ],
)
def test_cells_that_do_not_fit_are_named(model, words):
    (warning,) = solve(model).warnings
    assert words in warning


@pytest.mark.parametrize("model", [stretched([(1, 0.9)], T3=FAN), stretched([], Q4=[(0, 1, 2, 2), (0, 0, 3, 2)])])
def test_cells_that_fit_carry_a_uniform_stress(model):
    result = solve(model)
    assert (result.probe(1, 0.3)["sx"], result.warnings) == (pytest.approx(1), ())


def test_an_edge_collapsed_to_a_point_is_only_a_pin():
    with pytest.raises(ModelError, match="mechanism"):
        solve(stretched([(3, 1), (3, 2)], Q4=[(0, 1, 2, 2), (2, 3, 0, 0), (4, 5, 2, 2)]))


def test_a_model_that_was_just_meshed_is_not_meshed_again():
    model = plate(supports=[Support("A-D", ["x", "y"])])
    mesh = build_mesh(model)
    assert solve(model).mesh is mesh
    assert build_mesh(replace(model, points={**model.points, "C": (5, 3)})).bounds[1].tolist() == [5, 3]
