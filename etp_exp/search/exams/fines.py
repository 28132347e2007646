"""A state whose exams may clash, at a fine for each pair. Every other constraint stays hard."""

import numpy as np

from etp_exp.compiled.bits import Lists, empty_sets
from etp_exp.compiled.jit import Array, inline, kernel
from etp_exp.problem import Problem, Timetable
from etp_exp.search.costs.rows import CostRows, build_cost_rows
from etp_exp.search.state.loading import empty_state, load
from etp_exp.search.state.state import State


def fined_state(problem: Problem, timetable: Timetable, rng: np.random.Generator) -> State:
    """Its cost includes the fines, which start at 0, and so it keeps no best timetable."""
    state = empty_state(problem, rng, soft=False, priced_rooms=True)
    rules, exams = state.rules, len(problem.events)
    nobody = Lists(np.zeros_like(rules.neighbours.start), rules.neighbours.items[:0])
    state = state._replace(
        rules=rules._replace(neighbours=nobody, adjacent=empty_sets(exams, exams)),
        costs=build_cost_rows(problem, rules),
    )
    state.tally.best_unplaced = -1
    load(state, timetable)
    return state


@kernel
def set_fines(state: State, fines: Array) -> None:
    """Give each entry of `edges` its fine. Both entries of a pair must get the same."""
    rows, period, twice = state.costs, state.board.period, 0
    for exam in range(len(period)):
        for j in range(rows.start[exam], rows.start[exam + 1]):
            edge = rows.edges[j]
            rise = _refine(rows, exam, edge, period[edge.other], fines[j])
            twice += rise * (period[edge.other] == period[exam])
    state.tally.cost += twice // 2


@kernel
def raise_fines(state: State, factor: float) -> int:
    """Make the fine of each present clash factor × fine + 1. Returns how many there are."""
    rows, period, clashes = state.costs, state.board.period, 0
    for exam in range(len(period)):
        own = period[exam]
        for j in range(rows.start[exam], rows.start[exam + 1]):
            edge = rows.edges[j]
            if period[edge.other] == own:
                rise = _refine(rows, exam, edge, own, factor * edge.fine + 1)
                state.tally.cost += rise * (exam < edge.other)
                clashes += exam < edge.other
    return clashes


@inline
def _refine(rows: CostRows, exam: int, edge: np.record, period: int, fine: float) -> int:
    rise = int(min(fine, rows.highest_fine)) - edge.fine
    edge.fine += rise
    rows.cost[exam, period] += rise
    return rise
