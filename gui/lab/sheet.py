"""One step of the working, laid out as on paper: its words to the left, its matrices to the right."""

from html import escape

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from ...core.working import Matrix, Pattern, Step
from ...core.working.typeset import formula_lines, lies_down
from ..widgets.parts import as_tip
from .figures import Shape, Sparsity
from .pieces import Bracketed, Formula, Numbers, Piece, Stack, Text, muted

_MARGIN, _GAP, _WORDS = 10.0, 24.0, 290.0


class Sheet(QAbstractScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.step: Step | None = None
        self.message = ""
        """What stands here when there is no step, or beneath the step's words."""
        self.placed: list[tuple[QRectF, Piece]] = []
        self._faded = False
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Working")
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(20)

    def show_step(self, step: Step | None, message: str = "") -> None:
        if step and self.step and step.title != self.step.title:
            self.horizontalScrollBar().setValue(0)
            self.verticalScrollBar().setValue(0)
        self.step, self.message, self._faded = step, message, False
        self.setAccessibleDescription(f"{step.title}. {step.sentence}" if step else message)
        self.lay_out()

    def fade(self) -> None:
        self._faded = True
        self.viewport().update()

    @property
    def sources(self) -> list[Matrix | Pattern]:
        """What can be copied."""
        step = self.step
        whole = [step.pattern] if step and step.pattern and step.pattern.matrix is not None else []
        return [*whole, *(each for each in step.matrices if each.values.size)] if step else []

    def source_at(self, pixel: QPoint) -> Matrix | Pattern | None:
        found = self._piece_at(pixel)
        return found[0].source if found else None

    def _words(self, step: Step) -> Piece:
        title = step.title if step.point is None else f"{step.title} at Gauss point {step.point + 1}"
        formulas = [
            Formula(line, rows) if rows else Text(f"<i>{line}</i>", _WORDS)
            for line, rows in formula_lines(step.formula)
        ]
        width = max([_WORDS, *(each.size.width() for each in formulas)])
        note = [Text(f"<i>{escape(self.message)}</i>", width, 0.92)] if self.message else []
        sentence = Text(escape(step.sentence), width, colour=muted())
        caption = [Text(escape(step.pattern.caption), width, 0.92)] if step.pattern else []
        return Stack([Text(f"<b>{escape(title)}</b>", width, 1.08), *formulas, sentence, *caption, *note])

    def _pieces(self, step: Step) -> list[Piece]:
        side = min(max(self.height() - 2 * _MARGIN - 22, 120), 360)
        pieces: list[Piece] = [Sparsity(step.pattern, side)] if step.pattern else []
        pieces += [Shape(each, step.pictures) for each in step.pictures]
        arrays = [each for each in step.matrices if each.values.ndim and each.values.size]
        pieces += [Bracketed(each, lies_down(each, step.matrices)) for each in arrays]
        numbers = [each for each in step.matrices if not each.values.ndim]
        return [*pieces, Numbers(numbers)] if numbers else pieces

    def lay_out(self) -> None:
        """Pieces run to the right of the words, and go on below when there is no more room."""
        room = self.width() - self.verticalScrollBar().sizeHint().width() - _MARGIN
        words = self._words(self.step) if self.step else Text(escape(self.message), min(room, 700), colour=muted())
        self.placed = [(QRectF(QPointF(_MARGIN, _MARGIN), words.size), words)]
        left, top = round(_MARGIN + words.size.width() + _GAP), _MARGIN
        for line in _lines(self._pieces(self.step) if self.step else [], room - left):
            x, head, bottom = left, max(each.head or 0 for each in line), top
            for piece in line:
                self.placed.append(
                    (box := QRectF(QPointF(x, round(top + head - (piece.head or head))), piece.size), piece)
                )
                x, bottom = round(box.right() + _GAP), max(bottom, box.bottom())
            top = bottom + _MARGIN
        self._set_ranges()
        self.viewport().update()

    def _set_ranges(self) -> None:
        whole, seen = QRectF(), self.viewport().size()
        for box, _ in self.placed:
            whole |= box
        for bar, needed, room in (
            (self.horizontalScrollBar(), whole.right(), seen.width()),
            (self.verticalScrollBar(), whole.bottom(), seen.height()),
        ):
            bar.setPageStep(room)
            bar.setRange(0, round(needed + _MARGIN) - room if needed > room else 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.lay_out()

    @property
    def _scrolled(self) -> QPointF:
        return QPointF(self.horizontalScrollBar().value(), self.verticalScrollBar().value())

    def paintEvent(self, event: QPaintEvent) -> None:
        seen = QRectF(self.viewport().rect()).translated(self._scrolled)
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(-self._scrolled)
            painter.setOpacity(0.35 if self._faded else 1)
            painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
            for box, piece in self.placed:
                if box.adjusted(-2, -2, 2, 2).intersects(seen):
                    piece.paint_at(painter, box.left(), box.top(), seen)

    def _piece_at(self, pixel: QPoint) -> tuple[Piece, QPointF] | None:
        at = QPointF(pixel) + self._scrolled
        return next(((piece, at - box.topLeft()) for box, piece in self.placed if box.contains(at)), None)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            found = self._piece_at(event.pos())
            tip = found[0].tip(found[1]) if found else ""
            QToolTip.showText(event.globalPos(), tip and as_tip(tip), self)
            return True
        return super().viewportEvent(event)


def _lines(pieces: list[Piece], room: float) -> list[list[Piece]]:
    """What follows a sparsity picture stays beside it, since below it nothing would be seen."""
    lines: list[list[Piece]] = []
    used = 0.0
    for piece in pieces:
        width = piece.size.width()
        if not lines or (used + width > room and not isinstance(lines[-1][-1], Sparsity)):
            lines.append([])
            used = 0.0
        lines[-1].append(piece)
        used += width + _GAP
    return lines
