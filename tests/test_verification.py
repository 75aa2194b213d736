import runpy
from pathlib import Path

import pytest

SCRIPT = runpy.run_path(str(Path(__file__).parent.parent / "scripts" / "verification.py"))


@pytest.mark.parametrize("section", SCRIPT["SECTIONS"], ids=lambda section: section.__name__)
def test_each_row_meets_its_reference_and_stands_on_the_page(section):
    lines = [line.strip("| ").split(" | ") for line in SCRIPT["PAGE"].read_text(encoding="utf-8").splitlines()]
    printed = {cells[0]: cells for cells in lines}
    for row in section():
        assert row.value == pytest.approx(row.reference, rel=row.tolerance), row.quantity
        assert [float(cell) for cell in printed[row.quantity][1:3]] == pytest.approx(
            [row.reference, row.value], rel=2e-6
        )
