import numpy as np
import pytest

from etp_exp import Timetable, check, read
from etp_exp.problem.diagnosis import blockers, impossibilities

SCHOOL = {
    "periods": "day,period\nMon,1\nMon,2\nTue,1\nTue,2",
    "rooms": "room,capacity,features\nHall,50,\nLab,20,sink\nGym,20,mats",
    "lecturers": "lecturer\nHead",
    "events": "event,length,lecturer,features,meetings,rooms,class\n"
    "A,1,Head,sink\nB,1,Head,sink\nC,1,,mats\nD,2,,",
    "unavailable": "name,day,period",
    "available": "name,day,period",
    "relations": "first,relation,second",
    "limits": "name,rule,value,periods",
    "classes": "class\n7A",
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
        ({"events": "E,1,,,3"}, "3 meetings of E must be on 3 different days, but may use only 2"),
        (
            {"limits": "Head,periods per day,1\nHead,days per week,1"},
            "lecturer Head needs 2 periods a week, but can have only 1 under the limits "
            "'periods per day 1' and 'days per week 1'",
        ),
        ({"limits": "Head,free periods,1,1", "available": "Head,Mon"}, "only 1 under the limit 'f"),
        ({"limits": "Head,periods in a row,1", "events": "E,1,Head"}, "3 periods a week, but can"),
        (
            {"limits": "7A,periods in a row,1", "events": "E,2,,,,,7A"},
            "event E lasts 2 periods, and breaks the limit 'periods in a row 1' of class 7A",
        ),
        ({"limits": "7A,days per week,1", "events": "E,1,,,2,,7A"}, "E meets on 2 days, against"),
        (
            {
                "lecturers": "Coach",
                "events": "E,1,Head,,2,none,7A\nF,1,Coach,,2,none,7A",
                "limits": "all lecturers,free periods,1,2",
            },
            "in period 2, the classes need at least 2 periods of teaching a week, but the lect",
        ),
        ({"relations": "A,same day,C\nC,same period,D\nA,different day,D"}, "be on different days"),
        ({"relations": "A,same day,C", "available": "A,Mon\nC,Tue"}, "but no day suits them all"),
        (
            {"relations": "A,same day,B", "limits": "Head,periods per day,1"},
            "events A and B must be on one day, but lecturer Head needs 2 periods for them",
        ),
        ({"relations": "A,straight after,D"}, "no day has such a stretch of periods for them"),
        ({"relations": "A,straight after,C\nA,before,C"}, "the precedences form a cycle"),
        ({"relations": "A,straight after,C\nB,straight after,C"}, "overlap, but lecturer Head"),
        ({"relations": "A,straight after,C\nA,straight after,D\nC,same period,D"}, "contradict"),
        (
            {"relations": "A,straight after,B", "limits": "Head,periods in a row,1"},
            "events B and A must follow straight after one another, which breaks the limit",
        ),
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


def test_blockers_name_the_limits_and_the_other_meetings(school):
    problem = school(events="E,1,Head,,3,none", limits="Head,periods per day,1")
    assert blockers(problem, Timetable([2, -1, 1, 0, 0, -1, -1], [1, -1, 2, 0, -1, -1, -1]))[1] == (
        "2 meetings of E are unplaced: each may start in 4 periods, but lecturer Head is busy in 2 "
        "and lecturer Head would break the limit 'periods per day 1' in 2 more"
    )
    problem = school(events="E,1,,,3,none", relations="A,same day,C")
    lines = blockers(problem, Timetable([-1, 0, -1, 0, 0, 2, -1], [-1, 1, -1, 0, -1, -1, -1]))
    assert lines[0].endswith("is free for it alone: it must go with event C")
    assert lines[2].endswith("4 periods, but another of its meetings has the day in 4")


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
