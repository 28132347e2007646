"""Every move of the curricula's search changes the cost as the checker says."""

from dataclasses import replace

import numpy as np
import pytest

from etp_exp import check, solve
from etp_exp.search.annealing import anneal
from etp_exp.search.curricula.neighbourhood import lecture_moves
from etp_exp.search.state.loading import best_timetable, current_timetable, empty_state, load
from etp_exp.terms import DayCost, PeriodCost, RoomCost
from tests.problems import random_curricula

SHARES = {"transfers_and_swaps": (0.0, 0.0), "chains": (1.0, 0.0), "rooms": (0.0, 1.0)}


def walk(problem, shares, temperature=3.0, unplaced=0):
    """The most lectures that one move changed, and the pushes among the accepted moves."""
    state = empty_state(problem, np.random.default_rng(0))
    moves = lecture_moves(problem, *shares, 0.5, 0.5, 12)
    start = solve(problem, "tssp", iterations=10_000).timetable
    start.period[:unplaced] = start.room[:unplaced] = -1
    load(state, start)
    state.rooms.pushing.allowed = 1
    largest = pushes = 0
    for trial in range(3000):
        before, accepted = current_timetable(problem, state), state.tally.accepted
        anneal(state, moves, 1, temperature)
        now = current_timetable(problem, state)
        if state.tally.accepted == accepted:
            assert now == before
            continue
        largest = max(largest, ((now.period != before.period) | (now.room != before.room)).sum())
        pushes += state.rooms.pushing.made
        if trial % 10 == 0 or state.tally.accepted < len(now.period) + 20:
            verdict = check(problem, now)
            assert verdict.valid
            assert (state.tally.cost, state.tally.unplaced) == (verdict.cost, verdict.unplaced)
    assert check(problem, current_timetable(problem, state)).cost == state.tally.cost
    assert check(problem, best_timetable(problem, state)).cost == state.tally.best_cost
    return largest, pushes


@pytest.mark.parametrize("kind", SHARES)
@pytest.mark.parametrize("formulation", ["UD2", "UD4", "UD5"])
def test_the_cost_follows_the_checker(formulation, kind):
    largest, pushes = walk(random_curricula(formulation, 1), SHARES[kind])
    assert largest > 2
    assert (pushes > 0) == (kind != "rooms")


def test_it_does_so_with_own_terms_unplaced_lectures_and_many_rooms():
    problem, rng = random_curricula("UD3", 2, rooms=70), np.random.default_rng(0)
    problem = problem.with_terms(
        DayCost("idle", lambda busy: not any(busy), who="lecturers", weight=2),
        PeriodCost("early", rng.integers(3, size=(40, 15))),
        RoomCost("far", rng.integers(3, size=(40, 70))),
    )
    assert walk(problem, (0.3, 0.2), unplaced=10)[0] > 2


def test_costs_beyond_32_bits_still_find_the_cheapest_room():
    problem = random_curricula("UD5", 1)
    heavy = replace(problem, objective=tuple(replace(t, weight=10**6) for t in problem.objective))
    assert walk(heavy, SHARES["transfers_and_swaps"], temperature=3e6)[1] > 0
