"""The incremental costs of the compiled state against the checker."""

import math
from collections import Counter

import numpy as np
import pytest

from etp_exp.kit import below, kernel
from etp_exp.solver.run import Budget, Run
from etp_exp.xhstt import NONE, Piece, SchoolTimetable, kit
from etp_exp.xhstt.kit import Mix, SchoolSearch, attempt, price, random_move
from tests.xhstt import made_up
from tests.xhstt.made_up import archive, constraint, instance, references, tag

HARD_WEIGHT = 7


def pair(problem, timetable):
    verdict = problem.check(timetable)
    return verdict.infeasibility, verdict.objective


def search_of(problem, timetable, seed, **options):
    run = Run(Budget(iterations=1), seed)
    return SchoolSearch(problem, timetable, run, hard_weight=HARD_WEIGHT, **options)


@pytest.mark.parametrize("seed", range(8))
def test_a_moves_price_is_the_difference_of_the_checkers_costs(tmp_path, seed):
    """With 24 resources of each type, a set of them takes two words."""
    problem = made_up.read(tmp_path, made_up.random_school(seed, each=24 if seed > 5 else 4))
    rng = np.random.default_rng(seed)
    start = made_up.random_timetable(problem, rng) if seed % 2 else SchoolTimetable.of()
    search = search_of(problem, start, seed)
    before, made = pair(problem, search.current()), 0
    while made < 120:
        if not random_move(search.state):
            continue
        change = price(search.state)
        if attempt(search.state, math.inf if rng.random() < 0.3 else 5.0):
            after, made = pair(problem, search.current()), made + 1
            assert search.score == after
            assert change == HARD_WEIGHT * (after[0] - before[0]) + after[1] - before[1]
            before = after
    assert search.best_score == pair(problem, search.best())
    search.restore_best()
    assert search.score == search.best_score


@pytest.mark.parametrize("seed", range(1, 8, 2))
def test_a_timetable_is_loaded_as_it_is(tmp_path, seed):
    """Only an event that is whole and has no time may be split on the way in."""
    problem = made_up.read(tmp_path, made_up.random_school(seed))
    given = made_up.random_timetable(problem, np.random.default_rng(seed))
    loaded = search_of(problem, given, seed).current()
    timed = [piece for piece in given.pieces if piece.start != NONE]
    assert not Counter(timed) - Counter(loaded.pieces)


def test_a_move_that_is_refused_or_only_prepared_leaves_no_trace(tmp_path):
    problem = made_up.read(tmp_path, made_up.random_school(1))
    search = search_of(problem, made_up.random_timetable(problem, np.random.default_rng(1)), 1)
    before = search.state.move.memory.copy()
    for _ in range(500):
        assert not search.step(-math.inf)
        assert price(search.state) == math.inf and not attempt(search.state, math.inf)
        random_move(search.state)
    search.current()
    changed = before != search.state.move.memory
    assert not changed[: -len(search.state.occupancy.holder)].any()  # the holders are only hints


def test_a_kempe_chain_makes_no_clash_and_rooms_are_matched(tmp_path):
    """Every time needs all three rooms, and the rooms that suit the events overlap in a ring."""
    slot = made_up.open_slot("room", "Room")
    events = [
        made_up.event(f"e{n}", 1, [f"Class{n % 3}", f"Teacher{n % 4}"], slot) for n in range(12)
    ]
    everyone = references("ResourceGroup", "Teachers", "Classes", "Rooms")
    rules = [constraint("AvoidClashes", everyone, required=True)]
    rules += [constraint("AssignResource", references("EventGroup", "all"), tag("Role", "room"))]
    for n in range(12):
        rooms = references("Resource", f"Room{n % 3}", f"Room{(n + 1) % 3}")
        own = references("Event", f"e{n}")
        rules += [
            constraint(
                "PreferResources", own, rooms, tag("Role", "room"), id=f"r{n}", required=True
            )
        ]
    problem = made_up.read(tmp_path, archive(instance(events, rules, periods=2, each=4)))
    start = SchoolTimetable.of(Piece(n, 1, n // 3, (8 + n % 3,)) for n in range(12))
    chains = Mix(reassign=0, transfer=0, swap=0, unassign=0)
    search = search_of(problem, start, 1, mix=chains)
    for _ in range(200):
        assert search.step(math.inf) and search.score == (0, 0)
    assert search.current() != start


@kernel
def shift_or_reassign(state, times, resources):
    """A move whose arguments may be out of range. Returns whether it is prepared."""
    piece = below(state.rng, kit.piece_count(state) + 2) - 1
    reach = (kit.TRANSFER, kit.SWAP, kit.KEMPE)[below(state.rng, 3)]
    if below(state.rng, 2):
        length = below(state.rng, kit.length_of(state, piece) + 2)
        time = below(state.rng, times + 3) - 2
        is_move = kit.shift(state, piece, length, time, reach)
    else:
        resource = below(state.rng, resources + 3) - 2
        is_move = kit.reassign(state, piece, below(state.rng, 4) - 1, resource, reach)
    return is_move and kit.moved_piece(state, 0) == piece


@pytest.mark.parametrize("seed", range(4))
def test_a_chosen_move_has_the_checkers_price_whatever_its_arguments(tmp_path, seed):
    problem = made_up.read(tmp_path, made_up.random_school(seed))
    search = search_of(
        problem, made_up.random_timetable(problem, np.random.default_rng(seed)), seed
    )
    first, snapshot = search.current(), search.snapshot()
    for _ in range(400):
        cost = search.cost
        if shift_or_reassign(search.state, len(problem.times), len(problem.resources)):
            change = price(search.state)
            assert attempt(search.state, math.inf)
            assert (search.score, search.cost) == (pair(problem, search.current()), cost + change)
    assert search.current() != first
    search.restore(snapshot)
    assert (search.current(), search.score) == (first, pair(problem, first))
