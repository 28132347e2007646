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
    change = 0.0
    for word in range(occupancy.words):
        changed = 0
        for i in range(move.head.times):
            at = move.times[i] * occupancy.words + word
            difference = occupancy.busy[at] ^ occupancy.settled[at]
            patterns.differences[i] = difference
            changed |= difference
            tolled = difference & patterns.tolled[patterns.place[move.times[i]] >> 4, word]
            if tolled:
                change += _tolls(state, word, tolled, occupancy.busy[at])
        if len(state.relations.of_resource.items):
            update_resource_relations(state, word, changed)
        if changed & patterns.watched[word]:
            change += _price_resources(state, word, changed & patterns.watched[word], keep)
    return change


@inline
def _price_resources(state: SchoolState, word: int, resources: int, keep: bool) -> float:
    """Most moves change two times, for up to hundreds of students. That case has no loop."""
    patterns, move = state.patterns, state.move
    times = move.head.times
    first, last = patterns.place[move.times[0]], patterns.place[move.times[times - 1]]
    at_first, at_last = patterns.differences[0], patterns.differences[times - 1]
    soft, priced_hard = 0, 0.0
    while resources:
        bit = lowest(resources)
        resources ^= 1 << bit
        resource = 64 * word + bit
        total = patterns.total[resource]
        one = ((at_first >> bit) & 1) << (first & 15)
        other = ((at_last >> bit) & 1) << (last & 15)
        if times > 2:
            total += _flip_all(state, resource, keep)
        elif first >> 4 == last >> 4:
            total += _flip(state, resource, first >> 4, one | other, keep)
        else:
            total += _flip(state, resource, first >> 4, one, keep)
            total += _flip(state, resource, last >> 4, other, keep)
        cost = (total + patterns.by_week[total & INDEX_MASK]) >> INDEX_BITS
        old_cost = patterns.cost[resource]
        soft += (cost >> HARD_BITS) - (old_cost >> HARD_BITS)
        hard = (cost & HARD_MASK) - (old_cost & HARD_MASK)
        if hard:
            priced_hard += hard * state.points.price[patterns.first_point + resource]
            if keep:
                _keep_hard_cost(state, resource, hard)
        if keep:
            patterns.total[resource], patterns.cost[resource] = total, cost
    if keep:
        move.head.total += soft
    return soft + priced_hard


@inline
def _flip(state: SchoolState, resource: int, segment: int, flips: int, keep: bool) -> int:
    """The change in a resource's total, if some times of a segment turn busy or free."""
    patterns = state.patterns
    cursor = patterns.cursor[resource, segment]
    if keep:
        patterns.cursor[resource, segment] = cursor ^ flips
    return patterns.by_segment[cursor ^ flips] - patterns.by_segment[cursor]


@inline
def _flip_all(state: SchoolState, resource: int, keep: bool) -> int:
    patterns, move = state.patterns, state.move
    change, flips, times = 0, 0, move.head.times
    for i in range(times):
        place = patterns.place[move.times[i]]
        flips |= ((patterns.differences[i] >> (resource & 63)) & 1) << (place & 15)
        if i + 1 == times or patterns.place[move.times[i + 1]] >> 4 != place >> 4:
            change += _flip(state, resource, place >> 4, flips, keep)
            flips = 0
    return change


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
def _keep_hard_cost(state: SchoolState, resource: int, rise: int) -> None:
    patterns, head = state.patterns, state.move.head
    head.hard += rise
    head.total += rise
    state.points.amount[patterns.first_point + resource] += rise
    patterns.broken[resource >> 6] &= ~(1 << (resource & 63))
    if state.points.amount[patterns.first_point + resource]:
        patterns.broken[resource >> 6] |= 1 << (resource & 63)
