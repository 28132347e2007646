"""Read text files in the usual encodings, and parse whole numbers with located errors."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import chardet

from etp_exp.errors import InputError, suggestion
from etp_exp.formats.largest import LARGEST_NUMBER, require_size
from etp_exp.log import warn
from etp_exp.problem.wording import listed

_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
# chardet knows Turkish best as ISO 8859-9, which is a part of Windows-1254.
_WINDOWS = (*(f"cp{n}" for n in (*range(1250, 1259), 874, 932, 936, 949, 950)), "iso8859-9")
_INTEGER = re.compile(r"[+-]?[0-9]{1,30}")


@dataclass(frozen=True, slots=True)
class Line:
    """A line that is not blank. It prints as its place, to begin a message."""

    source: object
    number: int
    text: str

    def __str__(self) -> str:
        return f"{self.source}, line {self.number}"


def lines(text: str, source: object) -> list[Line]:
    numbered = enumerate(map(str.strip, text.split("\n")), 1)
    return [Line(source, number, line) for number, line in numbered if line]


def without_comments(text: str) -> str:
    """The text without what follows a `#` at the start of a line, or between spaces."""
    return re.sub(r"(?m)^[ \t]*#.*|[ \t]#[ \t].*", "", text)


def integer(
    word: str, place: object, what: str, low: int = 0, high: int = LARGEST_NUMBER, hint: str = ""
) -> int:
    """Read one whole number within bounds. The `hint` ends the message for one outside them."""
    if not _INTEGER.fullmatch(word):
        raise InputError(f"{place}: {what} must be a whole number, not {quoted(word)}")
    if not low <= int(word) <= high:
        raise InputError(f"{place}: {what} must be from {low} to {high}, not {word}{hint}")
    return int(word)


def identifiers(words: list[str], place: object, what: str) -> set[int]:
    """Quickly read a set of many numbers, each `what`, such as "a student"."""
    joined = "".join(words)
    if joined.isascii() and joined.isdigit() and all(0 < len(word) < 10 for word in words):
        ids = list(map(int, words))
    else:
        ids = [integer(word, place, what) for word in words]
    if len(set(ids)) < len(ids):
        noun, repeated = what.split()[-1], Counter(ids).most_common(1)[0][0]
        warn(f"{place}: {noun} {repeated} is listed twice, and counts once")
    return set(ids)


def counting_hint(words: Iterable[str], count: int, things: str) -> str:
    """An ending for a message, if these numbers of so many things seem to count from 1."""
    numbers = {int(word) for word in words if _INTEGER.fullmatch(word)} - {-1}
    if numbers and min(numbers) > 0 and max(numbers) == count:
        return f"; the file seems to count from 1, but {things} count from 0"
    return ""


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "…")


def require_exists(path: Path) -> None:
    """Refuse a path that does not exist, and suggest the most similar name in its folder."""
    try:
        path.stat()
    except FileNotFoundError:
        names = []
        with suppress(OSError):
            names = [entry.name for entry in path.parent.iterdir()]
        raise InputError(f"{path}: no such file{suggestion(path.name, names)}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None


def read_text(path: Path, most: int = -1) -> str:
    """A file's text, or that of its first `most` bytes, with LF line ends."""
    return read_texts([path], most)[path]


def read_texts(paths: Sequence[Path], most: int = -1) -> dict[Path, str]:
    """The texts of files that were saved together.

    Those that are not Unicode share one guess of their code page, so a name reads alike in all.
    """
    contents = {path: _bytes(path, most) for path in paths}
    encodings = {path: _encoding(data, path) for path, data in contents.items()}
    guessed = [path for path in paths if not encodings[path].startswith(("ascii", "utf"))]
    if len(guessed) > 1:
        together = b"\n".join(contents[path] for path in guessed)
        encodings |= dict.fromkeys(guessed, _encoding(together, guessed[0]))
    errors = "strict" if most < 0 else "ignore"  # the top of a file may end within a character
    texts = {}
    for path, data in contents.items():
        try:
            texts[path] = normalised(data.decode(encodings[path], errors))
        except UnicodeDecodeError:
            raise InputError(
                f"{path}: not a text file, or a damaged one; save it as UTF-8"
            ) from None
        if "\0" in texts[path]:
            raise InputError(f"{path}: not a text file")
    for path in guessed:
        _show_guess(path, encodings[path], texts[path])
    return texts


def normalised(text: str) -> str:
    """Drop byte-order marks and the DOS end-of-file mark, and end lines with LF."""
    return text.replace("\ufeff", "").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _bytes(path: Path, most: int) -> bytes:
    require_exists(path)
    require_size(path, "bytes", path.stat().st_size)
    try:
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def _encoding(data: bytes, path: Path) -> str:
    guess = chardet.detect(
        data,
        include_encodings=(*_UNICODE, *_WINDOWS),
        max_bytes=len(data) + 1,
        prefer_superset=True,
        compat_names=False,
    )
    if not guess["encoding"]:
        raise InputError(f"{path}: not a text file; if it is one, save it as UTF-8")
    return guess["encoding"]


def _show_guess(path: Path, encoding: str, text: str) -> None:
    cells = (" ".join(cell.split()) for cell in re.split("[,;\t\n]", text))
    accented = dict.fromkeys(cell for cell in cells if not cell.isascii())
    if accented:
        warn(
            f"{path}: is not UTF-8, so it is read as {encoding.replace('cp', 'Windows-')}, which "
            f"gives {listed(map(quoted, accented), 4)}; if that is wrong, save it as UTF-8"
        )
