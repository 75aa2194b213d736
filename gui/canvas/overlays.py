"""The two small widgets that float over the canvas: a tool's kinds, and the box for typed numbers."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLayout, QLineEdit, QToolButton, QVBoxLayout, QWidget

from .. import theme
from .painting import pen
from .tool import Choice


class _Card(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(theme.colours().faint, 1, 0.5))
            painter.setBrush(self.palette().window())
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)


class ChoiceStrip(_Card):
    """One button for each kind. It never takes the keyboard from the canvas."""

    chosen = Signal()

    def __init__(self, parent: QWidget, choice: Choice) -> None:
        super().__init__(parent)
        self._choice = choice
        self.buttons: dict[str, QToolButton] = {}
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 3, 4, 3)
        row.setSpacing(1)
        row.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setAccessibleName(choice.title)
        for kind, (text, tip) in choice.kinds.items():
            button = self.buttons[kind] = QToolButton(self)
            button.setText(text)
            button.setToolTip(f"{tip} (Tab chooses the next)")
            button.setCheckable(True)
            button.setAutoExclusive(True)
            button.setAutoRaise(True)
            button.setChecked(kind == choice.current)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(lambda _=False, kind=kind: self._choose(kind))
            row.addWidget(button)
        row.activate()

    def step(self, by: int) -> None:
        kinds = list(self.buttons)
        self.buttons[kinds[(kinds.index(self._choice.current) + by) % len(kinds)]].click()

    def _choose(self, kind: str) -> None:
        self._choice.current = kind
        self.chosen.emit()


class Entry(_Card):
    """Opens at the first digit typed on the canvas. Enter gives the text to the tool; Esc closes it."""

    closed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.line, self._prompt, self.complaint = QLineEdit(self), QLabel(self), QLabel(self)
        self.line.setMinimumWidth(170)
        self.line.installEventFilter(self)
        self.complaint.setWordWrap(True)
        for label in (self._prompt, self.complaint):
            label.setTextFormat(Qt.TextFormat.PlainText)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(self._prompt)
        row.addWidget(self.line)
        column.setContentsMargins(10, 5, 6, 5)
        column.addLayout(row)
        column.addWidget(self.complaint)

    def open(self, prompt: str, text: str) -> None:
        self._prompt.setText(prompt)
        self.line.setAccessibleName(prompt)
        self.complain("")
        self.show()
        self.line.setFocus()
        self.line.clear()
        self.line.insert(text)

    def complain(self, message: str) -> None:
        self.complaint.setStyleSheet(f"color: {theme.colours().error}")
        self.complaint.setText(message)
        self.complaint.setVisible(bool(message))
        self.adjustSize()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            if event.type() == QEvent.Type.KeyPress:
                self.closed.emit()
            event.accept()
            return True
        return False
