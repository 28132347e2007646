"""The ejection search breaks no hard rule, and prices each move as the checker does."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from etp_exp.problem import UNPLACED, Relation, Timetable, check
from etp_exp.problem.stemming import connect
from etp_exp.search.ejection.annealing import anneal_chains, list_unplaced, new_ejections
from etp_exp.search.ejection.blocks import build_blocks
from etp_exp.search.ejection.state import empty_ejection_state
from etp_exp.search.state.constraints import build_constraints
from etp_exp.search.state.loading import best_timetable, current_timetable, load
from etp_exp.search.sweep.freeable import refresh
from etp_exp.search.sweep.sweep import new_sweep, sweep_periods
from tests.problems import random_problem
from tests.schools import random_school


def started(problem, seed=0):
    state = empty_ejection_state(problem, np.random.default_rng(seed))
    search = new_ejections(problem, state)
    search.usual[:] = search.chains.price[:] = 20
    rates = search.rates
    rates.unplacings, rates.rooms, rates.chains = 0.05, 0.1, 0.6
    rates.within_day = rates.displace = rates.memory = rates.growth = 0.5
    return state, search


def kinds_of(problem, before, after):
    """What a move did, from the timetables before and after it."""
    moved = before.placed & after.placed & (before.period != after.period)
    ejected, placed = (before.placed & ~after.placed).any(), (after.placed & ~before.placed).any()
    rooms = np.count_nonzero((before.period == after.period) & (before.room != after.room))
    found = {
        "insertion with ejection": placed and ejected,
        "chain with ejection": moved.any() and ejected,
        "unplacing": ejected and not placed and not moved.any(),
        "chain": moved.sum() > 2,
        "swap of unequal lengths": len(set(problem.events.length[moved])) > 1,
        "block": moved[problem.graph.relations[Relation.STRAIGHT_AFTER]].all(axis=1).any(),
        "change of room": rooms and not (moved.any() or placed),
        "push": rooms and (moved.any() or placed),
    }
    return Counter({kind: int(bool(made)) for kind, made in found.items()})


def walk(problem, seed, moves):
    (state, search), made = started(problem, seed), Counter()
    now = current_timetable(problem, state)
    while state.tally.accepted < moves:
        accepted = state.tally.accepted
        anneal_chains(state, search, 1, 15.0, False)
        if state.tally.accepted > accepted:
            before, now = now, current_timetable(problem, state)
            verdict = check(problem, now)
            assert verdict.valid, verdict.violations
            assert (state.tally.cost, state.tally.unplaced) == (verdict.cost, verdict.unplaced)
            waiting = search.unplaced.events[: verdict.unplaced]
            assert sorted(waiting) == np.flatnonzero(~now.placed).tolist()
            made.update(kinds_of(problem, before, now))
    best = check(problem, best_timetable(problem, state))
    assert (best.unplaced, best.cost) == (state.tally.best_unplaced, state.tally.best_cost)
    return made


def test_every_move_changes_the_cost_as_the_checker_says():
    made = Counter()
    for seed in range(3):
        made.update(walk(random_school(seed), seed, 250))
    assert min(made.values()) >= 1, made


@pytest.mark.parametrize(
    "problem",
    [
        random_school(3, events=200, rooms=70, days=(7,) * 10, students=100, load=5),
        random_school(4, events=70, rooms=6, load=2),
        random_problem("college", rooms=0, relations=0),
    ],
    ids=["several words", "full rooms", "no rooms"],
)
def test_the_cost_follows_the_checker_over_many_moves(problem):
    state, search = started(problem)
    for _ in range(25):
        anneal_chains(state, search, 4000, 10.0, False)
        verdict = check(problem, current_timetable(problem, state))
        assert verdict.valid, verdict.violations
        assert (state.tally.cost, state.tally.unplaced) == (verdict.cost, verdict.unplaced)
    assert state.tally.accepted > 3000


def test_the_sweep_may_take_turns_with_it():
    problem = random_school(5)
    state, search = started(problem)
    sweep = new_sweep(state)
    sweep.penalty[:], sweep.rates.unplacings = 20, 0.3
    for _ in range(100):
        list_unplaced(search, state)
        anneal_chains(state, search, 50, 10.0, False)
        refresh(sweep.candidates.freeable, state.rooms.occupant)
        sweep_periods(state, sweep, 200, 10.0)
        verdict = check(problem, current_timetable(problem, state))
        assert verdict.valid, verdict.violations
        assert (state.tally.cost, state.tally.unplaced) == (verdict.cost, verdict.unplaced)
    assert sweep.moved.sum() > 300


def test_loading_leaves_out_what_breaks_a_rule_and_keeps_the_rest_in_its_rooms():
    problem, rng = random_school(), np.random.default_rng(0)
    state, _ = started(problem)
    room = np.where(problem.needs_room, problem.domains.rooms.argmax(axis=1), UNPLACED)
    given = Timetable(rng.integers(18, size=40), room)
    load(state, given)
    loaded = current_timetable(problem, state)
    assert check(problem, loaded).valid
    assert 5 < loaded.placed.sum() < 40
    assert (loaded.room == given.room)[loaded.placed].all()


def blocks_of(after, together=()):
    problem = random_problem("college", events=4, days=(5, 2), load=0, relations=0)
    problem.events.length[:], problem.domains.periods[:] = (2, 1, 1, 1), True
    relations = {Relation.STRAIGHT_AFTER: after, Relation.SAME_PERIOD: together}
    problem = replace(problem, graph=connect(problem.groups, relations))
    problem.domains.rooms[:] = True
    return build_blocks(problem, build_constraints(problem))


def test_a_block_starts_only_where_all_of_it_fits_in_one_day():
    blocks = blocks_of(after=[(1, 0), (3, 2)], together=[(1, 2)])
    assert blocks.member["offset"].tolist() == [0, 2, 2, 3]
    starts = [np.flatnonzero(row).tolist() for row in blocks.allowed]
    assert starts == [[0, 1], [2, 3], [2, 3], [3, 4]]


def test_a_block_that_contradicts_itself_is_taken_apart():
    blocks = blocks_of(after=[(1, 2), (2, 3), (3, 1)])
    assert blocks.member["next"].tolist() == [0, 1, 2, 3]
