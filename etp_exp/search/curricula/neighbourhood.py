"""Transfers, swaps, Kempe chains and exchanges of rooms, for lectures of one period."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, Lists, lists_of
from etp_exp.compiled.jit import Array, implements, inline, signed
from etp_exp.compiled.random import below, draw, scaled, stirred, uniform
from etp_exp.problem import UNPLACED, Problem
from etp_exp.search.curricula.room_moves import draw_room, exchange_rooms
from etp_exp.search.moves.draws import random_period, random_room
from etp_exp.search.moves.neighbourhoods import propose
from etp_exp.search.moves.standard import exchange, kempe
from etp_exp.search.state.schedule import FREE, blocker
from etp_exp.search.state.state import State

_DRAWS = 64


class LectureMoves(NamedTuple):
    course: Array  # [lecture]
    lectures: Lists  # of each course
    chains: float  # the share of Kempe chains among the moves
    rooms: float  # that of exchanges of rooms. The rest are transfers and swaps
    keep_rooms: float  # of the chains: those in which each lecture keeps its room
    displace: float  # of the transfers: those that become a swap with some room's lecture
    longest_chain: int


def lecture_moves(
    problem: Problem, chains: float, rooms: float, keep_rooms: float, displace: float, longest: int
) -> LectureMoves:
    assert problem.courses
    course, lectures = np.array(problem.courses.of_event), lists_of(problem.courses.members)
    return LectureMoves(course, lectures, chains, rooms, keep_rooms, displace, longest)


@implements(propose, LectureMoves)
def _propose(moves: LectureMoves, state: State) -> bool:
    """It serves a partial timetable too: an unplaced lecture may enter by a transfer or a swap."""
    rng, kind = state.rng, uniform(state.rng)
    if kind >= moves.chains + moves.rooms:
        return _transfer_or_swap(moves, state)
    event = below(rng, len(moves.course))
    if state.schedule.period[event] == UNPLACED:
        return False
    if kind < moves.rooms:
        room = draw_room(state, moves.course, moves.lectures, event)
        followed = (0, 0, 1, len(moves.course))[below(rng, 4)]
        return exchange_rooms(state, moves.course, moves.lectures, event, room, followed)
    period = random_period(state.hard, rng, event)
    other = blocker(state.schedule, event, period)
    if other >= 0 and moves.course[other] == moves.course[event]:
        return False
    return kempe(state, event, period, uniform(rng) < moves.keep_rooms, moves.longest_chain)


@inline
def _transfer_or_swap(moves: LectureMoves, state: State) -> bool:
    event, period, other = _draw_legal(moves.course, state)
    if event == NONE:
        return False
    if other == FREE and uniform(state.rng) < moves.displace:
        room = state.rooms.room[event]
        if room == NONE or below(state.rng, 2):
            room = random_room(state.hard, state.rng, event)
        other = signed(state.rooms.occupant[period, room])
    return exchange(state, event, period, other)


@inline
def _draw_legal(course: Array, state: State) -> tuple[int, int, int]:
    """A lecture, a period, and FREE or the one lecture of another course that can swap with it.

    Most draws fail, so the test has no branch: a mispredicted one costs more than all of it.
    """
    schedule, word, events = state.schedule, draw(state.rng), len(course)
    for _ in range(_DRAWS):
        event, period = scaled(word, events), scaled(word << np.uint64(20), len(schedule.present))
        word, origin = stirred(word), schedule.period[event]
        other = signed(schedule.blockers[period, event]) - events
        partner = other if 0 <= other < events else event
        back = (schedule.blockers[max(origin, 0), partner] == events + event) | (origin == UNPLACED)
        if ((other < 0) & (period != origin)) | (back & (course[partner] != course[event])):
            return event, period, max(other, FREE)
    return NONE, NONE, NONE
