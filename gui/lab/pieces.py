"""What a step is drawn from: text, bracketed matrices, patterns and pictures. Each knows its size and paints itself."""

from bisect import bisect
from html import escape
from itertools import accumulate

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QColor, QFont, QFontMetricsF, QPainter, QPalette, QTextDocument
from PySide6.QtWidgets import QApplication

from ...core.working import Label, Matrix, Pattern
from ...core.working.typeset import Typeset, number_text, typeset
from .. import theme
from ..canvas.painting import pen, polygon, tint

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
_PAD = 7.0


def muted() -> QColor:
    return QApplication.palette().placeholderText().color()


def scaled_font(factor: float) -> QFont:
    font = QApplication.font()
    font.setPointSizeF(font.pointSizeF() * factor)
    return font


class Piece:
    """Painted from (0, 0). `source` is what copying it copies. Side by side, matrices line up below their `head`."""

    size = QSizeF()
    head: float | None = None
    source: Matrix | Pattern | None = None

    def paint(self, painter: QPainter, seen: QRectF) -> None:
        raise NotImplementedError

    def paint_at(self, painter: QPainter, x: float, y: float, seen: QRectF | None = None) -> None:
        painter.save()
        painter.translate(x, y)
        self.paint(painter, seen.translated(-x, -y) if seen else QRectF(QPointF(), self.size))
        painter.restore()

    def tip(self, at: QPointF) -> str:
        """Plain text."""
        return ""


class Text(Piece):
    """Our own `html`, wrapped at `width` if that is given."""

    def __init__(self, html: str, width: float = -1, scale: float = 1.0, colour: QColor | None = None) -> None:
        self._colour, self.document = colour, QTextDocument()
        self.document.setDocumentMargin(0)
        self.document.setDefaultFont(scaled_font(scale))
        self.document.setHtml(html)
        self.document.setTextWidth(width)
        self.size = self.document.size()

    def paint(self, painter: QPainter, seen: QRectF) -> None:
        context = QAbstractTextDocumentLayout.PaintContext()
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Text, self._colour or QColor(theme.colours().ink))
        context.palette = palette
        self.document.documentLayout().draw(painter, context)


class Stack(Piece):
    """Pieces one below another."""

    def __init__(self, pieces: list[Piece], gap: float = 5.0) -> None:
        self.pieces = pieces
        self._tops = list(accumulate((each.size.height() + gap for each in pieces), initial=0.0))
        self.size = QSizeF(max(each.size.width() for each in pieces), self._tops[-1] - gap)

    def paint(self, painter: QPainter, seen: QRectF) -> None:
        for piece, top in zip(self.pieces, self._tops, strict=False):
            piece.paint_at(painter, 0, top, seen)


class Numbers(Stack):
    """Lone numbers, each as an equation."""

    def __init__(self, numbers: list[Matrix]) -> None:
        self._numbers, faint = numbers, muted().name()
        lines = (
            f'{each.symbol} = {each.cells[0][0]} <span style="color:{faint}">{escape(each.unit)}</span>'
            for each in map(typeset, numbers)
        )
        super().__init__([Text(line) for line in lines])

    def tip(self, at: QPointF) -> str:
        number = self._numbers[min(bisect(self._tops, at.y()), len(self._numbers)) - 1]
        return number_text(float(number.values), 12)


def _brackets(painter: QPainter, box: QRectF) -> None:
    painter.setPen(pen(theme.colours().ink, 1.2))
    top, bottom = round(box.top()) + 0.5, round(box.bottom()) - 0.5
    for x, tick in ((round(box.left()) + 0.5, 5), (round(box.right()) - 0.5, -5)):
        painter.drawPolyline(polygon(np.array([[x + tick, top], [x, top], [x, bottom], [x + tick, bottom]])))


class Formula(Piece):
    """`lead` and a matrix of symbols, all HTML."""

    def __init__(self, lead: str, rows: list[list[str]]) -> None:
        cells = (
            "".join(f'<td align="center" style="padding:0 4px"><i>{cell}</i></td>' for cell in row) for row in rows
        )
        self._lead = Text(f"<i>{lead}</i>")
        self._cells = Text(f'<table cellspacing="0">{"".join(f"<tr>{row}</tr>" for row in cells)}</table>', scale=0.95)
        self._box = QRectF(QPointF(self._lead.size.width() + 5, 0), self._cells.size + QSizeF(6, 2))
        self.size = QSizeF(self._box.right(), self._box.height())

    def paint(self, painter: QPainter, seen: QRectF) -> None:
        self._lead.paint_at(painter, 0, (self.size.height() - self._lead.size.height()) / 2)
        self._cells.paint_at(painter, self._box.left() + 3, 1)
        _brackets(painter, self._box)


class Bracketed(Piece):
    """symbol = factor [numbers], with the columns' labels above, the rows' to the right and the unit below."""

    def __init__(self, matrix: Matrix, lying: bool) -> None:
        self.source = self._matrix = matrix
        self.shown: Typeset = typeset(matrix, lying)
        shown, self._font, self._small = self.shown, scaled_font(1), scaled_font(0.86)
        metrics, small = QFontMetricsF(self._font), QFontMetricsF(self._small)
        self._lead = Text(f"<b>{shown.symbol}</b> = {shown.factor}")
        self._line, self._small_line = round(metrics.height()) + 2, round(small.height())
        widths = [max(map(metrics.horizontalAdvance, set(column))) for column in zip(*shown.cells, strict=True)]
        for place, label in enumerate(shown.columns):
            widths[place] = max(widths[place], *map(small.horizontalAdvance, (label.name, label.freedom)))
        left = round(self._lead.size.width()) + 6.0
        self._edges = list(accumulate((round(width) + 2 * _PAD for width in widths), initial=left + 2))
        top = self._small_line * (bool(shown.columns) + any(each.freedom for each in shown.columns)) + 2
        self._box = QRectF(left, top, self._edges[-1] + 2 - left, self._line * len(shown.cells) + 4)
        self.head = top
        self._names = max((small.horizontalAdvance(each.name) + _PAD for each in shown.rows), default=0.0)
        numbers = max((small.horizontalAdvance(each.freedom) for each in shown.rows), default=0.0)
        self._labels_width = self._names + numbers + 9
        width = max(self._box.right() + self._labels_width, left + small.horizontalAdvance(shown.unit))
        self.size = QSizeF(width, self._box.bottom() + (self._small_line + 2) * bool(shown.unit))

    def _row_at(self, y: float) -> int:
        return int((y - self._box.top() - 2) // self._line)

    def paint(self, painter: QPainter, seen: QRectF) -> None:
        shown, box, edges, colours = self.shown, self._box, self._edges, theme.colours()
        middle = min(box.center().y(), box.top() + 4.5 * self._line)
        self._lead.paint_at(painter, 0, middle - self._lead.size.height() / 2)
        rows = range(max(self._row_at(seen.top()), 0), min(self._row_at(seen.bottom()) + 1, len(shown.cells)))
        x = max(min(box.right(), seen.right() - self._labels_width), box.left() + 60)
        # Only whole columns: a number that has lost its sign or its last digits would pass for another.
        columns = range(bisect(edges, seen.left() - _PAD), bisect(edges, x + _PAD) - 1)
        ink, zero, lit = QColor(colours.ink), QColor(colours.faint), tint(colours.accent, 0.2)
        painter.setFont(self._font)
        for row in rows:
            y = box.top() + 2 + row * self._line
            for column in columns:
                cell, text = QRectF(edges[column], y, edges[column + 1] - edges[column], self._line), shown.cells[row]
                if shown.lit[row][column]:
                    painter.fillRect(cell, lit)
                painter.setPen(zero if text[column] == "0" else ink)
                painter.drawText(cell.adjusted(0, 0, -_PAD, 0), _RIGHT, text[column])
        painter.setFont(self._small)
        painter.setPen(muted())
        painter.drawText(QRectF(box.left(), box.bottom() + 2, 1e4, self._small_line), _LEFT, shown.unit)
        _brackets(painter, box)
        self._labels(painter, x, min(max(seen.top(), 0), box.height()), rows, columns)

    def _labels(self, painter: QPainter, x: float, y: float, rows: range, columns: range) -> None:
        """They stay in sight while a large matrix is scrolled."""
        shown, box, edges, paper = self.shown, self._box, self._edges, QColor(theme.colours().background)
        if x < box.right():
            painter.fillRect(QRectF(x, 0, self._labels_width + 1, box.bottom() + 1), paper)
            painter.setPen(pen(theme.colours().faint, dashed=True))
            painter.drawLine(QPointF(round(x) + 0.5, box.top()), QPointF(round(x) + 0.5, box.bottom()))
        for row in rows if shown.rows else ():
            line = QRectF(x + 5, box.top() + 2 + row * self._line, 1e4, self._line)
            self._label(painter, shown.rows[row], line, line.translated(self._names, 0), _LEFT)
        if y and shown.columns:
            painter.fillRect(QRectF(box.left() - 1, y, self.size.width() - box.left() + 2, box.top()), paper)
        for column in columns if shown.columns else ():
            line = QRectF(edges[column], y, edges[column + 1] - edges[column] - _PAD, self._small_line)
            self._label(painter, shown.columns[column], line, line.translated(0, self._small_line), _RIGHT)

    @staticmethod
    def _label(painter: QPainter, label: Label, name: QRectF, freedom: QRectF, flags: int) -> None:
        painter.setPen(QColor(theme.colours().accent))
        painter.drawText(name, flags, f"\u200e{label.name}")
        painter.setPen(muted())
        painter.drawText(freedom, flags, label.freedom)

    def tip(self, at: QPointF) -> str:
        shown, row, column = self.shown, self._row_at(at.y()), bisect(self._edges, at.x()) - 1
        if not (0 <= row < len(shown.cells) and 0 <= column < len(self._edges) - 1):
            return ""
        matrix = self._matrix
        place = (row, column) if matrix.values.ndim == 2 else (row + column,)
        names = ", ".join(str(each[at]) for each, at in zip((matrix.rows, matrix.columns), place, strict=False) if each)
        value = number_text(float(matrix.values[place]), 12)
        return f"{matrix.name}({', '.join(str(each + 1) for each in place)}) = {value}" + (names and f", at {names}")
