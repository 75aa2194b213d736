"""Solve and live mode. The bar's stress is its traction, so each answer shows which model it is of."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from blockfem.core import Load, Support, solve
from blockfem.gui.results import sheets, solver
from support.models import frame, plate
from support.windows import settle


def bar(traction=100, **rest):
    held = [Support("A-D", ("x",)), Support("A", ("y",))]
    return plate(**{"supports": held, "loads": [Load("B-C", traction=(traction, 0))], "units": "N-mm", **rest})


def test_f5_solves_and_shows_the_contour(view):
    view.solve(bar())
    assert view.workspace.view == "results"
    assert "Von Mises stress" in view.words
    assert "100\neverywhere" in view.words
    assert view.image().pixelColor(view.mouse.pixel((2, 1.2))).saturation() > 100


def test_a_new_combination_is_the_one_shown(view):
    view.solve(bar(loads=[Load("B-C", traction=(30, 0), case="a"), Load("B-C", traction=(70, 0), case="b")]))
    view.workspace.actions["new combination"].trigger()
    view.mouse.type("2")
    settle(view.window)
    assert "130\neverywhere" in view.words


def test_a_half_drawn_model_is_not_solved_until_its_results_are_wanted(view):
    view.window.files.take(bar())
    settle(view.window)
    assert view.outcome.latest is None
    view.key("Ctrl+3")
    assert view.outcome.result is not None


def test_an_empty_model_is_told_what_to_do(view):
    view.key("F5")
    assert "nothing to solve" in view.window.banner.text


def test_live_mode_follows_edits_and_undo_with_one_factorisation(view):
    view.solve(bar())
    factor = view.outcome.result.prepared.factor
    view.document.edit("Change load", replace(view.document.model, loads=bar(250).loads))
    settle(view.window)
    assert "250\neverywhere" in view.words
    assert view.outcome.result.prepared.factor is factor
    view.key("Ctrl+Z")
    assert "100\neverywhere" in view.words


def test_with_live_mode_off_an_old_result_is_taken_away(view, gate):
    view.solve(bar())
    view.key("Ctrl+L")
    view.document.edit("Change load", bar(250))
    settle(view.window)
    assert view.outcome.result is view.showing is None
    assert view.words == "The model has changed\nLive mode is off. Press Solve (F5)."
    gate.clear()
    view.mouse.key("F5")
    assert view.showing is None
    gate.set()
    settle(view.window)
    assert "250\neverywhere" in view.words


def test_the_newest_edit_wins_and_the_old_picture_is_marked_meanwhile(view, gate):
    view.solve(bar())
    published = []
    view.outcome.changed.connect(lambda: view.outcome.result and published.append(view.outcome.result.model))
    gate.clear()
    for traction in (110, 120, 130):
        view.document.preview(bar(traction))
    assert view.outcome.result is None
    assert "Updating…" in view.words
    assert view.readout((2, 1)) == ""
    gate.set()
    settle(view.window)
    assert published == [bar(130)]
    assert bar(120) not in gate.solved
    view.document.edit("Change load", view.document.model)
    settle(view.window)
    assert "130\neverywhere" in view.words
    assert "Updating…" not in view.words


def test_a_drag_through_a_folded_block_recovers_and_is_one_undo_step(view):
    view.solve(bar())
    view.mouse.look((-2, -2), (7, 4))
    view.mouse.press((4, 2))
    view.mouse.move((1, -1))
    settle(view.window)
    assert view.showing is None
    assert "Not solved\nBlock 'plate'" in view.words
    view.mouse.move((5, 3))
    settle(view.window)
    assert view.outcome.result.model.points["C"] == pytest.approx((5, 3), abs=0.1)
    assert view.outcome.rough
    assert "Updating…" not in view.words
    view.mouse.release((5, 3))
    settle(view.window)
    assert not view.outcome.rough
    assert view.document.history.count() == 1
    assert view.window.frame.groups["bottom"].folded


def test_a_large_model_waits_for_solve_and_says_so(view, monkeypatch):
    monkeypatch.setattr(solver, "LIVE_NODES", 20)
    view.solve(bar())
    view.document.edit("Refine", bar(divisions=(8, 4)))
    settle(view.window)
    assert view.outcome.result is None
    assert "Live mode pauses" in view.window.banner.text
    assert "Live mode pauses" in view.words
    view.key("F5")
    assert view.outcome.result.unknowns == 90


def test_cancel_stops_a_solve_and_live_mode_does_not_start_it_again(view, gate, qtbot):
    gate.clear()
    view.window.files.take(bar())
    view.mouse.key("F5")
    assert view.words.startswith("Solving…")
    qtbot.waitUntil(view.window.status.progress.isVisible)
    view.mouse.push(view.window.status.progress.cancel)
    settle(view.window)
    assert not gate.solved
    assert "Press Solve" in view.words
    gate.set()
    view.key("F5")
    assert view.outcome.result is not None


def test_a_view_that_cannot_be_made_leaves_the_one_before(view, monkeypatch):
    def no_room(*_, **__):
        raise MemoryError

    view.solve(bar())
    monkeypatch.setattr(solver, "FieldPlot", no_room)
    view.choose("field", "Stress σx")
    assert "not enough memory" in view.window.banner.text
    assert view.control("field").currentText() == "Von Mises stress"
    assert "Von Mises stress" in view.words


def test_an_answer_for_the_model_before_an_open_is_dropped(view, gate):
    gate.clear()
    view.window.files.take(bar())
    view.mouse.key("F5")
    view.window.files.take(bar(250))
    gate.set()
    settle(view.window)
    assert view.outcome.latest is None


LINKAGE = frame(
    {"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)},
    [(ends, {"type": "bar"}) for ends in ("AB", "BC", "CD")],
    supports=[Support(["A", "D"], ("x", "y"))],
)


@pytest.mark.parametrize("model", [bar(supports=[Support("A", ("x", "y"))]), LINKAGE], ids=["block", "members"])
def test_a_mechanism_is_listed_and_shown_moving(view, qtbot, model):
    view.solve(model)
    assert "mechanism" in view.words
    problems = view.window.frame.groups["bottom"]
    assert (problems.front, problems.folded) == ("problems", False)
    first = view.image()
    qtbot.waitUntil(lambda: view.image() != first)


def test_a_result_from_elsewhere_is_followed(view):
    view.solve(bar())
    view.outcome.solved(solve(view.document.model, smoothing="none"), "sy")
    settle(view.window)
    assert "Stress σy\n" in view.words
    assert view.control("smoothing").currentText() == "None"


def test_a_large_picture_is_drawn_on_a_thread_and_keeps_its_own_legend(view, monkeypatch):
    monkeypatch.setattr(sheets, "HEAVY", 10)
    view.solve(bar())
    view.choose("field", "Displacement ux")
    view.image()
    settle(view.window)
    colour = view.image().pixelColor(place := view.mouse.pixel((2.3, 1.2)))
    view.mouse.drag(QPoint(30, 200), QPoint(70, 200), button=Qt.MouseButton.MiddleButton)
    assert view.image().pixelColor(place + QPoint(40, 0)) == colour
    settle(view.window)
    view.outcome.solved(view.outcome.result, "sx")
    shown = view.showing.plot.field.name
    assert (view.image().pixelColor(place + QPoint(40, 0)) == colour) == (shown == "ux")
    settle(view.window)
    view.image()
    settle(view.window)
    assert "Stress σx" in view.words
    assert view.image().pixelColor(place + QPoint(40, 0)) != colour
