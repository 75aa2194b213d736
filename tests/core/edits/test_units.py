"""A converted model is the same structure, so its answer is the converted answer."""

from dataclasses import replace
from pathlib import Path

import pytest

from blockfem.core import Load, ModelError, Support, Tie, load, solve
from blockfem.core.edits.units import convert_units
from blockfem.core.model.library import library, library_material
from support.models import frame

CASES = Path(__file__).parents[2] / "cases"
# From the definitions of the inch and the pound-force: one mm, N and MPa in each system.
POUND = 0.45359237 * 9.80665
SIZES = {"N-m": (1e-3, 1, 1e6), "kN-m": (1e-3, 1e-3, 1e3), "lbf-in": (1 / 25.4, 1 / POUND, 25.4**2 / POUND)}

EVERYTHING = frame(
    {"A": (0, 0), "B": (4, 3), "C": (9, 3), "D": (9, 0)},
    ["AB", "BC", ("CD", {"type": "spring", "stiffness": 3e3, "material": "", "section": ""})],
    shear_area=0.004,
    density=8.0,
    supports=[
        Support("A", ["x"], {"y": -0.01, "rotation": 0.002}),
        Support("C", spring={"x": 500, "rotation": 900}),
        Support("D", ["x", "y"]),
    ],
    ties=[
        Tie([("B", "y", 1), ("C", "rotation", 2.5)], 0.003),
        Tie([("B", "rotation", 1), ("C", "rotation", -2)], 1e-3),
    ],
    loads=[
        Load("ab", force=(3, -4), moment=6, at=2),
        Load("bc", distributed=((0, -1), (1, -3)), span=(1, 4), body_force=(20, 0), temperature_rise="20 + 3 * x"),
        Load(gravity=(0, -9.81)),
    ],
)


def in_millimetres(name):
    model = EVERYTHING if name == "everything" else load(CASES / name)
    if name == "temperature_gradient.toml":  # Held, so that its reactions and stresses are more than round-off.
        model = replace(model, supports=[Support("A-B", ["x", "y"])])
    return replace(model, units="N-mm", analysis=replace(model.analysis, constraints="exact"))


@pytest.mark.parametrize("units", SIZES)
@pytest.mark.parametrize(
    "name",
    ["everything", "hole.toml", "cylinder.toml", "temperature_gradient.toml", "hanging.toml", "tapered_bar.toml",
     "two_triangles_cst.txt"],
)  # fmt: skip
def test_a_converted_model_gives_the_converted_answer(name, units):
    model, (length, force, stress) = in_millimetres(name), SIZES[units]
    before, after = solve(model), solve(convert_units(model, units))
    for old, new, factor in [
        (before.nodes, after.nodes, length),
        (before.displacements[:, :2], after.displacements[:, :2], length),
        (before.reactions[:, :2], after.reactions[:, :2], force),
    ]:
        assert new == pytest.approx(old * factor, abs=1e-7 * factor * abs(old).max())
    assert after.strain_energy == pytest.approx(before.strain_energy * force * length, rel=1e-7)
    if not model.members:
        x, y = before.nodes[len(before.nodes) // 2]
        converted = before.probe(x, y)["von_mises"] * stress
        assert after.probe(x * length, y * length)["von_mises"] == pytest.approx(converted, rel=1e-6, abs=1e-6 * stress)


@pytest.mark.parametrize("units", SIZES)
def test_frequencies_and_buckling_factors_do_not_depend_on_units(units):
    for name, answer in (("vibration_clamped_10.toml", "frequencies"), ("buckling_simple_10.toml", "buckling_factors")):
        model = in_millimetres(name)
        before, after = (getattr(solve(each), answer) for each in (model, convert_units(model, units)))
        assert len(before) > 0 and after == pytest.approx(before, rel=1e-6)


def test_metric_numbers_come_back_exactly():
    model = replace(EVERYTHING, units="kN-m", loads=EVERYTHING.loads[::2])
    assert convert_units(convert_units(model, "N-mm"), "kN-m") == model


def test_a_model_without_units_cannot_be_converted():
    with pytest.raises(ModelError, match="which units"):
        convert_units(EVERYTHING, "N-m")


def test_library_steel_in_each_system():
    wanted = {"N-m": (210e9, 12e-6, 7850), "N-mm": (210e3, 12e-6, 7.85e-9), "lbf-in": (30.46e6, 6.667e-6, 7.345e-4)}
    for units, values in wanted.items():
        steel = library_material("steel", units)
        assert (steel.E, steel.alpha, steel.density) == values


def test_the_manual_lists_the_library_as_it_is():
    manual = (Path(__file__).parents[3] / "docs/numbers.md").read_text(encoding="utf-8")
    for each in library().values():
        m = each.material
        assert f"| {each.label} | {m.E / 1e9:g} | {m.nu:g} | {m.alpha * 1e6:g} | {m.density:g} |" in manual
