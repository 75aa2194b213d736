"""TOML text to plain data, with the line of each key.

Before `tomllib` sees the text, what a word processor or another keyboard does to it is undone: typographic quotes
and signs, other digits, numbers such as .5 and 1D3, names in other scripts without quotes. Strings and comments are
left as they are, and so is every line number.
"""

import re
import tomllib
from dataclasses import dataclass, field
from typing import Any

from ...problems import ModelError
from ..text import INVISIBLE, NUMBER, excerpt, plain, refusal, to_float

Place = tuple[str | int, ...]
"""The keys and list positions that lead to a value."""

MAX_DEPTH = 20
MAX_WORD = 1000
MAX_TOKENS = 3_000_000

BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_NUMBER = re.compile(NUMBER)
_TOKEN = re.compile(
    rf"""(?P<space>(?:[^\S\n]|[{INVISIBLE}])++)
    | (?P<comment>\#[^\n]*)
    | (?P<string>\"\"\"(?:[^"\\]++|\\.|"(?!""))*+"{{0,5}} | '''(?:[^']++|'(?!''))*+'{{0,5}}
        | "(?:[^"\\\n]++|\\[^\n])*+"? | '[^'\n]*+'?)
    | (?P<curly>[“”„«»][^“”«»"\n]*+[“”«»"]? | [‘’‚][^‘’'\n]*+[‘’']?)
    | (?P<mark>[\[\]{{}}=,،，\n])
    | (?P<word>[^\s\[\]{{}}=,،，\#"'“”„«»‘’‚]++)""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPES = str.maketrans(
    {chr(code): f"\\u{code:04X}" for code in [*range(32), *range(127, 160), 0x2028, 0x2029, 0xFEFF]}
    | {chr(code): "\ufffd" for code in range(0xD800, 0xE000)}
    | {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}
)
_REMEDIES = (
    ("overwrite|twice|duplicate|redefine|mutate", "Each name and each table may be given once; remove or rename one."),
    ("unescaped|hex value", "Write / in a path, or put the text in single quotes."),
    ("illegal char|unterminated|expected \"'", "Close the quotes."),
    ("unclosed array", "Put commas between the values and close the list with ]."),
    ("inline table", "Put commas between the entries, write decimals with a point, and close } on the same line."),
    ("invalid value", "Give a number such as 2.5e3, or put text in quotes."),
    ("expected '='", "Write name = value, with quotes round a name that has spaces, and decimals with a point."),
    ("expected newline", "Give one plain value: decimals with a point, no unit, and a remark after #."),
    ("", "Write name = value or [table] there, and start a remark with #."),
)


def quoted(text: str) -> str:
    """`text` as a TOML string on one line."""
    return f'"{text.translate(_ESCAPES)}"'


def parse(text: str) -> tuple[dict[str, Any], dict[Place, int]]:
    """The data in `text`, and the line on which each table and key starts."""
    scanner = _Scanner()
    pieces = []
    for count, token in enumerate(_TOKEN.finditer(text)):
        if count > MAX_TOKENS:
            raise refusal(scanner.line, f"the file is past the limit of {MAX_TOKENS:,} words and signs. Shorten it.")
        pieces.append(scanner.take(token.lastgroup or "", token[0]))
    try:
        return tomllib.loads("".join(pieces)), scanner.lines
    except tomllib.TOMLDecodeError as failure:
        raise _explained(str(failure), text) from None


def _explained(message: str, text: str) -> ModelError:
    cause, _, where = message.rpartition(" (at ")
    remedy = next(remedy for pattern, remedy in _REMEDIES if re.search(pattern, cause.lower()))
    cause = excerpt(cause[:1].lower() + cause[1:])
    if match := re.match(r"line (\d+)", where):
        line = text.split("\n", int(match[1]))[int(match[1]) - 1]
        return refusal(int(match[1]), f"'{excerpt(line)}' is not valid TOML ({cause}). {remedy}")
    last = text.rstrip().count("\n") + 1
    return refusal(last, f"the file ends in the middle of an entry ({cause}), so it may be cut short. {remedy}")


@dataclass
class _Scanner:
    """Follows just enough of TOML to know keys from values, and where each value belongs."""

    line: int = 1
    lines: dict[Place, int] = field(default_factory=dict)
    table: Place = ()
    place: Place = ()
    keys: list[str] | None = field(default_factory=list)
    """The parts of the key being read; None within a value."""
    header: int = 0
    """How many brackets opened the table's heading that is being read."""
    opened: list[tuple[Place, int | None]] = field(default_factory=list)
    """The lists, each with the position reached, and the inline tables that are open."""
    counts: dict[Place, int] = field(default_factory=dict)

    def take(self, kind: str, token: str) -> str:
        """Note a token and return it as strict TOML."""
        if kind == "space":
            return " "
        if kind == "mark":
            token = plain(token)
            self._mark(token)
        elif kind == "word":
            token = self._word(token.rstrip(INVISIBLE))
        elif kind != "comment":
            if kind == "curly" and len(token) > 1 and token[-1] in "“”«»\"‘’'":
                token = quoted(token[1:-1])
            if self.keys is not None:
                self.keys.append(_unquoted(token))
        if len(self.keys or ()) + len(self.opened) > MAX_DEPTH:
            raise refusal(self.line, f"this is nested deeper than the limit of {MAX_DEPTH}. Remove the extra levels.")
        self.line += token.count("\n")
        return token

    def _word(self, word: str) -> str:
        if len(word) > MAX_WORD:
            raise refusal(self.line, f"'{excerpt(word)}' is past the limit of {MAX_WORD} characters. Shorten it.")
        if self.keys is not None:
            parts = word.split(".")
            self.keys += filter(None, parts)
            return ".".join(part if part.isascii() else quoted(part) for part in parts)
        word = plain(word)
        if word.lower().lstrip("+-") in ("true", "false", "nan", "inf"):
            return word.lower()
        if _NUMBER.fullmatch(word):
            return str(int(word)) if word.lstrip("+-").isdigit() else repr(to_float(word))
        return word

    def _mark(self, mark: str) -> None:
        if mark == "\n" and not self.opened:
            self.keys, self.header = [], 0
        elif mark == "[" and self.keys is not None and not self.opened:
            self.header += 1
        elif mark == "]" and self.header:
            self._heading()
        elif mark == "=" and self.keys is not None:
            self._reach((*(self.opened[-1][0] if self.opened else self.table), *self.keys))
            self.keys = None
        elif mark in "[{":
            self.opened.append((self.place, -1 if mark == "[" else None))
            self._next_entry()
        elif mark == "," and self.opened:
            self._next_entry()
        elif mark in "]}" and self.opened:
            self.opened.pop()
            self.keys = None

    def _heading(self) -> None:
        keys, place = self.keys or [], list[str | int]()
        for depth, key in enumerate(keys, 1):
            place.append(key)
            if self.header > 1 and depth == len(keys):
                self.counts[tuple(place)] = self.counts.get(tuple(place), -1) + 1
            if tuple(place) in self.counts:
                place.append(self.counts[tuple(place)])
        self.table, self.keys, self.header = tuple(place), None, 0
        self._reach(self.table)

    def _next_entry(self) -> None:
        place, position = self.opened[-1]
        if position is None:
            self.keys = []
        else:
            self.opened[-1], self.place = (place, position + 1), (*place, position + 1)

    def _reach(self, place: Place) -> None:
        self.place = place
        while place and place not in self.lines:
            self.lines[place], place = self.line, place[:-1]


def _unquoted(token: str) -> str:
    if "\\" not in token:
        return token[1:-1]
    try:
        return str(tomllib.loads(f"key = {token}")["key"])
    except tomllib.TOMLDecodeError:
        return token
