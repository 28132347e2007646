"""Give a class a time and a room at random, each pair with a chance like exp(−cost / T).

Adding −T × a Gumbel number to each cost, and taking the least, draws with such chances. The rooms
are tried from the cheapest up. Once a good choice is at hand, the dearer ones cannot beat it.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.auto.prices import PriceList
from etp_exp.itc2019.auto.pricing import (
    clash_price,
    group_price,
    plus_clashes,
    room_prices,
    time_prices,
)
from etp_exp.itc2019.search.lanes import (
    LANES,
    aligned,
    cheaper,
    dearer,
    least,
    load,
    plus_scaled,
    store,
)
from etp_exp.itc2019.search.moves import random_room
from etp_exp.itc2019.search.placements import place
from etp_exp.itc2019.search.state import UniversityState
from etp_exp.itc2019.search.times import NONE, ZONE, first_lane, signed
from etp_exp.kit import Array, Fields, below, by_reference, fields, inline

NO_CAP = np.inf
_CLOSED = 1e12  # the price of a room that is closed at that time, which no draw chooses
_DRAWS = 4096
_FAR_ZONE = 4  # one draw in so many prices the times for the zone of a random room


@by_reference
class Bath(NamedTuple):
    """Scratch space for one draw. A key is a capped cost with its noise."""

    noise: Array
    time_cost: Array
    time_key: Array
    group_cost: Array  # by time; it is dear to compute, so that waits until a time would lead
    group_draw: Array  # the draw for which it was computed
    room_cost: Array
    room_key: Array
    block: Array
    draw: Fields  # its `number` and `cap`, and the `time` and `room` that lead, with their `key`


def bath_of(state: UniversityState, rng: np.random.Generator) -> Bath:
    times = int(state.options.time_count.max(initial=0)) + LANES
    rooms = int(state.options.room_count.max(initial=0)) + LANES
    return Bath(
        noise=np.log(-np.log((rng.permutation(_DRAWS) + 0.5) / _DRAWS)).astype(np.float32),
        time_cost=aligned(times, np.float32),
        time_key=aligned(times, np.float32),
        group_cost=np.zeros(times),
        group_draw=np.zeros(times, np.int64),
        room_cost=aligned(rooms, np.float32),
        room_key=aligned(rooms, np.float32),
        block=aligned(LANES, np.float32),
        draw=fields(number=0, cap=NO_CAP, time=0, room=0, key=0.0),
    )


@inline
def _price_options(
    state: UniversityState, prices: PriceList, bath: Bath, number: int, zone: int, heat: float
) -> float:
    """Fill in the costs and keys of the class's times and rooms. Returns the least time key."""
    options, cap, lowest = state.options, bath.draw.cap, np.inf
    for i in range(0, options.time_count[number], LANES):
        costs = time_prices(state, prices, number, options.first_time[number] + i, zone, cap)
        keys = plus_scaled(costs[1], load(bath.noise, below(state.rng, _DRAWS - LANES)), heat)
        store(bath.time_cost, i, costs[0])
        store(bath.time_key, i, keys)
        lowest = min(lowest, least(keys))
    for j in range(0, options.room_count[number], LANES):
        costs = room_prices(state, prices, number, options.first_room[number] + j, cap)
        keys = plus_scaled(costs[1], load(bath.noise, below(state.rng, _DRAWS - LANES)), heat)
        store(bath.room_cost, j, costs[0])
        store(bath.room_key, j, keys)
    return lowest


@inline
def _group_cost(
    state: UniversityState, prices: PriceList, bath: Bath, number: int, i: int
) -> float:
    of_class = state.groups.of_class
    if of_class.start[number] == of_class.start[number + 1]:
        return 0.0
    if bath.group_draw[i] != bath.draw.number:
        bath.group_draw[i] = bath.draw.number
        bath.group_cost[i] = group_price(
            state, prices, number, state.options.first_time[number] + i
        )
    return bath.group_cost[i]


@inline
def _try_room(
    state: UniversityState, prices: PriceList, bath: Bath, number: int, j: int, room_key: float
) -> None:
    """See if the class's room j leads at any of its times."""
    options, placed, draw = state.options, state.placed, bath.draw
    option = options.first_room[number] + j
    room = options.room[option]
    for block in range(0, options.time_count[number], LANES):
        if not cheaper(bath.time_key, block, draw.key - room_key):
            continue
        first, keys = options.first_time[number] + block, load(bath.time_key, block)
        store(bath.block, 0, plus_clashes(state, prices, keys, number, first, room, draw.cap))
        lanes = cheaper(bath.block, 0, draw.key - room_key)
        while lanes:
            lane = first_lane(lanes)
            is_own = first + lane == placed.time[number] and option == placed.room[number]
            if not (is_own or options.closed[options.time_number[first + lane], room]):
                key = bath.block[lane] + room_key
                key += _group_cost(state, prices, bath, number, block + lane)
                if key < draw.key:
                    draw.time, draw.room, draw.key = first + lane, option, key
            lanes &= (lanes - 1) & cheaper(bath.block, 0, draw.key - room_key)


@inline
def _choose(
    state: UniversityState, prices: PriceList, bath: Bath, number: int, least_time: float
) -> None:
    """Find the other time and room whose key is least, if that is below `draw.key`."""
    while True:
        first, lowest = 0, np.inf
        for block in range(0, state.options.room_count[number], LANES):
            key = least(load(bath.room_key, block))
            first, lowest = block if key < lowest else first, min(key, lowest)
        if not lowest + least_time < bath.draw.key:
            return
        j = first + first_lane(~dearer(bath.room_key, first, lowest))
        bath.room_key[j] = np.inf
        _try_room(state, prices, bath, number, j, lowest)


@inline
def _full_price(
    state: UniversityState, prices: PriceList, bath: Bath, number: int, time: int, room: int
) -> float:
    """All that the class pays at a time and a room option, but for travel from another zone."""
    options = state.options
    i, j = time - options.first_time[number], room - options.first_room[number]
    total = bath.time_cost[i] + _group_cost(state, prices, bath, number, i) + bath.room_cost[j]
    total += clash_price(state, prices, number, time, options.room[room])
    return total + _CLOSED * (options.closed[options.time_number[time], options.room[room]] != 0)


@inline
def _travel_price(
    state: UniversityState, prices: PriceList, bath: Bath, number: int, time: int, zone: int
) -> float:
    """How much dearer a time option is in this zone than in the one that it was priced for."""
    first = time - time % LANES
    store(bath.block, 0, time_prices(state, prices, number, first, zone, NO_CAP)[0])
    return bath.block[time - first] - bath.time_cost[time - state.options.first_time[number]]


@inline
def redraw(
    state: UniversityState,
    prices: PriceList,
    bath: Bath,
    number: int,
    heat: float,
    cap: float,
    forced: bool,
) -> float:
    """Draw the class's time and room anew, and return the change in price.

    If it is `forced`, it stays where it is only if it has nowhere to go. The draw then counts no
    other class as an obstacle of more than `cap`, but the change returned is the true one.
    """
    options, placed, draw = state.options, state.placed, bath.draw
    time, room = placed.time[number], placed.room[number]
    zone = own_zone = signed(placed.at[number, ZONE])
    if below(state.rng, _FAR_ZONE) == 0:
        zone = signed(options.zone[options.room[random_room(state, number)]])
    draw.number, draw.cap, draw.time = draw.number + 1, cap, NONE
    least_time = _price_options(state, prices, bath, number, zone, heat)
    before = _full_price(state, prices, bath, number, time, room)
    if zone != own_zone:
        before += _travel_price(state, prices, bath, number, time, own_zone)
    i, j = time - options.first_time[number], room - options.first_room[number]
    noise = bath.time_key[i] - bath.time_cost[i] + bath.room_key[j] - bath.room_cost[j]
    draw.key = own_key = np.inf if forced else before + noise
    _choose(state, prices, bath, number, least_time)
    if draw.time == NONE:
        return 0.0
    after = _full_price(state, prices, bath, number, draw.time, draw.room)
    new_zone = signed(options.zone[options.room[draw.room]])
    if zone != new_zone:
        travel = _travel_price(state, prices, bath, number, draw.time, new_zone)
        if draw.key + travel >= own_key:
            return 0.0
        after += travel
    place(options, placed, number, draw.time, draw.room)
    return after - before
