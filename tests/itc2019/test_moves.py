"""Each move's price must equal the difference between the checker's two verdicts."""

from collections import Counter
from dataclasses import replace
from importlib import import_module
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

import etp_exp
from etp_exp.itc2019.generator import Sizes, generate
from etp_exp.itc2019.kit import (
    UniversitySearch,
    make,
    move_student,
    price,
    random_move,
    swap_students,
)
from etp_exp.itc2019.search.costs import measure
from etp_exp.kit import Run, kernel
from etp_exp.solver.run import Budget


@kernel
def step(state, seat, target, other_seat):
    if seat < 0:
        is_prepared = random_move(state)
    elif other_seat < 0:
        is_prepared = move_student(state, seat, target)
    else:
        is_prepared = swap_students(state, seat, other_seat)
    if is_prepared:
        price(state)
        make(state)
    return is_prepared


def search_of(problem, solution=None, seed=1):
    return UniversitySearch(problem, solution or problem.empty(), Run(Budget(iterations=1), seed))


def assert_agrees(problem, search):
    verdict = problem.check(search.current())
    assert search.score == (verdict.infeasibility, verdict.cost)
    return verdict


def test_random_moves_are_priced_exactly(variant):
    search = search_of(variant)
    for _ in range(200):
        if step(search.state, -1, -1, -1):
            assert_agrees(variant, search)
    measure(search.state)
    assert_agrees(variant, search)


def test_student_moves_are_priced_exactly_and_keep_each_way_proper(variant):
    search, rng, made = search_of(variant), np.random.default_rng(2), Counter()
    seating, courses = search.state.seating, search.state.courses
    for trial in range(300):
        seats = np.flatnonzero(seating.seat_class >= 0)
        seat = rng.choice(seats)
        course = courses.course[seating.seat_class[seat]]
        target = rng.choice(np.flatnonzero(courses.course == course))
        other = rng.choice(seats[courses.course[seating.seat_class[seats]] == course])
        if step(search.state, int(seat), int(target), int(other) if trial % 2 else -1):
            made[trial % 2] += 1
            hard = assert_agrees(variant, search).hard
            assert hard["configuration"] == hard["parent"] == hard["course_missing"] == 0
    assert min(made[0], made[1]) > 20
    rows = search.current().enrolments
    classes = [rows[rows[:, 0] == student, 1] for student in range(len(variant.students))]
    shared = Counter(pair for taken in classes for pair in permutations(taken.tolist(), 2))
    places = seating.first_neighbour[:-1, None] + seating.neighbour_place
    assert {pair: n for pair, n in np.ndenumerate(seating.shared[places]) if n} == shared


@pytest.mark.parametrize("number", range(1, 7))
def test_a_search_starts_from_the_solution_that_it_is_given(every_type, cases, number):
    solution = etp_exp.read_timetable(every_type, cases / f"every-type_{number}.xml")
    search = search_of(every_type, solution)
    assert search.best_score == (0, every_type.check(solution).cost)
    assert every_type.format_solution(search.best()) == every_type.format_solution(solution)


@pytest.mark.parametrize("seed", range(3))
def test_pruning_drops_times_but_never_those_of_a_feasible_timetable(seed):
    problem, planted = generate("planted", Sizes(classes=60, students=20), seed)
    search = search_of(problem, planted)
    assert search.state.options.time_count.sum() < sum(len(c.times) for c in problem.classes)
    assert search.best().times == planted.times
    assert search.best_score == (0, 0)


def test_the_first_sectioning_fills_limits_that_leave_no_spare_seat():
    problem, planted = generate("tight", Sizes(classes=60), 1)
    loads = np.bincount(planted.enrolments[:, 1], minlength=60).tolist()
    classes = tuple(c._replace(limit=n) for c, n in zip(problem.classes, loads, strict=True))
    problem = replace(problem, classes=classes)
    hard = assert_agrees(problem, search_of(problem)).hard
    assert hard["class_limit"] == hard["course_missing"] == 0


def test_an_instance_past_the_limits_of_the_search_is_refused(every_type):
    with pytest.raises(etp_exp.InputError, match="up to 32 weeks, not 40"):
        etp_exp.solve(replace(every_type, weeks=40), iterations=10)


def test_the_manuals_stage_lowers_the_cost(every_type, tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "itc2019.md").read_text(encoding="utf-8")
    (tmp_path / "threshold_stage.py").write_text(page.split("```python\n")[1].split("```")[0])
    monkeypatch.syspath_prepend(tmp_path)
    stage = import_module("threshold_stage").Threshold()
    verdict = etp_exp.solve(every_type, [stage], iterations=20_000).verdict
    assert verdict.feasible
    assert verdict.cost < 1200  # a random timetable costs about 2000
