"""A plot with all the choices that decide its picture, and the words that go with it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.arrays import Floats
from ...core.drawing.results.field_plot import FieldPlot
from ...core.drawing.results.levels import automatic_scale, steady
from ...core.model.model import Pair
from ...core.model.numbers import format_number
from ...core.model.units import Quantity, unit_label
from ...core.results.result import Result
from .colouring import Colouring, colouring
from .options import Options


def number(value: float, digits: int = 4) -> str:
    return format_number(value, digits).replace("-", "−")


def isolated(name: str) -> str:
    """A user's text on one line. If it runs right to left, it does not take the words round it along."""
    name = " ".join(name.split())
    return name if name.isascii() else f"\u2068{name}\u2069"


def unit_of(result: Result, quantity: Quantity, real: bool = False) -> str:
    """The size of a mode is arbitrary, so its values have no unit. A `real` one, such as a position, always has."""
    arbitrary = result.mode is not None and not real and quantity not in ("angle", "percent")
    return "" if arbitrary else unit_label(quantity, result.model.units)


def amount(result: Result, value: float, quantity: Quantity, digits: int = 4, real: bool = False) -> str:
    unit = unit_of(result, quantity, real)
    return f"{number(value, digits)}{'' if unit in ('', '°') else ' '}{unit}"


def mode_text(result: Result, mode: int) -> str:
    """The frequency or the buckling factor of a mode."""
    if result.buckling_factors:
        return f"{number(result.buckling_factors[mode], 5)} × the load"
    if not result.frequencies[mode]:
        return "0, a rigid-body motion"
    return (
        f"{number(result.frequencies[mode], 5)} {unit_label('frequency', result.model.units) or 'cycles per unit time'}"
    )


@dataclass(frozen=True)
class Scales:
    """Lengths drawn for a unit of displacement, and for a unit of a diagram's field."""

    deformation: float
    diagram: float


def scales_for(plot: FieldPlot, before: "Showing | None" = None) -> Scales:
    """Automatic scales. Those of the picture `before` an edit hold as long as they can, so that its effect shows."""
    result, largest = plot.result, max(-plot.lowest.value, plot.highest.value)
    moved = max([plot.largest_displacement, *(part.shape.largest for part in plot.parts)])
    deformation = automatic_scale(result.mesh.size, moved, 0.06 if result.mesh.plane_count else 0.1)
    diagram = plot.diagram.height / largest if plot.diagram and largest > 1e-290 else 0.0
    if before and (before.plot.result.case, before.plot.result.mode) == (result.case, result.mode):
        if moved and before.plot.largest_displacement:
            deformation = steady(before.scales.deformation, deformation, plot.rough)
        if plot.rough and before.plot.field is plot.field and before.scales.diagram and diagram:
            diagram = min(before.scales.diagram, 2 * diagram)
    return Scales(deformation, diagram)


@dataclass(frozen=True)
class Showing:
    """`swing` is the share of the deformation in this frame of an animation; None when the picture stands still.

    A picture that is `behind` is of the model as it was a moment ago, while the next answer is on its way.
    """

    plot: FieldPlot
    scales: Scales
    options: Options
    probes: tuple[Pair, ...] = ()
    swing: float | None = None
    behind: bool = False

    @property
    def full_scale(self) -> float:
        """The scale of the deformation at the end of its swing."""
        if self.options.scale is not None:
            return self.options.scale
        return float(f"{self.scales.deformation * self.options.magnify:.2g}")

    @property
    def scale(self) -> float:
        return self.full_scale * (1.0 if self.swing is None else self.swing)

    @property
    def body_scale(self) -> float:
        """The scale of what carries the field. A diagram stands on the undeformed structure."""
        return 0.0 if self.plot.diagram and not self.plot.parts else self.scale

    @property
    def diagram_scale(self) -> float:
        flipped = self.plot.field.name == "moment" and not self.options.tension_side
        return -self.scales.diagram if flipped else self.scales.diagram

    @cached_property
    def colouring(self) -> Colouring | None:
        """None when nothing is coloured by value."""
        plain = self.plot.diagram or self.plot.parts or self.options.style == "plain"
        return None if plain else colouring(self.plot, self.options)

    @property
    def opacity(self) -> float:
        """Of the colours, in the picture and in its legend. They fade so that crosses can be seen on them."""
        return 0.4 if self.options.crosses and self.plot.surface and self.options.style in ("bands", "smooth") else 1.0

    @property
    def reactions(self) -> bool:
        """Whether they are drawn."""
        usual = not (self.plot.result.mesh.plane_count or self.plot.parts)
        return bool(self.plot.result.static) and (usual if self.options.reactions is None else self.options.reactions)

    @property
    def look(self) -> tuple[object, ...]:
        """All that the picture of the plane elements depends on."""
        return self.plot, self.options, self.body_scale

    def value_text(self, value: float, digits: int = 4) -> str:
        return amount(self.plot.result, value, self.plot.field.quantity, digits)

    def extent(self, roomy: bool) -> Floats:
        """Points (n, 2) that a fitted view must show; if `roomy`, with space for the diagram of any other field."""
        plot, scale = self.plot, min(self.full_scale, 3 * self.scales.deformation)
        shapes = [plot.shape.lines, *(part.shape.lines for part in plot.parts)]
        points = [shape.at(scale).reshape(-1, 2) for shape in shapes]
        if roomy and plot.result.mode is not None:
            points.append(plot.shape.lines.at(-scale).reshape(-1, 2))
        if plot.diagram:
            points += plot.diagram.sides(self.diagram_scale)
            if roomy and not plot.diagram.centred:
                points += [
                    plot.diagram.stations.points + way * plot.diagram.height * plot.diagram.across for way in (-1, 1)
                ]
        return np.concatenate(points)

    @property
    def title(self) -> str:
        if self.plot.parts:
            return "Superposition of load cases"
        if not (self.plot.diagram or self.colouring):
            return "Deformed shape"
        unit = unit_of(self.plot.result, self.plot.field.quantity)
        return self.plot.field.label + (f" ({unit})" if unit and self.plot.diagram else "")

    @property
    def details(self) -> list[str]:
        """What else a reader must know, in a few words each."""
        result, words = self.plot.result, []
        if result.mode is not None:
            kind = "In-plane buckling mode" if result.solution else "Mode"
            words.append(f"{kind} {result.mode + 1}: {mode_text(result, result.mode)}")
        if result.case is not None and result.solution:
            words.append(
                f"{'Combination' if result.case in result.model.combinations else 'Case'} {isolated(result.case)}"
            )
        elif result.solution and len(result.model.cases) > 1:
            words.append("All loads together")
        if result.mode is not None:
            words.append("Relative values")
        elif self.full_scale and self.plot.largest_displacement:
            words.append(
                "Deformation to true scale" if self.full_scale == 1 else f"Deformation × {number(self.full_scale)}"
            )
        if self.plot.diagram and self.plot.field.name == "moment" and not self.plot.parts:
            words.append(f"Drawn on the {'tension' if self.options.tension_side else 'compression'} side")
        if self.plot.field.name == "error" and self.colouring:
            words.append("Each element's part: the squares add up")
        if self.plot.field.from_stress and result.smoothing != "fit":
            words.append({"none": "Not smoothed", "average": "Averaged at nodes"}.get(result.smoothing, "Textbook fit"))
        if (degree := result.indeterminacy) is not None and result.static:
            words.append(f"Statically indeterminate to degree {degree}" if degree > 0 else "Statically determinate")
        return words

    @property
    def notes(self) -> list[str]:
        """Sentences on how far to trust the picture."""
        plot, result, notes = self.plot, self.plot.result, []
        if result.solution and result.modes and not result.buckling_factors:
            notes.append("The structure does not buckle under this load.")
        marked = (("Maximum", plot.highest), ("Minimum", plot.lowest)) if self.colouring else ()
        causes: dict[str, list[str]] = {}
        for name, extreme in marked:
            if extreme.singularity:
                causes.setdefault(extreme.singularity.message, []).append(name)
        return notes + [f"{' and '.join(names).capitalize()}: {message}" for message, names in causes.items()]
