"""The part of a state that gives events their rooms: matched, priced, booked, or none."""

import numpy as np

from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Relation
from etp_exp.problem.objective import terms_of
from etp_exp.problem.shapes import RoomPairTerm, RoomTerm, Term
from etp_exp.problem.terms.curricula.double_lectures import DoubleLectures
from etp_exp.search.costs.spread import spread_terms
from etp_exp.search.rooms.booked import build_booked
from etp_exp.search.rooms.interface import NoRooms, Rooms
from etp_exp.search.rooms.matched import build_matched
from etp_exp.search.rooms.priced import build_priced
from etp_exp.search.state.constraints import Constraints


def build_rooms(
    problem: Problem, hard: Constraints, rng: Array, *, rematch: bool, priced: bool
) -> Rooms:
    """The simplest part that can hold the problem's room constraints, and if `priced` its costs."""
    if not len(problem.rooms):
        return NoRooms(np.full(len(problem.events), -1, np.int64), rng)
    if priced and rooms_are_priced(problem):
        return build_priced(problem, rng)
    if rooms_are_matched(problem):
        return build_matched(problem, hard, rng, rematch)
    return build_booked(problem, hard, rng, priced)


def rooms_are_priced(problem: Problem) -> bool:
    """Whether a search for the least cost uses `PricedRooms`."""
    costly = problem.courses or terms_of(problem, RoomTerm) or terms_of_several_rooms(problem)
    return bool(costly) and rooms_are_matched(problem)


def terms_of_several_rooms(problem: Problem) -> list[Term]:
    """The terms that look at the rooms of several events. Only `PricedRooms` has them."""
    return [*terms_of(problem, RoomPairTerm, DoubleLectures), *spread_terms(problem, "rooms")]


def rooms_are_matched(problem: Problem) -> bool:
    """Whether rooms are alike at all times, and each event needs one to itself for one period."""
    relations = problem.graph.relations
    return bool(
        len(problem.rooms)
        and problem.family == "course"
        and (problem.events.exclusive & problem.needs_room).all()
        and (problem.events.length == 1).all()
        and problem.rooms.open.all()
        and not problem.domains.pairs
        and not len(relations[Relation.SAME_ROOM]) + len(relations[Relation.DIFFERENT_ROOM])
    )
