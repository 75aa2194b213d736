"""From an empty window to a known answer, by mouse and keyboard alone."""

import tomllib
from pathlib import Path

import pytest

from support import case
from support.properties import Form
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
    for name, side in plate.sides.items():
        (x0, y0), (x1, y1) = (plate.points[end] for end in name.split("-"))
        mouse.click(((x0 + x1) / 2, (y0 + y1) / 2))
        mouse.type("{}, {}".format(*side.mid))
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
