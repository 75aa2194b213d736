"""Every kind of file is known by its content, and every failure is a ModelError."""

import os
import shutil
from pathlib import Path

import pytest

from blockfem.core import ModelError, load, save
from blockfem.core.files import opening
from blockfem.core.files.opening import open_file
from support import CASES

SQUARE = Path(__file__).parent / "model_file" / "format_1" / "square.msh"
ABAQUS = "*Heading\n3\n*Node\n1, 0, 0\n2, 1, 0\n3, 0, 1\n*Element, type=CPS3\n1, 1, 2, 3\n"


@pytest.mark.parametrize(
    "name", ["two_triangles.toml", "two_triangles_cst.txt", "truss.inp", "hole_meshgen.txt", SQUARE]
)
@pytest.mark.parametrize(
    ("saved_as", "encoding"),
    [("مدل من.TOML", "utf-8-sig"), ("a b.INP", "utf-16"), ("plain", "cp1256"), ("a.msh", "utf-16-be")],
)
def test_neither_name_nor_encoding_matters(tmp_path, name, saved_as, encoding):
    (tmp_path / saved_as).write_text((CASES / name).read_text(), encoding=encoding, newline="\r\n")
    assert open_file(tmp_path / saved_as) == open_file(CASES / name)
    assert open_file(CASES / name).native == str(name).endswith(".toml")


def test_an_abaqus_file_and_a_model_file_with_no_format_key(tmp_path):
    (tmp_path / "a.txt").write_text(ABAQUS)
    (tmp_path / "b.txt").write_text("# mine\n\n[points]\nA = [1, 2]")
    assert open_file(tmp_path / "a.txt").model.mesh.cell_count == 1
    assert load(tmp_path / "b.txt").points == {"A": (1, 2)}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (bytes(range(256)), "binary"),
        (b"PK\x03\x04....", "archive"),
        (b"%PDF-1.7", "PDF"),
        (b"{\\rtf1\\ansi format = 1}", "plain text"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"Dear class,\nthe homework is due.\n", "no file that Blockfem knows"),
        (b"format = 1\n[points]\nA = [0,", "cut short"),
    ],
)
def test_what_holds_no_model_is_refused_plainly(tmp_path, content, message):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(ModelError, match=message):
        load(tmp_path / "a")


def test_what_is_no_ordinary_file_of_a_usable_size_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(opening, "MAX_BYTES", 100)
    paths = {tmp_path / "no": "no such file", tmp_path: "a folder", "a\0b": "name", CASES / "hole.toml": "limit"}
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe")
        paths[tmp_path / "pipe"] = "pipe"
    for path, message in paths.items():
        with pytest.raises(ModelError, match=message):
            load(path)


def test_load_passes_import_warnings_to_python():
    with pytest.warns(UserWarning, match="hole_meshgen.txt: .*only a mesh") as caught:
        load(CASES / "hole_meshgen.txt")
    assert caught[0].filename == __file__


def naming(folder, name):
    (folder / "model.toml").write_text(f"format = 1\n\n[mesh]\nfile = {name}\n", encoding="utf-8")
    return open_file(folder / "model.toml")


@pytest.mark.parametrize("name", ["'my meshes/ورق.MSH'", r"'my meshes\ورق.MSH'"])
def test_a_named_mesh_is_found_from_the_model_file_and_saving_embeds_it(tmp_path, name):
    (tmp_path / "my meshes").mkdir()
    shutil.copy(SQUARE, tmp_path / "my meshes" / "ورق.MSH")
    model = naming(tmp_path, name).model
    shutil.rmtree(tmp_path / "my meshes")
    save(model, tmp_path / "whole.toml")
    assert load(tmp_path / "whole.toml") == model == load(SQUARE)


def test_only_the_mesh_is_taken_from_a_named_job_or_deck(tmp_path):
    (tmp_path / "job.inp").write_text(ABAQUS + "*Boundary\n1, 1, 2\n")
    shutil.copy(CASES / "two_triangles_cst.txt", tmp_path)
    job, deck = naming(tmp_path, "'job.inp'"), naming(tmp_path, "'two_triangles_cst.txt'")
    assert [(each.model.mesh.cell_count, each.model.supports) for each in (job, deck)] == [(1, ()), (2, ())]
    assert "Only the mesh is taken" in deck.problems[0].message


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("'gone.msh'", "no such file"),
        ("'model.toml'", "It is not a gmsh"),
        ("''", "a folder"),
        ("'truss.inp'", "no plane mesh"),
        (r'"meshes\test.msh"', "backslash"),
    ],
)
def test_a_named_mesh_that_cannot_be_used_is_refused_at_its_line(tmp_path, name, message):
    shutil.copy(CASES / "truss.inp", tmp_path)
    with pytest.raises(ModelError, match=rf"Line 4, \[mesh\]: .*{message}"):
        naming(tmp_path, name)
