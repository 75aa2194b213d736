import pytest

from blockfem.core.files.opening import open_file


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("decks")


@pytest.fixture(scope="session")
def opened(folder):
    """Opens a text as a file."""

    def open_text(text):
        (folder / "deck.txt").write_text(text, encoding="utf-8")
        return open_file(folder / "deck.txt")

    return open_text
