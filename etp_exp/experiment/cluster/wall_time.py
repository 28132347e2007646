"""The time that is left to a batch job, and whether a run still fits in it."""

import math
import os
import re
import subprocess
import time
from contextlib import suppress

import psutil

from etp_exp.records import Record

_RESERVE_SHARE = 0.1
_LONGEST_RESERVE = 120.0


class WallTime:
    """`seconds` count from the start of this process. Without them, Slurm is asked if we are in it.

    The last tenth, and at most two minutes, is kept for logging and tidying up.
    """

    def __init__(self, seconds: float | None) -> None:
        left = _left_in_slurm()
        if seconds:
            left = min(left, seconds - process_age())
        reserve = min(_RESERVE_SHARE * left, _LONGEST_RESERVE) if left > 0 else 0
        self._end = time.monotonic() + left - reserve
        self._last_moment = self._end + reserve / 2
        self._longest: dict[str, float] = {}

    def is_over(self) -> bool:
        return time.monotonic() > self._end

    def seconds_to_tidy(self) -> float | None:
        """How long tidying may take, if the job is still to requeue itself afterwards."""
        return None if math.isinf(self._end) else max(self._last_moment - time.monotonic(), 0)

    def admits(self, draft: Record) -> bool:
        """A run of so many iterations is expected to take as long as its cell's longest so far."""
        seconds = draft.budget.seconds or self._longest.get(draft.cell_key, 0)
        return time.monotonic() + seconds < self._end

    def learn(self, record: Record) -> None:
        if record.outcome:
            key = record.cell_key
            self._longest[key] = max(self._longest.get(key, 0), record.outcome.seconds)


def process_age() -> float:
    return time.time() - psutil.Process().create_time()


def slurm_seconds(text: str) -> float:
    """Read a time as squeue prints it, [[days-]hours:]minutes:seconds. Any word means no limit."""
    if not (match := re.fullmatch(r"(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+)", text.strip())):
        return math.inf
    days, hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds


def _left_in_slurm() -> float:
    if not (job := os.environ.get("SLURM_JOB_ID")):
        return math.inf
    with suppress(OSError, subprocess.SubprocessError):
        # One task of an array has the id of the whole array, which lists them all.
        command = ["squeue", "--noheader", "--jobs", job, "--format", "%A %L"]
        listing = subprocess.check_output(command, text=True, timeout=60)
        for listed, _, left in (line.strip().partition(" ") for line in listing.splitlines()):
            if listed == job:
                return slurm_seconds(left)
    return float(os.environ.get("SLURM_JOB_END_TIME", math.inf)) - time.time()
