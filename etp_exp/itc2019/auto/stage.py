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
from etp_exp.kit import CoolingSchedule, Phase, Run, Stage, anneal_in_phases, cooling, falling

_PILOT, _MAIN = 0.05, 0.985  # shares of what remains of the budget
_FIRST_ROUNDS = 3  # of descent, after which the cost says how hot the pilot must start

_FLOOR = 5.0  # of the hard prices, in temperatures
_DECAY = 0.99  # of the hard prices, in a round
_REPAIRS, _URGENT_REPAIRS = 0.3, 4.0  # at most, for each step of a round's sweeps
_PATIENCE = 3  # after so many infeasible rounds in a row, repairs are urgent
_CLOSING = 0.9  # from this point of a cooling on, prices do not decay and repairs are urgent

# These go by the progress of a cooling, as np.interp's points and values.
_STUDENT_TEMPERATURE = (0, 0.9, 1), (0.2, 0.1, 0.05)  # in conflicts
_SPREAD = (0.6, 0.9), (0.25, 0)  # its price, in conflicts
_DISCOUNT = (0, 0.8), (0.4, 1)  # on a conflict that another section might avoid


@dataclass(frozen=True)
class UniversityAuto(Stage):
    """Anneal times, rooms and students together, with a rising price on each broken hard rule."""

    solves = University

    def refusal(self, problem: University) -> str | None:
        return UniversitySearch.refusal(problem)

    def __call__(self, problem: University, solution: Assignment, run: Run) -> Assignment:
        annealer = _Annealer(UniversitySearch(problem, solution, run), run)
        anneal_in_phases(
            run,
            pilot=Phase(_PILOT, annealer.pilot),
            main=[Phase(_MAIN, annealer.main)],
            restore_best=annealer.search.restore_best,
            polish=annealer.polish,
        )
        measure(annealer.search.state)  # the budget may have ended within a round
        annealer.search.account(0)
        return annealer.search.best()


class _Annealer:
    def __init__(self, search: UniversitySearch, run: Run) -> None:
        self.search, self.sweeper = search, sweeper_of(search.state, run.rng)
        self.has_alternative = has_alternative(search.state.courses)
        self.coldest = temperatures.coldest(search.state)
        self.pilot_costs: list[tuple[float, int]] = []
        self.infeasible_rounds = 0  # in a row

    def pilot(self, run: Run) -> None:
        rounds, warm = 0, 10 * self.coldest
        for steps in run.chunks():
            rounds += self.step(steps, warm, progress=0, is_urgent=False)
            if rounds == _FIRST_ROUNDS:
                break
        hottest = temperatures.hottest(self.search.state)
        self.pilot_costs = self.cool(run.portion(1), falling(hottest, self.coldest))

    def main(self, run: Run) -> None:
        self.cool(run, temperatures.main_schedule(self.search.state, self.pilot_costs))

    def polish(self, run: Run) -> None:
        for steps, temperature in cooling(run, falling(2 * self.coldest, self.coldest / 2)):
            self.step(steps, temperature, progress=1, is_urgent=True)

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
        state, sweeper = self.search.state, self.sweeper
        rates, terms = sweeper.prices.rates, sweeper.cohorts.terms
        rates.floor = _FLOOR * temperature
        rates.decay = _DECAY if progress < _CLOSING else 1.0
        repairs = _URGENT_REPAIRS if is_urgent else _REPAIRS
        sweeper.round.most_repairs = max(int(repairs * len(sweeper.visits)), 100)
        terms.temperature = np.interp(progress, *_STUDENT_TEMPERATURE)
        terms.spread = np.interp(progress, *_SPREAD)
        conflict = state.student_weight * np.interp(progress, *_DISCOUNT)
        sweeper.prices.conflict[self.has_alternative] = conflict
        made, moves = advance(state, sweeper, steps, temperature)
        has_ended = bool(sweeper.round.step == 0)
        if has_ended:
            measure(state)
            self.infeasible_rounds = self.infeasible_rounds + 1 if state.tally.violations else 0
        self.search.account(made, moves, temperature)
        return has_ended
