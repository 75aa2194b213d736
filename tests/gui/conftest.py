import pytest

from blockfem.gui.window import MainWindow


@pytest.fixture
def window(qtbot):
    """An empty window, shown."""
    shown = MainWindow()
    shown.show()
    qtbot.waitExposed(shown)
    yield shown
    shown.workspace.document.history.setClean()
    shown.close()
    shown.deleteLater()
