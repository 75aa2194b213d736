import csv
from dataclasses import replace

import numpy as np
import pytest

from blockfem.core import Block, Load, Material, Member, Model, ModelError, Section, Support, export, solve
from blockfem.core.files.exporting import FORMATS
from blockfem.core.files.tables import element_table, member_table, node_table, reaction_table
from blockfem.core.files.tables_csv import write_marks
from blockfem.core.results.summary import summary

PLATE = Model(
    units="N-mm",
    materials={"=steel": Material(1000.0), "سرب": Material(100.0)},
    points={"A": (0, 0), "B": (1, 0), "C": (2, 0), "D": (0, 1), "E": (1, 1), "F": (2, 1)},
    blocks={
        "left": Block(("A", "B", "E", "D"), (1, 1), "Q4", "=steel"),
        "@right": Block(("B", "C", "F", "E"), (1, 1), "T3", "سرب"),
    },
    supports=[Support(("A-B", "B-C"), fix=("x", "y")), Support(("D-E", "E-F"), displacement={"y": 0.01})],
)
PROPPED = Model(
    units="kN-m",
    materials={"steel": Material(1000.0)},
    sections={"s": Section(area=1.0, inertia=2.0)},
    points={"A": (0, 0), "B": (4, 0), "C": (5, 0)},
    members={"span": Member("beam", ("A", "B"), "steel", "s"), "coil": Member("spring", ("B", "C"), stiffness=5.0)},
    supports=[Support("A", fix=("x", "y", "rotation")), Support("B", fix="y"), Support("C", fix=("x", "y"))],
    loads=[Load("span", distributed=(0, -2))],
)


def rows_of(path):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_node_at_a_jump_has_the_higher_stress_and_says_whose_it_is():
    table = node_table(solve(PLATE))
    assert table["sy"] == pytest.approx(np.where(table["x"] <= 1, 10, 1))
    assert table["uy"] == pytest.approx(0.01 * table["y"])
    assert np.array_equal(table["stress_from_element"], np.where(table["x"] == 1, 1, np.nan), equal_nan=True)
    assert "jumps at 2 nodes" in table.note


def test_elements_have_their_own_stresses_and_nodes():
    table = element_table(solve(PLATE))
    assert table["type"].tolist() == ["Q4", "T3", "T3"]
    assert table["area"] == pytest.approx([1, 0.5, 0.5])
    assert table["sy"] == pytest.approx([10, 1, 1])
    assert np.isnan(table["node4"]).tolist() == [False, True, True]


def test_members_and_reactions_of_a_propped_cantilever():
    result = solve(PROPPED)
    members, reactions = member_table(result), reaction_table(result)
    names = ("shear_start", "shear_end", "moment_start", "moment_min", "moment_max")
    assert [members[name][0] for name in names] == pytest.approx([5, -3, -4, -4, 9 * 2 * 16 / 128])
    assert np.isnan(members["moment_max"][1])
    assert reactions["point"].tolist() == ["A", "B", "C"]
    assert reactions["ry"] == pytest.approx([5, 3, 0])
    assert reactions["rm"] == pytest.approx([4, np.nan, np.nan], nan_ok=True)
    assert "rm (kN·m)" in reactions.headers


def test_csv_has_units_whole_labels_and_text_that_stays_text(tmp_path):
    result = solve(PLATE)
    assert "jumps" in export(result, tmp_path / "plate.csv")[0]
    assert float(rows_of(tmp_path / "plate.csv")[0]["von_mises (MPa)"]) == pytest.approx(10)
    export(result, tmp_path / "plate.Elements.CSV")
    first, second, _ = rows_of(tmp_path / "plate.Elements.CSV")
    assert (first["element"], first["material"]) == ("1", "'=steel")
    assert (second["block"], second["material"], second["node4"]) == ("'@right", "سرب", "")


def test_marks_have_a_row_for_each_file(tmp_path):
    def marked(name, model):
        return {"file": name, "units": model.units, **summary(solve(model), [(0.5, 1)])}

    rows = [{"file": "=bad.toml", "error": "-1 is wrong,\nso"}, marked("علی.toml", PLATE)]
    write_marks(tmp_path / "marks.csv", rows)
    refused, solved = rows_of(tmp_path / "marks.csv")
    assert (refused["file"], refused["error"], refused["nodes"]) == ("'=bad.toml", "'-1 is wrong,\nso", "")
    assert solved["file"] == "علی.toml"
    assert float(solved["uy at 0.5 1 (mm)"]) == pytest.approx(0.01)
    write_marks(tmp_path / "marks.csv", [*rows, marked("metres.toml", replace(PLATE, units="N-m"))])
    mixed = rows_of(tmp_path / "marks.csv")
    assert [row["units"] for row in mixed] == ["", "N-mm", "N-m"]
    assert "uy at 0.5 1" in mixed[0]


@pytest.mark.parametrize("ending", FORMATS)
def test_every_format_is_written_or_says_what_it_needs(tmp_path, ending):
    model = replace(PLATE, blocks={name: replace(block, element="T3") for name, block in PLATE.blocks.items()})
    path = tmp_path / f"plate{ending}"
    if FORMATS[ending].needs_result:
        with pytest.raises(ModelError, match="Solve the model first"):
            export(model, path)
    else:
        export(model, path)
    export(solve(model), path)
    assert list(tmp_path.iterdir()) == [path]
    assert path.stat().st_size
    with pytest.raises(ModelError, match="folder"):
        export(solve(model), tmp_path / "missing" / path.name)


def test_an_unknown_extension_lists_the_known_ones(tmp_path):
    with pytest.raises(ModelError, match=r"no known extension.*\.vtu"):
        export(PLATE, tmp_path / "plate.stl")
