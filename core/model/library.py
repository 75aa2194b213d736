"""Common materials with typical values, in any unit system."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from .model import Material
from .units import UNIT_SYSTEMS, scaled, size_in_si


class Listed(NamedTuple):
    """A material of the library in SI units, with a note on how far to trust its numbers."""

    label: str
    material: Material
    note: str


@cache
def library() -> Mapping[str, Listed]:
    """The materials, by the name that each gets in a model."""
    text = (files("blockfem.resources") / "materials.toml").read_text(encoding="utf-8")
    return {
        name: Listed(
            row["label"],
            Material(scaled(row["E"], 1e9), row["nu"], scaled(row["alpha"], 1e-6), float(row["density"])),
            row["note"],
        )
        for name, row in tomllib.loads(text).items()
    }


def library_material(name: str, units: str | None) -> Material:
    """The material in a unit system, to four figures. A model without a system gets SI values."""
    material, system = library()[name].material, units if units in UNIT_SYSTEMS else "N-m"
    return Material(
        float(f"{material.E / size_in_si('stress', system):.4g}"),
        material.nu,
        float(f"{material.alpha / size_in_si('expansion', system):.4g}"),
        float(f"{material.density / size_in_si('density', system):.4g}"),
    )
