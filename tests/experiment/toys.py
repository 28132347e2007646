"""Stages that behave well or badly on demand. Tests copy this file to a user's folder."""

import ctypes
import os
import random
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from etp_exp.base import Score
from etp_exp.problem import Timetable, check
from etp_exp.solver.stage import Stage


@dataclass(frozen=True)
class Scatter(Stage):
    """Keep the best of some random timetables, each event in a period of its own."""

    tries: int = 5

    def __call__(self, problem, timetable, run):
        best = None
        for _ in range(self.tries):
            periods = run.rng.permutation(len(problem.periods))[: len(problem.events)]
            found = Timetable(periods, np.zeros_like(periods))
            score = Score(0, check(problem, found).cost)
            if score.beats(best):
                best, timetable = score, found
            run.count(1)
            run.report(score, best)
        return timetable


@dataclass(frozen=True)
class Gate(Stage):
    """Sign in, then wait for as long as the file `hold-SEED` exists in the working folder."""

    def __call__(self, problem, timetable, run):
        with Path("visits").open("a") as visits:
            visits.write(f"{run.seed} {os.getpid()}\n")
        while Path(f"hold-{run.seed}").exists():
            time.sleep(0.05)
        return timetable


@dataclass(frozen=True)
class Misbehave(Stage):
    how: str = "raise"

    def __call__(self, problem, timetable, run):
        if self.how == "raise" and not Path("mended").exists():
            print("a last word")
            run.note(log="the solver's log")
            raise ValueError("no luck")
        if self.how == "crash":
            ctypes.string_at(0)
        if self.how == "hang":  # holding the interpreter, as a compiled loop does
            child = subprocess.Popen(["sleep", "600"], start_new_session=True)
            Path("child").write_text(str(child.pid))
            ctypes.PyDLL(None).sleep(600)
        if self.how == "hoard":
            hoard = b"x" * 700 * 2**20
            time.sleep(len(hoard))
        if self.how == "lie":
            run.report(Score(0, check(problem, timetable).cost + 1))
        if self.how == "sleep":
            time.sleep(run.remaining)
        if self.how == "doze":
            while not run.done:
                time.sleep(0.05)
        if self.how == "shout":
            raise ValueError("a" * 20_000_000 + " and so on")
        if self.how == "garble":
            raise OSError(os.fsdecode(b"cannot open caf\xe9.tim"))
        if self.how == "babble":
            while True:
                print("on and on " * 1000)
        if self.how == "quit":
            os._exit(0)
        if self.how == "fork":  # its children leave the stage in every way
            for leave in (sys.exit, lambda: 1 / 0, lambda: None):
                if not (pid := os.fork()):
                    leave()
                    return timetable
                run.note(**{f"status_{len(run.trace.notes)}": os.waitpid(pid, 0)[1] >> 8})
        return timetable

    def refusal(self, problem):
        return "it is choosy" if self.how == "refuse" else None


def spin(stop=lambda: False):
    while not stop():
        pass


@dataclass(frozen=True)
class Burn(Stage):
    """Use up the budget, in this thread or elsewhere. The file `burning` says that it has begun."""

    where: str = "here"

    def __call__(self, problem, timetable, run):
        loop = "while :; do :; done"
        commands = {
            "child": loop,
            "orphan": f"({loop}) &",
            "relay": "while :; do sh -c 'i=0; while [ $i -lt 9999 ]; do i=$((i+1)); done'; done",
        }
        if self.where in commands:
            subprocess.Popen(["sh", "-c", commands[self.where]])
        if self.where == "thread":
            threading.Thread(target=spin).start()
        Path("burning").touch()
        while not run.done:
            if self.where != "here":
                time.sleep(0.01)
        run.note(cpus=sorted(os.sched_getaffinity(0)), threads=os.environ["OMP_NUM_THREADS"])
        return timetable


SEEN = []


@dataclass(frozen=True)
class Litter(Stage):
    """Note what an earlier run could have left, and then leave all of that."""

    def __call__(self, problem, timetable, run):
        import psutil

        litter = [p for p in psutil.Process().parent().children(True) if p.pid != os.getpid()]
        run.note(
            threads=threading.active_count(),
            processes=len(litter),
            own_globals=len(SEEN),
            our_globals=hasattr(Stage, "litter"),
            environment=os.environ.get("LITTER"),
            folder=Path.cwd().name,
            draws=[random.random(), np.random.random()],
        )
        threading.Thread(target=spin).start()
        subprocess.Popen(["sh", "-c", "sleep 600 &"], start_new_session=True)
        SEEN.append(run.seed)
        Stage.litter = os.environ["LITTER"] = "left"
        os.chdir("/")
        random.seed(1)
        np.random.seed(1)
        return timetable


@dataclass(frozen=True)
class Snoop(Stage):
    """Print the environment, as many a solver's wrapper does."""

    def __call__(self, problem, timetable, run):
        subprocess.run(["env"], check=True)
        return timetable


@dataclass(frozen=True)
class Inspect(Stage):
    """Note how many versions of one of our kernels are loaded, before and after it is called."""

    def __call__(self, problem, timetable, run):
        from etp_exp.solver import search

        run.note(kernels_before=len(search._step.signatures))
        search.Search(problem, timetable, run).step(0)
        run.note(kernels_after=len(search._step.signatures))
        return timetable
