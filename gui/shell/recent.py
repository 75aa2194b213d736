"""The files opened or saved lately, shared by all windows."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

from ..widgets.parts import literal

_MOST = 10


class Recent:
    def __init__(self, settings: QSettings) -> None:
        self._settings = settings

    @property
    def paths(self) -> list[Path]:
        """Newest first. Whether they still exist is not asked, since a lost network disk would stall the window."""
        self._settings.sync()
        try:
            return [Path(name) for name in json.loads(str(self._settings.value("recent")))]
        except (ValueError, TypeError):
            return []

    def add(self, path: Path) -> None:
        names = [str(each) for each in dict.fromkeys([path, *self.paths])]
        self._settings.setValue("recent", json.dumps(names[:_MOST]))

    def clear(self) -> None:
        self._settings.remove("recent")

    def fill(self, menu: QMenu, open_path: Callable[[Path], object]) -> None:
        """Make `menu` list the files as they are now."""
        menu.clear()
        paths = self.paths
        for path in paths:
            menu.addAction(literal(f"{path.name}   ({path.parent})"), partial(open_path, path))
        menu.addSeparator()
        menu.addAction("Clear this list" if paths else "No recent files", self.clear).setEnabled(bool(paths))
