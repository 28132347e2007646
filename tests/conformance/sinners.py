"""A plain stage that conforms, unless it is given a sin."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

from etp_exp.kit import Score, Search, Stage, Timetable


def work(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass


@dataclass(frozen=True)
class Sinner(Stage):
    sin: str = "none"

    def __call__(self, problem, timetable, run):
        events = run.rng.permutation(len(problem.events))
        if self.sin == "unseeded":  # two random draws would now and then agree
            with Path(f"{problem.source}.runs").open("a") as runs:
                runs.write(".")
                events = events[runs.tell() :]
        found = Timetable.empty(len(problem.events))
        if self.sin == "mutates":
            problem.groups.students[:] = problem.participants.students[:] = 9
        for event in events[: 90 if self.sin == "clashes" else 1]:
            found.period[event] = 0
            found.room[event] = problem.domains.rooms[event].argmax()
        while not run.done or self.sin == "endless":
            time.sleep(0.01) if self.sin == "waits" else work(0.01)
            run.count({"idle": 0, "greedy": 1000 if run.counted else 1}.get(self.sin, 1))
        if self.sin == "late":
            work(0.5)
        if self.sin == "boasts":
            run.report(Score(0, 0))
        if self.sin == "raises":
            raise ValueError("oops")
        if self.sin == "crashes":
            os._exit(9)
        return found


@dataclass(frozen=True)
class Careless(Stage):
    """Puts every event into the first period, and trusts `Search` with the result."""

    def __call__(self, problem, timetable, run):
        run.count(1)
        return Search(problem, Timetable(0 * timetable.period, timetable.room), run).best()
