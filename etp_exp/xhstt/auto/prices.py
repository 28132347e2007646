"""What `auto` pays for breaking a hard constraint. The search may break any of them, for a price.

A point's price is a common level times a surcharge of its own. The level follows the number of
broken points, so that a few are broken at any time: the search then passes through violations, but
keeps coming back to feasible timetables. A surcharge grows while its point is broken and fades
afterwards, which drives a stubborn violation to a place where it can be mended.
"""

import math
from typing import NamedTuple

import numpy as np

from etp_exp.kit import Array, Fields, by_reference, fields, inline
from etp_exp.xhstt.search.state import SchoolState

_FADED = 0.01


@by_reference
class Prices(NamedTuple):
    """The logarithm of the `surcharge` on each of the `hard_points`, and how prices change."""

    control: Fields
    hard_points: Array
    surcharge: Array


def new_prices(state: SchoolState) -> Prices:
    control = fields(
        level=0.0,  # the price of a deviation of 1 without a surcharge
        lowest_level=0.0,
        highest_level=0.0,
        highest_price=0.0,
        tolerated=0.0,  # how many broken points the level aims at
        level_step=0.0,  # these three are shares, for each update
        rise=0.0,
        fading=0.0,
    )
    hard_points = np.flatnonzero(state.points.required)
    return Prices(control, hard_points, np.zeros(len(hard_points)))


@inline
def update_prices(state: SchoolState, prices: Prices) -> None:
    points, control = state.points, prices.control
    broken = 0
    for i in range(len(prices.hard_points)):
        point = prices.hard_points[i]
        surcharge = prices.surcharge[i] * (1 - control.fading)
        if points.amount[point] > points.free[point]:
            broken += 1
            if points.price[point] < control.highest_price:
                surcharge += control.rise
        price = control.level * points.unit[point]
        if surcharge > _FADED:
            price *= math.exp(surcharge)
        else:
            surcharge = 0.0
        prices.surcharge[i] = surcharge
        points.price[point] = min(price, control.highest_price)
    surplus = min((broken - control.tolerated) / max(control.tolerated, 1.0), 3.0)
    level = control.level * (1 + control.level_step * surplus)
    control.level = min(max(level, control.lowest_level), control.highest_level)
