"""Made-up XHSTT archives: a small one by hand, and random ones with every kind of constraint."""

import numpy as np

from etp_exp.xhstt import NONE, HighSchool, Piece, SchoolTimetable

FUNCTIONS = ("Linear", "Quadratic", "Step")


def tag(name, *children, **attributes):
    given = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{given}>{''.join(map(str, children))}</{name}>\n"


def references(kind, *ids):
    return tag(f"{kind}s", *(tag(kind, Reference=id) for id in ids))


def bounds(least, most, suffix=""):
    return tag(f"Minimum{suffix}", least) + tag(f"Maximum{suffix}", most)


def constraint(kind, applies_to, *fields, id=None, required=False, weight=1, function="Linear"):
    head = tag("Required", str(required).lower()) + tag("Weight", weight)
    head += tag("CostFunction", function) + tag("AppliesTo", applies_to)
    return tag(f"{kind}Constraint", head, *fields, Id=id or kind)


def open_slot(role, type, *more):
    return tag("Resource", tag("Role", role), tag("ResourceType", Reference=type), *more)


def event(id, duration, resources=(), slots="", groups=(), more=""):
    preassigned = "".join(tag("Resource", Reference=resource) for resource in resources)
    return tag(
        "Event",
        tag("Name", id),
        tag("Duration", duration),
        more,
        tag("Resources", preassigned, slots),
        references("EventGroup", "all", *groups),
        Id=id,
    )


def instance(events, constraints, *, days=2, periods=3, each=2, groups=(), id="tiny"):
    """Times t0, t1, ... in days d0, d1, ...; and `each` of Teacher0, Class0, Room0, ..."""
    types = {"Teacher": "Teachers", "Class": "Classes", "Room": "Rooms"}
    time_groups = [tag("Day", Id=f"d{day}") for day in range(days)]
    time_groups += [tag("TimeGroup", Id=name) for name in ("week", "firsts")]
    times = [
        tag(
            "Time",
            tag("Day", Reference=f"d{time // periods}"),
            references("TimeGroup", "week", *([] if time % periods else ["firsts"])),
            Id=f"t{time}",
        )
        for time in range(days * periods)
    ]
    resources = [
        tag(
            "Resource",
            tag("ResourceType", Reference=type),
            references("ResourceGroup", types[type]),
            Id=f"{type}{number}",
        )
        for type in types
        for number in range(each)
    ]
    resource_groups = (
        tag("ResourceGroup", tag("ResourceType", Reference=type), Id=types[type]) for type in types
    )
    event_groups = (tag("EventGroup", Id=group) for group in ("all", *groups))
    return tag(
        "Instance",
        tag("Times", tag("TimeGroups", *time_groups), *times),
        tag(
            "Resources",
            tag("ResourceTypes", *(tag("ResourceType", Id=type) for type in types)),
            tag("ResourceGroups", *resource_groups),
            *resources,
        ),
        tag("Events", tag("EventGroups", *event_groups), *events),
        tag("Constraints", *constraints),
        Id=id,
    )


def archive(*instances, solutions=()):
    groups = (tag("SolutionGroup", one, Id=f"past{n}") for n, one in enumerate(solutions))
    return tag(
        "HighSchoolTimetableArchive", tag("Instances", *instances), tag("SolutionGroups", *groups)
    )


def read(folder, text, **options):
    path = folder / "school.xml"
    path.write_text(text, encoding="utf-8")
    return HighSchool.read(path, **options)


def random_school(seed, each=4):
    """All 16 kinds, each under all three cost functions, hard or soft by chance."""
    rng = np.random.default_rng(seed)
    days, periods, count = 4, 5, 24

    def some(prefix, size, number):
        return [f"{prefix}{n}" for n in rng.choice(size, number, replace=False)]

    def limits(highest, suffix=""):
        return bounds(*sorted(rng.integers(highest + 1, size=2)), suffix)

    events = []
    for number in range(count):
        duration = 1 + number // 2 % 4 if number % 5 else 2
        resources = some("Class", each, 1 + number % 3 // 2)
        slots = open_slot("room", "Room") if number % 3 else ""
        if number % 4 == 0:
            slots += open_slot("teacher", "Teacher", tag("Workload", rng.integers(5)))
        elif number % 4 == 1:
            slots += tag("Resource", tag("Role", "teacher"), Reference=some("Teacher", each, 1)[0])
        else:
            resources += some("Teacher", each, 1)
        more = tag("Workload", 5) if number % 6 == 0 else ""
        more += tag("Time", Reference="t3") if number in (9, 20) else ""
        groups = (f"pair{number // 2}", f"course{number % 5}")
        events.append(event(f"e{number}", duration, resources, slots, groups, more))

    all_days = [f"d{day}" for day in range(days)]
    time_lists = (all_days, ["week"], ["firsts", "d1", "d1"], ["firsts"], all_days)

    def rules():
        on_events = references("Event", *some("e", count, 12), "e1", "e1")
        courses = references("EventGroup", *some("course", 5, 3))
        people = references("Resource", *some("Teacher", each, 3), *some("Class", each, 3))
        everyone = people + references("ResourceGroup", "Rooms")
        times = references("Time", *some("t", days * periods, 4))
        spread = (tag("TimeGroup", limits(2), Reference=group) for group in (*all_days, "firsts"))
        first, second = some("e", count, 2)
        ends = tag("FirstEvent", Reference=first), tag("SecondEvent", Reference=second)
        pair = tag("EventPair", *ends, tag("MinSeparation", 1), tag("MaxSeparation", 6))
        role = tag("Role", rng.choice(["room", "teacher"]))
        yield "AssignResource", references("EventGroup", "all"), role
        yield "AssignTime", on_events
        yield (
            "SplitEvents",
            on_events,
            bounds(1, rng.integers(1, 4), "Duration"),
            limits(3, "Amount"),
        )
        yield "DistributeSplitEvents", on_events, tag("Duration", 2), limits(2)
        yield "PreferResources", on_events, references("Resource", *some("Room", each, 3)), role
        length = tag("Duration", 2) if rng.integers(2) else ""
        yield "PreferTimes", on_events, references("TimeGroup", *all_days[1:]), times, length
        yield "AvoidSplitAssignments", references("EventGroup", *some("pair", 12, 3)), role
        yield "SpreadEvents", courses, tag("TimeGroups", *spread)
        yield "LinkEvents", references("EventGroup", *some("pair", 12, 2))
        yield "OrderEvents", tag("EventPairs", pair)
        yield "AvoidClashes", everyone
        yield "AvoidUnavailableTimes", everyone, references("Time", *some("t", days * periods, 2))
        for kind in ("LimitIdleTimes", "ClusterBusyTimes", "LimitBusyTimes"):
            for groups in rng.choice(len(time_lists), 2):
                yield kind, people, references("TimeGroup", *time_lists[groups]), limits(3)
        yield "LimitWorkload", references("ResourceGroup", "Teachers"), limits(14)

    constraints = [
        constraint(
            *rule,
            id=f"{function}{number}",
            required=bool(rng.integers(2)),
            weight=rng.integers(1, 5),
            function=function,
        )
        for function in FUNCTIONS
        for number, rule in enumerate(rules())
    ]
    groups = [f"pair{n}" for n in range(count // 2)] + [f"course{n}" for n in range(5)]
    return archive(
        instance(events, constraints, days=days, periods=periods, each=each, groups=groups)
    )


def random_timetable(problem, rng):
    """Any split, with some starts and slots left empty, and some of a duration left out."""
    pieces = []
    for number, event in enumerate(problem.events):
        left = event.duration
        while left and rng.random() < 0.9:
            duration = int(rng.integers(1, left + 1))
            start = int(rng.integers(NONE, len(problem.times) - duration + 1))
            choices = [
                [NONE, *(n for n, one in enumerate(problem.resources) if one.type == slot.type)]
                for slot in event.open_slots
            ]
            resources = tuple(int(rng.choice(choice)) for choice in choices)
            pieces.append(Piece(number, duration, start if event.time == NONE else NONE, resources))
            left -= duration
    return SchoolTimetable.of(pieces)
