"""Drive the sweep of a course timetable through one cooling."""

from collections.abc import Iterator

import numpy as np

from etp_exp.algorithms.auto.cooling import Schedule, cooling
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.thinning import Thinning
from etp_exp.search.sweep.sweep import Sweep, sweep_periods, wake
from etp_exp.solver.search import Search

_CHUNKS_PER_STEP = 8
_THINNED_ABOVE = 0.6


def sweeping(search: Search, sweep: Sweep, schedule: Schedule, without: Without) -> Iterator[float]:
    """Yield the temperature before every few chunks, for the caller to set rates and penalties."""
    run, thinning = search.run, Thinning(len(sweep.moved), _THINNED_ABOVE)
    for chunk, (size, temperature) in enumerate(cooling(run, schedule)):
        if chunk % _CHUNKS_PER_STEP == 0:
            if "thinning" not in without:
                thinning.learn(sweep.moved)
                wake(sweep, np.maximum(thinning.odds, ~search.placed), run.rng)
            yield temperature
        search.account(sweep_periods(search.state, sweep, size, temperature), temperature)
