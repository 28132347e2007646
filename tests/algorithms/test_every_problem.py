"""Every cell of the table in docs/algorithms/README.md. The runs themselves are pinned runs."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from etp_exp import InputError, read, read_timetable, solve
from etp_exp.datasets.generators import generate
from etp_exp.problem import Relation
from etp_exp.problem.model import Rooms
from etp_exp.problem.stemming import connect
from tests.algorithms.built_in import FOR_PROBLEM
from tests.problems import random_problem
from tests.release import pins

_PAGE = (Path(__file__).parents[2] / "docs/algorithms/README.md").read_text()
_COLUMNS = ("course", "exam", "carter", "periods", "college", "curricula")
TABLE = {
    (name, column): cell == "yes"
    for name, cells in re.findall(r"^\| \[`(\w+)`\]\S+ \|((?: (?:yes|no) \|){6})", _PAGE, re.M)
    for column, cell in zip(_COLUMNS, re.findall(r"\w+", cells), strict=True)
}

AS_PRINTED = re.findall(r"`(\w+_literal|constructive_heuristic)`", _PAGE)


def test_the_table_lists_every_algorithm_for_this_type_of_problem():
    assert {name for name, _ in TABLE} | set(AS_PRINTED) == set(FOR_PROBLEM)


def test_all_that_it_says_is_served_has_a_pinned_run():
    pinned = {(pin["algorithm"], pin["problem"]) for pin in pins.rows("pins.csv")}
    assert {cell for cell, serves in TABLE.items() if serves} <= pinned
    assert set(AS_PRINTED) <= {name for name, _ in pinned}


@pytest.mark.parametrize(("name", "column"), [cell for cell, serves in TABLE.items() if not serves])
def test_it_refuses_the_problem_with_a_reason(name, column):
    with pytest.raises(InputError, match=rf"{name} cannot serve .*: \w+"):
        solve(pins.problem(column), name, iterations=10)


def test_a_college_needs_no_rooms():
    college = pins.problem("college")
    rooms = Rooms((), np.zeros(0, np.int64), college.rooms.open[:0])
    domains = replace(college.domains, rooms=college.domains.rooms[:, :0])
    relations = {
        kind: p[:0] if "room" in kind else p for kind, p in college.graph.relations.items()
    }
    graph = replace(college.graph, relations=relations)
    result = solve(replace(college, rooms=rooms, domains=domains, graph=graph), iterations=50_000)
    assert result.feasible
    assert (result.timetable.room == -1).all()


@pytest.mark.parametrize("name", ["auto", "e2sa"])
def test_events_that_share_a_room_take_the_one_that_suits_both(name):
    problem = random_problem("college", events=4, rooms=3, load=0, relations=0)
    problem.rooms.capacity[:], problem.rooms.open[:] = [1, 1, 9], True
    problem.domains.rooms[:2] = [[True, False, True], [False, True, True]]
    graph = connect(problem.groups, {Relation.SAME_ROOM: [(0, 1)]})
    result = solve(replace(problem, graph=graph), name, iterations=1000)
    assert result.feasible
    assert result.timetable.room[:2].tolist() == [2, 2]


def test_rooms_are_closed_even_if_the_start_costs_nothing(tmp_path):
    instance, planted = generate("tim", tmp_path / "t", events=40, students=30, rooms=8, features=0)
    problem = read(instance)
    start = read_timetable(problem, planted)
    result = solve(problem, "fewest_rooms", iterations=5000, start=start)
    assert result.notes["rooms_used"] == len(set(result.timetable.room)) < len(set(start.room))


def test_a_trajectory_counts_the_closing_of_rooms_as_its_result_does(tmp_path):
    problem = read(generate("tim", tmp_path / "t", events=40, students=30, rooms=8)[0])
    result = solve(problem, "e2sa", iterations=4000, fewest_rooms=True)
    last = result.trajectory[-1]
    assert (last.seconds, last.iterations) == (result.seconds, result.iterations)
