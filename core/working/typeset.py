"""Matrices and formulas as the text that is shown, for the window and the report alike."""

import re
from dataclasses import dataclass
from html import escape
from math import floor, isfinite, log10

import numpy as np

from .steps import Label, Matrix

DIGITS = 5
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN_POWERS = range(-1, 4)
"""No power of ten is taken out of numbers from 0.1 up to 10,000."""


def raised(power: int) -> str:
    return str(power).translate(_RAISED)


def number_text(value: float, digits: int = DIGITS) -> str:
    """Such as "−0.98333" or "1.4×10¹¹"."""
    mantissa, _, power = f"{value + 0.0:.{digits}g}".partition("e")
    if not power:
        return mantissa.replace("-", "−")
    return (f"{mantissa}×" if mantissa != "1" else "").replace("-", "−") + f"10{raised(int(power))}"


def markup_html(text: str) -> str:
    """A symbol or a formula as HTML."""
    text = re.sub(r"_\{(.*?)\}", r"<sub>\1</sub>", escape(text))
    return re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", text)


def formula_lines(formula: str) -> list[tuple[str, list[list[str]]]]:
    """Each equation of a formula as HTML. A matrix of several rows that ends one comes apart, as rows of cells."""
    lines = []
    for line in formula.split(",   "):
        found = re.fullmatch(r"([^\[]*)\[([^\[\]]*;[^\[\]]*)\]", line)
        rows = [list(map(markup_html, row.split())) for row in found[2].split(";")] if found else []
        lines.append((markup_html(found[1].strip() if found else line), rows))
    return lines


@dataclass(frozen=True)
class Typeset:
    """`symbol` (HTML) = `factor` [`cells`] `unit`. A lone number has one cell and no labels."""

    symbol: str
    factor: str
    cells: list[list[str]]
    lit: list[list[bool]]
    rows: tuple[Label, ...]
    columns: tuple[Label, ...]
    unit: str


def typeset(matrix: Matrix, lying: bool = False) -> Typeset:
    """The matrix with its common factor taken out. A vector is a column, or if `lying` the transposed row."""
    values, symbol = matrix.values, markup_html(matrix.symbol)
    if not values.ndim:
        return Typeset(symbol, "", [[number_text(float(values))]], [[False]], (), (), matrix.unit)
    factor, text = _common_factor(matrix)
    lit = np.zeros(values.shape, bool) if matrix.lit is None else matrix.lit
    rows, columns = matrix.rows, matrix.columns
    if values.ndim == 1 and lying:
        values, lit, rows, columns, symbol = values[None], lit[None], (), rows, symbol + "<sup>T</sup>"
    elif values.ndim == 1:
        values, lit = values[:, None], lit[:, None]
    # Beside a penalty constant, the digits of the term that it was added to still show.
    cells = [
        [number_text(value, 9 if matrix.scale and abs(value) >= 100 else DIGITS) for value in row]
        for row in (values / factor).tolist()
    ]
    return Typeset(symbol, text, cells, lit.tolist(), rows, columns, matrix.unit)


def _common_factor(matrix: Matrix) -> tuple[float, str]:
    largest = matrix.scale or float(np.abs(matrix.values).max(initial=0.0))
    if matrix.divisor:
        return 1 / matrix.divisor, f"1/{_bracketed(number_text(matrix.divisor))}"
    if matrix.factor:
        return matrix.factor, "" if matrix.factor == 1 else number_text(matrix.factor)
    power = floor(log10(largest) + 1e-6) if largest and isfinite(largest) else 0
    return (1.0, "") if power in _PLAIN_POWERS else (10.0**power, f"10{raised(power)}")


def _bracketed(number: str) -> str:
    return f"({number})" if "×" in number else number


def lies_down(matrix: Matrix, beside: tuple[Matrix, ...]) -> bool:
    """Whether a vector is better shown as a row: it is long, and stands beside no matrix of its height."""
    values = matrix.values
    tall = any(other.values.ndim == 2 and len(other.values) >= values.size for other in beside)
    return values.ndim == 1 and len(values) > 6 and not tall
