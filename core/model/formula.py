"""Formulas in x and y. They are parsed into a tree of arithmetic and walked; nothing is ever executed."""

import ast
import re
import unicodedata
import warnings
from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from ..arrays import Floats

MAX_LENGTH = 500
MAX_DEPTH = 100

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide, ast.Pow: np.power,
    ast.USub: np.negative, ast.UAdd: np.positive,
}  # fmt: skip
_OF_ONE: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt, "exp": np.exp, "log": np.log, "ln": np.log, "log10": np.log10, "abs": np.abs,
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan,
    "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh,
}  # fmt: skip
_OF_TWO: dict[str, Callable[..., Any]] = {"atan2": np.arctan2, "hypot": np.hypot, "min": np.minimum, "max": np.maximum}
_SPELLINGS = str.maketrans({"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "٫": ".", "،": ",", "π": "pi"})
_REMEDY = f"Use numbers, x, y, r, pi, + - * / ^, brackets and {', '.join([*_OF_ONE, *_OF_TWO])}."


class FormulaError(ValueError):
    """The formula cannot be read, or has no finite value somewhere."""


def evaluate(formula: float | str, points: Floats) -> Floats:
    """The value (...) of a number or a formula at `points` (..., 2). `r` is the distance from the origin."""
    if not isinstance(formula, str):
        return np.full(points.shape[:-1], float(formula))
    values = _values(formula, points)
    if not np.isfinite(values).all():
        x, y = points[~np.isfinite(values)][0]
        raise FormulaError(
            f"'{formula}' has no finite value at ({x:g}, {y:g}). Look for a division by zero, a root or logarithm "
            "of a negative number, or a huge power."
        )
    return values


def check_formula(formula: str) -> None:
    """Raise FormulaError if the formula cannot be read."""
    _values(formula, np.zeros((0, 2)))


def rescaled(formula: str, length: float, value: float) -> str:
    """The same field when all coordinates are multiplied by `length` and the field's values by `value`."""

    class Scale(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            scaled = node.id in ("x", "y", "r") and length != 1
            return ast.BinOp(node, ast.Div(), ast.Constant(float(f"{length:.15g}"))) if scaled else node

    text = ast.unparse(Scale().visit(ast.parse(ast.unparse(_parse(formula)), mode="eval")))
    return text if value == 1 else f"{value:.15g} * ({text})"


def _values(formula: str, points: Floats) -> Floats:
    x, y = points[..., 0], points[..., 1]
    with np.errstate(all="ignore"):
        value = _walk(_parse(formula), {"x": x, "y": y, "r": np.hypot(x, y), "pi": np.pi, "e": np.e}, 0)
    return np.array(np.broadcast_to(value, x.shape), dtype=float)


@lru_cache(maxsize=256)
def _parse(formula: str) -> ast.expr:
    if len(formula) > MAX_LENGTH:
        raise FormulaError(f"the formula is longer than the limit of {MAX_LENGTH} characters. Shorten it.")
    letters = (letter for letter in formula.lower() if unicodedata.category(letter) != "Cf")
    text = "".join(str(unicodedata.decimal(letter, letter)) for letter in letters)
    text = re.sub(r"(?<=[0-9.])d(?=[-+]?[0-9])", "e", text.translate(_SPELLINGS))
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(" ".join(text.replace("#", "?").split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError(f"'{formula}' is not a formula. Write a product as 2 * x. {_REMEDY}") from None


def _walk(node: ast.expr, names: dict[str, Any], depth: int) -> Any:
    if depth > MAX_DEPTH:
        raise FormulaError(f"the formula is nested deeper than the limit of {MAX_DEPTH}. Simplify it.")

    def inner(child: ast.expr) -> Any:
        return _walk(child, names, depth + 1)

    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            return np.float64(str(number))
        case ast.Name(id=name) if name in names:
            return names[name]
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](inner(operand))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](inner(left), inner(right))
        case ast.Call(func=ast.Name(id=name), args=[only], keywords=[]) if name in _OF_ONE:
            return _OF_ONE[name](inner(only))
        case ast.Call(func=ast.Name(id=name), args=[_, _] as both, keywords=[]) if name in _OF_TWO:
            return reduce(_OF_TWO[name], map(inner, both))
    what = f"'{node.id}'" if isinstance(node, ast.Name) else "something"
    raise FormulaError(f"the formula has {what} in it that is not allowed. {_REMEDY}")
