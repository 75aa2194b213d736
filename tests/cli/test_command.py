import csv
import json
import os
import shutil
import subprocess
import sys

import pytest

from blockfem.cli import main as command
from blockfem.cli import progress
from blockfem.cli.main import main
from blockfem.core import load
from blockfem.core.progress import report
from support import CASES


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run the command in a folder that holds copies of a few cases."""
    for name in ("cook", "propped", "superposition", "bad_1", "free_beam", "bracket"):
        shutil.copy(CASES / f"{name}.toml", tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(words):
        try:
            status = main(words.split())
        except SystemExit as leaving:
            status = leaving.code
        return status, *capsys.readouterr()

    return run


def test_one_refusal_does_not_stop_the_rest(run):
    status, out, err = run("solve cook.toml bad_1.toml missing.toml propped.toml --json")
    assert status == 1
    assert [json.loads(line)["file"] for line in out.splitlines()] == ["cook.toml", "propped.toml"]
    assert [line.split(":")[0] for line in err.splitlines()] == ["bad_1.toml", "missing.toml"]


def test_keys_that_do_not_apply_are_absent(run):
    plane, beam, modes = (
        json.loads(line) for line in run("solve cook.toml propped.toml free_beam.toml --json")[1].splitlines()
    )
    common = {"file", "title", "nodes", "elements", "unknowns", "warnings", "seconds"}
    static = common | {"reaction", "equilibrium", "strain_energy"}
    assert set(plane) == static | {"estimated_error"}
    assert set(beam) == static | {"units", "indeterminacy"}
    assert set(modes) == common | {"frequencies"}
    assert set(plane["seconds"]) == {"mesh", "assemble", "solve", "recover"}


def test_the_summary_reads_with_units(run):
    out = run("solve propped.toml --probe 8,0")[1]
    lines = {" ".join(line.split()) for line in out.splitlines()}
    assert {"Reactions fx = 0 kN, fy = 80 kN", "Largest moment -80 kN·m at (0, 0)", "ry 30 kN"} <= lines
    assert "sharp inner corner" in run("solve bracket.toml")[1]
    assert "Frequency 4 0.00356082" in " ".join(run("solve free_beam.toml")[1].split())


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("slove cook.toml", "Did you mean 'solve'"),
        ("solve", "required"),
        ("solve cook.toml --probe 1", "not a point"),
        ("solve cook.toml --probe nan,1", "not a point"),
        ("solve cook.toml --refine 0", "not a count"),
        ("solve cook.toml --element T7", "invalid choice"),
        ("solve cook.toml --field vonmises", "Did you mean 'von_mises'"),
        ("solve cook.toml --out a.xyz", "cannot write"),
        ("mesh cook.toml --out a.pdf", "cannot write"),
        ("solve cook.toml propped.toml --out a.vtu", "overwrite"),
        ("converge cook.toml --field uy", "--probe"),
    ],
)
def test_wrong_usage(run, words, says):
    status, out, err = run(words)
    assert (status, out) == (2, "")
    assert says in err


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("solve cook.toml --probe -1,2", "(-1, 2) is outside the model"),
        ("solve superposition.toml --case desing", "Did you mean 'design'"),
        ("solve free_beam.toml --mode 9", "no mode 9"),
        ("solve cook.toml --refine 99999999", "limit"),
        ("solve cook.toml --out nowhere/a.vtu", "no folder"),
        ("solve cook.toml --refine 2 --out cook.toml", "would be overwritten"),
        ("converge propped.toml --probe 1,0 --field sx", "There is no 'sx' at (1, 0)"),
    ],
)
def test_refusals(run, words, says):
    status, _, err = run(words)
    assert status == 1
    assert says in err


def test_options_reach_the_saved_model(run):
    assert run("mesh cook.toml --element t6 --refine 3 --plane Strain --out {name}-fine.TOML")[0] == 0
    model = load("cook-fine.TOML")
    assert (model.plane, model.blocks["panel"].element, model.blocks["panel"].divisions) == ("strain", "T6", (6, 6))


def test_mesh_and_solve_count_the_same_unknowns(run):
    for name in ("hinged", "heated_truss", "tapered_membrane", "free_beam"):
        meshed, solved = (json.loads(run(f"{verb} {CASES / name}.toml --json")[1]) for verb in ("mesh", "solve"))
        assert meshed["unknowns"] == solved["unknowns"]


def test_marking_a_class_from_a_pattern(run):
    shutil.copy("propped.toml", "=p2.toml")
    shutil.copy("bad_1.toml", "p3.toml")
    assert run("solve p*.toml =*.toml --probe 8,0 --out marks.csv")[0] == 1
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["file"] for row in rows] == ["p3.toml", "propped.toml", "'=p2.toml"]
    assert "mechanism" in rows[0]["error"]
    assert float(rows[1]["ry at 8 0 (kN)"]) == pytest.approx(30)


def test_a_study_compares_elements(run):
    found = json.loads(run("converge cook.toml --probe 48,52 --field uy --element T6 --element Q9 --json")[1])
    assert [study["element"] for study in found["studies"]] == ["T6", "Q9"]
    assert [study["extrapolated"] for study in found["studies"]] == pytest.approx([23.97] * 2, rel=2e-3)


def test_examples_are_copied_without_overwriting(run, tmp_path):
    names = [line.split()[0] for line in run("examples")[1].splitlines()]
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / names[0]).write_text("my work")
    assert "left alone" in run("examples mine")[1]
    assert sorted(path.name for path in (tmp_path / "mine").iterdir()) == names
    assert (tmp_path / "mine" / names[0]).read_text() == "my work"


@pytest.mark.parametrize(
    ("failure", "status", "says"), [(MemoryError, 1, "memory"), (KeyboardInterrupt, 130, "Cancelled")]
)
def test_running_out_of_memory_or_patience(run, monkeypatch, failure, status, says):
    def fail(*args, **kwargs):
        raise failure

    monkeypatch.setattr(command, "solve", fail)
    found = run("solve cook.toml")
    assert found[0] == status
    assert says in found[2]


def test_long_work_shows_its_stage_on_a_terminal(capsys, monkeypatch):
    clock = iter(range(100))
    monkeypatch.setattr(progress.time, "monotonic", lambda: next(clock))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with progress.progress_line():
        report("Solving", 0.25)
    assert "Solving 25%" in capsys.readouterr().err


def test_any_title_can_be_printed_to_a_windows_pipe(tmp_path):
    path = tmp_path / "تیر 1.toml"
    path.write_text((CASES / "propped.toml").read_text().replace("Propped", "تیر"), encoding="utf-8")
    code = "import sys; from blockfem.cli.main import main; sys.exit(main())"
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(
        [sys.executable, "-c", code, "solve", path], capture_output=True, env=environment, cwd=tmp_path
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"cantilever" in done.stdout
