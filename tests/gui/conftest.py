import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from blockfem.gui.window import MainWindow


@pytest.fixture
def open_window(qtbot, tmp_path_factory):
    """Makes windows that share one fresh folder of settings and autosaved copies, and closes them after the test."""
    home, windows = tmp_path_factory.mktemp("home"), []

    def opened():
        windows.append(shown := MainWindow(home))
        shown.show()
        qtbot.waitUntil(shown.isActiveWindow)
        return shown

    opened.home = home
    yield opened
    for each in windows:
        each.close_without_asking()
        each.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(open_window):
    """A window with a new model, shown."""
    return open_window()
