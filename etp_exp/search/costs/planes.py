"""The course objective on bitsets: 64 students at a time.

For each period we keep the set of busy students, and each student's *toggle cost*: the change of
cost if that one period flipped between busy and free. It lies in −3..3, and is stored in three bit
planes in two's complement. A move flips the XOR of its events' student sets, so its cost change is
three popcounts per period and word, however many events it moves.

The tables by event and by period have a neutral row at the index UNPLACED (−1).
"""

from typing import Any, NamedTuple

import numpy as np

from etp_exp.problem import UNPLACED, Problem
from etp_exp.search.bits import ZERO, empty_sets, lists_of, popcount, sets_of
from etp_exp.search.costs import interface
from etp_exp.search.jit import Array, implements, inline, kernel
from etp_exp.search.move import Move

_ONCE, _TWICE = 0, 1
_TOGGLE = np.dtype([(plane, np.uint64) for plane in ("ones", "twos", "sign")])


class DayPlanes(NamedTuple):
    students: Array  # [event]; the last row is scratch
    busy: Array  # [period]
    toggle: Array  # [period, word] of _TOGGLE
    load: Array  # [day, _ONCE or _TWICE]: the students with exactly so many events
    day: Array  # [period]
    first: Array  # [day]: its first period


def build_day_planes(problem: Problem) -> DayPlanes:
    groups, day = problem.groups, problem.periods.day
    of_student = np.repeat(np.arange(len(groups)), groups.students)
    attendance = lists_of(groups.attendance[of_student].T.tocsr())
    busy = empty_sets(len(day), len(of_student))
    days, words = day[-1] + 1, busy.shape[1]
    planes = DayPlanes(
        students=_padded(sets_of(attendance, len(of_student), spare_rows=1)),
        busy=_padded(busy),
        toggle=_padded(np.zeros((len(day), words), _TOGGLE)),
        load=np.zeros((days, 2, words), np.uint64),
        day=_padded(np.append(day, UNPLACED).astype(np.int64), UNPLACED),
        first=np.searchsorted(day, np.arange(days + 1)).astype(np.int64),
    )
    _refresh_all(planes)
    return planes


def _padded(table: Array, neutral: int = 0) -> Array:
    """A copy with a neutral row just before it in memory, where compiled code finds row −1."""
    return np.concatenate([np.full_like(table[:1], neutral), table])[1:]


@implements(interface.change, DayPlanes)
def _change(planes: DayPlanes, move: Move) -> int:
    head = move.head
    if not head.exchange:
        return _change_by_recount(planes, move)
    if head.a == head.b:
        return 0
    one, other = _flipped_rows(planes.students, move)
    return exchange_change(planes, one, other, head.a, head.b)


@inline
def _flipped_rows(students: Array, move: Move) -> tuple[int, int]:
    """Two rows of `students` whose XOR is the set of students that an exchange flips."""
    steps, size = move.steps, move.head.size
    if size <= 2:
        return steps[0].event, steps[1].event if size == 2 else UNPLACED
    scratch = len(students) - 1
    for w in range(students.shape[1]):
        word = ZERO
        for i in range(size):
            word ^= students[steps[i].event, w]
        students[scratch, w] = word
    return scratch, UNPLACED


@inline
def exchange_change(planes: DayPlanes, one: int, other: int, a: int, b: int) -> int:
    """The cost change if event `one` goes from period a to b, and `other` (or none) back."""
    students, here, there = planes.students, planes.toggle[a], planes.toggle[b]
    total = 0
    for w in range(students.shape[1]):
        flipped = students[one, w] ^ students[other, w]
        total += _weighed(flipped, here[w]) + _weighed(flipped, there[w])
    if planes.day[a] == planes.day[b]:
        total += _same_day_correction(planes, one, other, min(a, b), max(a, b))
    return total


@inline
def _weighed(flipped: Any, toggle: Any) -> int:
    ones, twos = popcount(flipped & toggle.ones), popcount(flipped & toggle.twos)
    return ones + 2 * twos - 4 * popcount(flipped & toggle.sign)


@inline
def _same_day_correction(planes: DayPlanes, one: int, other: int, a: int, b: int) -> int:
    """Within a day no student's load changes, and no window has both periods a < b busy."""
    day = planes.day[a]
    left = right = UNPLACED  # the third periods of the windows that hold both
    if b == a + 2:
        left = a + 1
    elif b == a + 1:
        left = a - 1 if planes.day[a - 1] == day else UNPLACED
        right = b + 1 if planes.day[b + 1] == day else UNPLACED
    total = 0
    for w in range(planes.students.shape[1]):
        flipped = planes.students[one, w] ^ planes.students[other, w]
        total += 2 * popcount(flipped & planes.load[day, _ONCE, w])
        total -= popcount(flipped & planes.load[day, _TWICE, w])
        total -= popcount(flipped & planes.busy[left, w]) + popcount(
            flipped & planes.busy[right, w]
        )
    return total


@inline
def _change_by_recount(planes: DayPlanes, move: Move) -> int:
    total = 0
    for sign in (-1, 1):
        for day in range(len(planes.load)):
            if _touches(planes.day, move, day):
                total += sign * _day_cost(planes.busy, planes.first[day], planes.first[day + 1])
        _flip_busy(planes, move)
    return total


@inline
def _touches(day_of: Array, move: Move, day: int) -> bool:
    for i in range(move.head.size):
        if day_of[move.steps[i].origin] == day or day_of[move.steps[i].period] == day:
            return True
    return False


@inline
def _day_cost(busy: Array, first: int, end: int) -> int:
    total = 0
    for w in range(busy.shape[1]):
        some = several = previous = run = ZERO
        for period in range(first, end):
            now = busy[period, w]
            total += popcount(run & now)
            run, previous = previous & now, now
            some, several = some | now, several | (some & now)
        total += popcount(previous) + popcount(some & ~several)
    return total


@inline
def _flip_busy(planes: DayPlanes, move: Move) -> None:
    for i in range(move.head.size):
        step = move.steps[i]
        for period in (step.origin, step.period):
            if period != UNPLACED:
                for w in range(planes.busy.shape[1]):
                    planes.busy[period, w] ^= planes.students[step.event, w]


@implements(interface.commit, DayPlanes)
def _commit(planes: DayPlanes, move: Move) -> None:
    _flip_busy(planes, move)
    for day in range(len(planes.load)):
        if _touches(planes.day, move, day):
            _refresh(planes, day)


@kernel
def _refresh_all(planes: DayPlanes) -> None:
    for day in range(len(planes.load)):
        _refresh(planes, day)


@inline
def _refresh(planes: DayPlanes, day: int) -> None:
    """Work out a day's loads and toggle costs from its busy sets."""
    busy, toggle = planes.busy, planes.toggle
    first, end = planes.first[day], planes.first[day + 1]
    for w in range(busy.shape[1]):
        some = several = many = ZERO
        for period in range(first, end):
            now = busy[period, w]
            some, several, many = some | now, several | (some & now), many | (several & now)
        once, twice = some & ~several, several & ~many
        planes.load[day, _ONCE, w], planes.load[day, _TWICE, w] = once, twice
        left2 = left = ZERO
        now, right = busy[first, w], busy[first + 1, w] if first + 1 < end else ZERO
        for period in range(first, end):
            right2 = busy[period + 2, w] if period + 2 < end else ZERO
            no_other, one_other = ~some | (now & once), (now & twice) | (~now & once)
            ones, twos, sign = _presence(left2, left, right, right2, no_other, one_other)
            if period == end - 1:  # add 1 to what can only be −1, 0 or 1
                ones, twos, sign = ~ones, ones & ~sign, ZERO
            toggle[period, w].ones = ones  # negated for the students who are busy now
            toggle[period, w].twos = twos ^ (now & ones)
            toggle[period, w].sign = sign ^ (now & (ones | twos))
            left2, left, now, right = left, now, right, right2


@inline
def _presence(
    left2: Any, left: Any, right: Any, right2: Any, no_other: Any, one_other: Any
) -> tuple[Any, Any, Any]:
    """The cost of being busy in a period: the windows that it fills, or ±1 for a single event."""
    a, b, c = left2 & left, left & right, right & right2
    return (a ^ b ^ c) | no_other | one_other, (a & b) | (c & (a | b)) | one_other, one_other
