"""Anneal a curriculum-based timetable. The periods freeze first, and the rooms after them."""

import math
from functools import partial

from etp_exp.algorithms.auto.periods_first import anneal_periods_first, suits_periods_first
from etp_exp.algorithms.auto.settings import CurriculaSettings
from etp_exp.algorithms.auto.weights import least_weight
from etp_exp.problem import Problem, Relation, Timetable, check
from etp_exp.problem.objective import terms_of
from etp_exp.problem.shapes import DayTerm, PeriodTerm
from etp_exp.search.annealing import anneal
from etp_exp.search.costs.spread import spread_terms
from etp_exp.search.curricula.neighbourhood import lecture_moves
from etp_exp.search.rooms import rooms_are_priced
from etp_exp.solver.cooling import CoolingSchedule, cooling, falling
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_WALK_TRIALS_PER_LECTURE = 50  # in the first, random walk, unless the budget is very short


def suits_curricula(problem: Problem) -> bool:
    """Whether its events are lectures of courses, each in a room of its own, and move alone."""
    partners = len(problem.graph.relations[Relation.SAME_PERIOD])
    lectures = problem.courses and rooms_are_priced(problem) and not partners
    return bool(lectures) and problem.goal == "cost"


def anneal_curricula(
    problem: Problem, start: Timetable, run: Run, settings: CurriculaSettings
) -> Timetable:
    """Walk at random to measure the costs, and then cool: if possible, the periods alone first."""
    search = Search(problem, start, run)
    shares = settings.chains, settings.rooms, settings.keep_rooms, settings.displace
    moves = lecture_moves(problem, *shares, settings.longest_chain)
    search.state.rooms.pushing.allowed = settings.pushes
    left = _WALK_TRIALS_PER_LECTURE * len(problem.events)
    for size in run.portion(settings.pilot_share).chunks():
        search.account(anneal(search.state, moves, min(size, left), math.inf))
        left -= size
        if left <= 0:
            break

    def cool(part: Run, schedule: CoolingSchedule) -> None:
        for size, temperature in cooling(part, schedule):
            search.account(anneal(search.state, moves, size, temperature), temperature)

    if run.done:
        return search.best()
    unit, unevenness = _unit(problem, search.current()), _unevenness(problem)
    frozen = settings.frozen * least_weight(problem)
    if search.complete and settings.periods_first and suits_periods_first(problem):
        rooms = falling(settings.rooms_melt * least_weight(problem), frozen)
        anneal_periods_first(search, partial(cool, schedule=rooms), unit, unevenness, settings)
    else:
        warm = max(settings.settled * least_weight(problem, DayTerm), settings.warm * unit, frozen)
        hot = max(settings.reheated * unit * unevenness, warm)
        cool(run.portion(1), ((0, hot), (settings.share_with_rooms, warm), (1, frozen)))
    return search.best()


def _unit(problem: Problem, random: Timetable) -> float:
    """What the terms about periods cost for each lecture."""
    soft = check(problem, random).soft
    of_periods = [*terms_of(problem, DayTerm, PeriodTerm), *spread_terms(problem, "days")]
    return sum(soft[name] for name in {term.name for term in of_periods}) / len(problem.events)


def _unevenness(problem: Problem) -> float:
    """1 if all lectures are in equally many curricula. Those in more freeze at a higher T."""
    curricula = problem.groups.students @ problem.groups.attendance
    return float((curricula**2).mean() / curricula.mean() ** 2) if curricula.any() else 1.0
