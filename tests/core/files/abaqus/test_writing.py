import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blockfem.core import (
    Analysis,
    Block,
    Load,
    Material,
    Model,
    ModelError,
    Region,
    Side,
    Support,
    Tie,
    export,
    load,
    solve,
    with_element,
)
from support import case

pytestmark = pytest.mark.filterwarnings("ignore:job.inp:UserWarning", "ignore:cubic:UserWarning")
needs_calculix = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX (ccx) is not installed")

CUBIC = Path(__file__).parents[1] / "meshes" / "samples" / "cubic_41_binary.msh"
ELEMENTS = ("T3", "T6", "Q4", "Q8")
LOADS = (
    Load("F-E", pressure=3.0),
    Load("D-E", pressure=(1.0, 4.0)),
    Load("C-F", traction=(2.0, -1.0)),
    Load("F", force=(0.5, 0.7)),
    Load(gravity=(0.3, -1.0)),
    Load("راست", body_force=(1.0, 0.0)),
    Load(temperature_rise=3.0),
    Load("left", temperature_rise=-7.0),
)
SUPPORTS = (
    Support("C", roller=30),
    Support("B", displacement={"y": 0.002}),
    Support("C-F", spring={"x": 200.0}),
)


def bracket(elements, plane="stress", loads=LOADS, supports=SUPPORTS, tied=True):
    return Model(
        title="*Bracket\n*STEP",
        plane=plane,
        analysis=Analysis(constraints="exact"),
        materials={"steel, soft": Material(1000.0, 0.3, 1e-3, 2.0), "STEEL SOFT": Material(300.0, 0.2, 2e-3)},
        points={"A": (0, 0), "B": (1, 0), "C": (2, 0.2), "D": (-0.3, 1), "E": (1.1, 1), "F": (2, 1)},
        sides={"E-F": Side((1.5, 1.2))},
        blocks={
            "left": Block(("A", "B", "E", "D"), (2, 3), elements[0], "steel, soft", 0.5),
            "راست": Block(("B", "E", "F", "C"), (3, 2), elements[1], "STEEL SOFT", 0.5),
        },
        supports=[Support("A-D", roller="along"), Support("A", fix="y"), *supports],
        ties=[Tie([("E", "y", 1.0), ("F", "x", -2.0)], 0.001)] if tied else [],
        loads=loads,
    )


def calculix(subject, folder):
    """The text of its .dat file."""
    export(subject, folder / "job.inp")
    run = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True, timeout=60)
    assert "*ERROR" not in run.stdout, run.stdout
    return (folder / "job.dat").read_text()


def numbers_in(text):
    return np.array([line.split() for line in text.splitlines() if re.match(r" +\d+ +-?\d", line)], dtype=float)


def assert_calculix_agrees(model, folder):
    result = solve(model)
    displacements, _, stresses = calculix(model, folder).partition("stresses")
    theirs = {int(row[0]): row[1:3] for row in numbers_in(displacements)}
    difference = np.array([theirs[number] for number in result.mesh.node_numbers]) - result.displacements
    assert np.abs(difference).max() <= 1e-3 * np.abs(result.displacements).max()
    assert stresses.strip()


@needs_calculix
@pytest.mark.parametrize("plane", ["stress", "strain"])
@pytest.mark.parametrize("elements", [*zip(ELEMENTS, ELEMENTS, strict=True), ("T3", "T6"), ("Q8", "Q4")])
def test_calculix_agrees_on_rollers_ties_springs_loads_and_heat(tmp_path, elements, plane):
    assert_calculix_agrees(bracket(elements, plane), tmp_path)


@needs_calculix
@pytest.mark.parametrize("name", ["hole", "cylinder", "cook", "temperature_gradient"])
def test_calculix_agrees_on_the_examples(tmp_path, name):
    assert_calculix_agrees(case(name), tmp_path)


@needs_calculix
def test_calculix_finds_the_same_frequencies(tmp_path):
    model = with_element(case("tapered_membrane"), "Q8")
    theirs = numbers_in(calculix(model, tmp_path).partition("P A R T I C I P A T I O N")[0])[:, 3]
    assert theirs == pytest.approx(solve(model).frequencies, rel=1e-3)


@given(
    st.tuples(*[st.sampled_from(ELEMENTS)] * 2),
    st.sampled_from(["stress", "strain"]),
    st.lists(st.sampled_from(LOADS), min_size=1, max_size=6),
    st.lists(st.sampled_from(SUPPORTS), unique_by=id),
    st.booleans(),
)
def test_a_written_job_opens_with_the_same_answer(tmp_path_factory, elements, plane, loads, supports, tied):
    result, path = solve(bracket(elements, plane, loads, supports, tied)), tmp_path_factory.mktemp("job") / "job.inp"
    export(result, path)
    again, count = solve(load(path)), len(result.nodes)
    order = np.argsort(result.mesh.node_numbers)
    assert again.nodes[:count] == pytest.approx(result.nodes[order], abs=1e-12)
    assert again.displacements[:count] == pytest.approx(result.displacements[order], abs=1e-10)
    assert again.strain_energy == pytest.approx(result.strain_energy, rel=1e-7, abs=1e-15)


def test_a_results_own_case_and_a_formula_are_written(tmp_path):
    loads = [Load("F", "live", force=(1, 0)), Load(case="sun", temperature_rise="5 + x*y")]
    result = solve(bracket(("T6", "T6"), loads=loads, supports=SUPPORTS[:1], tied=False), case="sun")
    assert "the loads of 'sun'" in export(result, tmp_path / "job.inp")[0]
    assert solve(load(tmp_path / "job.inp")).displacements == pytest.approx(result.displacements, abs=1e-9)


def test_blocks_get_the_nearest_element_that_abaqus_has(tmp_path):
    assert "has Q8 and T6 instead" in export(solve(bracket(("T10", "Q9"))), tmp_path / "nearest.inp")[0]
    export(bracket(("T6", "Q8")), tmp_path / "job.inp")
    assert (tmp_path / "nearest.inp").read_text() == (tmp_path / "job.inp").read_text()


def test_a_tie_between_springs_that_calculix_mishandles_gets_a_warning(tmp_path):
    springs = [SUPPORTS[2], Support("E", spring={"y": 50.0})]
    assert not export(bracket(("T3", "T3"), loads=(), supports=springs[:1]), tmp_path / "job.inp")
    assert "add NLGEOM" in export(bracket(("T3", "T3"), loads=(), supports=springs), tmp_path / "job.inp")[0]


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (lambda: replace(load(CUBIC), materials={"m": Material(1.0)}, regions={"all": Region("m")}), "like T10"),
        (lambda: case("propped"), "plane models only"),
        (lambda: bracket(("T3", "T3"), loads=[Load("left", temperature_rise="1 + y")]), "jumps between blocks"),
    ],
)
def test_what_abaqus_cannot_hold_is_refused_and_nothing_is_written(tmp_path, model, message):
    with pytest.raises(ModelError, match=message):
        export(model(), tmp_path / "job.inp")
    assert not list(tmp_path.iterdir())
