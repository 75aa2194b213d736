"""The view bar, the options, the probe and pictures of the view."""

from dataclasses import replace
from math import pi, sqrt

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from blockfem.core import Analysis, Load, Support
from support.models import AREA, CLAMP, EI, plate, polar, ring, span
from support.mouse import RIGHT
from support.windows import choose_file, click, settle

SIMPLE = {"A": ("x", "y"), "B": ("y",)}
BAR = plate(
    supports=[Support("A-D", ("x",)), Support("A", ("y",))], loads=[Load("B-C", traction=(200, 0))], units="N-mm"
)
"""Its ux is x / 1000."""
CASES = span(
    SIMPLE,
    [Load("ab", "dead", distributed=(0, -10)), Load("ab", "live", force=(0, -40), at=4)],
    combinations={"design": {"dead": 1.5, "live": 2}},
    units="kN-m",
)


def test_every_field_and_style_draws_another_picture(view):
    view.solve(ring("T6", (2, 3), units="N-mm"))
    images = [view.image()]
    for _ in view.outcome.result.field_names[1:]:
        view.key("]")
        images.append(view.image())
    assert "Estimated error" in view.words
    view.key("]")
    for name, text in (
        *(("smoothing", each) for each in ("Average", "None", "Textbook")),
        *(("colours", each) for each in ("Blue to yellow", "Blue to red", "Grey")),
        *(("style", each) for each in ("Smooth", "Contour lines", "No colour")),
    ):
        view.choose(name, text)
        images.append(view.image())
    for name in ("mesh", "crosses", "reactions"):
        view.flip(name)
        images.append(view.image())
    assert len({bytes(image.constBits()) for image in images}) == len(images)


def test_the_pointer_reads_the_deformed_picture_at_any_scale(view):
    view.solve(BAR)
    view.choose("field", "Displacement ux")
    for scale, drawn in (("0", 2), ("250", 2.5)):
        view.type("scale", scale)
        value, unit = view.readout((drawn, 1)).split()
        assert (float(value), unit) == (pytest.approx(0.002, rel=0.01), "mm")
    assert "Deformation × 250" in view.words
    QTest.keyClick(view.control("magnify"), Qt.Key.Key_Home)
    assert view.readout((4.2, 1)) == ""


def test_a_locked_range_outlasts_an_edit_and_refuses_to_turn_over(view):
    view.solve(BAR)
    view.choose("field", "Displacement ux")
    view.flip("lock")
    view.document.edit("Change load", replace(BAR, loads=[Load("B-C", traction=(600, 0))]))
    settle(view.window)
    assert "mm (locked)" in view.words
    assert "0.004\nmax 0.012" in view.words
    view.type("high", "2 cm")
    assert "20\nmax 0.012" in view.words
    view.type("low", "30")
    assert view.showing.options.lock == ("ux", 0, 20)
    assert "above the bottom" in view.control("low").parent().message.text()


def test_a_singular_maximum_is_said_to_be_one(view):
    view.solve(plate(divisions=(12, 6), supports=[Support("A-B", ("x", "y"))], loads=[Load("C", force=(5, 0))]))
    assert "grows without bound" in view.words


def test_cases_combinations_and_their_superposition(view):
    view.solve(CASES)
    assert "Statically determinate" in view.words
    for text, moment in (("Case dead", 80), ("Case live", 80), ("Combination design", 280), ("All loads", 160)):
        view.choose("case", text)
        assert view.showing.plot.highest.value == pytest.approx(moment)
        assert text in view.words
    assert view.readout((2, -0.3)).endswith("m along ab")
    view.flip("superposed")
    dead, live = 5 * 10 * 8**4 / (384 * EI), 40 * 8**3 / (48 * EI)
    assert f"dead: uy −{dead:.4g} m\nlive: uy −{live:.4g} m\nSum at the dot: uy −{dead + live:.4g} m" in view.words


def test_a_case_that_an_edit_removes_gives_way(view):
    view.solve(CASES)
    view.choose("case", "Case live")
    view.document.edit("Delete", replace(CASES, loads=CASES.loads[:1], combinations={}))
    settle(view.window)
    assert view.outcome.result.case is None
    assert not view.control("case").isVisible()


def test_modes_are_listed_and_move_until_stopped(view, qtbot):
    view.solve(span(SIMPLE, density=8.0, analysis=Analysis("vibration", modes=3), units="kN-m"))
    modes, first = view.control("modes"), pi / (2 * 8**2) * sqrt(EI / (8 * AREA))
    listed = [float(modes.item(row).text().split()[2]) for row in range(modes.count())]
    assert listed == pytest.approx([first, 4 * first, 9 * first], rel=1e-3)
    QTest.mouseClick(modes.viewport(), Qt.MouseButton.LeftButton, pos=modes.visualItemRect(modes.item(1)).center())
    settle(view.window)
    assert "Mode 2" in view.words
    before = view.image()
    qtbot.waitUntil(lambda: view.image() != before)
    view.flip("animate")
    assert view.showing.swing is None


def test_buckling_shows_its_mode_then_the_static_state_and_says_when_there_is_none(view):
    column = span({"A": CLAMP}, [Load("B", force=(-1, 0))], analysis=Analysis("buckling"))
    view.solve(column)
    assert f"In-plane buckling mode 1: {pi**2 * EI / (4 * 8**2):.5g} × the load" in view.words
    view.choose("mode", "Static")
    assert view.outcome.result.static
    view.solve(replace(column, loads=[Load("B", force=(1, 0))]))
    assert "does not buckle" in view.words


def test_a_probe_sticks_to_the_material_and_lists_its_values(view):
    view.solve(ring("Q9", (8, 8), units="N-mm"))
    view.type("scale", "300")
    view.canvas.setFocus()
    view.key("P")
    inner = 100 + 300 * 1.3 / 200e3 * 50 / 3 * (0.4 * 100 + 200**2 / 100)
    view.mouse.click((inner - 0.5, 0.5))
    assert view.outcome.probes == ((100, 0),)
    view.mouse.type("0, 150")
    assert view.outcome.probes[-1] == (0, 150)
    click(view.window.frame.panel("result options"), "Copy")
    header, *rows = (line.split("\t") for line in QGuiApplication.clipboard().text().splitlines())
    hoop = [float(row[header.index("s1 (MPa)")]) for row in rows]
    assert hoop == pytest.approx([50 / 3 * (1 + 200**2 / radius**2) for radius in (100, 150)], rel=0.01)

    view.mouse.drag((inner, 0), polar(170, 40))
    assert len(view.outcome.probes) == 2
    assert (100, 0) not in view.outcome.probes
    view.mouse.click(polar(170, 40), button=RIGHT)
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "Remove this probe").trigger()
    menu.close()
    assert view.outcome.probes == ((0, 150),)


def test_a_probe_typed_outside_is_refused(view):
    view.solve(BAR)
    view.key("P")
    view.mouse.type("9, 9")
    assert "outside the model" in view.canvas.entry.complaint.text()
    assert view.outcome.probes == ()


def test_the_view_is_exported_and_copied_but_never_when_stale(view, monkeypatch, tmp_path):
    view.solve(CASES)
    choose_file(monkeypatch, tmp_path / "beam.svg")
    view.key("Ctrl+Shift+E")
    assert "Bending moment (kN·m)" in (tmp_path / "beam.svg").read_text(encoding="utf-8")
    view.key("Ctrl+Shift+C")
    assert QGuiApplication.clipboard().image().size() == view.canvas.size() * 2

    view.key("Ctrl+L")
    view.document.edit("Change title", replace(CASES, title="Newer"))
    choose_file(monkeypatch, tmp_path / "stale.svg")
    view.key("Ctrl+Shift+E")
    assert not (tmp_path / "stale.svg").exists()
    view.key("Ctrl+1")
    view.key("Ctrl+Shift+E")
    assert "Newer" in (tmp_path / "stale.svg").read_text(encoding="utf-8")
