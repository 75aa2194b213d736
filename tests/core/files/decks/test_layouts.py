"""The many ways of typing one deck, and the line named when a deck is wrong."""

import re
from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import ModelError
from support import CASES, case
from support.textbook import Deck

CST = (CASES / "two_triangles_cst.txt").read_text()


def changed(text=CST, **lines):
    """The text with some lines replaced, as in changed(_4="...")."""
    return "\n".join(lines.get(f"_{number}", line) for number, line in enumerate(text.split("\n"), 1))


def rows(change):
    return re.sub(r"(?m)^\d.*$", lambda match: change(match[0]), CST)


def headings(heading):
    return changed(**dict.fromkeys(["_3", "_5", "_7", "_12", "_15", "_21", "_23", "_25"], heading))


SAME = {
    "tabs": rows(lambda row: "\t" + row.replace(" ", "\t")),
    "commas": rows(lambda row: row.replace(" ", ",") + ",,,"),
    "commas and spaces": rows(lambda row: row.replace(" ", " , ")),
    "one comma": changed(_8="1 3,0"),
    "semicolons": rows(lambda row: row.replace(" ", ";")),
    "remarks": rows(lambda row: row + "   see figure 6.4"),
    "glued remarks": rows(lambda row: row + "! 2 more"),
    "glued MATLAB remarks": rows(lambda row: row + "% 2 more"),
    "glued brackets": rows(lambda row: row + "(see 6.4)"),
    "remarks with commas": rows(lambda row: row + " <- 1,2 and 3"),
    "double spaced": CST.replace("\n", "\n\n"),
    "blank lines first": "\n  \n" + CST,
    "comment lines": changed(_9="! the top edge\n2 3 2", _17="# left side\n5 0"),
    "persian": rows(lambda row: row.translate(str.maketrans("0123456789.-", "۰۱۲۳۴۵۶۷۸۹٫−"))),
    "spellings": changed(_8="1. +3.0D0 0.", _22="4 -1d3", _24="1 3.0E+007 25e-2 1.2D-05"),
    "headings that start with a digit": headings("2 lines follow"),
    "headings that start with a word and a digit": headings("Table 1"),
    "headings that are comments": headings("# table"),
    "headings like Abaqus keywords": headings("*NODE"),
    "headings like keys": headings("NCH = 2"),
    "blank headings": headings(""),
    "two-line headings": headings("TABLE\n-----"),
    "no last heading": changed(_25="").rstrip(),
    "notes at the end": CST + "Example 6.4, page 2\n",
    "layout B": changed(_6="5 1 0"),
    "layout C": changed(_4="4 2 1 5 1 0 3", _6="2 3 2"),
    "NCH and NPR too large": changed(_6="5 1 3 4 0", _13="1 4 1 2 1 .5 0 0", _14="2 3 4 2 1 .5 0 0"),
    "NCH and NPR too small": changed(_6="5 1 0 2 0"),
    "a z of zero": changed(_8="1 3 0 0"),
    "a numeric banner": changed(_1="3"),
    "no banner": changed(_1=""),
    "a filler material": changed(_4="4 2 2 2 3 2", _24="2 0 0 0\n1 30E6 .25 12E-6"),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_deck_typed_another_way(opened, name):
    assert opened(SAME[name]) == (case("two_triangles_cst.txt"), (), False)


@pytest.mark.parametrize("title", ["", "3", "2024", "4 2 1 2 3 2", "format = 1", "*Heading", "[points]", "مثال ۶−۴"])
def test_any_title(opened, title):
    assert opened(changed(_2=title)).model == replace(case("two_triangles_cst.txt"), title=title)


def test_a_surplus_node_is_not_taken_for_a_heading(opened):
    with pytest.raises(ModelError, match="Line 12: a heading should stand here, since NN = 4"):
        opened(changed(_11="4 0 0\n2 3 5"))


def test_an_empty_table_may_lack_its_heading_and_alpha_may_be_left_out(opened):
    model = opened(changed(_6="5 0 2 2 0", _21="", _22="", _24="1 30E6 .25")).model
    assert (model.loads, model.materials["material 1"].nu, model.materials["material 1"].alpha) == ((), 0.25, 0)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ({"_14": "2 3 4 7 1 .5 0"}, r"Line 14: there is no node 7"),
        ({"_14": "2 3 4 2.5 1 .5 0"}, r"Line 14: there is no node 2.5"),
        ({"_14": "2 3 4 2 2 .5 0"}, r"Line 14: there is no material 2"),
        ({"_14": "1 3 4 2 1 .5 0"}, r"Line 14: element 1 is given twice"),
        ({"_14": "2 3 4 4 1 .5 0"}, r"Line 14: the element has no area"),
        ({"_14": "2 3 4 2 1 0 0"}, r"Line 14: the element's thickness is 0"),
        ({"_14": "2 3 4 2 1 .5"}, r"Line 14: this element has 1 of its 2 values"),
        ({"_14": "2 3 4 2 1 0,5 0"}, r"Line 14: .*decimal mark"),
        ({"_10": "2 0 2"}, r"Line 10: node 2 is given twice"),
        ({"_10": "5 0 2"}, r"Line 10: there is no node 5"),
        ({"_10": "3 O 2"}, r"Line 10: 'O' is not a number"),
        ({"_8": "1 3 O"}, r"Line 8: 'O' is not a number"),
        ({"_8": "l 3 0"}, r"Line 8: 'l' is not a number"),
        ({"_10": "3 nan 2"}, r"Line 10: 'nan' is not a number"),
        ({"_10": "3 1e999 2"}, r"Line 10: .*past the limit"),
        ({"_10": "3,,2"}, r"Line 10: "),
        ({"_10": "3 0 2 7"}, r"Line 10: .*4 numbers, where 3 belong"),
        ({"_22": "4 -1,000"}, r"Line 22: .*thousands"),
        ({"_22": "4 -1 000"}, r"Line 22: .*3 numbers, where 2 belong"),
        ({"_22": "9 -1000"}, r"Line 22: there is no freedom 9"),
        ({"_20": "7 1"}, r"Line 20: freedom 7 already has the displacement 0"),
        ({"_24": "1 -5 .25 0"}, r"Line 24: Young's modulus E is -5"),
        ({"_24": "1 5 .75 0"}, r"Line 24: Poisson's ratio"),
        ({"_24": "1 30E6 O.25 0"}, r"Line 24: this material has 1 of its 3 values"),
        ({"_24": "1 30E6 0,25"}, r"Line 24: .*decimal mark"),
        ({"_4": "5 2 1 2 3 2"}, r"Line 12: .*4 of the 5 nodes that NN announces"),
        ({"_4": "3 2 1 2 3 2"}, r"Line 11: a heading should stand here, since NN = 3"),
        ({"_6": "4 1 2 3 0"}, r"Line 20: a heading should stand here, since ND = 4"),
        ({"_6": "5 0 2 3 0"}, r"Line 22: a heading should stand here, since NL = 0"),
        ({"_6": "4 2 2 3 0"}, r"Line 20: a heading should stand here"),
        ({"_6": "5 1 2 3 1"}, r"Line 25: the file ends here with 0 of the 1 ties"),
        ({"_6": "5 1 2 3 1", "_26": "0 1 0 2 0"}, r"Line 26: this tie holds nothing"),
        ({"_4": "4e18 2 1 2 3 2"}, r"Line 12: .*NN announces"),
        ({"_4": "-4 2 1 2 3 2"}, r"Line 4: -4 cannot be a count"),
        ({"_4": "4 2 1 2 3"}, r"Line 4: .*Give NN NE NM NDIM NEN NDN"),
        ({"_6": "5 1 2 3"}, r"Line 6: .*Give ND NL NCH NPR NMPC or ND NL NMPC"),
        ({"_6": "5 1 1 3 0", "_13": "1 4 1 2 1 0", "_14": "2 3 4 2 1 0"}, r"Line 13: .*axisymmetric deck, for AXISYM"),
        ({"_6": "5 1 0", "_13": "1 4 1 2 1 30", "_14": "2 3 4 2 1 30"}, r"axisymmetric"),
        ({"_4": "4 2 1 2 3 1"}, r"Line 4: .*heat or torsion deck"),
        ({"_4": "4 2 1 3 4 3"}, r"Line 4: .*three-dimensional .*TETRA3D"),
        ({"_4": "4 2 1 2 6 2"}, r"Line 4: .*no deck that Blockfem knows"),
    ],
)
def test_what_is_wrong_gets_its_line_and_cause(opened, lines, message):
    with pytest.raises(ModelError, match=message):
        opened(changed(**lines))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ({"_26": "1 1 1 3 0"}, r"Line 26: '1 1 1 3 0' and all after it is left out"),
        ({"_24": "1 30E6 .25 12E-6 7800"}, r"Line 24: .*after its E, nu and alpha are left out"),
        ({"_22": "4 -1000 2 bolts"}, r"Line 22: .*read as '4 -1000' and a remark"),
        ({"_22": "4 -1000 E3"}, r"Line 22: .*read as '4 -1000' and a remark"),
        ({"_22": "4 -1000 * 2"}, r"Line 22: .*read as '4 -1000' and a remark"),
    ],
)
def test_what_is_left_out_gets_a_warning(opened, lines, message):
    model, (problem,), _ = opened(changed(**lines))
    assert model == case("two_triangles_cst.txt") and re.match(message, problem.message)


@pytest.mark.parametrize("count", range(4, 24))
def test_a_deck_cut_short_is_refused_at_its_end(opened, count):
    with pytest.raises(ModelError, match=rf"Line {count}: the file ends"):
        opened("\n".join(CST.split("\n")[:count]))


def test_long_tables_read_at_once_agree_with_those_read_row_by_row(opened):
    nodes, bars = [(k / 7,) for k in range(201)], [(k, k + 1, 1, 1 + k % 3, 0) for k in range(1, 201)]
    text = Deck("FEM1D", nodes, bars, [(1, 0)], [(1, 0)]).text(random=np.random.default_rng(0))
    assert opened(text) == opened(re.sub(r"(?m)\d$", r"\g<0> remark", text))
    with pytest.raises(ModelError, match=r"Line 100: 'inf' is not a number"):
        opened(changed(text, _100="7 inf"))
