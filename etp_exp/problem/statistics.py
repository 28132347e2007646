"""The sizes and densities by which papers describe instances."""

from collections import defaultdict

import numpy as np

from etp_exp.problem.model import Relation
from etp_exp.problem.problem import Problem
from etp_exp.problem.terms.institutions._limit import Limit
from etp_exp.problem.terms.institutions.preferences import Preferences


def describe(problem: Problem) -> dict[str, str | int | float | None]:
    """A flat, JSON-ready summary. The room figures are None for a problem without rooms."""
    events, rooms = len(problem.events), len(problem.rooms)
    in_rooms = int(problem.needs_room.sum())
    students = int(problem.participants.students.sum())
    facts: dict[str, str | int | float | None] = {
        "name": problem.name,
        "format": problem.format,
        "synthetic": problem.synthetic,
        "events": events,
        "rooms": rooms,
        "features": problem.rooms.features,
        "days": len(problem.periods.day_names),
        "periods": len(problem.periods),
        "students": students,
        "lecturers": problem.participants.roles.count("lecturer"),
        "groups": int(np.count_nonzero(problem.groups.students)),
        "enrolments": int(
            problem.participants.attendance.sum(axis=1) @ problem.participants.students
        ),
        "relations": sum(map(len, problem.graph.relations.values())),
        "conflict_density": _conflicting_pairs(problem) / events**2,
        "room_size": float(problem.rooms.capacity.mean()) if rooms else None,
        "room_suitability": float(problem.domains.rooms.sum() / in_rooms) if in_rooms else None,
        "period_unavailability": float(1 - problem.domains.periods.mean()),
        "stemming_seconds": problem.stemming_seconds,
    }
    if problem.courses:  # its files count the students of each course, and know no single one
        facts |= {
            "students": None,
            "enrolments": int(problem.events.size.sum()),
            "courses": len(problem.courses.names),
            "curricula": problem.participants.roles.count("curriculum"),
            "formulation": problem.formulation,
        }
    return facts | rules(problem)


def rules(problem: Problem) -> dict[str, int]:
    """How often an institution uses each of its rules, if it does. A limit counts its people."""
    events, named, part_of = (
        problem.events,
        problem.domains.named_rooms,
        problem.participants.part_of,
    )
    first, relations = events.first_meeting == np.arange(len(events)), problem.graph.relations
    choices = np.full(len(events), -1) if named is None else named.sum(axis=1)
    counts = {
        "events_with_meetings": np.sum(first & (events.meetings > 1)),
        "events_with_named_rooms": np.sum(first & (choices > 0) & (choices < len(problem.rooms))),
        "events_with_no_room": np.sum(first & (choices == 0)),
        "subgroups": 0 if part_of is None else np.sum(part_of >= 0),
        **{
            kind.value: len(relations[kind])
            for kind in (Relation.SAME_DAY, Relation.STRAIGHT_AFTER)
        },
        "preferences": sum(len(t.price) for t in problem.objective if isinstance(t, Preferences)),
    }
    people = defaultdict[str, set[int]](set)
    for term in problem.objective:
        if isinstance(term, Limit):
            people[f"{'hard' if term.hard else 'soft'}_{term.name}"].update(term.times.nonzero()[0])
    found = counts | {name: len(each) for name, each in people.items()}
    return {name: int(count) for name, count in found.items() if count}


def _conflicting_pairs(problem: Problem) -> int:
    """Ordered pairs of events that can never overlap, as Dimitsas et al. count them.

    These are the graph's conflicts, and the pairs that each need the same one room to themselves.
    """
    conflicts, rooms = problem.graph.conflicts, problem.domains.rooms
    confined = problem.events.exclusive & (rooms.sum(axis=1) == 1)
    total = conflicts.nnz
    for suits in rooms.T:
        rivals = np.flatnonzero(confined & suits)
        if len(rivals):
            total += len(rivals) * (len(rivals) - 1) - conflicts[rivals][:, rivals].nnz
    return total
