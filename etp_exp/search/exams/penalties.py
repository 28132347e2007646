"""A state whose exams may clash, at a penalty for each pair. Other constraints stay hard."""

import numpy as np

from etp_exp.compiled.bits import Lists, empty_sets
from etp_exp.compiled.jit import Array, inline, kernel
from etp_exp.problem import Problem, Timetable
from etp_exp.search.costs.rows import NOWHERE, CostRows, build_cost_rows
from etp_exp.search.state.loading import empty_state, load
from etp_exp.search.state.state import State


def penalised_state(problem: Problem, timetable: Timetable, rng: np.random.Generator) -> State:
    """Its cost includes the penalties, which start at 0, and so it keeps no best timetable."""
    state = empty_state(problem, rng, soft=False, priced_rooms=True)
    exams = len(problem.events)
    hard = state.hard._replace(adjacent=empty_sets(exams, exams))
    no_conflicts = Lists(np.zeros_like(hard.neighbours.start), hard.neighbours.items[:0])
    state = state._replace(hard=hard._replace(neighbours=no_conflicts))  # frees the largest table
    state = state._replace(costs=build_cost_rows(problem, hard))
    state.tally.best_unplaced = -1
    load(state, timetable)
    return state


@kernel
def set_penalties(state: State, penalties: Array) -> None:
    """Give each entry of `edges` its penalty. Both entries of a pair must get the same."""
    rows, period, twice = state.costs, state.schedule.period, 0
    for exam in range(len(period)):
        for j in range(rows.start[exam], rows.start[exam + 1]):
            edge = rows.edges[j]
            rise = _set_penalty(rows, exam, edge, period[edge.other], penalties[j])
            twice += rise * (period[edge.other] == period[exam])
    state.tally.cost += twice // 2


@kernel
def raise_penalties(state: State, factor: float) -> int:
    """Set each present clash's penalty to factor × penalty + 1. Returns the number of clashes."""
    rows, period, clashes = state.costs, state.schedule.period, 0
    _find_clashing(rows, period)
    for exam in range(len(period)):
        own = period[exam]
        if rows.clear_in[exam] == own:
            continue
        for j in range(rows.start[exam], rows.start[exam + 1]):
            edge = rows.edges[j]
            if period[edge.other] == own:
                rise = _set_penalty(rows, exam, edge, own, factor * edge.penalty + 1)
                state.tally.cost += rise * (exam < edge.other)
                clashes += exam < edge.other
    return clashes


@inline
def _find_clashing(rows: CostRows, period: Array) -> None:
    """Bring `clear_in` up to date. In any clash, one exam has moved or was in a clash before."""
    for exam in range(len(period)):
        own = period[exam]
        if rows.clear_in[exam] != own:
            rows.clear_in[exam] = own
            for j in range(rows.start[exam], rows.start[exam + 1]):
                other = rows.edges[j].other
                if period[other] == own:
                    rows.clear_in[exam] = rows.clear_in[other] = NOWHERE


@inline
def _set_penalty(rows: CostRows, exam: int, edge: np.record, period: int, penalty: float) -> int:
    rise = int(min(penalty, rows.max_penalty)) - edge.penalty
    edge.penalty += rise
    rows.cost[exam, period] += rise
    return rise
