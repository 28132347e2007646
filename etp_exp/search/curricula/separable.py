"""Whether a problem's periods can be chosen first, on the roomless state, and its rooms after."""

import numpy as np
from scipy.sparse import csr_array, eye_array

from etp_exp.problem import Problem, Relation
from etp_exp.problem.objective import summed, unpriced
from etp_exp.problem.shapes import DayTerm, PeriodTerm, RoomTerm, SpreadTerm
from etp_exp.search.costs.spread import spread_terms
from etp_exp.search.curricula.roomless import courses_by_size, sorted_room_costs


def separable(problem: Problem) -> bool:
    """For lectures of one period, each in a room of its own."""
    relations = problem.graph.relations
    return (
        len(problem.periods) > 1
        and not unpriced(problem, DayTerm, PeriodTerm, RoomTerm, SpreadTerm)
        and not any(len(relations[kind]) for kind in Relation if kind != Relation.DIFFERENT_PERIOD)
        and _sorted_rooms_are_cheapest(problem)
        and _lectures_are_alike(problem)
    )


def _sorted_rooms_are_cheapest(problem: Problem) -> bool:
    """No course gains by a smaller room, and a larger course loses more: a Monge array."""
    loss = np.diff(sorted_room_costs(problem), axis=1)
    return bool(problem.domains.rooms.all() and (loss >= 0).all() and (loss[:-1] >= loss[1:]).all())


def _lectures_are_alike(problem: Problem) -> bool:
    """Nothing tells a course's lectures apart, and no set whose days count has two courses."""
    first, course = courses_by_size(problem)
    sets = [term.sets(problem) for term in spread_terms(problem, "days")]
    by_lecture = (
        problem.domains.periods,
        summed(problem, PeriodTerm),
        summed(problem, RoomTerm),
        problem.graph.conflicts + eye_array(len(course), dtype=np.bool_),
        problem.groups.attendance.T,
        *(each.T for each in sets),
    )
    alike = all(not (rows != rows[first[course]]).nnz for rows in map(csr_array, by_lecture))
    return alike and all((each[:, first].sum(axis=1) <= 1).all() for each in sets)
