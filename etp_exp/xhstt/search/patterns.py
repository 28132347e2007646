"""The costs of the resources' busy times, from tables. `tables.patterns` explains the tables."""

from etp_exp.kit import inline
from etp_exp.xhstt.search.relations import update_resource_relations
from etp_exp.xhstt.search.state import SchoolState, lowest

INDEX_BITS, HARD_BITS, SOFT_BITS = 20, 18, 25
"""An entry of a table has these three fields, from its lowest bit up."""

INDEX_MASK, HARD_MASK = 2**INDEX_BITS - 1, 2**HARD_BITS - 1


@inline
def price_patterns(state: SchoolState, keep: bool) -> float:
    """What the move adds to the priced cost of the busy times. With `keep`, this is made final.

    Only resources whose busy times differ are looked at. Where a chain exchanges two lessons of a
    class, the class is therefore skipped.
    """
    patterns, occupancy, move = state.patterns, state.occupancy, state.move
    times, soft, extra = move.head.times, 0, 0.0
    for word in range(occupancy.words):
        changed = 0
        for i in range(times):
            at = move.times[i] * occupancy.words + word
            patterns.differences[i] = occupancy.busy[at] ^ occupancy.settled[at]
            changed |= patterns.differences[i]
            tolled = patterns.tolled[patterns.place[move.times[i]] >> 4, word]
            if patterns.differences[i] & tolled:
                extra += _tolls(state, word, patterns.differences[i] & tolled, occupancy.busy[at])
        if len(state.relations.of_resource.items):
            update_resource_relations(state, word, changed)
        changed &= patterns.watched[word]
        while changed:
            bit = lowest(changed)
            changed ^= 1 << bit
            resource = 64 * word + bit
            total = _new_total(state, resource, keep)
            cost = (total + patterns.by_week[total & INDEX_MASK]) >> INDEX_BITS
            old_cost = patterns.cost[resource]
            soft += (cost >> HARD_BITS) - (old_cost >> HARD_BITS)
            hard = (cost & HARD_MASK) - (old_cost & HARD_MASK)
            if hard:
                extra += hard * state.points.price[patterns.first_point + resource]
                if keep:
                    _keep_hard_cost(state, resource, hard)
            if keep:
                patterns.total[resource], patterns.cost[resource] = total, cost
    if keep:
        move.head.total += soft
    return soft + extra


@inline
def _tolls(state: SchoolState, word: int, changed: int, busy: int) -> float:
    total = 0.0
    while changed:
        bit = lowest(changed)
        changed ^= 1 << bit
        toll = state.patterns.toll[64 * word + bit]
        total += toll if (busy >> bit) & 1 else -toll
    return total


@inline
def _new_total(state: SchoolState, resource: int, keep: bool) -> int:
    patterns, move = state.patterns, state.move
    total, flips, times = patterns.total[resource], 0, move.head.times
    for i in range(times):
        place = patterns.place[move.times[i]]
        flips |= ((patterns.differences[i] >> (resource & 63)) & 1) << (place & 15)
        if i + 1 == times or patterns.place[move.times[i + 1]] >> 4 != place >> 4:
            cursor = patterns.cursor[resource, place >> 4]
            total += patterns.by_segment[cursor ^ flips] - patterns.by_segment[cursor]
            if keep:
                patterns.cursor[resource, place >> 4] = cursor ^ flips
            flips = 0
    return total


@inline
def _keep_hard_cost(state: SchoolState, resource: int, rise: int) -> None:
    patterns, head = state.patterns, state.move.head
    head.hard += rise
    head.total += rise
    state.points.amount[patterns.first_point + resource] += rise
    patterns.broken[resource >> 6] &= ~(1 << (resource & 63))
    if state.points.amount[patterns.first_point + resource]:
        patterns.broken[resource >> 6] |= 1 << (resource & 63)
