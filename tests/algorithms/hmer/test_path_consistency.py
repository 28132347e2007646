from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check
from etp_exp.algorithms.hmer import allen
from etp_exp.algorithms.hmer.path_consistency import tighten
from etp_exp.problem import Relation
from etp_exp.problem.stemming import connect
from etp_exp.solver.algorithm import load
from tests.problems import random_problem

BEFORE, SAME, APART = Relation.BEFORE, Relation.SAME_PERIOD, Relation.DIFFERENT_PERIOD


def related(relations, events=5, periods=4):
    problem = random_problem("carter", events=events, days=(periods,), load=0)
    problem.domains.periods[:] = True
    return replace(problem, graph=connect(problem.groups, relations))


def test_composition_has_the_entries_of_allens_table():
    before, contains = allen.primitive((0, 1), (2, 3)), allen.primitive((0, 3), (1, 2))
    overlaps = allen.primitive((0, 2), (1, 3))
    assert allen.ANY.bit_count() == 13
    assert allen.compose(before, contains) == before  # the paper's example
    assert allen.compose(before, allen.inverse(before)) == allen.ANY
    assert allen.compose(overlaps, overlaps) == allen.EARLIER | overlaps
    primitives = [1 << i for i in range(13)]
    assert sum(allen.compose(a, b).bit_count() for a, b in product(primitives, repeat=2)) == 409


def test_what_is_discovered_prunes_the_search():
    found = tighten(related({BEFORE: [(0, 1), (2, 3)], SAME: [(1, 2)], APART: [(2, 4)]}))
    relations = found.problem.graph.relations
    assert relations[BEFORE].tolist() == [[0, 1], [0, 2], [0, 3], [1, 3], [2, 3]]
    assert relations[APART].tolist() == [[1, 4], [2, 4]]
    periods = [np.flatnonzero(row).tolist() for row in found.problem.domains.periods]
    assert periods == [[0, 1], [1, 2], [1, 2], [2, 3], [0, 1, 2, 3]]
    assert (found.constraints, found.pruned_periods) == (4, 8)


def test_no_feasible_timetable_is_pruned():
    problem = related({BEFORE: [(0, 1), (2, 3)], SAME: [(1, 2)]}, events=4)
    tighter = tighten(problem).problem
    timetables = [Timetable(periods, [-1] * 4) for periods in product(range(4), repeat=4)]
    feasible = [check(problem, timetable).feasible for timetable in timetables]
    assert sum(feasible) == 4
    assert feasible == [check(tighter, timetable).feasible for timetable in timetables]


@pytest.mark.parametrize(
    ("relations", "message"),
    [
        ({BEFORE: [(0, 1), (1, 3), (2, 4)], SAME: [(0, 3)]}, "e0, e1, e3 contradict"),
        ({SAME: [(1, 2), (2, 4)], APART: [(1, 4)]}, "e1, e2, e4 contradict"),
        ({BEFORE: [(0, 1), (1, 2), (2, 3), (3, 4)]}, "e0, e1, e2, e3, e4 leave them no period"),
    ],
)
def test_a_contradiction_is_refused_with_its_exams(relations, message):
    with pytest.raises(InputError, match=message):
        load("megd").refuse_if_unfit(related(relations))
