"""Why the window cannot open, in plain words. Qt itself would abort. Nothing here imports Qt."""

import ctypes
import os
import re
import sys
from pathlib import Path

_INSTEAD = "'blockfem solve FILE' works without a window."


def no_display() -> str | None:
    """A message if this system plainly has no screen to open a window on."""
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if named or sys.platform in ("win32", "darwin"):
        return None
    return f"Blockfem cannot open its window: there is no display. Run it on a desktop, or over ssh -X. {_INSTEAD}"


def missing_library(failure: Exception) -> str:
    """The message for a failure to load Qt or one of its plugins."""
    name = re.search(r"lib[\w.+-]+\.so[.0-9]*", str(failure))
    cause = f"the system library {name[0]} is missing" if name else f"Qt does not load ({failure})"
    remedy = "Install it with the system's package manager; 'python run.py' gives the command"
    return f"Blockfem cannot open its window: {cause}. {remedy if name else 'Install Blockfem again'}. {_INSTEAD}"


def platform_failure(plugins: Path) -> str:
    """The message for when Qt could start none of its platform `plugins`."""
    wanted, display = os.environ.get("QT_QPA_PLATFORM", ""), os.environ.get("DISPLAY", "")
    xcb = plugins / "platforms" / "libqxcb.so"
    if wanted not in ("", "xcb") or not xcb.exists():
        cause = f"Qt cannot start its platform '{wanted or sys.platform}'. Check QT_QPA_PLATFORM and the installation."
    else:
        try:
            ctypes.CDLL(str(xcb))
        except OSError as failure:
            return missing_library(failure)
        cause = f"the display '{display}' does not answer. Check DISPLAY." if display else "there is no display."
    return f"Blockfem cannot open its window: {cause} {_INSTEAD}"
