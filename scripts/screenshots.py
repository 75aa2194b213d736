"""Follow docs/tutorial.md with the mouse and keyboard, and write its pictures to docs/images. It needs no display."""

import sys
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtTest import QTest

from blockfem.gui.app import application
from blockfem.gui.window import MainWindow

ROOT = Path(__file__).resolve().parent.parent


def tutorial(window: MainWindow) -> Iterator[str]:
    """Take the tutorial's steps, and stop with a name wherever it has a picture."""
    from support.mouse import Mouse
    from support.windows import settle

    mouse = Mouse(window)
    mouse.tool("hole")
    for text in ("0, 0", "200, 100", "100, 50", "15"):
        mouse.type(text)
    mouse.key("F")
    mouse.tool("support")
    mouse.click((0, 45))
    mouse.tool("load")
    mouse.click((200, 45))
    mouse.type("50")
    mouse.key("Esc")
    mouse.key("Esc")
    mouse.key("F")
    yield "sketch"
    mouse.tool("solve")
    settle(window)
    yield "results"
    mouse.tool("converge")
    mouse.type("100, 65")
    settle(window)
    yield "convergence"


def main() -> None:
    sys.path.insert(0, str(ROOT / "tests"))
    from support.windows import settle

    application()
    window = MainWindow()
    window.resize(1280, 720)
    window.show()
    for name in tutorial(window):
        window.workspace.canvas.leaveEvent(None)
        QTest.qWait(400)
        settle(window)
        window.grab().save(str(ROOT / "docs" / "images" / f"{name}.png"))
    window.close_without_asking()


if __name__ == "__main__":
    main()
