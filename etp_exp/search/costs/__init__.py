"""The part of a state that prices the periods of events."""

import numpy as np

from etp_exp.problem import CourseObjective, ExamObjective, Problem
from etp_exp.search.costs.group_days import build_group_days
from etp_exp.search.costs.interface import Costs
from etp_exp.search.costs.pairs import build_pair_costs
from etp_exp.search.costs.planes import build_day_planes

# A word of 64 students costs the bit planes about as much as this many groups cost one by one.
_GROUPS_PER_WORD = 0.25


def build_costs(problem: Problem) -> Costs:
    """The fastest part that can hold the problem's objective."""
    objective = problem.objective
    if isinstance(objective, ExamObjective):
        return build_pair_costs(problem, objective)
    if _planes_suit(problem):
        return build_day_planes(problem)
    return build_group_days(problem, objective)


def _planes_suit(problem: Problem) -> bool:
    """Whether the bit planes can hold the objective, and are faster than counting by group."""
    words = problem.groups.students.sum() / 64
    groups_per_event = problem.groups.attendance.nnz / max(len(problem.events), 1)
    plain = problem.objective == CourseObjective() and np.all(problem.events.length == 1)
    return bool(plain and words * _GROUPS_PER_WORD <= groups_per_event)
