"""Anneal an exam timetable, mostly at the temperatures at which its exams settle."""

import numpy as np

from etp_exp.algorithms.auto.penalty_search import PenaltySearch
from etp_exp.algorithms.auto.settings import ExamSettings
from etp_exp.compiled.jit import Array
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.cooling import CoolingSchedule, dwelling
from etp_exp.solver.run import Run


def anneal_exams(problem: Problem, start: Timetable, run: Run, settings: ExamSettings) -> Timetable:
    """A pilot finds the temperatures at which the exams settle. The main cooling dwells there."""
    search = PenaltySearch(problem, start, run, settings)
    even = search.falling(settings.hot)
    overlaps = search.cool(run.portion(settings.pilot_share), even, settings.clashes)
    schedule = dwelling(even, _time_shares(even, overlaps, settings))
    search.cool(run.portion(1 - settings.polish_share), schedule, settings.clashes)
    search.cool(run.portion(1), search.falling(0), may_clash=False)
    return search.best


def _time_shares(even: CoolingSchedule, overlaps: Array, settings: ExamSettings) -> Array:
    """The time that each part of the pilot's range of temperature is worth."""
    overlaps, peak = np.sort(overlaps).clip(0.01, 0.99), settings.best_overlap
    worth = (overlaps**peak * (1 - overlaps) ** (1 - peak)) ** settings.sharpness
    worth /= np.geomspace(even[0][1], even[-1][1], len(worth)) ** settings.coldness
    return worth / worth.max() + settings.least_time
