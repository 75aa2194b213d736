"""Colours and icons, for a light or a dark window."""

from dataclasses import dataclass
from importlib.resources import files

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer


@dataclass(frozen=True)
class Colours:
    """What the canvas and the plots draw with. Tension and compression stay apart for colour-blind eyes."""

    background: str
    grid: str
    ink: str
    faint: str
    block: str
    accent: str
    support: str
    load: str
    heat: str
    error: str
    warning: str
    tension: str
    compression: str


LIGHT = Colours(
    "#ffffff", "#e9edf2", "#1f2933", "#8794a3", "#dfe9f5", "#0b6bcb",
    "#0f766e", "#c2410c", "#be185d", "#c81e1e", "#b26a00", "#d55e00", "#0072b2",
)  # fmt: skip
DARK = Colours(
    "#1b1f24", "#292f37", "#e4e9ef", "#7d8996", "#2b3a4d", "#5aa9ff",
    "#4fd1c0", "#ff9a5c", "#f47fb5", "#ff6b6b", "#f2b84b", "#ff8a3d", "#56b4e9",
)  # fmt: skip


def colours() -> Colours:
    """The set that goes with the application's palette."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def icon(name: str) -> QIcon:
    """resources/icons/NAME.svg, with `currentColor` as the ink of the theme."""
    text = (files("blockfem.resources") / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    pixmap = QPixmap(96, 96)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(text.replace("currentColor", colours().ink).encode())).render(painter)
    return QIcon(pixmap)
