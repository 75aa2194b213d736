"""What the last solve gave."""

from typing import TypedDict

from PySide6.QtCore import QObject, Signal

from ...core.model import Model
from ...core.model.model import Pair
from ...core.problems import Problem
from ...core.results.convergence import Study
from ...core.results.result import Result
from .document import Document


class Choices(TypedDict):
    case: str | None
    smoothing: str


class Outcome(QObject):
    """The result in the chosen case, mode and smoothing, or the problems for which a model was refused."""

    changed = Signal()
    """Also sent when an edit makes the outcome stale, and when `field` changes."""
    probes_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.latest: Result | None = None
        """The last result, which may be of an older model."""
        self.field = "von_mises"
        """The field being shown: one of the result's `field_names`."""
        self.rough = False
        """The result was made in the middle of a drag, without its error estimate. A full one follows the drag."""
        self._model: Model | None = None
        self._chosen = Choices(case=None, smoothing="fit")
        self._problems: tuple[Problem, ...] = ()
        self.studies: tuple[Study, ...] = ()
        """The convergence studies of the current model."""
        self.probes: tuple[Pair, ...] = ()
        """The points that the user has pinned, the newest last. An edit may leave one outside the model."""
        document.changed.connect(self.changed)
        document.replaced.connect(self._start_afresh)

    @property
    def result(self) -> Result | None:
        """The result of the current model, if there is one."""
        return self.latest if self.latest and self.latest.model is self._document.model else None

    @property
    def problems(self) -> tuple[Problem, ...]:
        """The errors or warnings from solving the current model."""
        return self._problems if self._model is self._document.model else ()

    def choices(self, model: Model) -> Choices:
        """The arguments with which `solve` gives `model` the case and smoothing last shown, as far as it has them."""
        case = self._chosen["case"]
        return {**self._chosen, "case": case if case in (*model.cases, *model.combinations) else None}

    def solved(self, result: Result, field: str | None = None, rough: bool = False) -> None:
        self.latest, self._model, self._problems = result, result.model, result.problems
        self._chosen = Choices(case=result.case, smoothing=result.smoothing)
        wanted, self.rough = field or self.field, rough
        self.field = wanted if wanted in result.field_names else result.field_names[0]
        self.changed.emit()

    def refused(self, model: Model, problems: tuple[Problem, ...]) -> None:
        self.latest, self._model, self._problems = None, model, problems
        self.changed.emit()

    def pin(self, probes: tuple[Pair, ...]) -> None:
        """Replace the pinned points."""
        if probes != self.probes:
            self.probes = probes
            self.probes_changed.emit()

    def _start_afresh(self) -> None:
        self.latest, self.field, self._chosen = None, "von_mises", Choices(case=None, smoothing="fit")
        self._model = None
        self.pin(())
