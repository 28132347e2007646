"""The tutorial's late acceptance, on XHSTT. Its kernel is the same, word for word."""

from dataclasses import dataclass

import numpy as np

from etp_exp.kit import kernel
from etp_exp.xhstt.kit import SchoolSearch, SchoolStage, attempt, random_move


@kernel
def climb(state, history, position, trials):
    """Make a move unless it leads above both the present cost and that of len(history) ago."""
    for _ in range(trials):
        if random_move(state):
            attempt(state, max(history[position] - state.tally.cost, 0))
            history[position] = state.tally.cost
            position = (position + 1) % len(history)
    return position


@dataclass(frozen=True)
class LateAcceptance(SchoolStage):
    """A longer `history` converges later, and to a lower cost."""

    history: int = 1000

    def __post_init__(self):
        self.require(self.history >= 1, "history", "1 or more")

    def __call__(self, problem, timetable, run):
        search = SchoolSearch(problem, timetable, run)
        history, position = np.full(self.history, search.cost), 0
        for trials in run.chunks():
            position = climb(search.state, history, position, trials)
            search.account(trials)
        return search.best()
