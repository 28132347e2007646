"""The exam objective plus a fine for each clash, as a table of what each exam would cost where.

One row then prices all transfers of an exam. Exams that must start together are one *unit*: the
first of them bears all their costs, and the others none.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from etp_exp.compiled.jit import Array, implements, inline, signed
from etp_exp.compiled.vectors import INTS, at_most, load, store, whole_lanes
from etp_exp.problem import UNPLACED, ExamObjective, Problem
from etp_exp.search.costs import interface
from etp_exp.search.moves.move import Move, moving
from etp_exp.search.state.rules import Rules

BARRED = 1 << 30
"""The cost of a period that a unit may not use. Soft costs and fines each stay below a quarter."""
_QUARTER = BARRED // 4
_ALL_LANES = np.uint64(2**INTS - 1)
_EDGE = np.dtype([("other", np.int32), ("students", np.int32), ("fine", np.int32)])


class CostRows(NamedTuple):
    cost: Array  # [exam, period]
    pair: Array  # [period + 1, period]: the price per shared student; row 0 is for UNPLACED
    start: Array  # [exam]: its first entry in `edges`
    edges: Array  # of _EDGE: each unit's conflicts, with the unit that has most at stake first
    stake: Array  # [exam]: what its shared students cost in a random timetable
    unit: Array  # [exam]
    highest_fine: int


def rows_can_hold(problem: Problem) -> bool:
    objective = problem.objective
    if not isinstance(objective, ExamObjective) or (problem.events.length != 1).any():
        return False
    pair, price = _tables(problem, objective)
    dearest = np.sort(pair.max(initial=0) * problem.graph.shared.sum(axis=1) + price.max(axis=1))
    together = sum(len(pairs) for pairs in problem.graph.relations.values()) + 1
    return bool(dearest[-together:].sum() < _QUARTER)


def _tables(problem: Problem, objective: ExamObjective) -> tuple[Array, Array]:
    events, periods = len(problem.events), len(problem.periods)
    pair = sum(objective.pair_terms.values(), np.zeros((periods, periods), np.int64))
    return pair, sum(objective.period_terms.values(), np.zeros((events, periods), np.int64))


def build_cost_rows(problem: Problem, rules: Rules) -> CostRows:
    """The rows of an empty timetable, with no fines yet."""
    assert isinstance(problem.objective, ExamObjective)
    pair, price = _tables(problem, problem.objective)
    unit = _units(rules.event["partner"])
    exams = np.arange(len(unit))
    merge = csr_array((np.ones_like(unit), (unit, exams)), shape=(len(unit),) * 2)
    start, items = rules.neighbours
    conflicts = merge @ csr_array((np.ones(len(items)), items, start), merge.shape) @ merge.T
    shared = merge @ problem.graph.shared @ merge.T
    stake = shared.sum(axis=1) * pair.mean()
    one, other = np.repeat(exams, np.diff(conflicts.indptr)), conflicts.indices
    order = np.lexsort((-stake[other], one))
    edges = np.zeros(len(order), _EDGE)
    edges["other"] = other[order]
    edges["students"] = shared[one, other][order] if len(order) else 0
    return CostRows(
        cost=whole_lanes(_int32(np.where(merge @ ~rules.allowed, BARRED, merge @ price)), BARRED),
        pair=whole_lanes(_int32(np.pad(pair, ((1, 0), (0, 0))))),
        start=conflicts.indptr.astype(np.int64),
        edges=edges,
        stake=stake,
        unit=unit,
        highest_fine=_QUARTER // int(np.diff(conflicts.indptr).max(initial=0) + 1),
    )


def _int32(table: Array) -> Array:
    return table.astype(np.int32)


def _units(partner: Array) -> Array:
    unit = np.arange(len(partner))
    while (unit[partner] < unit).any():
        unit = np.minimum(unit, unit[partner])
    return unit


@inline
def between(rows: CostRows, exam: int, other: int) -> tuple[int, int]:
    """The students that two units share, and the fine for their clash."""
    for j in range(rows.start[exam], rows.start[exam + 1]):
        if rows.edges[j].other == other:
            return signed(rows.edges[j].students), signed(rows.edges[j].fine)
    return 0, 0


@inline
def _cost_at(rows: CostRows, exam: int, period: int) -> int:
    return 0 if period == UNPLACED else rows.cost[exam, period]


@inline
def _pair_cost(rows: CostRows, edge: np.record, a: int, b: int) -> int:
    if min(a, b) == UNPLACED:
        return 0
    return edge.fine if a == b else edge.students * rows.pair[a + 1, b]


@implements(interface.change, CostRows)
def _change(rows: CostRows, move: Move) -> int:
    """Each exam's change as if it moved alone, and a correction for pairs that both move."""
    total = 0
    for i in range(move.head.size):
        one = move.steps[i]
        total += _cost_at(rows, one.event, one.period) - _cost_at(rows, one.event, one.origin)
        for j in range(rows.start[one.event], rows.start[one.event + 1]):
            edge = rows.edges[j]
            if edge.other < one.event and moving(move, signed(edge.other)):
                two = move.steps[move.position[edge.other]]
                total += _pair_cost(rows, edge, one.period, two.period)
                total += _pair_cost(rows, edge, one.origin, two.origin)
                total -= _pair_cost(rows, edge, one.period, two.origin)
                total -= _pair_cost(rows, edge, one.origin, two.period)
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
        other, fine = edges[j].other, edges[j].fine
        cost[other, origin * leaves] -= fine * leaves
        cost[other, period * enters] += fine * enters
