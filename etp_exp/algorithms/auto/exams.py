"""Anneal an exam timetable: several short coolings, then a long one from the best of them."""

import math

from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.penalty_search import PenaltySearch
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.run import Run

_PILOT, _RACE, _MAIN = 0.02, 0.45, 0.97  # shares of what remains; the rest polishes the best
_VISITS_PER_RACER = 15_000  # for each exam
_FEWEST_RACERS, _MOST_RACERS = 3, 12

# Temperatures, in units of the root mean square of the exams' weights.
_HOT, _REHEATED, _POLISHING = 0.3, 0.08, 0.004


def anneal_exams(problem: Problem, timetable: Timetable, run: Run, without: Without) -> Timetable:
    """The race is for the arrangement of the few largest exams, which freezes first."""
    search, before = PenaltySearch(problem, timetable, run, without), run.trace.iterations
    search.cool(run.portion(_PILOT), _REHEATED, strict=True)
    visits = (run.trace.iterations - before) / _PILOT / len(problem.events)
    racers = min(math.floor(_RACE * visits / _VISITS_PER_RACER), _MOST_RACERS)
    if racers >= _FEWEST_RACERS and "race" not in without:
        race = run.portion(_RACE)
        for left in range(racers, 0, -1):
            search.cool(race.portion(1 / left), _HOT)
        search.cool(run.portion(_MAIN), _REHEATED)
    else:
        search.cool(run.portion(_MAIN), _HOT)
    search.cool(run.portion(1), _POLISHING, strict=True)
    return search.best
