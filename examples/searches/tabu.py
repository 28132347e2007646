"""Tabu search over a sample of swaps and Kempe chains, as one kernel."""

import math
from dataclasses import dataclass

import numpy as np

from etp_exp import kit


@kit.kernel
def prepare(state, is_swap, event, target):
    return kit.swap(state, event, target) if is_swap else kit.kempe(state, event, target)


@kit.kernel
def walk(state, tabu_until, first, steps, periods, sample, tenure):
    """Each step makes the best move of its sample, even if that raises the cost."""
    events = len(tabu_until)
    for step in range(first, first + steps):
        least, best = math.inf, (False, 0, 0)
        for _ in range(sample):
            is_swap = kit.uniform(state.rng) < 0.8
            event = kit.below(state.rng, events)
            target = kit.below(state.rng, events if is_swap else periods)
            if not prepare(state, is_swap, event, target):
                continue
            delta, tabu = kit.price(state), False
            for i in range(kit.move_size(state)):
                tabu |= tabu_until[kit.move_event(state, i)] > step
            aspires = state.tally.cost + delta < state.tally.best_cost
            if delta < least and (aspires or not tabu):
                least, best = delta, (is_swap, event, target)
        if least < math.inf and prepare(state, *best) and kit.attempt(state, math.inf):
            for i in range(kit.move_size(state)):
                tabu_until[kit.move_event(state, i)] = step + 2 + kit.below(state.rng, tenure)


@dataclass(frozen=True)
class Tabu(kit.Stage):
    """An event that has moved stays for up to `tenure` steps, unless its move gives a new best."""

    sample: int = 2000
    tenure: int = 5

    def __post_init__(self):
        self.require(self.sample >= 1, "sample", "1 or more")
        self.require(self.tenure >= 1, "tenure", "1 or more")

    def __call__(self, problem, timetable, run):
        search = kit.Search(problem, timetable, run)
        tabu_until, done = np.zeros(len(problem.events), np.int64), 0
        for steps in run.chunks():
            periods = len(problem.periods)
            walk(search.state, tabu_until, done, steps, periods, self.sample, self.tenure)
            done += steps
            search.account(steps)
        return search.best()
