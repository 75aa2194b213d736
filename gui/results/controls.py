"""Small inputs that show a value held elsewhere, and report only what the user does to them."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from .stage import Looks


class Picker(QComboBox):
    """Chooses among values by their texts."""

    def __init__(self, name: str, tip: str, chosen: Callable[[Any], object]) -> None:
        super().__init__()
        self._choices: dict[Any, str] = {}
        self.setObjectName(f"results.{name}")
        self.setAccessibleName(name.replace("_", " ").capitalize())
        self.setToolTip(tip)
        self.setMaxVisibleItems(24)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.activated.connect(lambda index: chosen(list(self._choices)[index]))

    def offer(self, choices: Mapping[Any, str], current: object) -> None:
        if list(choices.items()) != list(self._choices.items()):
            self._choices = dict(choices)
            self.clear()
            self.addItems(list(choices.values()))
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 480))
        self.setCurrentIndex(list(choices).index(current) if current in choices else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling a panel past it must not change it."""
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


def switch(name: str, text: str, tip: str, flipped: Callable[[bool], object]) -> QCheckBox:
    box = QCheckBox(text)
    box.setObjectName(f"results.{name}")
    box.setToolTip(tip)
    box.clicked.connect(lambda: flipped(box.isChecked()))
    return box


class Follower(QWidget):
    """Controls that `refresh` whenever they can be seen and the picture changes, but not at each step of a drag."""

    def __init__(self, looks: Looks) -> None:
        super().__init__()
        self.looks = looks
        looks.changed.connect(self._changed)

    def refresh(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _changed(self) -> None:
        if self.isVisible() and not self.looks.passing:
            self.refresh()
