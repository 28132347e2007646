"""Sequential construction: Mauritsius et al.'s stage 1, and Tuga et al.'s ISHeuristic."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, span
from etp_exp.compiled.jit import Array, Fields, fields, inline, kernel, signed
from etp_exp.compiled.random import below
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.moves.draws import spare_room
from etp_exp.search.moves.legality import relation_broken
from etp_exp.search.moves.standard import transfer
from etp_exp.search.rooms.interface import fits
from etp_exp.search.state.schedule import unblocked
from etp_exp.search.state.state import State, attempt
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

Order = Literal[
    "largest_degree",
    "largest_weighted_degree",
    "least_saturation_degree",
    "largest_colour_degree",
    "largest_enrolment",
]


@dataclass(frozen=True)
class Construct(Stage):
    """Give each event in turn a random one of its spare resources, hardest event first.

    Ties in the order go to the larger degree. A trial that strands an event is followed by
    another, up to `trials` and within `share` of the budget.
    """

    order: Order = "least_saturation_degree"
    trials: int = 1
    share: float = 1.0

    def __post_init__(self) -> None:
        self._require_at_least(1, "trials")
        self._require_shares("share")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        search = Search(problem, timetable, run.portion(self.share), soft=False, rematch=False)
        construct(search, self.order, self.trials)
        return search.best()


def construct(search: Search, order: Order, trials: int) -> bool:
    """Try to give every event a period, real or artificial. The first trial runs to its end."""
    start, period = search.current(), search.state.schedule.period
    for trial in range(trials):
        if (period != UNPLACED).all() or search.run.done:
            break
        if trial:
            search.load(start)
        spare = _new_spare(search, order)
        for size in search.run.chunks():
            search.account(_place_events(search.state, spare, size, trial > 0))
            if spare.flags.finished:
                break
    return bool((period != UNPLACED).all())


class _Spare(NamedTuple):
    rooms: Array  # [period, event]: the rooms that it could take there; the adjusted domain
    saturation: Array  # [event]: the sum of those
    colour_degree: Array  # [event]: its placed neighbours
    rank: Array  # in the static order; NONE once the event has had its turn
    flags: Fields


def _new_spare(search: Search, order: Order) -> _Spare:
    problem, hard, schedule = search.problem, search.state.hard, search.state.schedule
    degree = np.diff(hard.neighbours.start).astype(np.int64)
    measure = degree
    if order == "largest_weighted_degree":
        measure = problem.graph.shared.sum(axis=1)
    elif order == "largest_enrolment":
        measure = problem.events.size
    rank = np.argsort(np.lexsort((search.run.rng.random(len(degree)), -degree, -measure)))
    spare = (hard.allowed.T & unblocked(schedule)) * np.diff(hard.rooms.start).astype(np.int32)
    flags = fields(
        by_saturation=int(order == "least_saturation_degree"),
        by_colour=int(order == "largest_colour_degree"),
        longest=int(problem.events.length.max(initial=1)),
        finished=0,
    )
    colour_degree = problem.graph.conflicts @ (schedule.period != UNPLACED).astype(np.int64)
    return _Spare(np.ascontiguousarray(spare), spare.sum(axis=0), colour_degree, rank, flags)


@kernel
def _place_events(state: State, spare: _Spare, events: int, give_up: bool) -> int:
    for done in range(events):
        event = _hardest(spare, state.schedule.period)
        if event == NONE or (not _place(state, spare, event) and give_up):
            spare.flags.finished = 1
            return done
    return events


@inline
def _hardest(spare: _Spare, period: Array) -> int:
    hardest, least = NONE, (0, 0)
    for event in range(len(period)):
        if period[event] == UNPLACED and spare.rank[event] != NONE:
            ease = spare.flags.by_saturation * spare.saturation[event]
            key = ease - spare.flags.by_colour * spare.colour_degree[event], spare.rank[event]
            if hardest == NONE or key < least:
                hardest, least = event, key
    return hardest


@inline
def _place(state: State, spare: _Spare, event: int) -> bool:
    spare.rank[event] = NONE
    while spare.saturation[event]:
        period, resource = 0, below(state.rng, spare.saturation[event])
        while resource >= spare.rooms[period, event]:
            resource -= spare.rooms[period, event]
            period += 1
        if transfer(state, event, period):
            if state.move.head.size == 1:  # partners need the rooms shared out with care
                state.move.steps[0].room = spare_room(state, event, period)
            if attempt(state, np.inf):
                for i in range(state.move.head.size):
                    _adjust_domains(state, spare, state.move.steps[i].event, period)
                return True
        spare.saturation[event] -= spare.rooms[period, event]
        spare.rooms[period, event] = 0
    return False


@inline
def _adjust_domains(state: State, spare: _Spare, placed: int, period: int) -> None:
    hard = state.hard
    for i in span(hard.neighbours, placed):
        spare.colour_degree[hard.neighbours.items[i]] += 1
    for start in range(
        max(period + 1 - spare.flags.longest, 0), period + hard.event[placed].length
    ):
        for event in range(len(spare.rank)):
            _recount(state, spare, event, start)
    for link in span(hard.relations.others, placed):
        for start in range(len(spare.rooms)):
            _recount(state, spare, signed(hard.relations.others.items[link]), start)


@inline
def _recount(state: State, spare: _Spare, event: int, period: int) -> None:
    hard, schedule = state.hard, state.schedule
    if not spare.rooms[period, event] or schedule.period[event] != UNPLACED:
        return
    blocked, rooms = False, 0
    for covered in range(period, period + hard.event[event].length):
        blocked |= schedule.blockers[covered, event] > 0
    for link in span(hard.relations.others, event):
        other = hard.relations.others.items[link]
        blocked |= relation_broken(hard, link, event, period, schedule.period[other])
    if not blocked:
        for i in span(hard.rooms, event):
            rooms += fits(state.rooms, event, period, signed(hard.rooms.items[i]))
    spare.saturation[event] += rooms - spare.rooms[period, event]
    spare.rooms[period, event] = rooms
