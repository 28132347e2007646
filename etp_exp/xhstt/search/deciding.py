"""The life of a move: it is begun, built by `chains` or `reassigning`, priced, and kept or not."""

import math

from etp_exp.kit import inline
from etp_exp.xhstt.search.patterns import price_patterns
from etp_exp.xhstt.search.pieces import end_of, part_count, part_of, slot_count
from etp_exp.xhstt.search.rooms import lacks_room, seat_lifted
from etp_exp.xhstt.search.state import SchoolState, checkpoint, lowest, return_to, roll_back


@inline
def begin(state: SchoolState, bound: float) -> None:
    """Take back any move that was not kept, and start one that may be given up above `bound`."""
    roll_back(state, 0)
    head = state.move.head
    head.number += 1
    head.pieces = head.times = head.hard = head.total = head.unseated = head.ready = 0
    head.energy = head.owed = 0.0
    head.bound = bound


@inline
def priced(state: SchoolState, limit: float) -> float:
    """Finish the move, and give its change of priced cost. Above `limit` this may be infinity.

    Rooms are looked for last, since most moves fail on their other costs.
    """
    head = state.move.head
    state.tally.evaluations += 1
    while True:
        before = checkpoint(state)
        busy_times = price_patterns(state, False)
        change = head.energy + busy_times
        if not head.unseated:
            return change
        if change > limit and not _any_lacks_room(state):
            return math.inf
        return_to(state, before)  # a room's relations must not keep its cost as an empty room
        seat_lifted(state)
        head.unseated = 0


@inline
def _any_lacks_room(state: SchoolState) -> bool:
    """If so, seating the pieces may lower the cost."""
    for i in range(state.move.head.pieces):
        piece = state.move.pieces[i]
        for place in range(slot_count(state, piece)):
            if lacks_room(state, piece, place):
                return True
    return False


@inline
def keep(state: SchoolState) -> None:
    """Make the move final."""
    move, head, occupancy, tally = state.move, state.move.head, state.occupancy, state.tally
    price_patterns(state, True)
    for i in range(head.times):
        for at in range(move.times[i] * occupancy.words, (move.times[i] + 1) * occupancy.words):
            occupancy.settled[at] = occupancy.busy[at]
    for i in range(head.pieces):
        _record_holder(state, move.pieces[i])
    head.logged = head.ready = 0
    tally.infeasibility += head.hard
    tally.objective += head.total - head.hard
    tally.cost = tally.hard_weight * tally.infeasibility + tally.objective


@inline
def _record_holder(state: SchoolState, piece: int) -> None:
    occupancy = state.occupancy
    for time in range(state.pieces.start[piece], end_of(state, piece)):
        for part in range(part_count(state, piece)):
            word, bits = part_of(state, piece, part, True)
            while bits:
                bit = lowest(bits)
                bits ^= 1 << bit
                occupancy.holder[time * occupancy.resources + 64 * word + bit] = piece


@inline
def remember_if_best(state: SchoolState) -> None:
    tally, values = state.tally, state.pieces.values
    is_level = tally.infeasibility == tally.best_infeasibility
    if tally.infeasibility < tally.best_infeasibility or (
        is_level and tally.objective < tally.best_objective
    ):
        tally.best_infeasibility, tally.best_objective = tally.infeasibility, tally.objective
        for i in range(len(values)):
            state.best[i] = values[i]
