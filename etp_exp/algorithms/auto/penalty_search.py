"""Coolings of an exam timetable in which the penalty for a clash grows, until none is left."""

import math
from dataclasses import dataclass

import numpy as np

from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.thinning import Thinning, capped
from etp_exp.base import Score
from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Timetable
from etp_exp.search.exams.penalties import penalised_state, raise_penalties, set_penalties
from etp_exp.search.exams.row_annealing import new_visits, visit_exams
from etp_exp.search.state.loading import current_timetable, load
from etp_exp.solver.cooling import CoolingSchedule, cooling, falling
from etp_exp.solver.run import Run

_FROZEN = 0.4  # the last temperature, in units of the least price
_STEPS = 1000  # at each step of a cooling, the penalties of its clashes grow
_ENDGAME, _ENDGAME_GROWTH = 0.75, 1.02  # from then on also after each visit to all exams
_STEPS_PER_THINNING, _DECAY = 10, 0.5
_MOVING_SHARE, _COPIES = 0.1, 20  # of its visits in which an exam may move; in the list, at most
_PARTS = 20


@dataclass(frozen=True)
class ExamSettings:
    """What analysis/tuning searches over."""

    lighter_weight: float = 0.19  # a pair's first penalty, per unit of its lesser weight
    mean_weight: float = 0.035  # and of the mean weight of all exams
    growth: float = 1.14
    dwell: float = 0.35  # the overlap at which most time is spent
    least_time: float = 0.05  # at any temperature, over the most


class PenaltySearch:
    """Keeps the `best` timetable without clashes, and tells the run of it."""

    def __init__(
        self, problem: Problem, start: Timetable, run: Run, without: Without, settings: ExamSettings
    ) -> None:
        self._problem, self._without, self._settings = problem, without, settings
        self._state = state = penalised_state(problem, start, run.rng)
        self._visits = new_visits(
            state, room=0.05 * bool(len(problem.rooms)), kicks=8 * ("kicks" not in without)
        )
        rows = state.costs
        self._units = np.unique(rows.unit)
        self._scale = math.sqrt(float(np.mean(rows.weight**2)))
        self._frozen = _FROZEN * int(min(rows.pair[rows.pair > 0], default=1))
        self._visited = 0  # since the penalties last grew
        self.best, self._best_cost = start, int(state.tally.cost)
        run.report(Score(0, self._best_cost))

    def falling(self, heat: float) -> CoolingSchedule:
        """From this multiple of the root mean square of the exams' weights, to frozen."""
        return falling(heat * self._scale, self._frozen)

    def cool(self, run: Run, schedule: CoolingSchedule, strict: bool = False) -> Array:
        """Cool once from the best timetable. If `strict`, the penalties are at their maximum.

        Returns the overlap in each twentieth of it: the weighted share of exams that end it in
        the period where they began it.
        """
        if run.done:
            return np.ones(_PARTS)
        load(self._state, self.best)
        set_penalties(self._state, self._first_penalties(strict or "relaxation" in self._without))
        period = self._state.schedule.period
        exams, thinning = self._units, Thinning(self._visits.moved, _DECAY)
        visited, visits, steps, clashes = np.zeros(len(period)), 0, 0, 0
        snapshots = [period.copy()]
        for size, temperature in cooling(run, schedule):
            self._visit(run, exams, size, temperature, clashes > 0 and run.progress > _ENDGAME)
            visits += size
            while len(snapshots) <= _PARTS * run.progress:
                snapshots.append(period.copy())
            due = math.ceil(_STEPS * run.progress) - steps
            if due > 0 and visits >= len(self._units):
                steps += due
                growth = self._settings.growth ** min(due, 3)
                clashes = self._raise_and_report(run, growth, temperature)
                if steps % _STEPS_PER_THINNING < due and "thinning" not in self._without:
                    share = np.bincount(exams, minlength=len(visited)) / len(exams)
                    visited, visits = _DECAY * visited + visits * share, 0
                    kept = capped(thinning.activity() + 0.01, _MOVING_SHARE * (visited + 1))
                    exams = np.repeat(self._units, np.ceil(_COPIES * kept[self._units]).astype(int))
        self._raise_and_report(run, 1.0, None)
        snapshots += [period] * (_PARTS + 1 - len(snapshots))
        weights = self._state.costs.weight + 1
        return (np.diff(snapshots, axis=0) == 0) @ weights / weights.sum()

    def _first_penalties(self, strict: bool) -> Array:
        rows, settings = self._state.costs, self._settings
        if strict:
            return np.full(len(rows.edges), float(rows.max_penalty))
        own = np.repeat(rows.weight, np.diff(rows.start))
        lighter = np.minimum(own, rows.weight[rows.edges["other"]])
        return settings.lighter_weight * lighter + settings.mean_weight * rows.weight.mean() + 1

    def _visit(self, run: Run, exams: Array, size: int, temperature: float, endgame: bool) -> None:
        state, left, units = self._state, size, len(self._units)
        while left:
            piece = min(left, units - self._visited) if endgame else left
            left -= visit_exams(state, self._visits, exams, piece, temperature)
            self._visited = (self._visited + piece) % units
            if endgame and not self._visited:
                endgame = raise_penalties(state, _ENDGAME_GROWTH) > 0
        run.count(size, state.tally.evaluations)
        state.tally.evaluations = 0

    def _raise_and_report(self, run: Run, growth: float, temperature: float | None) -> int:
        """Raise the penalties, keep a new best, and report. Returns the number of clashes."""
        clashes, cost = raise_penalties(self._state, growth), int(self._state.tally.cost)
        if not clashes and cost < self._best_cost:
            self.best, self._best_cost = current_timetable(self._problem, self._state), cost
            run.offer(Score(0, cost), lambda: self.best)
        run.report(Score(0, cost), Score(0, self._best_cost), temperature)
        return clashes
