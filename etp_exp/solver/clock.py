"""The clocks that a budget in seconds can count. All stand still while Numba compiles."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager

from etp_exp.compiled.compile_time import time_without_compiling
from etp_exp.processes import tree

_SECONDS_BETWEEN_READINGS = 0.01  # the system counts other processes' time no finer
_READING_SHARE = 0.01  # of the time, at most, goes to reading that


class Clock:
    """Seconds since its creation. `seconds`, which a budget counts, are those of the wall clock."""

    def __init__(self) -> None:
        self._wall, self._cpu = time_without_compiling()

    @property
    def seconds(self) -> float:
        return self.wall_seconds

    @property
    def wall_seconds(self) -> float:
        return time_without_compiling()[0] - self._wall

    @property
    def cpu_seconds(self) -> float:
        return time_without_compiling()[1] - self._cpu

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stand still for work that only observes the search."""
        wall_seconds, cpu_seconds = self.wall_seconds, self.cpu_seconds
        yield
        self._wall += self.wall_seconds - wall_seconds
        self._cpu += self.cpu_seconds - cpu_seconds


class WallClock(Clock):
    """The wall clock of a run that has a process to itself, as in a grid.

    Whatever that process starts is the run's too. So `cpu_seconds` includes all its threads, and
    all its descendants, whether they have ended or not.
    """

    def __init__(self) -> None:
        self._descendants = tree.Descendants(os.getpid(), tree.has_children())
        self._of_children = 0.0
        self._read_children()
        super().__init__()
        self._cpu += self._of_children
        self._next_reading = self._wall

    @property
    def cpu_seconds(self) -> float:
        wall, own = time_without_compiling()
        if wall > self._next_reading:
            began = time.thread_time()
            self._read_children()
            pause = (time.thread_time() - began) / _READING_SHARE
            self._next_reading = wall + max(pause, _SECONDS_BETWEEN_READINGS)
        return own + self._of_children - self._cpu

    def _read_children(self) -> None:
        times = os.times()
        seconds = times.children_user + times.children_system
        if tree.has_children():
            seconds = self._descendants.cpu_seconds(awaited=seconds)
        self._of_children = max(self._of_children, seconds)


class CpuClock(WallClock):
    """A clock whose `seconds` are the run's own CPU time, so that a busy machine does no harm."""

    @property
    def seconds(self) -> float:
        return self.cpu_seconds
