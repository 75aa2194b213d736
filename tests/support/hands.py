"""Random gestures on whatever is on the screen. They enter through the window system, as a user's do."""

from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QMenu,
    QTabBar,
)

from .mouse import ALT, CTRL, LEFT, PLAIN, RIGHT, SHIFT

NUMBERS = [*"012358", "12", "30", "45", "90", "0.3", "0.5", "-1", "-20", "1e-3", "2e5", "1e12", "1/3"]
MARKUP = "<b>&"
WORDS = [*' xAB"(', "", "2*x+y", "1/0", "nan", "1e999", "3 mm", "2 kN", "A-B", "steel", "a.b", MARKUP]
KEYS = ["Return", "Tab", "Shift+Tab", "Backspace", "Space", "Up", "Down", "Left", "Right", "Home", "End", "F2"]


class Hands:
    """A place is a QPoint in the pixels of the widget it goes with."""

    def __init__(self, window, random):
        self.window, self.random = window, random
        self.log = []

    @property
    def front(self):
        """The popup, dialog or window that takes the input."""
        return QApplication.activePopupWidget() or QApplication.activeModalWidget() or self.window

    def key(self, keys):
        self.log.append(f"key {keys}")
        combination = QKeySequence(keys)[0]
        self._press(combination.key(), combination.keyboardModifiers())

    def _press(self, *key):
        front = self.front  # Held, since for a menu of Qt's own the handle is valid only while this wrapper lives.
        QTest.keyClick(front.windowHandle(), *key)

    def type(self, text):
        """Type, and mostly finish with Enter."""
        self.log.append(f"type {text!r}")
        for letter in text:
            self._press(letter)
        if ending := self.random.choice(["Return"] * 7 + ["Tab", "Esc", ""]):
            self.key(ending)

    def anywhere(self, widget):
        area = widget.visibleRegion().boundingRect()
        return area.topLeft() + QPoint(*(int(self.random.random() * side) for side in area.size().toTuple()))

    def click(self, widget, place, button=LEFT, keys=PLAIN, twice=False):
        self.log.append(f"{'double-' * twice}click {name_of(widget)} {place.toTuple()} {button.name} {keys.name}")
        screen, at = _on_screen(widget, place)
        QTest.mouseMove(screen, at)
        (QTest.mouseDClick if twice else QTest.mouseClick)(screen, button, keys, at)

    def any_click(self, widget, place):
        button, keys = self.random.choice([LEFT] * 9 + [RIGHT]), self.random.choice([PLAIN] * 12 + [SHIFT, CTRL, ALT])
        self.click(widget, place, button, keys, twice=self.random.random() < 0.08)

    def drag(self, widget, start, end, button=LEFT, meanwhile=None):
        """`meanwhile` is done half way, with the button still down."""
        self.log.append(f"drag {name_of(widget)} {start.toTuple()} {end.toTuple()} {button.name}")
        (screen, first), (_, last) = _on_screen(widget, start), _on_screen(widget, end)
        QTest.mouseMove(screen, first)
        QTest.mousePress(screen, button, PLAIN, first)
        QTest.mouseMove(screen, (first + last) / 2)
        if meanwhile:
            meanwhile()
        QTest.mouseMove(screen, last)
        QTest.mouseRelease(screen, button, PLAIN, last)

    def wheel(self, widget, place):
        turn = self.random.choice([-960, -240, -120, 120, 240, 960])
        self.log.append(f"wheel {name_of(widget)} {place.toTuple()} {turn}")
        screen, at = _on_screen(widget, place)
        QTest.wheelEvent(screen, QPointF(at), QPoint(0, turn))

    def work(self, widget):
        """Do with a control what its kind invites."""
        random, chance, place = self.random, self.random.random(), self.anywhere(widget)
        if isinstance(widget, QLineEdit | QAbstractSpinBox) and chance < 0.9:
            self.click(widget, place)
            self.key("Ctrl+A")
            self.type(random.choice(NUMBERS if chance < 0.7 else WORDS))
        elif isinstance(widget, QAbstractButton):
            self.click(widget, QPoint(min(10, widget.width() // 2), widget.height() // 2))
        elif isinstance(widget, QComboBox | QTabBar):
            self.click(widget, place)
        elif isinstance(widget, QAbstractItemView):
            self.any_click(widget.viewport(), self.anywhere(widget.viewport()))
            if chance < 0.3:
                self.key(random.choice([*KEYS, "Del", "Ctrl+A", "Ctrl+C"]))
        elif chance < 0.5:
            self.any_click(widget, place)
        elif chance < 0.9:
            shift = QPoint(random.randint(-80, 80), random.randint(-40, 40))
            self.drag(widget, place, place + shift, meanwhile=(lambda: self.key("Esc")) if chance < 0.55 else None)
        else:
            self.wheel(widget, place)

    def choose_in(self, popup, shunned):
        """Take an entry of a menu or a drop-down list, or leave it."""
        if isinstance(popup, QMenu):
            entries = [each for each in popup.actions() if each.isEnabled() and each.isVisible() and each.text()]
            entries = [each for each in entries if each.objectName() not in shunned]
            if entries and self.random.random() < 0.9:
                entry = self.random.choice(entries)
                self.log.append(f"choose {entry.text()!r}")
                popup.setActiveAction(entry)
                return self.key("Return")
        elif self.random.random() < 0.9:
            self.key("Home")
            for _ in range(self.random.choice([0, 1, 1, 2, 2, 3, 4, 6, 9])):
                self.key("Down")
            return self.key("Return")
        self.key("Esc")


def name_of(widget):
    text = widget.text() if isinstance(widget, QAbstractButton) else ""
    return f"{type(widget).__name__}({widget.objectName() or text or type(widget.parent()).__name__})"


def _on_screen(widget, place):
    return widget.window().windowHandle(), widget.mapTo(widget.window(), place)
