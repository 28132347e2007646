"""The arrays that compiled code works on, and the journal through which a move is taken back.

A *block* is an event, or several linked events that always move together. It owns a run of
*pieces*, of which those of length 0 are spare. A *shape* is a block with a length of piece. A
*cell* is one open slot of one piece. Sets of resources are rows of `words` 64-bit integers.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from etp_exp.kit import Array, Fields, Lists, by_reference, fields, inline, lowest_bit

LINEAR, QUADRATIC, STEP = range(3)
LINK, ORDER, IDLE, CLUSTER, BUSY, UNAVAILABLE = range(6)

_signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]


@by_reference
class Blocks(NamedTuple):
    """Each `first_` array has one more item than there are blocks, so that it gives ranges."""

    first_piece: Array
    first_shape: Array
    first_slot: Array
    first_word: Array  # into the next two, which hold the preassigned resources
    word: Array
    bits: Array  # a resource that is needed twice has a second entry
    reshapes: Array  # whether its pieces may be cut and joined
    allowed: Array  # [shape, start]: the start breaks no hard constraint by itself
    starts: Lists  # the same, as a list for each shape
    day_start: Array  # for each time
    day_length: Array


@by_reference
class Slots(NamedTuple):
    """The open slots of the blocks."""

    block: Array
    loose: Array  # its resource is picked anew whenever the piece moves, as most rooms are
    wanted: Array  # a constraint asks for it to be filled
    suitable: Array  # [slot, word]: the resources that break no hard constraint in it
    preferred: Array  # those that have no soft cost either
    choices: Lists  # the suitable resources as a list
    team: Lists  # the slots that should have the same resource, itself among them


@by_reference
class Pieces(NamedTuple):
    """The timetable. `start`, `length` and `resource` are the three parts of `values`."""

    block: Array
    first_cell: Array
    values: Array
    start: Array
    length: Array
    resource: Array  # for each cell
    changeable: Array  # the pieces that have a time or a resource to choose


@by_reference
class Occupancy(NamedTuple):
    """Which resources are in use when. Arrays for each time are flat, with the time outermost."""

    words: int
    resources: int
    busy: Array  # a set for each time
    settled: Array  # `busy` as it was before this move
    crowded: Array  # a set for each time: the resources that are used more than once
    extra: Array  # for each time and resource, the uses beyond the first
    holder: Array  # for each time and resource, a piece that uses it; a hint that may be stale
    closed: Array  # a set for each time: the resources that a hard constraint keeps free
    exclusive: Array  # the resources whose clashes have a cost
    first_clash_point: Array  # for each resource


@by_reference
class Points(NamedTuple):
    """A point's deviation is its `amount`, over its `scale` and rounded up, less its `free`."""

    amount: Array
    scale: Array
    free: Array
    function: Array
    plain: Array  # its cost is simply its weight times its amount
    weight: Array
    required: Array
    price: Array  # what the search pays for one unit of its cost
    unit: Array  # the price at which a deviation of 1 at one of its constraint's points costs 1


@by_reference
class Entries(NamedTuple):
    """Entry e adds `amount[e]` to the counter `base[e] + offsets[row[e], x + 1]`.

    Here x is a piece's start or a cell's resource, and may be NONE. An offset of NONE adds nothing.
    """

    first: Array
    base: Array
    row: Array
    amount: Array
    offsets: Array


@by_reference
class Counters(NamedTuple):
    """How far a counter lies outside its bounds, up to its cap, adds to its point's amount."""

    value: Array
    least: Array
    most: Array
    cap: Array
    point: Array
    of_shapes: Entries  # two runs for each shape: those that depend on the start, and the others
    of_slots: Entries  # their amounts are for each time of the piece's length


@by_reference
class Patterns(NamedTuple):
    """Tables of what a resource's busy times cost. See `tables.patterns`."""

    place: Array  # for each time: 16 times its segment, plus its bit there
    cursor: Array  # [resource, segment]: where its present busy times are in `by_segment`
    by_segment: Array
    by_week: Array
    total: Array  # for each resource, the sum of its segments' entries
    cost: Array  # for each resource, its hard and soft cost in one word
    first_point: int  # each resource has one point, which holds its hard cost and its price
    watched: Array  # the resources that have such costs
    broken: Array  # those whose hard cost is not 0
    differences: Array  # scratch
    segment_mask: Array  # for each segment, the bits of a cursor that are its busy times
    toll: Array  # for each resource, what `auto` adds for each busy time in one of its segments
    tolled: Array  # [segment, word]: the resources whose toll is on that segment


@by_reference
class Relations(NamedTuple):
    """Constraints that are worked out anew when one of their blocks or resources changes."""

    of_block: Lists
    of_resource: Lists
    kind: Array
    point: Array
    least: Array
    most: Array
    members: Lists  # blocks, or else rows of `time_groups`
    time_groups: Lists
    covering: Array  # scratch, for each time
    covered_by: Array


@by_reference
class Move(NamedTuple):
    """The move that is being tried."""

    head: Fields
    memory: Array  # all that the journal can restore: other arrays are views of it
    journal: Array
    pieces: Array  # those that it changes
    shift: Array  # for each of them, how far it has moved
    depth: Array  # for each of them, how many pushes lie between it and the first
    piece_stamp: Array  # the number of the last move that changed a piece
    times: Array  # those that it changes, in order of `Patterns.place`
    time_stamp: Array
    queue: Array  # scratch for the moves on resources
    stamp: Array  # for each cell, the last `head.visit` in which it was queued
    visited: Array  # a set of resources


def new_head() -> Fields:
    """The numbers that describe the move that is being tried."""
    return fields(
        number=0,  # it rises with each move, so that no stamp need be cleared
        visit=0,  # the same, for each search over cells
        logged=0,  # how much of the journal is in use
        pieces=0,  # how many it has changed
        times=0,
        hard=0,  # its change of infeasibility so far
        total=0,  # the same, of infeasibility plus objective
        energy=0.0,  # the same, with each point's cost at its price
        owed=0.0,  # an estimate of what clashes and joins will add to that
        bound=0.0,  # above this it may be given up
        unseated=0,  # whether its pieces still need their loose slots filled
        ready=0,  # whether a stage of the user's has prepared it, and then its `price`
        price=0.0,
        reach=0,  # the rest say how a chain grows: see `push_chain`
        longest=0,
        cutting=0,
        ejecting=0,
        follows_rooms=0,
    )


@by_reference
class SchoolState(NamedTuple):
    """A timetable of a `HighSchool` for kernels. Get one from `SchoolSearch`.

    Attributes:
        tally: Its `infeasibility` and `objective`, and its `cost`, which is the objective plus
            the search's `hard_weight` times the infeasibility.
        rng: For the kit's `below`, `uniform` and `exponential`.
    """

    tally: Fields
    rng: Array
    blocks: Blocks
    slots: Slots
    pieces: Pieces
    occupancy: Occupancy
    points: Points
    counters: Counters
    patterns: Patterns
    relations: Relations
    move: Move
    mix: Fields
    best: Array


@inline
def store(state: SchoolState, array: Array, index: int, value: int) -> None:
    """Write to a view of `Move.memory`, in a way that `roll_back` can undo."""
    move = state.move
    logged = move.head.logged
    offset = (_signed(array.ctypes.data) - _signed(move.memory.ctypes.data)) >> 3
    move.journal[logged] = offset + index
    move.journal[logged + 1] = array[index]
    move.head.logged = logged + 2
    array[index] = value


@inline
def roll_back(state: SchoolState, mark: int) -> None:
    """Undo what was stored since `head.logged` was `mark`."""
    move = state.move
    logged = move.head.logged
    while logged > mark:
        logged -= 2
        move.memory[move.journal[logged]] = move.journal[logged + 1]
    move.head.logged = mark


@inline
def checkpoint(state: SchoolState) -> tuple[int, float, int, int]:
    """How far the move has come, for `return_to`."""
    head = state.move.head
    return head.logged, head.energy, head.hard, head.total


@inline
def return_to(state: SchoolState, point: tuple[int, float, int, int]) -> None:
    head = state.move.head
    mark, head.energy, head.hard, head.total = point
    roll_back(state, mark)


@inline
def lowest(bits: int) -> int:
    return lowest_bit(np.uint64(bits))


@inline
def size_of(lists: Lists, row: int) -> int:
    return _signed(lists.start[row + 1]) - _signed(lists.start[row])


@inline
def item_of(lists: Lists, row: int, position: int) -> int:
    return _signed(lists.items[_signed(lists.start[row]) + position])
