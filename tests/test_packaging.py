"""What a user installs: the wheel, the layers in it, and run.py."""

import ast
import importlib.util
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from support import CASES

ROOT = Path(__file__).parent.parent
FOLDERS = ("core", "cli", "gui", "resources")
QT = ("PySide6", "shiboken6", "pyqtgraph")


def sources(folder):
    return [path for path in (ROOT / folder).rglob("*") if path.is_file() and "__pycache__" not in path.parts]


def python(*words, **options):
    run = subprocess.run([sys.executable, *map(str, words)], capture_output=True, text=True, **options)
    assert run.returncode == 0, run.stderr
    return run.stdout + run.stderr


def test_the_wheel_holds_every_source_file_under_blockfem_and_builds_without_warnings(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path)
    said = python("-c", "from setuptools.build_meta import build_wheel; build_wheel('dist')", cwd=tmp_path)
    assert "Warning:" not in said
    with zipfile.ZipFile(next((tmp_path / "dist").glob("*.whl"))) as wheel:
        names = set(wheel.namelist())
        about = {name for name in names if ".dist-info/" in name}
        entry_points = wheel.read(next(name for name in about if name.endswith("entry_points.txt")))
    expected = {f"blockfem/{path.relative_to(ROOT).as_posix()}" for folder in FOLDERS for path in sources(folder)}
    assert names - about == expected
    assert any(name.endswith("LICENSE") for name in about)
    assert b"blockfem = blockfem.cli.__main__:run" in entry_points


def test_core_imports_neither_qt_nor_the_layers_above_it():
    for path in [path for path in sources("core") if path.suffix == ".py"]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
                assert not {part for name in names for part in name.split(".")} & {*QT, "gui", "cli"}, path


def test_solving_and_exporting_load_no_qt(tmp_path):
    script = (
        "import sys; from blockfem.cli.main import main; assert main(sys.argv[1:]) == 0; "
        f"assert not set({QT}) & set(sys.modules), 'Qt was imported'"
    )
    outputs = [f"--out={tmp_path / 'plate'}.{ending}" for ending in ("vtu", "csv", "inp", "txt", "toml")]
    python("-c", script, "solve", CASES / "hole.toml", *outputs, cwd=tmp_path)
    assert len(list(tmp_path.iterdir())) == len(outputs)


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    """run.py in a folder of its own, recording the commands it would run."""
    shutil.copy(ROOT / "run.py", tmp_path)
    (tmp_path / "pyproject.toml").write_text("first")
    spec = importlib.util.spec_from_file_location("launcher", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.PROGRAMS.mkdir(parents=True)
    module.PYTHON.touch()
    module.commands = []
    monkeypatch.setattr(module, "succeeds", lambda *words, **_: not module.commands.append(" ".join(map(str, words))))
    return module


def test_run_py_installs_again_only_when_it_must(launcher):
    def installs(for_tests):
        launcher.commands.clear()
        launcher.install(for_tests)
        return any("pip install" in command for command in launcher.commands)

    assert [installs(False), installs(False), installs(True), installs(True), installs(False)] == [1, 0, 1, 0, 0]
    (launcher.ROOT / "pyproject.toml").write_text("second")
    assert installs(False)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries for Qt")
def test_run_py_installs_missing_libraries_as_root_and_otherwise_names_the_command(launcher, monkeypatch, capsys):
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.setattr(launcher, "loads", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.setattr(launcher, "has_font", lambda: False)
    monkeypatch.setattr(launcher.shutil, "which", lambda name: name == "apt-get")
    command = "apt-get install -y --no-install-recommends libxcb-cursor0 fonts-dejavu-core"
    monkeypatch.setattr(launcher.os, "geteuid", lambda: 1000)
    with pytest.raises(SystemExit):
        launcher.provide_for_qt(window=True)
    assert f"sudo {command}" in capsys.readouterr().err
    assert not launcher.commands
    monkeypatch.setattr(launcher.os, "geteuid", lambda: 0)
    launcher.provide_for_qt(window=True)
    assert launcher.commands[-1] == command


def test_run_py_explains_a_python_without_venv(launcher, monkeypatch):
    monkeypatch.setattr(launcher.importlib.util, "find_spec", lambda name: None)
    monkeypatch.setattr(launcher.shutil, "which", lambda name: None)
    with pytest.raises(SystemExit, match="lacks venv or ensurepip"):
        launcher.make_environment()


def test_run_py_explains_an_old_python(monkeypatch):
    tree = ast.parse((ROOT / "run.py").read_text(encoding="utf-8"), feature_version=(3, 7))
    code = compile(tree, "run.py", "exec")
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer"), monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (3, 9, 0))
        exec(code, {})
