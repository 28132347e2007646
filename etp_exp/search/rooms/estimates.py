"""What each room would cost an event, roughly, so that vectors can find the cheapest.

An estimate is a 32-bit number. Its upper bits hold the cost, in units large enough for any sum to
fit. Its lower bits hold the room's rank by capacity, so the least of them names the best fit.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, span
from etp_exp.compiled.jit import Array, inline
from etp_exp.compiled.vectors import INTS, load, store, whole_lanes
from etp_exp.search.costs.spread import Spread
from etp_exp.search.rooms.doubles import Doubles
from etp_exp.search.rooms.travel import Travel

UNUSABLE = 1 << 29
"""An estimate from here up is of a room that is unsuitable or taken."""


class Estimates(NamedTuple):
    alone: Array  # [event, room]: by the table of event × room
    new_room: Array  # [set]: for a room that the set does not use yet
    way_in: Array  # [term, room before, room], as in `Travel`
    way_out: Array  # [term, room after, room]
    double: Array  # [event]: saved in the room of an adjacent lecture of its course
    by_rank: Array  # the rooms
    rank_bits: int
    rows: Array  # scratch: [0 or 1, room]


def build_estimates(
    table: Array, suitable: Array, capacity: Array, spread: Spread, travel: Travel, doubles: Doubles
) -> Estimates:
    by_rank, bits = np.argsort(capacity, kind="stable"), len(capacity).bit_length()
    new_room = np.diff(spread.cost[:, 1:], axis=1).max(axis=1, initial=0)
    ways = 2 * int(travel.row["times"].sum())
    most = table.max(initial=0) + new_room.sum() + ways * int(travel.cost.max(initial=0))
    unit = 1 + int(most + 4 * doubles.weight.max(initial=0)) // (UNUSABLE >> bits + 2)

    def rough(costs: Array) -> Array:
        return (-(-costs // unit) << bits).astype(np.int32)

    alone = np.where(suitable, rough(table) + np.argsort(by_rank), 2 * UNUSABLE)
    return Estimates(
        alone=whole_lanes(alone.astype(np.int32), 2 * UNUSABLE),
        new_room=rough(new_room),
        way_in=whole_lanes(rough(travel.cost[:, :, 1:])),
        way_out=whole_lanes(rough(travel.cost[:, 1:].transpose(0, 2, 1))),
        double=rough(2 * doubles.weight),
        by_rank=by_rank,
        rank_bits=bits,
        rows=whole_lanes(np.zeros((2, len(capacity)), np.int32)),
    )


@inline
def estimate(
    known: Estimates,
    spread: Spread,
    travel: Travel,
    doubles: Doubles,
    event: int,
    cell: int,
    k: int,
) -> None:
    """Fill row k with the estimates for an event in the period of this cell."""
    for first in range(0, known.rows.shape[1], INTS):
        costs = load(known.alone, (event, first))
        for i in span(spread.sets, event):
            which = spread.sets.items[i]
            unused = (load(spread.uses, (which, first)) - 1) >> 31
            costs += unused & known.new_room[which]
        for i in span(travel.rows, event):
            row = travel.rows.items[i]
            term, times = travel.row[row].term, travel.row[row].times
            way_in = load(known.way_in, (term, travel.room[cell - 1, row], first))
            costs += (
                way_in + load(known.way_out, (term, travel.room[cell + 1, row], first))
            ) * times
        store(known.rows, (k, first), costs)
    if known.double[event]:
        for side in (-1, 1):
            room = doubles.room[doubles.course[event], cell + side]
            if room != NONE:
                known.rows[k, room] -= known.double[event]
