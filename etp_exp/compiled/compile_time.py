"""Time with compiling left out, so that no stage, ours or a user's, needs a warm-up.

Numba holds its compiler lock whenever it compiles a function or loads one from the cache. A
listener on that lock adds up the time.
"""

import time

from numba.core import event


class _Compiling(event.Listener):
    def __init__(self) -> None:
        self.wall = self.cpu = 0.0
        self.depth = 0
        self._since = (0.0, 0.0)

    def on_start(self, _: event.Event) -> None:
        self.depth += 1
        if self.depth == 1:
            self._since = time.perf_counter(), time.process_time()

    def on_end(self, _: event.Event) -> None:
        if self.depth == 1:
            self.wall += time.perf_counter() - self._since[0]
            self.cpu += time.process_time() - self._since[1]
        self.depth -= 1

    def now(self) -> tuple[float, float]:
        wall, cpu = self._since if self.depth else (time.perf_counter(), time.process_time())
        return wall - self.wall, cpu - self.cpu


_compiling = _Compiling()
event.register("numba:compiler_lock", _compiling)


def is_compiling() -> bool:
    """Whether Numba is at work now, or waits for another process that compiles the same."""
    return _compiling.depth > 0


def time_without_compiling() -> tuple[float, float]:
    """The wall time and this process's CPU time, less what Numba took to compile and to load."""
    return _compiling.now()
