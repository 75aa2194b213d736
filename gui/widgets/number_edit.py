"""The input for every number: it shows its unit, reads what people type, and can be dragged."""

from collections.abc import Callable
from functools import partial
from math import isfinite
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from ...core.model.checks import LARGEST_NUMBER
from ...core.model.numbers import AmbiguousNumber, NumberError, format_number, parse_number
from ...core.model.units import Quantity, unit_label
from ...core.problems import ModelError
from .entry import Entry
from .parts import plain_label
from .scrubbing import Scrubber, round_step

SHOWN_DIGITS = 8
_PIXELS_PER_COUNT = 10


class Limits(NamedTuple):
    """The values that an input takes. `positive` leaves out zero too, and an `optional` one may be left empty."""

    minimum: float = -LARGEST_NUMBER
    maximum: float = LARGEST_NUMBER
    positive: bool = False
    whole: bool = False
    optional: bool = False

    def checked(self, value: float) -> float:
        if self.whole and value != round(value):
            raise NumberError("Type a whole number.")
        if self.positive and value <= 0:
            raise NumberError("Type a number above zero.")
        if value < self.minimum:
            raise NumberError(f"Type at least {format_number(self.minimum, SHOWN_DIGITS)}.")
        if value > self.maximum:
            raise NumberError(f"Type at most {format_number(self.maximum, SHOWN_DIGITS)}.")
        return round(value) if self.whole else value


class NumberEdit(Entry):
    """A number of one quantity. `edited` carries a float, an int if it is whole, or None if it was left empty.

    Dragging the unit, or a label given to `scrub_with`, sends `previewed` and then one `edited`, or `reverted` on Esc.
    The up and down keys step the value. `value` changes only by `set_value` or by the user: never by being rounded
    for display.
    """

    previewed = Signal(object)
    reverted = Signal()

    def __init__(
        self,
        quantity: Quantity = "number",
        units: str | None = None,
        value: float | None = None,
        *,
        name: str = "",
        limits: Limits | None = None,
    ) -> None:
        super().__init__(name)
        self.limits = limits or Limits()
        self.value: Any = None
        self.typical = 0.0
        """A size that values usually have, so that a drag from near zero moves at a useful rate."""
        self.otherwise: Callable[[str, NumberError], object] | None = None
        """Reads text that is no number, such as a formula, or raises a ModelError."""
        self._start: Any = None
        self._pace = 0.0
        self.unit = plain_label()
        self.unit.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.unit.setContentsMargins(3, 0, 6, 0)
        inside = QHBoxLayout(self.line)
        inside.setContentsMargins(0, 0, 0, 0)
        inside.addStretch()
        inside.addWidget(self.unit)
        self.readings: list[QPushButton] = []
        """The buttons that offer both readings of an ambiguous number; made when first needed."""
        self._offered = (0.0, 0.0)
        self._scrubber = Scrubber(self)
        self._scrubber.pressed.connect(self._begin_drag)
        self._scrubber.moved.connect(self._drag)
        self._scrubber.released.connect(self._end_drag)
        self.scrub_with(self.unit)
        self.set_units(units, quantity)
        self.set_value(value)

    def set_units(self, units: str | None, quantity: Quantity | None = None) -> None:
        self.units = units
        if quantity is not None:
            self.quantity = quantity
        label = unit_label(self.quantity, units)
        if label != self.unit.text():
            self.unit.setText(label)
            self.line.setTextMargins(0, 0, self.unit.sizeHint().width() - 4 if label else 0, 0)

    def set_value(self, value: float | str | None) -> None:
        """Show a value, without sending `edited`."""
        self.value = value
        self.show_text(format_number(value, SHOWN_DIGITS) if isinstance(value, int | float) else value or "")

    def scrub_with(self, label: QWidget) -> None:
        """Let a drag on `label` change the number."""
        self._scrubber.add(label)

    def read(self, text: str) -> object:
        if self.limits.optional and not text.strip():
            return None
        if self.value is not None and text == self._shown:
            return self.value
        try:
            value = parse_number(text, self.quantity, self.units)
        except NumberError as failure:
            if self.otherwise is None or isinstance(failure, AmbiguousNumber):
                raise
            return self.otherwise(text, failure)
        return self.limits.checked(value)

    def accept(self, value: Any) -> None:
        self.set_value(value)
        self.restore()
        self.edited.emit(value)

    def complain(self, failure: ModelError | None) -> None:
        super().complain(failure)
        if isinstance(failure, AmbiguousNumber):
            self.message.setText("Which do you mean?")
            self._offer(failure.readings)
        for button in self.readings:
            button.setVisible(isinstance(failure, AmbiguousNumber))

    def key(self, event: QKeyEvent) -> bool:
        if self._scrubber.dragging:
            if event.key() == Qt.Key.Key_Escape:
                self.cancel_drag()
            return True
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            pixels = _PIXELS_PER_COUNT * (1 if event.key() == Qt.Key.Key_Up else -1)
            if self.commit() and (value := self._moved(self.value, pixels)) is not None:
                self.accept(value)
            return True
        return super().key(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.cancel_drag()

    def _offer(self, readings: tuple[float, float]) -> None:
        if not self.readings:
            row = QHBoxLayout()
            self.column.addLayout(row)
            before: QWidget = self.line
            for index in range(2):
                button = QPushButton()
                button.setMinimumWidth(30)
                button.clicked.connect(partial(self._choose, index))
                row.addWidget(button)
                self.readings.append(button)
                QWidget.setTabOrder(before, button)
                before = button
        self._offered = readings
        for button, value in zip(self.readings, readings, strict=True):
            button.setText(format_number(value, SHOWN_DIGITS))

    def _choose(self, index: int, _checked: bool = False) -> None:
        self.line.setFocus()
        try:
            self.accept(self.limits.checked(self._offered[index]))
        except NumberError as failure:
            self.complain(failure)

    def _moved(self, start: Any, pixels: float) -> float | None:
        """The value a drag of `pixels` away from `start`: about a hundredth of it for each pixel, in round steps."""
        limits = self.limits
        if not isinstance(start, int | float) or not isfinite(start + self.typical):
            return None
        if limits.whole:
            value = start + round(pixels / _PIXELS_PER_COUNT)
            return int(min(max(value, limits.minimum, 1 if limits.positive else value), limits.maximum))
        size = (
            50
            if self.quantity == "angle"
            else max(abs(start), self._pace if self._scrubber.dragging else self.typical) or 10
        )
        step = round_step(max(size, 1e-200) / 100)
        # Snapping to tenths of a step keeps the numbers short, and lets a drag land exactly on zero.
        moved = (round(start / step) * 10 + round(pixels * 10)) * step / 10 if pixels else start
        lowest = max(limits.minimum, min(step, start)) if limits.positive else limits.minimum
        return min(max(float(f"{moved:.12g}") if pixels else start, lowest), limits.maximum)

    def _begin_drag(self) -> None:
        self._start = self.value if self.commit() else None
        self._pace = self.typical
        self.take_keyboard()

    def _drag(self, pixels: float) -> None:
        value = self._moved(self._start, pixels)
        if value is not None and value != self.value:
            self.set_value(value)
            self.previewed.emit(value)

    def _end_drag(self) -> None:
        if isinstance(self._start, int | float) and self.value != self._start:
            self.accept(self.value)
        else:
            self.reverted.emit()

    def cancel_drag(self) -> None:
        """Go back to the value from before the drag, if there is one."""
        dragging = self._scrubber.dragging
        self._scrubber.cancel()
        if dragging and self._start is not None:
            self.set_value(self._start)
            self.reverted.emit()
