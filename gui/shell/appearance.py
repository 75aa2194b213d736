"""The light and the dark look of the widgets, which are the same on every system."""

from dataclasses import asdict, dataclass
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QActionGroup, QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from .. import theme
from ..actions import Command
from ..state.workspace import Workspace


@dataclass(frozen=True)
class _Chrome:
    window: str
    base: str
    stripe: str
    button: str
    line: str
    hover: str
    chosen: str
    muted: str
    rim: str


_LIGHT = _Chrome("#f4f6f9", "#ffffff", "#f7f9fb", "#fcfdfe", "#d8dee6", "#e6ebf1", "#d7e7fa", "#5d6b7a", "#b0b9c4")
_DARK = _Chrome("#242930", "#1b1f24", "#20252b", "#323942", "#3a424c", "#323942", "#27456a", "#9aa6b3", "#55606c")
_SCHEMES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}

_SHEET = """
QMenuBar {{ background: {window}; border: 0; }}
QMenuBar::item {{ padding: 4px 9px; background: transparent; border-radius: 4px; }}
QMenuBar::item:selected {{ background: {hover}; }}
QMenu {{ background: {base}; border: 1px solid {line}; padding: 4px; }}
QMenu::item {{ padding: 3px 22px 3px 12px; border-radius: 4px; }}
QMenu::item:selected {{ background: {chosen}; }}
QMenu::item:disabled {{ color: {faint}; background: transparent; }}
QMenu::icon, QMenu::indicator {{ left: 5px; }}
QMenu::icon:checked {{ background: {chosen}; border-radius: 3px; padding: 2px; }}
QMenu::separator {{ height: 1px; background: {line}; margin: 3px 6px; }}
QLineEdit {{ background: {base}; border: 1px solid {rim}; border-radius: 2px; padding: 1px 0; }}
QLineEdit:focus {{ border-color: {accent}; }}
QLineEdit:disabled {{ background: {window}; border-color: {line}; }}
QCheckBox::indicator:unchecked {{ background: {base}; border: 1px solid {faint}; width: 12px; height: 12px; }}
QCheckBox::indicator:unchecked:focus {{ border-color: {accent}; }}
QCheckBox::indicator:unchecked:disabled {{ background: {window}; border-color: {line}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QToolTip {{ color: {ink}; background: {base}; border: 1px solid {line}; padding: 3px; }}
QSplitter::handle {{ background: {line}; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: 0; }}
QStatusBar QProgressBar {{ border: 0; border-radius: 3px; background: {line}; max-height: 6px; }}
QStatusBar QProgressBar::chunk {{ border-radius: 3px; background: {accent}; }}
#tools {{ background: {window}; border: 0; border-bottom: 1px solid {line}; padding: 1px 6px 3px; spacing: 1px; }}
#tools::separator {{ background: {line}; width: 1px; margin: 8px 5px; }}
#tools > QToolButton, QToolButton#flat {{ border: 1px solid transparent; border-radius: 5px; padding: 1px; }}
#tools > QToolButton[labelled="true"] {{ min-width: 42px; padding: 2px 1px 1px; }}
#tools > QToolButton:hover, QToolButton#flat:hover {{ background: {hover}; }}
#tools > QToolButton:checked, #tools > QToolButton:pressed, QToolButton#flat:checked {{ background: {chosen}; }}
QToolButton#flat:focus {{ border-color: {accent}; }}
#bar {{ border-bottom: 1px solid {line}; }}
#bar > QTabBar::tab {{
    background: transparent; color: {muted}; border: 0; border-bottom: 2px solid transparent; padding: 8px 11px 7px;
}}
#bar > QTabBar::tab:hover {{ color: {ink}; }}
#bar > QTabBar[open="true"]::tab:selected {{ color: {ink}; border-bottom-color: {accent}; }}
#bar > QTabBar::tab:selected:focus {{ background: {hover}; }}
#bar > QTabBar#views::tab {{ padding: 8px 14px 7px; font-weight: 600; }}
#banner {{ background: {base}; border: 1px solid {accent}; border-left-width: 4px; border-radius: 5px; }}
#banner[severity="warning"] {{ border-color: {warning}; }}
#banner[severity="error"] {{ border-color: {error}; }}
#welcome {{ background: {window}; border-right: 1px solid {line}; }}
#welcome QPushButton {{ text-align: left; border: 1px solid transparent; border-radius: 5px; padding: 6px 8px; }}
#welcome QPushButton:hover {{ background: {hover}; }}
#welcome QPushButton:focus {{ border-color: {accent}; outline: 0; }}
#welcome QPushButton#first {{ background: {chosen}; font-weight: 600; }}
#offer {{ background: {window}; border: 1px solid {warning}; border-left-width: 4px; border-radius: 5px; }}
QLabel#muted {{ color: {muted}; }}
QLabel#alarming {{ color: {error}; }}
"""


class Appearance(QObject):
    """Keeps the application in the theme chosen under View, which by default is the system's."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._settings = workspace, workspace.settings
        self._choice = choice if (choice := str(self._settings.value("theme"))) in _SCHEMES else "system"
        group = QActionGroup(self)
        for order, (name, text) in enumerate(zip(_SCHEMES, ("Follow the &system", "&Light", "&Dark"), strict=True)):
            run = partial(self.choose, name)
            command = Command(f"theme {name}", text, run, "View/Theme", 950 + order, checked=name == self._choice)
            group.addAction(workspace.actions.add(command))
        self.choose(self._choice)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)

    def choose(self, choice: str) -> None:
        self._choice = choice
        self._settings.setValue("theme", choice)
        QGuiApplication.styleHints().setColorScheme(_SCHEMES[choice])  # For the title bar and the system's dialogs.
        self._apply()

    def _apply(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = system_is_dark if self._choice == "system" else self._choice == "dark"
        colours, chrome = (theme.DARK, _DARK) if dark else (theme.LIGHT, _LIGHT)
        sheet = _SHEET.format(**asdict(colours), **asdict(chrome))
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        if sheet != application.styleSheet():
            if not application.styleSheet():
                application.setStyle("Fusion")
            application.setPalette(_palette(colours, chrome))
            application.setStyleSheet(sheet)
            self._workspace.theme_changed.emit()


def _palette(colours: theme.Colours, chrome: _Chrome) -> QPalette:
    palette, role = QPalette(QColor(chrome.button), QColor(chrome.window)), QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    for colour, roles in (
        (colours.ink, texts),
        (chrome.base, (role.Base, role.ToolTipBase)),
        (chrome.stripe, (role.AlternateBase,)),
        (chrome.chosen, (role.Highlight,)),
        (chrome.line, (role.Mid,)),
        (chrome.hover, (role.Midlight,)),
        (chrome.muted, (role.PlaceholderText,)),
        (colours.accent, (role.Link, role.LinkVisited, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.faint))
    return palette
