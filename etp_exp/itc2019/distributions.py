"""The 19 types of distribution, as the checker states them. The search has its own versions."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from etp_exp.itc2019.model import ClassTime


class Meetings(NamedTuple):
    """The times and rooms of many classes, as arrays. A class without a room has room -1."""

    days: np.ndarray
    start: np.ndarray
    end: np.ndarray
    weeks: np.ndarray
    room: np.ndarray

    @classmethod
    def of(cls, times: Sequence[ClassTime], rooms: Sequence[int] | int = -1) -> "Meetings":
        days, start, length, weeks = np.array(times, np.int64).reshape(-1, 4).T
        return cls(days, start, start + length, weeks, np.full(len(times), rooms, np.int64))

    def at(self, indices: Any) -> "Meetings":
        return Meetings(*(column[indices] for column in self))


def share_a_date(a: Meetings, b: Meetings) -> np.ndarray:
    return (a.days & b.days != 0) & (a.weeks & b.weeks != 0)


def overlap(a: Meetings, b: Meetings, gap: Any = 0) -> np.ndarray:
    """Whether they share a date, and each starts before `gap` slots after the other's end."""
    return share_a_date(a, b) & (a.start < b.end + gap) & (b.start < a.end + gap)


def _lies_within(a: Meetings, b: Meetings) -> np.ndarray:
    return (b.start <= a.start) & (a.end <= b.end)


def _one_is_a_subset(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return (a | b == a) | (a | b == b)


def _precedes(a: Meetings, b: Meetings) -> np.ndarray:
    """By first week, then by first day, then by slots. `x & -x` is the lowest bit of x."""
    weeks = (b.weeks & -b.weeks) - (a.weeks & -a.weeks)
    days = (b.days & -b.days) - (a.days & -a.days)
    return np.where(weeks != 0, weeks > 0, np.where(days != 0, days > 0, a.end <= b.start))


def _span(a: Meetings, b: Meetings) -> np.ndarray:
    return np.maximum(a.end, b.end) - np.minimum(a.start, b.start)


PAIR_RULES: dict[str, Callable[[Meetings, Meetings, np.ndarray], np.ndarray]] = {
    "SameStart": lambda a, b, _: a.start == b.start,
    "SameTime": lambda a, b, _: _lies_within(a, b) | _lies_within(b, a),
    "DifferentTime": lambda a, b, _: (a.end <= b.start) | (b.end <= a.start),
    "SameDays": lambda a, b, _: _one_is_a_subset(a.days, b.days),
    "DifferentDays": lambda a, b, _: a.days & b.days == 0,
    "SameWeeks": lambda a, b, _: _one_is_a_subset(a.weeks, b.weeks),
    "DifferentWeeks": lambda a, b, _: a.weeks & b.weeks == 0,
    "SameRoom": lambda a, b, _: a.room == b.room,
    "DifferentRoom": lambda a, b, _: a.room != b.room,
    "Overlap": lambda a, b, _: overlap(a, b),
    "NotOverlap": lambda a, b, _: ~overlap(a, b),
    "SameAttendees": lambda a, b, travel: ~overlap(a, b, travel),
    "Precedence": lambda a, b, _: _precedes(a, b),
    "WorkDay": lambda a, b, longest: ~share_a_date(a, b) | (_span(a, b) <= longest),
    "MinGap": lambda a, b, gap: ~overlap(a, b, gap),
}
"""Whether each pair holds, a listed before b. Last comes the type's parameter, or the travel."""


def _days_over(times: Sequence[ClassTime], most: int) -> int:
    used = 0
    for time in times:
        used |= time.days
    return max(used.bit_count() - most, 0)


def _load_over(times: Sequence[ClassTime], most: int) -> int:
    return sum(
        dates * max(sum(end - start for start, end in slots) - most, 0)
        for slots, dates in _dates(times)
    )


def _breaks_over(times: Sequence[ClassTime], most: int, gap: int) -> int:
    return sum(
        dates * max(len(_blocks(slots, gap)) - 1 - most, 0) for slots, dates in _dates(times)
    )


def _long_blocks(times: Sequence[ClassTime], longest: int, gap: int) -> int:
    return sum(
        dates
        for slots, dates in _dates(times)
        for start, end, members in _blocks(slots, gap)
        if members > 1 and end - start > longest
    )


GROUP_RULES: dict[str, Callable[..., int]] = {
    "MaxDays": _days_over,
    "MaxDayLoad": _load_over,
    "MaxBreaks": _breaks_over,
    "MaxBlock": _long_blocks,
}
"""The excess of the types that take all their classes together, from their times and parameters."""

PARAMETERS = dict.fromkeys([*PAIR_RULES, *GROUP_RULES], 0) | {
    "WorkDay": 1,
    "MinGap": 1,
    "MaxDays": 1,
    "MaxDayLoad": 1,
    "MaxBreaks": 2,
    "MaxBlock": 2,
}
"""How many numbers each type takes in brackets."""

Slots = Sequence[tuple[int, int]]


def _dates(times: Sequence[ClassTime]) -> Iterator[tuple[Slots, int]]:
    """The (start, end) of the classes on a date, and how many dates are just like it."""
    days = max((time.days.bit_length() for time in times), default=0)
    weeks = max((time.weeks.bit_length() for time in times), default=0)
    for day in range(days):
        on_day = [time for time in times if time.days >> day & 1]
        if on_day:
            yield from Counter(
                tuple((t.start, t.start + t.length) for t in on_day if t.weeks >> week & 1)
                for week in range(weeks)
            ).items()


def _blocks(slots: Slots, gap: int) -> list[tuple[int, int, int]]:
    """Each block's start, end and members. Two classes in the very same slots are one member."""
    blocks: list[tuple[int, int, int]] = []
    for start, end in sorted(set(slots)):
        if blocks and start <= blocks[-1][1] + gap:
            first, last, members = blocks[-1]
            blocks[-1] = first, max(last, end), members + 1
        else:
            blocks.append((start, end, 1))
    return blocks
