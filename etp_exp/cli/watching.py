"""Live progress for `solve`, and a Ctrl-C that keeps the best timetable."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from etp_exp.solver.run import Run

_REFRESH_SECONDS = 0.2


class _StatusLine:
    """Shows one line on a terminal's standard error, and passes a request to stop on to the run."""

    def __init__(self, name: str) -> None:
        self._name, self._shown_at, self._interrupted = name, 0.0, False
        self._run: Run | None = None

    def __call__(self, run: Run) -> None:
        self._run = run
        if self._interrupted:
            run.stop()
        if time.monotonic() - self._shown_at >= _REFRESH_SECONDS and (best := run.trace.best):
            self._shown_at = time.monotonic()
            cost = "–" if best.cost is None else best.cost
            state = f"{best.unplaced} unplaced" if best.unplaced else f"best cost {cost}"
            hint = "" if run.trace.iterations else " (a first run compiles for up to a minute)"
            self.show(f"{self._name}: {min(run.used, 1):.0%}, {state}{hint}")

    def interrupt(self, number: int, _: object) -> None:
        """A second signal ends the program at once."""
        signal.signal(number, signal.SIG_DFL)
        self._interrupted = True
        if self._run:
            self._run.stop()

    def show(self, text: str) -> None:
        if sys.stderr.isatty():
            print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)


@contextmanager
def watching(name: str) -> Iterator[_StatusLine]:
    watcher = _StatusLine(name)
    in_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_main_thread else ()
    usual = {number: signal.signal(number, watcher.interrupt) for number in numbers}
    try:
        yield watcher
    finally:
        watcher.show("")
        for number, handler in usual.items():
            signal.signal(number, handler)
