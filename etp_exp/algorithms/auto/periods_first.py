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
from etp_exp.solver.phases import Phase, account, anneal_in_phases, equal_parts
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

# Each phase has a share of the budget that remains. What the last one leaves is for the rooms.
_PILOT_SHARE = 0.02
_RACE_SHARE = 0.33
_MAIN_SHARE = 0.8
_PERIODS_SHARE_OF_PILOT = 0.6
_SHARE_UNTIL_WARM = 0.9  # of the main cooling

_TRIALS_PER_RACER = 300  # times the square of the number of lectures
_FEWEST_RACERS, _MOST_RACERS = 3, 16

# Temperatures, as multiples of a lecture's cost in a random timetable.
_HOT, _REHEATED, _WARM = 1.2, 0.5, 0.1
_SETTLED = 0.16  # the last temperature, as a multiple of the least weight of a day term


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
    """Anneal the periods in phases. The polish, which is `cool_rooms`, then chooses the rooms."""
    periods = _Periods(search, cool_rooms, unit, unevenness, without)
    main_share = _MAIN_SHARE if spread_terms(search.problem, "rooms") else 1
    anneal_in_phases(
        search.run,
        pilot=Phase(_PILOT_SHARE, periods.pilot),
        main=[Phase(_RACE_SHARE, periods.race), Phase(main_share, periods.main)],
        restore_best=periods.hand_over,
        polish=cool_rooms,
    )


class _Periods:
    """A timetable without rooms, beside a search that has them.

    Its cost leaves room stability out. The run is therefore told only of the search's best.
    """

    def __init__(
        self,
        search: Search,
        cool_rooms: Callable[[Run], None],
        unit: float,
        unevenness: float,
        without: Without,
    ) -> None:
        self._search, self._cool_rooms, self._without = search, cool_rooms, without
        self._settled = _SETTLED * least_weight(search.problem, DayTerm)
        self._hot, self._reheated = _HOT * unit * unevenness, _REHEATED * unit
        self._warm = max(_WARM * unit, self._settled)
        self._pilot_trials = 0
        self._start_from(search.current())

    def pilot(self, run: Run) -> None:
        """Make an early timetable with rooms, and measure how many trials the budget allows."""
        before = run.trace.iterations
        self._cool(run.portion(_PERIODS_SHARE_OF_PILOT), falling(self._reheated, self._settled))
        self._pilot_trials = run.trace.iterations - before
        self.hand_over()
        self._cool_rooms(run.portion(1))

    def race(self, run: Run) -> None:
        """Cool several times briefly, if the budget is long enough, and go on from the best.

        The courses with most curricula freeze first, and the race settles them. The main cooling
        then starts cooler, so as not to melt them again.
        """
        trials = self._pilot_trials * _RACE_SHARE / (_PILOT_SHARE * _PERIODS_SHARE_OF_PILOT)
        lectures = len(self._search.problem.events)
        racers = min(int(trials / (_TRIALS_PER_RACER * lectures**2)), _MOST_RACERS)
        if racers >= _FEWEST_RACERS and "race" not in self._without:
            for part in equal_parts(run, racers):
                self._cool(part, falling(self._hot, self._warm))
            self._start_from(self._best())
            self._hot = self._reheated

    def main(self, run: Run) -> None:
        first = max(self._hot, self._warm)
        self._cool(run, ((0, first), (_SHARE_UNTIL_WARM, self._warm), (1, self._settled)))

    def hand_over(self) -> None:
        """Give the search the best periods so far."""
        self._search.load(self._best())

    def _best(self) -> Timetable:
        return timetable_of(self._search.problem, self._state.best)

    def _start_from(self, timetable: Timetable) -> None:
        self._state = build_roomless(self._search.problem, timetable, self._search.run.rng)
        longest_chain = 2 if "chains" in self._without else len(timetable.period)
        self._visit = new_visit(self._state, longest_chain)

    def _cool(self, run: Run, schedule: CoolingSchedule) -> None:
        """Cool from the current periods, unless the best ones cost nothing."""
        tally, search = self._state.tally, self._search
        for trials, temperature in cooling(run, schedule):
            if tally.best_cost == 0:
                break
            tally.evaluations = 0
            made = visit_pairs(self._state, self._visit, trials, temperature)
            account(
                run,
                made,
                Score(0, int(tally.cost)),
                search.best_score,
                search.best,
                evaluations=tally.evaluations,
                temperature=temperature,
            )
