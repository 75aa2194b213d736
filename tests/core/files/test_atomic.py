"""A save that fails, or is killed, harms nothing."""

import errno
import os
import subprocess
import sys

import pytest

from blockfem.core import ModelError
from blockfem.core.files import atomic

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, permissions or limits")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "a.toml").write_text("old")
    return tmp_path / "a.toml"


def assert_unharmed(old):
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])


@pytest.mark.parametrize(
    ("code", "message"),
    [(errno.ENOSPC, "disk is full"), (errno.EROFS, "folder is read-only"), (errno.EIO, "Try again")],
)
def test_a_failure_half_way_has_a_message_and_leaves_the_old_file(old, code, message):
    with pytest.raises(ModelError, match=f"'a.toml' cannot be written: .*{message}"), atomic.replacing(old) as new:
        new.write_text("ha")
        raise OSError(code, os.strerror(code))
    assert_unharmed(old)


def test_a_read_only_file_a_folder_and_a_missing_folder_are_refused(old):
    old.chmod(0o444)
    for path, message in ((old, "file is read-only"), (old.parent, "a folder"), (old.parent / "no" / "b", "no folder")):
        with pytest.raises(ModelError, match=message):
            atomic.write_text(path, "new")
    assert_unharmed(old)


def test_a_file_held_by_another_program_is_tried_again_and_then_refused(old, monkeypatch):
    replace, failures = os.replace, [7]

    def held(source, target):
        failures[0] -= 1
        if failures[0] >= 0:
            raise PermissionError(errno.EACCES, "in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(atomic.time, "sleep", lambda seconds: None)
    with pytest.raises(ModelError, match="another program has it open"):
        atomic.write_text(old, "new")
    assert_unharmed(old)
    atomic.write_text(old, "new")
    assert old.read_text() == "new"


@posix_only
def test_a_link_stays_a_link_and_permissions_are_kept(old):
    old.chmod(0o640)
    (link := old.with_name("link.toml")).symlink_to(old)
    atomic.write_text(link, "new\r\n")
    assert (link.is_symlink(), old.read_bytes(), old.stat().st_mode & 0o777) == (True, b"new\r\n", 0o640)


def test_a_process_killed_while_writing_leaves_the_old_file(old):
    script = (
        "import sys, pathlib; from blockfem.core.files.atomic import replacing\n"
        "with replacing(pathlib.Path(sys.argv[1])) as new:\n"
        "    new.write_text('half'); print(flush=True); input()"
    )
    with subprocess.Popen([sys.executable, "-c", script, old], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert child.stdout.readline()
        child.kill()
    assert old.read_text() == "old"
