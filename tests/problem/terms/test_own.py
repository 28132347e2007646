import pickle
import threading

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check
from etp_exp.terms import DayCost, PeriodCost, RoomCost
from tests.problems import random_problem


@pytest.fixture(scope="module")
def problem():
    return random_problem("college")


@pytest.fixture(scope="module")
def timetable(problem):
    rng = np.random.default_rng(1)
    starts = [rng.choice(np.flatnonzero(row)) for row in problem.domains.periods]
    return Timetable(starts, rng.integers(len(problem.rooms), size=len(starts)))


def late(busy):
    return sum(busy[-2:])


@pytest.mark.parametrize("who", ["students", "classes", "lecturers"])
def test_a_day_cost_is_paid_by_each_of_those_whom_it_names(problem, timetable, who):
    people, day, expected = problem.participants, problem.periods.day, 0
    start, end = timetable.period, timetable.period + problem.events.length
    for row, role, size in zip(
        people.attendance.toarray(), people.roles, people.students, strict=True
    ):
        busy = np.array([any((start <= p) & (p < end) & (row > 0)) for p in range(len(day))])
        count = size if who == "students" else who.startswith(role)
        expected += 3 * count * sum(late(busy[day == d]) for d in set(day))
    own = problem.with_terms(DayCost("late", late, who=who, weight=3))
    assert check(own, timetable).soft == {**check(problem, timetable).soft, "late": expected}
    assert expected > 0 and own.edited and not problem.edited


def test_functions_that_cannot_be_pickled_reach_a_worker(problem, timetable):
    lock = threading.Lock()
    own = problem.with_terms(
        DayCost("early", lambda busy: (lock and busy[0]) + 2 * sum(busy[1:3])),
        PeriodCost("period", lambda problem, event, period: lock and event * period),
        RoomCost("room", lambda problem, event, room: lock and event * room),
    )
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(own))))
    assert check(copy, timetable) == check(own, timetable)


def test_a_table_may_be_one_row_for_all_events(problem, timetable):
    own = problem.with_terms(
        PeriodCost("third_day", problem.periods.day == 2, weight=2), RoomCost("far", [0, 0, 0, 5.0])
    )
    soft = check(own, timetable).soft
    assert soft["third_day"] == 2 * sum(problem.periods.day[timetable.period] == 2) > 0
    assert soft["far"] == 5 * sum(timetable.room == 3) > 0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: DayCost("x", lambda busy: 1 // sum(busy)), r"x: .*ZeroDivisionError .*\(False,\)"),
        (lambda: DayCost("x", lambda busy: -sum(busy)), r"x: the cost of the day \(True,\) is -1,"),
        (lambda: DayCost("x", lambda b: (sum(b) == 2) / 2), r"x: .*day \(True, True\) is 0.5"),
        (lambda: DayCost("x", lambda busy: None), "x: .* is None, but must be a whole number"),
        (lambda: DayCost("x", lambda busy: np.nan), "x: .* is nan"),
        (lambda: DayCost("x", lambda busy: 10**30), "x: .* from 0 to 1,000,000"),
        (lambda: DayCost("x", 3), "x: needs a function"),
        (lambda: DayCost(late, "x"), "name must be text"),
        (lambda: DayCost("x", late, who="lecturer"), "did you mean 'lecturers'"),
        (lambda: DayCost("x", late, who="curricula"), "college has no curricula"),
        (lambda: DayCost("x", late, weight=-1), "x: the weight must be"),
        (lambda: DayCost("single", late), "has a term single already"),
        (lambda: PeriodCost("x", [1, 2]), r"shape \(2,\), but college needs \(40, 18\)"),
        (lambda: PeriodCost("x", "late"), "x: needs a table of numbers"),
        (lambda: RoomCost("x", [0, 1.5, 0, 0]), "x: the cost of event e0 in room r1 is 1.5"),
        (lambda: RoomCost("x", [0, 0, np.nan, 0]), "room r2 is nan"),
        (lambda: RoomCost("x", lambda event, room: 1), "x: its function raises TypeError"),
    ],
)
def test_a_bad_term_is_refused_with_its_name_and_the_case(problem, make, message):
    with pytest.raises(InputError, match=message):
        problem.with_terms(make())


def test_a_day_too_long_to_tabulate_is_refused():
    with pytest.raises(InputError, match="a day of 21 periods"):
        random_problem("course", days=[21]).with_terms(DayCost("late", late))
