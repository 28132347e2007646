"""Which part prices an objective, and which terms none can."""

from dataclasses import replace

import numpy as np

from etp_exp.errors import InputError
from etp_exp.problem import Problem, Timetable, check, shapes
from etp_exp.problem.objective import post_enrolment_weights, terms_of, unpriced
from etp_exp.problem.shapes import DayTerm, SpreadTerm, Term
from etp_exp.problem.terms.curricula.double_lectures import DoubleLectures
from etp_exp.problem.terms.exams.mixed_durations import MixedDurations
from etp_exp.problem.wording import listing
from etp_exp.search.costs.days import LONGEST_DAY
from etp_exp.search.costs.group_days import build_group_days
from etp_exp.search.costs.interface import Costs
from etp_exp.search.costs.pairs import build_pair_costs
from etp_exp.search.costs.planes import build_day_planes
from etp_exp.search.costs.shapes import build_shape_costs
from etp_exp.search.rooms import rooms_are_matched, terms_of_several_rooms
from etp_exp.search.state.hard_terms import is_limit

_OF_PERIODS = shapes.PeriodTerm, shapes.PeriodPairTerm, DayTerm, SpreadTerm
_OF_ROOMS = shapes.RoomTerm, shapes.RoomPairTerm, DoubleLectures, MixedDurations

# A word of 64 students costs the bit planes about as much as this many groups cost one by one.
_GROUPS_PER_WORD = 0.25
_SMALL_TABLE = 12  # periods in a day: beyond that, the standard terms are faster by their formulas


def refusal(problem: Problem) -> str | None:
    """Names the terms that no part can price, if there are any."""
    reason = unpriced(problem, *_OF_PERIODS, *_OF_ROOMS, hard=(DayTerm, SpreadTerm))
    if reason:
        return reason
    terms = terms_of_several_rooms(problem)
    if terms and not rooms_are_matched(problem):
        return _only(terms, "where rooms are always open, and each event has one for one period")
    terms = [] if post_enrolment_weights(problem) else [*terms_of(problem, DayTerm)]
    if terms and _longest_day(problem) > LONGEST_DAY:
        return _only(terms, f"on days of up to {LONGEST_DAY} periods")
    return _limit_refusal(problem)


def _limit_refusal(problem: Problem) -> str | None:
    """Names the hard terms that are not limits: an event could then not always be unplaced."""
    hard = (
        t for t in terms_of(problem, DayTerm, SpreadTerm) if t.hard and not is_limit(t, problem)
    )
    reason = unpriced(replace(problem, objective=tuple(hard)))
    return reason and f"{reason} as hard: only a maximum on days, or on a day's periods, may be"


def _only(terms: list[Term], where: str) -> str:
    names = list(dict.fromkeys(term.name for term in terms))
    return f"it can price the {listing('term', names, len(names))} only {where}"


def build_costs(problem: Problem, *, by_shapes: bool = False) -> Costs:
    """The fastest part that can hold the soft terms that are not about rooms.

    With `by_shapes` it is `ShapeCosts`, unless days are too long for small tables.
    """
    reason = refusal(problem)
    if reason:
        raise InputError(f"the search cannot serve {problem.name}: {reason}")
    problem = replace(problem, objective=tuple(t for t in problem.objective if not t.hard))
    if by_shapes and _longest_day(problem) <= _SMALL_TABLE:
        return build_shape_costs(problem)
    weights, short = post_enrolment_weights(problem), (problem.events.length == 1).all()
    if weights and len(set(weights)) == 1 and short and _planes_are_faster(problem):
        return build_day_planes(problem, weights[0])
    if weights and (not short or _longest_day(problem) > _SMALL_TABLE):
        return build_group_days(problem, *weights)
    if terms_of(problem, DayTerm, SpreadTerm):
        return build_shape_costs(problem)
    return build_pair_costs(problem)


def cost_of_nothing(problem: Problem) -> int:
    """The cost of the empty timetable: a course's missing days, or a charge on a free day."""
    if post_enrolment_weights(problem) or not terms_of(problem, DayTerm, SpreadTerm):
        return 0
    return check(problem, Timetable.empty(len(problem.events))).cost


def _longest_day(problem: Problem) -> int:
    return int(np.bincount(problem.periods.day).max())


def _planes_are_faster(problem: Problem) -> bool:
    """Whether the bit planes beat counting group by group."""
    words = problem.groups.students.sum() / 64
    groups_per_event = problem.groups.attendance.nnz / max(len(problem.events), 1)
    return bool(words * _GROUPS_PER_WORD <= groups_per_event)
