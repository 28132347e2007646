"""The kit's functions, called from plain Python and held against the checker."""

import math
from collections import Counter

import numpy as np
import pytest

from etp_exp import InputError, kit
from etp_exp.solver.run import Budget
from tests.problems import random_problem
from tests.release.pins import problem as planted


def searching(problem, seed=0):
    empty = kit.Timetable.empty(len(problem.events))
    return kit.Search(problem, empty, kit.Run(Budget(iterations=10**9), seed))


def prepare_at_random(state, problem, rng):
    event, other = rng.integers(len(problem.events), size=2)
    period = rng.integers(len(problem.periods))
    moves = [
        (kit.transfer, event, period),
        (kit.swap, event, other),
        (kit.kempe, event, period),
        (kit.insert, event, period),
        (kit.unplace, event),
    ]
    move, *arguments = moves[rng.choice(len(moves), p=[0.3, 0.2, 0.2, 0.25, 0.05])]
    return move(state, *arguments) and move.__name__


@pytest.mark.parametrize("kind", ["course", "exam"])
def test_a_price_is_the_difference_of_the_checkers_costs_and_a_snapshot_comes_back(kind):
    problem, rng, made = random_problem(kind), np.random.default_rng(1), Counter()
    search = searching(problem)
    state, snapshot, saved = search.state, search.snapshot(), search.current()
    for turn in range(1, 800):
        before = search.current()
        if name := prepare_at_random(state, problem, rng):
            delta = kit.price(state)
            assert (search.current().period == before.period).all()
            assert kit.attempt(state, math.inf) == (delta < math.inf)
            verdict = kit.check(problem, search.current())
            assert verdict.valid and verdict.cost == search.cost
            if delta < math.inf:
                assert delta == verdict.cost - kit.check(problem, before).cost, name
                moved = {kit.move_event(state, i) for i in range(kit.move_size(state))}
                assert moved == set(np.flatnonzero(search.current().period != before.period))
                made[name] += 1
        assert not kit.attempt(state, math.inf)  # it was illegal, found no room, or is made
        if turn % 100 == 50:
            kit.save(state, snapshot)
            saved = search.current()
        if turn % 100 == 99:
            kit.restore(state, snapshot)
            assert search.current() == saved and search.cost == kit.check(problem, saved).cost
    assert len(made) == 5 and min(made.values()) >= 5


@pytest.mark.parametrize("kind", ["tight", "exam"])
def test_repair_completes_a_timetable_that_can_then_be_read(kind):
    search = searching(problem := planted(kind))
    assert kit.repair(search.state, ejections=10_000)
    timetable, events = search.current(), range(len(problem.events))
    verdict = kit.check(problem, timetable)
    assert verdict.feasible and verdict.cost == search.cost
    assert [kit.period_of(search.state, event) for event in events] == list(timetable.period)
    assert [kit.room_of(search.state, event) for event in events] == list(timetable.room)


def test_repair_without_ejections_moves_no_placed_event():
    search = searching(random_problem("course", events=80))
    assert not kit.repair(search.state, 0)
    before = search.current()
    assert not kit.repair(search.state, 0)
    assert before.placed.any() and (search.current().period == before.period).all()


def test_load_names_the_events_that_it_drops():
    search = searching(problem := planted("course"))
    assert kit.repair(search.state, 1000)
    timetable = search.current()
    assert search.load(timetable) == search.dropped == []
    a, b = max(zip(*problem.graph.conflicts.nonzero(), strict=True))
    timetable.period[a] = timetable.period[b]
    assert search.load(timetable) == [a]
    assert kit.Search(problem, timetable, search.run).dropped == [a]
    assert not search.current().placed[a]
    timetable.room[0] = 99
    assert search.load(timetable) == [0, a]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: kit.transfer(s.state, 40, 0), "event must be from 0 to 39, not 40"),
        (lambda s: kit.kempe(s.state, 0, period=-1), "period must be from 0 to 17, not -1"),
        (lambda s: kit.price(s), "takes `search.state`, not Search"),
        (lambda s: kit.restore(s.state, s.current()), "must come from `search.snapshot"),
        (lambda s: s.load(kit.Timetable.empty(3)), "3 events"),
    ],
)
def test_bad_arguments_from_python_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(searching(random_problem("course")))
