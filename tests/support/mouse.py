"""Working the window as a user does, with events that enter through the window system, at model coordinates."""

import numpy as np
from PySide6.QtCore import QMarginsF, QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton, QTreeView

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
CTRL, ALT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.AltModifier


class Mouse:
    """A place is a model point (x, y), or a QPoint in the canvas's pixels. Like a pointer, it hits whole pixels."""

    def __init__(self, window):
        self.window, self.canvas = window, window.workspace.canvas
        window.activateWindow()
        QTest.qWaitForWindowActive(window)
        self.canvas.setFocus()

    def look(self, low, high):
        """Show the box between two model points."""
        self.canvas.look(self.canvas.viewport.fitted(np.array([low, high], float), QMarginsF(60, 60, 60, 60)))

    def pixel(self, place):
        return place if isinstance(place, QPoint) else self.canvas.viewport.pixel(place).toPoint()

    def move(self, place, keys=PLAIN):
        self._send(QTest.MouseAction.MouseMove, Qt.MouseButton.NoButton, keys, place)

    def press(self, place, keys=PLAIN, button=LEFT):
        self.move(place, keys)
        self._send(QTest.MouseAction.MousePress, button, keys, place)

    def release(self, place, keys=PLAIN, button=LEFT):
        self._send(QTest.MouseAction.MouseRelease, button, keys, place)

    def click(self, place, keys=PLAIN, button=LEFT):
        pixel = self.pixel(place)
        self.press(pixel, keys, button)
        self.release(pixel, keys, button)

    def double_click(self, place):
        self.move(place)
        self._send(QTest.MouseAction.MouseDClick, LEFT, PLAIN, place)

    def beside(self, place, right=0, up=0):
        """The pixel that is so many pixels from a place."""
        return self.pixel(place) + QPoint(right, -up)

    def menu(self, place, *texts):
        """Open the context menu, and choose an entry by its text and those of the submenus before it."""
        self.click(place, button=RIGHT)
        for text in texts:
            menu = QApplication.activePopupWidget()
            menu.setActiveAction(next(each for each in menu.actions() if each.text().replace("&", "") == text))
            QTest.keyClick(menu, Qt.Key.Key_Return)
            QApplication.processEvents()
        self.window.activateWindow()
        QTest.qWaitForWindowActive(self.window)

    def drag(self, start, end, keys=PLAIN, button=LEFT, steps=3):
        start, end = self.pixel(start), self.pixel(end)
        self.press(start, PLAIN, button)
        for step in range(1, steps + 1):
            self.move(start + (end - start) * (step / steps), keys)
        self.release(end, keys, button)

    def key(self, keys):
        """Press a key such as "Esc", "Return", "R" or "Ctrl+Z"."""
        combination = QKeySequence(keys)[0]
        QTest.keyClick(self.window.windowHandle(), combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()

    def type(self, text, enter=True):
        """Type into whatever has the keyboard, and press Enter."""
        for letter in text:
            QTest.keyClick(self.window.windowHandle(), letter)
        if enter:
            self.key("Return")

    def push(self, widget):
        """Click the middle of a widget."""
        self.click(self.canvas.mapFromGlobal(widget.mapToGlobal(widget.rect().center())))

    def push_row(self, panel, text):
        """Click the row of a panel's tree that starts with a text."""
        tree = panel if isinstance(panel, QTreeView) else panel.findChild(QTreeView)
        flags = Qt.MatchFlag.MatchStartsWith | Qt.MatchFlag.MatchRecursive
        (row,) = tree.model().match(tree.model().index(0, 0), Qt.ItemDataRole.DisplayRole, text, 1, flags)
        self.click(self.canvas.mapFromGlobal(tree.viewport().mapToGlobal(tree.visualRect(row).center())))

    def tool(self, name, kind=None):
        """Click the toolbar's button for an action, and then one of the tool's kinds."""
        action = self.window.workspace.actions[name]
        self.push(next(each for each in self.window.findChildren(QToolButton) if each.defaultAction() is action))
        if kind:
            self.push(self.canvas.strip.buttons[kind])

    def _send(self, action, button, keys, place):
        at = self.canvas.mapTo(self.window, self.pixel(place))
        QTest.mouseEvent(action, self.window.windowHandle(), button, keys, at)
        QApplication.processEvents()
