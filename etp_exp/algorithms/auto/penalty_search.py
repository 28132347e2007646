"""Coolings of an exam timetable in which the penalty for a clash grows, until none is left."""

import math

import numpy as np

from etp_exp.algorithms.auto.cooling import cooling, falling
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.thinning import Thinning, capped
from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Timetable
from etp_exp.search.exams.penalties import penalised_state, raise_penalties, set_penalties
from etp_exp.search.exams.row_annealing import new_visits, visit_exams
from etp_exp.search.state.loading import current_timetable, load
from etp_exp.solver.run import Run
from etp_exp.solver.trace import Score

_FROZEN = 0.4  # the last temperature, in units of the least price
_LIGHTER_WEIGHT, _MEAN_WEIGHT = 0.25, 0.05  # a pair's first penalty
_STEPS, _GROWTH = 1000, 1.1  # at each step of a cooling, the penalties of its clashes grow
_ENDGAME, _ENDGAME_GROWTH = 0.7, 1.02  # from then on also after each visit to all exams
_STEPS_PER_THINNING, _MEMORY = 10, 0.5
_MOVING_SHARE, _COPIES = 0.1, 20  # of its visits in which an exam may move; in the list, at most


class PenaltySearch:
    """Keeps the `best` timetable without clashes, and tells the run of it."""

    def __init__(self, problem: Problem, timetable: Timetable, run: Run, without: Without) -> None:
        self._problem, self._without = problem, without
        self._state = state = penalised_state(problem, timetable, run.rng)
        self._visits = new_visits(
            state,
            chain=0.3 * ("chains" not in without),
            room=0.05 * bool(len(problem.rooms)),
            kicks=8 * ("kicks" not in without),
        )
        rows = state.costs
        self._units = np.unique(rows.unit)
        self._scale = math.sqrt(float(np.mean(rows.weight**2)))
        self._frozen = _FROZEN * int(min(rows.pair[rows.pair > 0], default=1))
        self.best, self._best_cost = timetable, int(state.tally.cost)
        run.report(Score(0, self._best_cost))

    def cool(self, run: Run, heat: float, strict: bool = False) -> None:
        """Cool once from the best timetable. If `strict`, the penalties are at their maximum."""
        if run.done:
            return
        load(self._state, self.best)
        set_penalties(self._state, self._first_penalties(strict or "relaxation" in self._without))
        exams, thinning = self._units, Thinning(self._visits.moved, _MEMORY)
        visited, visits, steps, clashes = np.zeros(len(self._visits.moved)), 0, 0, 0
        for size, temperature in cooling(run, falling(heat * self._scale, self._frozen)):
            endgame = clashes > 0 and run.progress > _ENDGAME
            self._visit(run, exams, size, temperature, endgame)
            visits += size
            due = math.ceil(_STEPS * run.progress) - steps
            if due > 0 and visits >= len(self._units):
                steps += due
                clashes = self._raise_and_report(run, _GROWTH ** min(due, 3), temperature)
                if steps % _STEPS_PER_THINNING < due and "thinning" not in self._without:
                    share = np.bincount(exams, minlength=len(visited)) / len(exams)
                    visited, visits = _MEMORY * visited + visits * share, 0
                    kept = capped(thinning.activity() + 0.01, _MOVING_SHARE * (visited + 1))
                    exams = np.repeat(self._units, np.ceil(_COPIES * kept[self._units]).astype(int))
        self._raise_and_report(run, 1.0, None)

    def _first_penalties(self, strict: bool) -> Array:
        rows = self._state.costs
        if strict:
            return np.full(len(rows.edges), float(rows.max_penalty))
        own = np.repeat(rows.weight, np.diff(rows.start))
        lighter = np.minimum(own, rows.weight[rows.edges["other"]])
        return _LIGHTER_WEIGHT * lighter + _MEAN_WEIGHT * rows.weight.mean() + 1

    def _visit(self, run: Run, exams: Array, size: int, temperature: float, endgame: bool) -> None:
        state, left = self._state, size
        while left:
            piece = min(left, len(self._units)) if endgame else left
            left -= visit_exams(state, self._visits, exams, piece, temperature)
            endgame = endgame and raise_penalties(state, _ENDGAME_GROWTH) > 0
        run.count(size, state.tally.evaluations)
        state.tally.evaluations = 0

    def _raise_and_report(self, run: Run, growth: float, temperature: float | None) -> int:
        """Raise the penalties, keep a new best, and report. Returns the number of clashes."""
        clashes, cost = raise_penalties(self._state, growth), int(self._state.tally.cost)
        if not clashes and cost < self._best_cost:
            self.best, self._best_cost = current_timetable(self._problem, self._state), cost
            run._offer(Score(0, cost), lambda: self.best)
        run.report(Score(0, cost), Score(0, self._best_cost), temperature)
        return clashes
