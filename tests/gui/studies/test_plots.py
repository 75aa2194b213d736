import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication

from blockfem.core import Load, Support
from blockfem.gui import theme
from blockfem.gui.studies.plot import Plot
from support.models import plate, span
from support.mouse import Mouse
from support.windows import settle

PULLED = plate(
    thickness=3,
    units="N-mm",
    supports=[Support("A-D", ["x"]), Support("A", ["y"])],
    loads=[Load("B-C", traction=(5, 0))],
)


@pytest.fixture
def mouse(window):
    window.workspace.document.replace(PULLED)
    settle(window)
    return Mouse(window)


def cut_in(window, qtbot):
    panel = window.frame.panel("plots")
    qtbot.waitUntil(lambda: panel.cut is not None, timeout=20_000)
    return panel


def test_small_values_keep_their_size_on_the_axis_when_a_plot_is_drawn_again(qtbot):
    qtbot.addWidget(plot := Plot())
    for _ in range(2):
        plot.begin(theme.colours(), "x (mm)", "ux (mm)")
        plot.setRange(xRange=(0, 0.002), yRange=(0.01, 0.09))
    assert [plot.getAxis(side).autoSIPrefixScale for side in ("bottom", "left")] == [1, 1]


def test_a_cut_made_in_the_mesh_view_brings_the_view_that_draws_it(window, mouse, qtbot):
    window.workspace.actions["solve"].trigger()
    settle(window)
    window.workspace.show_view("mesh")
    mouse.look((-1, -1), (5, 3))
    mouse.tool("cut")
    mouse.drag((1.5, -0.5), (1.5, 2.5))
    cut_in(window, qtbot)
    assert window.workspace.view == "results"


def test_a_dragged_line_solves_and_gives_the_force_across_it(window, mouse, qtbot):
    mouse.look((-1, -1), (5, 3))
    mouse.tool("cut")
    mouse.drag((1.5, -0.5), (1.5, 2.5))
    panel = cut_in(window, qtbot)
    assert panel.cut.normal_force == pytest.approx(5 * 2 * 3)
    assert "Normal force 30 N, shear force 0 N" in panel.resultants.toPlainText()
    mouse.push(panel.copy)
    header, *rows = QGuiApplication.clipboard().text().splitlines()
    assert header.split("\t") == ["distance (mm)", "x (mm)", "y (mm)", "von_mises (MPa)"]
    assert np.loadtxt(rows)[:, 3] == pytest.approx(5)
    mouse.push(panel.clear)
    assert panel.cut is None


def test_a_click_on_a_side_plots_along_it(window, mouse, qtbot):
    mouse.key("G")
    mouse.click((0, 0.5))
    panel = cut_in(window, qtbot)
    assert panel.resultants.toPlainText().startswith("Side A-D")
    assert panel.cut.force == pytest.approx((-30, 0))


def test_mohrs_circle_follows_the_probe(window, mouse, qtbot):
    mouse.key("F5")
    settle(window)
    mouse.tool("probe")
    mouse.type("2, 1")
    panel = window.frame.panel("plots")
    qtbot.waitUntil(panel.mohr.isVisible)
    circle = panel.mohr.listDataItems()[0]
    assert np.hypot(circle.xData - 2.5, circle.yData) == pytest.approx(2.5)


def test_members_cannot_be_cut(window, mouse):
    window.workspace.document.replace(span({"A": ("x", "y", "rotation")}))
    said = []
    window.workspace.told.connect(lambda text, _: said.append(text))
    mouse.key("G")
    mouse.drag((2, 0.2), (5, 0.2))
    assert "A cut goes through blocks" in said[0]


def test_the_blocks_are_drawn_undeformed_while_a_cut_is_being_drawn(window, mouse):
    def beyond_the_end():
        settle(window)
        return mouse.canvas.grab().toImage().pixelColor(mouse.pixel((4.1, 1.13))).lightness()

    mouse.key("F5")
    mouse.look((-1, -1), (5, 3))
    stretched = beyond_the_end()
    mouse.key("G")
    assert beyond_the_end() > stretched + 30
    mouse.key("Esc")
    assert beyond_the_end() == stretched
