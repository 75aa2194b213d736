import re
from pathlib import Path

import pytest

from blockfem import core

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PYTHON = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def test_the_parameter_sweep_runs_and_meets_its_formula(capsys):
    exec(re.search(r"```python\n(.*?)```", PYTHON, re.DOTALL)[1], {})
    assert len(capsys.readouterr().out.splitlines()) == 5


def test_every_public_name_is_documented():
    assert [name for name in core.__all__ if f"`{name}" not in PYTHON] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]
