"""For random states and every move, the cost change is the difference of the checker's costs."""

import math
from collections import Counter

import numpy as np
import pytest

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import kernel
from etp_exp.problem import UNPLACED, Timetable, check
from etp_exp.search.moves.insertion import insert, make_room
from etp_exp.search.moves.standard import change_room, exchange, kempe, swap_periods, unplace
from etp_exp.search.state.loading import best_timetable, current_timetable, empty_state, load
from etp_exp.search.state.state import attempt
from tests.problems import KINDS, random_curricula, random_problem
from tests.schools import random_school

MOVES = ("transfer", "swap", "kempe", "kempe_in_rooms", "room", "room_swap", "insert", "unplace")


@kernel
def prepare(state, move, event, period, other, room):
    if move <= 1:
        return exchange(state, event, period, other if move == 1 else NONE)
    if move <= 3:
        return kempe(state, event, period, move == 3, len(state.schedule.period))
    if move <= 5:
        return change_room(state, event, room, other if move == 5 else NONE)
    if move == 6:
        return insert(state.hard, state.schedule, state.move, event, period) and make_room(state)
    return unplace(state, event)


@kernel
def make(state, limit):
    return attempt(state, limit)


def prepare_at_random(problem, state, rng):
    """The name of a move that is now prepared, or None."""
    move, periods = (
        rng.choice(len(MOVES), p=[0.2, 0.2, 0.1, 0.1, 0.1, 0.1, 0.17, 0.03]),
        state.schedule.period,
    )
    event, other = rng.integers(len(periods), size=2)
    period, room = rng.integers(len(problem.periods)), rng.integers(max(len(problem.rooms), 1))
    name = MOVES[move]
    if name in ("swap", "room_swap"):
        period, room = periods[other], state.rooms.room[other]
    needs_a_place = name.startswith(("kempe", "room"))
    if period == UNPLACED or (needs_a_place and periods[event] == UNPLACED):
        return None
    return name if prepare(state, move, event, period, other, room) else None


def walk(problem, seed, steps):
    rng = np.random.default_rng(seed)
    state, made = empty_state(problem, rng, rematch=seed % 2 == 0), Counter()
    cost = state.tally.cost
    for _ in range(steps):
        if not (name := prepare_at_random(problem, state, rng)):
            continue
        before, limit = state.schedule.period.copy(), float(rng.integers(-5, 15))
        within = make(state, limit)
        assert within or (state.schedule.period == before).all()
        moved = within or make(state, math.inf)
        verdict = check(problem, current_timetable(problem, state))
        assert verdict.valid, (name, verdict.violations)
        assert (state.tally.cost, state.tally.unplaced) == (verdict.cost, verdict.unplaced), name
        if moved:
            assert (verdict.cost - cost <= limit) == within, name
        made[name] += moved
        cost = verdict.cost
    best = check(problem, best_timetable(problem, state))
    assert best.valid
    assert (best.unplaced, best.cost) == (state.tally.best_unplaced, state.tally.best_cost)
    return +made


@pytest.mark.parametrize("kind", KINDS)
def test_every_move_changes_the_cost_as_the_checker_says(kind):
    made = sum((walk(random_problem(kind, seed), seed, 1500) for seed in range(4)), Counter())
    expected = [move for move in MOVES if kind != "carter" or not move.startswith("room")]
    assert all(made[move] >= 3 for move in expected), made


@pytest.mark.parametrize("formulation", ["UD1", "UD2", "UD3", "UD4", "UD5"])
def test_it_does_so_on_curricula(formulation):
    made = walk(random_curricula(formulation, 3), 0, 1200)
    assert all(made[move] >= 3 for move in MOVES), made


def test_it_does_so_on_schools_with_days_too_long_for_a_table_and_keeps_their_limits():
    problem = random_school(days=(21, 3, 3, 2)).with_terms("windows")
    assert walk(problem, 0, 1200).keys() == set(MOVES)


def test_an_insertion_ejects_whatever_a_limit_or_a_relation_asks():
    problem, rng = random_school(days=(21, 3, 3, 2)), np.random.default_rng(0)
    problem.domains.rooms[problem.needs_room] = problem.rooms.open[:] = True
    state, nothing = empty_state(problem, rng), Timetable.empty(40)
    lone = np.flatnonzero(state.hard.event["partner"] == np.arange(40))
    for event, period in zip(rng.choice(lone, 300), rng.integers(29, size=300), strict=True):
        alone = Timetable(nothing.period.copy(), nothing.room.copy())
        alone.period[event], alone.room[event] = period, 0 if problem.needs_room[event] else -1
        if problem.domains.periods[event, period] and state.schedule.period[event] != period:
            made = prepare(state, 6, event, period, NONE, 0) and make(state, math.inf)
            assert made == check(problem, alone).valid
    assert check(problem, current_timetable(problem, state)).valid


@kernel
def prepare_period_swap(state, a, b):
    return swap_periods(state, a, b)


def test_a_swap_of_periods_changes_the_cost_as_the_checker_says():
    problem, rng = random_problem("course"), np.random.default_rng(0)
    state, made = empty_state(problem, rng), 0
    for event in range(40):
        any(prepare(state, 0, event, p, NONE, 0) and make(state, math.inf) for p in range(18))
    for a, b in rng.integers(18, size=(300, 2)):
        before = state.schedule.period.copy()
        if prepare_period_swap(state, a, b) and make(state, math.inf):
            verdict = check(problem, current_timetable(problem, state))
            assert (verdict.valid, verdict.cost) == (True, state.tally.cost)
            assert ((state.schedule.period == a) == (before == b)).all()
            made += 1
    assert made > 50


def test_sets_span_more_than_one_word_of_rooms_periods_and_events():
    problem = random_problem("course", events=150, days=(9,) * 8, rooms=70, students=200)
    assert walk(problem, 0, 1500).keys() == set(MOVES)


def test_matching_fills_a_period_with_more_than_64_rooms():
    problem = random_problem("course", events=70, days=(1,), rooms=70, load=0, relations=0)
    problem.domains.periods[:] = True
    problem.domains.rooms[:] = np.eye(70, dtype=bool) | np.eye(70, k=1, dtype=bool)
    state = empty_state(problem, np.random.default_rng(0))
    for event in range(70):
        assert prepare(state, 0, event, 0, NONE, 0)
        assert make(state, math.inf)
    assert state.rooms.room.tolist() == list(range(70))


@pytest.mark.parametrize("kind", KINDS)
def test_a_transfer_is_refused_only_if_the_checker_would_refuse_it(kind):
    problem, rng = random_problem(kind, 5), np.random.default_rng(0)
    problem.domains.rooms[:] = True  # two events with one and the same room would conflict
    state, on_rooms = empty_state(problem, rng), ("room", "capacity")
    lone = [e for e in range(len(problem.events)) if state.hard.event["partner"][e] == e]
    for event, period in zip(rng.choice(lone, 400), rng.integers(18, size=400), strict=True):
        now = current_timetable(problem, state)
        if now.period[event] == period or not problem.domains.periods[event, period]:
            continue
        now.period[event], now.room[event] = period, 0 if len(problem.rooms) else UNPLACED
        hard = check(problem, now).hard
        legal = not any(n for name, n in hard.items() if not any(w in name for w in on_rooms))
        assert prepare(state, 0, event, period, NONE, 0) == legal, hard
        if legal:
            make(state, math.inf)


@pytest.mark.parametrize("kind", KINDS)
def test_loading_leaves_out_what_breaks_a_constraint(kind):
    problem, rng = random_problem(kind), np.random.default_rng(0)
    rooms = rng.integers(4, size=40) if len(problem.rooms) else np.full(40, UNPLACED)
    given = Timetable(rng.integers(18, size=40), rooms)
    state = empty_state(problem, rng)
    load(state, given)
    loaded = current_timetable(problem, state)
    assert not check(problem, given).valid
    assert check(problem, loaded).valid
    assert 5 < loaded.placed.sum() < 40
