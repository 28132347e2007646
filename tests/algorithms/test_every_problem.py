"""Every cell of the table in docs/algorithms/README.md, on a small generated instance."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from etp_exp import InputError, check, read, read_timetable, solve
from etp_exp.datasets.generators import generate
from etp_exp.problem import Relation
from etp_exp.problem.model import Rooms
from etp_exp.problem.stemming import connect
from etp_exp.solver.algorithm import available
from tests.problems import random_curricula, random_problem

_PAGE = (Path(__file__).parents[2] / "docs/algorithms/README.md").read_text()
_COLUMNS = ("course", "exam", "carter", "periods", "college", "curricula")
TABLE = {
    (name, column): cell == "yes"
    for name, cells in re.findall(r"^\| \[`(\w+)`\]\S+ \|((?: (?:yes|no) \|){6})", _PAGE, re.M)
    for column, cell in zip(_COLUMNS, re.findall(r"\w+", cells), strict=True)
}

AS_PRINTED = re.findall(r"`(\w+_literal|constructive_heuristic)`", _PAGE)


@pytest.fixture(scope="module")
def problems(tmp_path_factory):
    folder = tmp_path_factory.mktemp("instances")
    tim = {"events": 40, "students": 30, "availability": True, "precedence": True}
    carter = generate("carter", folder / "c", events=50, students=120)[0]
    return {
        "course": read(generate("tim", folder / "t", **tim)[0]),
        "exam": read(generate("exam", folder / "e", events=50, students=120)[0]),
        "carter": read(carter, periods=18),
        "curricula": random_curricula("UD4"),
        "periods": read(carter, goal="periods"),
        "college": read(generate("college", folder / "college", events=50, students=120)[0]),
    }


def test_the_table_lists_every_algorithm():
    assert {name for name, _ in TABLE} | set(AS_PRINTED) == set(available())


@pytest.mark.parametrize(("name", "column"), [cell for cell, serves in TABLE.items() if serves])
def test_it_serves_the_problem_within_its_budget(problems, name, column):
    problem = problems[column]
    iterations = {"cpsat": 10_000_000, "cpsat_sa": 3_000_000, "fewest_rooms": 3000}.get(
        name, 100_000
    )
    result = solve(problem, name, iterations=iterations, seed=3)
    assert check(problem, result.timetable).feasible
    assert result.iterations <= iterations


@pytest.mark.parametrize(("name", "column"), [cell for cell, serves in TABLE.items() if not serves])
def test_it_refuses_the_problem_with_a_reason(problems, name, column):
    with pytest.raises(InputError, match=rf"{name} cannot serve .*: \w+"):
        solve(problems[column], name, iterations=10)


@pytest.mark.parametrize("name", sorted(set(AS_PRINTED)))
def test_a_literal_reading_serves_its_papers_problem_within_its_budget(problems, name):
    on_courses = name.startswith(("e2sa", "hsa", "cpsat", "constructive"))
    iterations = 1_000_000 if name.startswith("cpsat") else 50_000
    result = solve(problems["course" if on_courses else "exam"], name, iterations=iterations)
    assert result.feasible
    assert result.iterations <= iterations


def test_a_college_needs_no_rooms(problems):
    college = problems["college"]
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
