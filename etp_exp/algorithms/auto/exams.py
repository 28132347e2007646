"""Anneal an exam timetable, mostly at the temperatures at which its exams settle."""

from functools import partial

import numpy as np

from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.penalty_search import ExamSettings, PenaltySearch
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.cooling import dwelling
from etp_exp.solver.phases import Phase, anneal_in_phases, equal_parts
from etp_exp.solver.run import Run

# Each phase has a share of the budget that remains.
_PILOT_SHARE = 0.05
_RACE_SHARE = 0.2
_MAIN_SHARE = 0.98

# First temperatures, as multiples of a typical exam's weight.
_HOT = 0.25
_POLISHING = 0.004

_VISITS_PER_RACER = 40_000  # a short cooling needs at least so many visits to each exam
_FEWEST_RACERS, _MOST_RACERS = 5, 16
_VISITS_TO_RELAX = 250  # with fewer to each exam, a cooling would end before its clashes have gone
_SHARPNESS = 2.5  # the higher, the more of the time goes to the best temperatures
_TUNED = ExamSettings()


def anneal_exams(
    problem: Problem,
    timetable: Timetable,
    run: Run,
    without: Without,
    settings: ExamSettings = _TUNED,
) -> Timetable:
    """A pilot finds the temperatures at which the exams settle. The main cooling dwells there."""
    search = PenaltySearch(problem, timetable, run, without, settings)
    phases = _ExamPhases(search, len(problem.events), without, settings)
    anneal_in_phases(
        run,
        pilot=Phase(_PILOT_SHARE, phases.pilot),
        main=[Phase(_RACE_SHARE, phases.race), Phase(_MAIN_SHARE, phases.main)],
        restore_best=lambda: None,  # each of its coolings starts from the best timetable
        polish=partial(search.cool, schedule=search.falling(_POLISHING), strict=True),
    )
    return search.best


class _ExamPhases:
    """The phases of the annealing, with what the pilot has measured for the later ones."""

    def __init__(
        self, search: PenaltySearch, exams: int, without: Without, settings: ExamSettings
    ) -> None:
        self._search, self._exams, self._without, self._settings = search, exams, without, settings
        self._schedule = search.falling(_HOT)
        self._visits_per_exam = 0.0  # that the whole budget allows

    def pilot(self, run: Run) -> None:
        """Time is wasted where all exams keep moving, and where none does. Find what is between."""
        before, dwell = run.trace.iterations, self._settings.dwell
        overlap = np.sort(self._search.cool(run, self._schedule))
        worth = (overlap**dwell * (1 - overlap.clip(max=1)) ** (1 - dwell)) ** _SHARPNESS
        shares = worth / max(worth.max(), 1e-9) + self._settings.least_time
        self._schedule = dwelling(self._schedule, shares)
        self._visits_per_exam = (run.trace.iterations - before) / _PILOT_SHARE / self._exams

    def race(self, run: Run) -> None:
        """Cool many times briefly, if the budget is long enough.

        On some problems the largest exams freeze early and by chance. The best of many short
        coolings then beats a long one.
        """
        racers = min(int(_RACE_SHARE * self._visits_per_exam / _VISITS_PER_RACER), _MOST_RACERS)
        if racers >= _FEWEST_RACERS and "race" not in self._without:
            for part in equal_parts(run, racers):
                self._search.cool(part, self._schedule)

    def main(self, run: Run) -> None:
        self._search.cool(run, self._schedule, strict=self._visits_per_exam < _VISITS_TO_RELAX)
