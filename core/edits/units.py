"""The same physical model in another unit system."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..model import Block, Load, Material, Member, Model, Region, Section, Side, Support, Tie
from ..model.formula import FormulaError, check_formula, rescaled
from ..model.library import library, library_material
from ..model.units import UNIT_SYSTEMS, Quantity, scaled, size_in_si
from ..problems import Item, ModelError, error

QUANTITIES: dict[type, dict[str, Quantity]] = {
    Material: {"E": "stress", "alpha": "expansion", "density": "density"},
    Section: {"area": "area", "inertia": "inertia", "shear_area": "area", "width": "length", "depth": "length",
              "diameter": "length", "wall": "length", "flange": "length", "web": "length"},
    Side: {"mid": "length"},
    Block: {"thickness": "length"},
    Member: {"stiffness": "stiffness"},
    Region: {"thickness": "length"},
    Load: {"force": "force", "moment": "moment", "at": "length", "pressure": "stress", "traction": "stress",
           "distributed": "line_load", "span": "length", "body_force": "body_force", "gravity": "acceleration",
           "temperature_rise": "temperature"},
}  # fmt: skip
"""The quantity of each field that has one unit throughout."""


def support_quantity(key: str, direction: str) -> Quantity:
    """The quantity of a support's "displacement" or "spring" in one direction."""
    if key == "spring":
        return "rotational_stiffness" if direction == "rotation" else "stiffness"
    return "rotation" if direction == "rotation" else "length"


def tie_quantity(tie: Tie) -> Quantity:
    """The quantity of a tie's value. Where rotations are mixed with lengths, their coefficients are lengths."""
    return "rotation" if tie.terms and all(direction == "rotation" for _, direction, _ in tie.terms) else "length"


def relabel_units(model: Model, units: str | None) -> Model:
    """Keep the numbers, but for the library's materials: nobody typed those, and steel must stay steel."""
    if units is None:
        return replace(model, units=None)
    same = {library_material(name, model.units): library_material(name, units) for name in library()}
    return replace(model, units=units, materials={name: same.get(each, each) for name, each in model.materials.items()})


def convert_units(model: Model, units: str) -> Model:
    """Convert every number, so that the answers are physically the same."""
    if model.units not in UNIT_SYSTEMS or units not in UNIT_SYSTEMS:
        raise ModelError("Converting needs a known unit system on both sides. First say which units the model is in.")
    if units == model.units:
        return model
    convert = _Converter(model.units, units)
    named = ("materials", "sections", "sides", "blocks", "members", "regions")
    tables: dict[str, Any] = {
        table: {name: convert.part(part) for name, part in getattr(model, table).items()} for table in named
    }
    return replace(
        model,
        units=units,
        points={name: convert.numbers(point, "length") for name, point in model.points.items()},
        mesh=model.mesh and replace(model.mesh, nodes=model.mesh.nodes * convert.factor("length")),
        supports=tuple(map(convert.support, model.supports)),
        ties=tuple(map(convert.tie, model.ties)),
        loads=tuple(convert.load(index, load) for index, load in enumerate(model.loads)),
        **tables,
    )


class _Converter:
    def __init__(self, old: str, new: str) -> None:
        self._old, self._new = old, new

    def factor(self, quantity: Quantity) -> float:
        return size_in_si(quantity, self._old) / size_in_si(quantity, self._new)

    def numbers(self, value: Any, quantity: Quantity) -> Any:
        if isinstance(value, tuple):
            return tuple(self.numbers(each, quantity) for each in value)
        return scaled(value, self.factor(quantity)) if isinstance(value, int | float) else value

    def part(self, part: Any) -> Any:
        keys = QUANTITIES[type(part)]
        return replace(part, **{key: self.numbers(getattr(part, key), quantity) for key, quantity in keys.items()})

    def support(self, support: Support) -> Support:
        def converted(key: str, values: Mapping[str, float]) -> Mapping[str, float]:
            return {way: self.numbers(value, support_quantity(key, way)) for way, value in values.items()}

        displacement, spring = converted("displacement", support.displacement), converted("spring", support.spring)
        return replace(support, displacement=displacement, spring=spring)

    def tie(self, tie: Tie) -> Tie:
        quantity = tie_quantity(tie)
        terms = tuple(
            (name, direction, self.numbers(factor, quantity if direction == "rotation" else "number"))
            for name, direction, factor in tie.terms
        )
        return replace(tie, terms=terms, value=self.numbers(tie.value, quantity))

    def load(self, index: int, load: Load) -> Load:
        factors = self.factor("length"), self.factor("temperature")
        if isinstance(load.temperature_rise, str) and factors != (1, 1):
            try:
                formula = rescaled(load.temperature_rise, *factors)
                check_formula(formula)
            except FormulaError as failure:
                raise ModelError(error(Item("load", index), f"its formula cannot be converted: {failure}")) from None
            load = replace(load, temperature_rise=formula)
        converted: Load = self.part(load)
        return converted
