"""With clashes allowed, the cost is the checker's plus the penalties of the clashes."""

import math

import numpy as np
import pytest

from etp_exp.problem import Relation, Timetable, check
from etp_exp.search.exams.penalties import penalised_state, raise_penalties, set_penalties
from etp_exp.search.exams.row_annealing import new_visits, visit_exams
from etp_exp.search.state.loading import current_timetable, load
from tests.problems import random_problem


def scattered(problem, rng):
    """A state with every exam somewhere, clashes and all."""
    state = penalised_state(problem, Timetable.empty(len(problem.events)), rng)
    for _ in range(300):
        now = current_timetable(problem, state)
        if now.complete:
            return state
        lifted = ~now.placed | (rng.random(len(now.period)) < 0.02)
        now.period[lifted] = rng.integers(len(problem.periods), size=lifted.sum())
        now.room[lifted] = -1
        load(state, now)
    raise AssertionError("the random problem has no timetable")


def no_partners_conflict(problem):
    conflicts, pairs = (
        problem.graph.conflicts.toarray(),
        problem.graph.relations[Relation.SAME_PERIOD],
    )
    return len(np.unique(pairs)) == pairs.size and not conflicts[tuple(pairs.T)].any()


def penalties_due(state):
    rows, period = state.costs, state.schedule.period
    own = np.repeat(period, np.diff(rows.start))
    return rows.edges["penalty"][own == period[rows.edges["other"]]]


@pytest.mark.parametrize(
    ("kind", "days", "moves"),
    [
        (kind, days, moves)
        for kind, days in [("carter", (5, 4)), ("carter", (7,) * 10), ("exam", (5, 4, 6, 1, 2))]
        for moves in [(0.0, 8), (0.3, 8)]  # without and with changes of room
    ],
)
def test_every_visit_changes_the_cost_as_the_checker_says(kind, days, moves):
    problems = (random_problem(kind, seed, days=days, relations=2) for seed in range(20))
    problem, rng = next(filter(no_partners_conflict, problems)), np.random.default_rng(0)
    problem.domains.rooms[:] = True
    state = scattered(problem, rng)
    set_penalties(state, np.full(len(state.costs.edges), 9.0))
    visits, units, sizes = new_visits(state, *moves), np.unique(state.costs.unit), set()
    for turn in range(400):
        before = state.schedule.period.copy()
        visit_exams(state, visits, units, 1, 8.0 if len(days) < 10 else 1.0)
        sizes.add(int((state.schedule.period != before).sum()))
        if turn % 20 == 0:
            assert raise_penalties(state, 1.5) == len(penalties_due(state)) / 2
        verdict = check(problem, current_timetable(problem, state))
        assert state.tally.cost == verdict.cost + penalties_due(state).sum() // 2
        assert verdict.feasible == (len(penalties_due(state)) == 0)
    assert 1 in sizes
    assert max(sizes) > 1 or len(days) == 10


def test_no_temperature_opens_a_forbidden_period():
    problem = random_problem("carter", days=(5, 4))
    state = scattered(problem, np.random.default_rng(0))
    visits = new_visits(state, 0.0, 8)
    visit_exams(state, visits, np.unique(state.costs.unit), 2000, 1e12)
    assert visits.moved.sum() > 1000
    assert problem.domains.periods[np.arange(40), state.schedule.period].all()


def test_no_penalty_can_overflow_a_row():
    problem = random_problem("carter", days=(2,), load=8)
    problem.domains.periods[:] = True
    state = scattered(problem, np.random.default_rng(0))
    raise_penalties(state, 1.0)
    raise_penalties(state, math.inf)
    assert set(penalties_due(state)) == {state.costs.max_penalty}
    assert state.costs.cost.min() >= 0
