"""The unit systems, and what a quantity is called and worth in each."""

from typing import Literal, NamedTuple

Quantity = Literal[
    "number", "length", "area", "inertia", "force", "moment", "stress", "line_load", "body_force", "stiffness",
    "rotational_stiffness", "energy", "density", "acceleration", "temperature", "expansion", "angle", "rotation",
    "frequency", "percent",
]  # fmt: skip


class UnitSystem(NamedTuple):
    """Names, and sizes in SI units. Time is in seconds, so mass is force times s² over length."""

    force: str
    length: str
    stress: str
    density: str
    temperature: str
    newtons: float
    metres: float
    kelvins: float


UNIT_SYSTEMS = {
    "N-m": UnitSystem("N", "m", "Pa", "kg/m³", "°C", 1.0, 1.0, 1.0),
    "kN-m": UnitSystem("kN", "m", "kPa", "t/m³", "°C", 1e3, 1.0, 1.0),
    "N-mm": UnitSystem("N", "mm", "MPa", "t/mm³", "°C", 1.0, 1e-3, 1.0),
    "lbf-in": UnitSystem("lbf", "in", "psi", "lbf·s²/in⁴", "°F", 4.4482216152605, 0.0254, 5 / 9),
}

# The label, then the powers of force, length and temperature.
_QUANTITIES: dict[Quantity, tuple[str, int, int, int]] = {
    "number": ("", 0, 0, 0),
    "length": ("{length}", 0, 1, 0),
    "area": ("{length}²", 0, 2, 0),
    "inertia": ("{length}⁴", 0, 4, 0),
    "force": ("{force}", 1, 0, 0),
    "moment": ("{force}·{length}", 1, 1, 0),
    "stress": ("{stress}", 1, -2, 0),
    "line_load": ("{force}/{length}", 1, -1, 0),
    "body_force": ("{force}/{length}³", 1, -3, 0),
    "stiffness": ("{force}/{length}", 1, -1, 0),
    "rotational_stiffness": ("{force}·{length}/rad", 1, 1, 0),
    "energy": ("{force}·{length}", 1, 1, 0),
    "density": ("{density}", 1, -4, 0),
    "acceleration": ("{length}/s²", 0, 1, 0),
    "temperature": ("{temperature}", 0, 0, 1),
    "expansion": ("1/{temperature}", 0, 0, -1),
    "angle": ("°", 0, 0, 0),
    "rotation": ("rad", 0, 0, 0),
    "frequency": ("Hz", 0, 0, 0),
    "percent": ("%", 0, 0, 0),
}


def unit_label(quantity: Quantity, units: str | None) -> str:
    """The unit as shown to the user, such as "MPa"; empty when the model has no unit system."""
    if units not in UNIT_SYSTEMS:
        return _QUANTITIES[quantity][0] if quantity in ("angle", "rotation", "percent") else ""
    return _QUANTITIES[quantity][0].format(**UNIT_SYSTEMS[units]._asdict())


def size_in_si(quantity: Quantity, units: str) -> float:
    """How many SI units one unit of the quantity is. Angles stay in degrees, and percentages stay."""
    system = UNIT_SYSTEMS[units]
    _, force, length, temperature = _QUANTITIES[quantity]
    return system.newtons**force * system.metres**length * system.kelvins**temperature


def dimension(quantity: Quantity) -> tuple[int, int, int, int, int]:
    """The quantity's powers of force, length, temperature, time and angle."""
    time = {"density": 2, "acceleration": -2, "frequency": -1}.get(quantity, 0)
    angle = {"angle": 1, "rotation": 1, "rotational_stiffness": -1}.get(quantity, 0)
    return (*_QUANTITIES[quantity][1:], time, angle)


def scaled(value: float, factor: float) -> float:
    """The product without the noise of a conversion in its last digits: 0.3 m is 300 mm, not 300.00000000000006."""
    return value if factor == 1 else float(f"{value * factor:.14g}")
