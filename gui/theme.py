"""Colours and icons, for a light or a dark window."""

from dataclasses import astuple, dataclass
from functools import cache, lru_cache
from importlib.resources import files

from PySide6.QtCore import QByteArray, QRect, QSize, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QIconEngine, QImage, QPainter, QPixmap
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


@cache
def icon(name: str) -> QIcon:
    """resources/icons/NAME.svg. `currentColor` and the light theme's colours in it follow the theme."""
    return QIcon(_ThemedIcon((files("blockfem.resources") / "icons" / f"{name}.svg").read_text(encoding="utf-8")))


class _ThemedIcon(QIconEngine):
    def __init__(self, svg: str) -> None:
        super().__init__()
        self._svg = svg

    def clone(self) -> QIconEngine:
        return _ThemedIcon(self._svg)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        painter.drawPixmap(rect, self.pixmap(rect.size() * painter.device().devicePixelRatioF(), mode, state))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        side = min(size.width(), size.height())
        return QPixmap.fromImage(_rendered(self._svg, side, colours(), mode == QIcon.Mode.Disabled))


@lru_cache(maxsize=512)
def _rendered(svg: str, side: int, theme: Colours, faded: bool) -> QImage:
    for light, themed in zip(astuple(LIGHT), astuple(theme), strict=True):
        svg = svg.replace(light, themed)
    image = QImage(max(side, 1), max(side, 1), QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setOpacity(0.35 if faded else 1)
        QSvgRenderer(QByteArray(svg.replace("currentColor", theme.ink).encode())).render(painter)
    return image
