"""The course objective on bitsets: 256 students at a time.

For each period we keep the set of busy students, and each student's *toggle cost*: the change of
cost if that one period flipped between busy and free. It lies in −3..3, and is stored in three bit
planes in two's complement. A move flips the XOR of its events' student sets, so its cost change is
three popcounts per period and word, however many events it moves.

The tables by event and by period have a neutral row at the index UNPLACED (−1).
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled import vectors
from etp_exp.compiled.bits import ZERO, empty_sets, lists_of, lowest_bit, popcount, sets_of
from etp_exp.compiled.jit import Array, implements, inline, kernel
from etp_exp.compiled.vectors import WORDS, Lanes, lane_sum, load, popcounts, store, zeros_for
from etp_exp.problem import UNPLACED, Problem
from etp_exp.search.costs import interface
from etp_exp.search.moves.move import Move

_ONCE, _TWICE = 0, 1
_ONES, _TWOS, _SIGN = range(3)
_ALL = ~ZERO


class DayPlanes(NamedTuple):
    students: Array  # [event]; the last row is scratch
    busy: Array  # [period]
    toggle: Array  # [period, _ONES or _TWOS or _SIGN]
    load: Array  # [day, _ONCE or _TWICE]: the students with exactly so many events
    day: Array  # [period]
    first: Array  # [day]: its first period
    weight: int  # of all three terms


def build_day_planes(problem: Problem, weight: int = 1) -> DayPlanes:
    groups, day = problem.groups, problem.periods.day
    of_student = np.repeat(np.arange(len(groups)), groups.students)
    attendance = lists_of(groups.attendance[of_student].T.tocsr())
    busy = empty_sets(len(day), len(of_student))
    days, words = day[-1] + 1, busy.shape[1]
    planes = DayPlanes(
        students=_padded(sets_of(attendance, len(of_student), spare_rows=1)),
        busy=_padded(busy),
        toggle=_padded(np.zeros((len(day), 3, words), np.uint64)),
        load=vectors.whole_lanes(np.zeros((days, 2, words), np.uint64)),
        day=np.pad(day.astype(np.int64), 1, constant_values=UNPLACED)[1:],
        first=np.searchsorted(day, np.arange(days + 1)).astype(np.int64),
        weight=weight,
    )
    _refresh_all(planes)
    return planes


def _padded(table: Array) -> Array:
    """A copy with a neutral row just before it in memory, where compiled code finds row −1."""
    return vectors.whole_lanes(np.concatenate([np.zeros_like(table[:1]), table]))[1:]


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
    for w in range(0, students.shape[1], WORDS):
        flipped = zeros_for(students)
        for i in range(size):
            flipped ^= load(students, (steps[i].event, w))
        store(students, (scratch, w), flipped)
    return scratch, UNPLACED


@inline
def exchange_change(planes: DayPlanes, one: int, other: int, a: int, b: int) -> int:
    """The cost change if event `one` goes from period a to b, and `other` (or none) back."""
    students, toggle = planes.students, planes.toggle
    sums = zeros_for(students)
    for w in range(0, students.shape[1], WORDS):
        flipped = load(students, (one, w)) ^ load(students, (other, w))
        sums += _toggle_costs(flipped, toggle, a, w) + _toggle_costs(flipped, toggle, b, w)
    total = lane_sum(sums)
    if planes.day[a] == planes.day[b]:
        total += _same_day_correction(planes, one, other, min(a, b), max(a, b))
    return total * planes.weight


@inline
def _toggle_costs(flipped: Lanes, toggle: Array, period: int, w: int) -> Lanes:
    ones = popcounts(flipped & load(toggle, (period, _ONES, w)))
    twos = popcounts(flipped & load(toggle, (period, _TWOS, w)))
    return ones + twos * 2 - popcounts(flipped & load(toggle, (period, _SIGN, w))) * 4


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
    students, busy = planes.students, planes.busy
    sums = zeros_for(students)
    for w in range(0, students.shape[1], WORDS):
        flipped = load(students, (one, w)) ^ load(students, (other, w))
        sums += popcounts(flipped & load(planes.load, (day, _ONCE, w))) * 2
        sums -= popcounts(flipped & load(planes.load, (day, _TWICE, w)))
        sums -= popcounts(flipped & load(busy, (left, w)))
        sums -= popcounts(flipped & load(busy, (right, w)))
    return lane_sum(sums)


@inline
def _change_by_recount(planes: DayPlanes, move: Move) -> int:
    total = 0
    for sign in (-1, 1):
        for day in range(len(planes.load)):
            if _touches(planes.day, move, day):
                total += sign * _day_cost(planes.busy, planes.first[day], planes.first[day + 1])
        _flip_busy(planes, move)
    return total * planes.weight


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
    busy = planes.busy
    for i in range(move.head.size):
        step = move.steps[i]
        for period in (step.origin, step.period):
            if period != UNPLACED:
                for w in range(0, busy.shape[1], WORDS):
                    students = load(planes.students, (step.event, w))
                    store(busy, (period, w), load(busy, (period, w)) ^ students)


@implements(interface.commit, DayPlanes)
def _commit(planes: DayPlanes, move: Move) -> None:
    _flip_busy(planes, move)
    days = 0  # a bit for each day, modulo 64
    for i in range(move.head.size):
        for period in (move.steps[i].origin, move.steps[i].period):
            days |= (period != UNPLACED) << (planes.day[period] & 63)
    while days:
        for day in range(lowest_bit(np.uint64(days)), len(planes.load), 64):
            _refresh(planes, day)
        days &= days - 1


@kernel
def _refresh_all(planes: DayPlanes) -> None:
    for day in range(len(planes.load)):
        _refresh(planes, day)


@inline
def _refresh(planes: DayPlanes, day: int) -> None:
    """Work out a day's loads and toggle costs from its busy sets."""
    busy, toggle = planes.busy, planes.toggle
    first, end = planes.first[day], planes.first[day + 1]
    none = zeros_for(busy)
    for w in range(0, busy.shape[1], WORDS):
        some = several = many = none
        for period in range(first, end):
            now = load(busy, (period, w))
            some, several, many = some | now, several | (some & now), many | (several & now)
        idle, once, twice = some ^ _ALL, some ^ several, several ^ many
        store(planes.load, (day, _ONCE, w), once)
        store(planes.load, (day, _TWICE, w), twice)
        left2 = left = none
        now = load(busy, (first, w))
        right = load(busy, (first + 1 if first + 1 < end else UNPLACED, w))
        for period in range(first, end):
            right2 = load(busy, (period + 2 if period + 2 < end else UNPLACED, w))
            no_other, one_other = idle | (now & once), (now & twice) | ((now ^ _ALL) & once)
            ones, twos, sign = _presence(left2, left, right, right2, no_other, one_other)
            if period == end - 1:  # add 1 to what can only be −1, 0 or 1
                ones, twos, sign = ones ^ _ALL, ones & (sign ^ _ALL), none
            store(toggle, (period, _ONES, w), ones)  # negated for the students who are busy now
            store(toggle, (period, _TWOS, w), twos ^ (now & ones))
            store(toggle, (period, _SIGN, w), sign ^ (now & (ones | twos)))
            left2, left, now, right = left, now, right, right2


@inline
def _presence(
    left2: Lanes, left: Lanes, right: Lanes, right2: Lanes, no_other: Lanes, one_other: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """The cost of being busy in a period: the windows that it fills, or ±1 for a single event."""
    a, b, c = left2 & left, left & right, right & right2
    return (a ^ b ^ c) | no_other | one_other, (a & b) | (c & (a | b)) | one_other, one_other
