"""The great deluge rule over any neighbourhood."""

from etp_exp.compiled.jit import Fields, fields, kernel
from etp_exp.search.moves.neighbourhoods import Neighbourhood, propose
from etp_exp.search.state.state import State, attempt, perfect


def new_water(level: float) -> Fields:
    """The level sinks by the factor `decay` with each neighbour.

    `great_deluge` returns early once the last `window` accepted costs are equal, or the level is
    down to `floor` times the current cost; `flat` then says which. Zero turns either test off.
    """
    return fields(level=float(level), decay=1.0, floor=0.0, window=0, same=0, flat=0, stopped=0)


@kernel
def great_deluge(state: State, neighbourhood: Neighbourhood, water: Fields, trials: int) -> int:
    """Accept a move that costs nothing, or ends at most at the level. Returns the trials made."""
    tally = state.tally
    for trial in range(trials):
        if not propose(neighbourhood, state):
            continue
        before = tally.cost
        if attempt(state, max(water.level - before, 0.0)):
            water.same = water.same + 1 if tally.cost == before else 1
        water.level *= water.decay
        water.flat = 0 < water.window <= water.same
        water.stopped = water.flat or water.level < water.floor * tally.cost
        if water.stopped or perfect(tally):
            return trial + 1
    return trials
