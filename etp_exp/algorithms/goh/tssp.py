"""Tabu search with sampling and perturbation (Goh, Kendall and Sabar 2017, Algorithms 1, 3, 4)."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, span
from etp_exp.compiled.jit import Array, Fields, fields, inline, kernel, signed
from etp_exp.compiled.random import below, shuffle_step
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.moves import best_insertion
from etp_exp.search.moves.best_insertion import BestInsertion, consider, draw_unplaced, make_best
from etp_exp.search.moves.standard import kempe, swap
from etp_exp.search.rooms import rooms_are_matched
from etp_exp.search.rooms.interface import next_event
from etp_exp.search.state.schedule import FREE, SEVERAL, blocker
from etp_exp.search.state.state import State, attempt
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

_SAMPLE_SHARE = 0.0025
_UNMATCHED_INTERVAL = 1000


@dataclass(frozen=True)
class TabuSearch(Stage):
    """PARTIALCOL: put an unplaced event where that costs least, and unplace what is in its way.

    What was unplaced may not return to its period for RANDOM[tenure) + `len(unplaced)` iterations.
    `sample` is how many unplaced events an iteration looks at. `cost` is what an unplaced event
    costs: 1 (equation 2), its students (3), or 1 + its share of all clashes (5). With `perturb`,
    every event is moved by a swap or a Kempe chain once in rooms³ iterations.
    """

    sample: Literal["proportional", "all"] | int = "proportional"
    cost: Literal["count", "size", "clash_ratio"] = "clash_ratio"
    perturb: bool = True
    tenure: int = 10

    def __post_init__(self) -> None:
        self.require(isinstance(self.sample, str) or self.sample >= 1, "sample", "1 or more")
        self._require_at_least(1, "tenure")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        search = Search(problem, timetable, run, soft=False)
        state, events, periods = search.state, len(problem.events), len(problem.periods)
        sample = {"proportional": math.ceil(_SAMPLE_SHARE * events), "all": events}
        drawn = sample.get(str(self.sample)) or int(self.sample)
        rule = fields(now=0, sample=drawn, tenure=self.tenure)
        tabu = _Tabu(np.zeros((events, periods), np.int64), rule)
        insertion = best_insertion.new(state, self._weights(problem))
        interval = len(problem.rooms) ** 3 if rooms_are_matched(problem) else _UNMATCHED_INTERVAL
        for size in run.chunks():
            if search.complete:
                break
            if self.perturb and tabu.rule.now == interval:
                _perturb(state, np.arange(periods), np.zeros(events, np.int64))
                tabu.until[:] = tabu.rule.now = 0
            size = min(size, interval - int(tabu.rule.now)) if self.perturb else size
            search.account(_iterate(state, insertion, tabu, size))
        return search.best()

    def _weights(self, problem: Problem) -> Array:
        if self.cost == "size":
            return problem.events.size
        clashes = np.diff(problem.graph.conflicts.indptr)
        return 1 + (self.cost == "clash_ratio") * clashes / max(clashes.sum(), 1)


class _Tabu(NamedTuple):
    until: Array  # [event, period]
    rule: Fields


@kernel
def _iterate(state: State, insertion: BestInsertion, tabu: _Tabu, iterations: int) -> int:
    periods, rule = state.hard.periods, tabu.rule
    for iteration in range(iterations):
        unplaced = state.tally.unplaced
        if unplaced == 0:
            return iteration
        rule.now += 1
        best_insertion.reset(insertion)
        for drawn in range(min(rule.sample, unplaced)):
            event = draw_unplaced(insertion, state.rng, drawn, unplaced)
            for i in span(periods, event):
                if tabu.until[event, periods.items[i]] < rule.now:
                    consider(state, insertion, event, signed(periods.items[i]), 0.0)
        if make_best(state, insertion):
            for i in range(state.move.head.size):
                step = state.move.steps[i]
                if step.period == UNPLACED:
                    tenure = below(state.rng, rule.tenure) + state.tally.unplaced
                    tabu.until[step.event, step.origin] = rule.now + tenure
    return iterations


@kernel
def _perturb(state: State, periods: Array, others: Array) -> None:
    for event in range(len(state.schedule.period)):
        if state.schedule.period[event] != UNPLACED:
            for tried in range(len(periods)):
                period = shuffle_step(state.rng, periods, tried, len(periods))
                if state.hard.allowed[event, period] and _displace(state, event, period, others):
                    break


@inline
def _displace(state: State, event: int, period: int, others: Array) -> bool:
    """Try a Kempe chain or, as likely, swaps with the period's events in random order."""
    chain = below(state.rng, 2) == 0
    candidates = 1 if chain else _list_swappable(state, event, period, others)
    for tried in range(candidates):
        if chain:
            prepared = kempe(state, event, period, False, len(others))
        else:
            prepared = swap(state, event, shuffle_step(state.rng, others, tried, candidates))
        if prepared and attempt(state, np.inf):
            return True
    return False


@inline
def _list_swappable(state: State, event: int, period: int, others: Array) -> int:
    """The events of the period with which a swap could work."""
    others[0] = blocker(state.schedule, event, period)
    if others[0] != FREE:
        return 0 if others[0] == SEVERAL else 1
    found = cursor = 0
    while True:
        other, cursor = next_event(state.rooms, state.schedule.present, period, cursor)
        if other == NONE:
            return found
        others[found] = other
        found += 1
