"""The examples as cards. Their pictures are drawn one by one after the window is up, and kept for the next launch."""

import re
from pathlib import Path

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from ...core.examples import example_files
from ..state.workspace import Workspace
from .parts import as_tip

_NARROWEST = 190
_GAP = 6
_PICTURE, _CAPTION = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1


class Gallery(QListWidget):
    chosen = Signal(object)
    """The Path of an example."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setMovement(QListWidget.Movement.Static)
        self._workspace = workspace
        self.paths: list[Path] = []
        self.setAccessibleName("Examples")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Card(self))
        self.setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.itemClicked.connect(lambda item: self.chosen.emit(self.paths[self.row(item)]))

    def showEvent(self, event: QShowEvent) -> None:
        if not self.paths:
            self.paths = example_files()
            for path in self.paths:
                text = path.read_text(encoding="utf-8")
                caption, title = text.partition("\n")[0].lstrip("# "), re.findall(r'^title = "(.*)"', text, re.M)[0]
                item = QListWidgetItem(title, self)
                item.setData(_CAPTION, caption)
                item.setToolTip(as_tip(caption))

    def resizeEvent(self, event: QResizeEvent) -> None:
        room = self.width() - self.verticalScrollBar().sizeHint().width() - 4
        width = room // max(room // _NARROWEST, 1)
        self.setGridSize(QSize(width, round(0.58 * width) + 4 * self.fontMetrics().height() + 22))
        super().resizeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.currentRow() >= 0:
            self.chosen.emit(self.paths[self.currentRow()])
        else:
            super().keyPressEvent(event)


class _Card(QStyledItemDelegate):
    def __init__(self, gallery: Gallery) -> None:
        super().__init__(gallery)
        self._gallery = gallery

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return self._gallery.gridSize()

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        card, palette, line = (
            option.rect.adjusted(_GAP, _GAP, -_GAP, -_GAP),
            option.palette,
            option.fontMetrics.height(),
        )
        lit = option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus)
        words = QRect(card.left() + 9, card.bottom() - 4 * line - 8, card.width() - 18, 4 * line + 4)
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        if picture := index.data(_PICTURE):
            room = QRectF(card.left() + 3, card.top() + 3, card.width() - 6, words.top() - card.top() - 5)
            shown = QRectF(
                room.topLeft(), picture.size().scaled(room.size().toSize(), Qt.AspectRatioMode.KeepAspectRatio)
            )
            shown.moveCenter(room.center())
            painter.drawImage(shown, picture)
        painter.setPen(QPen(palette.link(), 2) if lit else QPen(palette.mid(), 1))
        painter.drawRoundedRect(QRectF(card).adjusted(0.5, 0.5, -0.5, -0.5), 7, 7)
        font = painter.font()
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(palette.text().color())
        painter.drawText(
            words, painter.fontMetrics().elidedText(index.data(), Qt.TextElideMode.ElideRight, words.width())
        )
        font.setBold(False)
        font.setPointSizeF(font.pointSizeF() * 0.9)
        painter.setFont(font)
        painter.setPen(palette.placeholderText().color())
        painter.drawText(words.adjusted(0, line + 3, 0, 0), Qt.TextFlag.TextWordWrap, index.data(_CAPTION))
        painter.restore()
