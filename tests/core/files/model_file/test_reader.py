"""What the reader forgives, and how it refuses the rest."""

from pathlib import Path

import pytest

from blockfem.core import Analysis, Block, Material, Model, ModelError, Section, Support, Tie
from blockfem.core.files.model_file import read_model, versions

EMBEDDED = (Path(__file__).parent / "format_1" / "embedded.toml").read_text()


def read(text):
    return read_model(text, None)[0]


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        (".5", 0.5), ("5.", 5), ("-.5E1", -5), ("1D3", 1000), ("1.4049d-004", 1.4049e-4), ("−2.5", -2.5),
        ("2e−3", 0.002), ("۱۲٫۵", 12.5), ("٣٠", 30), ("\u200f–۷\u200e", -7), ("007", 7), ("1_000", 1000),
        ("+4", 4), ("\u00a04\u00a0", 4),
    ],
)  # fmt: skip
def test_numbers_as_people_type_them(typed, value):
    assert read(f"[points]\nA = [{typed}،{typed}]").points == {"A": (value, value)}


def test_strings_names_and_comments_are_never_altered():
    model = read("""title = "−.5 “۱۲” 1D3 # 5." # it's “odd
author = '''a ’ 5.
.5'''
[points]
"۱ −" = [1, 2]
۲ = [3, 4]
1D3 = [5, 6]
007 = [7, 8]
""")
    assert (model.title, model.author) == ("−.5 “۱۲” 1D3 # 5.", "a ’ 5.\n.5")
    assert list(model.points) == ["۱ −", "۲", "1D3", "007"]


def test_typographic_quotes_and_names_without_quotes():
    model = read("title = “It’s 5.”\n[materials]\nفولاد = { E = 1 }\n[blocks.träger]\ncorners = [‘A’, «B», „C“]")
    assert model == Model("It’s 5.", materials={"فولاد": Material(1)}, blocks={"träger": Block(("A", "B", "C"))})


def test_other_digits_in_a_set_word():
    assert read_model('[blocks.a]\ncorners = []\nelement = "q۴"', None)[0].blocks["a"].element == "Q4"


def test_letter_case_of_set_words_and_whole_floats():
    model = read("""units = "n-MM"
plane = "Strain"
analysis = { type = "VIBRATION", constraints = "Exact", modes = 4.0 }
sections.s = { shape = "i", shear = False }
blocks.X = { corners = ["X"], element = "t6", material = "T3", divisions = [4.0, 2] }
supports = [{ on = "X", fix = "X", spring = { Y = 1 }, roller = "Along" }]
ties = [{ terms = [["X", "Rotation", 1]] }]
""")
    assert repr(model) == repr(
        Model(
            units="N-mm",
            plane="strain",
            analysis=Analysis("vibration", 4, "exact"),
            sections={"s": Section(shape="I", shear=False)},
            blocks={"X": Block(("X",), (4, 2), "T6", "T3")},
            supports=[Support("X", fix="x", spring={"y": 1.0}, roller="along")],
            ties=[Tie((("X", "rotation", 1.0),))],
        )
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n[blocks.web]\ncorners = []\nthikness = 2", r"Line 4, block 'web': .*'thikness'.* Did you mean 'thickness'"),
        ("[[loads]]\n[[loads]]\n\nforce = [1, 2, 3]", r"Line 4, load 2: force is \[1, 2, 3\]. Give a list such as"),
        ("[[supports]]\non = 'A'\n[[supports]]\non = 'A'\n[supports.spring]\nx = 'a'", r"Line 6, support 2: x is"),
        ("loads = [\n{ at = 1 },\n{ at = true },\n]", r"Line 3, load 2: at is true. Give a number"),
        ("title = '''\n\n'''\n[materials]\n'a b' = { nu = 0.3 }", r"Line 5, material 'a b': the key 'E' is missing"),
        ('[materials]\nsteel = { E = "210e3" }', r"Line 2, material 'steel': E is the text \"210e3\". Give a number"),
        ("[materials]\nsteel = { E = 1, nu = 0,3 }", r"Line 2: .*decimals with a point"),
        ("[points]\nA = [0, 0]\nA = [1, 1]", r"Line 3: .*given once"),
        ("[points]\nA = [0, 0]\nplane = 'strain'", r"Line 3, point 'plane'"),
        ("[analysis]\nunits = 'N-m'", r"Line 2, \[analysis\]: .*move it above the first"),
        ("[analysis]\nmodes = 2.5", r"Line 2, \[analysis\]: modes is 2.5. Give a whole number"),
        ("[supports]\non = 'A'", r"Line 1: supports is a table. .*\[\[supports\]\]"),
        ("\n[material]\nsteel = 1", r"Line 2: .*Did you mean 'materials'"),
        ("plane = stress", r"Line 1: .*put text in quotes"),
        ("[blocks.a]\nthickness = 10 mm", r"Line 2: .*no unit"),
        ("[points]\nA = [0,", r"Line 2: .*cut short"),
        ('[mesh]\nfile = "C:\\meshes\\a.msh"', r"Line 2: .*Write / in a path"),
        ("[mesh]\nfile = 'a.msh'\nnodes = ''", r"Line 3, \[mesh\]: it has a file and also nodes"),
        ("[mesh]", r"Line 1, \[mesh\]: the key 'file' is missing"),
        ("format = 2\nhologram = true", r"Line 1: this file has format 2, which is newer.* Update Blockfem"),
        ("format = 'one'", r"Line 1: .*Write format = 1"),
        ("format = nan", r"Write format = 1"),
        pytest.param("a = " + "[" * 100_000, r"Line 1: .*nested deeper", id="deep lists"),
        pytest.param("a." * 400 + "a = 1", r"Line 1: .*nested deeper", id="deep keys"),
        pytest.param("a = " + "9" * 5000, r"Line 1: .*limit of 1000 characters", id="long number"),
    ],
)
def test_a_refusal_names_line_item_cause_and_remedy(text, message):
    with pytest.raises(ModelError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("30 1.5 1\n", "\n30 1.5\n", r"Line 12, \[mesh\]: '30 1.5' cannot be read. Give a node's number, x and y"),
        ("40 0 1\n", "40 nan 1\n", r"Line 12, .*nan"),
        ("40 0 1\n", "30 0 1\n", r"node 30 is given twice"),
        ("2 20 7 30", "2 20 8 30", r"Line 22, .*there is no node 8"),
        ("2 20 7 30", "2 20 7", r"Line 22, .*3 nodes"),
        ("20 7\n", "20 99\n", r"Line 30, .*there is no node 99"),
        ('tip = "2"', 'tip = "2 3"', r"Line 34, .*there is no cell 3"),
        ('"T3"', '"T33"', r"Line 21, .*Did you mean 'T3'"),
    ],
)
def test_a_fault_in_an_embedded_mesh_has_its_line(old, new, message):
    with pytest.raises(ModelError, match=message):
        read(EMBEDDED.replace(old, new))


def test_older_files_pass_through_each_later_upgrade(monkeypatch):
    steps = [lambda data, k=k: data | {"title": data["title"] + k} for k in "23"]
    monkeypatch.setattr(versions, "UPGRADES", steps)
    monkeypatch.setattr(versions, "FORMAT", 3)
    assert [read(f"format = {number}\ntitle = ''").title for number in (1, 2, 3)] == ["23", "3", ""]
