import math
import random
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from blockfem.core.model.numbers import AmbiguousNumber, NumberError, format_number, parse_number, parse_point
from blockfem.core.model.units import UNIT_SYSTEMS, unit_label
from support.number_fuzzing import PIECES, QUANTITIES, examine

PLAIN = {
    "2.1e5": 210000, "2,1E5": 210000, "1D3": 1000, "0,3": 0.3, "0,300": 0.3, ".5": 0.5, "5.": 5, "1/3": 1 / 3,
    "−4": -4, "– 4": -4, "+4": 4, "1e−3": 0.001, "1.000": 1, "1234,567": 1234.567, "1,5000": 1.5, "007": 7,
    "1,000,000": 1e6, "1.000.000": 1e6, "1,000.5": 1000.5, "1.000,5": 1000.5, "1 000": 1000, "1\u202f000,25": 1000.25,
    "1'000": 1000, "1_000": 1000, "12,34,567": 1234567, "0.000 012": 12e-6, "۱۲۳": 123, "۰٫۳": 0.3, "٢٫٥": 2.5,
    "۱٬۰۰۰": 1000, "۱٫۰۰۰": 1, "۲،۵": 2.5, "\u200f-۵\u200e": -5, "１２．５": 12.5, "2.1×10⁵": 210000,
    "2.1x10^5": 210000, "12·10⁻⁶": 12e-6, "1 1/2": 1.5, "-1 1/2": -1.5, "1½": 1.5, "¾": 0.75, "2*(3+4)": 14,
    "2**3": 8, "-2^2": -4, "sqrt(2)": math.sqrt(2), "π/4": math.pi / 4, "30 %": 0.3, "1 100/200": 1.5,
}  # fmt: skip


@pytest.mark.parametrize("text", PLAIN)
def test_plain_numbers(text):
    assert parse_number(text) == pytest.approx(PLAIN[text], rel=1e-15)


# The inch, the pound and standard gravity are exact by definition; the other factors are NIST SP 811's, to 7 figures.
@pytest.mark.parametrize(
    ("text", "quantity", "units", "expected"),
    [
        ("210 GPa", "stress", "N-mm", 210e3), ("210gpa", "stress", "N-m", 210e9), ("30 ksi", "stress", "lbf-in", 30e3),
        ("30 ksi", "stress", "N-mm", 30 * 6.894757), ("2 N/mm²", "stress", "kN-m", 2000),
        ("2 N mm^-2", "stress", "N-mm", 2), ("2 (N/mm2)", "stress", "N-mm", 2), ("1 psf", "stress", "N-m", 47.88026),
        ("7850 kg/m3", "density", "N-mm", 7.85e-9), ("7,85 g/cm³", "density", "N-m", 7850),
        ("1 lb/in3", "density", "N-m", 2.767990e4), ("1 lb/ft3", "body_force", "N-m", 157.0875),
        ("1 slug/ft3", "density", "N-m", 515.3788), ("1 kip", "force", "kN-m", 4.448222),
        ("5 kNm", "moment", "N-mm", 5e6), ("1 ft-lb", "moment", "N-m", 1.355818), ("5 N.m", "moment", "N-mm", 5e3),
        ("2 kN/m", "line_load", "N-mm", 2), ("1/2 in", "length", "N-mm", 12.7), ('1 1/2"', "length", "N-mm", 38.1),
        ("2'", "length", "lbf-in", 24), ("(1 + 2) m", "length", "N-mm", 3000), ("۲۰ cm", "length", "N-m", 0.2),
        ("1 cm4", "inertia", "N-mm", 1e4), ("-1 g", "acceleration", "N-mm", -9806.65),
        ("90 °F", "temperature", "N-m", 50), ("50 ℃", "temperature", "lbf-in", 90),
        ("12e-6/K", "expansion", "N-m", 12e-6), ("5e-6 1/°F", "expansion", "N-m", 9e-6),
        ("12 µm/(m·K)", "expansion", "N-m", 12e-6), ("12 ppm/K", "expansion", "N-m", 12e-6),
        ("pi/6 rad", "angle", None, 30), ("30°", "angle", None, 30), ("180 deg", "rotation", "N-m", math.pi),
        ("1 kN·m", "rotational_stiffness", "N-m", 1e3), ("1 N·m/deg", "rotational_stiffness", "N-m", 180 / math.pi),
    ],
)  # fmt: skip
def test_units_are_converted(text, quantity, units, expected):
    assert parse_number(text, quantity, units) == pytest.approx(expected, rel=1e-6)


def test_a_conversion_leaves_no_noise():
    assert parse_number("0.3 m", "length", "N-mm") == 300
    assert parse_number("7850 kg/m3", "density", "N-mm") == 7.85e-9


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_every_unit_that_is_shown_can_be_typed(units):
    for quantity in QUANTITIES:
        assert parse_number(f"2.5 {unit_label(quantity, units)}", quantity, units) == 2.5


@pytest.mark.parametrize(
    ("text", "readings"),
    [("1,000", (1000, 1)), ("-12,345 m", (-12345000, -12345)), ("۱،۵۰۰", (1500, 1.5)), ("۲/۵", (2.5, 0.4))],
)
def test_two_readings_are_never_guessed_between(text, readings):
    with pytest.raises(AmbiguousNumber) as raised:
        parse_number(text, "length", "N-mm")
    assert raised.value.readings == readings


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("", "Type a number"), ("abc", "not a number"), ("nan", "not a number"), ("inf", "not a number"),
        ("1 2", "not a number"), ("2*", "not a number"), ("1.2.3", "separators"), ("1,00,0", "separators"),
        ("1/0", "no finite value"), ("9^9^9", "no finite value"), ("1e31", "limit"), ("1e999", "too large"),
        ("1e-999", "too small"), ("5 kN", "for a force, and this is a stress"), ("5 kg", "does not fit"),
        ("5 bananas", "no unit 'bananas'"), ("5 mn/m2", "capitals"), ("1 + 2 MPa", "brackets"),
        ("5 MPa 3", "not a unit"), ("1" * 101, "longer"), ("__import__('os')", "not a number"),
    ],
)  # fmt: skip
def test_refusals_say_why(text, says):
    with pytest.raises(NumberError, match=says):
        parse_number(text, "stress", "N-mm")


def test_a_unit_needs_a_unit_system():
    with pytest.raises(NumberError, match="no unit system"):
        parse_number("210 GPa", "stress", None)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("3,4", (3, 4)), ("3, 4", (3, 4)), ("3 ,4", (3, 4)), ("3 4", (3, 4)), ("(3, −4)", (3, -4)), ("1 -2", (1, -2)),
        ("1.5,2.5", (1.5, 2.5)), ("0,5; 1,5", (0.5, 1.5)), ("1,5 2,5", (1.5, 2.5)), ("1,5, 2,5", (1.5, 2.5)),
        ("100,200", (100, 200)), ("100 200", (100, 200)), ("1 m,2 in", (1000, 50.8)), ("۳، ۴", (3, 4)),
        ("@3,4", (13, 24)), ("10<90", (0, 10)), ("@5 < 180°", (5, 20)),
    ],
)  # fmt: skip
def test_points(text, point):
    assert parse_point(text, "N-mm", origin=(10, 20)) == point


@pytest.mark.parametrize("text", ["", "3", "3,", "1,5,2", "1;2;3", "1,000; 2", "3 kN, 4", "<", "1 2 3"])
def test_unclear_points_are_refused(text):
    with pytest.raises(NumberError):
        parse_point(text, "N-mm")


def test_numbers_are_shown_briefly():
    values = [210000.0, 0.3, 1.2e-5, 2.1e11, -0.0, 1 / 3, 1234567.0, 0.001, 9999999.9, 4]
    shown = ["210000", "0.3", "1.2e-5", "2.1e11", "0", "0.333333", "1234570", "0.001", "1e7", "4"]
    assert [format_number(value) for value in values] == shown
    assert format_number(1e10, 1) == "1e10"


@given(st.floats(-1e30, 1e30))
def test_all_digits_read_back_exactly(value):
    assert parse_number(format_number(value, 17)) == value


def test_random_text_gives_a_number_or_a_clear_refusal():
    chance = random.Random(7)
    outcomes = [
        examine(
            "".join(chance.choices(PIECES, k=chance.randint(1, 6))),
            chance.choice(QUANTITIES),
            chance.choice([None, *UNIT_SYSTEMS]),
        )
        for _ in range(4000)
    ]
    assert {"read", "ambiguous", "refused"} == set(outcomes)


_LOCALES = [
    *((group, point, "0123456789") for group, point in [("", "."), ("", ","), ",.", ".,", " ,", "\u202f,", "’."]),
    ("٬", "٫", "۰۱۲۳۴۵۶۷۸۹"), ("٬", "٫", "٠١٢٣٤٥٦٧٨٩"), (",", ".", "۰۱۲۳۴۵۶۷۸۹"),
]  # fmt: skip


def test_the_examples_in_the_manual(pytestconfig):
    manual = (pytestconfig.rootpath / "docs/numbers.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (`.*`) \| ([0-9.]+) \|$", manual, re.MULTILINE)
    assert len(rows) == 7
    for texts, shown in rows:
        for text in re.findall("`([^`]*)`", texts):
            assert format_number(parse_number(text, "stress" if text[-1].isalpha() else "number", "N-mm")) == shown


@given(st.integers(0, 10**10), st.text("0123456789", max_size=5), st.sampled_from(_LOCALES), st.sampled_from("+-−"))
def test_a_number_written_for_any_locale_is_read_or_asked_about(whole, fraction, locale, sign):
    group, point, digits = locale
    text = f"{sign}{whole:_}".replace("_", group) + (point + fraction if fraction else "")
    assume(group != "." or fraction or not 1000 <= whole < 10**6)  # A single point is a decimal point.
    value = float(f"{sign.replace('−', '-')}{whole}.{fraction}")
    try:
        readings = [parse_number(text.translate(str.maketrans("0123456789", digits)))]
    except AmbiguousNumber as doubt:
        readings = doubt.readings
        assert text.count(",") == 1 and len(text.partition(",")[2]) == 3
    assert value in readings
