"""The sizes and densities by which papers describe instances."""

import numpy as np

from etp_exp.problem.model import Problem


def describe(problem: Problem) -> dict[str, str | int | float | None]:
    """A flat, JSON-ready summary. The room figures are None for a problem without rooms."""
    events, rooms = len(problem.events), len(problem.rooms)
    students = int(problem.participants.students.sum())
    facts: dict[str, str | int | float | None] = {
        "name": problem.name,
        "format": problem.format,
        "synthetic": problem.synthetic,
        "events": events,
        "rooms": rooms,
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
        "room_suitability": float(problem.domains.rooms.sum() / events) if rooms else None,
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
    return facts


def _conflicting_pairs(problem: Problem) -> int:
    """Ordered pairs of events that can never overlap, as Dimitsas et al. count them.

    These are the graph's conflicts, and the pairs that each need the same one room to themselves.
    """
    conflicts, rooms = problem.graph.conflicts, problem.domains.rooms
    confined = problem.events.exclusive & (rooms.sum(axis=1) == 1)
    total = conflicts.nnz
    for suits in rooms.T:
        if len(rivals := np.flatnonzero(confined & suits)):
            total += len(rivals) * (len(rivals) - 1) - conflicts[rivals][:, rivals].nnz
    return total
