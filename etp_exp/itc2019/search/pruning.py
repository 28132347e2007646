"""Drop the times that no feasible timetable uses, and then the links that cannot be broken."""

import numpy as np

from etp_exp.itc2019.distributions import Meetings, overlap
from etp_exp.itc2019.model import ClassTime
from etp_exp.itc2019.search.lanes import LANES
from etp_exp.itc2019.search.links import TRAVEL, Links, only
from etp_exp.itc2019.search.options import TAKEN_FOR_GOOD, Options, with_times
from etp_exp.itc2019.search.times import COLUMNS, NONE, failing, put_time, signed
from etp_exp.kit import Array, inline, kernel

_MOST_PASSES = 4  # later ones seldom drop anything


def pruned(options: Options, links: Links, distinct: list[ClassTime]) -> tuple[Options, Links]:
    """If this proves the instance infeasible, all times stay, for the search to do what it can."""
    options = _with_rooms_taken(options, distinct)
    alive = np.packbits(_with_an_open_room(options), bitorder="little").view(np.uint16)
    breakable = np.ones(len(links.other), np.bool_)
    at, longest = np.zeros((1, COLUMNS), np.int32), int(options.travel.max())
    for _ in range(_MOST_PASSES):
        before = alive.copy()
        _revise(options, links, alive, breakable, at, longest)
        if np.array_equal(before, alive):
            break
    smaller = with_times(options, np.unpackbits(alive.view(np.uint8), bitorder="little"))
    if not smaller.time_count.all():
        return options, links
    return _with_rooms_taken(smaller, distinct), only(links, breakable & breakable[links.twin])


def is_fixed(options: Options) -> Array:
    """Whether each class has only one time and one room."""
    return (options.time_count == 1) & (options.room_count == 1)


def _with_rooms_taken(options: Options, distinct: list[ClassTime]) -> Options:
    closed, every_time = options.closed.copy(), Meetings.of(distinct)
    for number in np.flatnonzero(is_fixed(options)):
        room = options.room[options.first_room[number]]
        if room != options.no_room:
            time = every_time.at(options.time_number[options.first_time[number]])
            closed[overlap(every_time, time), room] |= TAKEN_FOR_GOOD
    return options._replace(closed=closed)


def _with_an_open_room(options: Options) -> Array:
    usable = options.time_number != NONE
    for number in np.flatnonzero(~is_fixed(options)):
        first, room = options.first_time[number], options.first_room[number]
        times = slice(first, first + options.time_count[number])
        rooms = options.room[room : room + options.room_count[number]]
        usable[times] = ~options.closed[options.time_number[times, None], rooms].all(axis=1)
    return usable


@kernel
def _revise(
    options: Options, links: Links, alive: Array, breakable: Array, at: Array, longest: int
) -> None:
    """One pass of arc consistency. `alive` has a mask for each block of 16 time options."""
    for owner in range(len(options.time_count)):
        for link in range(links.first[owner], links.first_of_rooms[owner]):
            breakable[link] = False
            for first in range(options.first_time[owner], options.first_time[owner + 1], LANES):
                breakable[link] |= _revise_block(options, links, link, first, alive, at, longest)


@inline
def _revise_block(
    options: Options, links: Links, link: int, first: int, alive: Array, at: Array, longest: int
) -> bool:
    """Keep the times that some time of the other class allows. Returns whether any can fail."""
    other, kind, number = links.other[link], links.kind[link], links.number[link]
    own = signed(alive[first // LANES])
    unsupported, can_fail = own if links.required[link] else 0, False
    for time in range(options.first_time[other], options.first_time[other + 1]):
        if signed(alive[time // LANES]) >> time % LANES & 1:
            put_time(at, 0, options.times, time)
            unsupported &= failing(kind, max(number, 0), options.times, first, at, 0)
            widest = longest if number == TRAVEL else number
            can_fail |= own & failing(kind, widest, options.times, first, at, 0) != 0
            if can_fail and not unsupported:
                break
    alive[first // LANES] = own & ~unsupported
    return can_fail
