"""Starting Qt, for the window or for drawing with no display."""

from pathlib import Path

from PySide6.QtWidgets import QApplication

from ..core import load
from .window import MainWindow


def application() -> QApplication:
    """The running application, or a new one that needs no display."""
    running = QApplication.instance()
    return running if isinstance(running, QApplication) else QApplication(["blockfem", "-platform", "offscreen"])


def launch(file: Path | None) -> int:
    """Open the window, and return the exit status when it closes."""
    app = QApplication(["blockfem"])
    window = MainWindow()
    window.show()
    if file is not None:
        window.workspace.document.replace(load(file), file)
    return app.exec()
