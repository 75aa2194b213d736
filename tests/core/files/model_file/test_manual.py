import re
from dataclasses import fields
from pathlib import Path

import pytest

from blockfem.core import Analysis, Block, Load, Material, Member, Model, Region, Section, Side, Support, Tie, solve
from blockfem.core.files.exporting import FORMATS
from blockfem.core.files.model_file import embedded_mesh, read_model
from blockfem.core.model import Numbering

DOCS = Path(__file__).parents[4] / "docs"
PAGE = (DOCS / "model-file.md").read_text(encoding="utf-8")


def test_the_example_stretches_by_stress_times_length_over_modulus():
    model, _ = read_model(re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1], None)
    assert solve(model).probe(100, 0)["ux"] == pytest.approx(50 * 100 / 200e3)


def test_every_key_and_every_ending_is_documented():
    kinds = (Model, Analysis, Material, Section, Side, Block, Member, Numbering, Region, Support, Tie, Load)
    keys = {*embedded_mesh.KEYS, *(each.name for kind in kinds for each in fields(kind))}
    assert keys <= set(re.findall(r"`\[*(\w+)\]*`", PAGE))
    assert set(FORMATS) <= set(re.findall(r"`([.\w]+)`", (DOCS / "formats.md").read_text(encoding="utf-8")))
