"""Anneal an exam timetable in which two exams may clash, for a penalty.

A cooling is of use only if it ends without a clash. Four rules see to that, under any budget:

1. The penalty of a clash grows for as long as the clash lasts.
2. Late in the cooling all penalties rise, so that an exam cannot flee from one clash into another.
3. From then on the temperature waits while a clash is left, since parting exams takes heat.
4. After that, the visits go to the clashing exams above all.
"""

import math

import numpy as np

from etp_exp.algorithms.auto.exam_draws import ExamDraws
from etp_exp.algorithms.auto.overlap import OverlapMeter, short_steps
from etp_exp.algorithms.auto.settings import ExamSettings
from etp_exp.base import Score
from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Timetable
from etp_exp.search.costs.rows import NOWHERE
from etp_exp.search.exams.penalties import penalised_state, raise_penalties, set_penalties
from etp_exp.search.exams.row_annealing import new_visits, visit_exams
from etp_exp.search.state.loading import current_timetable, load
from etp_exp.solver.cooling import CoolingSchedule, falling, temperatures
from etp_exp.solver.phases import account
from etp_exp.solver.run import Run

_RAISES = 1000  # of the clashes' penalties, in a cooling that has as many rounds of visits
_MOST_GROWTH = 0.04  # of a penalty in one round: more would make the exams flee at random
_RAISES_PER_THINNING = 10
_VISITS_PER_CLASHING_EXAM = 20  # between two raises, under rule 4
_MEASURED_PARTS = 20  # of a cooling, for its overlaps


class PenaltySearch:
    """Keeps the `best` timetable without clashes, and tells the run of it."""

    def __init__(
        self, problem: Problem, start: Timetable, run: Run, settings: ExamSettings
    ) -> None:
        self._problem, self._settings = problem, settings
        self._state = penalised_state(problem, start, run.rng)
        room_share = settings.rooms if len(problem.rooms) else 0.0
        self._moves = new_visits(self._state, room_share, settings.kicks)
        rows = self._state.costs
        self._units = np.unique(rows.unit)  # one exam of each set that must share a period
        self._typical_weight = math.sqrt(float(np.mean(rows.weight**2)))
        self._frozen = settings.frozen * int(min(rows.pair[rows.pair > 0], default=1))
        self._first_penalties = self._pair_penalties()
        self._clashes = 0
        self.best, self._best_cost = start, int(self._state.tally.cost)
        run.report(Score(0, self._best_cost))

    def falling(self, heat: float) -> CoolingSchedule:
        """A schedule that starts at this multiple of a typical exam's weight, and ends frozen."""
        return falling(heat * self._typical_weight, self._frozen)

    def cool(self, run: Run, schedule: CoolingSchedule, may_clash: bool) -> Array:
        """Cool once, from the best timetable. Returns the overlap of each twentieth of that."""
        overlaps: list[float] = []
        if not run.done:
            load(self._state, self.best)
            set_penalties(self._state, self._first_penalties * (1 if may_clash else math.inf))
            self._clashes = 0
            overlaps = self._anneal(run.portion(1), schedule)
            self._raise_and_report(run, 1.0, None)
        return np.array(overlaps + [1.0] * (_MEASURED_PARTS - len(overlaps)))

    def _anneal(self, run: Run, schedule: CoolingSchedule) -> list[float]:
        settings, round_length = self._settings, len(self._units)
        meter = OverlapMeter(self._state.schedule.period, self._state.costs.weight + 1)
        draws = ExamDraws(self._units, self._moves.moved, 1 - settings.thinning)
        temperature_at = temperatures(schedule)
        overlaps: list[float] = []
        cooled = before = last_raise = 0.0  # as progress; the temperature follows `cooled`
        floor, raises, visits = 1.0, 0, 0
        for trials in short_steps(run, _RAISES, round_length):
            progress = run.progress
            if not (self._clashes and cooled > settings.closing_start):
                cooled += (progress - before) * (1 - cooled) / (1 - before)
            before, temperature = progress, temperature_at(cooled)
            closing = (progress - settings.closing_start) / settings.closing_share
            if self._clashes and closing > 0:
                floor = self._raise_floor(floor, settings.closing_factor ** min(closing, 1))
            left = self._part_clashes(run, trials, temperature) if closing > 1 else trials
            visit_exams(self._state, self._moves, draws.exams, left, temperature)
            run.count(trials)
            visits, draws.drawn = visits + trials, draws.drawn + left
            if visits >= round_length and progress - last_raise >= 0.7 / _RAISES:
                due = settings.growth * (progress - last_raise)
                growth = min(due, _MOST_GROWTH * visits / round_length)
                self._raise_and_report(run, math.exp(growth), temperature)
                last_raise, raises, visits = progress, raises + 1, 0
                if settings.thinning and raises % _RAISES_PER_THINNING == 0:
                    draws.thin()
            ended = int(_MEASURED_PARTS * run.progress) - len(overlaps)
            if ended:
                overlaps += [meter.read()] * ended
        return overlaps

    def _pair_penalties(self) -> Array:
        """A pair's penalty starts low if either exam shares few students with others.

        A large exam can therefore take a good period first, and the small ones move away later.
        """
        rows, settings = self._state.costs, self._settings
        own = np.repeat(rows.weight, np.diff(rows.start))
        lighter = np.minimum(own, rows.weight[rows.edges["other"]])
        return settings.lighter_weight * lighter + settings.mean_weight * rows.weight.mean() + 1

    def _raise_floor(self, floor: float, wanted: float) -> float:
        """Keep each penalty above a multiple of its first. That is slow, so it goes in steps."""
        if wanted < 1.3 * floor:
            return floor
        present = self._state.costs.edges["penalty"]
        set_penalties(self._state, np.maximum(present, wanted * self._first_penalties))
        return wanted

    def _part_clashes(self, run: Run, trials: int, temperature: float) -> int:
        """Give half of the visits to the clashing exams, while any are. Returns the visits left."""
        while trials and self._clashes:
            clashing = np.flatnonzero(self._state.costs.clear_in == NOWHERE)
            others = self._units[run.rng.integers(len(self._units), size=2 * len(clashing))]
            exams = np.concatenate([clashing, clashing, others])
            visits = min(trials, _VISITS_PER_CLASHING_EXAM * len(clashing))
            trials -= visit_exams(self._state, self._moves, exams, visits, temperature)
            self._clashes = raise_penalties(self._state, 1 + _MOST_GROWTH)
        return trials

    def _raise_and_report(self, run: Run, factor: float, temperature: float | None) -> None:
        """Raise the penalties of the clashes, keep a new best, and report."""
        self._clashes, tally = raise_penalties(self._state, factor), self._state.tally
        cost, evaluations, tally.evaluations = int(tally.cost), tally.evaluations, 0
        if not self._clashes and cost < self._best_cost:
            self.best, self._best_cost = current_timetable(self._problem, self._state), cost
        scores = Score(0, cost), Score(0, self._best_cost)
        account(
            run, 0, *scores, lambda: self.best, evaluations=evaluations, temperature=temperature
        )
