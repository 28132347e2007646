"""Anneal an exam timetable, mostly at the temperatures at which its exams settle."""

import numpy as np

from etp_exp.algorithms.auto.cooling import dwelling
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.penalty_search import ExamSettings, PenaltySearch
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.run import Run

_PILOT, _MAIN = 0.05, 0.98  # shares of what remains; the rest polishes the best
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
    """A pilot finds where the exams settle, and the main cooling dwells there."""
    search = PenaltySearch(problem, timetable, run, without, settings)
    whole = search.falling(_HOT)
    overlap = np.sort(search.cool(run.portion(_PILOT), whole))
    shares = (
        overlap**settings.dwell * (1 - overlap.clip(max=1)) ** (1 - settings.dwell)
    ) ** _SHARPNESS
    shares = shares / max(shares.max(), 1e-9) + settings.least_time
    search.cool(run.portion(_MAIN), dwelling(whole, shares))
    search.cool(run.portion(1), search.falling(_POLISHING), strict=True)
    return search.best
