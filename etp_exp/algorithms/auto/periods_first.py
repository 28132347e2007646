"""Anneal the periods of a curriculum-based timetable without rooms, which is many times as fast."""

from collections.abc import Callable

from etp_exp.algorithms.auto.settings import CurriculaSettings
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

_PERIODS_SHARE_OF_PILOT = 0.6  # the rest of it is for the rooms
_FEWEST_RACERS = 3


def suits_periods_first(problem: Problem) -> bool:
    """The terms that it leaves for later must be light, so that the rooms freeze last anyway."""
    later = sum(term.weight for term in spread_terms(problem, "rooms"))
    return later <= least_weight(problem, DayTerm) and separable(problem)


def anneal_periods_first(
    search: Search,
    cool_rooms: Callable[[Run], None],
    unit: float,
    unevenness: float,
    settings: CurriculaSettings,
) -> None:
    """Anneal the periods in phases. The polish, which is `cool_rooms`, then chooses the rooms."""
    periods = _Periods(search, cool_rooms, unit, unevenness, settings)
    main_share = settings.main_share if spread_terms(search.problem, "rooms") else 1
    anneal_in_phases(
        search.run,
        pilot=Phase(settings.pilot_share, periods.pilot),
        main=[Phase(settings.race_share, periods.race), Phase(main_share, periods.main)],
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
        settings: CurriculaSettings,
    ) -> None:
        self._search, self._cool_rooms, self._settings = search, cool_rooms, settings
        self._settled = settings.settled * least_weight(search.problem, DayTerm)
        self._hot, self._reheated = settings.hot * unit * unevenness, settings.reheated * unit
        self._warm = max(settings.warm * unit, self._settled)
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
        settings, lectures = self._settings, len(self._search.problem.events)
        whole_budget = self._pilot_trials / (settings.pilot_share * _PERIODS_SHARE_OF_PILOT)
        affordable = whole_budget * settings.race_share / (settings.racer_trials * lectures**2)
        racers = min(int(affordable), settings.most_racers)
        if racers >= _FEWEST_RACERS:
            for part in equal_parts(run, racers):
                self._cool(part, falling(self._hot, self._warm))
            self._start_from(self._best())
            self._hot = self._reheated

    def main(self, run: Run) -> None:
        first, share = max(self._hot, self._warm), self._settings.share_until_warm
        self._cool(run, ((0, first), (share, self._warm), (1, self._settled)))

    def hand_over(self) -> None:
        """Give the search the best periods so far."""
        self._search.load(self._best())

    def _best(self) -> Timetable:
        return timetable_of(self._search.problem, self._state.best)

    def _start_from(self, timetable: Timetable) -> None:
        self._state = build_roomless(self._search.problem, timetable, self._search.run.rng)
        longest_chain = len(timetable.period) if self._settings.chains else 2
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
