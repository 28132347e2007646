"""The coolings of a post-enrolment timetable.

A cooling is at first *open*: events may be unplaced for a price, and they get discounts for their
habits and their affinities. All that fades, and a plain, falling temperature ends the cooling.
"""

import math
from collections.abc import Iterator

from scipy.sparse import csr_array

from etp_exp.algorithms.auto.ejection import EjectionSearch
from etp_exp.algorithms.auto.overlap import OverlapMeter, short_steps
from etp_exp.algorithms.auto.prices import price_factor
from etp_exp.algorithms.auto.settings import PostEnrolmentSettings
from etp_exp.algorithms.auto.sweeping import Sweeper
from etp_exp.algorithms.auto.thermostat import Thermostat
from etp_exp.algorithms.auto.weights import least_weight, relative
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_STEPS = 160  # at least, in each part of a cooling
_LEAST_TRIALS_PER_EVENT = 15  # in a step
_FIRST_PRICE = 4.0  # of an unplaced event of the mean size, in temperatures
_MOST_BASE = 0.3  # a random walk with a higher overlap was only too short
_FULL_CHAIN_TEMPERATURE = 0.3  # in units: below it, the rate of chains falls with its cube


class SweepCoolings:
    """Cools one search again and again.

    Args:
        search: The search.
        unit: The scale of the temperatures: the mean number of students at an event, times the
            scale of the costs.
        settings: They may be replaced between two coolings.
    """

    def __init__(self, search: Search, unit: float, settings: PostEnrolmentSettings) -> None:
        self._search, self._unit, self.settings = search, unit, settings
        self.base = 0.0  # the overlap of a random walk
        self._onset = unit  # the temperature at which the last cooling began to settle
        self.problem, events = search.problem, search.problem.events
        self._meter = OverlapMeter(search.state.schedule.period, (events.size + 0.01) ** 1.5)
        self._coldest = settings.frozen * least_weight(search.problem)
        self._coolest_open = settings.coolest_open * least_weight(search.problem)
        self._relative_prices = relative(events.size, settings.by_size) * events.length
        self._price = _FIRST_PRICE

    def walk(self, run: Run) -> None:
        """Walk almost at random. The overlap of the walk's second half becomes the `base`."""
        sweeper = self._new_sweeper()
        for share in (0.5, 1):
            self._meter.read()
            for trials, _ in self._steps(run.portion(share)):
                self._steer_prices(sweeper, self._unit, openness=1)
                self._sweep(sweeper, trials, self._unit)
        self.base = min(self._meter.read(), _MOST_BASE)

    def pilot(self, run: Run) -> None:
        """Cool through all temperatures, and note where the events begin to settle."""
        sweeper, hottest = self._new_sweeper(), max(self._unit, self._coldest)
        thermostat = Thermostat(self._meter, self.base, hottest, self._coldest, self.settings)
        for trials, progress in self._steps(run.portion(self.settings.open_share)):
            fallen = progress * self.settings.open_share
            thermostat.temperature = hottest * (self._coldest / hottest) ** fallen
            self._sweep_openly(sweeper, trials, thermostat.temperature, progress)
            thermostat.watch(progress)
        self._close(sweeper, run.portion(1), thermostat.temperature)
        self._onset = thermostat.onset

    def cool(self, affinities: csr_array | None, run: Run) -> None:
        """Cool under the thermostat, from where the events began to settle in the last cooling.

        If the search freezes early, the cooling ends early, and leaves its time to another.
        """
        sweeper, settings, length = self._new_sweeper(affinities), self.settings, run.remaining
        first = self._first_temperature
        thermostat = Thermostat(self._meter, self.base, first, self._coolest_open, settings)
        for trials, progress in self._steps(run.portion(settings.open_share)):
            self._sweep_openly(sweeper, trials, thermostat.temperature, progress)
            thermostat.steer(progress)
            if thermostat.frozen:
                closing = (length - run.remaining) * (1 / settings.open_share - 1)
                run = run.portion(min(closing / max(run.remaining, closing), 1))
                break
        self._close(sweeper, run.portion(1), thermostat.temperature)
        self._onset = thermostat.onset

    def cool_plainly(self, run: Run) -> None:
        """Start afresh, with no open part and no thinning. That suits a problem with few faults."""
        sweeper = Sweeper(self._search, self.settings.memory, thinning=0)
        sweeper.rates.insertions = self.settings.insertions
        sweeper.price[:] = _FIRST_PRICE * self._unit
        for trials, _ in self._steps(run.portion(self.settings.short_share)):
            self._sweep(sweeper, trials, self._unit)
        self._close(sweeper, run.portion(1), self._first_temperature)

    @property
    def last_cost(self) -> float:
        """The cost at the end of the last cooling. It is infinite if an event is still out."""
        return self._search.cost if self._search.complete else math.inf

    def polish(self, run: Run) -> None:
        """A last, cold spell."""
        self._close(self._new_sweeper(), run, self.settings.polishing * self._unit)

    @property
    def _first_temperature(self) -> float:
        return max(min(self._onset, self._unit), 3 * self._coolest_open)

    def _close(self, sweeper: Sweeper, run: Run, first: float) -> None:
        """Fall to the last temperature. The price of an event that is still out keeps rising."""
        sweeper.rates.unplacings = sweeper.rates.reinforcement = sweeper.rates.affinity = 0.0
        before, fall = 0.0, min(self._coldest / first, 1)
        for trials, progress in self._steps(run):
            growth = math.exp(self.settings.closing_growth * (progress - before))
            sweeper.price[~self._search.placed] *= growth
            self._sweep(sweeper, trials, first * fall**progress)
            before = progress

    def _sweep_openly(
        self, sweeper: Sweeper, trials: int, temperature: float, progress: float
    ) -> None:
        settings = self.settings
        openness = min((1 - progress) / settings.tapering_share, 1)
        sweeper.rates.reinforcement = settings.reinforcement * temperature
        if sweeper.has_affinities:
            sweeper.rates.affinity = settings.affinity * temperature * openness
        self._steer_prices(sweeper, temperature, openness)
        self._sweep(sweeper, trials, temperature)

    def _steer_prices(self, sweeper: Sweeper, temperature: float, openness: float) -> None:
        wanted = self.settings.unplaced * len(sweeper.price) * openness
        out = self._search.state.tally.unplaced
        if wanted:
            self._price *= price_factor((out - wanted) / max(wanted, 0.5))
            sweeper.rates.unplacings = self.settings.unplacings if out < 3 * wanted + 2 else 0.0
        sweeper.price[:] = self._price * temperature * self._relative_prices

    def _sweep(self, sweeper: Sweeper, trials: int, temperature: float) -> None:
        if not isinstance(self._search, EjectionSearch):  # which has chains of its own
            warmth = min(temperature / self._unit / _FULL_CHAIN_TEMPERATURE, 1)
            sweeper.rates.chains = self.settings.chains * warmth**3
            sweeper.rates.period_swaps = self.settings.period_swaps
        sweeper.sweep(trials, temperature)

    def _new_sweeper(self, affinities: csr_array | None = None) -> Sweeper:
        settings = self.settings
        sweeper = Sweeper(self._search, settings.memory, settings.thinning, affinities)
        sweeper.rates.insertions = settings.insertions
        self._price = _FIRST_PRICE
        return sweeper

    def _steps(self, run: Run) -> Iterator[tuple[int, float]]:
        """The trials of each step, and the progress at its start."""
        self._search.run = run
        least = _LEAST_TRIALS_PER_EVENT * len(self._relative_prices)
        for trials in short_steps(run, _STEPS, least):
            yield trials, run.progress
