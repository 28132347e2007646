"""Anneal by sweeps of the periods, with reinforcement and thinning.

If there are long events or other rules that the sweep cannot list, chain moves take turns with it.
"""

import math

import numpy as np
from scipy.sparse import csr_array

from etp_exp.algorithms.auto.ejection import EjectionSearch
from etp_exp.search.sweep.freeable import refresh
from etp_exp.search.sweep.sweep import new_sweep, remember, resample, sweep_periods
from etp_exp.solver.search import Search

_CHAIN_SHARE = (0.8, 0.03)  # of the trials, if no event is short and alone, and if all are
_STEPS_PER_THINNING = 8
_THINNING_MEMORY = 0.7  # the share of the counted moves that is kept at each thinning
_LEAST_PROBABILITY = 0.04  # that an event takes part in a visit


class Sweeper:
    """The sweep of a search. Set its `rates`, and the `price` of each event while it is unplaced.

    It is valid only while nothing else changes the search.

    Args:
        search: The search.
        memory: The trials for each event in which the events' habits fade by a factor of e.
        thinning: The share of the events, those that move most, that are visited less often.
        affinities: How strongly each pair of events is drawn into one period.
    """

    def __init__(
        self, search: Search, memory: float, thinning: float, affinities: csr_array | None = None
    ) -> None:
        self._search, self._memory, self._thinning = search, memory, thinning
        self._sweep = new_sweep(search.state, affinities)
        self.rates, self.price = self._sweep.rates, self._sweep.penalty
        self.has_affinities, self._steps = affinities is not None, 0
        self._probability, self._activity = np.ones(len(self.price)), np.zeros(len(self.price))

    def sweep(self, trials: int, temperature: float) -> None:
        """Make so many trials, and tell the search's run."""
        search, sweep = self._search, self._sweep
        if self._thinning and self._steps % _STEPS_PER_THINNING == 0:
            self._thin()
        self._steps += 1
        if self.rates.reinforcement:
            weight = -math.expm1(-trials / len(self.price) / self._memory)
            remember(sweep, search.state.schedule.period, weight)
        left = trials - self._try_chains(trials, temperature)
        search.account(sweep_periods(search.state, sweep, left, temperature), temperature)

    def _thin(self) -> None:
        """Draw the events that move most less often, so that none moves more than a ceiling.

        A few small events would otherwise make most of the moves, and gain nothing by them.
        """
        moved = self._sweep.moved
        self._activity = _THINNING_MEMORY * self._activity + moved / self._probability
        moved[:] = 0
        rank = int((1 - self._thinning) * (len(moved) - 1))
        ceiling = np.partition(self._activity, rank)[rank] + 1
        wanted = ceiling / np.maximum(self._activity, ceiling)
        self._probability = np.maximum(wanted, _LEAST_PROBABILITY)
        always = ~self._search.placed
        resample(self._sweep, np.maximum(self._probability, always), self._search.run.rng)

    def _try_chains(self, trials: int, temperature: float) -> int:
        """Spend a share of the trials on chain moves, if the search has them. Returns how many."""
        search = self._search
        if not isinstance(search, EjectionSearch):
            return 0
        share = np.interp(search.state.hard.event["simple"].mean(), (0, 1), _CHAIN_SHARE)
        chains = int(share * trials + search.run.rng.random())
        search.set_prices(self.price)
        search.anneal(chains, temperature)
        refresh(self._sweep.candidates.freeable, search.state.rooms.occupant)
        return chains
