"""Tell the user how a grid is going: a live bar on a terminal, and plain lines elsewhere."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import NamedTuple

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table

from etp_exp.experiment.calibration import TYPICAL_SECONDS
from etp_exp.experiment.execution.activity import ActiveRun, Noticeboard
from etp_exp.records import Outcome, Record

_SECONDS_BETWEEN_NOTICES = 1.0


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"


class _Running(NamedTuple):
    draft: Record
    began: float  # by `time.time`, since another machine may read it


class Progress:
    """Prints to the `console`. With a `noticeboard`, it also keeps `status` informed."""

    def __init__(self, console: Console, noticeboard: Noticeboard | None = None) -> None:
        self.console = console
        self._noticeboard = noticeboard
        if noticeboard:
            noticeboard.clear()  # of what a killed driver has left
        self._posted_at = float("-inf")
        self._running: dict[str, _Running] = {}
        self._total = self._ended = 0
        self._weight_left = self._weight_ended = self._seconds_ended = 0.0
        self._timed = True

    def say(self, text: str, style: str | None = None) -> None:
        self.console.print(text, style=style, markup=False, highlight=False, soft_wrap=True)

    @contextmanager
    def showing(self, runs: Sequence[Record]) -> Iterator[None]:
        self._total, self._ended = len(runs), 0
        self._weight_left = sum(map(_weight, runs))
        self._weight_ended = self._seconds_ended = 0.0
        self._timed = not any(run.budget.iterations for run in runs)
        self._running.clear()
        live = Live(
            console=self.console,
            get_renderable=self._bar,
            refresh_per_second=2,
            transient=True,
            redirect_stderr=sys.stderr.isatty(),  # warnings then appear above the bar
        )
        try:
            with live if self.console.is_terminal else nullcontext():
                yield
        finally:
            if self._noticeboard:
                self._noticeboard.clear()

    def started(self, draft: Record) -> None:
        self._running[draft.id] = _Running(draft, time.time())

    def again(self, run: Record, cause: str) -> None:
        del self._running[run.id]
        self.say(f"{cause}; {run.title} starts again", "yellow")

    def given_up(self, run: Record, cause: str) -> None:
        self.say(f"{self._count_off(run)}: MISSING: {cause}", "red")

    def ended(self, record: Record) -> None:
        wall = time.time() - self._running[record.id].began
        count, outcome = self._count_off(record), record.outcome
        if not outcome:
            self.say(f"{count}: FAILED: {record.error}", "red")
            return
        self._weight_ended += _weight(record)
        searching = (outcome.wall_seconds or 0) + 0.1  # more than that was compiling
        self._seconds_ended += min(wall, searching) * record.algorithm.cores
        score = _score(outcome, record.instance.two_level)
        eta = "" if self.console.is_terminal or not self._running else f"; {self._eta()}"
        self.say(f"{count}: {score} in {outcome.seconds:.1f} s{eta}")

    def publish(self) -> None:
        """Post what is running and the time left, about once a second."""
        if self._noticeboard and time.monotonic() > self._posted_at + _SECONDS_BETWEEN_NOTICES:
            self._posted_at = time.monotonic()
            running = [ActiveRun.of(*entry) for entry in self._running.values()]
            self._noticeboard.post(running, self._seconds_left())

    def _count_off(self, run: Record) -> str:
        del self._running[run.id]
        self._ended += 1
        self._weight_left -= _weight(run)
        return f"[{self._ended:{len(str(self._total))}}/{self._total}] {run.title}"

    def _seconds_left(self) -> float | None:
        """Go by the wall time that runs have taken for their budgets.

        Those that reach cost 0 end early, and on a busy machine a CPU second takes longer.
        """
        running = [(run.algorithm.cores, began) for run, began in list(self._running.values())]
        if not running or not (self._weight_ended or self._timed):
            return None
        pace = self._seconds_ended / self._weight_ended if self._weight_ended else 1.0
        spent = sum(cores * (time.time() - began) for cores, began in running)
        return max(pace * self._weight_left - spent, 0) / sum(cores for cores, _ in running)

    def _eta(self) -> str:
        seconds = self._seconds_left()
        return "ETA unknown" if seconds is None else f"ETA {duration(seconds)}"

    def _bar(self) -> Table:
        state = f"{len(self._running)} running, {self._eta()}" if self._running else "waiting"
        row = Table.grid(padding=(0, 1))
        bar = ProgressBar(self._total, self._ended, width=30)
        row.add_row(bar, f"{self._ended}/{self._total}", state)
        return row


def _score(outcome: Outcome, two_level: bool) -> str:
    if outcome.feasible:
        return f"cost {outcome.cost}"
    text = f"infeasibility {outcome.infeasibility}"
    if outcome.unplaced:
        text += f" ({outcome.unplaced} unplaced)"
    return f"{text}, objective {outcome.objective}" if two_level else text


def _weight(run: Record) -> float:
    """The size of a run's budget, for all its cores."""
    budget = run.budget
    size = budget.itc * TYPICAL_SECONDS if budget.itc else budget.seconds or budget.iterations or 0
    return size * run.algorithm.cores
