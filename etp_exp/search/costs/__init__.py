"""The part of a state that prices the periods of events."""

import numpy as np

from etp_exp.errors import InputError
from etp_exp.problem import Problem
from etp_exp.problem.objective import post_enrolment_weights, terms_of, unpriced
from etp_exp.problem.shapes import PeriodPairTerm, PeriodTerm
from etp_exp.problem.terms.exams.mixed_durations import MixedDurations
from etp_exp.problem.terms.exams.room_penalty import RoomPenalty
from etp_exp.problem.terms.post_enrolment.end_of_day import EndOfDay
from etp_exp.problem.terms.post_enrolment.single import Single
from etp_exp.problem.terms.post_enrolment.three_in_row import ThreeInRow
from etp_exp.search.costs.group_days import build_group_days
from etp_exp.search.costs.interface import Costs
from etp_exp.search.costs.pairs import build_pair_costs
from etp_exp.search.costs.planes import build_day_planes

# A word of 64 students costs the bit planes about as much as this many groups cost one by one.
_GROUPS_PER_WORD = 0.25


def refusal(problem: Problem) -> str | None:
    """Names the terms that no part can price, if there are any."""
    if terms_of(problem, EndOfDay, ThreeInRow, Single):
        return unpriced(problem, EndOfDay, ThreeInRow, Single)
    return unpriced(problem, PeriodTerm, PeriodPairTerm, RoomPenalty, MixedDurations)


def build_costs(problem: Problem) -> Costs:
    """The fastest part that can hold the problem's objective."""
    if reason := refusal(problem):
        raise InputError(f"the search cannot serve {problem.name}: {reason}")
    if not (weights := post_enrolment_weights(problem)):
        return build_pair_costs(problem)
    if _planes_suit(problem):
        return build_day_planes(problem)
    return build_group_days(problem, *weights)


def _planes_suit(problem: Problem) -> bool:
    """Whether the bit planes can hold the objective, and are faster than counting by group."""
    words = problem.groups.students.sum() / 64
    groups_per_event = problem.groups.attendance.nnz / max(len(problem.events), 1)
    plain = post_enrolment_weights(problem) == (1, 1, 1) and np.all(problem.events.length == 1)
    return bool(plain and words * _GROUPS_PER_WORD <= groups_per_event)
