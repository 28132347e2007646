"""Anneal an exam timetable in which two exams may clash, for a penalty.

The penalty of a clash grows for as long as the clash lasts, so that none is left when a cooling
ends. An exam's *weight* is what the students that it shares would cost in a random timetable.
"""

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
from etp_exp.solver.phases import account
from etp_exp.solver.run import Run

_LAST_TEMPERATURE = 0.4  # as a multiple of the least cost that two exams can have
_ROOM_CHANGE_SHARE = 0.05  # of the visits
_KICKS_PER_VISIT = 8

_STEPS = 1000  # a cooling has so many steps, and the penalties of its clashes grow at each
_ENDGAME_START = 0.75  # after this share of a cooling, they also grow after each round of visits
_ENDGAME_GROWTH = 1.02

_STEPS_PER_THINNING = 10
_THINNING_MEMORY = 0.5  # the share of the counted moves that is kept at each thinning
_MOST_MOVING_SHARE = 0.1  # an exam that moves in more of its visits than this is visited less
_MOST_COPIES = 20  # of an exam in the list from which visits are drawn

_MEASURED_PARTS = 20  # of a cooling, for its overlaps


@dataclass(frozen=True)
class ExamSettings:
    """The settings that analysis/tuning searches over."""

    lighter_weight: float = 0.19  # a pair's first penalty is this times its lesser weight,
    mean_weight: float = 0.035  # plus this times the mean weight of all exams
    growth: float = 1.14  # the factor by which a clash's penalty grows at each step
    dwell: float = 0.35  # the overlap at which the main cooling spends most time
    least_time: float = 0.05  # what any temperature gets, as a share of the most that one gets


class PenaltySearch:
    """Keeps the `best` timetable without clashes, and tells the run of it."""

    def __init__(
        self, problem: Problem, start: Timetable, run: Run, without: Without, settings: ExamSettings
    ) -> None:
        self._problem, self._without, self._settings = problem, without, settings
        self._state = penalised_state(problem, start, run.rng)
        self._moves = new_visits(
            self._state,
            room=_ROOM_CHANGE_SHARE if len(problem.rooms) else 0.0,
            kicks=0 if "kicks" in without else _KICKS_PER_VISIT,
        )
        rows = self._state.costs
        self._units = np.unique(rows.unit)  # one exam of each set that must share a period
        self._typical_weight = math.sqrt(float(np.mean(rows.weight**2)))
        self._frozen = _LAST_TEMPERATURE * int(min(rows.pair[rows.pair > 0], default=1))
        self._place_in_round = 0  # a round has as many visits as there are units
        self.best, self._best_cost = start, int(self._state.tally.cost)
        run.report(Score(0, self._best_cost))

    def falling(self, heat: float) -> CoolingSchedule:
        """A schedule that starts at this multiple of a typical exam's weight, and ends frozen."""
        return falling(heat * self._typical_weight, self._frozen)

    def cool(self, run: Run, schedule: CoolingSchedule, strict: bool = False) -> Array:
        """Cool once, from the best timetable. If `strict`, the penalties start at their maximum.

        Returns the *overlap* of each twentieth of the cooling. That is the share of the exams, by
        weight, that end this part in the period where they began it.
        """
        if run.done:
            return np.ones(_MEASURED_PARTS)
        load(self._state, self.best)
        set_penalties(self._state, self._first_penalties(strict or "relaxation" in self._without))
        period = self._state.schedule.period
        draws = _Draws(self._units, self._moves.moved)
        steps, clashes, snapshots = 0, 0, [period.copy()]
        for trials, temperature in cooling(run, schedule):
            in_endgame = clashes > 0 and run.progress > _ENDGAME_START
            self._visit(run, draws.exams, trials, temperature, in_endgame)
            draws.since_thinning += trials
            while len(snapshots) <= _MEASURED_PARTS * run.progress:
                snapshots.append(period.copy())
            steps_due = math.ceil(_STEPS * run.progress) - steps
            if steps_due > 0 and draws.since_thinning >= len(self._units):
                steps += steps_due
                growth = self._settings.growth ** min(steps_due, 3)
                clashes = self._raise_and_report(run, growth, temperature)
                if steps % _STEPS_PER_THINNING < steps_due and "thinning" not in self._without:
                    draws.thin()
        self._raise_and_report(run, 1.0, None)
        snapshots += [period] * (_MEASURED_PARTS + 1 - len(snapshots))
        weights = self._state.costs.weight + 1
        return (np.diff(snapshots, axis=0) == 0) @ weights / weights.sum()

    def _first_penalties(self, strict: bool) -> Array:
        """A pair's penalty starts low if either exam shares few students with others.

        A large exam can therefore take a good period first, and the small ones move away later.
        """
        rows, settings = self._state.costs, self._settings
        if strict:
            return np.full(len(rows.edges), float(rows.max_penalty))
        own = np.repeat(rows.weight, np.diff(rows.start))
        lighter = np.minimum(own, rows.weight[rows.edges["other"]])
        return settings.lighter_weight * lighter + settings.mean_weight * rows.weight.mean() + 1

    def _visit(
        self, run: Run, exams: Array, trials: int, temperature: float, in_endgame: bool
    ) -> None:
        """Visit random exams. In the endgame, raise the penalties after each round."""
        state, left, round_length = self._state, trials, len(self._units)
        while left:
            piece = min(left, round_length - self._place_in_round) if in_endgame else left
            left -= visit_exams(state, self._moves, exams, piece, temperature)
            self._place_in_round = (self._place_in_round + piece) % round_length
            if in_endgame and self._place_in_round == 0:
                in_endgame = raise_penalties(state, _ENDGAME_GROWTH) > 0
        run.count(trials, state.tally.evaluations)
        state.tally.evaluations = 0

    def _raise_and_report(self, run: Run, growth: float, temperature: float | None) -> int:
        """Raise the penalties, keep a new best, and report. Returns the number of clashes."""
        clashes = raise_penalties(self._state, growth)
        cost = int(self._state.tally.cost)
        if not clashes and cost < self._best_cost:
            self.best, self._best_cost = current_timetable(self._problem, self._state), cost
        best = Score(0, self._best_cost)
        account(run, 0, Score(0, cost), best, lambda: self.best, temperature=temperature)
        return clashes


class _Draws:
    """The list of `exams` from which visits are drawn. A restless exam has fewer copies in it."""

    def __init__(self, units: Array, moved: Array) -> None:
        self.exams = self._units = units
        self.since_thinning = 0  # the number of draws
        self._thinning = Thinning(moved, _THINNING_MEMORY)
        self._recent_draws = np.zeros(len(moved))  # of each exam

    def thin(self) -> None:
        """Make the list anew, from how often each exam has moved when it was drawn."""
        share = np.bincount(self.exams, minlength=len(self._recent_draws)) / len(self.exams)
        self._recent_draws = _THINNING_MEMORY * self._recent_draws + self.since_thinning * share
        self.since_thinning = 0
        most_moves = _MOST_MOVING_SHARE * (self._recent_draws + 1)
        kept = capped(self._thinning.activity() + 0.01, most_moves)
        copies = np.ceil(_MOST_COPIES * kept[self._units]).astype(int)
        self.exams = np.repeat(self._units, copies)
