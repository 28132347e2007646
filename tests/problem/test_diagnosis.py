import numpy as np
import pytest

from etp_exp import Timetable, check, read
from etp_exp.problem.diagnosis import blockers, impossibilities

SCHOOL = {
    "periods": "day,period\nMon,1\nMon,2\nTue,1\nTue,2",
    "rooms": "room,capacity,features\nHall,50,\nLab,20,sink\nGym,20,mats",
    "lecturers": "lecturer\nHead",
    "events": "event,length,lecturer,features\nA,1,Head,sink\nB,1,Head,sink\nC,1,,mats\nD,2,,",
    "unavailable": "name,day,period",
    "available": "name,day,period",
    "relations": "first,relation,second",
}


@pytest.fixture
def school(tmp_path):
    """Read a tiny school, with these rows added to its sheets."""

    def make(**rows):
        for sheet, text in SCHOOL.items():
            (tmp_path / f"{sheet}.csv").write_text(f"{text}\n{rows.get(sheet, '')}")
        return read(tmp_path)

    return make


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ({"available": "Head,Mon,1"}, "lecturer Head needs 2 periods for events A and B, but is"),
        ({"relations": "A,before,C\nC,before,D\nD,before,A"}, "cycle: A before C, C before D, D"),
        ({"relations": "A,before,D\nD,before,C\nA,same period,C"}, "same period ties events A"),
        ({"relations": "A,before,D\nD,before,C"}, "event C must wait for events A and D"),
        ({"relations": "A,same period,C\nC,same period,B"}, "lecturer Head attends both events"),
        ({"relations": "C,same period,D", "available": "C,,2"}, "no period suits them all"),
        ({"relations": "C,same period,D\nC,same room,D"}, "cannot also be in the same room"),
        ({"relations": "A,same room,C"}, "events A and C must be in the same room, but no room"),
        ({"relations": "A,same room,D\nD,same room,B\nA,different room,B"}, "different rooms"),
        ({"relations": "A,different day,B\nB,different day,C\nA,different day,C"}, "3 different"),
        ({"available": "Lab,Mon,1"}, "2 periods in room Lab must go to events A and B, but only 1"),
        ({"available": "Gym,Mon,\nC,Tue,"}, "no room that suits event C is open"),
    ],
)
def test_a_simple_impossibility_is_given_by_name(school, rows, reason):
    assert any(reason in line for line in impossibilities(school(**rows)))


def solvable(problem, timetable, event=0):
    """Search exhaustively, with the checker as the judge."""
    if event == len(problem.events):
        return True
    for period, room in choices(problem, event):
        timetable.period[event], timetable.room[event] = period, room
        if check(problem, timetable, listed=0).valid and solvable(problem, timetable, event + 1):
            return True
    timetable.period[event] = timetable.room[event] = -1
    return False


def choices(problem, event):
    rooms = np.flatnonzero(problem.domains.rooms[event]) if len(problem.rooms) else [-1]
    return [(p, r) for p in np.flatnonzero(problem.domains.periods[event]) for r in rooms]


def test_no_solvable_problem_is_called_impossible(random_problem):
    rng, refuted = np.random.default_rng(1), 0
    for case in range(60):
        problem = random_problem(rng, 3, [2, 1], case % 3, case % 2, relations=0.5)
        if reasons := impossibilities(problem):
            refuted += 1
            assert not solvable(problem, Timetable.empty(3)), reasons
    assert 10 < refuted < 50


def test_blockers_name_what_rules_out_each_period(school):
    problem = school(relations="C,before,B", unavailable="Lab,Tue,2")
    assert blockers(problem, Timetable([2, -1, 1, 0], [1, -1, 2, 0])) == [
        "event B is unplaced: it may start in 4 periods, but the relation 'C before B' would "
        "break in 2 and no suitable room is free in 2 more"
    ]
    problem = school(available="B,Mon,1")
    assert "lecturer Head is busy" in blockers(problem, Timetable([0, -1, 1, 0], [1, -1, 2, 0]))[0]


def test_blockers_find_a_free_period_exactly_when_the_checker_would(random_problem):
    rng, seen = np.random.default_rng(2), set()
    for case in range(30):
        problem = random_problem(rng, 6, [3, 2], case % 3, case % 2, relations=1)
        timetable = Timetable.empty(6)
        for event in range(6):
            fitted = False
            said = next(b for b in blockers(problem, timetable) if f" {event} is unplaced" in b)
            for period, room in choices(problem, event):
                timetable.period[event], timetable.room[event] = period, room
                if fitted := check(problem, timetable, listed=0).valid:
                    break
            if not fitted:
                timetable.period[event] = timetable.room[event] = -1
            assert ("is free for it" in said) == fitted
            seen.add(fitted)
    assert seen == {True, False}
