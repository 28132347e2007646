"""The roomless search changes the cost as the checker says, and is used only where it can."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from etp_exp import check, solve
from etp_exp.algorithms.auto.periods_first import suits_periods_first
from etp_exp.problem import Relation
from etp_exp.problem.objective import summed
from etp_exp.problem.shapes import RoomTerm
from etp_exp.problem.stemming import connect
from etp_exp.search.curricula.period_pairs import new_visit, visit_pairs
from etp_exp.search.curricula.roomless import build_roomless, timetable_of, without_room_spread
from etp_exp.search.curricula.separable import separable
from etp_exp.terms import DayCost, PeriodCost, RoomCost
from tests.problems import random_curricula


def with_seats(problem, capacity):
    return replace(problem, rooms=replace(problem.rooms, capacity=np.array(capacity)))


def walk(problem, longest_chain=100, temperature=8.0):
    """Check each visit. Returns the most lectures that one moved, and the costs of capacity."""
    assert separable(problem)
    start = solve(problem, "tssp", iterations=20_000)
    assert start.feasible
    state = build_roomless(problem, start.timetable, np.random.default_rng(0))
    visit, scored = new_visit(state, longest_chain), without_room_spread(problem)
    most, capacity = 0, set()
    for _ in range(120):
        before = state.present.copy()
        visit_pairs(state, visit, 1, temperature)
        most = max(most, np.unpackbits((before ^ state.present).view(np.uint8)).sum() // 2)
        verdict = check(scored, timetable_of(problem, state.present))
        assert verdict.feasible
        assert verdict.cost == state.tally.cost
        capacity.add(verdict.soft["room_capacity"])
    assert check(scored, timetable_of(problem, state.best)).cost == state.tally.best_cost
    return most, capacity


@pytest.mark.parametrize("longest_chain", [2, 100])
def test_the_cost_follows_the_checker(longest_chain):
    most, capacity = walk(random_curricula("UD2", 1), longest_chain)
    assert most > 2
    assert len(capacity) > 1


def test_it_does_so_with_own_terms_and_more_courses_and_curricula_than_a_word_has_bits():
    problem = random_curricula("UD2", 2, events=300, periods=30, rooms=40, curricula=90)
    problem = with_seats(problem, np.linspace(1, problem.events.size.max(), 40).astype(int))
    course = problem.courses.of_event
    early = np.random.default_rng(0).integers(3, size=(course.max() + 1, 30))[course]
    problem = problem.with_terms(
        DayCost("idle", lambda busy: not any(busy), who="lecturers", weight=2),
        PeriodCost("early", early),
    )
    assert course.max() > 64
    assert len(walk(problem)[1]) > 1


def test_lectures_move_when_every_room_is_taken():
    problem = random_curricula("UD1", 3, events=45, rooms=3, curricula=1)
    assert walk(problem, longest_chain=1, temperature=100.0)[0] >= 2


def test_no_other_rooms_are_cheaper_than_those_by_size():
    problem = with_seats(random_curricula("UD1", 1, rooms=5), [30, 5, 60, 10, 10])
    start = solve(problem, "tssp", iterations=20_000).timetable
    present = build_roomless(problem, start, np.random.default_rng(0)).present
    tables = [summed(problem, RoomTerm)[start.period == period] for period in range(15)]
    least = sum(table[linear_sum_assignment(table)].sum() for table in tables)
    assert check(problem, timetable_of(problem, present)).soft["room_capacity"] == least > 0


def test_other_problems_are_annealed_with_their_rooms():
    problem, rng = random_curricula(), np.random.default_rng(0)
    by_course = rng.integers(3, size=(40, len(problem.rooms)))[problem.courses.of_event]
    heavy = tuple(replace(t, weight=9) if "stab" in t.name else t for t in problem.objective)
    others = [
        *(random_curricula(formulation) for formulation in ("UD3", "UD4", "UD5")),
        problem.with_terms(PeriodCost("by_lecture", rng.integers(3, size=(40, 15)))),
        problem.with_terms(RoomCost("not_by_size", by_course)),
        replace(problem, graph=connect(problem.groups, {Relation.BEFORE: [(0, 39)]})),
        replace(problem, objective=heavy),
    ]
    assert suits_periods_first(problem)
    assert [suits_periods_first(other) for other in others] == [False] * len(others)
