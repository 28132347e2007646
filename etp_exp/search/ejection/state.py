"""The parts that the ejection search works on. Most problems share one kind, compiled once."""

import numpy as np

from etp_exp.compiled.random import seeded
from etp_exp.problem import Problem
from etp_exp.problem.objective import terms_of
from etp_exp.problem.terms.exams.mixed_durations import MixedDurations
from etp_exp.search.costs.choice import build_costs, cost_of_nothing
from etp_exp.search.rooms import terms_of_several_rooms
from etp_exp.search.rooms.held import build_held
from etp_exp.search.state.constraints import build_constraints
from etp_exp.search.state.hard_terms import build_limits
from etp_exp.search.state.loading import state_of_parts
from etp_exp.search.state.state import State


def ejection_can_price(problem: Problem) -> bool:
    """Whether these are courses that do not share rooms, and pay for a room each on its own.

    Nor may the rooms that suit an event depend on its period.
    """
    joint = terms_of_several_rooms(problem) or terms_of(problem, MixedDurations)
    shared = problem.needs_room & ~problem.events.exclusive
    return problem.family == "course" and not (joint or shared.any() or problem.domains.pairs)


def empty_ejection_state(problem: Problem, rng: np.random.Generator) -> State:
    """Short events are simple even among long ones, so it is no state for `standard.kempe`."""
    hard = build_constraints(problem)
    alone = hard.event["partner"] == np.arange(len(hard.event))
    hard.event["simple"] = alone & (problem.events.length == 1)
    rooms, costs = build_held(problem, hard, seeded(rng)), build_costs(problem, by_shapes=True)
    return state_of_parts(hard, rooms, costs, build_limits(problem), cost_of_nothing(problem))
