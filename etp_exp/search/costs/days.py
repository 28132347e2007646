"""Any function of a participant's day, read from a table by the mask of busy periods.

The terms that a group pays equally often are added up into one table. The group then has a *row*,
which holds for each day its place in that table: the table's offset, with the mask in the low bits.
"""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import Lists, lists_of, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.lookup import Lookup, Table, look_up, memo
from etp_exp.problem import UNPLACED, Problem
from etp_exp.problem.objective import terms_of
from etp_exp.problem.shapes import LONGEST_TABULATED_DAY, DayTerm
from etp_exp.search.moves.move import Move

LONGEST_DAY = 48  # periods: a mask and an offset share 63 bits
_MOST_ENTRIES = 2**23

_PERIOD = np.dtype([("day", np.int64), ("bit", np.int64)])
_ROW = np.dtype([("times", np.int32), ("of_starts", np.int32)])

Terms = tuple[DayTerm, ...]


class DayTables(NamedTuple):
    rows: Lists  # of each event
    row: Array  # of _ROW
    place: Array  # [day, row]
    cost: Lookup  # by place
    period: Array  # of _PERIOD
    length: Array  # [event]


def build_day_tables(problem: Problem) -> DayTables:
    day = problem.periods.day
    kinds: dict[Terms, int] = {}
    rows = [
        (group, kinds.setdefault(terms, len(kinds)), times, terms[0].of_starts)
        for terms, times, groups in _payers(problem)
        for group in groups
    ]
    group, kind, times, of_starts = np.array(sorted(rows), np.int64).reshape(-1, 4).T
    row, period = np.zeros(len(group), _ROW), np.zeros(len(day), _PERIOD)
    row["times"], row["of_starts"] = times, of_starts
    period["day"], period["bit"] = day, 1 << np.arange(len(day)) - np.searchsorted(day, day)
    cost, offset = _lookup(problem, list(kinds))
    return DayTables(
        rows=lists_of(problem.groups.attendance[group].T.tocsr()),
        row=row,
        place=np.ascontiguousarray(offset[kind].T),
        cost=cost,
        period=period,
        length=np.array(problem.events.length, np.int64),
    )


def _payers(problem: Problem) -> list[tuple[Terms, int, Array]]:
    """Sets of terms, each with a number of times and the groups that pay it so often."""
    terms, payers = terms_of(problem, DayTerm), []
    if terms:
        any_long = problem.groups.attendance @ (problem.events.length > 1) > 0
        counts = np.array([any_long, *(term.group_counts(problem) for term in terms)]).T
        profiles, profile_of = np.unique(counts, axis=0, return_inverse=True)
        for number, (long, *profile) in enumerate(profiles.tolist()):
            alike = defaultdict(list)
            for term, times in zip(terms, profile, strict=True):
                alike[times, term.of_starts and bool(long)].append(term)
            groups = np.flatnonzero(profile_of.ravel() == number)
            payers += [(tuple(each), times, groups) for (times, _), each in alike.items() if times]
    return payers


def _lookup(problem: Problem, kinds: list[Terms]) -> tuple[Lookup, Array]:
    """The costs of each set of terms on each day, and their offsets by [set, day]."""
    days = problem.periods.days
    bits, cases = max(day.stop - day.start for day in days), list(product(kinds, range(len(days))))
    if cases and (bits > LONGEST_TABULATED_DAY or len(cases) << bits > _MOST_ENTRIES):

        def cost(place: int) -> int:
            terms, day = cases[place >> bits]
            periods = days[day]
            load = (place >> np.arange(periods.stop - periods.start)[None] & 1).astype(np.int16)
            return sum(t.weight * int(np.asarray(t.cost(load, periods)).item()) for t in terms)

        return memo(cost, problem), np.arange(len(cases)).reshape(-1, len(days)) << bits
    distinct: dict[bytes, int] = {}  # most days are alike
    numbers = []
    for terms, day in cases:
        table = np.sum([term.table(problem, day) for term in terms], axis=0)
        padded = np.pad(table, (0, 2**bits - len(table)))
        numbers.append(distinct.setdefault(padded.tobytes(), len(distinct)))
    values = np.frombuffer(b"".join(distinct), np.int64).copy()
    return Table(values), np.array(numbers, np.int64).reshape(-1, len(days)) << bits


@inline
def days_change(days: DayTables, move: Move) -> int:
    head = move.head
    short = head.exchange != 0 and min(head.a, head.b) != UNPLACED
    for i in range(head.size):
        short &= days.length[move.steps[i].event] == 1
    if short:
        return _exchange_change(days, move)
    total = 0
    for undoing in range(2):
        total += flip_days(days, move) * (1 - undoing)
    return total


@inline
def _exchange_change(days: DayTables, move: Move) -> int:
    """A row that is busy in both periods stays so. Any other has just one moving event."""
    total, cost = 0, days.cost
    for i in range(move.head.size):
        step = move.steps[i]
        old, new = days.period[step.origin], days.period[step.period]
        left, entered, wanted = days.place[old.day], days.place[new.day], new.bit
        later = wanted * (old.day != new.day)
        first = old.bit | (wanted ^ later)  # within a day, both bits flip at once
        for j in span(days.rows, step.event):
            row = days.rows.items[j]
            here, there = left[row], entered[row]
            rise = look_up(cost, here ^ first) - look_up(cost, here)
            rise += look_up(cost, there ^ later) - look_up(cost, there)
            total += rise * days.row[row].times * (there & wanted == 0)
    return total


@inline
def flip_days(days: DayTables, move: Move) -> int:
    """Make the move, or take it back. Returns the change of cost."""
    total = 0
    for i in range(2 * move.head.size):
        step = move.steps[i >> 1]
        start = step.period if i & 1 else step.origin
        if start != UNPLACED and step.origin != step.period:
            period = days.period[start]
            places, covered = days.place[period.day], (period.bit << days.length[step.event])
            for j in span(days.rows, step.event):
                row = signed(days.rows.items[j])
                before = places[row]
                places[row] ^= period.bit if days.row[row].of_starts else covered - period.bit
                rise = look_up(days.cost, places[row]) - look_up(days.cost, before)
                total += rise * days.row[row].times
    return total
