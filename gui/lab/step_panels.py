"""The Working and System panels: a list of steps beside the sheet that shows one of them."""

from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QFrame, QListWidget, QSplitter, QVBoxLayout, QWidget

from ...core.model.model import Pair
from ...core.problems import ModelError
from ...core.working import Matrix, Pattern, Step, Subject, SystemWorking, Working, element_working
from ...core.working.copying import copied
from ...core.working.shapes import SHAPES
from ...core.working.system_steps import ASSEMBLY, READABLE, SMALL
from ..widgets.parts import ElidedLabel, tight
from .controls import Copier, CopyButton, Stepper, bar
from .following import Follower, Shared
from .sheet import Sheet


class _StepPanel(Follower):
    """`wanted` is the title of the step that the user chose; it comes back whenever there is such a step."""

    def __init__(self, shared: Shared, label: str, wanted: str, extra: QWidget) -> None:
        super().__init__(shared, label)
        self.wanted = wanted
        self.steps, self.sheet, self.element, self.title = QListWidget(), Sheet(), Stepper("Element"), ElidedLabel()
        self.title.setTextFormat(Qt.TextFormat.PlainText)
        self.copy = CopyButton(self.workspace, self, lambda: self._things(self.sheet.sources))
        self.steps.setFrameShape(QFrame.Shape.NoFrame)
        self.steps.setAccessibleName("Steps")
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.setStyleSheet("QListWidget::item { padding: 1px 6px; }")
        self._bar = bar(self.element, extra, self.title, self.copy, stretched=self.title)
        right, across = QWidget(), QSplitter(handleWidth=1, childrenCollapsible=False)
        column = tight(QVBoxLayout(right))
        column.addWidget(self._bar)
        column.addWidget(self.sheet, 1)
        across.addWidget(self.steps)
        across.addWidget(right)
        across.setStretchFactor(1, 1)
        across.setSizes([190, 1000])
        tight(QVBoxLayout(self)).addWidget(across)

        self.steps.currentTextChanged.connect(self._choose)
        self.steps.itemClicked.connect(lambda item: self._choose(item.text()))
        self.element.chosen.connect(self._go_to)
        self.element.stepped.connect(self._step)
        self.sheet.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.sheet.customContextMenuRequested.connect(self._menu)
        self.workspace.picked.connect(self.refresh)
        self.workspace.theme_changed.connect(self.sheet.lay_out)

    def _choose(self, title: str) -> None:
        self.wanted = title
        self.refresh()

    def focus_in(self, subject: Subject) -> int:
        """The picked element, or else the first."""
        picked = self.shared.element_in(subject)
        return subject.numbered(0) if picked is None else picked

    def _go_to(self, number: int) -> None:
        if subject := self._subject():
            self._pick(subject, subject.numbered(number))

    def _step(self, way: int) -> None:
        if subject := self._subject():
            self._pick(subject, subject.beside(self.focus_in(subject), way))

    def _pick(self, subject: Subject, element: int) -> None:
        self._show_number(subject, element)
        self.workspace.pick(element)

    def _subject(self) -> Subject | None:
        try:
            return self.shared.subject()
        except ModelError:
            return None

    def _show_number(self, subject: Subject, element: int) -> None:
        numbers = subject.numbers
        self.element.show_number(int(numbers[element]), int(numbers.min()), int(numbers.max()), len(numbers))

    def show_step(self, subject: Subject, title: str, titles: list[str], step: Step, note: str) -> None:
        self._bar.setEnabled(True)
        self._show_number(subject, self.focus_in(subject))
        self.title.setText(title)
        with QSignalBlocker(self.steps):
            if titles != [self.steps.item(row).text() for row in range(self.steps.count())]:
                self.steps.clear()
                self.steps.addItems(titles)
            self.steps.setCurrentRow(titles.index(step.title))
        self.sheet.show_step(step, note)
        self.copy.setEnabled(bool(self.sheet.sources))

    def show_nothing(self, reason: str) -> None:
        self._bar.setEnabled(False)
        self.title.clear()
        with QSignalBlocker(self.steps):
            self.steps.clear()
        self.sheet.show_step(None, reason)

    def show_waiting(self) -> None:
        if self.sheet.step is None:
            self.sheet.show_step(None, "Working it out…")
        else:
            self.sheet.fade()

    def _things(self, sources: list[Matrix | Pattern]) -> list[tuple[str, Copier]]:
        partly = {each.name for each in self.sheet.sources if isinstance(each, Pattern)}
        return [
            (each.name + " at the element" * (isinstance(each, Matrix) and each.name in partly), partial(copied, each))
            for each in sources
        ]

    def _menu(self, pixel: QPoint) -> None:
        under = self.sheet.source_at(pixel)
        if things := self._things([under] if under else self.sheet.sources):
            self.copy.menu_of(things).popup(self.sheet.viewport().mapToGlobal(pixel))


class WorkingPanel(_StepPanel):
    def __init__(self, shared: Shared) -> None:
        self.point = Stepper("Gauss point")
        super().__init__(shared, "Working", "Stiffness matrix k", self.point)
        self.point.hide()
        self._point = 0
        self._shown: tuple[Subject, Working] | None = None
        self.point.chosen.connect(lambda number: self._go_to_point(number - 1))
        self.point.stepped.connect(lambda way: self._go_to_point(self._point + way))
        shared.aimed.connect(self.refresh)
        self.workspace.outcome.probes_changed.connect(self._follow_probe)

    def question(self, subject: Subject) -> tuple[Any, ...]:
        return self.focus_in(subject), self.shared.probes

    work = staticmethod(element_working)

    def show_answer(self, subject: Subject, answer: Working) -> None:
        self._shown, self._point = (subject, answer), max(min(self._point, answer.points - 1), 0)
        steps = answer.at_point(self._point)
        step = next((each for each in steps if each.title == self.wanted), steps[0])
        self.point.setVisible(bool(answer.points))
        self.point.setEnabled(step.point is not None)
        self.point.show_number(self._point + 1, 1, answer.points, answer.points)
        self.show_step(subject, answer.title.partition(": ")[2], [each.title for each in steps], step, answer.note)

    def show_nothing(self, reason: str) -> None:
        self._shown = None
        super().show_nothing(reason)

    def show_waiting(self) -> None:
        self._shown = None
        super().show_waiting()

    def _choose(self, title: str) -> None:
        self.wanted = title
        self._go_to_point(self._point)

    def _go_to_point(self, point: int) -> None:
        self._point = point
        if self._shown:
            self.show_answer(*self._shown)

    def _follow_probe(self) -> None:
        """While shape functions are shown, a new probe brings up its own element."""
        probes: tuple[Pair, ...] = self.workspace.outcome.probes
        if probes and self.isVisible() and self.wanted == SHAPES and self._shown and self._shown[0].result:
            subject = self._shown[0]
            if (element := subject.element_at(probes[-1], 1e-6 * subject.mesh.size)) is not None:
                self.workspace.pick(element)


class _SystemStep(NamedTuple):
    working: SystemWorking
    step: Step


class SystemPanel(_StepPanel):
    def __init__(self, shared: Shared) -> None:
        self.in_full = QCheckBox("All numbers")
        super().__init__(shared, "System", "K before supports", self.in_full)
        self.in_full.setToolTip(f"Show every term rather than a picture, for up to {READABLE} freedoms")
        self.in_full.hide()
        self.in_full.toggled.connect(self.refresh)

    def question(self, subject: Subject) -> tuple[Any, ...]:
        return self.focus_in(subject), self.in_full.isChecked() or None, self.wanted

    @staticmethod
    def work(subject: Subject, element: int, in_full: bool | None, wanted: str) -> _SystemStep:
        working = SystemWorking(subject, element, in_full)
        return _SystemStep(working, working.step(wanted if wanted in working.titles else working.titles[1]))

    def show_answer(self, subject: Subject, answer: _SystemStep) -> None:
        working, step = answer
        self.in_full.setVisible(SMALL < working.size <= READABLE)
        lit = step.pattern or any(each.lit is not None and each.lit.any() for each in step.matrices)
        hint = (
            "; step through the elements to assemble K" if step.title == ASSEMBLY else "; the element's terms are lit"
        )
        self.show_step(
            subject, f"{working.size:,} freedoms{hint * bool(lit)}", list(working.titles), step, working.note
        )
