"""Sequential construction: Mauritsius et al.'s stage 1, and Tuga et al.'s ISHeuristic."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, span
from etp_exp.compiled.jit import Array, Fields, fields, inline, kernel, signed
from etp_exp.compiled.random import below
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.moves.draws import spare_room
from etp_exp.search.moves.legality import tie_broken
from etp_exp.search.moves.standard import transfer
from etp_exp.search.rooms.interface import fits
from etp_exp.search.state.board import unblocked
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
    start, period = search.current(), search.state.board.period
    for trial in range(trials):
        if (period != UNPLACED).all() or search.run.done:
            break
        if trial:
            search.load(start)
        work = _new_work(search, order)
        for size in search.run.chunks():
            search.account(_place_events(search.state, work, size, trial > 0))
            if work.flags.finished:
                break
    return bool((period != UNPLACED).all())


class _Work(NamedTuple):
    spare: Array  # [period, event]: the rooms that it could take there; the adjusted domain
    saturation: Array  # [event]: the sum of those
    colour_degree: Array  # [event]: its placed neighbours
    rank: Array  # in the static order; NONE once the event has had its turn
    flags: Fields


def _new_work(search: Search, order: Order) -> _Work:
    problem, rules, board = search.problem, search.state.rules, search.state.board
    degree = np.diff(rules.neighbours.start).astype(np.int64)
    measure = degree
    if order == "largest_weighted_degree":
        measure = problem.graph.shared.sum(axis=1)
    elif order == "largest_enrolment":
        measure = problem.events.size
    rank = np.argsort(np.lexsort((search.run.rng.random(len(degree)), -degree, -measure)))
    spare = (rules.allowed.T & unblocked(board)) * np.diff(rules.rooms.start).astype(np.int32)
    flags = fields(
        by_saturation=int(order == "least_saturation_degree"),
        by_colour=int(order == "largest_colour_degree"),
        longest=int(problem.events.length.max(initial=1)),
        finished=0,
    )
    colour_degree = problem.graph.conflicts @ (board.period != UNPLACED).astype(np.int64)
    return _Work(np.ascontiguousarray(spare), spare.sum(axis=0), colour_degree, rank, flags)


@kernel
def _place_events(state: State, work: _Work, events: int, give_up: bool) -> int:
    for done in range(events):
        event = _hardest(work, state.board.period)
        if event == NONE or (not _place(state, work, event) and give_up):
            work.flags.finished = 1
            return done
    return events


@inline
def _hardest(work: _Work, period: Array) -> int:
    hardest, least = NONE, (0, 0)
    for event in range(len(period)):
        if period[event] == UNPLACED and work.rank[event] != NONE:
            ease = work.flags.by_saturation * work.saturation[event]
            key = ease - work.flags.by_colour * work.colour_degree[event], work.rank[event]
            if hardest == NONE or key < least:
                hardest, least = event, key
    return hardest


@inline
def _place(state: State, work: _Work, event: int) -> bool:
    work.rank[event] = NONE
    while work.saturation[event]:
        period, resource = 0, below(state.rng, work.saturation[event])
        while resource >= work.spare[period, event]:
            resource -= work.spare[period, event]
            period += 1
        if transfer(state, event, period):
            if state.move.head.size == 1:  # partners need the rooms shared out with care
                state.move.steps[0].room = spare_room(state, event, period)
            if attempt(state, np.inf):
                for i in range(state.move.head.size):
                    _adjust_domains(state, work, state.move.steps[i].event, period)
                return True
        work.saturation[event] -= work.spare[period, event]
        work.spare[period, event] = 0
    return False


@inline
def _adjust_domains(state: State, work: _Work, placed: int, period: int) -> None:
    rules = state.rules
    for i in span(rules.neighbours, placed):
        work.colour_degree[rules.neighbours.items[i]] += 1
    for start in range(
        max(period + 1 - work.flags.longest, 0), period + rules.event[placed].length
    ):
        for event in range(len(work.rank)):
            _recount(state, work, event, start)
    for tie in span(rules.ties.others, placed):
        for start in range(len(work.spare)):
            _recount(state, work, signed(rules.ties.others.items[tie]), start)


@inline
def _recount(state: State, work: _Work, event: int, period: int) -> None:
    rules, board = state.rules, state.board
    if not work.spare[period, event] or board.period[event] != UNPLACED:
        return
    blocked, spare = False, 0
    for covered in range(period, period + rules.event[event].length):
        blocked |= board.blockers[covered, event] > 0
    for tie in span(rules.ties.others, event):
        blocked |= tie_broken(rules, tie, event, period, board.period[rules.ties.others.items[tie]])
    if not blocked:
        for i in span(rules.rooms, event):
            spare += fits(state.rooms, event, period, signed(rules.rooms.items[i]))
    work.saturation[event] += spare - work.spare[period, event]
    work.spare[period, event] = spare
