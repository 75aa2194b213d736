"""The two small widgets that float over the canvas: a tool's kinds, and the box for typed numbers."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLayout, QLineEdit, QPushButton, QToolButton, QVBoxLayout, QWidget

from ...core.model.numbers import AmbiguousText
from .. import theme
from .painting import pen
from .tool import Choice

_READING_KEYS = (Qt.Key.Key_A, Qt.Key.Key_B)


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

    chosen = Signal(bool)
    """Whether by a click."""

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
            button.clicked.connect(lambda _=False, kind=kind: self._choose(kind, True))
            row.addWidget(button)
        row.activate()

    def step(self, by: int) -> None:
        kinds = list(self.buttons)
        self._choose(kinds[(kinds.index(self._choice.current) + by) % len(kinds)], False)

    def _choose(self, kind: str, clicked: bool) -> None:
        self._choice.current = kind
        self.buttons[kind].setChecked(True)
        self.chosen.emit(clicked)


class Entry(_Card):
    """Opens at the first digit typed on the canvas. Enter gives the text to the tool; Esc closes it."""

    calls_for_attention = True
    closed = Signal()
    due = Signal()
    """A function key is about to act, which expects the typing to count."""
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
        self.readings = [QPushButton(self) for _ in _READING_KEYS]
        """The buttons that offer both readings of an ambiguous text."""
        self._meant: list[str] = []
        row = QHBoxLayout()
        column.addLayout(row)
        for index, button in enumerate(self.readings):
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(lambda _=False, index=index: self._mean(index))
            row.addWidget(button)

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
        self.complain(None)
        self.line.setFocus()
        self._canvas.setFocusProxy(self.line)  # So that a click on a button here, or in the strip, leaves it there.
        self._untouched = offered
        self.line.setText(text if offered else "")
        if offered:
            self.line.selectAll()
        else:
            self.line.insert(text)

    def shut(self) -> None:
        """Give the keyboard back to the canvas, unless it has gone elsewhere."""
        self.line.removeEventFilter(self)
        self._canvas.setFocusProxy(None)  # type: ignore[arg-type]
        if self.line.hasFocus():
            self._canvas.setFocus()
        self.hide()
        self.line.installEventFilter(self)

    def complain(self, failure: ValueError | None) -> None:
        """Say what is wrong, or with None that nothing is."""
        message, typed, self._meant = str(failure or ""), self.line.text(), []
        if isinstance(failure, AmbiguousText) and failure.text in typed:
            message = f"Which do you mean by '{failure.text}'? Click it, or press A or B."
            self._meant = [typed.replace(failure.text, text, 1) for text in failure.meanings.values()]
            for button, key, name in zip(self.readings, _READING_KEYS, failure.meanings, strict=True):
                button.setText(f"{chr(key)}:  {name}")
        for button in self.readings:
            button.setVisible(bool(self._meant))
        self.complaint.setStyleSheet(f"color: {theme.colours().error}")
        self.complaint.setText(message)
        self.complaint.setVisible(bool(message))
        self._fit()

    def _mean(self, index: int) -> None:
        self.line.setText(self._meant[index])
        self.line.returnPressed.emit()

    def _fit(self) -> None:
        """As wide as the prompt and the line, and as high as a complaint then needs."""
        if (layout := self.layout()) is not None:
            self.ensurePolished()
            layout.invalidate()
            layout.activate()  # Only this makes the rows inside it forget their sizes.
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
        plain = event.type() == QEvent.Type.KeyPress and not event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if self._meant and plain and event.key() in _READING_KEYS:
            self._mean(_READING_KEYS.index(Qt.Key(event.key())))
            return True
        if event.type() != QEvent.Type.ShortcutOverride:
            return False
        # Over an offered value the window's keys still work. No tool's key is x or y, which start a formula.
        letter = Qt.Key.Key_A <= event.key() <= Qt.Key.Key_Z
        if Qt.Key.Key_F1 <= event.key() <= Qt.Key.Key_F12:
            self.due.emit()
            return True
        if event.matches(QKeySequence.StandardKey.Save):
            self.left.emit()
            return True
        editing = any(map(event.matches, (QKeySequence.StandardKey.SelectAll, QKeySequence.StandardKey.Paste)))
        return self._untouched and letter and not editing
