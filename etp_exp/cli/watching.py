"""Live progress for `solve`, and a Ctrl-C that cools what the search has."""

import math
import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from etp_exp.solver.run import Run

COOLING_SECONDS = 0.9
_REFRESH_SECONDS = 0.2


class _Watcher:
    """Keeps the latest run, and passes signals on to it."""

    def __init__(self) -> None:
        self.run: Run | None = None
        self.deadline, self._stopped = math.inf, False

    def __call__(self, run: Run) -> None:
        self.run = run
        if self._stopped:
            run.stop()
        if self.deadline < math.inf:
            run._hurry(self.deadline)

    def interrupt(self, number: int, _: object) -> None:
        """Hurry the run; the second time stop it. If it should have ended, end the program."""
        if self._stopped or time.monotonic() > self.deadline:
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        self._stopped = self.deadline < math.inf
        self.deadline = min(self.deadline, time.monotonic() + COOLING_SECONDS)
        if self.run:
            self(self.run)


class _StatusLine(threading.Thread):
    """One line on a terminal's standard error. A thread draws it, as compiling reports nothing."""

    def __init__(self, name: str, watcher: _Watcher, rounds: bool) -> None:
        super().__init__(daemon=True)
        self._title, self._watcher, self._rounds = name, watcher, rounds
        self._ended, self._compiled = threading.Event(), 0.0

    def run(self) -> None:
        drawn_at, was_compiling = time.monotonic(), False
        while not self._ended.wait(_REFRESH_SECONDS):
            before, drawn_at = drawn_at, time.monotonic()
            if run := self._watcher.run:
                # To load a kernel takes less than one refresh.
                compiling, was_compiling = was_compiling and run._compiling, run._compiling
                self._compiled += (drawn_at - before) * was_compiling
                _show(f"{self._title}: {self._describe(run, compiling)}")

    def end(self) -> None:
        self._ended.set()
        self.join()
        _show("")

    def _describe(self, run: Run, compiling: bool) -> str:
        ending = "ending, " * (self._watcher.deadline < math.inf)
        if compiling:
            return f"{ending}compiling for the first run, {self._compiled:.0f} s (usually up to 20)"
        share = f"{min(run.used, 1):.0%}"
        share += f" of a round of {run.budget.amount:.0f} s" * self._rounds
        if not (best := run.trace.best):
            return ending + share
        cost = "–" if best.cost is None else best.cost
        state = f"infeasibility {best.infeasibility}" if best.infeasibility else f"best cost {cost}"
        return f"{ending}{share}, {state}"


def _show(text: str) -> None:
    fits = text[-(shutil.get_terminal_size().columns - 1) :]
    print(f"\r\x1b[K{fits}", end="", file=sys.stderr, flush=True)


@contextmanager
def watching(name: str, rounds: bool = False) -> Iterator[_Watcher]:
    watcher = _Watcher()
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                stack.callback(signal.signal, number, signal.signal(number, watcher.interrupt))
        if sys.stderr.isatty():
            line = _StatusLine(name, watcher, rounds)
            line.start()
            stack.callback(line.end)
        yield watcher
