"""Read text files in the usual encodings, and parse whole numbers with located errors."""

import codecs
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from etp_exp.errors import InputError, suggestion
from etp_exp.formats.largest import LARGEST_NUMBER, require_size
from etp_exp.log import warn
from etp_exp.problem.wording import listed

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western languages have no four accented letters in a row, no use for the next six bytes, and no
# symbol such as ³ or ¿ after three letters: those are Polish or Slovak letters in Windows-1250.
_OTHER_CODE_PAGE = re.compile(
    "[\udc80-\udcff]{4}|[\udc81\udc83\udc8d\udc8f\udc90\udc9d]"
    "|[A-Za-z\udcc0-\udcff]{3}[\udca5\udcb3\udcb9\udcbe\udcbf]"
)
_NOT_UTF_8 = re.compile("[\udc80-\udc9f\udca1-\udcff]")  # but for the no-break space
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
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
    numbered = enumerate(text.split("\n"), 1)
    return [Line(source, number, kept) for number, line in numbered if (kept := line.strip())]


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
    require_exists(path)
    require_size(path, "bytes", path.stat().st_size)
    try:
        with path.open("rb") as file:
            data = file.read(most)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    text = _decode(data, path)
    if "\0" in text:
        raise InputError(f"{path}: not a text file")
    return normalised(text)


def normalised(text: str) -> str:
    """Drop byte-order marks and the DOS end-of-file mark, and end lines with LF."""
    return text.replace("\ufeff", "").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes, path: Path) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4:  # UTF-16 without its mark
        return data.decode("utf-16-le" if odd > even else "utf-16-be", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return _as_windows_1252(data.decode(errors="surrogateescape"), path)


def _as_windows_1252(text: str, path: Path) -> str:
    """Read the bytes that are not UTF-8, escaped in `text`, as Windows-1252 if that is likely."""
    if "\0" not in text and (foreign := _OTHER_CODE_PAGE.search(text)):
        line = text.count("\n", 0, foreign.start()) + 1
        raise InputError(
            f"{path}, line {line}: the text is not UTF-8, UTF-16 or Windows-1252; save it as UTF-8"
        )
    cells = dict.fromkeys(filter(_NOT_UTF_8.search, re.split("[,;\t\r\n]", text)))
    if cells and "\0" not in text:
        shown = listed((quoted(cell.translate(_WINDOWS_1252).strip()) for cell in cells), 4)
        warn(
            f"{path}: is not UTF-8, so it is read as Windows-1252, which gives {shown}; "
            "if that is wrong, save it as UTF-8"
        )
    return text.translate(_WINDOWS_1252)
