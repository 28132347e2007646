"""The search state, and the one function that changes it.

A state always holds a valid, perhaps partial, timetable. A move is first prepared (see `moves`),
and then attempted. Its rooms, costs and limits are parts chosen for the problem. Numba compiles
each search for the parts that it meets, so a search written once serves every problem at no cost.
"""

from typing import NamedTuple

from etp_exp.compiled.jit import Array, Fields, inline
from etp_exp.problem import UNPLACED
from etp_exp.search.costs.interface import Costs, change, commit
from etp_exp.search.moves.move import Move
from etp_exp.search.rooms.assignment import assign_rooms, most_saved_by, restore_rooms
from etp_exp.search.rooms.interface import Rooms
from etp_exp.search.state.constraints import Constraints
from etp_exp.search.state.hard_terms import AnyHardTerms, commit_limits, within_limits
from etp_exp.search.state.schedule import Schedule, relocate


class State(NamedTuple):
    """A timetable with the tables that price its moves. Only these two fields are public.

    Attributes:
        tally: Has `cost`, `unplaced`, `best_cost` and `best_unplaced`. Read them; never assign.
        rng: For `below`, `uniform` and `exponential`.
    """

    hard: Constraints
    schedule: Schedule
    rooms: Rooms
    costs: Costs
    limits: AnyHardTerms
    move: Move
    tally: Fields  # cost, unplaced, best_cost, best_unplaced, evaluations, accepted
    best: Array  # [0] periods and [1] rooms with the fewest unplaced events, then the least cost
    rng: Array


@inline
def attempt(state: State, limit: float) -> bool:
    """Make the prepared move if it keeps the hard terms, finds rooms and costs at most `limit`.

    Every acceptance rule is such a limit: 0 for hill climbing, T × −log(u) for annealing, and the
    water level less the cost for a deluge. Rooms come last, because most moves fail on cost.
    """
    state.tally.evaluations += 1
    return attempt_evaluated(state, change(state.costs, state.move), limit)


@inline
def attempt_evaluated(state: State, delta: int, limit: float) -> bool:
    """`attempt`, for a caller that knows the move's change of cost, rooms aside."""
    tally, move = state.tally, state.move
    if delta - most_saved_by(state.rooms, move) > limit or not within_limits(state.limits, move):
        return False
    assigned, room_delta = assign_rooms(state.rooms, move)
    if assigned < move.head.size or delta + room_delta > limit:
        restore_rooms(state.rooms, move, assigned)
        return False
    tally.cost += delta + room_delta
    tally.accepted += 1
    if move.head.a != move.head.b or not move.head.exchange:
        commit(state.costs, move)
        commit_limits(state.limits, move)
        tally.unplaced += _update_schedule(state.schedule, state.hard, move)
    if (tally.unplaced, tally.cost) < (tally.best_unplaced, tally.best_cost):
        _keep_as_best(state.best, state.schedule.period, state.rooms.room)
        tally.best_unplaced, tally.best_cost = tally.unplaced, tally.cost
    return True


@inline
def _update_schedule(schedule: Schedule, hard: Constraints, move: Move) -> int:
    """Returns the change in events that are unplaced, or in artificial periods."""
    real, unplaced = len(hard.day), 0
    for i in range(move.head.size):
        step = move.steps[i]
        if step.origin != step.period:
            length = hard.event[step.event].length
            relocate(schedule, hard.neighbours, step.event, length, step.period)
            unplaced += (UNPLACED < step.origin < real) - (UNPLACED < step.period < real)
    return unplaced


@inline
def _keep_as_best(best: Array, period: Array, room: Array) -> None:
    for event in range(len(period)):
        best[0, event], best[1, event] = period[event], room[event]


@inline
def perfect(tally: Fields) -> bool:
    """Whether the best timetable is complete and costs nothing."""
    return tally.best_unplaced == 0 and tally.best_cost == 0
