"""Stages that behave well or badly on demand. Tests copy this file to a user's folder."""

import ctypes
import os
import subprocess
import sys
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
        if self.how == "delegate":  # to a grandchild, which nobody waits for
            burn = "import time\nwhile time.process_time() < 1: pass\nprint(flush=True)\ninput()"
            command = ["sh", "-c", '"$0" -c "$1"; :', sys.executable, burn]
            with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as shell:
                shell.stdout.readline()
                time.sleep(0.6)
                shell.kill()
        return timetable

    def refusal(self, problem):
        return "it is choosy" if self.how == "refuse" else None
