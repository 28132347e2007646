"""The rules on a pair of classes, tested for 16 times of one against the time of the other."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from etp_exp.itc2019.model import ClassTime
from etp_exp.itc2019.search.lanes import ALL_LANES, aligned, equal, greater, has_all, has_any, less
from etp_exp.kit import Array, by_reference, inline, lowest_bit

NONE = -1

signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Cast to the one integer type, so that a function is not compiled again for another."""

START, END, DAYS, WEEKS, FIRST_DATE, ROOM, ZONE, COLUMNS = 0, 1, 2, 3, 4, 5, 6, 8
"""The columns of `at`, the table that says when and where each class now meets."""

APART, OVERLAP, SAME_START, SAME_TIME, DIFFERENT_TIME, SAME_DAYS, DIFFERENT_DAYS = range(7)
SAME_WEEKS, DIFFERENT_WEEKS, BEFORE, AFTER, WORK_DAY, SAME_ROOM, DIFFERENT_ROOM = range(7, 14)
"""The kinds of link between two classes. APART asks for a gap, which may be 0 or the travel."""


@by_reference
class TimeList(NamedTuple):
    """A list of times, as one array for each field. An unused entry has no days."""

    start: Array
    end: Array
    days: Array
    weeks: Array
    first_date: Array  # rises with the first week, and then with the first day
    length: Array


def times_of(times: Sequence[ClassTime]) -> TimeList:
    days, start, length, weeks = np.array(times, np.int64).reshape(-1, 4).T
    first_week, first_day = (np.frexp(bits & -bits)[1] for bits in (weeks, days))
    columns = start, start + length, days, weeks, 64 * first_week + first_day, length
    return TimeList(*(column.astype(np.int32) for column in columns))


def scattered(times: TimeList, which: Array, places: Array, size: int) -> TimeList:
    """A list of `size` entries, which has the times numbered `which` at `places`."""
    result = TimeList(*(aligned(size, np.int32) for _ in times))
    for column, source in zip(result, times, strict=True):
        column[places] = source[which]
    return result


@inline
def put_time(at: Array, row: int, times: TimeList, time: int) -> None:
    at[row, START], at[row, END] = times.start[time], times.end[time]
    at[row, DAYS], at[row, WEEKS] = times.days[time], times.weeks[time]
    at[row, FIRST_DATE] = times.first_date[time]


@inline
def first_lane(mask: int) -> int:
    return lowest_bit(np.uint64(mask))


@inline
def overlapping(times: TimeList, first: int, start: int, end: int, days: int, weeks: int) -> int:
    """Which of 16 times share a slot and a date with the one given."""
    in_slots = less(times.start, first, end) & greater(times.end, first, start)
    return in_slots & has_any(times.days, first, days) & has_any(times.weeks, first, weeks)


@inline
def too_close(times: TimeList, first: int, at: Array, other: int, gap: int) -> int:
    """Which of 16 times leave less than the gap between them and the other class."""
    start, end = at[other, START] - gap, at[other, END] + gap
    return overlapping(times, first, start, end, at[other, DAYS], at[other, WEEKS])


@inline
def _nested(sets: Array, first: int, bits: int) -> int:
    return has_all(sets, first, bits) | ~has_any(sets, first, ~bits)


@inline
def failing(kind: int, number: int, times: TimeList, first: int, at: Array, other: int) -> int:
    """Which of 16 times break a link with the other class. `number` is a gap or a day's length."""
    start, end, days, weeks = at[other, START], at[other, END], at[other, DAYS], at[other, WEEKS]
    date = at[other, FIRST_DATE]
    if kind == APART:
        mask = too_close(times, first, at, other, number)
    elif kind == SAME_DAYS:
        mask = ~_nested(times.days, first, days)
    elif kind == DIFFERENT_DAYS:
        mask = has_any(times.days, first, days)
    elif kind == WORK_DAY:
        mask = greater(times.end, first, start + number) | less(times.start, first, end - number)
        mask |= ALL_LANES if end - start > number else greater(times.length, first, number)
        mask &= has_any(times.days, first, days) & has_any(times.weeks, first, weeks)
    elif kind == SAME_TIME:
        mask = less(times.start, first, start) | greater(times.end, first, end)
        mask &= greater(times.start, first, start) | less(times.end, first, end)
    elif kind == BEFORE:
        mask = equal(times.first_date, first, date) & greater(times.end, first, start)
        mask |= greater(times.first_date, first, date)
    elif kind == AFTER:
        mask = equal(times.first_date, first, date) & less(times.start, first, end)
        mask |= less(times.first_date, first, date)
    elif kind == SAME_START:
        mask = ~equal(times.start, first, start)
    elif kind == DIFFERENT_TIME:
        mask = less(times.start, first, end) & greater(times.end, first, start)
    elif kind == SAME_WEEKS:
        mask = ~_nested(times.weeks, first, weeks)
    elif kind == DIFFERENT_WEEKS:
        mask = has_any(times.weeks, first, weeks)
    else:  # OVERLAP
        mask = ~overlapping(times, first, start, end, days, weeks)
    return mask & ALL_LANES


@inline
def in_conflict(at: Array, travel: Array, a: int, b: int) -> int:
    """1 if a student cannot attend both classes, else 0."""
    gap = travel[at[a, ZONE], at[b, ZONE]]
    in_slots = (at[a, START] < at[b, END] + gap) & (at[b, START] < at[a, END] + gap)
    on_a_date = (at[a, DAYS] & at[b, DAYS] != 0) & (at[a, WEEKS] & at[b, WEEKS] != 0)
    return signed(in_slots & on_a_date)
