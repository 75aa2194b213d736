"""Each action is declared once, and from that gets its menu entry, toolbar button, shortcut and tooltip."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from . import theme


@dataclass(frozen=True)
class Command:
    """`menu` is a path such as "File" or "File/Export". `order` sorts entries; each hundred is a group of its own.

    With `toolbar`, the order there, it gets a button. A command with `checked` is a switch, and `run` is then
    called after it has flipped.
    """

    name: str
    text: str
    run: Callable[[], object]
    menu: str = ""
    order: int = 0
    toolbar: int | None = None
    shortcut: str | QKeySequence.StandardKey = ""
    icon: str = ""
    tip: str = ""
    checked: bool | None = None


class Actions(QObject):
    """The window's actions by name."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.commands: list[Command] = []
        self._actions: dict[str, QAction] = {}

    def add(self, command: Command) -> QAction:
        action = QAction(command.text, self)
        action.setObjectName(command.name)
        if isinstance(command.shortcut, str):
            action.setShortcut(QKeySequence(command.shortcut))
        else:
            action.setShortcuts(command.shortcut)
        if command.icon:
            action.setIcon(theme.icon(command.icon))
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip((command.tip or action.iconText()) + (f" ({keys})" if keys else ""))
        action.setCheckable(command.checked is not None)
        action.setChecked(bool(command.checked))
        action.triggered.connect(lambda: command.run())
        self.commands.append(command)
        self._actions[command.name] = action
        return action

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]
