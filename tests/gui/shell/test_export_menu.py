import csv
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from blockfem.core import Load, solve
from blockfem.core.files.exporting import FORMATS
from blockfem.gui.shell import exports, paraview
from support import case
from support.windows import choose_file, settle


def export(window, monkeypatch, path, ending):
    choose_file(monkeypatch, path)
    window.workspace.actions[f"export {ending}"].trigger()
    settle(window)


def test_every_format_is_in_the_menu_and_writes_a_file(window, monkeypatch, tmp_path):
    window.workspace.document.replace(case("two_triangles"))
    for ending in FORMATS:
        assert window.workspace.actions[f"export {ending}"] in window.menus["File/Export"].actions()
        export(window, monkeypatch, tmp_path / "plate", ending)
        assert (tmp_path / f"plate{ending}").stat().st_size, window.banner.text


def test_stale_results_are_never_exported(window, monkeypatch, tmp_path):
    workspace, model = window.workspace, case("two_triangles")
    workspace.document.replace(model)
    workspace.outcome.solved(solve(model))
    workspace.document.edit("Load", replace(model, loads=(Load("C", force=(0, -70)),)))
    export(window, monkeypatch, tmp_path / "plate", ".reactions.csv")
    rows = list(csv.DictReader((tmp_path / "plate.reactions.csv").read_text("utf-8-sig").splitlines()))
    column = next(name for name in rows[0] if name.startswith("ry"))
    assert sum(float(row[column]) for row in rows) == pytest.approx(70)


def test_a_mechanism_exports_its_mesh_with_a_warning_but_no_results(window, monkeypatch, tmp_path):
    window.workspace.document.replace(replace(case("two_triangles"), supports=()))
    export(window, monkeypatch, tmp_path / "free", ".vtu")
    assert "mesh only" in window.banner.text and window.banner.severity == "warning"
    export(window, monkeypatch, tmp_path / "free", ".txt")
    assert "Nothing was exported" in window.banner.text
    assert [path.name for path in tmp_path.iterdir()] == ["free.vtu"]


@pytest.mark.parametrize(
    ("system", "pattern"),
    [
        ("win32", "ParaView {}/bin/paraview.exe"),
        ("darwin", "Applications/ParaView-{}.app/Contents/MacOS/paraview"),
        ("linux", "ParaView-{}-MPI-Linux-Python3.10-x86_64/bin/paraview"),
    ],
)
def test_the_newest_paraview_is_found(monkeypatch, tmp_path, system, pattern):
    for version in ("99.9.1", "99.13.0"):
        program = tmp_path / pattern.format(version)
        program.parent.mkdir(parents=True)
        program.touch(0o755)
    monkeypatch.setattr(paraview.shutil, "which", lambda name: None)
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setenv("ProgramFiles", str(tmp_path))
    assert paraview.find_paraview() == program


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for ParaView is a shell script")
def test_paraview_is_started_on_the_results(open_window, monkeypatch, tmp_path, qtbot):
    program, seen = tmp_path / "paraview", tmp_path / "seen.vtu"
    program.write_text(f'#!/bin/sh\nmv "$1" "{seen}"\n')
    program.chmod(0o755)
    monkeypatch.setattr(exports, "find_paraview", lambda: program)
    monkeypatch.setattr(exports.tempfile, "tempdir", str(tmp_path))
    window = open_window()
    window.workspace.document.replace(case("two_triangles"))
    window.workspace.actions["paraview"].trigger()
    qtbot.waitUntil(seen.exists)
    assert b"von_mises" in seen.read_bytes()
