"""The exam objective plus a penalty for each clash, as a table of costs by exam and period.

One row then prices all transfers of an exam. Exams that must start together are one *unit*: the
first of them bears all their costs, and the others none.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.compiled.jit import Array, implements, inline, signed
from etp_exp.compiled.vectors import INTS, at_most, load, store, whole_lanes
from etp_exp.problem import UNPLACED, Problem
from etp_exp.problem.objective import summed, unpriced
from etp_exp.problem.shapes import PeriodPairTerm, PeriodTerm, RoomTerm
from etp_exp.problem.terms.exams.mixed_durations import MixedDurations
from etp_exp.search.costs import interface
from etp_exp.search.costs.pairs import exam_tables
from etp_exp.search.moves.move import Move
from etp_exp.search.state.constraints import Constraints

FORBIDDEN = 1 << 30
"""The cost of a period that a unit may not use. Soft costs and penalties stay below a quarter."""
NOWHERE = UNPLACED - 1
_QUARTER = FORBIDDEN // 4
_ALL_LANES = np.uint64(2**INTS - 1)
_EDGE = np.dtype([("other", np.int32), ("students", np.int32), ("penalty", np.int32)])


class CostRows(NamedTuple):
    cost: Array  # [exam, period]
    pair: Array  # [period + 1, period]: the price per shared student; row 0 is for UNPLACED
    start: Array  # [exam]: its first entry in `edges`
    edges: Array  # of _EDGE: each unit's conflicts, the heaviest unit first
    weight: Array  # [exam]: what its shared students cost in a random timetable
    unit: Array  # [exam]
    clear_in: Array  # [exam]: its period at the last search for clashes; NOWHERE if it had one
    max_penalty: int


def rows_can_hold(problem: Problem) -> bool:
    """Whether it is an exam objective, with exams of one period and costs that fit in 32 bits."""
    if unpriced(problem, PeriodTerm, PeriodPairTerm, RoomTerm, MixedDurations):
        return False
    if problem.family != "exam" or (problem.events.length != 1).any():
        return False
    pair, price = exam_tables(problem)
    highest = np.sort(pair.max(initial=0) * problem.graph.shared.sum(axis=1) + price.max(axis=1))
    together = sum(len(pairs) for pairs in problem.graph.relations.values()) + 1
    rooms = summed(problem, RoomTerm).max(initial=0)
    return bool(highest[-together:].sum() + rooms < _QUARTER)


def build_cost_rows(problem: Problem, hard: Constraints) -> CostRows:
    """The rows of an empty timetable, with no penalties yet."""
    pair, price = exam_tables(problem)
    unit = _units(hard.event["partner"])
    merge = csr_array((np.ones_like(unit), (unit, np.arange(len(unit)))), shape=(len(unit),) * 2)
    start, items = hard.neighbours
    conflicts = merge @ csr_array((np.ones(len(items)), items, start), merge.shape) @ merge.T
    shared = merge @ problem.graph.shared @ merge.T
    weight = shared.sum(axis=1) * pair.mean()
    edges = _edges(conflicts, shared, weight)
    cost = np.where(merge @ ~hard.allowed, FORBIDDEN, merge @ price)
    return CostRows(
        cost=whole_lanes(cost.astype(np.int32), FORBIDDEN),
        pair=whole_lanes(np.pad(pair, ((1, 0), (0, 0))).astype(np.int32)),
        start=conflicts.indptr.astype(np.int64),
        edges=edges,
        weight=weight,
        unit=unit,
        clear_in=np.full(len(unit), NOWHERE),
        max_penalty=_QUARTER // int(np.diff(conflicts.indptr).max(initial=0) + 1),
    )


def _edges(conflicts: csr_array, shared: csr_array, weight: Array) -> Array:
    exams, other = len(weight), conflicts.indices
    one = np.repeat(np.arange(exams, dtype=np.int32), np.diff(conflicts.indptr))
    rank = np.unique(-weight, return_inverse=True)[1]
    other = other[np.argsort(rank[other] + one * np.int64(exams), kind="stable")]
    edges = np.zeros(len(other), _EDGE)
    edges["other"], edges["students"] = other, shared[one, other] if len(other) else 0
    return edges


def _units(partner: Array) -> Array:
    unit = np.arange(len(partner))
    while (unit[partner] < unit).any():
        unit = np.minimum(unit, unit[partner])
    return unit


@inline
def between(rows: CostRows, exam: int, other: int) -> tuple[int, int]:
    """The students that two units share, and the penalty for their clash."""
    for j in range(rows.start[exam], rows.start[exam + 1]):
        if rows.edges[j].other == other:
            return signed(rows.edges[j].students), signed(rows.edges[j].penalty)
    return 0, 0


@inline
def _cost_at(rows: CostRows, exam: int, period: int) -> int:
    return 0 if period == UNPLACED else rows.cost[exam, period]


@implements(interface.change, CostRows)
def _change(rows: CostRows, move: Move) -> int:
    """For a move of one unit, as in loading. The annealing prices its larger moves itself."""
    total = 0
    for i in range(move.head.size):
        one = move.steps[i]
        total += _cost_at(rows, one.event, one.period) - _cost_at(rows, one.event, one.origin)
    return total


@implements(interface.commit, CostRows)
def _commit(rows: CostRows, move: Move) -> None:
    for i in range(move.head.size):
        step = move.steps[i]
        if step.origin != step.period:
            _shift(rows, step.event, step.origin, step.period)


@inline
def _shift(rows: CostRows, exam: int, origin: int, period: int) -> None:
    cost, edges = rows.cost, rows.edges
    first, end = rows.start[exam], rows.start[exam + 1]
    for p in range(0, cost.shape[1], INTS):
        per_student = load(rows.pair, (period + 1, p)) - load(rows.pair, (origin + 1, p))
        if at_most(per_student, 0) ^ at_most(per_student, -1) != _ALL_LANES:  # not all zero
            for j in range(first, end):
                at = edges[j].other, p
                store(cost, at, load(cost, at) + per_student * edges[j].students)
    leaves, enters = origin != UNPLACED, period != UNPLACED
    for j in range(first, end):
        other, penalty = edges[j].other, edges[j].penalty
        cost[other, origin * leaves] -= penalty * leaves
        cost[other, period * enters] += penalty * enters
