"""Explain why a problem has no feasible timetable, or why a timetable is incomplete."""

from itertools import islice

from etp_exp.problem.diagnosis import lectures, overload, relations, shortages, ties
from etp_exp.problem.diagnosis.unplaced import blockers
from etp_exp.problem.problem import Problem

__all__ = ["blockers", "impossibilities"]

_PROOFS = (
    shortages.events_without_a_place,
    shortages.overloaded_people,
    overload.events_beyond_limits,
    overload.overloaded_by_limits,
    overload.too_few_lecturers_at_lunch,
    lectures.too_few_periods,
    relations.precedence_cycles,
    relations.long_chains,
    relations.impossible_coincidences,
    relations.impossible_room_sharing,
    relations.too_few_days,
    ties.impossible_days,
    ties.impossible_sequences,
    shortages.overloaded_rooms,
    shortages.too_few_seats,
    lectures.too_few_rooms,
)
_MOST_OF_A_KIND = 10


def impossibilities(problem: Problem) -> list[str]:
    """Simple reasons why no feasible timetable exists.

    Each is a proof. An empty list proves nothing, since the question is NP-complete.
    """
    found = (reason for find in _PROOFS for reason in islice(find(problem), _MOST_OF_A_KIND))
    return list(dict.fromkeys(found))  # an event's meetings give the same one
