"""Filling in the properties panel as a user does."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QLabel, QLineEdit, QWidget

LEFT = Qt.MouseButton.LeftButton


class Form:
    def __init__(self, window):
        self.window = window
        self.panel = window.frame.panel("properties")

    def editor(self, key):
        self.window.frame.bring_forward("properties")
        QApplication.processEvents()
        found = self.panel.findChild(QWidget, f"properties.{key}")
        assert found is not None, f"no field {key} among {self.keys()}"
        self.panel.ensureWidgetVisible(found)
        return found

    def keys(self):
        names = (each.objectName() for each in self.panel.findChildren(QWidget))
        return [name.removeprefix("properties.") for name in names if name.startswith("properties.")]

    def text(self, key):
        editor = self.editor(key)
        return editor.currentText() if isinstance(editor, QComboBox) else editor.text()

    def said(self):
        """All the text on show."""
        return "\n".join(label.text() for label in self.panel.findChildren(QLabel) if label.isVisible())

    def click(self, key):
        editor = self.editor(key)
        at = editor.mapTo(self.window, QPoint(8, editor.height() // 2))
        QTest.mouseClick(self.window.windowHandle(), LEFT, pos=at)
        QApplication.processEvents()

    def type(self, key, text):
        """Replace the text of a field, without pressing Enter."""
        self.click(key)
        editor = self.editor(key)
        QTest.keyClick(editor, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClick(editor, Qt.Key.Key_Backspace)
        for letter in text:
            QApplication.sendEvent(
                editor, QKeyEvent(QKeyEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, letter)
            )

    def set(self, key, value):
        """Type a text and press Enter, pick from a list by the model file's word, or tick a box."""
        editor = self.editor(key)
        if isinstance(editor, QLineEdit):
            self.type(key, str(value))
            QTest.keyClick(editor, Qt.Key.Key_Return)
        elif isinstance(editor, QCheckBox):
            if editor.checkState() != (Qt.CheckState.Checked if value else Qt.CheckState.Unchecked):
                self.click(key)
        else:
            row = next(row for row in range(editor.count()) if editor.itemData(row) == value and editor.itemText(row))
            editor.setFocus()
            QTest.keyClick(editor, Qt.Key.Key_Space)
            editor.view().setCurrentIndex(editor.model().index(row, 0))
            QTest.keyClick(editor.view(), Qt.Key.Key_Return)
            self.window.activateWindow()
        QApplication.processEvents()
