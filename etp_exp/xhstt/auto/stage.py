"""How `auto` spends a run: a pilot that measures the temperatures, one cooling, and a polish."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from etp_exp.kit import (
    CoolingSchedule,
    Phase,
    Run,
    added,
    anneal_in_phases,
    cooling,
    equal_parts,
    falling,
)
from etp_exp.xhstt.auto.loop import CHANCES, anneal, new_guide
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.drawing import Mix
from etp_exp.xhstt.search.school_search import SchoolSearch, SchoolStage, soft_weights
from etp_exp.xhstt.timetable import SchoolTimetable

_PILOT_STEPS = 16

# Three curves over the main cooling, each as its progress and the value there.
_ACCEPTANCE = (0, 0.08, 0.48, 0.77, 0.95), (0.18, 0.08, 0.02, 0.003, 0.0002)
"""The temperature is the one at which the pilot made this share of the uphill moves."""
_TOLERATED = (0, 0.8, 1), (6, 2, 0.2)
"""How many hard points the prices aim to leave broken, before the factor `tolerance`."""
_TOLL_SHARE = (0.6, 0.85), (1, 0)
"""The share of a free day's gain that its tolls add up to, before the factor `tolls`."""

# What a main cooling that has met no feasible timetable does, by its progress.
_STRICT_FROM = 0.25
_SETTLE_FROM = 0.8
_PATIENCE = 0.4


@dataclass(frozen=True)
class GuidedAnnealing(SchoolStage):
    """What `auto` runs on XHSTT: annealing in which the hard constraints have adaptive prices.

    The algorithm `auto_xhstt` is this stage alone. It takes its temperatures from a short pilot.

    Args:
        pilot_share: The share of the budget that the pilot gets.
        main_share: The share of the rest that the main cooling gets. The polish follows it.
        hottest: The pilot's first temperature, as a multiple of the largest soft weight.
        coldest: The last temperature, as a multiple of the least soft weight.
        tolerance: A factor on the number of hard points that the prices aim to leave broken.
        focus: The highest share of moves that start from a piece in a violation.
        tolls: A factor on the tolls that lead a resource to a free day. 0 turns them off.
        margin: A move is given up once it is over its threshold by so many temperatures, plus
            the least soft weight.
        transfer: The share of moves that push nothing.
        swap: The share of moves that push only what is in the way. The rest are Kempe chains.
        longest_chain: The most pieces in a chain of times.
        cut: The share of moves that cut a piece where it does not fit.
        reassign: The share of moves that change a resource, of a piece whose slot is not loose.

    Example:
        >>> etp_exp.solve(etp_exp.read("xhstt/BR-SA-00"), [GuidedAnnealing()], seconds=5).cost
    """

    pilot_share: float = added(0.04, old=0.04)
    main_share: float = added(0.98, old=0.98)
    hottest: float = added(3.0, old=3.0)
    coldest: float = added(0.1, old=0.1)
    tolerance: float = added(1.0, old=1.0)
    focus: float = added(0.3, old=0.3)
    tolls: float = added(1.0, old=1.0)
    margin: float = added(4.0, old=4.0)
    transfer: float = added(0.15, old=0.15)
    swap: float = added(0.15, old=0.15)
    longest_chain: int = added(40, old=40)
    cut: float = added(0.6, old=0.6)
    reassign: float = added(0.3, old=0.3)

    def __post_init__(self) -> None:
        for name in ("pilot_share", "main_share"):
            self.require(0 < getattr(self, name) < 1, name, "between 0 and 1")
        for name in ("hottest", "coldest", "tolerance", "longest_chain"):
            self.require(getattr(self, name) > 0, name, "positive")
        for name in ("tolls", "margin"):
            self.require(getattr(self, name) >= 0, name, "0 or more")
        for name in ("focus", "transfer", "swap", "cut", "reassign"):
            self.require(0 <= getattr(self, name) <= 1, name, "from 0 to 1")
        self.require(self.coldest <= self.hottest, "coldest", "at most hottest")
        self.require(self.transfer + self.swap <= 1, "swap", "at most 1 - transfer")

    def __call__(
        self, problem: HighSchool, timetable: SchoolTimetable, run: Run
    ) -> SchoolTimetable:
        mix = Mix(
            reassign=self.reassign,
            cut=self.cut,
            transfer=self.transfer,
            swap=self.swap,
            longest=self.longest_chain,
        )
        # The prices take the place of the hard weight.
        search = SchoolSearch(problem, timetable, run, hard_weight=1, mix=mix)
        if len(search.state.pieces.changeable):
            annealer = _Annealer(search, self)
            anneal_in_phases(
                run,
                pilot=Phase(self.pilot_share, annealer.pilot),
                main=[Phase(self.main_share, annealer.main)],
                restore_best=annealer.settle,
                polish=annealer.polish,
            )
        return search.best()


class _Annealer:
    def __init__(self, search: SchoolSearch, settings: GuidedAnnealing) -> None:
        self._settings = settings
        self._search, self._guide = search, new_guide(search.problem, search.state)
        self._control, self._prices = self._guide.control, self._guide.prices.control
        weights = soft_weights(search.problem)
        self._least_weight, self._largest_weight = min(weights), max(weights)
        self._hottest = settings.hottest * max(weights)
        self._coldest = settings.coldest * min(weights)
        self._steps = np.geomspace(self._hottest, self._coldest, _PILOT_STEPS)
        self._acceptance: list[float] = []  # at each of those temperatures
        self._is_settled = False
        self._control.most_focus = round(settings.focus * CHANCES)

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
            toll_share = self._settings.tolls * np.interp(progress, *_TOLL_SHARE)
            self._guide.tolls.control.share = toll_share
            self._anneal(trials, temperature)

    def settle(self) -> None:
        """Go back to the best timetable, and give all infeasibility the one highest price."""
        prices = self._prices
        self._search.restore_best()
        prices.level = prices.lowest_level = prices.highest_level = math.inf
        self._control.until_update = 0
        self._control.most_focus = round(self._settings.focus / 10 * CHANCES)
        self._is_settled = True

    def polish(self, run: Run) -> None:
        for trials, temperature in cooling(run, falling(1.5 * self._coldest, self._coldest)):
            self._anneal(trials, temperature)

    def _anneal(self, trials: int, temperature: float) -> None:
        self._control.margin = self._settings.margin * temperature + self._least_weight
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
            self._prices.tolerated = self._settings.tolerance * _geometric(progress, *_TOLERATED)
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
