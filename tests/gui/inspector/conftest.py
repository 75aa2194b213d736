from pathlib import Path

import pytest

from blockfem.core import load
from support.properties import Form
from support.windows import settle

TESTS = Path(__file__).parents[2]


@pytest.fixture
def document(window):
    return window.workspace.document


@pytest.fixture
def form(window):
    return Form(window)


@pytest.fixture
def show(window, document):
    """Puts a model in the window, or that of a file in tests/cases, and selects items."""

    def shown(model, *items):
        document.replace(load(TESTS / "cases" / f"{model}.toml") if isinstance(model, str) else model)
        document.select(items)
        settle(window)
        return document.model

    return shown
