"""From an empty window to a known answer, by mouse and keyboard alone."""

import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtWidgets import QPushButton

from blockfem.core import Model, Support
from blockfem.core.edits import add_patches, new_model, plate_with_hole
from blockfem.core.edits.circles import holes
from blockfem.core.meshing import build_mesh
from blockfem.core.model import Cells, GivenMesh
from support import case
from support.properties import Form
from support.sketches import rectangles, side
from support.windows import settle


def solved(mouse, window):
    mouse.key("F5")
    settle(window)
    assert window.workspace.outcome.result, window.workspace.outcome.problems
    return window.workspace.outcome.result


def test_the_notched_plate_gives_its_published_displacements(mouse, window):
    plate, form = case("hole"), Form(window)
    form.set("units", "lbf-in")
    form.set("constraints", "textbook")
    mouse.tool("block")
    for block in plate.blocks.values():
        for corner in block.corners:
            mouse.type("{}, {}".format(*plate.points[corner]))
    mouse.key("Esc")
    mouse.key("F")
    for name, curve in plate.sides.items():
        (x0, y0), (x1, y1) = (plate.points[end] for end in name.split("-"))
        mouse.click(((x0 + x1) / 2, (y0 + y1) / 2))
        mouse.type("{}, {}".format(*curve.mid))
    mouse.key("Ctrl+A")
    for key, value in [("element", "T3"), ("divisions.0", 3), ("divisions.1", 2), ("thickness", 0.4)]:
        form.set(key, value)
    mouse.push_row(window.frame.panel("model"), "steel")
    form.set("E", "30e6")
    form.set("nu", 0.3)
    mouse.tool("support", "fixed")
    mouse.click((2, 12))
    mouse.tool("load", "pressure")
    mouse.click((2, 0))
    mouse.type("-400")
    result = solved(mouse, window)

    cases = tomllib.loads((Path(__file__).parents[2] / "cases" / "expected.toml").read_text(encoding="utf-8"))["case"]
    published = next(each for each in cases if each["file"] == "hole.toml" and "nodes" in each["expect"])
    assert len(result.nodes) == published["expect"]["nodes"]
    for field, x, y in [("ux", 0, 4), ("uy", 0, 4), ("ux", 0, 0), ("uy", 0, 0)]:
        expected = published["expect"][f"{field} @ {x},{y}"]
        assert result.probe(x, y)[field] == pytest.approx(expected, rel=published["tolerance"])


def test_the_prop_of_a_cantilever_carries_three_eighths_of_the_load(mouse, window):
    Form(window).set("units", "kN-m")
    mouse.tool("member", "beam")
    mouse.drag((1, 3), (9, 3))
    mouse.tool("support", "fixed")
    mouse.click((1, 3))
    mouse.tool("support", "roller")
    mouse.click((9, 3))
    mouse.tool("load")
    mouse.click((4, 3))
    mouse.type("10")
    assert solved(mouse, window).probe(9, 3)["ry"] == pytest.approx(3 * 10 * 8 / 8, rel=1e-4)


def test_a_plate_with_a_hole_takes_five_clicks_and_gives_howlands_stress(mouse, window):
    """A hole half as wide as the strip raises the stress 4.32 times (Howland, 1930)."""
    mouse.key("H")
    mouse.click((0, 30))
    mouse.click((200, 90))
    mouse.key("Return")
    mouse.click((115, 60))
    mouse.key("U")
    mouse.click((0, 50))
    mouse.key("L")
    mouse.click((200, 50))
    mouse.type("10")
    assert solved(mouse, window).probe(100, 75)["sx"] == pytest.approx(43.2, rel=0.02)


def test_a_bimetal_strip_curls_as_timoshenko_found(mouse, window, document):
    mouse.key("R")
    for corner in ("0,0", "100,1", "0,1", "100,2"):
        mouse.type(corner)
    assert 100 * mouse.canvas.viewport.scale > 0.6 * mouse.canvas.width()
    assert {block.divisions[1] for block in document.model.blocks.values()} == {2}
    Form(window).set("material", "brass")
    mouse.tool("support")
    mouse.click((0, 1))
    assert len(document.model.supports[0].on) == 2
    mouse.tool("heat", "all")
    mouse.type("100")
    ratio = 210 / 105
    curvature = 24 * (20e-6 - 12e-6) * 100 / 2 / (14 + ratio + 1 / ratio)
    assert solved(mouse, window).probe(100, 1)["uy"] == pytest.approx(-curvature * 100**2 / 2, rel=0.01)


@pytest.mark.parametrize(("level", "thrust"), [(30, 30**2 / 2), (24, 24**2 / 2), (35, (35**2 - 5**2) / 2)])
def test_water_pushes_a_dam_with_half_its_depth_squared(mouse, window, document, level, thrust):
    Form(window).set("units", "kN-m")
    mouse.tool("block")
    for corner in ("0,0", "22,0", "4,30", "0,30"):
        mouse.type(corner)
    mouse.key("U")
    mouse.click((11, 0))
    mouse.key("L")
    mouse.click((0, 15))
    assert abs(document.model.loads[0].traction[0]) < 7.85 * 9.81 * 30
    mouse.push(mouse.canvas.strip.buttons["water"])
    mouse.type(str(level))
    assert solved(mouse, window).equilibrium.reactions[:2] == pytest.approx((-9.81 * thrust, 0), abs=1e-3)
    assert document.history.count() == 4


def test_an_imported_mesh_asks_for_a_material_and_its_units(mouse, window, document, show):
    mesh = build_mesh(rectangles([(20, 20), (180, 80)]))
    cells = (Cells("Q8", mesh.sets[0].nodes, mesh.element_numbers),)
    show(
        Model(
            mesh=GivenMesh(mesh.nodes, mesh.node_numbers, cells, cell_groups={"most": np.arange(1, mesh.plane_count)})
        )
    )
    form = Form(window)
    assert "no material" in document.problems[0].message
    mouse.click((100, 50))
    assert form.panel.title.text() == "Region most"
    mouse.push_row(window.frame.panel("model"), "all")
    form.set("material", "steel")
    mouse.push(next(each for each in form.panel.findChildren(QPushButton) if each.text() == "N, mm, MPa"))
    assert (document.model.units, document.model.materials["steel"].E, document.problems) == ("N-mm", 210000, ())
    assert "material" not in window.status.hint.text()


def test_a_view_of_the_whole_model_outlasts_a_shrinking_canvas(mouse, window, show):
    show(rectangles([(0, 0), (40, 120)]))
    mouse.look((0, 0), (40, 120))
    window.workspace.panel_wanted.emit("tables")
    settle(window)
    assert all(mouse.canvas.rect().contains(mouse.pixel(corner)) for corner in [(0, 0), (40, 120)])


def test_a_hole_is_dragged_from_where_it_is_drawn(mouse, window, document, show):
    model = add_patches(new_model(), plate_with_hole((0, 0), (200, 100), (100, 50), 10))[0]
    far = side(model, (200, 0), (200, 100))
    show(
        replace(model, supports=(Support(side(model, (0, 0), (0, 100)), ("y",), {"x": 1}), Support(far, (), {"x": 1})))
    )
    result = solved(mouse, window)
    drawn = next(
        xy for each in mouse.canvas.layers if (xy := each.displaced(mouse.canvas.scene(), np.arange(1))) is not None
    )
    start = 100 + (drawn - result.nodes[0])[0, 0] + 6
    assert start > 112
    mouse.drag((start, 50), (start - 20, 50))
    assert holes(document.model)[0].centre == pytest.approx((80, 50), abs=1)
