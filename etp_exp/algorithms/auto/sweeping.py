"""One cooling by sweeps of the periods.

If there are long events or other rules that the sweep cannot list, chain moves take turns with it.
"""

import math
from collections.abc import Iterator

import numpy as np

from etp_exp.algorithms.auto.ejection import EjectionSearch
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.thinning import Thinning, capped
from etp_exp.search.sweep.freeable import refresh
from etp_exp.search.sweep.sweep import Sweep, remember, resample, sweep_periods
from etp_exp.solver.cooling import CoolingSchedule, cooling
from etp_exp.solver.search import Search

_CHAIN_SHARE = (0.8, 0.03)  # of the trials, if no event is short and alone, and if all are
_CHUNKS_PER_THINNING = 8
_THINNING_MEMORY = 0.7  # the share of the counted moves that is kept at each thinning
_UNTHINNED_SHARE = 0.6  # of the events: those that move least take part in every visit
_LEAST_PROBABILITY = 0.04  # that an event takes part in a visit


def sweeping(
    search: Search, sweep: Sweep, schedule: CoolingSchedule, without: Without, memory: float
) -> Iterator[float]:
    """Yields the temperature before each chunk, for setting rates and penalties.

    The events' habits fade by a factor of e in `memory` trials for each event.
    """
    run, thinning, events = search.run, Thinning(sweep.moved, _THINNING_MEMORY), len(sweep.moved)
    probability, rank = np.ones(events), int(_UNTHINNED_SHARE * (events - 1))
    for chunk, (size, temperature) in enumerate(cooling(run, schedule)):
        if chunk % _CHUNKS_PER_THINNING == 0 and "thinning" not in without:
            activity = thinning.activity(probability)
            ceiling = np.partition(activity, rank)[rank] + 1
            probability = np.maximum(capped(activity, ceiling), _LEAST_PROBABILITY)
            resample(sweep, np.maximum(probability, ~search.placed), run.rng)
        yield temperature
        if sweep.rates.reinforcement and "reinforcement" not in without:
            remember(sweep, search.state.schedule.period, -math.expm1(-size / events / memory))
        left = size - _try_chains(search, sweep, size, temperature)
        search.account(sweep_periods(search.state, sweep, left, temperature), temperature)


def _try_chains(search: Search, sweep: Sweep, size: int, temperature: float) -> int:
    """Spend a share of a chunk on chain moves, if the search has them. Returns the trials."""
    if not isinstance(search, EjectionSearch):
        return 0
    share = np.interp(search.state.hard.event["simple"].mean(), (0, 1), _CHAIN_SHARE)
    trials = int(share * size + search.run.rng.random())
    search.set_prices(sweep.penalty)
    search.anneal(trials, temperature)
    refresh(sweep.candidates.freeable, search.state.rooms.occupant)
    return trials
