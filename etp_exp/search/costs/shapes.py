"""The costs part for any objective: the sum of one table for each shape of term."""

from typing import NamedTuple

from etp_exp.compiled.bits import ZERO, bit, span
from etp_exp.compiled.jit import implements, inline, signed
from etp_exp.problem import UNPLACED, Problem
from etp_exp.problem.objective import terms_of
from etp_exp.problem.shapes import PeriodPairTerm, PeriodTerm
from etp_exp.search.costs import interface
from etp_exp.search.costs.days import DayTables, build_day_tables, days_change, flip_days
from etp_exp.search.costs.pairs import PairCosts, build_pair_costs
from etp_exp.search.costs.spread import Spread, build_spread, use
from etp_exp.search.moves.move import Move


class ShapeCosts(NamedTuple):
    days: DayTables
    spread: Spread  # over days
    pairs: PairCosts
    any_pairs: bool  # or costs by event and period


def build_shape_costs(problem: Problem) -> ShapeCosts:
    any_pairs = bool(terms_of(problem, PeriodTerm, PeriodPairTerm))
    days, spread = build_day_tables(problem), build_spread(problem, "days")
    return ShapeCosts(days, spread, build_pair_costs(problem), any_pairs)


@implements(interface.change, ShapeCosts)
def _change(costs: ShapeCosts, move: Move) -> int:
    if move.head.exchange and move.head.a == move.head.b:
        return 0
    total = days_change(costs.days, move) + _spread_change(costs, move)
    return total + interface.change(costs.pairs, move) if costs.any_pairs else total


@implements(interface.commit, ShapeCosts)
def _commit(costs: ShapeCosts, move: Move) -> None:
    flip_days(costs.days, move)
    _shift_spread(costs, move, 1)
    if costs.any_pairs:
        interface.commit(costs.pairs, move)


@inline
def _spread_change(costs: ShapeCosts, move: Move) -> int:
    """Each event's change on its own. If two may share a set, make the move and undo it."""
    spread, total, seen, alone = costs.spread, 0, ZERO, True
    for i in range(move.head.size):
        step = move.steps[i]
        alone &= min(step.origin, step.period) != UNPLACED
        old = costs.days.period[max(step.origin, 0)].day
        new = costs.days.period[max(step.period, 0)].day
        for j in span(spread.sets, step.event):
            which = signed(spread.sets.items[j])
            alone, seen = alone & (seen & bit(which) == ZERO), seen | bit(which)
            before, uses = spread.distinct[which], spread.uses[which]
            after = before + (old != new) * ((uses[new] == 0) - (uses[old] == 1))
            total += spread.cost[which, after] - spread.cost[which, before]
    if not alone:
        total = _shift_spread(costs, move, 1)
        _shift_spread(costs, move, -1)
    return total


@inline
def _shift_spread(costs: ShapeCosts, move: Move, direction: int) -> int:
    total = 0
    for i in range(move.head.size):
        step = move.steps[i]
        if step.origin != UNPLACED:
            total += use(costs.spread, step.event, costs.days.period[step.origin].day, -direction)
        if step.period != UNPLACED:
            total += use(costs.spread, step.event, costs.days.period[step.period].day, direction)
    return total
