"""What was found, and how far to trust it."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..drawing.results.round_off import RoundOff
from ..files.tables import member_table, reaction_table
from ..model.model import Pair
from ..model.units import Quantity
from ..problems import ModelError, listing
from ..results.convergence import Study
from ..results.fields import FIELDS, PROBED
from ..results.peaks import peaks
from ..results.result import Result
from ..results.singularities import caution_at
from ..results.summary import mesh_summary
from .parts import MOST_ROWS, Cell, Chapter, Figure, Paragraph, Part, amount, grid, header, number, place

_MOST_MODES = 6
_MOST_CASES = 12
_PROBES_ACROSS = 4
_SMOOTHING = {
    "fit": "Stresses are fitted to a continuous field by least squares, within each material.",
    "textbook": "Stresses are fitted to the nodes as the textbook's BESTFIT does.",
    "average": "Stresses are averaged at the nodes, within each material.",
    "none": "Stresses are each element's own, not smoothed.",
}


class Findings:
    """The chapters about one result. Values that are only round-off are written as 0."""

    def __init__(self, result: Result) -> None:
        self._result, self._units = result, result.model.units
        self._noise = RoundOff(result, result.members.stations() if result.model.members else None)

    def chapters(self, field: str | None, probes: Sequence[Pair], studies: Sequence[Study]) -> list[Chapter]:
        result = self._result
        static = result.static is not None
        parts = {
            "Warnings": [Paragraph(text, warning=True) for text in result.warnings],
            "Mesh": self._mesh(),
            "Results": self._fields(field) if static else (),
            "Buckling" if result.solution else "Vibration": self._modes(field) if result.modes else (),
            "Reactions and equilibrium": self._reactions() if static else (),
            "Probes": self._probes(probes),
            "Error estimate": self._error() if static and result.mesh.plane_count else (),
            "Convergence": _studies(studies) if studies else (),
        }
        return [Chapter(title, listed) for title, each in parts.items() if (listed := tuple(each))]

    def _clean(self, name: str, value: Any) -> float:
        return 0.0 if abs(value) <= self._noise.of(name) and name != "error" else float(value)

    def _header(self, name: str, quantity: Quantity) -> str:
        return header(name, quantity, self._units)

    def _mesh(self) -> Iterator[Part]:
        found = mesh_summary(self._result.model, self._result.mesh)
        elements = listing(f"{count:,} {name}" for name, count in found["element_types"].items())
        text = f"Elements: {elements}. Nodes: {found['nodes']:,}. Unknowns before supports: {self._result.unknowns:,}."
        if quality := found.get("quality"):
            text += f" Corner angles run from {quality['smallest_angle']:.1f}° to {quality['largest_angle']:.1f}°."
            text += f" Poorly shaped elements: {quality['poor_elements']:,}." if quality["poor_elements"] else ""
        yield Paragraph(text)
        if self._result.mesh.plane_count:
            yield Figure("The mesh", "mesh")

    def _fields(self, asked: str | None) -> Iterator[Part]:
        result, model = self._result, self._result.model
        words = ["These results are for all the loads together."] if len(model.cases) > 1 else []
        if result.case is not None:
            words = [f"These results are for the {'combination' if result.case in model.combinations else 'load case'} "
                     f"'{result.case}'."]  # fmt: skip
        if (degree := result.indeterminacy) is not None:
            words.append(
                f"The structure is statically {f'indeterminate to degree {degree}' if degree else 'determinate'}."
            )
        if result.mesh.plane_count:
            words.append(_SMOOTHING[result.smoothing])
        yield Paragraph(
            " ".join([*words, f"The strain energy is {amount(result.strain_energy, 'energy', self._units)}."])
        )
        found = {name: peak for name, peak in peaks(result).items() if self._clean(name, peak.value)}
        yield from grid(
            "Values furthest from zero",
            ("Field", "Value", self._header("At x", "length"), self._header("At y", "length")),
            ((self._header(FIELDS[name].label, FIELDS[name].quantity), *peak[:3]) for name, peak in found.items()),
        )
        for name, peak in found.items():
            if peak.singularity:
                yield Paragraph(f"{FIELDS[name].label}, largest value. {peak.singularity.message}", warning=True)
        shown = [name for name in ("von_mises", "moment", "shear", "axial") if name in found]
        for name in dict.fromkeys([*([asked] if asked else []), *shown, "u"]):
            if name != "error":
                yield Figure(FIELDS[name].label, "results", name)
        yield from self._members()
        yield from self._cases()

    def _members(self) -> Iterator[Part]:
        table, rows = member_table(self._result), []
        names = [name for name in ("axial", "stress", "shear", "moment") if name in self._result.field_names]
        for row, member in enumerate(table["member"]):
            for name in names:
                values = [self._clean(name, table[f"{name}_{end}"][row]) for end in ("start", "end", "min", "max")]
                if np.nan_to_num(values).any():
                    rows.append((member, self._header(FIELDS[name].label, FIELDS[name].quantity), *values))
        headers = ("Member", "Field", "At its start", "At its end", "Minimum", "Maximum")
        yield from grid("Forces in the members", headers, rows, "Fields that are zero all along a member are left out.")

    def _cases(self) -> Iterator[Part]:
        result, model = self._result, self._result.model
        names = [*model.cases, *model.combinations]
        if len(names) > 1 and model.analysis.type == "static":
            found = {name: peaks(result.for_case(name)) for name in names[:_MOST_CASES]}
            fields = list(found[names[0]])
            yield from grid(
                "Values furthest from zero, case by case",
                ("Case", *(self._header(FIELDS[name].label, FIELDS[name].quantity) for name in fields)),
                ((case, *(self._clean(name, each[name].value) for name in fields)) for case, each in found.items()),
                f"The first {_MOST_CASES} of {len(names)} cases." if len(names) > _MOST_CASES else "",
            )

    def _modes(self, field: str | None) -> Iterator[Part]:
        result = self._result
        values = result.buckling_factors or result.frequencies
        if result.solution:
            critical = f"The structure buckles at {number(values[0])} times the load." if values else ""
            yield Paragraph(critical or "The structure does not buckle under this load.")
        name = "Factor on the load" if result.solution else self._header("Frequency", "frequency")
        yield from grid("Modes", ("Mode", name), enumerate(values, 1))
        chosen = [] if result.mode is None else [result.mode]
        for mode in sorted({*range(min(len(values), _MOST_MODES)), *chosen}):
            yield Figure(f"Mode {mode + 1}", "results", field if mode == result.mode and field else "u", mode)

    def _reactions(self) -> Iterator[Part]:
        table, balance = reaction_table(self._result), self._result.equilibrium
        largest = np.argsort(-np.hypot(table["rx"], table["ry"]), kind="stable")
        rows, note = np.sort(largest[:MOST_ROWS]), ""
        if len(rows) < len(table):
            note = f"The {len(rows)} largest of {len(table):,}. The sums below are of them all."
        columns: list[list[Cell]] = []
        for column in table.columns:
            values = column.values[rows].tolist()
            if column.name in PROBED:
                values = [self._clean(column.name, value) for value in values]
            columns.append([round(value) for value in values] if column.whole else values)
        headers = [text[0].upper() + text[1:] if text[0] not in "xy" else text for text in table.headers]
        yield from grid("Reactions", headers, zip(*columns, strict=True), note)
        if balance is None:
            return
        sums = {"Loads": balance.loads, "Reactions": balance.reactions, "Sum": np.add(balance.loads, balance.reactions)}
        yield from grid(
            "Equilibrium",
            (
                "",
                self._header("Fx", "force"),
                self._header("Fy", "force"),
                self._header("Moment about (0, 0)", "moment"),
            ),
            ((name, *map(self._clean, ("rx", "ry", "rm"), each)) for name, each in sums.items()),
        )
        verdict = "Equilibrium is met" if balance.ok else "Equilibrium is NOT met, so do not rely on these results"
        yield Paragraph(f"{verdict}: the imbalance is {balance.imbalance:.1g} of the forces.", warning=not balance.ok)

    def _probes(self, points: Sequence[Pair]) -> Iterator[Part]:
        probed = {}
        for label, point in enumerate(points, 1):
            try:
                probed[f"P{label} at {place(*point)}"] = self._result.probe(*point)
                if caution := caution_at(self._result, *point):
                    yield Paragraph(f"P{label}: {caution}", warning=True)
            except ModelError as failure:
                yield Paragraph(str(failure), warning=True)
        relative = self._result.mode is not None
        if probed and self._result.mode is not None:
            yield Paragraph(f"Relative values of mode {self._result.mode + 1}, whose largest displacement is 1.")
        for start in range(0, len(probed), _PROBES_ACROSS):
            some = list(probed)[start : start + _PROBES_ACROSS]
            rows: list[tuple[Cell, ...]] = [
                (
                    each.label if relative else self._header(each.label, each.quantity),
                    *(self._clean(name, probed[at].get(name, np.nan)) for at in some),
                )
                for name, each in PROBED.items()
                if any(name in probed[at] for at in some)
            ]
            yield from grid("", ("Field", *some), rows)

    def _error(self) -> Iterator[Part]:
        yield Paragraph(
            f"The estimated error is {100 * (self._result.estimated_error or 0):.3g} % in the energy norm. It compares "
            "the elements' stresses with a smoother field recovered from them. It is an average over the model: a peak "
            "stress may be further off, which a convergence study at that point shows."
        )
        yield Figure("Each element's part of the estimated error", "results", "error")


def _studies(studies: Sequence[Study]) -> Iterator[Part]:
    first = studies[0]
    field = PROBED[first.field]
    yield Figure(f"{field.label} at {place(first.x, first.y)} as all divisions double", "study")
    yield from grid(
        "",
        ("Element", "Unknowns", header(field.label, field.quantity, first.units)),
        ((study.element, *level) for study in studies for level in study.levels),
    )
    for study in studies:
        yield Paragraph(f"{study.element}: {study.message}", warning=not study.converges)
