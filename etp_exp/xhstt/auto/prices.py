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

_RISE = 0.05  # of the logarithm of a broken point's surcharge, at each update
_FADING = 0.002  # the share of that logarithm that is lost at each update
_FADED = 0.01
_LEVEL_STEP = 0.03  # the share by which the level falls at an update that finds nothing broken
_LARGEST_SURPLUS = 3.0


@by_reference
class Prices(NamedTuple):
    """The logarithm of the `surcharge` on each of the `hard_points`, and the limits on prices."""

    control: Fields
    hard_points: Array
    surcharge: Array


def new_prices(state: SchoolState) -> Prices:
    control = fields(
        level=0.0,  # the price of a deviation of 1 without a surcharge, whatever its weight
        lowest_level=0.0,
        highest_level=0.0,
        highest_price=0.0,  # of a unit of infeasibility
        tolerated=0.0,  # how many broken points the level aims at
    )
    hard_points = np.flatnonzero(state.points.required)
    return Prices(control, hard_points, np.zeros(len(hard_points)))


@inline
def update_prices(state: SchoolState, prices: Prices) -> None:
    points, control = state.points, prices.control
    broken = 0
    for i in range(len(prices.hard_points)):
        point = prices.hard_points[i]
        surcharge = prices.surcharge[i] * (1 - _FADING)
        if points.amount[point] > points.free[point]:
            broken += 1
            if points.price[point] < control.highest_price:
                surcharge += _RISE
        price = control.level * points.unit[point]
        if surcharge > _FADED:
            price *= math.exp(surcharge)
        else:
            surcharge = 0.0
        prices.surcharge[i] = surcharge
        points.price[point] = min(price, control.highest_price)
    surplus = (broken - control.tolerated) / max(control.tolerated, 1.0)
    level = control.level * (1 + _LEVEL_STEP * min(surplus, _LARGEST_SURPLUS))
    control.level = min(max(level, control.lowest_level), control.highest_level)
