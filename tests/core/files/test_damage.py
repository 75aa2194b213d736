"""Files damaged at random must open or be refused with a ModelError: no other exception, and no warning."""

from pathlib import Path
from random import Random

import pytest

from blockfem.core import ModelError, export, load, solve
from support import CASES, case
from support.fuzzing import (
    FORMULA_PIECES,
    damaged,
    examine_abaqus,
    examine_deck,
    examine_formula,
    examine_mesh,
    examine_model_file,
)

pytestmark = pytest.mark.filterwarnings("error")

HERE = Path(__file__).parent
SAMPLES = {
    **{CASES / name: examine_deck for name in ("two_triangles_cst.txt", "quarter_disc_meshgen.txt", "frame.inp")},
    **{CASES / f"{name}.toml": examine_model_file for name in ("inclined_roller", "hinged", "temperature_gradient")},
    HERE / "model_file" / "format_1" / "embedded.toml": examine_model_file,
    **dict.fromkeys(sorted((HERE / "abaqus" / "jobs").iterdir()), examine_abaqus),
    **dict.fromkeys(sorted((HERE / "meshes" / "samples").iterdir()), examine_mesh),
    Path("own.vtu"): examine_mesh,
    Path("own.vtk"): examine_mesh,
}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_damage_is_refused_or_harmless(tmp_path, sample):
    if not sample.is_absolute():
        export(case("patch_q4_q8_t10_t6_q9"), tmp_path / sample)
    examine, data, random = SAMPLES[sample], (tmp_path / sample).read_bytes(), Random(sample.name)
    assert examine(data, tmp_path) != "refused"
    assert "refused" in {examine(damaged(data, random), tmp_path) for _ in range(40)}


def test_any_formula_has_finite_values_or_is_refused():
    random = Random(1)
    texts = ("".join(random.choices(FORMULA_PIECES, k=random.randint(1, 6))) for _ in range(2000))
    assert set(map(examine_formula, texts)) == {"read", "refused"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("B = [100, 0]", "B = [1e-300, 0]", "same place"),
        ("B = [100, 0]", "B = [nan, 0]", "Point 'B'"),
        ("E = 70000", "E = inf", "Material 'other'"),
        ("[6, 2]", "[999999999, 999999999]", "limit"),
        ('on = "A"', f'on = "{"-" * 500_000}"', "nothing is called"),
        ("[6, 2]", "[" * 5000, "nested deeper"),
        ("[[supports]]", '[[loads]]\ntemperature_rise = "9**9**9"\n[[supports]]', "no finite value"),
        ("[[supports]]", f'[[loads]]\ntemperature_rise = "{"-" * 400}1"\n[[supports]]', "nested deeper"),
    ],
    ids=lambda value: value[:20],
)
def test_absurd_values_are_refused(tmp_path, old, new, message):
    (tmp_path / "model.toml").write_text((CASES / "two_materials.toml").read_text().replace(old, new, 1))
    with pytest.raises(ModelError, match=message):
        solve(load(tmp_path / "model.toml"))
