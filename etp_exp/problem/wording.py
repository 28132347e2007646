"""Plurals and lists for messages."""

from collections.abc import Iterable, Sequence


def counted(count: int, noun: str) -> str:
    """As in "1 room" or "3 rooms"."""
    return f"{count:,} {noun if count == 1 else _plural(noun)}"


def listing(noun: str, names: Sequence[str], most: int = 8) -> str:
    """As in "room A" or "rooms A, B and C"."""
    return f"{noun if len(names) == 1 else _plural(noun)} {listed(names, most)}"


def listed(names: Iterable[str], most: int = 8) -> str:
    """As in "A, B and C". A long list ends in "and 12 more"."""
    shown = list(names)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1} more"]
    return " and ".join([", ".join(shown[:-1]), shown[-1]] if len(shown) > 1 else shown)


def _plural(noun: str) -> str:
    if noun == "curriculum":
        return "curricula"
    return noun + ("es" if noun.endswith("s") else "s")
