import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent
TEXT = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")


def test_the_tutorial_ends_where_its_text_and_heywoods_formula_say(window):
    pictures = list(runpy.run_path(str(ROOT / "scripts" / "screenshots.py"))["tutorial"](window))
    assert pictures == re.findall(r"images/(\w+)\.png", TEXT)
    (study,) = window.workspace.outcome.studies
    assert study.extrapolated == pytest.approx(50 / 0.7 * (2 + 0.7**3), rel=0.02)
    assert f"settles at {study.extrapolated:.1f} MPa" in TEXT
    assert f"maximum of {study.levels[0].value:.0f} MPa" in TEXT
