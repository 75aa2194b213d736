"""Numbers as people type them, and as they are shown."""

import re
import unicodedata
from math import cos, isfinite, radians, sin

import numpy as np

from ..problems import ModelError
from .checks import LARGEST_NUMBER
from .formula import FormulaError, evaluate
from .model import Pair
from .unit_names import UnitError, unit_factor
from .units import Quantity, scaled

MAX_LENGTH = 100

_SPELLINGS = str.maketrans(
    dict.fromkeys("−–—‐‑‒－", "-") | dict.fromkeys("×·⋅∙", "*") | dict.fromkeys("÷⁄∕", "/")
    | {"،": ",", "，": ",", "．": ".", "＋": "+", "؛": ";", "٪": "%", "’": "'", "′": "'", "″": '"', "”": '"',
       "º": "°", "˚": "°", "℃": "°C", "℉": "°F", "μ": "µ", "π": "pi", "∠": "<"}
)  # fmt: skip
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = str.maketrans(_RAISED, "0123456789-+")
_LITERAL = r"(?:[0-9]|[.,٫](?=[0-9]))(?:[0-9.,٫٬]|[ '_](?=[0-9]{3}(?![0-9/])))*(?:[eEdD][-+]?[0-9]+)?"
_TOKEN = re.compile(rf" ?(?:({_LITERAL})|(pi|sqrt|[-+*/^()]|(?<=[0-9 ])[xX](?= ?[0-9])))")
_MIXED = re.compile(r"([-+]?) ?([0-9]+) ([0-9]+/[0-9]+)")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,٬ '_])[0-9]{3})(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_EXAMPLES = "Type it like 2.5, 2.1e5 or 1/3."


class NumberError(ModelError):
    """The text is not a usable number. The message says why, and what to type instead."""


class AmbiguousText(NumberError):
    """`text` can be read in several ways. `meanings` holds, under the name of each, a text that means only that."""

    def __init__(self, message: str, text: str, meanings: dict[str, str]) -> None:
        super().__init__(message)
        self.text, self.meanings = text, meanings


class AmbiguousNumber(AmbiguousText):
    """The text can be read in two ways. `readings` holds both values, in the model's units."""

    def __init__(self, text: str, readings: Pair) -> None:
        first, second = (format_number(each, 12) for each in readings)
        message = f"'{text}' can mean {first} or {second}. Type the one that you mean."
        super().__init__(message, text, {first: first, second: second})
        self.readings = readings


def parse_number(text: str, quantity: Quantity = "number", units: str | None = None) -> float:
    """The value, in the unit system `units`, of a number or a little arithmetic with an optional unit after it."""
    typed, plain = text.strip(), _plain(text)
    if not plain:
        raise NumberError("Type a number.")
    tokens, unit = _split(plain)
    if not any(token == "pi" or _is_literal(token) for token in tokens):
        raise NumberError(f"'{typed}' is not a number. {_EXAMPLES}")
    if mixed := _MIXED.fullmatch(plain.removesuffix(unit).strip()):
        tokens = [mixed[1] or "+", "(", mixed[2], "+", *mixed[3].partition("/"), ")"]
    try:
        factor = unit_factor(unit, quantity, units) if unit else 1.0
    except UnitError as failure:
        raise NumberError(str(failure)) from None
    if unit and _is_sum(tokens):
        raise NumberError(f"It is not clear what '{unit}' belongs to. Put the sum in brackets: (1 + 2) {unit}.")
    first, second = (_value(typed, tokens, factor, comma_groups) for comma_groups in (True, False))
    # In Persian writing a stroke is also the decimal separator.
    if re.search("[۰-۹]/[۰-۹]", typed) and (stroke := re.fullmatch("([-+]?[0-9]+)/([0-9]+)", "".join(tokens))):
        first = scaled(float(f"{stroke[1]}.{stroke[2]}"), factor)
    values = [each for each in (first, second) if isfinite(each)]
    if not values:
        raise NumberError(f"'{typed}' has no finite value. Look for a division by zero or a huge power.")
    if max(map(abs, values)) > LARGEST_NUMBER:
        raise NumberError(f"'{typed}' is past the limit of {format_number(LARGEST_NUMBER)}. Type a smaller number.")
    if values[0] != values[-1]:
        raise AmbiguousNumber(typed, (first, second))
    return values[0] + 0.0


def parse_point(text: str, units: str | None = None, origin: Pair = (0.0, 0.0), quantity: Quantity = "length") -> Pair:
    """Coordinates such as "3, 4", "3 4" or "0,5; 2 in". "@3, 4" is relative to `origin`, and "10 < 30" is polar."""
    plain = _plain(text, keep_digits=True)
    x, y = origin if plain.startswith("@") else (0.0, 0.0)
    plain = plain.removeprefix("@").strip()
    if enclosed := re.fullmatch(r"\(([^()]*)\)|\[(.*)\]", plain):
        plain = (enclosed[1] or enclosed[2] or "").strip()
    if "<" in plain:
        before, _, after = plain.partition("<")
        radius, angle = parse_number(before, quantity, units), radians(parse_number(after, "angle") % 360)
        # Rounding makes the cosine of a right angle a true zero.
        return x + radius * round(cos(angle), 15), y + radius * round(sin(angle), 15)
    first, second = _two_numbers(plain, quantity, units)
    return x + first, y + second


def format_number(value: float, digits: int = 6) -> str:
    """The value to `digits` significant figures, in a form that `parse_number` reads back: 0.3, 210000, 1.2e-5."""
    if not isfinite(value):
        return str(value)
    mantissa, exponent = f"{value + 0.0:.{digits - 1}e}".split("e")
    if -4 < int(exponent) < 7:
        return np.format_float_positional(float(f"{mantissa}e{exponent}"), trim="-")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"


def _plain(text: str, keep_digits: bool = False) -> str:
    """The text with one spelling for each digit and sign, single spaces and no invisible direction marks."""
    if len(text) > MAX_LENGTH:
        raise NumberError(f"This is longer than the limit of {MAX_LENGTH} characters. Shorten it.")
    letters = []
    for letter in text:
        if "VULGAR FRACTION" in unicodedata.name(letter, ""):
            letters.append(f" {unicodedata.normalize('NFKC', letter)} ")
        elif unicodedata.category(letter) != "Cf":
            letters.append(letter if keep_digits else str(unicodedata.decimal(letter, letter)))
    raised = re.sub(f"[{_RAISED}]+", lambda run: f"^{run[0].translate(_LOWERED)} ", "".join(letters))
    return " ".join(raised.translate(_SPELLINGS).split())


def _is_literal(token: str) -> bool:
    return token[0] in "0123456789.,٫"


def _split(text: str) -> tuple[list[str], str]:
    """The tokens of the arithmetic, and the unit that follows them."""
    matches: list[re.Match[str]] = []
    while match := _TOKEN.match(text, matches[-1].end() if matches else 0):
        matches.append(match)
    tokens = [(match[1] or match[2]).lower().replace("x", "*") for match in matches]
    if matches and matches[-1].end() < len(text):
        # The start of "/K", "1/K" or "(N/mm2)" looks like arithmetic, but belongs to the unit.
        if tokens[-2:] == ["1", "/"] and len(tokens) > 2 and tokens[-3] not in "+-*/^(":
            del tokens[-2:]
        elif tokens[-1] in "/(":
            del tokens[-1]
    return tokens, text[matches[len(tokens) - 1].end() if tokens else 0 :].strip()


def _is_sum(tokens: list[str]) -> bool:
    depth = 0
    for before, token in zip(["(", *tokens], tokens, strict=False):
        depth += (token == "(") - (token == ")")
        if token in "+-" and depth == 0 and before not in "+-*/^(":
            return True
    return False


def _value(typed: str, tokens: list[str], factor: float, comma_groups: bool) -> float:
    """The arithmetic's value times `factor`; nan if it has none."""
    words = [repr(_literal(token, comma_groups)) if _is_literal(token) else token for token in tokens]
    formula = " ".join(words).replace("* *", "**")
    try:
        evaluate(formula, np.zeros((0, 2)))
    except FormulaError:
        raise NumberError(f"'{typed}' is not a number. {_EXAMPLES}") from None
    try:
        value = float(evaluate(formula, np.zeros((1, 2)))[0])
    except FormulaError:
        return float("nan")
    return scaled(value, factor)


def _literal(token: str, comma_groups: bool) -> float:
    """One number with its separators. `comma_groups` settles whether the comma in "1,000" marks thousands."""
    digits, _, exponent = token.replace("d", "e").partition("e")
    if _TWO_WAYS.fullmatch(digits):
        digits = digits.replace(",", "" if comma_groups else ".")
    mark = max(digits.rfind(each) for each in ".,٫")
    if mark >= 0 and digits.count(digits[mark]) == 1:
        whole, fraction = digits[:mark], digits[mark + 1 :]
    else:
        whole, fraction = digits, ""
    whole_reads = re.fullmatch("[0-9]*", whole) or _GROUPED.fullmatch(whole)
    if not whole_reads or not re.fullmatch("(?:[0-9]{3}[ _])*[0-9]*", fraction) or digits.endswith(","):
        raise NumberError(f"The separators in '{token}' are out of place. Type it like 12345.6 or 12345,6.")
    whole, fraction = (re.sub("[^0-9]", "", part) for part in (whole, fraction))
    value = float(f"0{whole}.{fraction}e{exponent or 0}")
    if not isfinite(value) or (value == 0 and (whole + fraction).strip("0")):
        raise NumberError(f"'{token}' is too {'large' if value else 'small'} to compute with. Check its exponent.")
    return value


def _two_numbers(text: str, quantity: Quantity, units: str | None) -> Pair:
    """Split at a semicolon; else at a comma beside a space; else wherever that leaves a number on both sides."""
    cuts = next((found for mark in (";", ", | ,", "[, ]") if (found := list(re.finditer(mark, text)))), [])
    points, failures = set(), []
    for cut in cuts:
        try:
            x, y = (parse_number(part, quantity, units) for part in (text[: cut.start()], text[cut.end() :]))
            points.add((x, y))
        except NumberError as failure:
            failures.append(failure)
    doubts = [failure for failure in failures if isinstance(failure, AmbiguousNumber)]
    if len(points) == 1 and not doubts:
        return points.pop()
    if points:
        raise NumberError(f"It is not clear where x ends in '{text}'. Put a semicolon between x and y.")
    if doubts or len(failures) == 1:
        raise (doubts or failures)[0]
    raise NumberError("Type two coordinates, such as 30, 12.5 or 30; 12,5.")
