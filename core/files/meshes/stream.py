"""Reading lines and runs of numbers, as text or binary, from a mesh file."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ints
from ...problems import ModelError

_WINDOW = 1 << 22
_EXPONENTS = bytes.maketrans(b"dD", b"ee")


def damaged(cause: str) -> ModelError:
    return ModelError(f"{cause}. The file is damaged or cut short; save the mesh again from the program that made it.")


class Stream:
    """A position in `data`. Numbers are text until `order` is set to "<" or ">", the byte order of binary ones."""

    def __init__(self, data: bytes) -> None:
        self.data, self.position, self.order = data, 0, ""

    def fault(self, cause: str) -> ModelError:
        line = self.data.count(b"\n", 0, self.position) + 1
        return damaged(f"Byte {self.position}: {cause}" if self.order else f"Line {line}: {cause}")

    def line(self) -> bytes:
        """The rest of this line."""
        end = self.data.find(b"\n", self.position)
        start, self.position = self.position, len(self.data) if end < 0 else end + 1
        return self.data[start : self.position].strip()

    def filled_line(self) -> bytes:
        """The next line that is not blank; empty at the end of the file."""
        while self.position < len(self.data):
            if line := self.line():
                return line
        return b""

    def count(self, word: bytes) -> int:
        """A word of the line just read, as a count."""
        if not word.isdigit() or len(word) > 18:
            self.position -= 1
            raise self.fault(f"'{word[:20].decode(errors='replace')}' is not a count")
        return int(word)

    def numbers(self, count: int, kind: str) -> NDArray[Any]:
        """The next `count` numbers of the numpy type `kind`, widened to int64 or float64."""
        wide = float if kind.startswith("f") else np.int64
        size = np.dtype(kind).itemsize if self.order else 1
        if not 0 <= count * size <= len(self.data) - self.position:
            raise self.fault(f"{count:,} numbers should follow, and the file is too short for them")
        if self.order:
            self.position += count * size
            with np.errstate(invalid="ignore"):
                return np.frombuffer(self.data, self.order + kind, count, self.position - count * size).astype(wide)
        return np.concatenate([np.zeros(0, wide), *self._text(count, wide)])

    def numbers_to(self, end: int, kind: str) -> NDArray[Any]:
        """All the numbers from here to the position `end`."""
        if self.order:
            return self.numbers((end - self.position) // np.dtype(kind).itemsize, kind)
        filled = np.frombuffer(self.data, np.uint8, end - self.position + 1, self.position - 1) > ord(" ")
        return self.numbers(int(np.count_nonzero(filled[1:] & ~filled[:-1])), kind)

    def wholes(self, count: int, kind: str) -> list[int]:
        return list(self.numbers(count, kind).tolist())

    def _text(self, count: int, wide: type) -> Iterator[NDArray[Any]]:
        while count:
            end = self.position + min(24 * count + 64, _WINDOW)
            window = self.data[self.position : end]
            words = window.split(None, count)
            cut = end < len(self.data) and not window[-1:].isspace()
            rest = len(words.pop()) if len(words) > count or (cut and len(window) > len(words[-1])) else 0
            if not window:
                raise self.fault(f"the file ends {count:,} numbers too soon")
            yield self._converted(words, wide)
            self.position += len(window[: len(window) - rest].rstrip() if words else window[: len(window) - rest])
            count -= len(words)

    def _converted(self, words: list[bytes], wide: type) -> NDArray[Any]:
        try:
            return np.array(list(map(float if wide is float else int, words)), dtype=wide)
        except (ValueError, OverflowError):
            pass
        start, found = self.position, []
        for word in words:
            start = self.data.index(word, start) + len(word)
            try:
                found.append(float(word.translate(_EXPONENTS)))
                if wide is not float and not (found[-1].is_integer() and abs(found[-1]) < 2**53):
                    raise ValueError
            except ValueError:
                self.position, wanted = start, "number" if wide is float else "whole number"
                raise self.fault(f"'{word[:20].decode(errors='replace')}' stands where a {wanted} should") from None
        return np.array(found, dtype=wide)


def like_rows(flat: Ints, start: int, width: int, keys: slice) -> Ints:
    """The rows of `width` from `start` on, as far as their columns `keys` are the same as the first row's."""
    if not 0 < width <= len(flat) - start:
        raise damaged("The list of cells ends in the middle of one")
    rows = flat[start : start + (len(flat) - start) // width * width].reshape(-1, width)
    checked = 1
    while checked < len(rows):
        differs = (rows[checked : 8 * checked, keys] != rows[0, keys]).any(axis=1)
        if differs.any():
            return rows[: checked + differs.argmax()]
        checked *= 8
    return rows
