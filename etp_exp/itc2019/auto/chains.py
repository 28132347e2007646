"""Push a class into another place, and then those that it disturbs, until the whole is worth it."""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.auto.heat_bath import NO_CAP, Bath, redraw
from etp_exp.itc2019.auto.prices import PriceList
from etp_exp.itc2019.search.costs import is_broken
from etp_exp.itc2019.search.lanes import LANES
from etp_exp.itc2019.search.placements import clashing, end_of_bookings, place
from etp_exp.itc2019.search.seating import neighbours
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.itc2019.search.times import NONE, ROOM, first_lane, in_conflict
from etp_exp.kit import Array, Fields, by_reference, exponential, fields, inline

_LONGEST = 6
_MEAN_CAP = 3.0  # in temperatures: what the first class of a chain pays at most for each other
_MOST_DISTURBED = 64


@by_reference
class Chain(NamedTuple):
    moved: Array  # each class, with the time and the room option that it had
    disturbed: Array
    harm: Array  # what the chain pays for each disturbed class
    is_pinned: Array  # by class: it has no choice, or has moved in this chain
    sizes: Fields


def chain_of(state: UniversityState) -> Chain:
    is_pinned = np.ones(len(state.placed.time), np.bool_)
    is_pinned[state.movable] = False
    return Chain(
        np.zeros((_LONGEST, 3), np.int64),
        np.zeros(_MOST_DISTURBED, np.int64),
        np.zeros(_MOST_DISTURBED),
        is_pinned,
        fields(disturbed=0),
    )


@inline
def _disturb(chain: Chain, number: int, harm: float) -> None:
    size = chain.sizes.disturbed
    if size < _MOST_DISTURBED and not chain.is_pinned[number]:
        chain.disturbed[size], chain.harm[size] = number, harm
        chain.sizes.disturbed += 1


@inline
def _list_disturbed(state: UniversityState, prices: PriceList, chain: Chain, number: int) -> None:
    links, placed, seating = state.links, state.placed, state.seating
    room = placed.at[number, ROOM]
    for first in range(placed.first_booking[room], end_of_bookings(placed, room), LANES):
        mask = clashing(placed, first, number, state.options.times, placed.time[number])
        while mask:
            other = placed.booked[first + first_lane(mask)]
            _disturb(chain, other, prices.clash[number] + prices.clash[other])
            mask &= mask - 1
    for link in range(links.first[number], links.first[number + 1]):
        if is_broken(state, link):
            _disturb(chain, links.other[link], prices.link[link])
    for entry in neighbours(seating, number):
        other = seating.neighbour[entry]
        if in_conflict(placed.at, state.options.travel, number, other):
            each = min(prices.conflict[number], prices.conflict[other])
            _disturb(chain, other, each * seating.shared[entry])


@inline
def _most_disturbed(chain: Chain, needed: float) -> int:
    """The class that is harmed most, or NONE if ending all harm would gain less than is needed."""
    worst, most, total = NONE, 0.0, 0.0
    for i in range(chain.sizes.disturbed):
        if not chain.is_pinned[chain.disturbed[i]]:
            total += chain.harm[i]
            if chain.harm[i] > most:
                worst, most = chain.disturbed[i], chain.harm[i]
    return worst if total >= needed else NONE


@inline
def push(
    state: UniversityState, prices: PriceList, bath: Bath, chain: Chain, number: int, heat: float
) -> tuple[float, int]:
    """Make a chain from a class, or undo it. Returns the change in price, and the classes tried."""
    placed, limit = state.placed, heat * exponential(state.rng)
    change, length, cap = 0.0, 0, _MEAN_CAP * heat * exponential(state.rng)
    chain.sizes.disturbed = 0
    while number != NONE:
        chain.moved[length, 0], chain.is_pinned[number] = number, True
        chain.moved[length, 1], chain.moved[length, 2] = placed.time[number], placed.room[number]
        change += redraw(state, prices, bath, number, heat, cap, True)
        length, cap = length + 1, NO_CAP
        if change <= limit or length == _LONGEST:
            break
        _list_disturbed(state, prices, chain, number)
        number = _most_disturbed(chain, change - limit)
    for i in range(length):
        number = chain.moved[i, 0]
        chain.is_pinned[number] = False
        if change > limit:
            place(state.options, placed, number, chain.moved[i, 1], chain.moved[i, 2])
    return change if change <= limit else 0.0, length
