"""The steps of a job, reduced to the conditions that hold at the end of the one that is solved."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model import Analysis
from ...model.checks import MAX_MODES
from ...problems import listing
from ..text import excerpt
from .assembly import Scoped
from .keywords import Keyword, Row, key_of

CONDITIONS = ("BOUNDARY", "CLOAD", "DLOAD", "DSLOAD", "TEMPERATURE")
_OTHER_PROCEDURES = (
    "BUCKLE", "DYNAMIC", "HEATTRANSFER", "VISCO", "GEOSTATIC", "SOILS", "MODALDYNAMIC", "STEADYSTATEDYNAMICS",
    "COUPLEDTEMPERATURE-DISPLACEMENT", "DYNAMICTEMPERATURE-DISPLACEMENT", "RANDOMRESPONSE", "RESPONSESPECTRUM",
    "COMPLEXFREQUENCY", "DIRECTCYCLIC", "NOANALYSIS",
)  # fmt: skip
PROCEDURES = ("STATIC", "FREQUENCY", *_OTHER_PROCEDURES)


class Applied(NamedTuple):
    """A row of a condition, with the value that its amplitude has at the end of its step, counted from 1."""

    row: Row
    keyword: Keyword
    scale: float
    step: int


@dataclass
class Step:
    head: Keyword
    keywords: list[Keyword] = field(default_factory=list)

    @property
    def procedure(self) -> Keyword:
        found = next((keyword for keyword in self.keywords if keyword.name in PROCEDURES), None)
        if found is None:
            raise self.head.place.lacking("a step that has neither *Static nor *Frequency")
        return found

    @property
    def general(self) -> bool:
        """Whether later steps go on from this one."""
        return self.head.option("PERTURBATION") is None and self.procedure.name not in ("FREQUENCY", "BUCKLE")

    def __str__(self) -> str:
        name = self.head.option("NAME")
        return f"'{excerpt(name)}'" if name else f"the step at line {self.head.place.line}"


def split_steps(keywords: list[Scoped]) -> tuple[list[Scoped], list[Step]]:
    """The keywords outside any step, and the steps."""
    outside, steps, inside = [], list[Step](), False
    for each in keywords:
        if each.keyword.name == "STEP" and inside:
            break
        if each.keyword.name in ("STEP", "ENDSTEP"):
            inside = each.keyword.name == "STEP"
            steps += [Step(each.keyword)] if inside else []
        elif inside:
            steps[-1].keywords.append(each.keyword)
        else:
            outside.append(each)
    if inside:
        raise steps[-1].head.place.fault("this step has no *End Step. Add it; the file may be cut short.")
    return outside, steps


class History:
    """The `analysis`, the steps `taken`, and each condition's rows in force at the end, oldest first."""

    def __init__(self, outside: list[Keyword], steps: list[Step]) -> None:
        self.notes: list[str] = []
        self.analysis, self.taken = Analysis(constraints="exact"), _chosen(steps)
        self.applied: dict[str, list[Applied]] = {name: [] for name in CONDITIONS}
        self._amplitudes = {key_of(each.required("NAME")): each for each in outside if each.name == "AMPLITUDE"}
        for keyword in outside:
            if keyword.name in CONDITIONS[1:]:
                raise keyword.place.fault(f"{keyword.title} is outside any step. Move it between *Step and *End Step.")
        self._apply(outside, 0, 0.0)
        for number, step in enumerate(self.taken, 1):
            self._amplitudes |= {
                key_of(each.required("NAME")): each for each in step.keywords if each.name == "AMPLITUDE"
            }
            first = next(iter(step.procedure.filled_rows()), Row(step.head.place, []))
            if step.procedure.name == "FREQUENCY":
                self.analysis = Analysis("vibration", min(first.whole(0, 0) or 10, MAX_MODES), "exact")
                self._apply([each for each in step.keywords if each.name == "BOUNDARY"], number, 1.0)
            else:
                self._apply(step.keywords, number, first.number(1, 0.0) or 1.0)
        self._remark(steps)

    def _apply(self, keywords: list[Keyword], step: int, time: float) -> None:
        for name, old in self.applied.items():
            own = [keyword for keyword in keywords if keyword.name == name]
            new = []
            for keyword in own:
                keyword.allow("OP", "AMPLITUDE", "FOLLOWER", "CONSTANTRESULTANT", *["TYPE"] * (name == "BOUNDARY"))
                scale = self._amplitude(keyword, time)
                new += [Applied(row, keyword, scale, step) for row in keyword.filled_rows()]
            if any(keyword.choice("OP") == "NEW" for keyword in own):
                old = []
            elif name.endswith("LOAD"):  # Loads add up within a step, and replace those of earlier ones.
                replaced = {_identity(each) for each in new}
                old = [each for each in old if _identity(each) not in replaced]
            self.applied[name] = old + new

    def _amplitude(self, keyword: Keyword, time: float) -> float:
        if not (name := keyword.option("AMPLITUDE")):
            return 1.0
        if key_of(name) not in self._amplitudes:
            raise keyword.place.fault(f"there is no amplitude '{excerpt(name)}'. Define it, or remove the option.")
        curve = self._amplitudes[key_of(name)]
        curve.allow("NAME", "DEFINITION", "SMOOTH", "TIME", "VALUE")
        values = [row.number(column, 0.0) for row in curve.filled_rows() for column in range(len(row.cells))]
        times, form = values[::2], curve.choice("DEFINITION", "TABULAR")
        tabular = form == "TABULAR" or (form == "SMOOTHSTEP" and (time in times or time > max(times, default=0)))
        own_time = curve.choice("TIME", "STEPTIME") == "STEPTIME" or len(self.taken) == 1
        if not (tabular and own_time and values and len(values) % 2 == 0 and times == sorted(times)):
            raise curve.place.lacking("an amplitude that is not a table over the step's time")
        if curve.choice("VALUE", "RELATIVE") != "RELATIVE":
            raise curve.place.lacking("an amplitude of absolute values")
        scale = float(np.interp(time, times, values[1::2]))
        self.notes.append(f"The amplitude '{excerpt(name)}' is taken at the end of its step, where it is {scale:g}.")
        return scale

    def _remark(self, steps: list[Step]) -> None:
        if len(self.taken) > 1:
            self.notes.append(
                f"Of {len(self.taken)} static steps, the state at the end of the last, {self.taken[-1]}, is solved."
            )
        if left := [f"{step} ({step.procedure.title})" for step in steps if all(step is not s for s in self.taken)]:
            self.notes.append(f"These steps were left out: {listing(left)}.")
        for step in self.taken:
            if step.head.option("NLGEOM") is not None and step.head.choice("NLGEOM") != "NO":
                cause = "large displacements (NLGEOM) were left out. The answer is the linear one, not Abaqus's."
                self.notes.append(step.head.place.says(cause))
            if step.procedure.option("RIKS") is not None:
                raise step.procedure.place.lacking("a Riks analysis, in which the size of the load is unknown")


def _identity(applied: Applied) -> tuple[str, str]:
    return key_of(applied.row.word(0)), key_of(applied.row.word(1))


def _chosen(steps: list[Step]) -> list[Step]:
    """The general static steps that the job starts with; failing those, its first static or frequency step."""
    taken: list[Step] = []
    for step in steps:
        if step.general and step.procedure.name != "STATIC":
            break
        taken += [step] if step.general else []
    if steps and not taken and steps[0].procedure.name in _OTHER_PROCEDURES:
        raise steps[0].procedure.place.lacking(f"a {steps[0].procedure.title} step")
    return taken or steps[:1]
