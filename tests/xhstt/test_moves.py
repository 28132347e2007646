"""The incremental costs of the compiled state against the checker."""

import math

import numpy as np
import pytest

from etp_exp.solver.run import Budget, Run
from etp_exp.xhstt import SchoolTimetable
from etp_exp.xhstt.search.moves import attempt, price, random_move
from etp_exp.xhstt.search.school_search import SchoolSearch
from tests.xhstt import made_up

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
