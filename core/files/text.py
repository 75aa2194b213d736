"""Text and numbers as people really save and type them."""

import codecs
import re
import unicodedata

from ..arrays import Floats, Ints
from ..problems import ModelError, Problem

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1256", "cp1251", "cp932", "cp936")
_SAMPLE = 65536
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f]")
_NOT_TEXT = "This is a binary file, or a damaged one, and not text. Save it as plain text, or open another file."

INVISIBLE = (
    "\u00ad\u061c\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
)
"""Marks of direction and joining, which right-to-left editors and web pages leave around numbers."""

NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?"
"""A number as Fortran and BASIC write it: 5, 5., .5, 30E6, 1.4049E-004, 1D3."""

_PLAIN = str.maketrans(
    {
        **{chr(zero + digit): str(digit) for zero in (0x660, 0x6F0, 0x966, 0xFF10) for digit in range(10)},
        **dict.fromkeys("−‐‑‒–—﹣－", "-"),
        **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " "),
        **dict.fromkeys(INVISIBLE),
        **{"٫": ".", "．": ".", "＋": "+", "،": ",", "，": ",", "؛": ";"},
    }
)


def decode(data: bytes) -> str:
    """The text in `data`, with every line ended by "\\n". Raises ModelError if it is not text.

    A byte-order mark decides the encoding. Without one it is UTF-16 if every other byte is zero, UTF-8 if that fits,
    and otherwise the Windows code page in which the words look most like words.
    """
    dos_ending = data[-_SAMPLE:].rstrip(b"\r\n").endswith(b"\x1a")
    text = _characters(data).lstrip("\ufeff").rstrip("\x1a\r\n" if dos_ending else "")
    if "\0" in text or len(_CONTROLS.findall(text[:_SAMPLE])) > 2 + min(len(text), _SAMPLE) // 100:
        raise ModelError(_NOT_TEXT)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _characters(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKED if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            raise ModelError(_NOT_TEXT) from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
    words = b" ".join(re.findall(rb"(?:[\x80-\xff][@-~]?|[A-Za-z])+", data[:_SAMPLE]))
    return data.decode(min(_CODE_PAGES, key=lambda page: _oddness(words.decode(page, "replace"))), "replace")


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 3 * zeros.count(0) > len(zeros) and 10 * others.count(0) < zeros.count(0):
            return encoding
    return None


def _oddness(text: str) -> int:
    """How many signs there are of a wrong code page: words that mix scripts or letter cases, or are all accents."""
    odd = 5 * text.count("\ufffd") + text.count("‚")  # That low quote is the first byte of a Japanese syllable.
    for word in text.split():
        odd += word in ("¡", "Ў")  # What an Arabic comma between numbers looks like in the other pages.
        if not word.isascii() and len(word) > 1:
            scripts = {unicodedata.name(letter, "?").split()[0] for letter in word if letter.isalpha()}
            scripts = {"CJK" if re.match("HIRAGANA|KATAKANA", each) else each for each in scripts}
            odd += len(scripts) > 1
            odd += scripts == {"LATIN"} and not any(letter.isascii() for letter in word)
            odd += word[1:] not in (word[1:].lower(), word[1:].upper())
    return odd


def plain(text: str) -> str:
    """Text that holds numbers, with their digits, signs, points, commas and spaces in ASCII. Lines are kept."""
    return text if text.isascii() else text.translate(_PLAIN)


def to_float(word: str) -> float:
    """The value of a word that matches `NUMBER`."""
    return float(word.lower().replace("d", "e"))


def number_text(value: float) -> str:
    """The shortest usual spelling that reads back as the same number: 5, 0.25, 2e11, 1.2e-5."""
    if isinstance(value, int):
        return str(value)
    text = repr(float(value))
    if text.endswith("0000.0") and abs(value) >= 1e7:
        digits, _, power = f"{value:.15e}".partition("e")
        text = f"{digits.rstrip('0').rstrip('.')}e{power}"
    digits, _, power = text.partition("e")
    return f"{digits}e{int(power)}" if power else text if text == "-0.0" else text.removesuffix(".0")


def rows_text(*columns: Ints | Floats) -> str:
    """Columns (rows,) of numbers as a line for each row, with every digit that is needed to read them back."""
    row = " ".join(["%r"] * len(columns)) + "\n"
    text = "".join(map(row.__mod__, zip(*(column.tolist() for column in columns), strict=True)))
    return text.replace(".0 ", " ").replace(".0\n", "\n")


def one_line(text: str, most: int = 200) -> str:
    """Text as one printable line of at `most` so many characters."""
    text = " ".join(text[: 10 * most].split())
    text = "".join(letter if letter.isprintable() or letter in INVISIBLE else "?" for letter in text)
    return text if len(text) <= most else f"{text[: most - 3]}..."


def ascii_name(text: str) -> str:
    """The ASCII words of `text`, without their accents, joined by underscores."""
    return "_".join(re.findall("[A-Za-z0-9]+", unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()))


def excerpt(text: str) -> str:
    """A piece of a file as a message can quote it."""
    return one_line(text, 60)


def refusal(line: int, cause: str) -> ModelError:
    """An error about a line of a file, counted from 1."""
    return ModelError(f"Line {line}: {cause}")


def caution(line: int, cause: str) -> Problem:
    """A warning about a line of a file, counted from 1."""
    return Problem(f"Line {line}: {cause}", "warning")
