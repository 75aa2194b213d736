"""Small widgets, and ways to show a user's text as it is."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QBoxLayout, QLabel, QTabBar, QToolButton, QWidget

from .. import theme

Box = TypeVar("Box", bound=QBoxLayout)


def tight(layout: Box) -> Box:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    return layout


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    """A label that never takes its text for markup. One that wraps takes the width it is given."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    if wrap:
        label.setWordWrap(True)
        label.setMinimumWidth(1)
    return label


def muted_label(text: str = "", wrap: bool = False) -> QLabel:
    label = plain_label(text, wrap)
    label.setObjectName("muted")
    return label


def heading(text: str, size: float = 1.0, style: str = "") -> QLabel:
    label = plain_label(text)
    label.setObjectName(style)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * size)
    label.setFont(font)
    return label


def restyle(widget: QWidget) -> None:
    """Look up the widget's style again, after a change to its name or a property."""
    widget.style().unpolish(widget)
    widget.style().polish(widget)
    widget.update()


def flat_button(icon: str, tip: str, run: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setObjectName("flat")
    button.setIcon(theme.icon(icon))
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    button.clicked.connect(lambda: run())
    return button


def flat_tabs() -> QTabBar:
    tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
    tabs.setProperty("open", True)
    return tabs


def literal(text: str) -> str:
    """The text for a menu entry or a button, where a lone & would mark a key."""
    return text.replace("&", "&&")


class ElidedLabel(QLabel):
    """One line of plain text that gives way to its neighbours."""

    def minimumSizeHint(self) -> QSize:
        return QSize(40, self.fontMetrics().height() + 6)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width())
        with QPainter(self) as painter:
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)


def as_tip(text: str) -> str:
    """A tooltip that shows any text as it is."""
    return f"<qt>{html.escape(text)}</qt>"
