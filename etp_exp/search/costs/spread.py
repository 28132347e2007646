"""Costs of the number of distinct days, or rooms, that a set of events uses."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from etp_exp.compiled.bits import Lists, lists_of, span
from etp_exp.compiled.jit import Array, inline
from etp_exp.compiled.vectors import whole_lanes
from etp_exp.problem import Problem
from etp_exp.problem.objective import terms_of
from etp_exp.problem.shapes import SpreadTerm


class Spread(NamedTuple):
    sets: Lists  # of each event
    uses: Array  # [set, day or room]: its events there
    distinct: Array  # [set]
    cost: Array  # [set, distinct]


def spread_terms(problem: Problem, over: str) -> list[SpreadTerm]:
    return [term for term in terms_of(problem, SpreadTerm) if term.over == over]


def build_spread(problem: Problem, over: str) -> Spread:
    terms = spread_terms(problem, over)
    values = len(problem.periods.day_names if over == "days" else problem.rooms)
    sets = vstack([csr_array((0, len(problem.events))), *(term.sets(problem) for term in terms)])
    cost = np.vstack([np.zeros((0, values + 1), np.int64), *(t.table(problem) for t in terms)])
    uses = whole_lanes(np.zeros((len(cost), values), np.int32))
    return Spread(lists_of(csr_array(sets.T)), uses, np.zeros(len(cost), np.int64), cost)


@inline
def use(spread: Spread, event: int, value: int, sign: int) -> int:
    """The event enters (1) or leaves (−1) a day or a room. Returns the change of cost."""
    total = 0
    for i in span(spread.sets, event):
        which = spread.sets.items[i]
        uses, before = spread.uses[which, value], spread.distinct[which]
        after = before + (uses == 0) - (uses + sign == 0)
        spread.uses[which, value], spread.distinct[which] = uses + sign, after
        total += spread.cost[which, after] - spread.cost[which, before]
    return total
