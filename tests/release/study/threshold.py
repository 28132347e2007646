"""A user's own stage, as the stored runs of format 2 had it. An edit would make them stale."""

from dataclasses import dataclass

from etp_exp.kit import Search, Stage, attempt, kernel, random_move


@kernel
def walk(state, trials, limit):
    for _ in range(trials):
        if random_move(state):
            attempt(state, limit)


@dataclass(frozen=True)
class Threshold(Stage):
    first: float = 10.0

    def __call__(self, problem, timetable, run):
        search = Search(problem, timetable, run)
        for trials in run.chunks():
            walk(search.state, trials, self.first * (1 - run.progress))
            search.account(trials)
        return search.best()
