from dataclasses import replace
from html.parser import HTMLParser

import pytest

from blockfem.core import Analysis, Load, ModelError, Support, converge, load, solve
from blockfem.core.examples import example_files
from blockfem.core.report.document import Image, report
from blockfem.core.report.parts import MOST_ROWS, Grid, Paragraph
from support import case
from support.models import CLAMP, plate, ring, span


def parts(written, kind):
    return [part for chapter in written.chapters for part in chapter.parts if isinstance(part, kind)]


def table(written, title):
    found = next(each for each in parts(written, Grid) if each.title == title)
    return [dict(zip(found.headers, row, strict=True)) for row in found.rows]


def words(written):
    return " ".join(each.text for each in parts(written, Paragraph))


def test_a_propped_cantilever_has_its_textbook_numbers():
    written = report(solve(case("propped")), probes=[(5, 0)])
    assert [row["Ry (kN)"] for row in table(written, "Reactions")] == ["50", "30"]
    assert table(written, "Reactions")[0]["Rm (kN·m)"] == "80"
    assert [row["Fy (kN)"] for row in table(written, "Equilibrium")] == ["−80", "80", "0"]
    moment = next(row for row in table(written, "Forces in the members") if "moment" in row["Field"])
    assert list(moment.values())[2:] == ["−80", "0", "−80", "45"]
    assert {"Field": "Bending moment (kN·m)", "P1 at (5, 0)": "45"} in table(written, "")
    assert table(written, "Loads") == [{"On": "span", "Load": "distributed (0, −10) kN/m"}]
    assert "indeterminate to degree 1" in words(written)
    assert [figure.field for figure in written.figures] == [None, "moment", "shear", "u"]


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_every_example_lists_all_its_supports_and_loads(path):
    model = load(path)
    written = report(solve(model))
    for title, things in (("Supports", model.supports), ("Loads", model.loads)):
        assert not things or len(table(written, title)) == len(things)
    assert not any("nan" in cell.split() for each in parts(written, Grid) for row in each.rows for cell in row)


def test_a_study_and_the_error_estimate_have_chapters():
    model = ring("Q8", (2, 2))
    written = report(solve(model), "sy", studies=[converge(model, 100, 0, "sy")])
    assert [chapter.title for chapter in written.chapters][-2:] == ["Error estimate", "Convergence"]
    assert "It converges to about 83.3" in words(written)
    assert {"study", "mesh"} < {figure.view for figure in written.figures}
    assert "sy" in [figure.field for figure in written.figures]


def test_a_beam_in_tension_does_not_buckle():
    model = span({"A": CLAMP}, [Load("B", force=(1, 0))], analysis=Analysis("buckling"))
    assert "does not buckle" in words(report(solve(model)))


def test_a_long_list_of_reactions_says_what_it_leaves_out():
    model = plate(divisions=(2, 80), supports=[Support("A-D", ["x", "y"])], loads=[Load("B-C", traction=(5, 0))])
    reactions = next(each for each in parts(report(solve(model)), Grid) if each.title == "Reactions")
    assert len(reactions.rows) == MOST_ROWS
    assert "of 81" in reactions.note


def test_a_probe_outside_and_an_absent_field_are_told():
    result = solve(case("propped"))
    assert "outside the model" in words(report(result, probes=[(3, 3)]))
    with pytest.raises(ModelError, match="cannot show 'von_mises'"):
        report(result, "von_mises")


def test_the_users_text_stays_text():
    name = '<script>alert("x")</script> & {{ 7*7 }}'
    model = case("propped")
    model = replace(
        model,
        title=name,
        author=name,
        members={name: model.members["span"]},
        loads=[Load(name, name, distributed=(0, -10))],
    )
    written, tags, texts = report(solve(model, case=name), working=True), [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(written.html(dict.fromkeys(written.figures, Image("a.png", 1, 1))))
    assert "script" not in tags
    assert texts.count(name) >= 5
