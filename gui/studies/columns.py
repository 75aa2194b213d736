"""The columns beside a plot, which must scroll rather than clip when the panel is low."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QTextBrowser, QWidget


def text_column() -> QTextBrowser:
    column = QTextBrowser(openLinks=False)
    column.setFrameShape(QFrame.Shape.NoFrame)
    column.setMinimumWidth(150)
    column.document().setDocumentMargin(8)
    return column


def scrolling(widget: QWidget, width: int) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(widget)
    area.setFixedWidth(max(width, widget.minimumSizeHint().width() + 16))
    return area
