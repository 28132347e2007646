"""What the search pays for breaking each hard rule."""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.search.lanes import aligned
from etp_exp.itc2019.search.options import places_of
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.kit import Array, Fields, by_reference, fields


@by_reference
class PriceList(NamedTuple):
    """The costs as the search sees them, as 32-bit floats. Unused options cost infinity."""

    time: Array
    room: Array
    link: Array  # a hard link's price, or a soft one's cost
    clash: Array  # by class: two that overlap in a room pay the sum of theirs
    group: Array  # for each unit of excess
    conflict: Array  # by class: a student's conflict between two costs the lesser of theirs
    rates: Fields  # each round multiplies the hard prices by `decay`, down to the `floor`


def prices_of(state: UniversityState) -> PriceList:
    options, links, groups = state.options, state.links, state.groups
    return PriceList(
        _with_infinity(options.time_cost, options.time_count),
        _with_infinity(options.room_cost, options.room_count),
        links.cost.astype(np.float32),
        np.zeros(len(options.time_count), np.float32),
        (groups.weight * groups.penalty / groups.divisor).astype(np.float32),
        np.full(len(options.time_count), state.student_weight, np.float32),
        fields(decay=1.0, floor=0.0),
    )


def _with_infinity(costs: Array, counts: Array) -> Array:
    prices, used = aligned(len(costs), np.float32, np.inf), places_of(counts)
    prices[used] = costs[used]
    return prices
