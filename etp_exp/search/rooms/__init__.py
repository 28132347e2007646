"""The part of a state that gives events their rooms: matched rooms, booked rooms, or none."""

import numpy as np

from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Relation
from etp_exp.problem.objective import post_enrolment_weights
from etp_exp.search.rooms.booked import build_booked
from etp_exp.search.rooms.interface import NoRooms, Rooms
from etp_exp.search.rooms.matched import build_matched
from etp_exp.search.state.constraints import Constraints


def build_rooms(
    problem: Problem, hard: Constraints, rng: Array, *, rematch: bool, priced: bool
) -> Rooms:
    """The simplest part that can hold the problem's room constraints, and if `priced` its costs."""
    if not len(problem.rooms):
        return NoRooms(np.full(len(problem.events), -1, np.int64), rng)
    if rooms_are_matched(problem):
        return build_matched(problem, hard, rng, rematch)
    return build_booked(problem, hard, rng, priced)


def rooms_are_matched(problem: Problem) -> bool:
    """Whether there are rooms, and each period's are assigned by a bipartite matching."""
    relations = problem.graph.relations
    return bool(
        len(problem.rooms)
        and post_enrolment_weights(problem)
        and problem.events.exclusive.all()
        and (problem.events.length == 1).all()
        and problem.rooms.open.all()
        and not len(relations[Relation.SAME_ROOM]) + len(relations[Relation.DIFFERENT_ROOM])
    )
