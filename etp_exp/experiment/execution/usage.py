"""What a run's processes use, seen from outside: memory, and where their time goes."""

import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import psutil

from etp_exp.processes import tree
from etp_exp.records import Outcome, Record

_STARVED_SHARE = 0.1
_NOISE_SECONDS = 0.1
_SUSPENDED_SECONDS = 5.0  # between two samples: the whole job stood still, and we with it
_MB = 2**20


@dataclass
class Times:
    """Where a run's wall time has gone, compiling left out."""

    working: float = 0.0  # it ran on a core
    asleep: float = 0.0  # it had nothing to run, as when it waits for a server
    denied: float = 0.0  # it was ready, but others had its cores; summed over those cores


class _Reading(NamedTuple):
    """Totals, in seconds, whose differences tell what happened between two samples."""

    moment: float
    cpu: float  # of the run's processes
    queued: float | None  # that their threads waited for a core; only Linux tells
    idle: float  # of the cores that they may use


class Usage:
    """The usage of a process and its descendants from now on, if it has reserved `cores`."""

    def __init__(self, process: psutil.Process, cores: int) -> None:
        self.peak_mb = 0.0
        self.times = Times()
        self._process, self._cores = process, cores
        self._descendants = tree.Descendants(process.pid)
        self._queued: dict[str, float] = {}  # by thread, also those that have ended
        self._compiling = 0.0  # seconds that have yet to be left out
        self._last = self._read([process], 0.0)

    def sample(self, compiling: float = 0.0) -> None:
        """Take a sample. `compiling` gives the seconds of it that the run has newly reported."""
        members = [self._process, *self._descendants.alive()]
        memory = sum(map(_resident_bytes, members)) / _MB
        self.peak_mb = max(self.peak_mb, memory, self._exact_peak_mb())
        before, self._last = self._last, self._read(members, self._last.cpu)
        self._compiling += compiling
        self._account(before, self._last)

    def complete(self, record: Record) -> Outcome | None:
        """The run's outcome, with its peak memory and whether it was starved.

        A run on the wall clock is starved if, while it had work for its cores, others took a tenth
        of the time that it was due there. One on the CPU clock just takes longer.
        """
        outcome = record.outcome
        if outcome is None:
            return None
        wall = outcome.wall_seconds or 0
        denied = min(self.times.denied, self._cores * wall - outcome.cpu_seconds)
        due = self._cores * max(wall, record.budget.seconds or 0)
        starved = record.algorithm.clock != "cpu" and denied > _STARVED_SHARE * due + _NOISE_SECONDS
        return replace(outcome, starved=starved, peak_memory_mb=round(self.peak_mb, 1))

    def _account(self, before: _Reading, now: _Reading) -> None:
        elapsed, cpu = now.moment - before.moment, now.cpu - before.cpu
        unused = self._cores * elapsed - cpu
        # A run's threads also queue behind each other. What a core did not spend on them, nor on
        # nothing, it spent on others.
        taken = max(unused - (now.idle - before.idle), 0)
        queued = taken if now.queued is None else now.queued - (before.queued or 0)
        asleep, denied = max(elapsed - cpu - queued, 0), min(queued, taken)
        if elapsed > _SUSPENDED_SECONDS:
            asleep, denied = 0, unused
        elif tree.is_suspended(self._process):
            denied = unused
        left_out = min(self._compiling, elapsed)
        self._compiling -= left_out
        share = 1 - left_out / elapsed if elapsed else 0
        self.times.working += share * min(cpu, elapsed)
        self.times.asleep += share * asleep
        self.times.denied += share * denied

    def _read(self, members: list[psutil.Process], cpu: float) -> _Reading:
        """`cpu` is the last figure, which stays if the run's process has gone."""
        for member in members:
            with suppress(OSError):  # it has ended
                for thread in Path(f"/proc/{member.pid}/task").iterdir():
                    with suppress(OSError):
                        nanoseconds = (thread / "schedstat").read_text().split()[1]
                        self._queued[thread.name] = int(nanoseconds) / 1e9
        with suppress(psutil.Error):
            times = self._process.cpu_times()
            awaited = times.children_user + times.children_system
            cpu = times.user + times.system + self._descendants.cpu_seconds(awaited)
        return _Reading(time.monotonic(), cpu, sum(self._queued.values()) or None, self._idle())

    def _idle(self) -> float:
        every = psutil.cpu_times(percpu=True)
        allowed = range(len(every))
        with suppress(AttributeError, psutil.Error):  # macOS has no affinity
            allowed = self._process.cpu_affinity()
        ours = [every[cpu] for cpu in allowed if cpu < len(every)]
        return float(sum(times.idle + getattr(times, "iowait", 0) for times in ours))

    def _exact_peak_mb(self) -> float:
        with suppress(OSError, IndexError):
            status = Path(f"/proc/{self._process.pid}/status").read_text()
            return int(status.split("VmHWM:")[1].split()[0]) / 1024
        return 0.0


def _resident_bytes(process: psutil.Process) -> int:
    with suppress(psutil.Error):
        return int(process.memory_info().rss)
    return 0
