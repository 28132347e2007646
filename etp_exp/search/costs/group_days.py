"""The post-enrolment terms by their formulas, group by group: for long events and long days."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import Lists, lists_of, span
from etp_exp.compiled.jit import Array, implements, inline, signed
from etp_exp.problem import UNPLACED, Problem
from etp_exp.search.costs import interface
from etp_exp.search.moves.move import Move

# A group's row gives each day a free cell, a count of its events, another free cell, then its
# periods; so a window never reaches into the next day's periods.
_MARGIN = 3
_PERIOD = np.dtype([("cell", np.uint64), ("counter", np.uint64), ("last", np.int64)])


class GroupDays(NamedTuple):
    groups: Lists  # of each event, but for those without students
    students: Array  # [group]
    rows: Array  # [group, cell]
    period: Array  # of _PERIOD
    length: Array  # [event]
    end_of_day: int
    three_in_row: int
    single: int


def build_group_days(
    problem: Problem, end_of_day: int, three_in_row: int, single: int
) -> GroupDays:
    day, counted = problem.periods.day, np.flatnonzero(problem.groups.students)
    period = np.zeros(len(day), _PERIOD)
    period["cell"] = np.arange(len(day)) + _MARGIN * (day + 1)
    period["counter"] = period["cell"][np.searchsorted(day, day)] - 2
    period["last"] = np.diff(day, append=day[-1] + 1)
    return GroupDays(
        groups=lists_of(problem.groups.attendance[counted].T.tocsr()),
        students=problem.groups.students[counted].astype(np.int64),
        rows=np.zeros((len(counted), int(period["cell"][-1]) + _MARGIN), np.int16),
        period=period,
        length=np.array(problem.events.length, np.int64),
        end_of_day=end_of_day,
        three_in_row=three_in_row,
        single=single,
    )


@inline
def _mark(costs: GroupDays, event: int, start: int, busy: int) -> int:
    """Make the event's groups busy (1) or free (0) for its periods. Returns the cost change."""
    first, sign = costs.period[start], 2 * busy - 1
    end_of_day = costs.end_of_day * costs.period[start + costs.length[event] - 1].last
    total = 0
    for i in span(costs.groups, event):
        group = costs.groups.items[i]
        row = costs.rows[group]
        windows = 0
        for cell in range(signed(first.cell), signed(first.cell) + costs.length[event]):
            left, right = row[cell - 1], row[cell + 1]
            windows += left * (row[cell - 2] + right) + right * row[cell + 2]
            row[cell] = busy
        others = row[first.counter] - (1 - busy)
        row[first.counter] += sign
        single = (others == 0) - (others == 1)
        cost = end_of_day + costs.three_in_row * windows + costs.single * single
        total += costs.students[group] * cost
    return sign * total


@inline
def _apply(costs: GroupDays, move: Move, forwards: bool) -> int:
    total = 0
    for busy in range(2):
        for i in range(move.head.size):
            step = move.steps[i]
            start = step.period if busy == forwards else step.origin
            if start != UNPLACED and step.origin != step.period:
                total += _mark(costs, step.event, start, busy)
    return total


@implements(interface.change, GroupDays)
def _change(costs: GroupDays, move: Move) -> int:
    total = _apply(costs, move, True)
    _apply(costs, move, False)
    return total


@implements(interface.commit, GroupDays)
def _commit(costs: GroupDays, move: Move) -> None:
    _apply(costs, move, True)
