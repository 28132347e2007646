"""Anneal the periods of a curriculum-based timetable without rooms, which is many times as fast."""

from collections.abc import Callable

from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.weights import least_weight
from etp_exp.base import Score
from etp_exp.problem import Problem, Timetable
from etp_exp.problem.shapes import DayTerm
from etp_exp.search.costs.spread import spread_terms
from etp_exp.search.curricula.period_pairs import new_visit, visit_pairs
from etp_exp.search.curricula.roomless import build_roomless, timetable_of
from etp_exp.search.curricula.separable import separable
from etp_exp.solver.cooling import CoolingSchedule, cooling, falling
from etp_exp.solver.phases import equal_parts
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_PILOT, _RACE, _MAIN = 0.02, 0.33, 0.8  # shares of what remains; the rest is for the rooms
_PILOT_PERIODS, _UNTIL_WARM = 0.6, 0.9  # shares of the pilot, and of the main cooling
_TRIALS_PER_RACER = 300  # times the square of the number of lectures
_FEWEST_RACERS, _MOST_RACERS = 3, 16

_HOT, _REHEATED, _WARM = 1.2, 0.5, 0.1  # in units of a lecture's cost in a random timetable
_SETTLED = 0.16  # in units of the least weight of a day term


def suits_periods_first(problem: Problem) -> bool:
    """The terms that it leaves for later must be light, so that the rooms freeze last anyway."""
    later = sum(term.weight for term in spread_terms(problem, "rooms"))
    return later <= least_weight(problem, DayTerm) and separable(problem)


def anneal_periods_first(
    search: Search,
    cool_rooms: Callable[[Run], None],
    unit: float,
    unevenness: float,
    without: Without,
) -> None:
    """A pilot, a race of short coolings, and a long one from the best of them. Then the rooms.

    The race is for the arrangement of the courses with most curricula, which freezes first.
    """
    problem, run = search.problem, search.run
    settled = _SETTLED * least_weight(problem, DayTerm)
    hot, reheated, warm = _HOT * unit * unevenness, _REHEATED * unit, max(_WARM * unit, settled)
    periods, pilot = _Periods(search, search.current(), without), run.portion(_PILOT)
    trials = periods.cool(pilot.portion(_PILOT_PERIODS), falling(reheated, settled))
    search.load(periods.best)
    cool_rooms(pilot.portion(1))

    in_race = trials * _RACE / (_PILOT * _PILOT_PERIODS)
    racers = min(int(in_race / (_TRIALS_PER_RACER * len(problem.events) ** 2)), _MOST_RACERS)
    if racers >= _FEWEST_RACERS and "race" not in without:
        for racer in equal_parts(run.portion(_RACE), racers):
            periods.cool(racer, falling(hot, warm))
        periods, hot = _Periods(search, periods.best, without), reheated
    main = run.portion(_MAIN if spread_terms(problem, "rooms") else 1)
    periods.cool(main, ((0, max(hot, warm)), (_UNTIL_WARM, warm), (1, settled)))
    search.load(periods.best)
    cool_rooms(run.portion(1))


class _Periods:
    """A roomless state joined to a search, whose best stays the one that the run is told of."""

    def __init__(self, search: Search, start: Timetable, without: Without) -> None:
        self._search, self._state = search, build_roomless(search.problem, start, search.run.rng)
        self._visit = new_visit(self._state, 2 if "chains" in without else len(start.period))

    @property
    def best(self) -> Timetable:
        return timetable_of(self._search.problem, self._state.best)

    def cool(self, run: Run, schedule: CoolingSchedule) -> int:
        """Cool from the current periods, unless the best cost nothing. Returns the trials made."""
        tally, before = self._state.tally, run.trace.iterations
        for size, temperature in cooling(run, schedule):
            if tally.best_cost == 0:
                break
            trials = visit_pairs(self._state, self._visit, size, temperature)
            run.count(trials, tally.evaluations)
            tally.evaluations = 0
            run.report(Score(0, int(tally.cost)), self._search.best_score, temperature)
        return run.trace.iterations - before
