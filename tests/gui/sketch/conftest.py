import pytest

from support.mouse import Mouse


@pytest.fixture
def mouse(window):
    """On an empty sheet from (0, 0) to (200, 120), whose grid has steps of 5."""
    mouse = Mouse(window)
    mouse.told = []
    window.workspace.told.connect(lambda text, _: mouse.told.append(text))
    mouse.look((0, 0), (200, 120))
    return mouse


@pytest.fixture
def document(window):
    return window.workspace.document


@pytest.fixture
def show(mouse, document):
    """Opens a model on that sheet."""

    def shown(model):
        document.replace(model)
        mouse.look((0, 0), (200, 120))
        mouse.canvas.repaint()
        return model

    return shown
