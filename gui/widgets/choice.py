"""A drop-down list that fits a narrow panel."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy


class ChoiceBox(QComboBox):
    """`chosen` is sent only for what the user picks. The wheel scrolls the panel and never changes the value."""

    chosen = Signal(object)

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self.setObjectName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMaxVisibleItems(24)
        self._options: Sequence[tuple[Any, str]] = ()
        self.activated.connect(self._pick)

    def show_choice(self, options: Sequence[tuple[Any, str]], value: Any, otherwise: str = "") -> None:
        """An option with no label is a dividing line. `otherwise` shows when `value` is none of the options."""
        if options != self._options:
            self._options = options
            self.clear()
            for each, label in options:
                self.addItem(label, each) if label else self.insertSeparator(self.count())
        index = next((index for index, (each, _) in enumerate(options) if each == value), -1)
        self.setPlaceholderText(otherwise if index < 0 else "")
        self.setCurrentIndex(index)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 12)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _pick(self, index: int) -> None:
        self.chosen.emit(self._options[index][0])
