import pytest
from PySide6.QtCore import Qt

from blockfem.core import load
from blockfem.core.examples import example_files
from support import CASES, case
from support.mouse import Mouse
from support.windows import click, open_path, settle


@pytest.fixture
def page(window):
    window.start(None)
    return window.start_page


def test_every_example_gets_a_picture(page, qtbot):
    def pictures():
        return [page.gallery.item(row).data(Qt.ItemDataRole.UserRole) for row in range(page.gallery.count())]

    qtbot.waitUntil(lambda: all(each is not None for each in pictures()), timeout=60_000)
    assert len({bytes(each.constBits()) for each in pictures()}) == len(example_files())


def test_an_example_opens_as_a_model_with_no_file_and_says_what_to_try(window, page, qtbot):
    gallery, document = page.gallery, window.workspace.document
    qtbot.mouseClick(
        gallery.viewport(), Qt.MouseButton.LeftButton, pos=gallery.visualItemRect(gallery.item(0)).center()
    )
    settle(window)
    assert (document.model, document.path) == (load(example_files()[0]), None)
    assert window.frame.isVisible() and "try dragging the hole" in window.banner.text


def test_the_page_leads_back_to_the_model_and_to_recent_files(window):
    for name in ("hole", "cook"):
        open_path(window, CASES / f"{name}.toml")
    for button, name in (("Back to cook.toml", "cook"), ("hole.toml", "hole")):
        Mouse(window).key("Ctrl+E")
        click(window.start_page, button)
        settle(window)
        assert window.frame.isVisible() and window.workspace.document.model == case(name)


def test_a_guided_lab_starts_from_the_page(window, page):
    click(page, window.workspace.actions["lab 1"].iconText().removeprefix("Lab "))
    settle(window)
    assert window.frame.groups["left"].slots["lab"].isVisible()


def test_a_file_named_at_launch_skips_the_page(window):
    window.start(CASES / "hole.toml")
    settle(window)
    assert window.frame.isVisible() and window.workspace.document.model == case("hole")
