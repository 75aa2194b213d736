"""Finding ParaView where each system's installer puts it."""

import os
import re
import shutil
import sys
from pathlib import Path


def find_paraview() -> Path | None:
    """The program on the search path, or else the newest one in the usual places."""
    if found := shutil.which("paraview"):
        return Path(found)
    installed = [path for folder, pattern in _places() for path in folder.glob(pattern) if os.access(path, os.X_OK)]
    return max(installed, key=_version, default=None)


def _places() -> list[tuple[Path, str]]:
    system, home = sys.platform, Path.home()
    if system.startswith("win"):
        roots = filter(None, map(os.environ.get, ("ProgramW6432", "ProgramFiles", "LOCALAPPDATA")))
        return [(Path(root), "ParaView*/bin/paraview.exe") for root in roots]
    if system.startswith("darwin"):
        return [(root / "Applications", "ParaView*.app/Contents/MacOS/paraview") for root in (Path("/"), home)]
    unpacked = [(root, "[Pp]ara[Vv]iew*/bin/paraview") for root in (Path("/opt"), Path("/usr/local"), home)]
    flatpaks = (Path("/var/lib/flatpak"), home / ".local/share/flatpak")
    return unpacked + [(root / "exports/bin", "org.paraview.ParaView") for root in flatpaks]


def _version(path: Path) -> list[int]:
    names = re.findall(r"paraview[- ]?([0-9.]+)", str(path).lower())
    return [int(number) for number in re.findall("[0-9]+", names[-1])] if names else []
