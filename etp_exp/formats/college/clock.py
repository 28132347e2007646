"""Times of day in periods' labels and in ranges, as minutes after midnight."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from etp_exp.formats.cells import key

RANGE = re.compile(
    r"\s*(?:[-\u2010-\u2015\u2212]|\.\.+|\b(?:to|until|till|through)\b)\s*", re.IGNORECASE
)
HOUR, NOON = 60, 12 * 60

_TIME = re.compile(r"([0-9]{1,2})(?:(?:[:.]|h(?=[0-9]))([0-5][0-9])(?::00)?)? ?(h|[ap]\.?m\.?)?")
_EARLIEST = 7 * HOUR  # on a clock without am and pm, an earlier time is in the afternoon


class Time(NamedTuple):
    minutes: int
    bare: bool  # only a number, which need not be an hour


def parse_time(text: str) -> Time | None:
    """Read "9:30", "09.30", "9h30", "2 pm" or "14"."""
    if not (match := _TIME.fullmatch(key(text))) or int(match[1]) > 24:
        return None
    hour, suffix = int(match[1]), match[3] or ""
    if suffix.startswith(("a", "p")):
        hour = hour % 12 + 12 * suffix.startswith("p")
    return Time(hour * HOUR + int(match[2] or 0), not (match[2] or suffix))


def parse_span(text: str) -> tuple[Time, Time | None] | None:
    """Read a time, or a range of two."""
    times = [parse_time(part) for part in RANGE.split(text)]
    if len(times) > 2 or not times[0] or not times[-1]:
        return None
    if len(times) == 1:
        return times[0], None
    first, last = times[0], times[-1]
    unmarked = not re.search("(?i)[ap]", RANGE.split(text)[0])
    if unmarked and "p" in text.casefold() and first.minutes + NOON < last.minutes:  # "1-3 pm"
        first = Time(first.minutes + NOON, False)
    return first, last


def day_spans(labels: Sequence[str]) -> list[tuple[int, int | None] | None]:
    """The start, and the end if given, of each of a day's periods whose label is a time.

    "12:00" and then "1:00" is a clock of twelve hours.
    """
    spans: list[tuple[int, int | None] | None] = []
    previous, afternoon = 0, False
    for span in map(parse_span, labels):
        if not span or (span[0].bare and (not span[1] or span[1].bare)):
            spans.append(None)
            continue
        start = span[0].minutes
        if start < min(previous, NOON) and (afternoon or start < _EARLIEST <= previous):
            start, afternoon = start + NOON, True
        spans.append((start, span[1] and after(start, span[1].minutes)))
        previous = start
    return spans


def after(start: int, end: int) -> int:
    """The end of a range, which may be on a clock of twelve hours."""
    return end + NOON if end <= start and end < (NOON if start > NOON else _EARLIEST) else end
