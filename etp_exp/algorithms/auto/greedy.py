"""Place what fits without ejecting anything, in a time that is linear in the events."""

import numpy as np

from etp_exp.compiled.bits import count, item
from etp_exp.compiled.jit import Array, kernel
from etp_exp.compiled.random import below
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.moves.standard import transfer
from etp_exp.search.state.state import State, attempt
from etp_exp.solver.phases import account
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search


def place_greedily(problem: Problem, timetable: Timetable, run: Run) -> Timetable:
    """Each event takes a random free period: first those with fewest rooms, then most conflicts."""
    search = Search(problem, timetable, run, soft=False)
    hard = search.state.hard
    order = np.lexsort((-np.diff(hard.neighbours.start), np.diff(hard.rooms.start)))
    search.state.tally.best_unplaced = -1  # or it would copy the timetable at every step
    for size in run.chunks():
        if not len(order):
            break
        run.count(_place(search.state, order[:size]))
        order = order[size:]
    score, evaluations = search.score, search.state.tally.evaluations
    account(run, 0, score, score, search.current, evaluations=evaluations)
    return search.current()


@kernel
def _place(state: State, events: Array) -> int:
    periods = state.hard.periods
    for event in events:
        choices = count(periods, event)
        first = below(state.rng, choices)
        for i in range(choices):
            if state.schedule.period[event] != UNPLACED:
                break
            if transfer(state, event, item(periods, event, (first + i) % choices)):
                attempt(state, np.inf)
    return len(events)
