"""The temperature rise of a load case."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..meshing.places import placing
from ..model.formula import evaluate
from ..problems import Item


@dataclass(frozen=True, eq=False)
class HeatFormula:
    """A formula, its factor (elements,) in each element, and the load it came from."""

    formula: str
    factor: Floats
    load: Item


@dataclass(frozen=True, eq=False)
class Heat:
    """A `uniform` rise (elements,) in each element, plus formulas. Member elements follow the plane ones."""

    uniform: Floats
    formulas: tuple[HeatFormula, ...]

    def __bool__(self) -> bool:
        return self._any

    @cached_property
    def _any(self) -> bool:
        return bool(self.formulas) or bool(self.uniform.any())

    def at(self, elements: Ints, points: Floats) -> Floats:
        """The rise (m, q) at `points` (m, q, 2) in `elements` (m,)."""
        rise = np.repeat(self.uniform[elements, None], points.shape[1], axis=1)
        for each in self.formulas:
            inside = np.flatnonzero(each.factor[elements])
            with placing(each.load):
                rise[inside] += each.factor[elements[inside], None] * evaluate(each.formula, points[inside])
        return rise
