"""What must hold for any text given to the number parser. A fuzzer can call `examine` as the seeded test does."""

import math
import re
from contextlib import suppress
from typing import get_args

from blockfem.core.model.numbers import AmbiguousNumber, NumberError, format_number, parse_number, parse_point
from blockfem.core.model.units import Quantity

QUANTITIES = get_args(Quantity)
PIECES = [
    *"0112359..,,  -+*/^()e;<@'\"%°²³⁻½۱۲٣٫٬،−×\u200f\u00a0",
    *["000", ",500", "10", "e5", "e-400", "pi", "sqrt(", "mm", "kN", "GPa", "lb", "kg", "/m3", "K", "rad", "g", "x"],
]
_PERSIAN = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


def examine(text, quantity, units):
    """Check the parser's promises on one text, and say whether it was "read", "ambiguous" or "refused"."""
    with suppress(NumberError):
        assert all(map(math.isfinite, parse_point(text, units)))
    is_python = re.fullmatch(r"[-+]?[0-9]{1,9}(\.[0-9]{0,9})?(e[-+]?[0-9])?", text)
    try:
        value = parse_number(text, quantity, units)
    except AmbiguousNumber as doubt:
        assert not is_python
        assert doubt.readings[0] != doubt.readings[1]
        assert all(map(math.isfinite, doubt.readings))
        return "ambiguous"
    except NumberError as failure:
        assert not is_python
        assert str(failure).endswith(".")
        return "refused"
    assert abs(value) <= 1e30
    assert not is_python or value == float(text)
    assert parse_number(format_number(value, 17), quantity, units) == value
    # Between Persian digits a stroke has a second reading, which is asked about or may be past the limit.
    with suppress(*[NumberError] * ("/" in text)):
        assert parse_number(text.translate(_PERSIAN), quantity, units) == value
    return "read"
