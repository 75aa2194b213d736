"""How small a difference in a field means nothing, so that a picture does not show noise as a pattern."""

from functools import cached_property

import numpy as np

from ...arrays import Floats
from ...results.fields import PROBED
from ...results.member_results import Stations
from ...results.result import Result

_DIGITS = 1e-8


def _largest(values: Floats) -> float:
    return float(np.fmax.reduce(np.abs(values), axis=None, initial=0.0))


class RoundOff:
    """Judges each field by the largest values of its kind in the same result."""

    def __init__(self, result: Result, stations: Stations | None) -> None:
        self._result, self._size = result, result.mesh.size
        self._along = stations.values if stations else {}
        self._moved = max(_largest(result.displacements), _largest(self._along.get("u", np.zeros(0))))

    def of(self, name: str, penalty: bool = False) -> float:
        """The round-off in a field. With `penalty`, also what the uneven give of penalty springs adds to a stress."""
        field, result = PROBED[name], self._result
        if field.where == "plane":
            share = self._slip if penalty else _DIGITS
            stiffest = float(result.structure.parts.E.max())
            stress = share * self._stress + 1e-10 * stiffest * self._moved / self._size
            if name == "error":
                return 100.0 if result.plane.estimate.relative * self._stress <= stress else 0.0
            if name == "angle":
                return 1e-4 + 200 * share
            return stress if field.quantity == "stress" else 3 * stress / stiffest
        if field.quantity == "length":
            return 1e-9 * self._moved
        if name == "rz":
            return 1e-9 * max(self._moved / self._size, _largest(self._along["rz"]))
        if name == "stress":
            return self._force / float(result.structure.beams.area.max())
        return self._force * (self._size if field.quantity == "moment" else 1)

    @cached_property
    def _stress(self) -> float:
        return _largest(self._result.plane.components)

    @cached_property
    def _slip(self) -> float:
        """Penalty springs disturb a uniform stress by about one part in the penalty factor."""
        if not self._result.prepared.system.constraints.by_penalty.any():
            return _DIGITS
        return float(np.clip(2 / self._result.model.analysis.penalty_factor, _DIGITS, 5e-4))

    @cached_property
    def _force(self) -> float:
        force, along, beams = _largest(self._result.reactions[:, :2]), self._along, self._result.structure.beams
        if not along:
            return _DIGITS * force
        force = max(force, _largest(along["axial"]), _largest(along["shear"]), _largest(along["moment"]) / self._size)
        return _DIGITS * force + 1e-13 * self._moved * float(np.median(beams.EA / beams.length))
