"""Put the tables together into a state, and read timetables out of one."""

import numpy as np

from etp_exp.kit import Array, fields
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search import state
from etp_exp.xhstt.search.drawing import Mix
from etp_exp.xhstt.search.rooms import QUEUE_WIDTH
from etp_exp.xhstt.search.tables.arrays import as_words, firsts, integers, word_count
from etp_exp.xhstt.search.tables.blocks import Layout
from etp_exp.xhstt.search.tables.counters import CounterList
from etp_exp.xhstt.search.tables.patterns import pattern_arrays
from etp_exp.xhstt.search.tables.points import PointList, RelationList
from etp_exp.xhstt.search.tables.slots import slot_arrays
from etp_exp.xhstt.timetable import SchoolTimetable

_WORST = 2**62


def empty_state(layout: Layout, rng: Array, hard_weight: int, mix: Mix) -> state.SchoolState:
    """A state that holds no piece yet. Its tally is right only after `load`."""
    problem, blocks, slots = layout.problem, layout.arrays(), slot_arrays(layout)
    times, resources = len(problem.times), len(problem.resources)
    words = word_count(resources)
    point_list = PointList()
    first_clash_point = point_list.add_clashes(layout)
    counter_list, relation_list = CounterList(layout, point_list), RelationList(layout, point_list)
    patterns = pattern_arrays(problem, point_list, relation_list)

    block = np.repeat(np.arange(len(layout.blocks)), np.diff(blocks.first_piece))
    first_cell = firsts(np.diff(blocks.first_slot)[block])
    size, cells = len(block), first_cell[-1]
    sizes = [2 * size + cells, len(counter_list), len(point_list)]
    sizes += [times * words] * 2 + [times * resources] * 2
    memory = np.zeros(sum(sizes), np.int64)
    values, counts, amounts, busy, crowded, extra, holder = np.split(memory, np.cumsum(sizes)[:-1])
    start, length, resource = np.split(values, [size, 2 * size])
    start[:] = resource[:] = NONE
    is_fixed = np.array([each.is_fixed for each in layout.blocks], bool)
    changeable = np.flatnonzero(~is_fixed[block] | (np.diff(first_cell) > 0))
    counters, relations = counter_list.arrays(counts, amounts), relation_list.arrays()
    occupancy = state.Occupancy(
        words=words,
        resources=resources,
        busy=busy,
        settled=busy.copy(),
        crowded=crowded,
        extra=extra,
        holder=holder,
        closed=as_words(layout.closed).ravel(),
        exclusive=as_words(np.diff(first_clash_point) > 0),
        first_clash_point=first_clash_point,
    )
    journal = _journal_size(layout, counters, occupancy, relations)
    return state.SchoolState(
        tally=fields(
            infeasibility=0,
            objective=0,
            cost=0,
            hard_weight=hard_weight,
            best_infeasibility=_WORST,
            best_objective=_WORST,
            evaluations=0,
            has_loose_slots=int(slots.loose.any()),
        ),
        rng=rng,
        blocks=blocks,
        slots=slots,
        pieces=state.Pieces(block, first_cell, values, start, length, resource, changeable),
        occupancy=occupancy,
        points=point_list.arrays(amounts, hard_weight),
        counters=counters,
        patterns=patterns,
        relations=relations,
        move=_move(memory, journal, size, times, cells + resources + 1),
        mix=mix.as_fields(),
        best=values.copy(),
    )


def _move(memory: Array, journal: int, pieces: int, times: int, queued: int) -> state.Move:
    def zeros(*shape: int) -> Array:
        return np.zeros(shape, np.int64)

    return state.Move(
        head=state.new_head(),
        memory=memory,
        journal=zeros(journal),
        pieces=zeros(pieces),
        shift=zeros(pieces),
        depth=zeros(pieces),
        piece_stamp=zeros(pieces),
        times=zeros(times),
        time_stamp=zeros(times),
        queue=zeros(queued, QUEUE_WIDTH),
        stamp=zeros(queued),
        visited=zeros(word_count(queued)),
    )


def _journal_size(
    layout: Layout, counters: state.Counters, occupancy: state.Occupancy, relations: state.Relations
) -> int:
    """Enough for a move that changes every piece. Pages that are never reached take no memory.

    Seating is not covered piece by piece, so `rooms.seat` stops while half of the journal is left.
    """
    for_clash = 4 + np.diff(occupancy.first_clash_point).max(initial=0)
    for_shape = 2 + 4 * np.diff(counters.of_shapes.first[::2]).max(initial=0)
    for_slot = 2 + 4 * np.diff(counters.of_slots.first).max(initial=0) + 2 * for_clash
    stores = 2 * len(relations.kind) + 1024
    for block in layout.blocks:
        slots = len(block.pieces[0].resources)
        for_period = 2 * len(block.resources) * for_clash + 3 * slots * for_slot + 4 * for_shape
        stores += block.duration * for_period
    return 2 * 2 * int(stores)


def values_of(layout: Layout, pieces: state.Pieces, first_piece: Array) -> Array:
    """The layout's own timetable, in the form of `Pieces.values`."""
    values = np.full_like(pieces.values, NONE)
    start, length, resource = np.split(values, [len(pieces.start), 2 * len(pieces.start)])
    length[:] = 0
    for first, block in zip(first_piece, layout.blocks, strict=False):
        for at, piece in enumerate(block.pieces, start=first):
            start[at], length[at] = piece.start, piece.duration
            resource[pieces.first_cell[at] : pieces.first_cell[at + 1]] = piece.resources
    return values


class TimetableReader:
    """Turns `Pieces.values` into a timetable with a single indexing, since it is done often."""

    def __init__(self, layout: Layout, pieces: state.Pieces) -> None:
        events, size = layout.problem.events, len(pieces.start)
        self._tail = np.append(np.arange(len(events)), NONE)  # what is appended to the values
        width = 3 + max((len(event.open_slots) for event in events), default=0)
        rows = []
        for piece, block in enumerate(pieces.block.tolist()):
            cell = 2 * size + pieces.first_cell[piece]
            for event in layout.blocks[block].events:
                slots = len(events[event].open_slots)
                row = [len(pieces.values) + event, size + piece, piece, *range(cell, cell + slots)]
                rows += row + [-1] * (width - len(row))
                cell += slots
        self._sources = integers(rows).reshape(-1, width)

    def timetable(self, values: Array) -> SchoolTimetable:
        rows = np.concatenate([values, self._tail])[self._sources]
        return SchoolTimetable(rows[rows[:, 1] > 0])
