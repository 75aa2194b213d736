"""A convergence study: one value at one point, on meshes that halve in size."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import log2
from typing import Any, NamedTuple

import numpy as np

from ..meshing import MAX_UNKNOWNS, refined
from ..meshing.divisions import unknowns_by_item
from ..model import Model
from ..problems import ModelError, listing
from ..progress import within
from .fields import FIELDS, STRESS_FIELDS, Field, field_named
from .result import Result, solve
from .singularities import Singularity, rests_on_a_point, singularity_at

DEFAULT_LEVELS = 4
MAX_LEVELS = 12
_SLOWEST_RATE = 0.3
"""Changes that shrink more slowly than the element size to this power are not taken for convergence."""
_STEADY = 0.5
"""The most by which two rates in a row may differ and count as steady."""
_AXES = {"ux": (0,), "uy": (1,), "u": (0, 1)}
_SINKING = (
    "But the model rests on a single point, and sinks a little further into it with every refinement, without end. "
    "Spread that support over a side for a true limit."
)


class Level(NamedTuple):
    unknowns: int
    value: float


@dataclass(frozen=True)
class Study:
    """The `levels` so far, and what they show. The error falls as the element size to the power `rate`.

    A value that is the same on every mesh has no rate.
    """

    field: str
    x: float
    y: float
    element: str
    units: str | None
    levels: tuple[Level, ...]
    converges: bool
    message: str
    extrapolated: float | None = None
    rate: float | None = None
    warnings: tuple[str, ...] = ()

    def summary(self) -> dict[str, Any]:
        """The JSON object that the command prints."""
        found = {**vars(self), "levels": [level._asdict() for level in self.levels], "warnings": list(self.warnings)}
        return {key: value for key, value in found.items() if value is not None}


def converge(
    model: Model,
    x: float,
    y: float,
    field: str,
    *,
    levels: int = DEFAULT_LEVELS,
    case: str | None = None,
    smoothing: str = "fit",
    on_level: Callable[[Study], None] | None = None,
) -> Study:
    """Follow `field` at (x, y) as all divisions double. `on_level` gets the study so far after each level."""
    followed = field_named(field)
    if not 3 <= levels <= MAX_LEVELS:
        raise ModelError(
            f"A study cannot have {levels} levels. Ask for 3, the fewest that show a rate, to {MAX_LEVELS}."
        )
    if model.analysis.type == "vibration":
        raise ModelError("A study follows a static field, and a mode has no size of its own. Use a static analysis.")
    fitting = next((k for k in range(1, levels) if _unknowns(refined(model, 2**k)) > MAX_UNKNOWNS), levels)
    stop = f"Level {fitting + 1} would pass the limit of {MAX_UNKNOWNS:,} unknowns"
    if fitting < 3:
        raise ModelError(f"{stop}, and a study needs three. Start from fewer divisions.")
    cut_short = (f"{stop}, so the study ends before it.",) if fitting < levels else ()
    found: list[Level] = []
    element = listing(sorted({block.element for block in model.blocks.values()})) or "members"
    for level in range(fitting):
        with within(f"Level {level + 1} of {fitting}"):
            result = solve(refined(model, 2**level), case=case, smoothing=smoothing)
            values = result.probe(x, y)
        if field not in values:
            raise ModelError(f"There is no '{field}' at ({x:g}, {y:g}). There, follow {listing(values, 'or', 30)}.")
        found.append(Level(result.unknowns, values[field]))
        singular = singularity_at(result, x, y)
        if singular and not (field in STRESS_FIELDS or (singular.point_force and field in _AXES)):
            singular = None
        # Along a point load the displacement is infinite, though on a slender part bending hides that for many levels.
        infinite = field in STRESS_FIELDS or bool(singular and any(singular.force[axis] for axis in _AXES[field]))
        verdict = _verdict([each.value for each in found], _scale(result, followed), singular, infinite)
        study = Study(field, x, y, element, model.units, tuple(found), *verdict, warnings=result.warnings + cut_short)
        if study.rate is not None and field in _AXES and result.mesh.plane_count and rests_on_a_point(result):
            study = replace(study, message=f"{study.message} {_SINKING}")
        del result
        if on_level:
            on_level(study)
    return study


def _unknowns(model: Model) -> int:
    return sum(unknowns_by_item(model).values())


def _scale(result: Result, followed: Field) -> float:
    """The size of the largest field of the same kind, against which a change counts as round-off."""
    kind = [name for name in result.field_names if FIELDS[name].quantity == followed.quantity]
    if followed.name not in FIELDS:
        return float(np.abs(result.reactions).max())
    if followed.where == "plane" or (followed.where == "anywhere" and result.mesh.plane_count):
        sizes = [np.abs(result.plane.field(name).values).max() for name in kind if FIELDS[name].where != "member"]
        if followed.quantity == "stress":
            parts = result.structure.parts
            sizes.append(1e-3 * parts.E.max() * np.abs(result.displacements).max() / result.mesh.size)
        return float(max(sizes))
    stations = result.members.stations(4).values
    return float(max(np.nanmax(np.abs(stations[name])) for name in kind if name in stations))


def _verdict(
    values: list[float], scale: float, singular: Singularity | None, infinite: bool
) -> tuple[bool, str, float | None, float | None]:
    """Whether the values converge, the same in words, and if so their limit and rate."""
    if len(values) < 3:
        return False, "Three levels are needed to tell whether it converges.", None, None
    before, last = values[-2] - values[-3], values[-1] - values[-2]
    if max(abs(before), abs(last)) <= 1e-8 * scale:
        return True, "The value is the same on every mesh: these elements give it exactly.", values[-1], None
    growing = abs(values[-1]) > abs(values[-2]) > abs(values[-3])
    rate = log2(abs(before / last)) if before and last else 0.0 if last else 10.0
    # Under a point force, the displacement across the force may still be finite.
    if singular and (infinite or rate < _SLOWEST_RATE or (growing and rate < 1)):
        return False, f"It does not converge. {singular.message}", None, None
    if rate < _SLOWEST_RATE:
        for share, digits in ((1e-4, "four"), (1e-3, "three")):
            if max(abs(last), abs(before)) <= share * abs(values[-1]):
                return True, f"The value has settled to {digits} digits, though not at a steady rate.", values[-1], None
        # No stress grows faster than 1 / h, and growth that is real shows on every level.
        steps = np.diff(values) * np.sign(values[-1])
        if growing and (steps > 0).all() and rate > -1.2 and abs(last) > 0.005 * abs(values[-1]):
            cause = "The value grows without bound on these meshes, as it does at a sharp corner or a point load."
            return False, f"It does not converge. {cause} If there is none here, run more levels.", None, None
        return False, "The value has not settled: its changes are not yet shrinking. Run more levels.", None, None
    if before * last < 0:
        return (
            True,
            f"It converges, swinging about its limit, so the last value is the best: {values[-1]:.6g}.",
            values[-1],
            rate,
        )
    limit = values[-1] + last / (2**rate - 1)
    change = f"{100 * abs(last / limit):.2g} %" if abs(limit) > abs(last) else f"{abs(last):.2g}"
    message = f"It converges to about {limit:.6g}, at a rate of {rate:.2f} in the element size."
    return True, f"{message} The last refinement changed it by {change}.{_doubt(values, rate)}", limit, rate


def _doubt(values: list[float], rate: float) -> str:
    """The limit rests on the rate staying as it is, and only a fourth level can show that."""
    if len(values) < 4:
        return " Three levels cannot show that the rate is steady, so the limit may be off by as much."
    ratio = (values[-3] - values[-4]) / (values[-2] - values[-3])
    steady = ratio > 0 and abs(log2(ratio) - rate) <= _STEADY
    return "" if steady else " The rate is not yet steady, so the limit may be off by as much."
