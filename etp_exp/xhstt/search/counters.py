"""The costs that come from counting pieces, periods or workload, and the points that bear them."""

from etp_exp.kit import inline
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.state import QUADRATIC, STEP, Entries, SchoolState, store


@inline
def outside(value: int, least: int, most: int) -> int:
    return least - value if value < least else max(value - most, 0)


@inline
def cost_of(state: SchoolState, point: int, amount: int) -> int:
    points = state.points
    scale = points.scale[point]
    deviation = amount if scale == 1 else (amount + scale - 1) // scale
    deviation = max(deviation - points.free[point], 0)
    if points.function[point] == QUADRATIC:
        deviation *= deviation
    elif points.function[point] == STEP:
        deviation = min(deviation, 1)
    return points.weight[point] * deviation


@inline
def add_to_point(state: SchoolState, point: int, change: int) -> None:
    """Change a point's amount, and charge the move for it."""
    points, head = state.points, state.move.head
    amount = points.amount[point]
    store(state, points.amount, point, amount + change)
    if points.plain[point]:
        rise = points.weight[point] * change
    else:
        rise = cost_of(state, point, amount + change) - cost_of(state, point, amount)
    head.energy += points.price[point] * rise
    head.hard += points.required[point] * rise
    head.total += rise


@inline
def excess_of(state: SchoolState, counter: int, value: int) -> int:
    counters = state.counters
    excess = outside(value, counters.least[counter], counters.most[counter])
    return min(excess, counters.cap[counter])


@inline
def _add_to_counter(state: SchoolState, counter: int, change: int) -> None:
    counters = state.counters
    value = counters.value[counter]
    store(state, counters.value, counter, value + change)
    rise = excess_of(state, counter, value + change) - excess_of(state, counter, value)
    if rise:
        add_to_point(state, counters.point[counter], rise)


@inline
def recount(
    state: SchoolState, entries: Entries, first: int, last: int, old: int, new: int, times: int
) -> None:
    """Move the counts of some entries from one start or resource to another."""
    for entry in range(first, last):
        row = entries.row[entry]
        source, target = entries.offsets[row, old + 1], entries.offsets[row, new + 1]
        if source != target:
            amount = entries.amount[entry] * times
            if source != NONE:
                _add_to_counter(state, entries.base[entry] + source, -amount)
            if target != NONE:
                _add_to_counter(state, entries.base[entry] + target, amount)


@inline
def count(state: SchoolState, entries: Entries, first: int, last: int, at: int, times: int) -> None:
    """Count some entries at a start or resource. A negative `times` takes them away."""
    for entry in range(first, last):
        offset = entries.offsets[entries.row[entry], at + 1]
        if offset != NONE:
            _add_to_counter(state, entries.base[entry] + offset, entries.amount[entry] * times)
