"""Hard terms, such as a daily maximum: the same tables as for costs, which must stay at 0.

Placing an event never lowers such a term. So an event may always leave, and a move that goes
beyond a limit can be mended by ejecting other events.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.compiled.bits import Lists, lists_of
from etp_exp.compiled.jit import generic, implements, inline
from etp_exp.problem import UNPLACED, Problem
from etp_exp.problem.shapes import DayTerm, SpreadTerm, Term
from etp_exp.problem.shapes.days import day_patterns
from etp_exp.search.costs.days import DayTables, build_day_tables, flip_days
from etp_exp.search.costs.spread import Spread, build_spread, use
from etp_exp.search.moves.move import Move

AnyHardTerms = Any
_PERIODS_TRIED = 10


class NoHardTerms(NamedTuple):
    """For a problem without hard terms, whose searches then compile no test of them."""

    terms: int = 0


class HardTerms(NamedTuple):
    days: DayTables  # an artificial period has the bit 0
    attended: Lists  # the events of each row of `days`
    spread: Spread  # over days
    members: Lists  # the events of each set of `spread`


def has_limits(problem: Problem) -> bool:
    return any(term.hard and term.weight for term in problem.objective)


def is_limit(term: Term, problem: Problem) -> bool:
    """Whether it is about days, is 0 without events, and never falls as an event is added.

    Of a long day, only the first periods are tried.
    """
    if isinstance(term, SpreadTerm):
        table = term.table(problem)
        return term.over == "days" and not table[:, 0].any() and bool((np.diff(table) >= 0).all())
    assert isinstance(term, DayTerm)
    for day in problem.periods.days:
        periods = day.stop - day.start
        tried = min(periods, _PERIODS_TRIED)
        load = np.pad(day_patterns(tried), ((0, 0), (0, periods - tried)))
        broken = (np.broadcast_to(term.cost(load, day), len(load)) > 0).reshape((2,) * tried)
        if broken.flat[0] or any(
            (broken.take(0, i) > broken.take(1, i)).any() for i in range(tried)
        ):
            return False
    return True


def build_limits(problem: Problem, extra_periods: int = 0) -> HardTerms:
    terms = tuple(replace(term, hard=False) for term in problem.objective if term.hard)
    problem = replace(problem, objective=terms)
    days, spread = build_day_tables(problem), build_spread(problem, "days")
    period = np.concatenate([days.period, np.zeros(extra_periods, days.period.dtype)])
    attended, members = _inverse(days.rows, len(days.row)), _inverse(spread.sets, len(spread.cost))
    return HardTerms(days._replace(period=period), attended, spread, members)


def _inverse(lists: Lists, items: int) -> Lists:
    shape = len(lists.start) - 1, items
    return lists_of(
        csr_array((np.ones(len(lists.items)), lists.items, lists.start), shape).T.tocsr()
    )


@generic
def within_limits(limits: AnyHardTerms, move: Move) -> bool:
    """Whether the prepared move keeps every limit."""
    return True


@generic
def commit_limits(limits: AnyHardTerms, move: Move) -> None:
    """Bring the tables up to date with the move."""


@implements(within_limits, HardTerms)
def _within(limits: HardTerms, move: Move) -> bool:
    excess = 0
    for undoing in range(2):
        excess += shift_limits(limits, move, 1 - 2 * undoing) * (1 - undoing)
    return excess == 0


@implements(commit_limits, HardTerms)
def _commit(limits: HardTerms, move: Move) -> None:
    shift_limits(limits, move, 1)


@inline
def shift_limits(limits: HardTerms, move: Move, direction: int) -> int:
    """Make the move in the tables (1), or take it back (−1). Returns the change of the excess."""
    total = flip_days(limits.days, move)
    for i in range(2 * move.head.size):
        step = move.steps[i >> 1]
        start, sign = (step.period, direction) if i & 1 else (step.origin, -direction)
        if start != UNPLACED and limits.days.period[start].bit:
            total += use(limits.spread, step.event, limits.days.period[start].day, sign)
    return total
