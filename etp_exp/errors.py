"""The error that bad input raises, and help with mistyped names."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_LISTED = 20


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause; commands exit with 2."""


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is no known `kind`, and suggest the nearest that is."""
    options = {option.casefold(): option for option in known}.values()
    hint = suggestion(name, options)
    if not hint and 0 < len(options) <= _MOST_LISTED:
        hint = f"; choose from {', '.join(sorted(options))}"
    return f"unknown {kind} {str(name)!r}{hint}"


def suggestion(name: object, known: Iterable[str]) -> str:
    """An ending for a message that offers the known name nearest to `name`, if one is near."""
    by_folded = {option.casefold(): option for option in known}
    nearest = get_close_matches(str(name).casefold(), by_folded, n=1)
    return f"; did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
