"""The two small widgets that float over the canvas: a tool's kinds, and the box for typed numbers."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLayout, QLineEdit, QToolButton, QVBoxLayout, QWidget

from .. import theme
from .painting import pen
from .tool import Choice


class _Card(QWidget):
    calls_for_attention = False

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            colours = theme.colours()
            painter.setPen(pen(colours.accent, 2) if self.calls_for_attention else pen(colours.faint, 1, 0.5))
            painter.setBrush(self.palette().window())
            painter.drawRoundedRect(self.rect().toRectF().adjusted(1, 1, -1, -1), 6, 6)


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

    calls_for_attention = True
    closed = Signal()
    left = Signal()
    """The user has turned to something else."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._canvas, self._untouched = parent, False
        self.line, self._prompt, self.complaint = QLineEdit(self), QLabel(self), QLabel(self)
        self.line.setFixedWidth(170)
        self.line.installEventFilter(self)
        self.line.textEdited.connect(lambda: setattr(self, "_untouched", False))
        self.complaint.setWordWrap(True)
        for label in (self._prompt, self.complaint):
            label.setTextFormat(Qt.TextFormat.PlainText)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(self._prompt)
        row.addWidget(self.line)
        column.setContentsMargins(12, 7, 10, 7)
        column.addLayout(row)
        column.addWidget(self.complaint)

    @property
    def typing(self) -> bool:
        """Whether it is open and holds the user's own text."""
        return self.isVisible() and not self._untouched

    @property
    def prompt(self) -> str:
        return self._prompt.text()

    def open(self, prompt: str, text: str, offered: bool) -> None:
        self._prompt.setText(prompt)
        self.line.setAccessibleName(prompt)
        self.show()
        self.complain("")
        self.line.setFocus()
        self._untouched = offered
        self.line.setText(text if offered else "")
        if offered:
            self.line.selectAll()
        else:
            self.line.insert(text)

    def shut(self) -> None:
        """Give the keyboard back to the canvas, unless it has gone elsewhere."""
        self.line.removeEventFilter(self)
        if self.line.hasFocus():
            self._canvas.setFocus()
        self.hide()
        self.line.installEventFilter(self)

    def complain(self, message: str) -> None:
        self.complaint.setStyleSheet(f"color: {theme.colours().error}")
        self.complaint.setText(message)
        self.complaint.setVisible(bool(message))
        self._fit()

    def _fit(self) -> None:
        """As wide as the prompt and the line, and as high as a complaint then needs."""
        if (layout := self.layout()) is not None:
            self.ensurePolished()
            layout.invalidate()
            width = min(layout.sizeHint().width(), self._canvas.width())
            self.resize(width, max(layout.totalHeightForWidth(width), layout.minimumSize().height()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter and the other keys that the line passes on must not reach the tool as well."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        passing = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in passing:
            self.left.emit()
        if not isinstance(event, QKeyEvent):
            return False
        if event.key() == Qt.Key.Key_Escape:
            if event.type() == QEvent.Type.KeyPress:
                self.closed.emit()
            event.accept()
            return True
        if event.type() != QEvent.Type.ShortcutOverride:
            return False
        # Over an offered value the window's keys still work. No tool's key is x or y, which start a formula.
        letter = Qt.Key.Key_A <= event.key() <= Qt.Key.Key_Z
        if Qt.Key.Key_F1 <= event.key() <= Qt.Key.Key_F12 or event.matches(QKeySequence.StandardKey.Save):
            self.left.emit()
            return True
        editing = any(map(event.matches, (QKeySequence.StandardKey.SelectAll, QKeySequence.StandardKey.Paste)))
        return self._untouched and letter and not editing
