"""Anneal an exam timetable, mostly at the temperatures at which its exams settle."""

import numpy as np

from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.penalty_search import ExamSettings, PenaltySearch
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.cooling import dwelling
from etp_exp.solver.phases import equal_parts
from etp_exp.solver.run import Run

_PILOT, _RACE, _MAIN = 0.05, 0.2, 0.98  # shares of what remains; the rest polishes the best
_VISITS_PER_RACER = 40_000  # for each exam, at least
_VISITS_TO_RELAX = 250  # with fewer for each exam, a cooling would end before its clashes have gone
_FEWEST_RACERS, _MOST_RACERS = 5, 16
_HOT, _POLISHING = 0.25, 0.004  # in units of the root mean square of the exams' weights
_SHARPNESS = 2.5
_TUNED = ExamSettings()


def anneal_exams(
    problem: Problem,
    timetable: Timetable,
    run: Run,
    without: Without,
    settings: ExamSettings = _TUNED,
) -> Timetable:
    """A pilot finds where the exams settle, and the main cooling dwells there.

    A long budget also has a race of short coolings. On some problems the largest exams freeze
    early and by chance, so that the best of many short coolings beats a long one.
    """
    search, before = PenaltySearch(problem, timetable, run, without, settings), run.trace.iterations
    whole = search.falling(_HOT)
    overlap = np.sort(search.cool(run.portion(_PILOT), whole))
    shares = (
        overlap**settings.dwell * (1 - overlap.clip(max=1)) ** (1 - settings.dwell)
    ) ** _SHARPNESS
    schedule = dwelling(whole, shares / max(shares.max(), 1e-9) + settings.least_time)
    visits = (run.trace.iterations - before) / _PILOT / len(problem.events)
    racers = min(int(_RACE * visits / _VISITS_PER_RACER), _MOST_RACERS)
    if racers >= _FEWEST_RACERS and "race" not in without:
        for racer in equal_parts(run.portion(_RACE), racers):
            search.cool(racer, schedule)
    search.cool(run.portion(_MAIN), schedule, strict=visits < _VISITS_TO_RELAX)
    search.cool(run.portion(1), search.falling(_POLISHING), strict=True)
    return search.best
