import pytest

from blockfem.core import Load, Support
from support.models import plate, ring
from support.mouse import Mouse
from support.windows import retitle, settle

HOOP = 50 * (200**2 + 100**2) / (200**2 - 100**2)


def opened(window, model):
    window.workspace.document.replace(model)
    settle(window)
    return Mouse(window)


def test_one_click_follows_the_shown_field_to_lames_value(window):
    mouse, outcome = opened(window, ring("Q8", (2, 2))), window.workspace.outcome
    mouse.key("F5")
    settle(window)
    outcome.solved(outcome.result, "sy")
    mouse.tool("converge")
    mouse.click((100, 0))
    settle(window)
    (study,) = outcome.studies
    assert (study.field, study.x, study.y, len(study.levels)) == ("sy", 100, 0, 4)
    assert study.extrapolated == pytest.approx(HOOP, rel=1e-3)
    panel = window.frame.panel("convergence")
    assert "It converges to about 83.3" in panel.verdict.toPlainText()
    assert panel.plot.listDataItems()[0].yData.tolist() == [level.value for level in study.levels]


def test_ticked_elements_share_one_plot_until_the_model_changes(window):
    mouse, outcome = opened(window, ring("Q4", (2, 2))), window.workspace.outcome
    mouse.key("C")
    mouse.type("150, 0")
    settle(window)
    panel = window.frame.panel("convergence")
    for name in ("T3", "T6"):
        panel.elements[name].setFocus()
        mouse.key("Space")
    mouse.push(panel.run)
    settle(window)
    assert [study.element for study in outcome.studies] == ["T3", "T6"]
    retitle(window, "Another")
    assert len(outcome.studies) == 2
    window.workspace.actions["refine"].trigger()
    assert outcome.studies == ()
    assert "The model has changed" in panel.verdict.toPlainText()


def test_a_point_load_is_said_not_to_converge(window):
    mouse = opened(window, plate(supports=[Support("A-D", ["x", "y"])], loads=[Load("C", force=(0, -10))]))
    mouse.key("C")
    mouse.click((4, 2))
    settle(window)
    assert window.workspace.outcome.studies[0].extrapolated is None
    assert "It does not converge" in window.frame.panel("convergence").verdict.toPlainText()


def test_a_point_outside_is_explained(window):
    mouse = opened(window, ring())
    mouse.key("C")
    mouse.type("10, 10")
    settle(window)
    assert "outside the model" in window.frame.panel("convergence").verdict.toPlainText()


def test_cancel_stops_the_study(window):
    mouse = opened(window, ring("Q8", (8, 8)))
    panel = window.frame.panel("convergence")
    panel.levels.setValue(7)
    mouse.canvas.setFocus()
    mouse.key("C")
    mouse.type("100, 0")
    assert panel.run.text() == "Cancel"
    mouse.push(panel.run)
    settle(window)
    assert "Cancelled" in panel.verdict.toPlainText()
    assert all(len(study.levels) < 7 for study in window.workspace.outcome.studies)
