"""Whether a prepared move keeps the hard constraints on periods. Rooms are left to `seating`."""

from etp_exp.compiled.bits import ONE, has, lowest_bit, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.move import ANY_ROOM, Move, add, moving
from etp_exp.search.state.board import Board
from etp_exp.search.state.rules import EARLIER, LATER, OTHER_DAY, Rules


@inline
def add_with_partners(move: Move, events: Array, event: int, origin: int, period: int) -> None:
    """Add an event and all that must start with it. Their rooms are left open."""
    member = event
    while True:
        add(move, member, origin, period, ANY_ROOM)
        member = events[member].partner
        if member == event:
            return


@inline
def tie_broken(rules: Rules, tie: int, event: int, period: int, other_period: int) -> bool:
    """Whether entry `tie` of an event's ties forbids these two starts."""
    kind = rules.ties.kind[tie]
    if min(period, other_period) == UNPLACED or max(period, other_period) >= len(rules.day):
        return False
    if kind == EARLIER:
        return period + rules.event[event].length > other_period
    if kind == LATER:
        return other_period + rules.event[rules.ties.others.items[tie]].length > period
    return kind == OTHER_DAY and rules.day[period] == rules.day[other_period]


@inline
def ties_hold(rules: Rules, period_of: Array, move: Move) -> bool:
    for i in range(move.head.size):
        step = move.steps[i]
        for tie in span(rules.ties.others, step.event):
            other = signed(rules.ties.others.items[tie])
            moves = moving(move, other)
            there = move.steps[move.position[other]].period if moves else period_of[other]
            if tie_broken(rules, tie, step.event, step.period, there):
                return False
    return True


@inline
def clash_free(rules: Rules, board: Board, move: Move) -> bool:
    """Whether every event may start where it is sent, and overlaps none of its neighbours."""
    for i in range(move.head.size):
        step = move.steps[i]
        if step.period == UNPLACED:
            continue
        if not rules.allowed[step.event, step.period]:
            return False
        end = step.period + rules.event[step.event].length
        for covered in range(step.period, end):
            if board.blockers[covered, step.event] and _one_stays(
                rules.adjacent, board.present, move, step.event, covered
            ):
                return False
        for j in range(i):
            other = move.steps[j]
            other_end = other.period + rules.event[other.event].length
            overlap = UNPLACED < other.period < end and step.period < other_end
            if overlap and has(rules.adjacent, step.event, other.event):
                return False
    return True


@inline
def _one_stays(adjacent: Array, present: Array, move: Move, event: int, period: int) -> bool:
    for w in range(adjacent.shape[1]):
        word = adjacent[event, w] & present[period, w]
        while word:
            if not moving(move, 64 * w + lowest_bit(word)):
                return True
            word &= word - ONE
    return False
