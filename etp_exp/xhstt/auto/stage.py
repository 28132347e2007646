"""How `auto` spends a run: a pilot that measures the temperatures, one cooling, and a polish."""

import math
from dataclasses import dataclass

import numpy as np

from etp_exp.kit import CoolingSchedule, Phase, Run, anneal_in_phases, cooling, equal_parts, falling
from etp_exp.xhstt.auto.loop import anneal, new_guide
from etp_exp.xhstt.constraints import AssignResource, AssignTime
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.drawing import Mix
from etp_exp.xhstt.search.school_search import SchoolSearch, SchoolStage, soft_weights
from etp_exp.xhstt.timetable import SchoolTimetable

PILOT_SHARE = 0.04
PILOT_STEPS = 16
MAIN_SHARE = 0.98
HOTTEST = 3.0  # times the largest soft weight
COLDEST = 0.1  # times the least
ACCEPTANCE = ((0, 0.2), (0.12, 0.06), (0.55, 0.01), (0.95, 0.0005))
"""Pairs of the main cooling's progress, and the share of uphill moves that the pilot made there."""

TOLERATED = (2.0, 0.3)  # broken points, at the start and at the end of the main cooling
TOLLS_FADE = (0.6, 0.85)  # the progress over which they fall to nothing
HIGHEST_LEVEL = 20.0
PERIOD = 2000
RISE, FADING, STEP = 0.05, 0.002, 0.01
REST, TOLL = 0.01, 1.0
FOCUS, MOST_FOCUS, MARGIN = 30, 300, 4.0
POWER = 1.0
MIX = Mix()


@dataclass(frozen=True)
class GuidedAnnealing(SchoolStage):
    """What `auto` runs on XHSTT: annealing with adaptive prices on the hard constraints.

    Example:
        >>> etp_exp.solve(etp_exp.read("xhstt/BR-SA-00"), [GuidedAnnealing()], seconds=5).cost
    """

    def __call__(
        self, problem: HighSchool, timetable: SchoolTimetable, run: Run
    ) -> SchoolTimetable:
        search = SchoolSearch(problem, timetable, run, mix=MIX)
        if len(search.state.pieces.changeable):
            annealer = _Annealer(search)
            anneal_in_phases(
                run,
                pilot=Phase(PILOT_SHARE, annealer.pilot),
                main=[Phase(MAIN_SHARE, annealer.main)],
                restore_best=search.restore_best,
                polish=annealer.polish,
            )
        return search.best()


class _Annealer:
    def __init__(self, search: SchoolSearch) -> None:
        problem = search.problem
        self._search, self._guide = search, new_guide(problem, search.state)
        weights = soft_weights(problem)
        self._largest_weight = max(weights)
        self._temperatures = np.geomspace(
            HOTTEST * max(weights), COLDEST * min(weights), PILOT_STEPS
        )
        self._acceptance: list[float] = []
        control, prices = self._guide.control, self._guide.prices.control
        control.period, control.focus, control.most_focus = PERIOD, FOCUS, MOST_FOCUS
        control.margin = MARGIN
        control.unassigns_any = any(
            isinstance(each, AssignTime | AssignResource) and not each.required
            for each in problem.constraints
        )
        prices.rise, prices.fading, prices.level_step = RISE, FADING, STEP
        self._guide.tolls.control.restlessness = REST
        search.state.points.unit[:] **= POWER

    def pilot(self, run: Run) -> None:
        """Cool in steps, with high prices and no tolls, and note how often uphill moves are made."""
        control = self._guide.control
        self._start_prices(self._temperatures[0])
        for temperature, step in zip(
            self._temperatures, equal_parts(run, PILOT_STEPS), strict=True
        ):
            control.uphill_tried = control.uphill_made = 0
            for trials in step.chunks():
                self._anneal(trials, temperature)
            self._acceptance.append((control.uphill_made + 0.01) / (control.uphill_tried + 1))

    def main(self, run: Run) -> None:
        prices, tolls = self._guide.prices.control, self._guide.tolls.control
        schedule = self._schedule()
        run.note(first_temperature=schedule[0][1])
        self._start_prices(schedule[0][1])
        most, fewest = TOLERATED
        for trials, temperature in cooling(run, schedule):
            progress = run.progress
            prices.lowest_level = temperature
            prices.tolerated = most * (fewest / most) ** progress
            tolls.share = np.interp(progress, TOLLS_FADE, (TOLL, 0))
            self._anneal(trials, temperature)

    def polish(self, run: Run) -> None:
        """Every hard constraint has the highest price, so that its own weight decides."""
        prices, coldest = self._guide.prices.control, self._temperatures[-1]
        prices.level = prices.lowest_level = prices.highest_level = math.inf
        self._guide.control.until_update = 0
        for trials, temperature in cooling(run, falling(1.5 * coldest, coldest)):
            self._anneal(trials, temperature)

    def _anneal(self, trials: int, temperature: float) -> None:
        made = anneal(self._search.state, self._guide, trials, temperature)
        self._search.account(made, temperature)

    def _start_prices(self, hottest: float) -> None:
        prices = self._guide.prices.control
        prices.level = prices.lowest_level = prices.highest_level = HIGHEST_LEVEL * hottest
        prices.highest_price = max(50 * prices.level, 20 * self._largest_weight)

    def _schedule(self) -> CoolingSchedule:
        """The shares are sorted, so that they fall with the temperature in spite of noise."""
        rising = np.log(sorted(self._acceptance))
        logarithms = np.log(self._temperatures[::-1])
        schedule = [
            (progress, math.exp(np.interp(math.log(share), rising, logarithms)))
            for progress, share in ACCEPTANCE
        ]
        return [*schedule, (1, self._temperatures[-1])]
