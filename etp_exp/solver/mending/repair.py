"""Make a published timetable feasible again by short chains of ejections.

An episode takes one event that is unplaced or has moved. It inserts that event, and then those
that it ejects, by the Metropolis rule, under a rising penalty for each unplaced one. Unless the
result is as good as the best so far, the next episode starts from the best again.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import count
from etp_exp.compiled.jit import Array, inline, kernel
from etp_exp.compiled.random import below, exponential, uniform
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.moves import draws
from etp_exp.search.moves.insertion import ejected_weight, insert, make_room
from etp_exp.search.state.loading import best_timetable, empty_state, load
from etp_exp.search.state.state import State, attempt
from etp_exp.solver.mending.moves import move_terms
from etp_exp.solver.run import Run
from etp_exp.solver.stage import Stage
from etp_exp.solver.trace import Score

_SHARE = 0.5  # of the budget, at most
_PATIENCE = 100  # episodes without a gain, for each event that has moved

_WEIGHT = 2  # of a move to another period. Temperatures and penalties are in these units
_TRIALS, _TEMPERATURES = (200, 20_000), (0.6, 2.5)  # each episode draws its own from these ranges
_FIRST_PENALTY, _LAST_PENALTY = 2.0, 16.0  # for each period of an unplaced event
_HOMEWARD = 0.2  # the share of trials that take an event to its published period


@dataclass(frozen=True)
class Repair(Stage):
    """Place every event, moving few from where they were `published`. Other costs are ignored."""

    published: Timetable

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        problem = without_costs(problem).with_terms(*move_terms(problem, self.published, _WEIGHT))
        state, run = empty_state(problem, run.rng), run.portion(_SHARE)
        load(state, timetable)
        tally, home, in_vain = state.tally, self.published, 0
        weight = problem.events.length.astype(np.float64)
        chain = _Chain(home.period, weight, np.zeros_like(home.period), np.zeros_like(home.placed))
        while not run.done and (tally.best_unplaced or tally.best_cost):
            best = tally.best_unplaced, tally.best_cost
            if (tally.unplaced, tally.cost) != best:
                load(state, best_timetable(problem, state))
            firsts = _to_mend(state, home)
            if not len(firsts) or (not tally.unplaced and in_vain > _PATIENCE * len(firsts)):
                break
            trials, temperature = (_log_uniform(run, *ends) for ends in (_TRIALS, _TEMPERATURES))
            trials = min(trials, run.remaining) if run.counted else trials
            done = _episode(state, chain, int(run.rng.choice(firsts)), int(trials), temperature)
            in_vain = in_vain + 1 if (tally.best_unplaced, tally.best_cost) == best else 0
            run.count(done, tally.evaluations)
            tally.evaluations = 0
            run.report(Score(int(tally.unplaced)), Score(int(tally.best_unplaced)))
        return best_timetable(problem, state)


def without_costs(problem: Problem) -> Problem:
    """The problem with only its hard terms, ready for others."""
    return replace(problem, goal="cost", objective=tuple(t for t in problem.objective if t.hard))


def _to_mend(state: State, home: Timetable) -> Array:
    """The events that are unplaced or, if there are none, those that have moved."""
    period, room = state.schedule.period, state.rooms.room
    if state.tally.unplaced:
        return np.flatnonzero(period == UNPLACED)
    return np.flatnonzero((period != home.period) | ((room != home.room) & (home.room != UNPLACED)))


def _log_uniform(run: Run, low: float, high: float) -> float:
    return float(low * (high / low) ** run.rng.random())


class _Chain(NamedTuple):
    home: Array  # [event]: its published period
    weight: Array  # [event]: its share of the penalty
    events: Array  # the first few are those that the episode works on
    listed: Array  # [event]: whether it is among them


@kernel
def _episode(state: State, chain: _Chain, first: int, trials: int, temperature: float) -> int:
    """Returns the number of trials made, which is lower if it finds a new best."""
    tally, move, rng = state.tally, state.move, state.rng
    unplaced, cost, size, trial = tally.best_unplaced, tally.best_cost, 1, 0
    chain.events[0], chain.listed[first] = first, True
    while trial < trials and (tally.best_unplaced, tally.best_cost) == (unplaced, cost):
        trial += 1
        at = below(rng, size)
        event = chain.events[at]
        if size > 1 and state.schedule.period[event] == chain.home[event] and below(rng, 4) == 0:
            size -= 1
            chain.events[at], chain.listed[event] = chain.events[size], False
            continue
        penalty = _FIRST_PENALTY + (_LAST_PENALTY - _FIRST_PENALTY) * trial / trials
        if _prepare(state, event, chain.home[event]) and attempt(
            state, temperature * exponential(rng) - penalty * ejected_weight(move, chain.weight)
        ):
            for i in range(move.head.size):
                other = move.steps[i].event
                if not chain.listed[other]:
                    chain.events[size], chain.listed[other] = other, True
                    size += 1
    for i in range(size):
        chain.listed[chain.events[i]] = False
    return trial


@inline
def _prepare(state: State, event: int, home: int) -> bool:
    """An insertion into the event's published period or a random one, or a change of its room."""
    hard, period = state.hard, home
    if not count(hard.periods, event) or not count(hard.rooms, event):
        return False
    if home == UNPLACED or uniform(state.rng) > _HOMEWARD:
        period = draws.random_period(hard, state.rng, event)
    if period == state.schedule.period[event]:
        return draws.room_change(state, event)
    return insert(hard, state.schedule, state.move, event, period) and make_room(state)
