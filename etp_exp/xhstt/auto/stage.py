"""How `auto` spends a run: a pilot that measures the temperatures, one cooling, and a polish."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.kit import CoolingSchedule, Phase, Run, anneal_in_phases, cooling, equal_parts, falling
from etp_exp.xhstt.auto.loop import CHANCES, anneal, new_guide
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.school_search import SchoolSearch, SchoolStage, soft_weights
from etp_exp.xhstt.timetable import SchoolTimetable

_PILOT_SHARE, _MAIN_SHARE = 0.04, 0.98
_PILOT_STEPS = 16
_HOTTEST = 3.0  # times the largest soft weight
_COLDEST = 0.1  # times the least

# Three curves over the main cooling, each as its progress and the value there.
_ACCEPTANCE = (0, 0.08, 0.48, 0.77, 0.95), (0.18, 0.08, 0.02, 0.003, 0.0002)
"""The temperature is the one at which the pilot made this share of the uphill moves."""
_TOLERATED = (0, 0.8, 1), (6, 2, 0.2)
"""How many hard points the prices aim to leave broken."""
_TOLL_SHARE = (0.6, 0.85), (1, 0)

# What a main cooling that has met no feasible timetable does, by its progress.
_STRICT_FROM = 0.25
_SETTLE_FROM = 0.8
_PATIENCE = 0.4


@dataclass(frozen=True)
class GuidedAnnealing(SchoolStage):
    """What `auto` runs on XHSTT: annealing in which the hard constraints have adaptive prices.

    It has no parameters, and takes its temperatures from a short pilot.

    Example:
        >>> etp_exp.solve(etp_exp.read("xhstt/BR-SA-00"), [GuidedAnnealing()], seconds=5).cost
    """

    def __call__(
        self, problem: HighSchool, timetable: SchoolTimetable, run: Run
    ) -> SchoolTimetable:
        search = SchoolSearch(problem, timetable, run, hard_weight=1)  # the prices replace it
        if len(search.state.pieces.changeable):
            annealer = _Annealer(search)
            anneal_in_phases(
                run,
                pilot=Phase(_PILOT_SHARE, annealer.pilot),
                main=[Phase(_MAIN_SHARE, annealer.main)],
                restore_best=annealer.settle,
                polish=annealer.polish,
            )
        return search.best()


class _Annealer:
    def __init__(self, search: SchoolSearch) -> None:
        self._search, self._guide = search, new_guide(search.problem, search.state)
        self._control, self._prices = self._guide.control, self._guide.prices.control
        weights = soft_weights(search.problem)
        self._least_weight, self._largest_weight = min(weights), max(weights)
        self._hottest, self._coldest = _HOTTEST * max(weights), _COLDEST * min(weights)
        self._steps = np.geomspace(self._hottest, self._coldest, _PILOT_STEPS)
        self._acceptance: list[float] = []  # at each of those temperatures
        self._is_settled = False
        self._control.most_focus = round(0.3 * CHANCES)

    def pilot(self, run: Run) -> None:
        """Cool in steps, with high prices and no tolls, and count the uphill moves."""
        control = self._control
        self._start_prices(self._hottest)
        for temperature, step in zip(self._steps, equal_parts(run, _PILOT_STEPS), strict=True):
            control.uphill_tried = control.uphill_made = 0
            for trials in step.chunks():
                self._anneal(trials, temperature)
            self._acceptance.append((control.uphill_made + 0.01) / (control.uphill_tried + 1))

    def main(self, run: Run) -> None:
        """Cool once. If the infeasibility has long stopped falling, turn to the objective."""
        schedule = self._schedule()
        run.note(first_temperature=round(schedule[0][1], 3))
        self._start_prices(schedule[0][1])
        least, last_fall = self._search.best_score.infeasibility, 0.0
        for trials, temperature in cooling(run, schedule):
            progress, infeasibility = run.progress, self._search.best_score.infeasibility
            if infeasibility < least:
                least, last_fall = infeasibility, progress
            if not self._is_settled:
                self._steer_prices(progress, temperature, is_feasible=least == 0)
                if least and progress > max(_SETTLE_FROM, last_fall + _PATIENCE):
                    self.settle()
            self._guide.tolls.control.share = np.interp(progress, *_TOLL_SHARE)
            self._anneal(trials, temperature)

    def settle(self) -> None:
        """Go back to the best timetable, and give all infeasibility the one highest price."""
        prices = self._prices
        self._search.restore_best()
        prices.level = prices.lowest_level = prices.highest_level = math.inf
        self._control.until_update = 0
        self._control.most_focus = round(0.03 * CHANCES)
        self._is_settled = True

    def polish(self, run: Run) -> None:
        for trials, temperature in cooling(run, falling(1.5 * self._coldest, self._coldest)):
            self._anneal(trials, temperature)

    def _anneal(self, trials: int, temperature: float) -> None:
        self._control.margin = 4 * temperature + self._least_weight
        made = anneal(self._search.state, self._guide, trials, temperature)
        self._search.account(made, temperature)

    def _start_prices(self, hottest: float) -> None:
        """The highest price must outweigh whatever one move can gain in the objective."""
        prices = self._prices
        prices.level = prices.lowest_level = prices.highest_level = 20 * hottest
        prices.highest_price = max(1000 * hottest, 20 * self._largest_weight)

    def _steer_prices(self, progress: float, temperature: float, is_feasible: bool) -> None:
        self._prices.lowest_level = temperature
        if is_feasible or progress < _STRICT_FROM:
            self._prices.tolerated = _geometric(progress, *_TOLERATED)
        else:
            self._prices.tolerated = 0.0

    def _schedule(self) -> CoolingSchedule:
        """The pilot's shares are sorted, so that they fall with the temperature despite noise."""
        measured = np.log(sorted(self._acceptance))
        schedule = [
            (progress, _geometric(math.log(share), measured, self._steps[::-1]))
            for progress, share in zip(*_ACCEPTANCE, strict=True)
        ]
        return [*schedule, (1, self._coldest)]


def _geometric(x: float, xs: ArrayLike, ys: ArrayLike) -> float:
    """Interpolate between positive values by their ratios."""
    return math.exp(np.interp(x, np.asarray(xs), np.log(ys)))
