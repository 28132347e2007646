"""What a class would pay at each of its times, and in each of its rooms."""

from typing import Any

import numpy as np

from etp_exp.itc2019.auto.prices import PriceList
from etp_exp.itc2019.search.groups import (
    MAX_BREAKS,
    MAX_DAY_LOAD,
    MAX_DAYS,
    day_excess,
    total_excess,
)
from etp_exp.itc2019.search.lanes import LANES, equal, load, plus_where
from etp_exp.itc2019.search.links import TRAVEL
from etp_exp.itc2019.search.placements import clashing, end_of_bookings
from etp_exp.itc2019.search.seating import neighbours
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.itc2019.search.times import (
    DAYS,
    END,
    ROOM,
    SAME_ROOM,
    START,
    ZONE,
    failing,
    first_lane,
    put_time,
    signed,
    too_close,
)
from etp_exp.kit import inline, span

_HOUR = 12  # slots


@inline
def _plus(costs: tuple[Any, Any], mask: int, amount: float, cap: float) -> tuple[Any, Any]:
    return plus_where(costs[0], mask, amount), plus_where(
        costs[1], mask, min(amount, np.float32(cap))
    )


@inline
def time_prices(
    state: UniversityState, prices: PriceList, number: int, first: int, zone: int, cap: float
) -> tuple[Any, Any]:
    """What 16 time options cost in a zone, by their penalties, links and students.

    The first answer is the true one. In the second, no link or neighbour counts more than the cap.
    """
    links, seating, at = state.links, state.seating, state.placed.at
    times, travel, own = state.options.times, state.options.travel, prices.conflict[number]
    costs = load(prices.time, first), load(prices.time, first)
    for link in range(links.first[number], links.first_of_times[number]):
        other, gap = links.other[link], links.number[link]
        gap += (gap == TRAVEL) * (travel[zone, at[other, ZONE]] - TRAVEL)  # with no branch
        costs = _plus(costs, too_close(times, first, at, other, gap), prices.link[link], cap)
    for link in range(links.first_of_times[number], links.first_of_rooms[number]):
        mask = failing(links.kind[link], links.number[link], times, first, at, links.other[link])
        costs = _plus(costs, mask, prices.link[link], cap)
    for entry in neighbours(seating, number):
        other = seating.neighbour[entry]
        mask = too_close(times, first, at, other, travel[zone, at[other, ZONE]])
        amount = min(own, prices.conflict[other]) * np.float32(seating.shared[entry])
        costs = _plus(costs, mask, amount, cap)
    return costs


@inline
def room_prices(
    state: UniversityState, prices: PriceList, number: int, first: int, cap: float
) -> tuple[Any, Any]:
    """What 16 room options cost at any time, by their penalties and links: true, and capped."""
    links, costs = state.links, (load(prices.room, first), load(prices.room, first))
    for link in range(links.first_of_rooms[number], links.first[number + 1]):
        same = equal(state.options.room, first, state.placed.at[links.other[link], ROOM])
        mask = ~same if links.kind[link] == SAME_ROOM else same
        costs = _plus(costs, mask, prices.link[link], cap)
    return costs


@inline
def plus_clashes(
    state: UniversityState,
    prices: PriceList,
    costs: Any,
    number: int,
    first: int,
    room: int,
    cap: float,
) -> Any:
    """The costs of 16 time options, with what the class would pay for the others in a room."""
    placed, own, most = state.placed, prices.clash[number], np.float32(cap)
    for booking in range(placed.first_booking[room], end_of_bookings(placed, room)):
        other = placed.booked[booking]
        amount = min(own + prices.clash[other], most) * np.float32(other != number)
        costs = plus_where(
            costs, too_close(state.options.times, first, placed.at, other, 0), amount
        )
    return costs


@inline
def clash_price(
    state: UniversityState, prices: PriceList, number: int, time: int, room: int
) -> float:
    """What a class pays for the others in a room, at one time option."""
    placed, total = state.placed, 0.0
    for first in range(placed.first_booking[room], end_of_bookings(placed, room), LANES):
        mask = clashing(placed, first, number, state.options.times, time)
        while mask:
            total += prices.clash[number] + prices.clash[placed.booked[first + first_lane(mask)]]
            mask &= mask - 1
    return total


@inline
def group_price(state: UniversityState, prices: PriceList, number: int, time: int) -> float:
    """What a class adds to its groups at a time option. Soft costs are not rounded down."""
    groups, at, times, total = state.groups, state.placed.at, state.options.times, 0.0
    for i in span(groups.of_class, number):
        group = signed(groups.of_class.items[i])
        put_time(at, number, times, time)
        if groups.kind[group] == MAX_DAYS:
            total += prices.group[group] * total_excess(groups, at, group)
        else:
            total += prices.group[group] * _added_on_its_days(state, group, number)
        put_time(at, number, times, state.placed.time[number])
    return total


@inline
def _added_on_its_days(state: UniversityState, group: int, number: int) -> float:
    groups, at, added = state.groups, state.placed.at, 0.0
    days = left = signed(at[number, DAYS])
    can_lower = groups.kind[group] == MAX_BREAKS or at[number, END] < at[number, START]
    while left:
        for sign in range(1, -2, -2):  # with the class, and without it
            at[number, DAYS] = days if sign == 1 else 0
            excess = day_excess(groups, at, group, first_lane(left))
            added += sign * _severity(state, group, excess)
            if excess == 0 and not can_lower:
                break
        left &= left - 1
    return added


@inline
def _severity(state: UniversityState, group: int, excess: int) -> float:
    """A hard rule's excess on a weekday counts 1, and a little more the larger that it is."""
    groups = state.groups
    if excess == 0 or not groups.required[group]:
        return float(excess)
    unit = _HOUR if groups.kind[group] == MAX_DAY_LOAD else 1
    return 1 + excess / (4 * unit * groups.divisor[group])
