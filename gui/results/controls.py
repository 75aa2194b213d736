"""Small inputs that show a value held elsewhere, and report only what the user does to them."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from ..widgets.choice import ChoiceBox
from .stage import Looks


class Picker(ChoiceBox):
    """Chooses among values by their texts."""

    def __init__(self, name: str, tip: str, chosen: Callable[[Any], object]) -> None:
        super().__init__(f"results.{name}")
        self.setAccessibleName(name.capitalize())
        self.setToolTip(tip)
        self.chosen.connect(chosen)

    def offer(self, choices: Mapping[Any, str], current: object) -> None:
        self.show_choice(list(choices.items()), current)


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
