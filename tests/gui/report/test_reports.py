import base64
import re
import shutil
import subprocess
import unicodedata
from dataclasses import replace

import pytest
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from blockfem.cli.main import main
from blockfem.core import ModelError, solve
from blockfem.core.model.overrides import with_element
from blockfem.gui.report.dialog import ReportDialog
from blockfem.gui.report.writing import save_report
from support import CASES, case
from support.mouse import Mouse
from support.windows import choose_file, click, settle

PERSIAN = "تیر دو دهانه"
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler's pdftotext is not installed")


def poppler(*words):
    return subprocess.run(words, capture_output=True, check=True, encoding="utf-8").stdout


def test_the_page_needs_no_other_file(qapp, tmp_path):
    path = tmp_path / "گزارش.HTML"
    assert save_report(solve(replace(case("hole"), title=PERSIAN)), path) == ()
    page = path.read_text(encoding="utf-8")
    assert f'<h1 dir="rtl">{PERSIAN}</h1>' in page
    sources = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert len(sources) == 5
    for source in sources:
        image = QImage.fromData(base64.b64decode(source.removeprefix("data:image/png;base64,")))
        assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 3


@needs_poppler
def test_the_pdf_holds_the_title_the_figures_and_the_working(qapp, tmp_path):
    path = tmp_path / "report.pdf"
    save_report(solve(replace(case("two_triangles"), title=PERSIAN, author="<b>A</b>")), path, working=True)
    text = poppler("pdftotext", "-enc", "UTF-8", path, "-")
    assert PERSIAN in unicodedata.normalize("NFKC", text)
    assert "<b>A</b>" in text
    assert "Equilibrium is met" in text
    assert "0.983" in text
    assert len(poppler("pdfimages", "-list", path).splitlines()) == 2 + 5


@needs_poppler
def test_the_matrices_of_a_higher_element_stay_within_the_margins(qapp, tmp_path):
    path = tmp_path / "report.pdf"
    save_report(solve(with_element(case("cylinder"), "Q9")), path, working=True)
    page = poppler("pdftotext", "-bbox", path, "-")
    width = float(re.search(r'<page width="([\d.]+)"', page)[1])
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', page))) <= width - 15 / 25.4 * 72 + 1


def test_letters_that_no_font_has_are_told(qapp, tmp_path):
    (warning,) = save_report(solve(replace(case("springs"), author="\U00018b00")), tmp_path / "report.pdf")
    assert "no font" in warning


def test_another_ending_is_refused(qapp, tmp_path):
    with pytest.raises(ModelError, match=r"\.pdf or \.html"):
        save_report(solve(case("springs")), tmp_path / "report.doc")


def test_the_command_writes_a_study_as_a_plot_and_a_report(qapp, tmp_path):
    outputs = [tmp_path / name for name in ("plot.svg", "report.html")]
    words = ["converge", str(CASES / "cook.toml"), "--probe", "48,52", "--field", "uy", "--levels", "3"]
    assert main([*words, *(f"--out={path}" for path in outputs)]) == 0
    assert "Unknowns" in outputs[0].read_text(encoding="utf-8")
    assert "as all divisions double" in outputs[1].read_text(encoding="utf-8")


@pytest.mark.parametrize("kind", ["PDF", "HTML"])
def test_the_window_solves_and_writes_a_report_under_the_typed_author(window, monkeypatch, tmp_path, kind):
    window.workspace.document.replace(case("propped"))
    window.workspace.outcome.pin(((5, 0),))
    choose_file(monkeypatch, path := tmp_path / f"lab.{kind.lower()}")
    Mouse(window).tool("report")
    dialog = window.findChild(ReportDialog)
    QTest.keyClicks(dialog.author, "Group 4")
    click(dialog, f"Save as {kind}…")
    settle(window)
    assert window.workspace.document.model.author == "Group 4"
    if kind == "PDF":
        assert path.read_bytes().startswith(b"%PDF")
    else:
        assert re.search(r"Group 4.*P1 at \(5, 0\)", path.read_text(encoding="utf-8"), re.DOTALL)


def test_a_model_that_cannot_be_solved_gets_no_report(window, monkeypatch, tmp_path):
    window.workspace.document.replace(replace(case("propped"), supports=()))
    said = []
    window.workspace.told.connect(lambda text, _: said.append(text))
    choose_file(monkeypatch, path := tmp_path / "lab.pdf")
    Mouse(window).key("Ctrl+R")
    click(window.findChild(ReportDialog), "Save as PDF…")
    settle(window)
    assert said[0].startswith("No report was written.")
    assert not path.exists()
