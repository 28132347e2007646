"""The error that bad input raises, and help with mistyped names."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_LISTED = 20


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause; commands exit with 2."""


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is no known `kind`, and suggest the nearest that is."""
    by_folded = {option.casefold(): option for option in known}
    message = f"unknown {kind} {str(name)!r}"
    if nearest := get_close_matches(str(name).casefold(), by_folded, n=1):
        return f"{message}; did you mean {by_folded[nearest[0]]!r}?"
    if 0 < len(by_folded) <= _MOST_LISTED:
        return f"{message}; choose from {', '.join(sorted(by_folded.values()))}"
    return message
