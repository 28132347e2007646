"""The part of a state that seats events: matched rooms, booked rooms, or none."""

import numpy as np

from etp_exp.compiled.jit import Array
from etp_exp.problem import ExamObjective, Problem, Relation
from etp_exp.search.rooms.absent import NoRooms
from etp_exp.search.rooms.booked import build_booked_rooms
from etp_exp.search.rooms.interface import Rooms
from etp_exp.search.rooms.matched import build_matched_rooms
from etp_exp.search.state.rules import Rules


def build_rooms(
    problem: Problem, rules: Rules, rng: Array, *, rematch: bool, priced: bool
) -> Rooms:
    """The simplest part that can hold the problem's room constraints, and if `priced` its costs."""
    if not len(problem.rooms):
        return NoRooms(np.full(len(problem.events), -1, np.int64), rng)
    if rooms_are_matched(problem):
        return build_matched_rooms(problem, rules, rng, rematch)
    return build_booked_rooms(problem, rules, rng, priced)


def rooms_are_matched(problem: Problem) -> bool:
    """Whether there are rooms, and seating each period is a bipartite matching of its own."""
    relations = problem.graph.relations
    return bool(
        len(problem.rooms)
        and not isinstance(problem.objective, ExamObjective)
        and problem.events.exclusive.all()
        and (problem.events.length == 1).all()
        and problem.rooms.open.all()
        and not len(relations[Relation.SAME_ROOM]) + len(relations[Relation.DIFFERENT_ROOM])
    )
