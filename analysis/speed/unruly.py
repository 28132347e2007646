"""The soak's own stage. It leaves the timetable alone, and misbehaves in every other way."""

import os
import subprocess
import sys
import threading
from dataclasses import dataclass
from pathlib import Path

from etp_exp.kit import Run, Stage
from etp_exp.problem import Problem, Timetable


@dataclass(frozen=True)
class Unruly(Stage):
    """Fork, and leave things behind. While the soak's files say so, also babble or raise."""

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        if "LEFT_BEHIND" in os.environ or any(t.name == "left" for t in threading.enumerate()):
            Path("inherited").touch()
        os.environ["LEFT_BEHIND"] = "yes"
        threading.Thread(target=threading.Event().wait, name="left").start()
        subprocess.Popen(["sleep", "3600"], start_new_session=True)
        child = os.fork()
        if child == 0:
            sys.exit()
        os.waitpid(child, 0)
        while Path("babble").exists():
            print("on and on " * 1000)
        if Path("raise").exists():
            raise ValueError(os.fsdecode(b"caf\xe9") * 5_000_000)
        return timetable
