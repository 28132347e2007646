"""Each kind of constraint on a case that is small enough to work out by hand."""

import pytest

from etp_exp.kit import InputError
from etp_exp.xhstt import NONE, Piece, SchoolTimetable
from tests.xhstt.made_up import (
    archive,
    bounds,
    constraint,
    event,
    instance,
    open_slot,
    read,
    references,
    tag,
)

ROOM0, ROOM1 = 4, 5
EVENTS = [
    event("maths", 4, ["Teacher0", "Class0"], open_slot("room", "Room", tag("Workload", 3))),
    event("art", 2, ["Teacher0", "Class1"]),
    event("music", 1, ["Teacher1"]),
]
# Two days of five times. Teacher0 is busy at 0, 1 (twice), 2 and 4, and at 9.
TIMETABLE = SchoolTimetable.of(
    [
        Piece(0, 2, 0, (ROOM0,)),
        Piece(0, 1, 4, (ROOM1,)),
        Piece(0, 1, 9, (NONE,)),
        Piece(1, 2, 1),
    ]
)
ALL, MATHS = references("EventGroup", "all"), references("Event", "maths")
TEACHER, DAYS = references("Resource", "Teacher0"), references("TimeGroup", "d0", "d1")
ROOM = tag("Role", "room")


def ordered(first, second, *separation):
    events = tag("FirstEvent", Reference=first), tag("SecondEvent", Reference=second)
    return tag("EventPairs", tag("EventPair", *events, *separation))


def spread(least, most):
    days = (tag("TimeGroup", bounds(least, most), Reference=day) for day in ("d0", "d1"))
    return tag("TimeGroups", *days)


CASES = [
    (1, "AssignResource", ALL, ROOM),
    (1, "AssignTime", ALL),
    (4, "SplitEvents", MATHS, bounds(2, 2, "Duration"), bounds(1, 1, "Amount")),
    (2, "DistributeSplitEvents", MATHS, tag("Duration", 2), bounds(3, 3)),
    (2, "PreferResources", ALL, references("Resource", "Room1"), ROOM),
    (3, "PreferTimes", MATHS, references("Time", "t4")),
    (1, "PreferTimes", MATHS, references("Time", "t4"), tag("Duration", 1)),
    (1, "AvoidSplitAssignments", ALL, ROOM),
    (2, "SpreadEvents", ALL, spread(0, 1)),
    (2, "SpreadEvents", ALL, spread(3, 3)),
    (5, "LinkEvents", ALL),
    (3, "OrderEvents", ordered("art", "maths")),
    (5, "OrderEvents", ordered("art", "maths", tag("MinSeparation", 2))),
    (0, "OrderEvents", ordered("maths", "music")),
    (1, "AvoidClashes", TEACHER),
    (
        3,
        "AvoidUnavailableTimes",
        TEACHER,
        references("TimeGroup", "d1"),
        references("Time", "t1", "t2"),
    ),
    (1, "LimitIdleTimes", TEACHER, DAYS, bounds(0, 0)),
    (2, "LimitIdleTimes", TEACHER, DAYS, bounds(3, 4)),
    (2, "ClusterBusyTimes", TEACHER, DAYS, bounds(0, 0)),
    (3, "LimitBusyTimes", TEACHER, DAYS, bounds(2, 2)),
    (0, "LimitBusyTimes", references("Resource", "Class1"), DAYS, bounds(2, 2)),
    (2, "LimitWorkload", references("Resource", "Room0"), bounds(0, 0)),
    (2, "LimitWorkload", references("Resource", "Room1"), bounds(2, 2)),
    (1, "LimitWorkload", references("Resource", "Teacher1"), bounds(0, 0)),
]


def school(folder, *constraints):
    return read(folder, archive(instance(EVENTS, constraints, periods=5)))


@pytest.mark.parametrize("case", CASES, ids=[case[1] for case in CASES])
def test_the_cost_function_applies_to_the_whole_deviation(tmp_path, case):
    deviation, kind, *rule = case
    problem = school(
        tmp_path,
        constraint(kind, *rule, id="a", required=True, weight=3),
        constraint(kind, *rule, id="b", weight=100, function="Quadratic"),
        constraint(kind, *rule, id="c", weight=7, function="Step"),
    )
    verdict = problem.check(TIMETABLE)
    assert verdict.hard == {kind: 3 * deviation}
    assert verdict.soft == {kind: 100 * deviation**2 + 7 * min(deviation, 1)}
    assert (verdict.infeasibility, verdict.objective) == (3 * deviation, verdict.soft[kind])


def test_a_point_that_is_reached_twice_counts_twice(tmp_path):
    twice = references("ResourceGroup", "Teachers") + TEACHER
    assert school(tmp_path, constraint("AvoidClashes", twice)).check(TIMETABLE).objective == 2


def test_a_violation_names_its_constraint_and_its_event_or_resource(tmp_path):
    problem = school(
        tmp_path,
        constraint("AssignTime", ALL, id="timed", required=True),
        constraint("AvoidClashes", TEACHER, id="alone", required=True, weight=5),
    )
    untimed, clash = problem.check(TIMETABLE).violations
    assert (untimed.constraint, untimed.events) == ("AssignTime", ("music",))
    assert untimed.message.startswith("AssignTime 'timed' at event 'music': periods without a time")
    assert clash.message.startswith("AvoidClashes 'alone' at resource 'Teacher0'")
    assert clash.message.endswith("1 (cost 5)")


@pytest.mark.parametrize(
    ("piece", "cause"),
    [
        (Piece(3, 1), "no event number 3"),
        (Piece(0, 0), "must be 1 or more"),
        (Piece(0, 1, 10), "no time number 10"),
        (Piece(0, 1, 0, (6,)), "no resource number 6"),
        (Piece(1, 1, 0, (ROOM0,)), "1 resources for 0 open slots"),
    ],
)
def test_a_malformed_timetable_has_no_cost(tmp_path, piece, cause):
    with pytest.raises(InputError, match=cause):
        school(tmp_path).check(SchoolTimetable.of([piece]))
