"""The searches on objectives beyond the built-in ones: each term is priced, or refused by name."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check, read, solve
from etp_exp.datasets.generators import generate
from etp_exp.problem.shapes import Charges, Term
from etp_exp.problem.terms.curricula.travel_distance import TravelDistance
from etp_exp.problem.terms.curricula.windows import Windows
from etp_exp.solver.run import Budget, Run
from etp_exp.solver.search import Search
from etp_exp.terms import DayCost, RoomCost
from tests.algorithms.built_in import FOR_PROBLEM
from tests.problems import random_curricula, random_problem


@dataclass(frozen=True, eq=False, kw_only=True)
class Shapeless(Term):
    def charges(self, at):
        return Charges(0, iter(()))


def plus(problem, term):
    return replace(problem, objective=(*problem.objective, term))


@pytest.mark.parametrize("name", FOR_PROBLEM)
def test_a_term_of_an_unknown_shape_is_refused_by_name(name):
    with pytest.raises(InputError, match=rf"{name} cannot serve .* the term odd"):
        solve(plus(random_problem("course"), Shapeless(name="odd")), name, iterations=10)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (plus(random_problem("course"), Windows(hard=True)), "cannot price the term windows"),
        (plus(random_problem("course", days=(49,)), Windows()), "windows only on days of up to 48"),
        (
            plus(random_problem("college"), TravelDistance(site=np.arange(4))),
            "travel_distance only where rooms are always open",
        ),
    ],
)
def test_a_search_says_which_known_term_it_cannot_price_here(problem, reason):
    with pytest.raises(InputError, match=reason):
        solve(problem, iterations=10)
    with pytest.raises(InputError, match=reason):
        Search(problem, Timetable.empty(40), Run(Budget(iterations=1), 1))


def test_auto_avoids_what_an_own_day_term_charges(tmp_path):
    plain = read(generate("tim", tmp_path / "t", events=60, students=40)[0])
    problem = plain.with_terms(DayCost("early", lambda busy: busy[0], weight=3))
    unaware, aware = (solve(each, iterations=300_000).timetable for each in (plain, problem))
    assert check(problem, aware).soft["early"] < check(problem, unaware).soft["early"] / 4


def test_auto_heeds_an_own_room_table_on_exams():
    plain, rng = random_problem("exam", relations=0, load=2), np.random.default_rng(0)
    problem = plain.with_terms(RoomCost("far", rng.integers(2, size=(40, 4)), weight=100))
    unaware, aware = (solve(each, iterations=100_000).timetable for each in (plain, problem))
    assert check(problem, aware).soft["far"] < check(problem, unaware).soft["far"] * 0.7


def test_auto_lowers_the_cost_of_the_lectures_that_can_be_placed():
    problem = random_curricula()
    problem.domains.periods[problem.courses.of_event == 0] = False
    placed, result = (solve(problem, name, iterations=40_000) for name in ("tssp", "auto"))
    assert result.verdict.valid
    assert result.unplaced == problem.courses.lectures[0]
    assert result.verdict.cost < placed.verdict.cost / 2
