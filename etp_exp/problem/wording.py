"""Small pieces of English for messages."""

from collections.abc import Sequence

_MOST_NAMED = 8


def counted(count: int, noun: str) -> str:
    """As in "1 room" or "3 rooms"."""
    return f"{count:,} {noun if count == 1 else _plural(noun)}"


def listing(noun: str, names: Sequence[str]) -> str:
    """As in "room A" or "rooms A, B and C". A long list ends in "and 12 more"."""
    if len(names) == 1:
        return f"{noun} {names[0]}"
    shown = list(names)
    if len(names) > _MOST_NAMED:
        shown[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    return f"{_plural(noun)} {', '.join(shown[:-1])} and {shown[-1]}"


def _plural(noun: str) -> str:
    return noun + ("es" if noun.endswith("s") else "s")
