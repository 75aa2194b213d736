"""What a new model, block or member starts with, so that it can be solved at once."""

from dataclasses import replace
from math import floor, log10

from ..model import Model, Section
from ..model.library import library_material
from ..model.sections import properties
from .naming import free_name


def new_model(units: str | None = "N-mm") -> Model:
    """An empty model with steel ready for its first block."""
    return Model(units=units, materials={"steel": library_material("steel", units)})


def round_number(value: float) -> float:
    """The nearest of 1, 2, 5, 10, 20... to a positive value; 1 for any other."""
    if not 1e-100 < value < 1e100:
        return 1.0
    power = floor(log10(value))
    return min((float(f"{digit}e{power}") for digit in (1, 2, 5, 10)), key=lambda each: abs(log10(each / value)))


def with_material(model: Model, *liked: str) -> tuple[Model, str]:
    """The first of the `liked` materials that the model has, else its first, else steel, which is added."""
    name = next((name for name in (*liked, *model.materials) if name in model.materials), None)
    if name is not None:
        return model, name
    return replace(model, materials=new_model(model.units).materials), "steel"


def with_section(model: Model, span: float, bends: bool, *liked: str) -> tuple[Model, str]:
    """Likewise a section that suits a beam or a bar. A new one is a rectangle in proportion to `span`."""
    for name in (*liked, *model.sections):
        if name in model.sections and (not bends or properties(model.sections[name]).inertia):
            return model, name
    depth = round_number(span / 20)
    # Rigid in shear, as in the beam theory that hand calculations use.
    section = Section(shape="rectangle", width=depth / 2, depth=depth, shear=False)
    name = free_name("section", model.sections)
    return replace(model, sections={**model.sections, name: section}), name
