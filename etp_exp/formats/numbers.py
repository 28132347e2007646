"""A file of whitespace-separated integers, nearly all of one digit, read at NumPy's speed."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from etp_exp.formats.largest import LARGEST_NUMBER
from etp_exp.formats.text import integer, read_text

_CHUNK = 2**18  # characters, to keep the scratch arrays small
_SPACE = re.compile(r"\s")
_ODD_SPACE = re.compile(r"[^\S\n]")
_WORD = re.compile(r"\S+")


class Numbers:
    """The numbers in a file, and the line of each for messages. Most take one byte each."""

    def __init__(self, path: Path) -> None:
        self.path = path
        text = read_text(path)
        self._text = text if text.isascii() else _ODD_SPACE.sub(" ", text)
        self._small = np.empty(len(self._text) // 2 + 1, np.int8)
        self._large: list[tuple[int, int]] = []  # the index and value of each of the others
        self.count = 0
        for chunk in self._chunks():
            values = self._parse(*chunk)
            small = self._small[self.count : self.count + len(values)]
            small[:] = values
            for i in np.flatnonzero(small != values).tolist():
                self._large.append((self.count + i, int(values[i])))
            self.count += len(values)

    def values(self, start: int, count: int) -> np.ndarray:
        """So many numbers from that index on, or as many as there are."""
        end = min(start + count, self.count)
        first, last = (bisect_left(self._large, (index,)) for index in (start, end))
        values = self._small[start:end].astype(np.int32 if first < last else np.int8, copy=False)
        for index, value in self._large[first:last]:
            values[index - start] = value
        return values

    def place(self, index: int) -> str:
        """The file and line of the number at `index`."""
        for offset, _, starts in self._chunks():
            if index < len(starts):
                return str(_Place(self.path, self._text, offset + starts[index]))
            index -= len(starts)
        return str(self.path)

    def _chunks(self) -> Iterator[tuple[int, NDArray[np.uint8], NDArray[np.intp]]]:
        """Pieces of the text: the offset, the characters plus a space, and where words start."""
        offset = 0
        while offset <= len(self._text):
            gap = _SPACE.search(self._text, offset + _CHUNK)
            end = gap.start() if gap else len(self._text)
            piece = (self._text[offset:end] + " ").encode("ascii", "replace")
            characters = np.frombuffer(piece, np.uint8)
            visible = _is_visible(characters)
            visible[1:] &= ~visible[:-1]
            yield offset, characters, np.flatnonzero(visible)
            offset = end + 1

    def _parse(
        self, offset: int, characters: NDArray[np.uint8], starts: NDArray[np.intp]
    ) -> NDArray[np.int32]:
        digits = characters[starts] - ord("0")  # anything else wraps round to more than 9
        values = digits.astype(np.int32)
        for i in np.flatnonzero((digits > 9) | _is_visible(characters[starts + 1])):
            position = offset + int(starts[i])
            word = _WORD.match(self._text, position)
            place = _Place(self.path, self._text, position)
            values[i] = integer(
                word[0] if word else "", place, "each value", -LARGEST_NUMBER, LARGEST_NUMBER
            )
        return values


class _Place:
    """A position in a text, which counts the lines before it only when printed."""

    def __init__(self, path: Path, text: str, position: int) -> None:
        self.path, self.text, self.position = path, text, position

    def __str__(self) -> str:
        line = self.text.count("\n", 0, self.position) + 1
        return f"{self.path}, line {line}"


def _is_visible(characters: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """Whether each character is anything but a space or one of tab to carriage return."""
    return (characters != ord(" ")) & (characters - ord("\t") > 4)
