"""Units as people write them after a number: "GPa", "kg/m3", "kN·m", "1/°F"."""

import re
from math import pi
from typing import NamedTuple, get_args

from .units import UNIT_SYSTEMS, Quantity, dimension, size_in_si, unit_label

STANDARD_GRAVITY = 9.80665


class UnitError(ValueError):
    """The unit is unknown, or does not suit the quantity."""


class _Unit(NamedTuple):
    size: float
    powers: tuple[int, ...]

    def times(self, other: "_Unit", power: int) -> "_Unit":
        powers = tuple(mine + power * theirs for mine, theirs in zip(self.powers, other.powers, strict=True))
        return _Unit(self.size * other.size**power, powers)


_POUND, _INCH, _FAHRENHEIT = UNIT_SYSTEMS["lbf-in"][-3:]
_FOOT, _PSI = 12 * _INCH, _POUND / _INCH**2
_ONE = _Unit(1.0, dimension("number"))
_MASS, _TIME = (1, -1, 0, 2, 0), (0, 0, 0, 1, 0)

_SIZES: dict[tuple[int, ...], dict[str, float]] = {
    dimension("length"): {"m": 1, "km": 1e3, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "µm um": 1e-6,
                          'in inch inches "': _INCH, "ft foot feet '": _FOOT},
    dimension("force"): {"N": 1, "mN": 1e-3, "daN": 10, "kN": 1e3, "MN": 1e6, "lbf lb lbs": _POUND,
                         "kip kips": 1e3 * _POUND, "kgf": STANDARD_GRAVITY, "tf": 1e3 * STANDARD_GRAVITY},
    dimension("stress"): {"Pa": 1, "mPa": 1e-3, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "bar": 1e5, "atm": 101325,
                          "psi": _PSI, "ksi": 1e3 * _PSI, "Msi Mpsi": 1e6 * _PSI, "psf": _PSI / 144,
                          "ksf": 1e3 * _PSI / 144},
    dimension("moment"): {"Nm J": 1, "Nmm": 1e-3, "kNm kJ": 1e3, "MNm": 1e6},
    dimension("line_load"): {"plf": _POUND / _FOOT, "klf": 1e3 * _POUND / _FOOT},
    _MASS: {"kg": 1, "g": 1e-3, "mg": 1e-6, "t tonne Mg": 1e3, "lbm lb lbs": _POUND / STANDARD_GRAVITY,
            "slug": _POUND / _FOOT},
    dimension("acceleration"): {"g": STANDARD_GRAVITY},
    _TIME: {"s sec": 1},
    dimension("frequency"): {"Hz": 1, "kHz": 1e3},
    dimension("temperature"): {"K °C C degC": 1, "°F F degF": _FAHRENHEIT},
    dimension("rotation"): {"rad": 1, "mrad": 1e-3, "° deg degree degrees": pi / 180},
    dimension("number"): {"1": 1, "%": 1e-2, "ppm": 1e-6},
}  # fmt: skip
_NAMED = [
    (name, _Unit(size, powers))
    for powers, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
]
_CASE_MATTERS = ("mn", "mg", "mnm")
_FACTOR = re.compile(r"""\s*([*/.-]?)\s*(\(?)\s*(°?[^\W\d_]+|[°%"'1])(?:\^?([0-4])|\^?(-[1-4]))?\s*(\)?)""")
_MOST_FACTORS = 6
_WORDS = {
    "number": "a plain number", "line_load": "a force per length", "body_force": "a force per volume",
    "inertia": "a second moment of area", "expansion": "a thermal expansion", "percent": "a percentage",
}  # fmt: skip


def unit_factor(text: str, quantity: Quantity, units: str | None) -> float:
    """How many of the model's units of `quantity` the unit in `text` is."""
    wanted, readings = dimension(quantity), _readings(text)
    # A rotational stiffness is usually written without its "per radian".
    fitting = (wanted, dimension("moment")) if quantity == "rotational_stiffness" else (wanted,)
    needs_system = any(wanted[:4])
    if needs_system and units not in UNIT_SYSTEMS:
        raise UnitError(
            f"The model has no unit system, so '{text}' cannot be converted. "
            "Type the number alone, or choose the model's units first."
        )
    unit = next((each for each in readings if each.powers in fitting), None)
    if unit is None:
        kind = next((each for each in get_args(Quantity) if dimension(each) == readings[0].powers), None)
        cause = f"'{text}' is for {_words(kind)}, and" if kind else f"'{text}' does not fit:"
        label = unit_label(quantity, units)
        remedy = f"Use a unit such as {label}." if label else "Type it without a unit."
        raise UnitError(f"{cause} this is {_words(quantity)}. {remedy}")
    if needs_system and units is not None:
        return unit.size / size_in_si(quantity, units)
    return unit.size / {"angle": pi / 180, "percent": 1e-2}.get(quantity, 1.0)


def _words(quantity: str) -> str:
    return _WORDS.get(quantity) or f"{'an' if quantity[0] in 'ae' else 'a'} {quantity.replace('_', ' ')}"


def _readings(text: str) -> list[_Unit]:
    """All that the unit can mean: "lb" is a force or a mass, and "g" a mass or an acceleration.

    Everything after a stroke divides, so "N/mm·K" is "N/(mm·K)".
    """
    readings, place, sign, depth = [_ONE], 0, 1, 0
    for _ in range(_MOST_FACTORS):
        match = _FACTOR.match(text, place)
        if match is None or (place == 0 and match[1] not in ("", "/")):
            break
        joint, opens, name, power, negative_power, closes = match.groups()
        depth += len(opens) - len(closes)
        if (name == "1" and (place or power)) or power == "0" or (opens and place and joint != "/"):
            break
        sign = -1 if joint == "/" else sign
        exponent = sign * int(power or negative_power or 1)
        readings = [each.times(unit, exponent) for each in readings for unit in _meanings(name)]
        place = match.end()
        if place == len(text) and depth == 0:
            return readings
        if closes:
            break
    raise UnitError(f"'{text}' is not a unit that can be read. Write one unit, such as kN/m2, after the number.")


def _meanings(name: str) -> list[_Unit]:
    found = [unit for known, unit in _NAMED if known == name]
    if not found and name.lower() not in _CASE_MATTERS:
        found = [unit for known, unit in _NAMED if known.lower() == name.lower() and known != "mPa"]
    if not found:
        raise UnitError(f"There is no unit '{name}'. Check its spelling and capitals, or type the number alone.")
    return found
