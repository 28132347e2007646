"""The error that bad input raises, and help with mistyped names."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

_MOST_LISTED = 20


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause; commands exit with 2.

    Example:
        >>> try:
        ...     etp_exp.read("cut_short.tim")
        ... except etp_exp.InputError as error:
        ...     print(error)
    """


@contextmanager
def located(place: object, *others: type[Exception]) -> Iterator[None]:
    """Put `place` before the message of an InputError. Errors of the `others` kinds become one."""
    kinds: tuple[type[Exception], ...] = (InputError, *others)
    try:
        yield
    except kinds as error:
        text = str(error) if isinstance(error, InputError) else " ".join(str(error).split())
        raise InputError(f"{place}: {text}" if place else text) from None


class HaltedError(RuntimeError):
    """The grid cannot go on. What is recorded is safe, and the same command resumes."""


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Word the error for a name that is not known, and suggest the nearest that is.

    Args:
        kind: What it should be the name of, such as "room".
        name: The name that was given.
        known: The names that there are.

    Returns:
        The message.

    Example:
        >>> unknown("room", "Lba", ["Lab", "Hall"])
        "unknown room 'Lba'; did you mean 'Lab'?"
    """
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
