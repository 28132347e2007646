"""The clocks that a budget in seconds can count. Both stand still while Numba compiles."""

from collections.abc import Iterator
from contextlib import contextmanager

from etp_exp.compiled.compile_time import time_without_compiling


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


class CpuClock(Clock):
    """A clock whose `seconds` are the run's own CPU time, so that a busy machine does no harm."""

    @property
    def seconds(self) -> float:
        return self.cpu_seconds
