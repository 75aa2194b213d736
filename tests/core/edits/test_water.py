from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import ModelError, Support, solve
from blockfem.core.edits import Place, new_model
from blockfem.core.edits.points import with_point
from blockfem.core.edits.water import add_water
from blockfem.core.meshing import build_mesh
from blockfem.core.model import Cells, GivenMesh, Region
from support.sketches import faults, rectangles, side

WEIGHT = 9.81e-6
"""In N/mm³."""


def test_a_floating_block_is_lifted_by_the_water_it_displaces():
    model = replace(rectangles([(0, 0), (600, 400)]), supports=(Support("C-D", ("x", "y")),))
    model, _ = add_water(model, [Place(name, "side") for name in ("A-B", "B-C", "D-A")], 130)
    assert not faults(model)
    assert solve(model).equilibrium.reactions[:2] == pytest.approx((0, -WEIGHT * 600 * 130), abs=1e-8)


def test_on_an_imported_mesh_the_surface_must_meet_a_node():
    mesh = build_mesh(rectangles([(0, 0), (800, 600)]))
    given = GivenMesh(mesh.nodes, mesh.node_numbers, (Cells("Q8", mesh.sets[0].nodes, mesh.element_numbers),))
    model = replace(new_model(), mesh=given, regions={"all": Region("steel")})
    model = with_point(with_point(model, (800, 0))[0], (800, 600))[0]
    model = replace(model, supports=(Support(side(model, (800, 0), (800, 600)), ("x", "y")),))
    left = np.flatnonzero(mesh.nodes[:, 0] == 0)
    corners = left[np.argsort(-mesh.nodes[left, 1])][::2]
    places = [Place("", "side", edges=np.column_stack([corners[:-1], corners[1:]]))]
    with pytest.raises(ModelError, match="y = 400"):
        add_water(model, places, 420)
    result = solve(add_water(model, places, 400)[0])
    assert result.equilibrium.reactions[0] == pytest.approx(-WEIGHT * 400**2 / 2)


@pytest.mark.parametrize(
    ("units", "curved", "level", "said"),
    [(None, False, 50, "Units"), ("N-mm", True, 50, "straight"), ("N-mm", False, 0, "higher level")],
)
def test_what_cannot_be_done_exactly_is_refused(units, curved, level, said):
    with pytest.raises(ModelError, match=said):
        add_water(replace(rectangles([(0, 0), (60, 40)]), units=units), [Place("D-A", "side", curved=curved)], level)


def test_a_new_level_replaces_the_old_one():
    model = replace(rectangles([(0, 0), (600, 400)]), supports=(Support("A-B", ("x", "y")),))
    model, _ = add_water(model, [Place("D-A", "side")], 360)
    model, _ = add_water(model, [Place(side(model, (0, 0), (0, 360)), "side")], 300)
    assert solve(model).equilibrium.reactions[0] == pytest.approx(-WEIGHT * 300**2 / 2)
