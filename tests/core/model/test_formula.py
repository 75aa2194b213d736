from math import atan2, log

import numpy as np
import pytest

from blockfem.core.model.formula import FormulaError, evaluate, rescaled

POINT = np.array([[3.0, 4.0]])


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("20 + 0.5 * y", 22),
        ("-X^2", -9),
        ("2^3^2", 512),
        ("r / 2", 2.5),
        ("log(x) + atan2(y, x)", log(3) + atan2(4, 3)),
        ("1D2 * x + 5.d-1", 300.5),
        ("\u200f−۲٫۵ × max(x، y)", -10),
    ],
)
def test_values(formula, value):
    assert evaluate(formula, POINT) == pytest.approx([value])
    assert evaluate(rescaled(formula, 1000, 1.8), 1000 * POINT) == pytest.approx([1.8 * value])


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("2x", "Write a product"),
        ("1,5 * x", "not allowed"),
        ("z", "'z' in it"),
        ("x.real", "not allowed"),
        ("print(1)", "not allowed"),
        ("1 / (x - 3)", r"no finite value at \(3, 4\)"),
        ("9**9**9", "no finite value"),
        ("(" * 240 + "1" + ")" * 240, "not a formula"),
        ("1 + " * 200 + "1", "limit of 500"),
    ],
    ids=lambda value: value[:12],
)
def test_refusals(formula, message):
    with pytest.raises(FormulaError, match=message):
        evaluate(formula, POINT)
