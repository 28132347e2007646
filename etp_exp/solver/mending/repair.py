"""The stage that mends a published timetable, by episodes at the events that are out of place."""

from dataclasses import dataclass, replace

import numpy as np

from etp_exp.base import Score
from etp_exp.compiled.jit import Array
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.ejection.state import ejection_can_price, empty_ejection_state
from etp_exp.search.state.loading import best_timetable, empty_state, load, return_to_best
from etp_exp.search.state.state import State
from etp_exp.solver.mending.episodes import episode, new_episodes
from etp_exp.solver.mending.moves import move_terms
from etp_exp.solver.run import Run
from etp_exp.solver.stage import Stage

_SHARE = 0.6  # of the budget, at most
_PATIENCE = 100  # episodes without a gain, for each event that has moved
_PLACING_WEIGHT = 2  # the least of which a room's half is whole

# Each episode draws its own from these ranges. All but the trials are in units of the move weight.
_TRIALS, _TEMPERATURES, _GROWTHS = (3000, 100_000), (0.25, 0.75), (0.0015, 0.05)
_PRICES = 2, 5  # at first, for each period of an unplaced event


@dataclass(frozen=True)
class Repair(Stage):
    """Place every event, minding only the moves. Then lower the whole cost, near what has moved.

    The problem has the terms for the moves from `published`, with this `weight`.
    """

    published: Timetable
    weight: int

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        run, terms = run.portion(_SHARE), move_terms(problem, self.published, _PLACING_WEIGHT)
        timetable = self._search(without_costs(problem).with_terms(*terms), timetable, run, True)
        if run.done or not timetable.complete or self.refusal(problem):
            return timetable
        return self._search(problem, timetable, run, False)

    def _search(self, problem: Problem, start: Timetable, run: Run, placing: bool) -> Timetable:
        build = empty_ejection_state if ejection_can_price(problem) else empty_state
        load(state := build(problem, run.rng), start)
        tally, work, in_vain = state.tally, new_episodes(problem, state, self.published), 0
        unit = _PLACING_WEIGHT if placing else self.weight
        while not run.done:
            firsts = self._out_of_place(state)
            if not (tally.unplaced if placing else in_vain < _PATIENCE * len(firsts)):
                break
            work.rates.temperature = unit * _between(run, *_TEMPERATURES)
            work.rates.growth = unit * _between(run, *_GROWTHS)
            work.chains.price[:] = unit * _between(run, *_PRICES) * problem.events.length
            trials = min(_between(run, *_TRIALS), run.remaining if run.counted else np.inf)
            before = tally.unplaced, tally.cost
            done = episode(state, work, int(run.rng.choice(firsts)), int(trials))
            if (tally.unplaced, tally.cost) != (tally.best_unplaced, tally.best_cost):
                return_to_best(state)
            run.count(done, tally.evaluations)
            tally.evaluations = 0
            in_vain = in_vain + 1 if (tally.unplaced, tally.cost) == before else 0
            run.report(Score(int(tally.best_unplaced), None if placing else int(tally.best_cost)))
        return best_timetable(problem, state)

    def _out_of_place(self, state: State) -> Array:
        """The events that are unplaced or, if there are none, those that have moved."""
        period, room, old = state.schedule.period, state.rooms.room, self.published
        if state.tally.unplaced:
            return np.flatnonzero(period == UNPLACED)
        return np.flatnonzero((period != old.period) | (room != old.room) & (old.room != UNPLACED))


def without_costs(problem: Problem) -> Problem:
    """The problem with only its hard terms, ready for others."""
    return replace(problem, goal="cost", objective=tuple(t for t in problem.objective if t.hard))


def _between(run: Run, low: float, high: float) -> float:
    """Random, and uniform in its logarithm."""
    return low * (high / low) ** run.rng.random()
