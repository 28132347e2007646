"""Visit the classes that break hard rules, and raise those rules' prices until they hold."""

import math
from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.auto.prices import PriceList
from etp_exp.itc2019.search.costs import is_broken, room_clashes
from etp_exp.itc2019.search.groups import total_excess
from etp_exp.itc2019.search.lanes import LANES
from etp_exp.itc2019.search.placements import clashing, end_of_bookings
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.itc2019.search.times import ROOM, first_lane, signed
from etp_exp.kit import Array, Fields, below, by_reference, fields, inline, span

_RISE = 0.1


@by_reference
class RepairList(NamedTuple):
    """The classes that may be in a broken rule."""

    classes: Array
    is_free: Array  # by class: it can move, and is not listed
    hard_links: Array  # each listed once
    tally: Fields


def suspects_of(state: UniversityState) -> RepairList:
    links, is_free = state.links, np.zeros(len(state.placed.time), np.bool_)
    is_free[state.movable] = True
    hard_links = np.flatnonzero((links.required > 0) & (links.owner < links.other))
    return RepairList(np.zeros(len(is_free), np.int64), is_free, hard_links, fields(count=0))


@inline
def suspect(suspects: RepairList, number: int) -> None:
    if suspects.is_free[number]:
        suspects.is_free[number] = False
        suspects.classes[suspects.tally.count] = number
        suspects.tally.count += 1


@inline
def next_suspect(suspects: RepairList, rng: Array) -> int:
    """Take one off the list, at random."""
    place = below(rng, suspects.tally.count)
    number = suspects.classes[place]
    suspects.tally.count -= 1
    suspects.classes[place] = suspects.classes[suspects.tally.count]
    suspects.is_free[number] = True
    return number


@inline
def _suspect_group(state: UniversityState, suspects: RepairList, group: int) -> None:
    for i in span(state.groups.members, group):
        suspect(suspects, signed(state.groups.members.items[i]))


@inline
def _lowered(rates: Fields, price: float) -> float:
    return max(price * rates.decay, rates.floor)


@inline
def _raised(rates: Fields, price: float) -> float:
    """The step grows with the root of the price: it soon outweighs any cost, yet never explodes."""
    return price + _RISE * math.sqrt(price * rates.floor)


@inline
def survey(state: UniversityState, prices: PriceList, suspects: RepairList) -> None:
    """Lower every hard price a little, and list the classes of the rules that are broken."""
    links, groups, rates = state.links, state.groups, prices.rates
    for i in range(len(suspects.hard_links)):
        link = suspects.hard_links[i]
        prices.link[link] = prices.link[links.twin[link]] = _lowered(rates, prices.link[link])
        if is_broken(state, link):
            suspect(suspects, signed(links.owner[link]))
            suspect(suspects, signed(links.other[link]))
    for number in range(len(prices.clash)):
        prices.clash[number] = _lowered(rates, 2 * prices.clash[number]) / 2
        if room_clashes(state, number):
            suspect(suspects, number)
    for group in range(len(groups.kind)):
        if groups.required[group]:
            prices.group[group] = _lowered(rates, prices.group[group])
            if total_excess(groups, state.placed.at, group):
                _suspect_group(state, suspects, group)


@inline
def blame(state: UniversityState, prices: PriceList, suspects: RepairList, number: int) -> None:
    """Raise the price of each hard rule that a class breaks, and list that rule's classes."""
    links, groups, placed, rates = state.links, state.groups, state.placed, prices.rates
    for link in range(links.first[number], links.first[number + 1]):
        if links.required[link] and is_broken(state, link):
            prices.link[link] = prices.link[links.twin[link]] = _raised(rates, prices.link[link])
            suspect(suspects, number)
            suspect(suspects, signed(links.other[link]))
    room = placed.at[number, ROOM]
    for first in range(placed.first_booking[room], end_of_bookings(placed, room), LANES):
        mask = clashing(placed, first, number, state.options.times, placed.time[number])
        while mask:
            prices.clash[number] = _raised(rates, 2 * prices.clash[number]) / 2
            suspect(suspects, number)
            suspect(suspects, signed(placed.booked[first + first_lane(mask)]))
            mask &= mask - 1
    for i in span(groups.of_class, number):
        group = signed(groups.of_class.items[i])
        if groups.required[group] and total_excess(groups, placed.at, group):
            prices.group[group] = _raised(rates, prices.group[group])
            _suspect_group(state, suspects, group)
