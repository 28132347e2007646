"""The stage that `auto` runs on a `University`: a pilot, one long cooling, and a polish."""

from dataclasses import dataclass

import numpy as np

from etp_exp.itc2019.auto import temperatures
from etp_exp.itc2019.auto.sweeps import advance, sweeper_of
from etp_exp.itc2019.model import Assignment
from etp_exp.itc2019.search.costs import measure
from etp_exp.itc2019.search.courses import has_alternative
from etp_exp.itc2019.search.search import UniversitySearch
from etp_exp.itc2019.university import University
from etp_exp.kit import (
    CoolingSchedule,
    Phase,
    Run,
    Stage,
    added,
    anneal_in_phases,
    cooling,
    falling,
)

_FIRST_ROUNDS = 3  # of descent, after which the cost says how hot the pilot must start

_FEW_REPAIRS = 100  # a round may always make so many
_PATIENCE = 3  # after so many infeasible rounds in a row, repairs are urgent
_CLOSING = 0.9  # from this point of a cooling on, prices do not decay and repairs are urgent

# These go by the progress of a cooling.
_STUDENT_TEMPERATURE = (0, 0.9, 1), (0.2, 0.1, 0.05)  # the points, and its values in conflicts
_SPREAD_FADES = 0.6, 0.9  # between these, the price of spread falls to 0
_DISCOUNT_ENDS = 0.8  # from here on, a conflict that another section might avoid counts in full


@dataclass(frozen=True)
class UniversityAuto(Stage):
    """What `auto` runs on ITC-2019: annealing with a rising price on each broken hard rule.

    The algorithm `auto_itc2019` is this stage alone. It moves times, rooms and students together.

    Args:
        pilot_share: The share of the budget that the pilot gets.
        main_share: The share of the rest that the main cooling gets. The polish follows it.
        hottest: The first temperature, as a multiple of what a typical costly class pays.
        coldest: The last temperature, as a multiple of the smallest cost in the instance.
        chains: The share of a sweep's steps that start a chain.
        least_price: The least price of a hard rule, in temperatures.
        decay: What each round multiplies the prices by.
        repairs: The most repairs in a round, for each step of its sweeps.
        urgent_repairs: The same near the end of a cooling, and after several infeasible rounds.
        seats: The share of the seats with a choice that a sweep visits.
        spread: The price, in conflicts, that keeps students in cohorts. 0 turns it off.
        avoidable: What a conflict counts for at first, if another section might avoid it.

    Example:
        >>> etp_exp.solve(etp_exp.read("itc2019/wbg-fal10"), [UniversityAuto()], seconds=5).cost
    """

    solves = University

    pilot_share: float = added(0.05, old=0.05)
    main_share: float = added(0.985, old=0.985)
    hottest: float = added(0.35, old=0.35)
    coldest: float = added(0.08, old=0.08)
    chains: float = added(0.7, old=0.7)
    least_price: float = added(5.0, old=5.0)
    decay: float = added(0.99, old=0.99)
    repairs: float = added(0.3, old=0.3)
    urgent_repairs: float = added(4.0, old=4.0)
    seats: float = added(0.5, old=0.5)
    spread: float = added(0.25, old=0.25)
    avoidable: float = added(0.4, old=0.4)

    def __post_init__(self) -> None:
        for name in ("pilot_share", "main_share"):
            self.require(0 < getattr(self, name) < 1, name, "between 0 and 1")
        for name in ("hottest", "coldest", "least_price"):
            self.require(getattr(self, name) > 0, name, "positive")
        for name in ("repairs", "urgent_repairs", "spread"):
            self.require(getattr(self, name) >= 0, name, "0 or more")
        for name in ("chains", "decay", "seats", "avoidable"):
            self.require(0 <= getattr(self, name) <= 1, name, "from 0 to 1")

    def refusal(self, problem: University) -> str | None:
        return UniversitySearch.refusal(problem)

    def __call__(self, problem: University, solution: Assignment, run: Run) -> Assignment:
        annealer = _Annealer(UniversitySearch(problem, solution, run), run, self)
        anneal_in_phases(
            run,
            pilot=Phase(self.pilot_share, annealer.pilot),
            main=[Phase(self.main_share, annealer.main)],
            restore_best=annealer.search.restore_best,
            polish=annealer.polish,
        )
        measure(annealer.search.state)  # the budget may have ended within a round
        annealer.search.account(0)
        return annealer.search.best()


class _Annealer:
    def __init__(self, search: UniversitySearch, run: Run, settings: UniversityAuto) -> None:
        self.search, self.settings = search, settings
        self.sweeper = sweeper_of(search.state, run.rng, settings.chains, settings.seats)
        self.has_alternative = has_alternative(search.state.courses)
        self.coldest = settings.coldest * temperatures.smallest_cost(search.state)
        self.pilot_costs: list[tuple[float, int]] = []
        self.infeasible_rounds = 0  # in a row

    def pilot(self, run: Run) -> None:
        rounds, warm = 0, 10 * self.coldest
        for steps in run.chunks():
            rounds += self.step(steps, warm, progress=0, is_urgent=False)
            if rounds == _FIRST_ROUNDS:
                break
        self.pilot_costs = self.cool(run.portion(1), falling(self.hottest(), self.coldest))

    def main(self, run: Run) -> None:
        self.cool(run, temperatures.main_schedule(self.hottest(), self.coldest, self.pilot_costs))

    def polish(self, run: Run) -> None:
        for steps, temperature in cooling(run, falling(2 * self.coldest, self.coldest / 2)):
            self.step(steps, temperature, progress=1, is_urgent=True)

    def hottest(self) -> float:
        return temperatures.hottest(self.search.state, self.settings.hottest, self.coldest)

    def cool(self, run: Run, schedule: CoolingSchedule) -> list[tuple[float, int]]:
        """Returns the temperature and the cost at the end of each round."""
        costs = []
        for steps, temperature in cooling(run, schedule):
            is_urgent = run.progress > _CLOSING or self.infeasible_rounds > _PATIENCE
            if self.step(steps, temperature, run.progress, is_urgent):
                costs.append((temperature, int(self.search.state.tally.cost)))
        return costs

    def step(self, steps: int, temperature: float, progress: float, is_urgent: bool) -> bool:
        """Search for one chunk, and say whether it ended a round.

        Only then is the solution measured. In between, its score stays one that the search has
        already accounted for, so it is not taken for a new best.
        """
        state, sweeper, settings = self.search.state, self.sweeper, self.settings
        rates, terms = sweeper.prices.rates, sweeper.cohorts.terms
        rates.floor = settings.least_price * temperature
        rates.decay = settings.decay if progress < _CLOSING else 1.0
        repairs = settings.urgent_repairs if is_urgent else settings.repairs
        sweeper.round.most_repairs = max(int(repairs * len(sweeper.visits)), _FEW_REPAIRS)
        terms.temperature = np.interp(progress, *_STUDENT_TEMPERATURE)
        terms.spread = np.interp(progress, _SPREAD_FADES, (settings.spread, 0))
        avoidable = np.interp(progress, (0, _DISCOUNT_ENDS), (settings.avoidable, 1))
        sweeper.prices.conflict[self.has_alternative] = state.student_weight * avoidable
        made, moves = advance(state, sweeper, steps, temperature)
        has_ended = bool(sweeper.round.step == 0)
        if has_ended:
            measure(state)
            self.infeasible_rounds = self.infeasible_rounds + 1 if state.tally.violations else 0
        self.search.account(made, moves, temperature)
        return has_ended
