"""A line of text that is applied when the user has finished with it, and says beneath itself what is wrong."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QSizePolicy, QVBoxLayout, QWidget

from ...core.problems import ModelError
from .parts import plain_label


class _Outside(QObject):
    """Notices a click elsewhere or a shortcut. Neither need move the focus, yet both expect the typing to count."""

    noticed = Signal()

    def __init__(self, entry: QWidget) -> None:
        super().__init__(entry)
        self._entry = entry

    def watch(self, on: bool) -> None:
        if application := QApplication.instance():
            (application.installEventFilter if on else application.removeEventFilter)(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonPress and isinstance(event, QMouseEvent):
            inside = self._entry.rect().contains(self._entry.mapFromGlobal(event.globalPosition().toPoint()))
            if not inside and QApplication.activePopupWidget() is None:
                self.noticed.emit()
        elif event.type() == QEvent.Type.Shortcut:
            self.noticed.emit()
        return False


class Entry(QWidget):
    """Enter, Tab, a click elsewhere or a shortcut applies what was typed; Esc restores what was there.

    `name` is the object name of the QLineEdit, `line`. Text that the user has not changed is never applied.
    A first click selects the text, even if the line has the keyboard, so that 1.5 typed over 1 does not give 11.5.
    """

    edited = Signal(object)
    """The new value."""
    finished = Signal()
    """Enter was pressed on a good value, or Esc with nothing left to restore."""

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self._shown = ""
        self._typed: str | None = None
        self._clicked = False
        """Whether the line has been clicked since it got the keyboard or was last applied or restored."""
        self.line = QLineEdit()
        self.line.setObjectName(name)
        self.line.setMinimumWidth(40)
        self.line.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.message = plain_label(wrap=True)
        self.message.setObjectName("alarming")
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(2)
        self.column.addWidget(self.line)
        self.column.addWidget(self.message)
        self.message.hide()
        self.setFocusProxy(self.line)
        self._outside = _Outside(self)
        self._outside.noticed.connect(self._leave)
        self.line.textEdited.connect(self._typing)
        self.line.installEventFilter(self)

    @property
    def pending(self) -> bool:
        """Whether there is typing that has not been applied."""
        return self.line.isModified()

    def show_text(self, text: str) -> None:
        """Show the stored value, unless the user is typing over it."""
        self._shown = text
        if not self.pending and text != self.line.text():
            selected = self.line.hasSelectedText()
            self.line.setText(text)
            self.line.setCursorPosition(0)
            if selected:
                self.line.selectAll()

    def restore(self) -> None:
        """Drop the typing."""
        self._clicked = False
        self._outside.watch(False)
        self.line.setModified(False)
        self.show_text(self._shown)
        self.complain(None)

    def commit(self) -> bool:
        """Apply the typing. False if it is refused, and the reason is then shown."""
        self._outside.watch(False)
        if self.pending:
            try:
                value = self.read(self.line.text())
            except ModelError as failure:
                self.complain(failure)
                return False
            self._typed = self.line.text()
            self.accept(value)
            self._typed = None
        return not self.pending

    def refuse(self, failure: ModelError) -> None:
        """For a receiver of `edited` that cannot use the value: bring back the typing, and say why."""
        if self._typed is not None:
            self.line.setText(self._typed)
            self.line.setModified(True)
        self.complain(failure)

    def read(self, text: str) -> object:
        """The value of the text; raises ModelError if it has none."""
        return text.strip()

    def accept(self, value: object) -> None:
        self._shown = str(value)
        self.restore()
        self.edited.emit(value)

    def complain(self, failure: ModelError | None) -> None:
        """Say what is wrong, or with None that nothing is."""
        self.message.setText(str(failure or ""))
        self.message.setVisible(failure is not None)

    def take_keyboard(self) -> None:
        """Focus the line so that typing replaces its text."""
        self.line.setFocus()
        self._select()

    def _select(self) -> None:
        self._clicked = False
        self.line.selectAll()

    def key(self, event: QKeyEvent) -> bool:
        """Handle a key before the line does; True if it was used."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.commit():
                self._select()
                self.finished.emit()
            return True
        if event.key() != Qt.Key.Key_Escape:
            return False
        if not self.pending and self.message.isHidden():
            self.finished.emit()
            return False
        self.restore()
        self.line.selectAll()
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            return self.key(event)
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            if event.key() == Qt.Key.Key_Escape:
                event.accept()
            # With no typing to take back, undo and redo are the window's.
            history = event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)
            return history and not self.pending
        if isinstance(event, QFocusEvent):
            self._clicked = False
        if event.type() == QEvent.Type.MouseButtonRelease:
            if not (self._clicked or self.pending or self.line.hasSelectedText()):
                self.line.selectAll()
            self._clicked = True
        passing = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in passing:
            self._leave()
        return False

    @staticmethod
    def refused_in(window: QWidget) -> "Entry | None":
        """One on show whose typing cannot be applied. All other typing is applied."""
        return next((each for each in window.findChildren(Entry) if each.isVisible() and not each.commit()), None)

    def _typing(self) -> None:
        self.line.setModified(True)
        self._outside.watch(True)
        self.complain(None)

    def _leave(self) -> None:
        if self.message.isHidden():
            self.commit()
