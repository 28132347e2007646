"""Anneal a curriculum-based timetable. The periods freeze first, and the rooms after them."""

import math
from functools import partial

from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.periods_first import anneal_periods_first, suits_periods_first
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

# The first, random walk ends when it has had either of these.
_WALK_SHARE = 0.05
_WALK_TRIALS_PER_LECTURE = 50

# The temperatures. Each is a multiple of the figure beside it.
_HOT, _WARM = 0.6, 0.1  # what a lecture's period costs in a random timetable
_SETTLED = 0.22  # the least weight of a day term
_ROOMS_MELT, _FROZEN = 0.26, 0.11  # the least weight of any term
_SHARE_UNTIL_SETTLED = 0.65  # of a cooling that moves periods and rooms together

# The shares of the moves, as `lecture_moves` takes them.
_CHAIN_SHARE, _ROOM_SHARE = 0.5, 0.06
_KEEP_ROOMS_SHARE, _DISPLACE_SHARE = 0.12, 0.7
_LONGEST_CHAIN = 12


def suits_curricula(problem: Problem) -> bool:
    """Whether its events are lectures of courses, each in a room of its own, and move alone."""
    partners = len(problem.graph.relations[Relation.SAME_PERIOD])
    lectures = problem.courses and rooms_are_priced(problem) and not partners
    return bool(lectures) and problem.goal == "cost"


def anneal_curricula(problem: Problem, start: Timetable, run: Run, without: Without) -> Timetable:
    """Walk at random to measure the costs, and then cool: if possible, the periods alone first."""
    search = Search(problem, start, run)
    chains = 0.0 if "chains" in without else _CHAIN_SHARE
    moves = lecture_moves(
        problem, chains, _ROOM_SHARE, _KEEP_ROOMS_SHARE, _DISPLACE_SHARE, _LONGEST_CHAIN
    )
    search.state.rooms.pushing.allowed = "pushes" not in without
    left = _WALK_TRIALS_PER_LECTURE * len(problem.events)
    for size in run.portion(_WALK_SHARE).chunks():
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
    frozen = _FROZEN * least_weight(problem)
    if search.complete and "periods_first" not in without and suits_periods_first(problem):
        rooms = falling(_ROOMS_MELT * least_weight(problem), frozen)
        anneal_periods_first(search, partial(cool, schedule=rooms), unit, unevenness, without)
    else:
        settled = max(_SETTLED * least_weight(problem, DayTerm), _WARM * unit, frozen)
        hot = max(_HOT * unit * unevenness, settled)
        cool(run.portion(1), ((0, hot), (_SHARE_UNTIL_SETTLED, settled), (1, frozen)))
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
