"""The steps that moves are made of.

To change a piece, a move *lifts* it, which frees its resources. It then gives it another start or
length, and *drops* it. Every step keeps the costs of counters and clashes up to date.
"""

from etp_exp.kit import inline
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.counters import add_to_point, count, recount
from etp_exp.xhstt.search.state import SchoolState, lowest, store


@inline
def shape_of(state: SchoolState, piece: int, length: int) -> int:
    return state.blocks.first_shape[state.pieces.block[piece]] + length - 1


@inline
def may_start(state: SchoolState, piece: int, start: int, length: int) -> bool:
    allowed = state.blocks.allowed
    return 0 <= start < allowed.shape[1] and allowed[shape_of(state, piece, length), start] != 0


@inline
def end_of(state: SchoolState, piece: int) -> int:
    """The time after its last. Without a start it is NONE, so that the piece's range is empty."""
    start = state.pieces.start[piece]
    return NONE if start == NONE else start + state.pieces.length[piece]


@inline
def slot_count(state: SchoolState, piece: int) -> int:
    return state.pieces.first_cell[piece + 1] - state.pieces.first_cell[piece]


@inline
def slot_at(state: SchoolState, piece: int, place: int) -> int:
    return state.blocks.first_slot[state.pieces.block[piece]] + place


@inline
def resource_at(state: SchoolState, piece: int, place: int) -> int:
    return state.pieces.resource[state.pieces.first_cell[piece] + place]


@inline
def place_of(state: SchoolState, piece: int, resource: int) -> int:
    """The first of the piece's open slots that holds the resource, or NONE."""
    for place in range(slot_count(state, piece)):
        if resource_at(state, piece, place) == resource:
            return place
    return NONE


@inline
def part_count(state: SchoolState, piece: int) -> int:
    block = state.pieces.block[piece]
    first_word = state.blocks.first_word
    return first_word[block + 1] - first_word[block] + slot_count(state, piece)


@inline
def part_of(state: SchoolState, piece: int, part: int, with_loose: bool) -> tuple[int, int]:
    """Some of a piece's resources, as a word's number and its bits. Preassigned ones come first."""
    blocks, block = state.blocks, state.pieces.block[piece]
    entry = blocks.first_word[block] + part
    place = entry - blocks.first_word[block + 1]
    if place < 0:
        return blocks.word[entry], blocks.bits[entry]
    resource = resource_at(state, piece, place)
    if resource == NONE or (not with_loose and state.slots.loose[slot_at(state, piece, place)]):
        return 0, 0
    return resource >> 6, 1 << (resource & 63)


@inline
def is_changed(state: SchoolState, piece: int) -> bool:
    return state.move.piece_stamp[piece] == state.move.head.number


@inline
def note(state: SchoolState, piece: int) -> None:
    """List a piece among those that the move changes."""
    move = state.move
    if not is_changed(state, piece):
        move.piece_stamp[piece] = move.head.number
        move.pieces[move.head.pieces] = piece
        move.shift[move.head.pieces] = 0
        move.head.pieces += 1


@inline
def _note_time(state: SchoolState, time: int) -> None:
    move, place = state.move, state.patterns.place
    if move.time_stamp[time] != move.head.number:
        move.time_stamp[time] = move.head.number
        at = move.head.times
        move.head.times = at + 1
        while at > 0 and place[move.times[at - 1]] > place[time]:
            move.times[at] = move.times[at - 1]
            at -= 1
        move.times[at] = time


@inline
def _count_clashes(state: SchoolState, time: int, word: int, bits: int, change: int) -> None:
    occupancy = state.occupancy
    at = time * occupancy.words + word
    crowded = occupancy.crowded[at]
    while bits:
        bit = lowest(bits)
        bits ^= 1 << bit
        resource = 64 * word + bit
        spot = time * occupancy.resources + resource
        extra = occupancy.extra[spot] + change
        store(state, occupancy.extra, spot, extra)
        crowded = crowded | (1 << bit) if extra else crowded & ~(1 << bit)
        first = occupancy.first_clash_point
        for point in range(first[resource], first[resource + 1]):
            add_to_point(state, point, change)
    store(state, occupancy.crowded, at, crowded)


@inline
def _leave(state: SchoolState, time: int, word: int, bits: int) -> None:
    occupancy = state.occupancy
    at = time * occupancy.words + word
    shared = bits & occupancy.crowded[at]
    store(state, occupancy.busy, at, occupancy.busy[at] ^ bits ^ shared)
    if shared:
        _count_clashes(state, time, word, shared, -1)


@inline
def _enter(state: SchoolState, time: int, word: int, bits: int) -> None:
    occupancy = state.occupancy
    at = time * occupancy.words + word
    shared = bits & occupancy.busy[at]
    store(state, occupancy.busy, at, occupancy.busy[at] | bits)
    if shared:
        _count_clashes(state, time, word, shared, 1)


@inline
def lift(state: SchoolState, piece: int) -> None:
    note(state, piece)
    for time in range(state.pieces.start[piece], end_of(state, piece)):
        _note_time(state, time)
        for part in range(part_count(state, piece)):
            word, bits = part_of(state, piece, part, True)
            _leave(state, time, word, bits)


@inline
def drop(state: SchoolState, piece: int, with_loose: bool) -> None:
    for time in range(state.pieces.start[piece], end_of(state, piece)):
        _note_time(state, time)
        for part in range(part_count(state, piece)):
            word, bits = part_of(state, piece, part, with_loose)
            _enter(state, time, word, bits)


@inline
def retime(state: SchoolState, piece: int, start: int, length: int) -> None:
    """Give a lifted piece a start and a length. If the length changes, see to `count_slots`."""
    pieces, entries = state.pieces, state.counters.of_shapes
    old_start, old_length = pieces.start[piece], pieces.length[piece]
    store(state, pieces.start, piece, start)
    if length != old_length:
        store(state, pieces.length, piece, length)
        _count_shape(state, piece, old_start, old_length, -1)
        _count_shape(state, piece, start, length, 1)
    elif length:
        run = 2 * shape_of(state, piece, length)
        recount(state, entries, entries.first[run], entries.first[run + 1], old_start, start, 1)


@inline
def _count_shape(state: SchoolState, piece: int, start: int, length: int, sign: int) -> None:
    if length:
        entries, run = state.counters.of_shapes, 2 * shape_of(state, piece, length)
        count(state, entries, entries.first[run], entries.first[run + 2], start, sign)


@inline
def count_slots(state: SchoolState, piece: int, periods: int) -> None:
    """Count the resources in a piece's open slots for so many more periods, or fewer."""
    entries = state.counters.of_slots
    for place in range(slot_count(state, piece)):
        slot, resource = slot_at(state, piece, place), resource_at(state, piece, place)
        count(state, entries, entries.first[slot], entries.first[slot + 1], resource, periods)


@inline
def assign(state: SchoolState, piece: int, place: int, resource: int) -> None:
    """Put a resource, or NONE, in an open slot. It does not make the resource busy."""
    pieces, entries = state.pieces, state.counters.of_slots
    slot, cell = slot_at(state, piece, place), pieces.first_cell[piece] + place
    first, last = entries.first[slot], entries.first[slot + 1]
    recount(state, entries, first, last, pieces.resource[cell], resource, pieces.length[piece])
    store(state, pieces.resource, cell, resource)


@inline
def occupy(state: SchoolState, piece: int, resource: int) -> None:
    """Make one resource busy during a piece."""
    occupancy = state.occupancy
    for time in range(state.pieces.start[piece], end_of(state, piece)):
        _enter(state, time, resource >> 6, 1 << (resource & 63))
        store(state, occupancy.holder, time * occupancy.resources + resource, piece)


@inline
def hand_over(state: SchoolState, piece: int, place: int, resource: int) -> None:
    """Give an open slot of a piece that is not lifted to another resource, or to NONE."""
    note(state, piece)
    old = resource_at(state, piece, place)
    for time in range(state.pieces.start[piece], end_of(state, piece)):
        _note_time(state, time)
        if old != NONE:
            _leave(state, time, old >> 6, 1 << (old & 63))
    assign(state, piece, place, resource)
    if resource != NONE:
        occupy(state, piece, resource)


@inline
def is_busy(state: SchoolState, time: int, resource: int) -> bool:
    occupancy = state.occupancy
    return (occupancy.busy[time * occupancy.words + (resource >> 6)] >> (resource & 63)) & 1 != 0


@inline
def holder_of(state: SchoolState, time: int, resource: int) -> int:
    """A piece that uses a busy resource at a time, or one that this move has already changed.

    The stored hint is stale only after the piece that it names has left a clash. Then all pieces
    are searched. The answer is NONE if no unchanged piece is found.
    """
    pieces, occupancy = state.pieces, state.occupancy
    spot = time * occupancy.resources + resource
    hint = occupancy.holder[spot]
    if pieces.start[hint] <= time < end_of(state, hint) or is_changed(state, hint):
        return hint
    for piece in range(len(pieces.start)):
        if pieces.start[piece] <= time < end_of(state, piece) and not is_changed(state, piece):
            for part in range(part_count(state, piece)):
                word, bits = part_of(state, piece, part, True)
                if word == resource >> 6 and (bits >> (resource & 63)) & 1:
                    occupancy.holder[spot] = piece
                    return piece
    return NONE
