"""Messages that float over the foot of the canvas, and never stop the user."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QWidget

from .. import theme
from ..canvas.canvas import Canvas
from ..widgets.parts import flat_button, plain_label, restyle

_LONGEST = 700
_SECONDS_PER_LETTER = {"note": 0.05, "warning": 0.12}
"""An error does not time out."""


class Banner(QFrame):
    """The newest message. A passing note does not push out an error that offers a way on."""

    def __init__(self, page: QWidget, canvas: Canvas) -> None:
        super().__init__(page)
        self._page, self._canvas = page, canvas
        self.setObjectName("banner")
        self.severity = "note"
        self._icon, self._label = QLabel(), plain_label(wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._label.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.buttons: dict[str, QPushButton] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(10, 6, 6, 6)
        self._row.addWidget(self._icon)
        self._row.addWidget(self._label, 1)
        self._close = flat_button("close", "Close this message", self.hide)
        self._row.addWidget(self._close)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._expire)
        for watched in (page, canvas, canvas.entry):
            watched.installEventFilter(self)
        self.hide()

    @property
    def text(self) -> str:
        return "" if self.isHidden() else self._label.text()

    def tell(self, text: str, severity: str = "note", offers: Mapping[str, Callable[[], object]] | None = None) -> None:
        """Show a message, with a button for each of `offers`."""
        if self.text and self.buttons and self.severity == "error" and severity == "note":
            return
        self.severity = severity
        self.setProperty("severity", severity)
        restyle(self)
        self._icon.setPixmap(theme.icon(severity).pixmap(20))
        self._label.setText(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…")
        for button in self.buttons.values():
            self._row.removeWidget(button)
            button.hide()
            button.deleteLater()
        self.buttons = {name: self._button(name, run) for name, run in (offers or {}).items()}
        self.setFocusProxy(next(iter(self.buttons.values()), self._close))
        self._timer.stop()
        if severity in _SECONDS_PER_LETTER and not offers:
            self._timer.start(round(1000 * (3 + _SECONDS_PER_LETTER[severity] * len(self._label.text()))))
        self.show()
        self._place()
        self.raise_()

    def move_on(self) -> None:
        """The user has gone on editing, so an error that offers nothing has had its say."""
        if self.severity == "error" and not self.buttons:
            self.hide()

    def _button(self, name: str, run: Callable[[], object]) -> QPushButton:
        button = QPushButton(name, autoDefault=True)
        button.clicked.connect(self.hide)
        button.clicked.connect(lambda: run())
        self._row.insertWidget(self._row.count() - 1, button)
        button.show()
        return button

    def _expire(self) -> None:
        self._timer.start(1000) if self.underMouse() else self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = QEvent.Type
        if event.type() in (kind.Resize, kind.Move, kind.Show, kind.Hide) and self.isVisible():
            self._place()
        return False

    def _place(self) -> None:
        under = self._canvas if self._canvas.isVisible() else self._page
        entry = self._canvas.entry
        corner = under.mapTo(self._page, QPoint(0, entry.y() - 8 if entry.isVisible() else under.height() - 24))
        text = self.fontMetrics().size(0, self._label.text()).width()
        wanted = text + 90 + sum(button.sizeHint().width() + 8 for button in self.buttons.values())
        width = min(wanted, max(under.width() - 32, 480), 760)
        height = self.heightForWidth(width)
        self.setGeometry(max(corner.x() + (under.width() - width) // 2, 0), max(corner.y() - height, 0), width, height)
