"""The examples as cards. Each is solved and drawn in turn, once the window is up."""

import re
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from ...core import Result, load, solve
from ...core.examples import example_files
from .. import theme
from ..pictures import picture
from ..state.workspace import Workspace
from ..widgets.parts import as_tip

_NARROWEST = 190
_GAP = 6
_DRAWN_AT = (300, 180)
_PICTURE, _CAPTION = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1


class Description(NamedTuple):
    title: str
    caption: str
    advice: str
    """What to check or try."""


def described(example: Path) -> Description:
    """The caption and the advice are the two comments that an example's file begins with."""
    text = example.read_text(encoding="utf-8")
    caption, advice = (line.lstrip("# ") for line in text.splitlines()[:2])
    return Description(re.findall(r'^title = "(.*)"', text, re.M)[0], caption, advice)


class Gallery(QListWidget):
    chosen = Signal(object)
    """The Path of an example."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setMovement(QListWidget.Movement.Static)
        self._workspace = workspace
        self.paths: list[Path] = []
        self._drawn, self._drawing = 0, False
        self.setAccessibleName("Examples")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Card(self))
        self.setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.itemClicked.connect(lambda item: self.chosen.emit(self.paths[self.row(item)]))
        workspace.theme_changed.connect(self._draw_again)

    def showEvent(self, event: QShowEvent) -> None:
        if not self.paths:
            self.paths = example_files()
            for path in self.paths:
                title, caption, _ = described(path)
                item = QListWidgetItem(title, self)
                item.setData(_CAPTION, caption)
                item.setToolTip(as_tip(caption))
        QTimer.singleShot(50, self, self._draw_next)

    def _draw_again(self) -> None:
        self._drawn = 0
        for row in range(self.count()):
            self.item(row).setData(_PICTURE, None)
        self._draw_next()

    def _draw_next(self) -> None:
        if self.isVisible() and self._drawn < len(self.paths) and not self._drawing:
            row, self._drawing = self._drawn, True
            work, done = partial(_telling_result, self.paths[row]), partial(self._draw, row)
            self._workspace.tasks.start("Drawing an example", work, done, lambda _: done(None), quiet=True)

    def _draw(self, row: int, result: Result | None) -> None:
        self._drawing = False
        if row == self._drawn:
            self._drawn += 1
            if result is not None:
                ratio, colours = self.devicePixelRatioF(), theme.colours()
                self.item(row).setData(
                    _PICTURE, picture(result, size=_DRAWN_AT, ratio=ratio, colours=colours, bare=True)
                )
        self._draw_next()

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


def _telling_result(path: Path) -> Result:
    """The first buckled shape or the second mode of vibration, where there is one."""
    result = solve(load(path))
    return result.for_mode(0) if result.buckling_factors else result.for_mode(1) if result.frequencies else result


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
        if image := index.data(_PICTURE):
            room = QRect(card.left() + 3, card.top() + 3, card.width() - 6, words.top() - card.top() - 5)
            shown = QRect(room.topLeft(), image.size().scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio))
            shown.moveCenter(room.center())
            dots = shown.size() * self._gallery.devicePixelRatioF()
            painter.drawImage(shown, image.scaled(dots, mode=Qt.TransformationMode.SmoothTransformation))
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
