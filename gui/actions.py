"""Each action is declared once, and from that gets its menu entry, toolbar button, shortcut and tooltip."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from . import theme

Keys = str | QKeySequence.StandardKey


@dataclass(frozen=True)
class Command:
    """`menu` is a path such as "File" or "File/Export". `order` sorts entries; each hundred is a group of its own.

    With `toolbar`, the order there, it gets a button. A command with `checked` is a switch, and `run` is then
    called after it has flipped. `label` is a shorter text for the button.
    """

    name: str
    text: str
    run: Callable[[], object]
    menu: str = ""
    order: int = 0
    toolbar: int | None = None
    shortcut: Keys | tuple[Keys, ...] = ""
    icon: str = ""
    tip: str = ""
    checked: bool | None = None
    label: str = ""


class Actions(QObject):
    """The window's actions by name."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.commands: list[Command] = []
        self._actions: dict[str, QAction] = {}

    def add(self, command: Command) -> QAction:
        action = QAction(command.text, self)
        action.setObjectName(command.name)
        action.setMenuRole(QAction.MenuRole.NoRole)  # Or macOS moves it to the application menu, going by its text.
        action.setShortcuts(_sequences(command.shortcut))
        if command.icon:
            action.setIcon(theme.icon(command.icon))
        set_tip(action, command.tip or action.iconText())
        if command.label:
            action.setIconText(command.label)
        action.setCheckable(command.checked is not None)
        action.setChecked(bool(command.checked))
        action.triggered.connect(lambda: command.run())
        self.commands.append(command)
        self._actions[command.name] = action
        return action

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]


def keys_of(action: QAction) -> str:
    """The action's main shortcut, as this system writes it."""
    return action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)


def set_tip(action: QAction, tip: str) -> None:
    """Give the action a tooltip that ends with its shortcut."""
    action.setToolTip(f"{tip} ({keys})" if (keys := keys_of(action)) else tip)


def _sequences(shortcut: Keys | tuple[Keys, ...]) -> list[QKeySequence]:
    """Each key once, since Qt runs nothing for a key that is bound twice."""
    found: dict[str, QKeySequence] = {}
    for keys in shortcut if isinstance(shortcut, tuple) else (shortcut,):
        for sequence in [QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys):
            found[sequence.toString()] = sequence
    return [sequence for text, sequence in found.items() if text]
