"""Run Blockfem from this folder, setting up a private environment in .venv the first time.

python run.py            open the window
python run.py ARGS...    the same as: blockfem ARGS...
python run.py test       run the tests, with no display; further arguments go to pytest
"""

# Only the standard library, and only syntax that Python 3.7 reads, so that an old Python gets to the message below.
import ctypes
import hashlib
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
if sys.version_info < OLDEST_PYTHON:
    sys.exit(
        f"Blockfem needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
        "Install a newer Python from python.org, and start run.py with that."
    )

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
STAMP = ENVIRONMENT / "blockfem-installed.txt"

# What Qt loads on Linux, with its package on Debian or Ubuntu and on Arch. dnf and zypper find it by its own name.
DRAWING_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
WINDOW_LIBRARIES = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}
FONT = "a font"
INSTALLERS = {
    "apt-get": (["install", "-y", "--no-install-recommends"], "fonts-dejavu-core"),
    "dnf": (["install", "-y"], "dejavu-sans-fonts"),
    "zypper": (["install", "-y"], "dejavu-fonts"),
    "pacman": (["-S", "--needed", "--noconfirm"], "ttf-dejavu"),
}
"""Each package manager's words for installing, and its package of a font."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: object, quietly: bool = False) -> bool:
    """Run a step of the set-up. It talks on standard error, since standard output may be read as JSON."""
    output = subprocess.DEVNULL if quietly else sys.stderr
    settings = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    try:
        words = list(map(str, command))
        return subprocess.call(words, stdin=subprocess.DEVNULL, stdout=output, stderr=output, env=settings) == 0
    except OSError:
        return False


def install_as_root(command: list[str]) -> bool:
    if not (command and sys.platform == "linux" and os.geteuid() == 0):
        return False
    say(f"Installing system packages: {shlex.join(command)}")
    if command[0] == "apt-get":
        succeeds("apt-get", "update", "-qq")
    return succeeds(*command)


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def has_font() -> bool:
    folders = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.fonts", "~/.local/share/fonts")
    return any(any(Path(os.path.expanduser(folder)).rglob("*.[ot]t[fc]")) for folder in folders)


def install_command(missing: list[str]) -> list[str]:
    """The command that installs these libraries and the font here; empty if the package manager is unknown."""
    manager = next((name for name in INSTALLERS if shutil.which(name)), None)
    if manager is None:
        return []
    words, font = INSTALLERS[manager]
    packages = {FONT: font}
    for library, (debian, arch) in {**DRAWING_LIBRARIES, **WINDOW_LIBRARIES}.items():
        packages[library] = {"apt-get": debian, "pacman": arch}.get(manager, f"{library}()(64bit)")
    return [manager, *words, *dict.fromkeys(packages[name] for name in missing)]


def provide_for_qt(window: bool) -> None:
    """Install what Qt lacks on Linux, or else say how to. Without it Qt would abort, or draw no text."""
    wanted = [*DRAWING_LIBRARIES, *(WINDOW_LIBRARIES if window else ())]
    missing = [library for library in wanted if not loads(library)] + ([] if has_font() else [FONT])
    command = install_command(missing)
    if not missing or install_as_root(command):
        return
    remedy = f"Install with:\n    sudo {shlex.join(command)}" if command else "Install with your package manager."
    say(f"Qt needs what this system lacks: {', '.join(missing)}. {remedy}")
    spared = {FONT, *(WINDOW_LIBRARIES if os.environ.get("WAYLAND_DISPLAY") else ())}
    if set(missing) - spared:
        sys.exit(1)


def make_environment() -> None:
    if not all(importlib.util.find_spec(module) for module in ("venv", "ensurepip")):
        package = f"python{sys.version_info[0]}.{sys.version_info[1]}-venv"
        if not (shutil.which("apt-get") and install_as_root(["apt-get", *INSTALLERS["apt-get"][0], package])):
            sys.exit(
                "This Python lacks venv or ensurepip, so it cannot make a private environment. On Debian or Ubuntu:\n"
                f"    sudo apt-get install {package}\nElsewhere, install Python from python.org."
            )
    say(f"Making a private environment in {ENVIRONMENT}")
    if not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit(f"{ENVIRONMENT} could not be made. Copy Blockfem's folder to a place where you can write.")


def install(for_tests: bool) -> None:
    """Install Blockfem, unless that was done for this pyproject.toml in this place."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = STAMP.read_text().split() if STAMP.is_file() and PYTHON.is_file() else []
    if state in stamp and ("test" in stamp or not for_tests):
        return
    if not succeeds(PYTHON, "-c", f"import pip, sys; sys.exit(sys.version_info < {OLDEST_PYTHON})", quietly=True):
        make_environment()
    say("Installing Blockfem and its libraries. This takes a few minutes the first time.")
    target = f"{ROOT}[test]" if for_tests else ROOT
    if not succeeds(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target):
        sys.exit(
            "The installation failed, as pip says above. Check the network and the free disk space, and try again."
        )
    STAMP.write_text(f"{state} test" if for_tests else state)


def main(words: list[str]) -> int:
    first = words[0] if words else ""
    testing = first == "test"
    window = first not in ("test", "solve", "mesh", "converge", "examples") and not first.startswith("-")
    draws = any(word.lower().endswith((".png", ".svg", ".pdf", ".html")) for word in words)
    if sys.platform == "linux" and (window or testing or draws):
        provide_for_qt(window)
    install(testing)
    if testing:
        settings = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
        return subprocess.call([str(PYTHON), "-P", "-m", "pytest", *words[1:]], cwd=ROOT, env=settings)
    command = [str(PROGRAMS / "blockfem"), *words]
    if os.name != "nt":  # There, exec would return to the prompt while the program still runs.
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
