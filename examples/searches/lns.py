"""Large neighbourhood search: ruin a part of the timetable and recreate it, in plain Python."""

import math
from dataclasses import dataclass

from etp_exp import kit


@dataclass(frozen=True)
class RuinAndRecreate(kit.Stage):
    """Take out an event and up to `size` that conflict with it, and put them back greedily.

    The result is kept if it costs at most the share `deviation` more than the best. That share
    falls to 0 over the run.
    """

    size: int = 6
    deviation: float = 0.03

    def __post_init__(self):
        self.require(self.size >= 0, "size", "0 or more")

    def __call__(self, problem, timetable, run):
        search = kit.Search(problem, timetable, run)
        state, tally, before = search.state, search.state.tally, search.snapshot()
        neighbours = problem.graph.conflicts.tolil().rows
        for trials in run.chunks():
            for _ in range(trials):
                kit.save(state, before)
                level = max(tally.cost, tally.best_cost * (1 + self.deviation * (1 - run.progress)))
                allowed = (tally.unplaced, level)
                centre = run.rng.integers(len(neighbours))
                for event in [centre, *run.rng.permutation(neighbours[centre])[: self.size]]:
                    if kit.unplace(state, event):
                        kit.attempt(state, math.inf)
                kit.repair(state, self.size)
                if (tally.unplaced, tally.cost) > allowed:
                    kit.restore(state, before)
            search.account(trials)
        return search.best()
