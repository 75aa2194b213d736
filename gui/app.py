"""Starting Qt, for the window or for drawing with no display.

Qt is imported inside the functions, so that a system that cannot load it gets a message.
"""

import gc
import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from .shell import display

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def application() -> "QApplication":
    """The running application, or a new one that needs no display."""
    from PySide6.QtWidgets import QApplication

    running = QApplication.instance()
    platform = [] if sys.platform == "win32" else ["-platform", "offscreen"]  # On Windows that one has no fonts.
    return running if isinstance(running, QApplication) else QApplication(["blockfem", *platform])


def launch(file: Path | None, home: Path | None = None) -> int:
    """Open the window, and return the exit status when it closes.

    Settings and autosaved copies go in `home`, by default the system's place for them.
    """
    try:
        refusal = display.no_display()
        app = None if refusal else _application_on_screen()
    except ImportError as failure:
        refusal, app = display.missing_library(failure), None
    if app is None:
        print(refusal, file=sys.stderr)
        return 1

    from PySide6.QtCore import QStandardPaths

    gc.disable()  # Modules make no garbage. Frozen, they are also left out of every later search for it.
    from .window import MainWindow

    gc.freeze()
    gc.enable()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C in the terminal ends the program; autosave has the model.
    sys.setswitchinterval(0.001)  # Each event has to win the interpreter back from a running task.
    window = MainWindow(home or Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation)))
    with window.faults.catching():
        window.start(file)
        return app.exec()


def _application_on_screen() -> "QApplication":
    from PySide6.QtCore import QLibraryInfo, QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    def leave_plainly(kind: QtMsgType, context: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
            print(display.platform_failure(plugins), file=sys.stderr, flush=True)
            os._exit(1)  # Qt aborts when this handler returns.

    previous = qInstallMessageHandler(leave_plainly)
    app = QApplication(["blockfem"])
    qInstallMessageHandler(previous)
    app.setApplicationName("Blockfem")
    return app
