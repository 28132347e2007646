import csv
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pytest

import etp_exp
from etp_exp import InputError
from etp_exp.itc2019 import ClassTime
from etp_exp.itc2019.distributions import GROUP_RULES, PARAMETERS

PARTS = {
    1: (32, 41, 549, 22),
    2: (37, 39, 552, 23),
    3: (53, 40, 658, 26),
    4: (27, 37, 601, 33),
    5: (39, 23, 477, 36),
    6: (41, 30, 700, 32),
}


def weighted(problem, parts):
    return {
        name: weight * int(part)
        for (name, weight), part in zip(problem.weights._asdict().items(), parts, strict=True)
    }


@pytest.fixture
def solution(every_type, cases):
    return etp_exp.read_timetable(every_type, cases / "every-type_1.xml")


def test_the_checker_agrees_with_the_published_solutions(data):
    folder = data.parent / "solutions"
    if not (folder / "expected_itc2019.tsv").is_file():
        pytest.skip("needs other people's timetables in ETP_DATA/../solutions")
    with (folder / "expected_itc2019.tsv").open() as file:
        rows = sorted(csv.DictReader(file, delimiter="\t"), key=lambda row: row["instance"])
    assert len(rows) == 33
    read_once = lru_cache(1)(etp_exp.read)
    for row in rows:
        problem = read_once(data / row["instance"])
        verdict = etp_exp.check(problem, etp_exp.read_timetable(problem, folder / row["solution"]))
        assert verdict.feasible == (row["valid"] == "true"), row["solution"]
        assert verdict.feasible or verdict.violations
        if verdict.feasible:
            parts = [row[name] for name in problem.weights._fields]
            assert verdict.soft == weighted(problem, parts), row["solution"]
            assert verdict.cost == int(row["total"])


@pytest.mark.parametrize("number", PARTS)
def test_all_nineteen_types_are_scored(every_type, cases, number):
    assert {rule.type for rule in every_type.distributions} == set(PARAMETERS)
    solution = etp_exp.read_timetable(every_type, cases / f"every-type_{number}.xml")
    verdict = etp_exp.check(every_type, solution)
    assert verdict.feasible
    assert verdict.soft == weighted(every_type, PARTS[number])


def test_each_required_type_is_named_when_it_is_broken(every_type, cases):
    rules = tuple(rule._replace(required=True) for rule in every_type.distributions)
    problem, named = replace(every_type, distributions=rules), set()
    for number in PARTS:
        verdict = problem.check(etp_exp.read_timetable(problem, cases / f"every-type_{number}.xml"))
        assert verdict.soft["distribution"] == 0
        named |= {v.constraint for v in verdict.violations if v.constraint in v.message}
    assert named == set(PARAMETERS)


def test_classes_in_the_very_same_slots_are_no_block():
    long = ClassTime(days=1, start=0, length=50, weeks=1)
    assert GROUP_RULES["MaxBlock"]([long, long], 20, 0) == 0
    assert GROUP_RULES["MaxBlock"]([long, long._replace(length=10)], 20, 0) == 1


def with_first(solution, field, value):
    return replace(solution, **{field: (value, *getattr(solution, field)[1:])})


def messages(problem, solution, term):
    verdict = problem.check(solution)
    assert not verdict.feasible
    return "\n".join(v.message for v in verdict.violations if v.constraint == term)


def test_faults_of_times_and_rooms_are_named(every_type, solution):
    first, time, room = every_type.classes[0], solution.times[0], solution.rooms[0]
    assert "class 1 has no time" in messages(
        every_type, with_first(solution, "times", None), "unplaced"
    )
    assert "class 1 may not meet at" in messages(
        every_type, with_first(solution, "times", time._replace(start=1)), "time_not_allowed"
    )
    for other in (None, min(set(range(8)) - set(first.rooms))):
        assert "class 1 " in messages(
            every_type, with_first(solution, "rooms", other), "room_not_allowed"
        )
    rooms = list(every_type.rooms)
    rooms[room] = rooms[room]._replace(unavailable=(time,))
    assert "class 1 meets while room 3 is closed" in messages(
        replace(every_type, rooms=tuple(rooms)), solution, "room_unavailable"
    )
    one_room = replace(solution, rooms=(0,) * len(solution.rooms))
    assert "classes 1 and 11 overlap in room 1" in messages(every_type, one_room, "room_clash")


def test_faults_of_sectioning_are_named(every_type, solution):
    def seated(*rows):
        return replace(solution, enrolments=np.array(rows).reshape(-1, 2))

    assert "in course 1: not enrolled" in messages(every_type, seated(), "course_missing")
    assert "student 1 in course 1" in messages(every_type, seated((0, 0)), "course_not_asked")
    assert "student 3 in course 1" in messages(every_type, seated((2, 2), (2, 3)), "configuration")
    classes = list(every_type.classes)
    classes[0] = classes[0]._replace(limit=4)
    classes[2] = classes[2]._replace(parent=1)
    problem = replace(every_type, classes=tuple(classes))
    assert "class 1 has 5 students for 4 seats" in messages(problem, solution, "class_limit")
    assert "in class 3 without its parent 2" in messages(problem, solution, "parent")


def test_a_solution_of_another_shape_is_refused(every_type, solution):
    for wrong in (
        "text",
        replace(solution, times=()),
        with_first(solution, "rooms", 99),
        replace(solution, enrolments=np.array([[0, 99]])),
    ):
        with pytest.raises(InputError):
            every_type.check(wrong)
