"""Matrices and tables as text to paste into a spreadsheet, MATLAB, NumPy or LaTeX.

LaTeX gets the numbers as they are shown; the others get fifteen digits.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from typing import Literal

import numpy as np

from ..arrays import Ints
from ..files.tables import Column, Table
from ..files.tables_csv import as_text
from ..problems import ModelError
from ..progress import report
from .steps import Matrix, Pattern
from .typeset import typeset

Target = Literal["spreadsheet", "MATLAB", "NumPy", "LaTeX"]
TARGETS: tuple[Target, ...] = ("spreadsheet", "MATLAB", "NumPy", "LaTeX")
MOST_CELLS = 5_000_000
_ROWS_AT_ONCE = 1000
_GREEK = {each: unicodedata.name(each).split()[-1].lower() for each in "αβγηθνξρστω"} | {
    "ε": "varepsilon", "λ": "lambda", "φ": "varphi", "Δ": "Delta", "Θ": "Theta", "Σ": "Sigma", "∂": "partial",
}  # fmt: skip
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_MATHS = str.maketrans(
    {letter: f"\\{name} " for letter, name in _GREEK.items()} | {"−": "-", "×": r" \times ", "′": "'", " ": r"\,"}
)
_TEXT = str.maketrans(
    {each: f"\\{each}" for each in "&%$#_{}"}
    | {letter: f"$\\{name}$" for letter, name in _GREEK.items()}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": "$<$", ">": "$>$"}
    | {"·": r"$\cdot$", "°": r"$^\circ$", "²": "$^2$", "³": "$^3$", "⁴": "$^4$", "[": "{[}", "*": "{*}"}
)


def copied(source: Matrix | Pattern, target: Target, point: str = ".") -> str:
    """`point` is the decimal point that the spreadsheet expects."""
    if isinstance(source, Pattern):
        return _sparse(source, target, point)
    if target == "LaTeX":
        return _latex(source)
    values = source.values
    grid = values.reshape(len(values) if values.ndim else 1, -1).tolist()
    if target == "spreadsheet":
        lines = [[_digits(value).replace(".", point) for value in row] for row in grid]
        if source.rows:
            lines = [[_field(str(label)), *line] for label, line in zip(source.rows, lines, strict=True)]
        if source.columns:
            lines.insert(0, [""] * bool(source.rows) + [_field(str(label)) for label in source.columns])
        return "".join("\t".join(line) + "\n" for line in lines)
    rows = [", ".join(map(_digits, row)) for row in grid]
    if not values.ndim:
        return f"{source.name} = {rows[0]}{';' * (target == 'MATLAB')}\n"
    if target == "MATLAB":
        return f"{source.name} = [\n" + "".join(f"    {row};\n" for row in rows) + "];\n"
    if values.ndim == 1:
        return f"{source.name} = np.array([{', '.join(rows)}])\n"
    return f"{source.name} = np.array([\n" + "".join(f"    [{row}],\n" for row in rows) + "])\n"


def _digits(value: float) -> str:
    return f"{value + 0.0:.15g}"


def _one_line(text: str) -> str:
    return "".join(each if each.isprintable() or each in "\u200c\u200d" else " " for each in text)


def _field(text: str) -> str:
    """Text for one cell of a spreadsheet."""
    text = as_text(_one_line(text))
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _maths(text: str) -> str:
    return re.sub("[⁻⁰¹²³⁴-⁹]+", lambda power: f"^{{{power[0].translate(_LOWERED)}}}", text).translate(_MATHS).strip()


def _latex(matrix: Matrix) -> str:
    shown = typeset(matrix)
    unit = rf" \;\text{{{matrix.unit.translate(_TEXT)}}}" if matrix.unit else ""
    lead = re.sub("^(det|max)", r"\\\1", _maths(matrix.symbol))
    if not matrix.values.ndim:
        return f"{lead} = {_maths(shown.cells[0][0])}{unit}\n"
    factor = re.sub(r"^1/\(?(.*?)\)?$", r"\\frac{1}{\1}", _maths(shown.factor))
    body = " \\\\\n".join("  " + " & ".join(map(_maths, row)) for row in shown.cells)
    columns = "r" * len(shown.cells[0])  # An array, since bmatrix stops at ten columns.
    return f"{lead} = {factor} \\left[\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\\right]{unit}\n"


def _sparse(pattern: Pattern, target: Target, point: str) -> str:
    """The terms with their rows and columns."""
    assert pattern.matrix is not None
    _check_size(3 * pattern.matrix.nnz, "Use a coarser mesh, or take the matrix from Python.")
    terms, name, size = pattern.matrix.tocoo(), pattern.name, pattern.size
    first = 0.0 if target == "NumPy" else 1.0
    columns = Column("row", terms.row + first), Column("column", terms.col + first), Column(name, terms.data)
    rows = np.arange(terms.nnz)
    if target == "MATLAB":
        body = _lines(columns, rows, _digits, str, "NaN", "{};\n", " ")
        return f"terms = [\n{body}];\n{name} = sparse(terms(:, 1), terms(:, 2), terms(:, 3), {size}, {size});\n"
    if target == "NumPy":
        body = _lines(columns, rows, _digits, str, "np.nan", "    [{}],\n", ", ")
        matrix = f"scipy.sparse.csr_array((terms[:, 2], tuple(terms[:, :2].T.astype(int))), shape=({size}, {size}))"
        return f"terms = np.array([\n{body}])\n{name} = {matrix}\n"
    return copied_table(Table(name, "node", rows, columns), rows, target, point)


def _check_size(cells: int, remedy: str) -> None:
    if cells > MOST_CELLS:
        raise ModelError(f"That is {cells:,} numbers, and the clipboard takes up to {MOST_CELLS:,}. {remedy}")


def copied_table(table: Table, rows: Ints, target: Target, point: str = ".") -> str:
    """These `rows` of the table, under its headers."""
    columns, name = table.columns, table.title.lower()
    _check_size(len(rows) * len(columns), "Select fewer rows, or export the table as CSV from the File menu.")
    if target == "spreadsheet":
        body = _lines(columns, rows, lambda value: _digits(value).replace(".", point), _field, "", "{}\n", "\t")
        return "\t".join(map(_field, table.headers)) + "\n" + body
    if target == "MATLAB":
        body = _lines(columns, rows, _digits, _matlab_text, "NaN", "    {};\n", ", ")
        names, units = (", ".join(_matlab_text(getattr(each, key)) for each in columns) for key in ("name", "unit"))
        made = f"{name} = cell2table({{\n{body}}}, 'VariableNames', {{{names}}});\n"
        return f"{made}{name}.Properties.VariableUnits = {{{units}}};\n"
    if target == "NumPy":
        body = _lines(columns, rows, _digits, repr, "np.nan", "    ({}),\n", ", ")
        kinds = ", ".join(f"({each.name!r}, {'object' if each.is_text else 'float'})" for each in columns)
        return f"# {', '.join(table.headers)}\n{name} = np.array([\n{body}], dtype=[{kinds}])\n"
    body = _lines(columns, rows, _latex_number, _latex_text, "", "  {} \\\\\n", " & ")
    sides, heads = "".join("l" if each.is_text else "r" for each in columns), map(_latex_text, table.headers)
    return f"\\begin{{tabular}}{{{sides}}}\n  {' & '.join(heads)} \\\\\n  \\hline\n{body}\\end{{tabular}}\n"


def _matlab_text(text: str) -> str:
    return "'" + _one_line(text).replace("'", "''") + "'"


def _latex_text(text: str) -> str:
    return _one_line(text).translate(_TEXT)


def _latex_number(value: float) -> str:
    mantissa, _, power = (f"{value:.0f}" if value.is_integer() and abs(value) < 1e9 else f"{value:.6g}").partition("e")
    return f"${mantissa} \\times 10^{{{int(power)}}}$" if power else f"${mantissa}$"


def _lines(
    columns: Iterable[Column],
    rows: Ints,
    number: Callable[[float], str],
    text: Callable[[str], str],
    empty: str,
    line: str,
    between: str,
) -> str:
    def cells(column: Column, chosen: Ints) -> list[str]:
        values = column.values[chosen].tolist()
        if column.is_text:
            return list(map({each: text(each) for each in set(values)}.__getitem__, values))
        return [number(value) if value == value else empty for value in values]

    def pieces() -> Iterator[str]:
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            report("Copying", start / len(rows))
            texts = [cells(column, rows[start : start + _ROWS_AT_ONCE]) for column in columns]
            yield "".join(line.format(between.join(row)) for row in zip(*texts, strict=True))

    return "".join(pieces())
