"""Put a whole timetable into a state."""

import math

from etp_exp.kit import Array, kernel
from etp_exp.xhstt.search.counters import cost_of
from etp_exp.xhstt.search.deciding import begin, keep, remember_if_best
from etp_exp.xhstt.search.patterns import HARD_BITS
from etp_exp.xhstt.search.pieces import count_slots, drop, lift, retime
from etp_exp.xhstt.search.relations import update_block_relations
from etp_exp.xhstt.search.state import SchoolState


@kernel
def load(state: SchoolState, values: Array) -> None:
    """Replace the timetable by one in the form of `Pieces.values`."""
    pieces, points, tally = state.pieces, state.points, state.tally
    size = len(pieces.start)
    for piece in range(size):
        begin(state, math.inf)
        lift(state, piece)
        count_slots(state, piece, -pieces.length[piece])
        for cell in range(pieces.first_cell[piece], pieces.first_cell[piece + 1]):
            pieces.resource[cell] = values[2 * size + cell]
        retime(state, piece, values[piece], values[size + piece])
        count_slots(state, piece, pieces.length[piece])
        drop(state, piece, True)
        update_block_relations(state, pieces.block[piece])
        keep(state)
    hard, total = 0, 0
    for point in range(len(points.amount)):
        cost = cost_of(state, point, points.amount[point])
        hard, total = hard + points.required[point] * cost, total + cost
    for resource in range(len(state.patterns.cost)):
        total += state.patterns.cost[resource] >> HARD_BITS
    tally.infeasibility, tally.objective = hard, total - hard
    tally.cost = tally.hard_weight * hard + tally.objective
    remember_if_best(state)
