"""The largest instance that is read: at least ten times the largest benchmark in each respect."""

from etp_exp.errors import InputError

MOST = {
    "events": 25_000,
    "students": 500_000,
    "rooms": 1_000,
    "features": 1_000,
    "periods": 1_000,
    "pairs of events with a student in common": 150_000_000,
    "bytes": 2**30,
}
LARGEST_NUMBER = 999_999_999


def require_size(place: object, kind: str, count: int, least: int = 0) -> None:
    """Refuse a count of events, rooms and so on that is out of bounds."""
    if count < least:
        raise InputError(f"{place}: the number of {kind} is {count}, but must be {least} or more")
    if count > MOST[kind]:
        raise InputError(f"{place}: {count:,} {kind} is beyond the limit of {MOST[kind]:,}")
