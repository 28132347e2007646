"""The exam objective: a price for each exam's period, and for each pair by the students shared.

`shared` holds the students that each exam has in common with the exams of each period. An exam's
cost in a period is then a short weighted sum over the periods within reach.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.compiled.bits import Lists, lists_of, span
from etp_exp.compiled.jit import Array, implements, inline, signed
from etp_exp.problem import UNPLACED, Problem
from etp_exp.problem.objective import summed
from etp_exp.problem.shapes import PeriodPairTerm, PeriodTerm
from etp_exp.search.costs import interface
from etp_exp.search.moves.move import Move, moving


class PairCosts(NamedTuple):
    shared: Array  # [exam, reach + period], with `reach` columns of zeros at either end
    band: Array  # [period, reach + distance]: the price per shared student
    price: Array  # [exam, period]
    neighbours: Lists
    students: Array  # in common, for each entry of `neighbours`


def exam_tables(problem: Problem) -> tuple[Array, Array]:
    """The costs by [period, period] for each shared student, and by [exam, period]."""
    return summed(problem, PeriodPairTerm), summed(problem, PeriodTerm)


def build_pair_costs(problem: Problem) -> PairCosts:
    pair, price = exam_tables(problem)
    events, periods = price.shape
    a, b = np.nonzero(pair)
    reach = int(np.abs(a - b).max(initial=0))
    band = np.zeros((periods, 2 * reach + 1), np.int64)
    band[a, reach + b - a] = pair[a, b]
    shared = problem.graph.shared if len(a) else csr_array((events, events))
    return PairCosts(
        shared=np.zeros((events, periods + 2 * reach), np.int32),
        band=band,
        price=price,
        neighbours=lists_of(shared),
        students=shared.data.astype(np.int32),
    )


@inline
def _cost_at(costs: PairCosts, exam: int, period: int) -> int:
    if period == UNPLACED:
        return 0
    total = costs.price[exam, period]
    for offset in range(costs.band.shape[1]):
        total += costs.band[period, offset] * costs.shared[exam, period + offset]
    return total


@inline
def _pair_price(band: Array, a: int, b: int) -> int:
    reach = band.shape[1] // 2
    return 0 if min(a, b) == UNPLACED or abs(a - b) > reach else band[a, reach + b - a]


@implements(interface.change, PairCosts)
def _change(costs: PairCosts, move: Move) -> int:
    """Each exam's change as if it moved alone, and a correction for pairs that both move."""
    head, reach = move.head, costs.band.shape[1] // 2
    total = crossing = 0
    for i in range(head.size):
        step = move.steps[i]
        if step.origin != step.period:
            total += _cost_at(costs, step.event, step.period)
            total -= _cost_at(costs, step.event, step.origin)
            crossing += costs.shared[step.event, reach + max(step.period, 0)]
    if head.exchange:  # an exam's neighbours in its new period all cross over: no distance changes
        return total + crossing * _pair_price(costs.band, head.a, head.b)
    return total + _correction(costs, move)


@inline
def _correction(costs: PairCosts, move: Move) -> int:
    band, total = costs.band, 0
    for i in range(move.head.size):
        one = move.steps[i]
        for j in span(costs.neighbours, one.event):
            neighbour = signed(costs.neighbours.items[j])
            if neighbour > one.event and moving(move, neighbour):
                other = move.steps[move.position[neighbour]]
                total += costs.students[j] * (
                    _pair_price(band, one.period, other.period)
                    + _pair_price(band, one.origin, other.origin)
                    - _pair_price(band, one.period, other.origin)
                    - _pair_price(band, one.origin, other.period)
                )
    return total


@implements(interface.commit, PairCosts)
def _commit(costs: PairCosts, move: Move) -> None:
    reach = costs.band.shape[1] // 2
    for i in range(move.head.size):
        step = move.steps[i]
        if step.origin != step.period:
            leaves, enters = step.origin != UNPLACED, step.period != UNPLACED
            old, new = reach + step.origin * leaves, reach + step.period * enters
            for j in span(costs.neighbours, step.event):
                neighbour, students = costs.neighbours.items[j], costs.students[j]
                costs.shared[neighbour, old] -= students * leaves
                costs.shared[neighbour, new] += students * enters
