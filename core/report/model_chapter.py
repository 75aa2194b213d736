"""The model in tables: enough to build it again."""

from collections.abc import Iterator
from typing import Any

from ..edits.units import QUANTITIES, support_quantity, tie_quantity
from ..model import Load, Model, Support, Tie
from ..model.sections import SHAPES, properties
from ..model.units import Quantity, unit_label
from ..problems import listing
from .parts import Cell, Chapter, Figure, Grid, Paragraph, amount, grid, header, number, place

_CONSTRAINTS = {
    "penalty": "Fixed and prescribed freedoms are eliminated; rollers and ties enter by penalty.",
    "exact": "All supports and ties are met exactly, by elimination.",
    "textbook": "All supports and ties enter by penalty, as in the textbook's programs.",
}


def model_chapter(model: Model) -> Chapter:
    figure = Figure("The model, with its supports and loads", "sketch")
    return Chapter("Model", (Paragraph(_kind(model)), figure, *_geometry(model), *_matter(model), *_applied(model)))


def _kind(model: Model) -> str:
    what = {"static": "Linear static", "vibration": "Free-vibration", "buckling": "Linear buckling"}[
        model.analysis.type
    ]
    plane = f" in plane {model.plane}" if model.blocks or model.mesh else ""
    quantities: tuple[Quantity, ...] = ("force", "length", "stress")
    units = listing(unit_label(quantity, model.units) for quantity in quantities)
    units = f"Units are {units}." if model.units else "The model names no units."
    supports = _CONSTRAINTS[model.analysis.constraints] if model.analysis.type != "vibration" else ""
    return f"{what} analysis{plane}. {units} {supports}".strip()


def _geometry(model: Model) -> Iterator[Grid]:
    def length(name: str) -> str:
        return header(name, "length", model.units)

    yield from grid("Points", ("Point", length("x"), length("y")), ((name, *at) for name, at in model.points.items()))
    yield from grid(
        "Curved and graded sides",
        ("Side", "Shape", length("Through x"), length("Through y")),
        ((name, "circular arc" if side.arc else "parabola", *side.mid) for name, side in model.sides.items()),
    )
    yield from grid(
        "Blocks",
        ("Block", "Corners", "Divisions", "Element", "Material", length("Thickness")),
        (
            (name, ", ".join(block.corners), " × ".join(map(str, block.divisions or ())) or "as its neighbours",
             block.element, block.material, block.thickness)
            for name, block in model.blocks.items()
        ),
    )  # fmt: skip
    yield from grid(
        "Regions of the given mesh",
        ("Cells", "Material", length("Thickness")),
        ((name, region.material, region.thickness) for name, region in model.regions.items()),
    )
    yield from grid(
        "Members",
        ("Member", "Type", "From", "To", "Material", "Section", "End section",
         header("Stiffness", "stiffness", model.units), "Hinges"),
        (
            (name, each.type, *each.ends, each.material, each.section, each.end_section, each.stiffness,
             ", ".join(each.hinges))
            for name, each in model.members.items()
        ),
    )  # fmt: skip


def _matter(model: Model) -> Iterator[Grid]:
    units = model.units
    yield from grid(
        "Materials",
        ("Material", header("E", "stress", units), "ν", header("α", "expansion", units),
         header("Density", "density", units)),
        ((name, each.E, each.nu, each.alpha or None, each.density or None) for name, each in model.materials.items()),
    )  # fmt: skip
    rows: list[tuple[Cell, ...]] = []
    for name, section in model.sections.items():
        sizes = (
            f"{key} {amount(getattr(section, key), 'length', units)}" for key in SHAPES.get(section.shape or "", ())
        )
        shape = ", ".join([section.shape, *sizes]) if section.shape else ""
        rows.append((name, shape, *(value or None for value in properties(section))))
    area, shear_area = header("Area", "area", units), header("Shear area", "area", units)
    yield from grid("Sections", ("Section", "Shape", area, header("I", "inertia", units), shear_area), rows)


def _applied(model: Model) -> Iterator[Grid]:
    units = model.units
    yield from grid(
        "Supports",
        ("On", "Held", "Case"),
        ((listing(each.on), "; ".join(_holds(each, units)), each.case) for each in model.supports),
    )
    yield from grid("Ties", ("Equation", "Case"), ((_equation(each, units), each.case) for each in model.ties))
    yield from grid(
        "Loads",
        ("On", "Load", "Case"),
        ((listing(each.on) or "everything", _load(each, units), each.case) for each in model.loads),
    )
    yield from grid(
        "Combinations",
        ("Combination", "Sum"),
        ((name, _sum(list(factors.items()))) for name, factors in model.combinations.items()),
    )


def _holds(support: Support, units: str | None) -> Iterator[str]:
    if support.fix:
        yield f"fixed in {listing(support.fix)}"
    if isinstance(support.roller, str):
        yield "rollers along it"
    elif support.roller is not None:
        yield f"roller on a surface at {number(support.roller)}°"
    for key in ("displacement", "spring"):
        for direction, value in getattr(support, key).items():
            yield f"{key} in {direction} of {amount(value, support_quantity(key, direction), units)}"


def _sum(terms: list[tuple[str, float]]) -> str:
    text = " ".join(f"{'−' if factor < 0 else '+'} {number(abs(factor))} × {name}" for name, factor in terms)
    return text.removeprefix("+ ")


def _equation(tie: Tie, units: str | None) -> str:
    terms = [(f"{direction} of {name}", factor) for name, direction, factor in tie.terms]
    return f"{_sum(terms)} = {amount(tie.value, tie_quantity(tie), units)}"


def _load(load: Load, units: str | None) -> str:
    def values(key: str) -> str:
        value: Any = getattr(load, key)
        if not isinstance(value, tuple):
            text = value if isinstance(value, str) else number(value)
        elif key in ("pressure", "span"):
            text = f"from {number(value[0])} to {number(value[1])}"
        else:
            text = f"from {place(*value[0])} to {place(*value[1])}" if isinstance(value[0], tuple) else place(*value)
        return f"{text} {unit_label(QUANTITIES[Load][key], units)}".rstrip()

    words = "; ".join(f"{kind.replace('_', ' ')} {values(kind)}" for kind in load.kinds)
    words += f", at {values('at')} from the start" if load.at is not None else ""
    return words + (f", acting {values('span')}" if load.span is not None else "")
