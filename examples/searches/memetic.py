"""A memetic algorithm: recombine two timetables by days, repair the child, and improve it."""

import math
from dataclasses import dataclass

import numpy as np

from etp_exp import kit


@kit.kernel
def local_search(state, trials, limit):
    for _ in range(trials):
        if kit.random_move(state):
            kit.attempt(state, limit)


@dataclass(frozen=True)
class Memetic(kit.Stage):
    """Each iteration makes one child, and gives it `effort` moves of hill climbing per event."""

    population: int = 8
    effort: int = 200

    def __post_init__(self):
        self.require(self.population >= 2, "population", "2 or more")

    def __call__(self, problem, timetable, run):
        search, members = kit.Search(problem, timetable, run), []
        events = len(problem.events)
        while not run.done:
            if len(members) < self.population:  # a random walk from the start makes each differ
                search.load(timetable)
                local_search(search.state, 20 * events, math.inf)
            else:
                a, b = run.rng.choice(len(members), 2, replace=False)
                search.load(crossover(problem, members[a][1], members[b][1], run.rng))
            kit.repair(search.state, events)
            local_search(search.state, self.effort * events, 0.0)
            members.append(((search.state.tally.unplaced, search.cost), search.current()))
            members = sorted(members, key=lambda member: member[0])[: self.population]
            search.account(1)
        return search.best()


def crossover(problem, mother, father, rng):
    """The mother's timetable, with a random day of the father's. What it displaces is unplaced."""
    day = problem.periods.day
    chosen = day[rng.integers(len(day))]
    from_father = father.placed & (day[father.period] == chosen)
    kept = mother.placed & (day[mother.period] != chosen)
    period = np.select([from_father, kept], [father.period, mother.period], kit.UNPLACED)
    room = np.select([from_father, kept], [father.room, mother.room], kit.UNPLACED)
    return kit.Timetable(period, room)
