import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest

from blockfem import core
from blockfem.core import Analysis, Load, Material, Member, Model, ModelError, Section, Side, Support, Tie, solve
from blockfem.core.model.formula import FormulaError, evaluate, rescaled
from support import case

PLATE, BEAM = case("heated"), case("propped")


def block(**changes):
    return replace(PLATE, blocks={"strip": replace(PLATE.blocks["strip"], **changes)})


def member(**changes):
    return replace(BEAM, members={"span": replace(BEAM.members["span"], **changes)})


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (Model(), "nothing to analyse"),
        (replace(PLATE, materials={"steel": Material(-1)}), "Material 'steel': Young's modulus E is -1"),
        (replace(PLATE, materials={"steel": Material(1, 0.6)}), "nu is 0.6"),
        (replace(PLATE, materials={"steel": Material(float("nan"))}), "Material 'steel': a number is nan"),
        (replace(PLATE, points={**PLATE.points, "A": (1e300, 0)}), "Point 'A': a number"),
        (replace(PLATE, points={**PLATE.points, "strip": (9, 9)}), "share their names"),
        (replace(PLATE, points={**PLATE.points, "B": (0, 0)}), "at the same place"),
        (replace(PLATE, units="N-cm"), "no unit system 'N-cm'"),
        (replace(PLATE, sides={"A-C": Side((1, 1))}), "Side 'A-C': no block has this side"),
        (replace(PLATE, sides={"A-B": Side((50, 1)), "B-A": Side((50, 2))}), "described twice"),
        (replace(PLATE, analysis=Analysis("buckling")), "frames of members only"),
        (replace(BEAM, analysis=Analysis("vibration")), "Material 'steel': it has no density"),
        (replace(case("springs"), analysis=Analysis("vibration")), "springs have no mass"),
        (block(material="stele"), "Block 'strip': there is no material 'stele'. Did you mean 'steel'?"),
        (block(thickness=0), "thickness is 0"),
        (block(divisions=(0, 2)), "at least 1"),
        (block(corners=("A", "B")), "three or four"),
        (block(corners=("A", "B", "C", "Z")), "no point 'Z'"),
        (member(hinges=["Z"]), "not one of its ends"),
        (member(end_section="s"), "only a bar can taper"),
        (replace(BEAM, sections={"s": Section(1)}), "needs an inertia"),
        (replace(BEAM, sections={"s": Section(shape="tube", diameter=1, wall=0.6)}), "too thick"),
        (replace(BEAM, sections={"s": Section(1, shape="circle", diameter=1)}), "Remove area"),
        (replace(BEAM, members={"span": Member("spring", ("A", "B"))}), "stiffness is missing"),
        (replace(PLATE, supports=[Support("A-C", "x")]), "Support 1: no block has a side 'A-C'"),
        (replace(PLATE, supports=[Support("A", "z")]), "no direction 'z'"),
        (replace(PLATE, supports=[Support("A")]), "holds nothing"),
        (replace(PLATE, supports=[Support("A", roller="along")]), "no side to roll along"),
        (replace(PLATE, ties=[Tie([("A", "rotation", 1)])]), "Tie 1: no beam meets 'A'"),
        (replace(PLATE, loads=[Load("strap", gravity=(0, 1))]), "Did you mean 'strip'?"),
        (replace(PLATE, loads=[Load("A", pressure=1)]), "pressure acts on a side"),
        (replace(PLATE, loads=[Load(force=(1, 1))]), "needs a place"),
        (replace(PLATE, loads=[Load("C", moment=1)]), "Load 1: no beam meets 'C'"),
        (replace(PLATE, loads=[Load(temperature_rise="1 / (x - x)")]), "Load 1: '1 / (x - x)' has no finite value"),
        (replace(PLATE, points={**PLATE.points, "P": (3, 3)}, loads=[Load("P", force=(1, 1))]), "not on a node"),
        (replace(case("two_materials"), loads=[Load("C-D", pressure=1)]), "material on both sides"),
        (replace(BEAM, loads=[Load("A-B", distributed=(0, 1))]), "Name the member, 'span'"),
        (replace(BEAM, loads=[Load("span", force=(0, 1))]), "give 'at'"),
        (replace(BEAM, loads=[Load("span", force=(0, 1), at=9)]), "off member 'span'"),
        (replace(BEAM, loads=[Load("span", distributed=(0, 1), span=(5, 2))]), "smaller distance first"),
        (replace(BEAM, combinations={"design": {"wind": 1}}), "no load is in a case called 'wind'"),
    ],
)
def test_a_refusal_names_the_item_and_the_cause(model, words):
    with pytest.raises(ModelError) as refused:
        solve(model)
    assert words in str(refused.value)
    assert refused.value.problems[0].items


@pytest.mark.parametrize(
    ("model", "chosen", "words"),
    [
        (replace(BEAM, loads=[Load(gravity=(0, -9.81))]), None, "has no density"),
        (replace(case("cook"), loads=[Load(temperature_rise=5)]), None, "has no alpha"),
        (replace(BEAM, loads=[]), None, "Nothing loads the model"),
        (replace(BEAM, loads=[Load("span", distributed=(0, -1e6))]), None, "more than the model's size"),
        (replace(BEAM, loads=[*BEAM.loads, Load("B", "live", moment=1)]), "live", "left out"),
    ],
)
def test_a_doubtful_model_is_solved_with_a_warning(model, chosen, words):
    assert words in solve(model, case=chosen).warnings[0]


def test_a_model_cannot_be_changed_in_place_but_can_be_copied():
    with pytest.raises(TypeError, match="replace"):
        PLATE.points["A"] = (1, 1)
    assert pickle.loads(pickle.dumps(PLATE)) == copy.deepcopy(PLATE) == PLATE


def test_the_public_names_are_a_promise():
    assert set(core.__all__) >= {
        "Analysis", "Block", "Load", "Material", "Member", "Model", "ModelError", "Region", "Result", "Section", "Side",
        "Study", "Support", "Tie", "converge", "export", "load", "refined", "save", "solve", "with_element",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("formula", "value"),
    [("20 + 0.5 * y", 22), ("-x^2", -9), ("2^3^2", 512), ("100 * ln(r / 5) + max(X, y)", 4), ("۲ × y − π", 8 - np.pi)],
)
def test_formulas(formula, value):
    assert evaluate(formula, np.array([[3.0, 4.0]])) == pytest.approx([value])
    assert evaluate(rescaled(formula, 1000, 1.8), np.array([[3e3, 4e3]])) == pytest.approx([1.8 * value])


@pytest.mark.parametrize(
    "formula",
    [
        "",
        "2x",
        "z",
        "9**9**9",
        "__import__('os')",
        "x.real",
        "[x]",
        "(" * 240 + "x" + ")" * 240,
        "-" * 400 + "x",
        "1e999",
        "True",
        "x # 2",
    ],
)
def test_what_is_not_arithmetic_is_refused(formula):
    with pytest.raises(FormulaError):
        evaluate(formula, np.array([[3.0, 4.0]]))
