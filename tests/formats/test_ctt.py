import json

import numpy as np
import pytest

from etp_exp import InputError, Timetable, check, read, read_timetable
from etp_exp.cli import main
from etp_exp.datasets.generators import generate
from etp_exp.formats import content_hash, format_timetable, parse_timetable
from etp_exp.problem.diagnosis import blockers, impossibilities

TERM = """Name: Small
Courses: 3
Rooms: 2
Days: 2
Periods_per_day: 3
Curricula: 1
Min_Max_Daily_Lectures: 2 2
UnavailabilityConstraints: 1
RoomConstraints: 1

COURSES:
alg ada 3 2 30 1
bio ben 1 2 10 0
geo ada 1 1 0 0

ROOMS:
big 25 0
lab 10 1

CURRICULA:
one 2 alg bio

UNAVAILABILITY_CONSTRAINTS:
bio 1 2

ROOM_CONSTRAINTS:
alg lab

END.
"""
SOLUTION = "alg big 0 0\nalg lab 0 1\nalg big 1 0\nbio lab 1 2\ngeo lab 0 2\n"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "small.ectt").write_text(TERM)
    return tmp_path / "small.ectt"


@pytest.mark.parametrize(
    ("formulation", "soft"),
    [
        ("UD1", {"min_working_days": 5, "isolated_lectures": 2}),
        ("UD2", {"min_working_days": 5, "isolated_lectures": 4, "room_stability": 1}),
        ("UD3", {"windows": 4, "student_load": 0, "room_suitability": 3}),
        ("UD4", {"min_working_days": 1, "windows": 1, "student_load": 0, "double_lectures": 2}),
        (
            "UD5",
            {"min_working_days": 5, "isolated_lectures": 2, "windows": 2}
            | {"student_load": 0, "travel_distance": 2},
        ),
    ],
)
def test_each_formulation_has_its_terms_and_weights(path, formulation, soft):
    problem = read(path, formulation=formulation)
    verdict = check(problem, parse_timetable(problem, SOLUTION))
    assert verdict.soft == {"room_capacity": 30, **soft}
    assert verdict.hard.get("room_suitability") == (1 if formulation == "UD4" else None)


def test_each_violation_is_named(path):
    problem = read(path, formulation="UD4")
    text = "alg lab 0 0\nalg big 0 1\nalg big 1 0\nalg big 1 2\nbio big 1 2\n"
    timetable = parse_timetable(problem, text)
    assert [violation.message for violation in check(problem, timetable).violations] == [
        "course alg has 3 lectures, so that in period 2 of day 1 is one too many",
        "lectures bio#1 and alg#extra are both in period 2 of day 1 and share curriculum one",
        "lecture bio#1 may not start in period 2 of day 1",
        "lectures bio#1 and alg#extra may not share room big in period 2 of day 1",
        "lecture alg#1 is in room lab, which does not suit its course",
        "lecture geo#1 is unplaced",
    ]
    assert parse_timetable(problem, format_timetable(problem, timetable)) == timetable


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("gep lab 0 2", "unknown course 'gep'; did you mean 'geo'?"),
        ("geo hall 0 2", "unknown room 'hall'"),
        ("geo lab 2 0", "the day must be from 0 to 1, not 2"),
        ("geo lab 0 3", "the period must be from 0 to 2, not 3"),
        ("alg lab 0 0", "course alg is in that period on line 1 too"),
        ("Cost 5", "expected `course room day period`"),
    ],
)
def test_a_line_that_is_no_lecture_is_named_and_skipped(path, caplog, line, cause):
    problem = read(path)
    timetable = parse_timetable(problem, SOLUTION.replace("geo lab 0 2", line), "a.sol")
    assert f"a.sol, line 5: {cause}" in caplog.text
    assert timetable.placed.tolist() == [True] * 4 + [False]


def test_a_solution_of_another_instance_is_refused(path):
    with pytest.raises(InputError, match=r"line 1: unknown course 'c1'.*no line is a lecture"):
        parse_timetable(read(path), "c1 big 0 0\n")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Courses: 3", "Courses: 4", "line 2: Courses is 4, but COURSES has 3 lines"),
        ("RoomConstraints: 1", "RoomConstraints: 0", "line 9: .* ROOM_CONSTRAINTS has 1 line"),
        ("one 2", "one 3", "line 21: curriculum one lists 2 courses, but its count is 3"),
        ("2 alg bio", "2 alg bi", "line 21: unknown course 'bi'; did you mean 'bio'"),
        ("bio 1 2", "bio 1 3", "line 24: the period must be from 0 to 2, not 3"),
        ("bio 1 2", "bio 2 2", "line 24: the day must be from 0 to 1, not 2"),
        ("alg lab", "alg hall", "line 27: unknown room 'hall'"),
        ("geo ada", "alg ada", "line 14: course alg is on line 12 already"),
        ("big 25 0", "big 25", "line 17: expected `room capacity site`"),
        ("30 1", "many 1", "line 12: students must be a whole number"),
        ("Days: 2\n", "", "the header lacks `Days:`"),
        ("Days: 2", "Days: 2000", "line 4: 6,000 periods is beyond the limit"),
        ("Days:", "Day:", "line 4: unknown key 'Day'; did you mean 'Days'"),
        ("ROOMS:", "ROOM:", "line 16: unknown section 'ROOM'"),
        ("END.", "", "is the file cut short"),
        ("END.", "END.\nalg big", "line 30: 'alg big' comes after"),
    ],
)
def test_a_bad_file_gets_the_line_and_the_cause(path, edit, old, new, message):
    edit(path, old, new)
    with pytest.raises(InputError, match=rf"small\.ectt.*{message}"):
        read(path)


def test_spacing_line_ends_and_the_name_are_not_content(path, essence):
    other = path.with_name("OTHER.ECTT")
    other.write_text(TERM.replace(" ", " \t").replace("Small", "B"), "utf-16", newline="\r\n")
    assert content_hash(other) == content_hash(path)
    assert essence(read(other)) == essence(read(path))


def test_a_formulation_needs_its_data(sample, tmp_path):
    plain, _ = generate("ctt", tmp_path / "a.ctt")
    for file, formulation, message in [
        (plain, "UD3", "UD3 needs the extended data"),
        (plain, "UD6", "unknown formulation 'UD6'"),
        (sample("tim")[0], "UD2", r"only \.ctt and \.ectt"),
    ]:
        with pytest.raises(InputError, match=message):
            read(file, formulation=formulation)


@pytest.mark.parametrize("sizes", [{}, {"events": 50, "rooms": 2}, {"events": 1, "curricula": 0}])
def test_the_planted_timetable_is_feasible(tmp_path, sizes):
    for name, formulation in [("a.ctt", "UD2"), ("b.ectt", "UD4"), ("b.ectt", "UD5")]:
        path, planted = generate("ctt", tmp_path / name, **sizes)
        problem = read(path, formulation=formulation)
        assert problem.synthetic and len(problem.events) == sizes.get("events", 120)
        assert check(problem, read_timetable(problem, planted)).feasible
        assert not impossibilities(problem)


def unavailable(path, courses, periods):
    rows = [f"{course} {p // 3} {p % 3}" for course in courses for p in periods]
    text = TERM.replace("bio 1 2", "\n".join(rows))
    path.write_text(text.replace("tyConstraints: 1", f"tyConstraints: {len(rows)}"))


def test_lectures_that_cannot_be_placed_are_explained(path, edit):
    unavailable(path, ["alg"], range(4))
    problem = read(path)
    assert impossibilities(problem) == [
        "curriculum one has 3 lectures of course alg, which may use only 2 periods"
    ]
    timetable = parse_timetable(problem, "alg lab 1 1\nalg lab 1 2\nbio lab 0 0\n")
    assert blockers(problem, timetable) == [
        "lecture alg#3 is unplaced: it may start in 2 periods, but curriculum one is busy in 2",
        "lecture geo#1 is unplaced, though period 0 of day 0 is free for it",
    ]
    edit(path, "alg lab", "alg lab\nalg big")
    edit(path, "RoomConstraints: 1", "RoomConstraints: 2")
    problem = read(path, formulation="UD4")
    assert "lecture alg#1 fits no room" in impossibilities(problem)
    assert blockers(problem, Timetable.empty(5))[0] == "lecture alg#1 is unplaced: it fits no room"


def test_periods_with_too_few_rooms_are_explained(path, edit):
    unavailable(path, ["bio", "geo"], range(5))
    for old, new in [("Rooms: 2", "Rooms: 1"), ("big 25 0\n", "")]:
        edit(path, old, new)
    assert impossibilities(read(path)) == [
        "2 lectures of courses bio and geo may use only 1 period, which 1 room cannot hold"
    ]


def test_a_room_that_is_too_small_blocks_no_lecture(path):
    (reason, *_) = blockers(read(path), Timetable(np.full(5, -1), np.full(5, -1)))
    assert reason == "lecture alg#1 is unplaced, though period 0 of day 0 is free for it"


def test_check_and_describe_take_the_formulation(path, capsys):
    path.with_suffix(".sol").write_text(SOLUTION.replace("1 2", "1 1"))
    for formulation, status in [("ud3", 0), ("UD4", 1)]:
        arguments = ["check", str(path), str(path.with_suffix(".sol")), "--json"]
        assert main([*arguments, "--formulation", formulation]) == status
        assert json.loads(capsys.readouterr().out)["formulation"] == formulation.upper()
    assert main(["describe", str(path), "--formulation", "UD4", "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)[str(path)]
    assert [facts[k] for k in ("events", "courses", "curricula", "lecturers")] == [5, 3, 1, 2]
    assert facts["room_suitability"] == 7 / 5
