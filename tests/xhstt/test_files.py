"""Reading and writing archives."""

import pickle
import re

import numpy as np
import pytest

import etp_exp
from etp_exp.kit import InputError
from etp_exp.xhstt import HighSchool, Piece, SchoolTimetable
from tests.xhstt import made_up
from tests.xhstt.made_up import (
    archive,
    constraint,
    event,
    instance,
    open_slot,
    read,
    references,
    tag,
)

TEACHER = tag("Resource", tag("Role", "teacher"), Reference="Teacher0")
EVENTS = [
    event("maths", 3, ["Class0"], TEACHER + open_slot("room", "Room")),
    event("assembly", 1, ["Class0"], more=tag("Time", Reference="t0")),
]
RULES = [
    constraint("AssignTime", references("EventGroup", "all"), required=True),
    constraint("AvoidClashes", references("Resource", "Class0"), required=True),
]
SCHOOL = instance(EVENTS, RULES)


def piece(name, duration=None, time=None, *roles):
    filled = (tag("Resource", tag("Role", role), Reference=who) for role, who in roles)
    return tag(
        "Event",
        "" if duration is None else tag("Duration", duration),
        tag("Time", Reference=time) if time else "",
        tag("Resources", *filled),
        Reference=name,
    )


def solution(*pieces, of="tiny"):
    return tag("Solution", tag("Events", *pieces), Reference=of)


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


@pytest.fixture
def problem(tmp_path):
    return read(tmp_path, archive(SCHOOL))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('Reference="Class0"', 'Reference="Class9"', "'maths': unknown resource 'Class9'"),
        ('Reference="d1"', 'Reference="d7"', "'t3': unknown time group 'd7'"),
        ('Id="t1"', 'Id="t0" ', "'t0': this id is defined twice"),
        ("<Duration>3", "<Duration>0", "'maths': its text must be a whole number from 1"),
        ("<Duration>3", "<Duration>99999", "from 1 to 2000"),
        ("<Weight>1", "<Weight>1001", "'AssignTime': its text must be a whole number from 0"),
        ("<Required>true", "<Required>yes", "must be true or false"),
        ("<CostFunction>Linear", "<CostFunction>Sum", "since XHSTT-2014, not 'Sum'"),
        ("<Resource><Role>room", "<Resource><Role>teacher", "'teacher' is given twice"),
        ("<Resource><Role>room", "<Resource><Role> ", "it needs a <Role>"),
        ("Constraints>", "Constraint>", "'tiny': unknown element 'Constraint'"),
        ("<Weight>1", "<AllowZero/><Weight>1", "'AssignTime': unknown element 'AllowZero'"),
        ('<Time Reference="t0"></Time>', "<time/>", "'assembly': unknown element 'time'"),
        ("AssignTimeConstraint", "StudentChoiceConstraint", "none of XHSTT's 16 kinds"),
    ],
)
def test_a_malformed_instance_gets_the_line_the_id_and_the_cause(tmp_path, old, new, cause):
    text = archive(SCHOOL).replace(old, new)
    with pytest.raises(InputError, match=re.escape(cause)) as error:
        read(tmp_path, text)
    assert f"school.xml, line {line_of(text, new)}:" in str(error.value)


def test_a_constraint_that_applies_to_the_wrong_things_is_refused(tmp_path):
    wrong = constraint("AvoidClashes", references("Event", "maths"))
    with pytest.raises(InputError, match="applies to <ResourceGroups> and <Resources>"):
        read(tmp_path, archive(instance(EVENTS, [wrong])))


def test_an_instance_with_too_many_times_is_refused(tmp_path):
    with pytest.raises(InputError, match="at most 2,000"):
        read(tmp_path, archive(instance(EVENTS, RULES, days=1, periods=2001)))


@pytest.mark.parametrize(
    ("pieces", "cause"),
    [
        ([piece("latin")], "unknown event 'latin'"),
        ([piece("maths", 1, "t9")], "unknown time 't9'"),
        ([piece("maths", 1, "t1").replace("Time", "Start")], "unknown element 'Start'"),
        ([piece("maths", 0)], "a whole number from 1"),
        ([piece("maths", 2), piece("maths", 2)], "'maths': its pieces last longer"),
        ([piece("maths", 2, "t5")], "'maths': a piece of duration 2 at 't5' runs past"),
        ([piece("assembly", 1, "t1")], "'assembly': it is preassigned 't0', not 't1'"),
        ([piece("maths", 1, "t1", ("desk", "Room0"))], "'maths' has no role 'desk'"),
        ([piece("maths", 1, "t1", *[("room", "Room0")] * 2)], "'room' is given twice"),
        ([piece("maths", 1, "t1", ("room", "Class1"))], "'room' needs the type 'Room'"),
        ([piece("maths", 1, "t1", ("teacher", "Teacher1"))], "is preassigned 'Teacher0'"),
    ],
)
def test_a_malformed_solution_gets_the_line_and_the_cause(problem, pieces, cause):
    with pytest.raises(InputError, match=rf"line \d+: .*{re.escape(cause)}"):
        problem.parse_solution(archive(solutions=[solution(*pieces)]))


def test_what_a_solution_leaves_out_is_implied(problem):
    given = solution(piece("maths", 2, "t2", ("teacher", "Teacher0")))
    timetable = problem.parse_solution(archive(solutions=[given]))
    assert timetable == SchoolTimetable.of([Piece(0, 2, 2), Piece(0, 1), Piece(1, 1, 0)])


def test_of_several_solutions_the_best_of_this_instance_is_read(problem):
    clashing, free = (solution(piece("maths", 3, start)) for start in ("t0", "t1"))
    text = archive(solutions=[clashing, free + clashing, solution(piece("latin"), of="other")])
    assert problem.check(problem.parse_solution(text)).feasible
    assert [len(group) for group in problem.solutions_in(text).values()] == [1, 2]
    with pytest.raises(InputError, match="no solution of the instance 'tiny'"):
        problem.parse_solution(archive(SCHOOL))


def test_a_solutions_file_holds_its_instance_and_reads_back(tmp_path):
    problem = read(tmp_path, made_up.random_school(0).replace('"e1"', '"é &amp; &lt;1&gt;"'))
    timetable = made_up.random_timetable(problem, np.random.default_rng(0))
    text = problem.format_solution(timetable)
    assert read(tmp_path, text) == problem
    assert problem.check(problem.parse_solution(text)).soft == problem.check(timetable).soft
    assert problem.format_solution(problem.parse_solution(text)) == text


def test_no_solver_can_see_the_past_timetables(tmp_path, problem):
    with_past = read(tmp_path, archive(SCHOOL, solutions=[solution(piece("maths", 3, "t1"))]))
    assert pickle.dumps(with_past) == pickle.dumps(problem)
    assert "Solution" not in with_past.format_instance()


def test_an_archive_of_several_instances_is_read_one_at_a_time(tmp_path):
    text = archive(SCHOOL, instance(EVENTS[:1], RULES, id="other"))
    with pytest.raises(InputError, match="choose from tiny, other"):
        read(tmp_path, text)
    assert len(read(tmp_path, text, instance="other").events) == 1
    assert HighSchool.instances_in(tmp_path / "school.xml") == ["tiny", "other"]


def test_a_file_is_recognised_as_windows_saves_it(tmp_path, problem):
    path = tmp_path / "saved.xml"
    path.write_text(archive(SCHOOL), encoding="utf-8-sig", newline="\r\n")
    assert etp_exp.read(path) == problem


def test_describe_counts_what_there_is_to_decide(problem):
    expected = {"times": 6, "resources_Room": 2, "duration": 4, "open_slots": 1}
    assert expected.items() <= problem.describe().items()


def test_the_view_has_a_week_for_each_resource_and_shows_a_piece_across_two_days(problem):
    page = problem.format_view(SchoolTimetable.of([Piece(0, 3, 2, (5,))]))
    assert all(resource.name in page for resource in problem.resources)
    assert len(re.findall(r">\s*maths\s*<", page)) == 2 * 3  # a class, a teacher and a room
