"""The rare constraints that neither counters nor tables hold. Each is worked out from scratch.

They are orders, links between events that are not one block, and those rules on busy times whose
groups are too large for a table.
"""

from etp_exp.kit import inline
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.counters import add_to_point, outside
from etp_exp.xhstt.search.pieces import end_of, is_busy
from etp_exp.xhstt.search.state import (
    BUSY,
    CLUSTER,
    IDLE,
    LINK,
    SchoolState,
    item_of,
    lowest,
    size_of,
)


@inline
def update_block_relations(state: SchoolState, block: int) -> None:
    relations = state.relations
    for position in range(size_of(relations.of_block, block)):
        relation = item_of(relations.of_block, block, position)
        if relations.kind[relation] == LINK:
            _set_deviation(state, relation, _unlinked_times(state, relation))
        else:
            _set_deviation(state, relation, _disorder(state, relation))


@inline
def update_resource_relations(state: SchoolState, word: int, resources: int) -> None:
    relations = state.relations
    while resources:
        bit = lowest(resources)
        resources ^= 1 << bit
        resource = 64 * word + bit
        for position in range(size_of(relations.of_resource, resource)):
            relation = item_of(relations.of_resource, resource, position)
            _set_deviation(state, relation, _busy_deviation(state, relation, resource))


@inline
def _set_deviation(state: SchoolState, relation: int, deviation: int) -> None:
    point = state.relations.point[relation]
    if deviation != state.points.amount[point]:
        add_to_point(state, point, deviation - state.points.amount[point])


@inline
def _unlinked_times(state: SchoolState, relation: int) -> int:
    relations, first_piece = state.relations, state.blocks.first_piece
    covering, covered_by = relations.covering, relations.covered_by
    for time in range(len(covering)):
        covering[time], covered_by[time] = 0, NONE
    members = size_of(relations.members, relation)
    for member in range(members):
        block = item_of(relations.members, relation, member)
        for piece in range(first_piece[block], first_piece[block + 1]):
            for time in range(state.pieces.start[piece], end_of(state, piece)):
                covering[time] += covered_by[time] != block
                covered_by[time] = block
    unlinked = 0
    for time in range(len(covering)):
        unlinked += 0 < covering[time] < members
    return unlinked


@inline
def _disorder(state: SchoolState, relation: int) -> int:
    relations, pieces, first_piece = state.relations, state.pieces, state.blocks.first_piece
    end, start = 0, len(relations.covering)
    for member in range(2):
        block = item_of(relations.members, relation, member)
        for piece in range(first_piece[block], first_piece[block + 1]):
            if pieces.length[piece] == 0:
                continue
            if pieces.start[piece] == NONE:
                return 0
            if member == 0:
                end = max(end, end_of(state, piece))
            else:
                start = min(start, pieces.start[piece])
    return outside(start - end, relations.least[relation], relations.most[relation])


@inline
def _busy_deviation(state: SchoolState, relation: int, resource: int) -> int:
    relations = state.relations
    kind, least, most = (
        relations.kind[relation],
        relations.least[relation],
        relations.most[relation],
    )
    total = 0
    for member in range(size_of(relations.members, relation)):
        group = item_of(relations.members, relation, member)
        busy, first, last = 0, 0, 0
        for position in range(size_of(relations.time_groups, group)):
            if is_busy(state, item_of(relations.time_groups, group, position), resource):
                first = first if busy else position
                busy, last = busy + 1, position
        if busy == 0:
            continue
        if kind == IDLE:
            total += last - first + 1 - busy
        elif kind == CLUSTER:
            total += 1
        elif kind == BUSY:
            total += outside(busy, least, most)
        else:
            total += busy
    return outside(total, least, most) if kind == IDLE or kind == CLUSTER else total  # noqa: SIM109
