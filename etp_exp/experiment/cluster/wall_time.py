"""The time that is left to a batch job, and whether a run still fits in it."""

import math
import os
import re
import subprocess
import time
from collections import deque
from contextlib import suppress

import psutil

from etp_exp.records import Record

_RESERVE_SHARE = 0.1
_LONGEST_RESERVE = 120.0
_START_SECONDS = 15  # of Python, Ray and MLflow
_RUNS_REMEMBERED = 10
_NOISE_SECONDS = 1.0  # runs that are much shorter say little of the machine


class WallTime:
    """`seconds` count from the start of this process. Without them, Slurm is asked if we are in it.

    The last tenth, and at most two minutes, is kept for logging and tidying up.
    """

    def __init__(self, seconds: float | None) -> None:
        left = _left_in_slurm()
        if seconds:
            left = min(left, seconds - process_age())
        reserve = _reserve(left)
        self._end = time.monotonic() + left - reserve
        self._last_moment = self._end + reserve / 2
        self._longest: dict[str, float] = {}
        self._latest: deque[tuple[float, float]] = deque(maxlen=_RUNS_REMEMBERED)  # wall, CPU

    def is_over(self) -> bool:
        return time.monotonic() > self._end

    def seconds_to_tidy(self) -> float | None:
        """How long tidying may take, if the job is still to requeue itself afterwards."""
        return None if math.isinf(self._end) else max(self._last_moment - time.monotonic(), 0)

    def admits(self, draft: Record) -> bool:
        """Whether the run is expected to end in time.

        A budget in CPU seconds takes as much longer as the busy machine has made the latest runs. A
        run of so many iterations takes as long as its cell's longest so far.
        """
        seconds = draft.budget.seconds or self._longest.get(draft.cell_key, 0)
        if draft.budget.seconds and draft.algorithm.clock == "cpu" and self._latest:
            wall, cpu = map(sum, zip(*self._latest, strict=True))
            seconds *= max((wall + _NOISE_SECONDS) / (cpu + _NOISE_SECONDS), 1)
        return time.monotonic() + seconds < self._end

    def learn(self, record: Record) -> None:
        outcome = record.outcome
        if outcome:
            key, wall = record.cell_key, outcome.wall_seconds or outcome.seconds
            self._longest[key] = max(self._longest.get(key, 0), wall)
            if record.algorithm.clock == "cpu":
                self._latest.append((wall, outcome.seconds))


def minutes_needed(run_seconds: float) -> int:
    """The shortest time limit of a job in which a run of so many seconds can start."""
    usable = run_seconds + _START_SECONDS
    return math.ceil(min(usable / (1 - _RESERVE_SHARE), usable + _LONGEST_RESERVE) / 60)


def _reserve(left: float) -> float:
    return min(_RESERVE_SHARE * left, _LONGEST_RESERVE) if left > 0 else 0


def process_age() -> float:
    return time.time() - psutil.Process().create_time()


def slurm_seconds(text: str) -> float:
    """Read a time as squeue prints it, [[days-]hours:]minutes:seconds. Any word means no limit."""
    match = re.fullmatch(r"(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+)", text.strip())
    if not match:
        return math.inf
    days, hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds


def _left_in_slurm() -> float:
    job = os.environ.get("SLURM_JOB_ID")
    if not job:
        return math.inf
    with suppress(OSError, subprocess.SubprocessError):
        # One task of an array has the id of the whole array, which lists them all.
        command = ["squeue", "--noheader", "--jobs", job, "--format", "%A %L"]
        listing = subprocess.check_output(command, text=True, timeout=60)
        for listed, _, left in (line.strip().partition(" ") for line in listing.splitlines()):
            if listed == job:
                return slurm_seconds(left)
    return float(os.environ.get("SLURM_JOB_END_TIME", math.inf)) - time.time()
