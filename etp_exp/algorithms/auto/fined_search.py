"""Coolings of an exam timetable in which clashes are fined ever more, until none is left."""

import math

import numpy as np

from etp_exp.algorithms.auto.cooling import cooling, falling
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.thinning import VisitList
from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Timetable
from etp_exp.search.exams.fines import fined_state, raise_fines, set_fines
from etp_exp.search.exams.row_annealing import new_visits, visit_exams
from etp_exp.search.state.loading import current_timetable, load
from etp_exp.solver.run import Run
from etp_exp.solver.trace import Score

_FROZEN = 0.4  # the last temperature, in units of the least price
_LIGHTER_STAKE, _MEAN_STAKE = 0.25, 0.05  # a pair's first fine
_STEPS, _GROWTH = 1000, 1.1  # at each step of a cooling, the fines of its clashes grow
_ENDGAME, _ENDGAME_GROWTH = 0.7, 1.02  # from then on also after each visit to all exams
_STEPS_PER_THINNING = 10


class FinedSearch:
    """Keeps the `best` timetable without clashes, and tells the run of it."""

    def __init__(self, problem: Problem, timetable: Timetable, run: Run, without: Without) -> None:
        self._problem, self._without = problem, without
        self._state = state = fined_state(problem, timetable, run.rng)
        self._visits = new_visits(
            state,
            chain=0.3 * ("chains" not in without),
            room=0.05 * bool(len(problem.rooms)),
            kicks=8 * ("kicks" not in without),
        )
        rows = state.costs
        self._units = np.unique(rows.unit)
        self._scale = math.sqrt(float(np.mean(rows.stake**2)))
        self._frozen = _FROZEN * int(min(rows.pair[rows.pair > 0], default=1))
        self.best, self._best_cost = timetable, int(state.tally.cost)
        run.report(Score(0, self._best_cost))

    def cool(self, run: Run, heat: float, strict: bool = False) -> None:
        """Cool once from the best timetable. If `strict`, the fines are as high as they can be."""
        if run.done:
            return
        load(self._state, self.best)
        set_fines(self._state, self._first_fines(strict or "relaxation" in self._without))
        visiting, steps, clashes = VisitList(self._units, self._visits.moved), 0, 0
        for size, temperature in cooling(run, falling(heat * self._scale, self._frozen)):
            endgame = clashes > 0 and run.progress > _ENDGAME
            self._visit(run, visiting.exams, size, temperature, endgame)
            visiting.count += size
            due = math.ceil(_STEPS * run.progress) - steps
            if due > 0 and visiting.count >= len(self._units):
                steps += due
                clashes = self._take_stock(run, _GROWTH ** min(due, 3), temperature)
                if steps % _STEPS_PER_THINNING < due and "thinning" not in self._without:
                    visiting.thin()
        self._take_stock(run, 1.0, None)

    def _first_fines(self, strict: bool) -> Array:
        rows = self._state.costs
        if strict:
            return np.full(len(rows.edges), float(rows.highest_fine))
        own = np.repeat(rows.stake, np.diff(rows.start))
        lighter = np.minimum(own, rows.stake[rows.edges["other"]])
        return _LIGHTER_STAKE * lighter + _MEAN_STAKE * rows.stake.mean() + 1

    def _visit(self, run: Run, exams: Array, size: int, temperature: float, endgame: bool) -> None:
        state, left = self._state, size
        while left:
            piece = min(left, len(self._units)) if endgame else left
            left -= visit_exams(state, self._visits, exams, piece, temperature)
            endgame = endgame and raise_fines(state, _ENDGAME_GROWTH) > 0
        run.count(size, state.tally.evaluations)
        state.tally.evaluations = 0

    def _take_stock(self, run: Run, growth: float, temperature: float | None) -> int:
        """Raise the fines, keep a new best, and report. Returns the number of clashes."""
        clashes, cost = raise_fines(self._state, growth), int(self._state.tally.cost)
        if not clashes and cost < self._best_cost:
            self.best, self._best_cost = current_timetable(self._problem, self._state), cost
        run.report(Score(0, cost), Score(0, self._best_cost), temperature)
        return clashes
