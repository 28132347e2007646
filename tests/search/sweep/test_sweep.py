"""The sweep lists exactly the legal moves, and prices what it makes as the checker does."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.sparse import csr_array

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import kernel
from etp_exp.problem import UNPLACED, check
from etp_exp.search.state.loading import best_timetable, current_timetable, empty_state, load
from etp_exp.search.sweep.affinity import affinity_gained, most_affinity_gained
from etp_exp.search.sweep.candidates import list_insertions, list_moves
from etp_exp.search.sweep.sweep import new_sweep, remember, sweep_periods
from etp_exp.terms import DayCost
from tests.problems import random_problem
from tests.search.moves.test_moves import MOVES, make, prepare


def swept(problem, seed=0, affinities=None):
    state = empty_state(problem, np.random.default_rng(seed))
    sweep = new_sweep(state, affinities)
    sweep.penalty[:] = 14
    sweep.rates.chains, sweep.rates.unplacings, sweep.rates.period_swaps = 0.5, 0.5, 0.5
    sweep.rates.insertions, sweep.rates.reinforcement = 0.3, 3
    return state, sweep


@pytest.mark.parametrize(
    "sizes",
    [
        {},
        {"events": 150, "rooms": 11, "students": 300},
        {"events": 140, "days": (2,), "rooms": 70},
        {"events": 150, "rooms": 11, "students": 3000, "load": 0.4},  # too many for bit planes
    ],
)
def test_the_cost_follows_the_checker(sizes):
    follow(random_problem("course", **sizes))


def test_it_does_so_with_day_terms_that_lecturers_pay_or_that_charge_a_free_day():
    problem = random_problem("course")
    roles = (*problem.participants.roles[:-1], "lecturer")  # in one group with three students
    problem = replace(problem, participants=replace(problem.participants, roles=roles))
    odd = DayCost("odd", lambda busy: 1 - sum(busy) % 2, who="lecturers", weight=4)
    follow(problem.with_terms(odd, DayCost("late", lambda busy: sum(busy[-2:]))))


def follow(problem):
    state, sweep = swept(problem)
    for _ in range(300):
        assert sweep_periods(state, sweep, 50, 4.0) == 50
        remember(sweep, state.schedule.period, 0.1)
        verdict = check(problem, current_timetable(problem, state))
        assert verdict.valid
        assert (state.tally.cost, state.tally.unplaced) == (verdict.cost, verdict.unplaced)
    assert state.tally.accepted > 500
    assert check(problem, best_timetable(problem, state)).cost == state.tally.best_cost


@kernel
def list_into(state, sweep, period):
    list_moves(state, sweep.candidates, period, sweep.sampled[0], 1)


@kernel
def list_of(state, sweep, event):
    list_insertions(state, sweep.candidates, event)


def listed(sweep):
    return sorted(sweep.candidates.pairs[: sweep.candidates.size.pairs].tolist())


@pytest.mark.parametrize("seed", range(2))
def test_a_move_is_listed_if_and_only_if_it_can_be_made(seed):
    problem = random_problem("course", seed, events=70, days=(3, 3), rooms=10, load=2, relations=0)
    problem.domains.rooms[:] &= np.random.default_rng(seed).random((70, 10)) < 0.4
    problem.domains.rooms[np.arange(70), np.arange(70) % 10] = True
    state, sweep = swept(problem, seed)
    sweep_periods(state, sweep, 20_000, 4.0)
    now, trial = current_timetable(problem, state), empty_state(problem, np.random.default_rng(0))
    assert (now.period == UNPLACED).any()
    every = []
    for period in range(6):
        list_into(state, sweep, period)
        possible, occupants = [], [NONE, *np.flatnonzero(now.period == period)]
        for event, other in product(np.flatnonzero(now.period != period), occupants):
            load(trial, now)
            if prepare(trial, 1, event, period, other, 0) and make(trial, math.inf):
                possible.append([event, other, period])
        assert listed(sweep) == possible != []
        every += possible
    for event in np.flatnonzero(now.period == UNPLACED):
        list_of(state, sweep, event)
        assert listed(sweep) == sorted(move for move in every if move[0] == event)


def test_reinforcement_holds_events_to_their_habits():
    def kept(discount):
        state, sweep = swept(random_problem("course"))
        sweep.penalty[:], sweep.rates.chains, sweep.rates.period_swaps = 1000, 0, 0
        sweep_periods(state, sweep, 20_000, 4.0)
        before, sweep.rates.reinforcement = state.schedule.period.copy(), discount
        remember(sweep, before, 1.0)
        sweep_periods(state, sweep, 20_000, 4.0)
        return (state.schedule.period == before).mean()

    assert kept(0) < 0.5 < 0.9 < kept(100)


def random_affinities(events, rng):
    upper = np.triu(rng.integers(1, 9, (events, events)) * (rng.random((events, events)) < 0.3), 1)
    return upper + upper.T


def in_one_period(strengths, period):
    return (strengths * ((period[:, None] == period) & (period != UNPLACED))).sum() / 2


@kernel
def gains(state, sweep):
    move, affinities = state.move, sweep.affinities
    first, other = move.steps[0], move.steps[1].event if move.head.size == 2 else NONE
    most = most_affinity_gained(affinities, first.event, other, first.origin, first.period)
    return affinity_gained(affinities, state.schedule.period, move), most


@pytest.mark.parametrize("seed", range(2))
def test_a_moves_gain_in_affinity_is_the_difference_of_the_full_sums(seed):
    problem, rng = random_problem("course", seed, relations=0), np.random.default_rng(seed)
    events, periods = len(problem.events), len(problem.periods)
    strengths = random_affinities(events, rng)
    state, sweep = swept(problem, seed, csr_array(strengths))
    sweep.rates.affinity, period, sizes = 0.5, state.schedule.period, set()
    for _ in range(1500):
        sweep_periods(state, sweep, 20, 4.0)
        there = period[:, None] == np.arange(periods)
        assert (sweep.affinities.pull[1:, 1:] == strengths @ there).all()
        event, other = rng.integers(events, size=2)
        kind = rng.choice([MOVES.index("swap"), MOVES.index("kempe")])
        if UNPLACED in period[[event, other]]:
            continue
        if prepare(state, kind, event, period[other], other, 0):
            gained, most = gains(state, sweep)
            steps, after = state.move.steps[: state.move.head["size"]], period.copy()
            after[steps["event"]] = steps["period"]
            assert gained == in_one_period(strengths, after) - in_one_period(strengths, period)
            assert len(steps) > 2 or kind == MOVES.index("kempe") or most >= gained
            sizes.add(min(len(steps), 3))
    assert sizes == {1, 2, 3}


def test_affinity_draws_partners_into_one_period():
    problem = random_problem("course")
    strengths = random_affinities(len(problem.events), np.random.default_rng(1))

    def together(discount):
        state, sweep = swept(problem, affinities=csr_array(strengths))
        sweep.rates.affinity, sweep.penalty[:] = discount, 1000
        sweep_periods(state, sweep, 50_000, 4.0)
        return in_one_period(strengths, state.schedule.period)

    assert together(4) > 1.5 * together(0)
