"""The menus and the toolbar, laid out from the Commands."""

from itertools import groupby

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from ..actions import Actions

MENUS = ("File", "Edit", "View", "Model", "Analyse", "Help")
_SUBMENU_ORDER = {"File/Open recent": 20, "File/Export": 200}
"""Any other submenu stands where its first entry would."""
_FIRST_LABELLED = 200


def add_menus(window: QMainWindow, actions: Actions) -> dict[str, QMenu]:
    """Fill the menu bar, and return the menus by their paths. Shortcuts work for commands in no menu too."""
    entries: dict[str, list[tuple[int, QMenu | str]]] = {name: [] for name in MENUS}
    menus = {name: window.menuBar().addMenu(f"&{name}") for name in MENUS}

    def entries_of(path: str, order: int) -> list[tuple[int, QMenu | str]]:
        if path not in menus:
            parent, _, title = path.rpartition("/")
            menus[path], entries[path] = QMenu(title, window), []
            entries_of(parent, order).append((order, menus[path]))
        return entries[path]

    for path, order in _SUBMENU_ORDER.items():
        entries_of(path, order)
    for command in sorted(actions.commands, key=lambda each: each.order):
        window.addAction(actions[command.name])
        if command.menu:
            entries_of(command.menu, command.order).append((command.order, command.name))
    for path, menu in menus.items():
        for _, group in groupby(sorted(entries[path], key=lambda entry: entry[0]), lambda entry: entry[0] // 100):
            if not menu.isEmpty():
                menu.addSeparator()
            for _, entry in group:
                menu.addAction(actions[entry] if isinstance(entry, str) else entry.menuAction())
        _mark_submenus(menu)
    return menus


def mnemonic(text: str) -> str:
    """The letter that chooses the menu entry with this text; empty if it has none."""
    return text.replace("&&", "").partition("&")[2][:1].lower()


def _mark_submenus(menu: QMenu) -> None:
    """Give each submenu the first letter of its title that no other entry answers to."""
    for action in menu.actions():
        if QMenu.menuInAction(action):
            title, used = action.text(), {mnemonic(each.text()) for each in menu.actions()}
            if free := next((letter for letter in title if letter.isalpha() and letter.lower() not in used), ""):
                action.setText(title.replace(free, f"&{free}", 1))


def add_toolbar(window: QMainWindow, actions: Actions) -> QToolBar:
    """Files and undo are known by their icons; every tool has its name under it."""
    bar = window.addToolBar("Tools")
    bar.setObjectName("tools")
    bar.setMovable(False)
    bar.setIconSize(QSize(22, 22))
    bar.toggleViewAction().setVisible(False)
    placed = sorted((each.toolbar, each.name) for each in actions.commands if each.toolbar is not None)
    small = bar.font()
    small.setPointSizeF(small.pointSizeF() * 0.9)
    for _, group in groupby(placed, lambda entry: entry[0] // 100):
        if bar.actions():
            bar.addSeparator()
        for order, name in group:
            bar.addAction(actions[name])
            button = bar.widgetForAction(actions[name])
            if isinstance(button, QToolButton) and order >= _FIRST_LABELLED:
                button.setProperty("labelled", True)
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
                button.setFont(small)
    return bar
