"""The hard constraints of the stemmed form, counted as ITC's tracks 1 and 2 count them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, triu

from etp_exp.problem.model import Bools, Ints, Relation
from etp_exp.problem.placement import Placement, Span
from etp_exp.problem.wording import counted, listing

Case = tuple[Iterable[int | np.integer], str]

_RULES = {
    Relation.DIFFERENT_PERIOD: "must not overlap",
    Relation.DIFFERENT_DAY: "must not be on the day of",
    Relation.SAME_PERIOD: "must start together with",
    Relation.BEFORE: "must be before",
    Relation.SAME_ROOM: "must be in the room of",
    Relation.DIFFERENT_ROOM: "must not be in the room of",
    Relation.SAME_DAY: "must be on the day of",
    Relation.STRAIGHT_AFTER: "must be straight after",
}


class Violations(NamedTuple):
    total: int
    cases: Iterator[Case]  # the events at fault, and a message


def general_constraints(at: Placement) -> dict[str, Violations]:
    """The violations of each hard constraint that the problem has."""
    problem = at.problem
    students = problem.participants.students
    terms = {"student_clashes": _clashes(at, students)}
    if "lecturer" in problem.participants.roles:
        lecturers = np.bincount(problem.participants.of_role("lecturer"), minlength=len(students))
        terms["lecturer_clashes"] = _clashes(at, lecturers)
    if len(problem.rooms):
        terms["room_clashes"] = _room_clashes(at)
        terms["unsuitable_rooms"] = _unsuitable_rooms(at)
        if not problem.events.exclusive.all():
            terms["overfull_rooms"] = _overfull_rooms(at)
        if not problem.rooms.open.all():
            terms["closed_rooms"] = _closed_rooms(at)
        if problem.domains.pairs:
            terms["unsuitable_pairs"] = _unsuitable_pairs(at)
    terms["unsuitable_slots"] = unsuitable_slots(at)
    for kind, pairs in problem.graph.relations.items():
        if len(pairs):
            terms["ordering" if kind is Relation.BEFORE else kind.value] = _related(at, kind, pairs)
    return terms


def _clashes(at: Placement, weights: Ints) -> Violations:
    """Per pair of overlapping events, the weights of the participants who attend both."""
    if at.load.data.max(initial=0) <= 1:
        return Violations(0, iter(()))
    problem, people = at.problem, at.problem.participants
    clashing_groups = at.load.max(axis=1).toarray().ravel() > 1
    affected = np.flatnonzero(clashing_groups[problem.groups.of_participant] & (weights > 0))
    attendance = people.attendance[affected].astype(np.int64)
    pairs = triu(attendance.T @ csr_array(attendance.multiply(weights[affected, None])), 1).tocoo()
    clashing = violated(
        Relation.DIFFERENT_PERIOD, problem.periods.day, at.span(pairs.row), at.span(pairs.col)
    )

    def cases() -> Iterator[Case]:
        attendees = attendance.tocsc()
        for a, b in zip(pairs.row[clashing], pairs.col[clashing], strict=True):
            both = affected[np.intersect1d(attendees[:, [a]].indices, attendees[:, [b]].indices)]
            yield clash(at, a, b, both)

    return Violations(pairs.data[clashing].sum(), cases())


def clash(at: Placement, a: np.integer, b: np.integer, both: Ints) -> Case:
    """The violation of two overlapping events that these participants attend."""
    people, named = at.problem.participants, both.tolist()
    if people.part_of is not None:  # a class that is wholly divided has no students of its own
        attending = np.flatnonzero(people.attendance[:, [a, b]].sum(axis=1) == 2).tolist()
        roles = {people.roles[p] == "lecturer" for p in named}
        named = people.outermost([p for p in attending if (people.roles[p] == "lecturer") in roles])
    who = " and ".join(
        listing(role, [people.names[p] for p in named if people.roles[p] == role])
        for role in dict.fromkeys(people.roles[p] for p in named)
    )
    when = at.period_label(max(at.start[a], at.start[b]))
    return (a, b), f"{at.problem.label(a, b)} are both in {when} and share {who}"


def _room_clashes(at: Placement) -> Violations:
    """Pairs of events that overlap in a room which one of them needs to itself."""
    exclusive = at.problem.events.exclusive
    events, followers = _room_overlaps(at, at.has_room)
    total = followers.sum() - _room_overlaps(at, at.has_room & ~exclusive)[1].sum()

    def cases() -> Iterator[Case]:
        for i in np.flatnonzero(followers):
            a, later = events[i], events[i + 1 : i + 1 + followers[i]]
            for b in later[exclusive[later] | exclusive[a]]:
                where = f"{at.room_label(a)} in {at.period_label(at.start[b])}"
                yield (a, b), f"{at.problem.label(a, b)} may not share {where}"

    return Violations(total, cases() if total else iter(()))


def _room_overlaps(at: Placement, chosen: Bools) -> tuple[Ints, Ints]:
    """The chosen events by room and start, and how many of the next ones each overlaps."""
    events = np.flatnonzero(chosen)
    events = events[np.lexsort((at.start[events], at.room[events]))]
    base = at.room[events] * len(at.problem.periods)
    reach = np.searchsorted(base + at.start[events], base + at.end[events])
    return events, reach - np.arange(len(events)) - 1


def _unsuitable_rooms(at: Placement) -> Violations:
    """Placed events whose room is too small, lacks a feature, is not theirs or is missing."""
    problem, named, needs_room = at.problem, at.problem.domains.named_rooms, at.problem.needs_room
    fitting = problem.domains.rooms[np.arange(len(at.room)), at.room]
    suitable = np.where(at.has_room, fitting, ~needs_room)
    events = np.flatnonzero(at.placed & ~suitable)

    def fault(event: np.integer) -> str:
        size, seats = problem.events.size[event], problem.rooms.capacity[at.room[event]]
        if not at.has_room[event]:
            return "has a period but no room"
        if not needs_room[event]:
            return f"takes no room, but is in {at.room_label(event)}"
        if named is not None and not named[event, at.room[event]]:
            own = listing("room", [problem.rooms.names[r] for r in np.flatnonzero(named[event])])
            return f"is in {at.room_label(event)}, but may use only {own}"
        if size > seats:
            return f"has {counted(size, 'student')}; {at.room_label(event)} seats {seats}"
        return f"needs a feature that {at.room_label(event)} lacks"

    return Violations(len(events), (((e,), f"{problem.label(e)} {fault(e)}") for e in events))


def _overfull_rooms(at: Placement) -> Violations:
    """Rooms and periods in which the events together need more seats than there are."""
    problem = at.problem
    events, periods = at.occupied
    seated = np.zeros((len(problem.rooms), len(problem.periods)), np.int64)
    np.add.at(seated, (at.room[events], periods), problem.events.size[events])
    overfull = np.argwhere(seated > problem.rooms.capacity[:, None])

    def cases() -> Iterator[Case]:
        for room, period in overfull:
            inside = events[(at.room[events] == room) & (periods == period)]
            yield (
                inside,
                f"{at.room_label(inside[0])} seats {problem.rooms.capacity[room]}, but holds "
                f"{seated[room, period]} in {at.period_label(period)}: {problem.label(*inside)}",
            )

    return Violations(len(overfull), cases())


def _closed_rooms(at: Placement) -> Violations:
    """Events whose room is closed in a period that they cover."""
    events, periods = at.occupied
    closed = ~at.problem.rooms.open[at.room[events], periods]
    faulty, first = np.unique(events[closed], return_index=True)
    cases = (
        (
            (e,),
            f"{at.problem.label(e)} is in {at.room_label(e)}, closed in {at.period_label(period)}",
        )
        for e, period in zip(faulty, periods[closed][first], strict=True)
    )
    return Violations(len(faulty), cases)


def _unsuitable_pairs(at: Placement) -> Violations:
    """Events that may have their period and may have their room, but not the two together."""
    domains = at.problem.domains
    events = [
        np.int64(event)
        for event, allowed in sorted((domains.pairs or {}).items())
        if at.has_room[event] and not allowed[at.start[event], at.room[event]]
        if domains.periods[event, at.start[event]] and domains.rooms[event, at.room[event]]
    ]

    def fault(event: np.integer) -> str:
        place = f"{at.room_label(event)} in {at.period_label(at.start[event])}"
        return f"{at.problem.label(event)} may not have {place}"

    return Violations(len(events), (((event,), fault(event)) for event in events))


def unsuitable_slots(at: Placement) -> Violations:
    """Events that start in a period outside their domain."""
    allowed = at.problem.domains.periods[np.arange(len(at.start)), at.start]
    events = np.flatnonzero(at.placed & ~allowed)
    cases = (
        (
            (e,),
            f"{at.problem.label(e)} may not start in {at.period_label(at.start[e])}{_cause(at, e)}",
        )
        for e in events
    )
    return Violations(len(events), cases)


def _cause(at: Placement, event: np.integer) -> str:
    """Why an event may not start where it does, if known, as the end of a message."""
    day, people = at.problem.periods.day, at.problem.participants
    start, length = at.start[event], at.problem.events.length[event]
    if np.count_nonzero(day[start:] == day[start]) < length:
        return f": its {length} periods run past the end of the day"
    if people.available is not None:
        attendees = people.attendance[:, [event]].nonzero()[0]
        for absent in attendees[~people.available[attendees, start : start + length].all(axis=1)]:
            return f": {people.label(absent)} is unavailable"
    return ""


def violated(kind: Relation, day: Ints, first: Span, second: Span) -> Bools:
    """Whether two events, each given by its start and end, break a relation in time."""
    (a_start, a_end), (b_start, b_end) = first, second
    match kind:
        case Relation.DIFFERENT_PERIOD:
            return (a_start < b_end) & (b_start < a_end)
        case Relation.DIFFERENT_DAY:
            return day[a_start] == day[b_start]
        case Relation.SAME_PERIOD:
            return a_start != b_start
        case Relation.SAME_DAY:
            return day[a_start] != day[b_start]
        case Relation.STRAIGHT_AFTER:
            return (a_start != b_end) | (day[a_start] != day[b_start])
        case _:
            return a_end > b_start


def _related(at: Placement, kind: Relation, pairs: Ints) -> Violations:
    """Pairs of placed events that break a relation."""
    a, b = pairs.T
    if kind in (Relation.SAME_ROOM, Relation.DIFFERENT_ROOM):
        together = at.room[a] == at.room[b]
        broken = at.has_room[a] & at.has_room[b] & (together == (kind is Relation.DIFFERENT_ROOM))
    else:
        broken = violated(kind, at.problem.periods.day, at.span(a), at.span(b))
    faulty = pairs[broken & at.placed[a] & at.placed[b]]

    def located(event: np.integer) -> str:
        room = f", {at.room_label(event)}" if at.has_room[event] else ""
        return f"{at.problem.label(event)} ({at.period_label(at.start[event])}{room})"

    def message(x: np.integer, y: np.integer) -> str:
        names, periods = at.problem.events.names, at.problem.periods
        if kind is Relation.DIFFERENT_DAY and names[x] == names[y]:
            first, second = (periods.names[start] for start in sorted(at.start[[x, y]]))
            return f"event {names[x]} meets twice in a day: in periods {first} and {second}"
        return f"{located(x)} {_RULES[kind]} {located(y)}"

    return Violations(len(faulty), (((x, y), message(x, y)) for x, y in faulty))
