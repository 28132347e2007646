"""`auto` on schools: tight weeks, limits, and a start that is to change little."""

from dataclasses import replace

import numpy as np
import pytest

from etp_exp import Timetable, check, read, read_timetable, solve
from etp_exp.algorithms.auto.ejection import is_school, needs_ejection
from etp_exp.datasets.generators import generate
from etp_exp.problem import UNPLACED
from etp_exp.terms import PeriodCost
from tests.problems import random_curricula, random_problem
from tests.schools import random_school


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    instance, solution = generate("school", tmp_path_factory.mktemp("school") / "s", classes=9)
    problem = read(instance)
    return problem, read_timetable(problem, solution)


@pytest.fixture(scope="module")
def school(planted):
    return planted[0]


def test_a_school_whose_classes_are_always_busy_gets_a_timetable_of_cost_0(school):
    first = solve(replace(school, goal="feasibility"), iterations=300_000)
    assert first.feasible
    assert check(school, first.timetable).cost > 10
    result = solve(school, iterations=2_000_000)
    assert (result.feasible, result.cost) == (True, 0)
    assert (result.timetable.room == UNPLACED).tolist() == (~school.needs_room).tolist()


@pytest.mark.parametrize("iterations", [1, 7, 5000])
def test_it_keeps_to_any_budget_and_never_loses_its_start(school, iterations):
    start = solve(replace(school, goal="feasibility"), iterations=300_000).timetable
    result = solve(school, iterations=iterations, start=start)
    assert result.feasible
    assert result.cost <= check(school, start).cost
    assert result.iterations <= iterations


def test_a_price_on_moved_events_keeps_most_of_a_start(planted):
    school, published = planted
    event = school.events.names.index("Reading 7A")
    allowed = school.domains.periods.copy()
    allowed[event, published.period[event]] = False
    moved = PeriodCost("moved", published.period[:, None] != np.arange(35), weight=20)
    problem = replace(school, domains=replace(school.domains, periods=allowed)).with_terms(moved)
    result = solve(problem, iterations=1_000_000, start=published)
    assert result.feasible
    assert 0 < np.mean(result.timetable.period != published.period) < 0.15


def test_a_school_without_a_timetable_gets_most_of_one():
    problem = random_school()
    result = solve(problem, iterations=100_000)
    assert result.verdict.valid
    assert 0 < result.unplaced < 20


def test_the_cost_of_a_school_falls_even_if_an_event_cannot_be_placed(school):
    allowed = school.domains.periods.copy()
    allowed[school.events.names.index("Reading 7A")] = False
    problem = replace(school, domains=replace(school.domains, periods=allowed))
    placed, result = (
        solve(replace(problem, goal=goal), iterations=600_000) for goal in ("feasibility", "cost")
    )
    assert (placed.unplaced, result.unplaced) == (1, 1)
    assert result.cost < check(problem, placed.timetable).cost / 2


def test_a_start_that_breaks_the_limits_is_repaired(school):
    crowded = Timetable(np.arange(len(school.events)) % 7, np.full(len(school.events), UNPLACED))
    assert solve(replace(school, goal="feasibility"), iterations=300_000, start=crowded).feasible


def test_the_search_is_chosen_by_who_attends_and_by_the_rules(school):
    problems = school, random_problem("college"), random_problem("course"), random_curricula("UD1")
    assert [is_school(problem) for problem in problems] == [True, False, False, False]
    assert [needs_ejection(problem) for problem in problems] == [True, True, False, False]
