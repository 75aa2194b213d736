"""Copied text, read back as its target would read it; and the order of a table's lines."""

import csv
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose

from blockfem.core import ModelError, load, solve
from blockfem.core.files.tables import Column, Table
from blockfem.core.working import Label, Matrix, Subject, SystemWorking, copying
from blockfem.core.working.copying import copied, copied_table
from blockfem.core.working.listing import Listing, listing

CASES = Path(__file__).parents[2] / "cases"
NAMES = Label("=A x", 1), Label("B y", 4)
K = Matrix("k", "k_{p}", [[1.5e7, -1e7 / 3], [-1e7 / 3, 2e7]], "N/mm", NAMES, NAMES)
TABLE = Table(
    "Nodes",
    "node",
    np.array([2, 0, 1]),
    (
        Column("node", np.array([1.0, 2.0, 1234567.0]), whole=True),
        Column("point", np.array(['=a\t"b"', "", "it's 5%_"], dtype=object)),
        Column("ux", np.array([0.25, np.nan, -1.5e-9]), "mm"),
    ),
)


def run(text):
    names = {"np": np, "scipy": scipy}
    exec(text, names)
    return names


def test_a_matrix_in_each_form():
    assert_allclose(run(copied(K, "NumPy"))["k"], K.raw, rtol=1e-14)
    assert copied(K, "MATLAB") == "k = [\n    15000000, -3333333.33333333;\n    -3333333.33333333, 20000000;\n];\n"
    assert copied(K, "spreadsheet", ",").splitlines()[:2] == [
        "\t'=A x (Q1)\tB y (Q4)",
        "'=A x (Q1)\t15000000\t-3333333,33333333",
    ]
    assert copied(K, "LaTeX") == (
        "k_{p} = 10^{7} \\left[\\begin{array}{rr}\n  1.5 & -0.33333 \\\\\n  -0.33333 & 2\n\\end{array}\\right]"
        " \\;\\text{N/mm}\n"
    )


def test_vectors_numbers_and_divisors():
    vector, number = Matrix("eps", "ε_{0}", [1, -2], divisor=6), Matrix("C", "C", 1.4e11)
    assert run(copied(vector, "NumPy"))["eps"].tolist() == [1, -2]
    assert copied(vector, "MATLAB") == "eps = [\n    1;\n    -2;\n];\n"
    assert copied(vector, "LaTeX").startswith("\\varepsilon _{0} = \\frac{1}{6} \\left[\\begin{array}{r}\n  6 \\\\")
    assert copied(number, "MATLAB") == "C = 140000000000;\n"
    assert copied(number, "LaTeX") == "C = 1.4 \\times 10^{11}\n"


def test_a_large_K_is_copied_whole_and_sparse():
    subject = Subject.solved(solve(load(CASES / "hole.toml")))
    pattern = SystemWorking(subject).step("K before supports").pattern
    assert_allclose(run(copied(pattern, "NumPy"))["K"].toarray(), subject.stiffness.toarray(), rtol=1e-14)
    lines = copied(pattern, "MATLAB").splitlines()
    assert lines[1].startswith("1 1 ")
    assert lines[-1].endswith("72, 72);")


def test_a_table_in_each_form():
    rows = np.array([2, 1, 0])
    assert list(csv.reader(copied_table(TABLE, rows, "spreadsheet").splitlines(), delimiter="\t")) == [
        ["node", "point", "ux (mm)"],
        ["1234567", "it's 5%_", "-1.5e-09"],
        ["2", "", ""],
        ["1", '\'=a "b"', "0.25"],
    ]
    nodes = run(copied_table(TABLE, rows, "NumPy"))["nodes"]
    assert nodes["point"].tolist() == TABLE["point"][rows].tolist()
    assert_allclose(nodes["ux"], TABLE["ux"][rows])
    assert "    1234567, 'it''s 5%_', -1.5e-09;\n    2, '', NaN;\n" in copied_table(TABLE, rows, "MATLAB")
    assert "$1234567$ & it's 5\\%\\_ & $-1.5 \\times 10^{-9}$ \\\\" in copied_table(TABLE, rows, "LaTeX")


def test_too_much_for_the_clipboard_is_refused_with_a_remedy(monkeypatch):
    monkeypatch.setattr(copying, "MOST_CELLS", 8)
    with pytest.raises(ModelError, match="CSV"):
        copied_table(TABLE, np.arange(3), "spreadsheet")


def test_empty_cells_sort_last_both_ways():
    shown = Listing(TABLE, np.arange(3), (0, 0, 0))
    assert shown.sorted(("ux", False)).order.tolist() == [2, 0, 1]
    assert shown.sorted(("ux", True)).order.tolist() == [0, 2, 1]
    assert shown.sorted(("point", True)).order.tolist() == [2, 0, 1]
    assert shown.sorted(("ux", False)).line_of(1) == 0
    assert [shown.text(2, place) for place in range(3)] == ["1234567", "it's 5%_", "−1.5×10⁻⁹"]


def test_round_off_is_shown_as_zero_but_kept():
    shown = listing(Subject.solved(solve(load(CASES / "heated.toml"))), "Elements")
    sx, sy = map(shown.table.headers.index, ("sx (MPa)", "sy (MPa)"))
    assert {(shown.text(line, sx), shown.text(line, sy)) for line in range(len(shown.order))} == {("−192", "0")}
    assert shown.table["sy"].any()
