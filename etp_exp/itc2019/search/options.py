"""The times and rooms that each class may take, laid out to be priced 16 at a time."""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.distributions import Meetings, overlap
from etp_exp.itc2019.model import ClassTime, UniversityData
from etp_exp.itc2019.search.lanes import aligned, block_starts
from etp_exp.itc2019.search.times import NONE, TimeList, scattered, times_of
from etp_exp.kit import Array, by_reference

UNAVAILABLE, TAKEN_FOR_GOOD = 1, 2
"""The bits of `Options.closed`. A room is taken for good by a class that has no other choice."""


@by_reference
class Options(NamedTuple):
    """A time option is an index into `times`, and a room option one into `room`.

    Class c has `time_count[c]` time options, from `first_time[c]` on, and likewise for rooms. Each
    class starts at a multiple of 16. A class that needs no room has one option, the room `no_room`.
    Rooms of one zone have the same travel to everywhere, as far as any two times can tell.
    """

    first_time: Array
    time_count: Array
    times: TimeList
    time_number: Array  # its place among the instance's distinct times
    time_cost: Array
    first_room: Array
    room_count: Array
    room: Array
    room_cost: Array
    no_room: int
    closed: Array  # by time number and room
    zone: Array  # by room
    travel: Array  # between two zones


def distinct_times(instance: UniversityData) -> list[ClassTime]:
    return sorted({time for a_class in instance.classes for time in a_class.times})


def options_of(instance: UniversityData, distinct: list[ClassTime]) -> Options:
    classes, no_room = instance.classes, len(instance.rooms)
    numbers = {time: number for number, time in enumerate(distinct)}
    time_count = np.array([len(a_class.times) for a_class in classes], np.int64)
    time_number = np.array([numbers[time] for c in classes for time in c.times], np.int64)
    time_cost = np.array([cost for c in classes for cost in c.times.values()], np.int64)
    rooms = [a_class.rooms or {no_room: 0} for a_class in classes]
    room_count = np.array([len(listed) for listed in rooms], np.int64)
    room = np.array([room for listed in rooms for room in listed], np.int32)
    room_cost = np.array([cost for listed in rooms for cost in listed.values()], np.int64)
    times = times_of(distinct)
    return Options(
        *_time_options(
            times, time_number, time_count, time_number, time_cost * instance.weights.time
        ),
        block_starts(room_count),
        room_count,
        _in_blocks(room, room_count, no_room),
        _in_blocks(room_cost * instance.weights.room, room_count, 0),
        no_room,
        _unavailable(instance, distinct),
        *_zones(instance.travel, times),
    )


def with_times(options: Options, kept: Array) -> Options:
    """Without the time options that are not marked as kept."""
    which = np.flatnonzero(kept)
    count = np.diff(np.searchsorted(which, options.first_time))
    first, _, times, number, cost = _time_options(
        options.times, which, count, options.time_number[which], options.time_cost[which]
    )
    return options._replace(
        first_time=first, time_count=count, times=times, time_number=number, time_cost=cost
    )


def places_of(counts: Array) -> Array:
    """The indices of the entries in use, where rows of these sizes are filled up to blocks."""
    skipped = block_starts(counts)[:-1] - (np.cumsum(counts) - counts)
    return np.arange(counts.sum()) + np.repeat(skipped, counts)


def _in_blocks(values: Array, counts: Array, filler: int) -> Array:
    blocks = aligned(block_starts(counts)[-1], values.dtype, filler)
    blocks[places_of(counts)] = values
    return blocks


def _time_options(
    times: TimeList, which: Array, count: Array, number: Array, cost: Array
) -> tuple[Array, Array, TimeList, Array, Array]:
    first = block_starts(count)
    laid_out = scattered(times, which, places_of(count), first[-1])
    numbers = _in_blocks(number.astype(np.int32), count, NONE)
    return first, count, laid_out, numbers, _in_blocks(cost, count, 0)


def _unavailable(instance: UniversityData, distinct: list[ClassTime]) -> Array:
    closed = np.zeros((len(distinct), len(instance.rooms) + 1), np.uint8)
    every_time = Meetings.of(distinct).at((slice(None), None))
    for number, room in enumerate(instance.rooms):
        if room.unavailable:
            closed[overlap(every_time, Meetings.of(room.unavailable)).any(axis=1), number] = (
                UNAVAILABLE
            )
    return closed


def _zones(travel: Array, times: TimeList) -> tuple[Array, Array]:
    """Two travel times are alike if no gap between an end and a start lies between them."""
    gaps = np.unique(np.unique(times.start)[:, None] - np.unique(times.end))
    effect = np.searchsorted(gaps, travel).astype(np.int16)
    _, one_room, zone = np.unique(effect, axis=0, return_index=True, return_inverse=True)
    between = np.ascontiguousarray(travel[np.ix_(one_room, one_room)])
    return zone.ravel().astype(np.int32), between
