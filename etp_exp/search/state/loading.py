"""Build a state, load a timetable into it, and take one out."""

import math

import numpy as np

from etp_exp.compiled.jit import Array, fields, inline, kernel
from etp_exp.compiled.random import seeded
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.costs.artificial import build_artificial_periods
from etp_exp.search.costs.choice import build_costs, cost_of_nothing
from etp_exp.search.costs.interface import Costs
from etp_exp.search.moves.move import empty_move
from etp_exp.search.moves.standard import transfer, unplace
from etp_exp.search.rooms import build_rooms
from etp_exp.search.rooms.interface import Rooms
from etp_exp.search.state.constraints import Constraints, build_constraints
from etp_exp.search.state.hard_terms import AnyHardTerms, NoHardTerms, build_limits, has_limits
from etp_exp.search.state.schedule import empty_schedule
from etp_exp.search.state.state import State, attempt


def empty_state(
    problem: Problem,
    rng: np.random.Generator,
    *,
    soft: bool = True,
    rematch: bool = True,
    extra_periods: int = 0,
    priced_rooms: bool = False,
) -> State:
    """A state with nothing placed.

    Without `soft`, only the artificial periods cost anything,
    and the rooms if they are `priced_rooms`.
    """
    hard, generator = build_constraints(problem, extra_periods), seeded(rng)
    return state_of_parts(
        hard,
        build_rooms(problem, hard, generator, rematch=rematch, priced=soft or priced_rooms),
        build_costs(problem) if soft else build_artificial_periods(problem),
        build_limits(problem, extra_periods) if has_limits(problem) else NoHardTerms(),
        cost_of_nothing(problem) if soft else 0,
    )


def state_of_parts(
    hard: Constraints, rooms: Rooms, costs: Costs, limits: AnyHardTerms, cost: int
) -> State:
    """A state with nothing placed, which costs `cost`. It shares the generator of the rooms."""
    events = len(hard.event)
    scores = {"cost": cost, "unplaced": events, "best_cost": cost, "best_unplaced": events}
    return State(
        hard=hard,
        schedule=empty_schedule(hard),
        rooms=rooms,
        costs=costs,
        limits=limits,
        move=empty_move(events),
        tally=fields(**scores, evaluations=0, accepted=0),
        best=np.full((2, events), UNPLACED, np.int64),
        rng=rooms.rng,
    )


def load(state: State, timetable: Timetable) -> None:
    """Make the timetable the current one, leaving out each event that would break a constraint."""
    if timetable.placed.any() or state.schedule.period.max(initial=UNPLACED) != UNPLACED:
        _load(state, timetable.period, timetable.room, True)


def return_to_best(state: State) -> None:
    """Make the best timetable the current one, by moving just the events that differ."""
    _load(state, state.best[0], state.best[1], False)


@kernel
def _load(state: State, period: Array, room: Array, afresh: bool) -> None:
    put(state, period, room, afresh)


@inline
def put(state: State, period: Array, room: Array, afresh: bool) -> None:
    """`load`, for compiled code. Unless `afresh`, events that are already in their place stay."""
    events, move, evaluations = len(period), state.move, state.tally.evaluations
    for turn in range(2 * events):  # first everything out, then everything in
        event = turn % events
        if turn < events:
            there = (state.schedule.period[event], state.rooms.room[event])
            prepared = (afresh or there != (period[event], room[event])) and unplace(state, event)
        else:
            known = 0 <= period[event] < len(state.schedule.present)
            waiting = state.schedule.period[event] == UNPLACED
            prepared = known and waiting and transfer(state, event, period[event])
        if prepared:
            for i in range(move.head.size):
                move.steps[i].room = room[move.steps[i].event]
            attempt(state, math.inf)
    move.head.size, state.tally.evaluations = 0, evaluations


def best_timetable(problem: Problem, state: State) -> Timetable:
    return _timetable(problem, *state.best)


def current_timetable(problem: Problem, state: State) -> Timetable:
    return _timetable(problem, state.schedule.period, state.rooms.room)


def _timetable(problem: Problem, period: Array, room: Array) -> Timetable:
    placed = (period != UNPLACED) & (period < len(problem.periods))
    in_room = placed & problem.needs_room
    return Timetable(np.where(placed, period, UNPLACED), np.where(in_room, room, UNPLACED))
