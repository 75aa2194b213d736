"""Fixtures that send small systems down the paths that large ones take."""

import pytest

from blockfem.core.analysis.solvers import banded, schedule


@pytest.fixture
def many_tasks(monkeypatch):
    monkeypatch.setattr(banded, "MOST_TERMS", 0)
    monkeypatch.setattr(schedule, "TASK", 200)


@pytest.fixture(params=["banded", "multifrontal", "threads"])
def method(request, monkeypatch):
    if request.param == "banded":
        monkeypatch.setattr(banded, "MOST_WORK", float("inf"))
    elif request.param == "multifrontal":
        monkeypatch.setattr(banded, "MOST_TERMS", 0)
    else:
        request.getfixturevalue("many_tasks")
