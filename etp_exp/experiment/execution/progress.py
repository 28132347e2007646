"""Tell the user how a grid is going: a live bar on a terminal, and plain lines elsewhere."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table

from etp_exp.experiment.calibration import TYPICAL_SECONDS
from etp_exp.experiment.planning.status import title
from etp_exp.records import BudgetInfo, Record


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"


class Progress:
    def __init__(self, console: Console) -> None:
        self.console = console
        self._warned: set[str] = set()
        self._running: dict[str, float] = {}  # when each began
        self._total = self._ended = 0
        self._weight_left = self._weight_ended = self._seconds_ended = 0.0
        self._timed = True

    def say(self, text: str, style: str | None = None) -> None:
        self.console.print(text, style=style, markup=False, highlight=False, soft_wrap=True)

    def warn(self, text: str) -> None:
        """Each warning is given once."""
        if text not in self._warned:
            self._warned.add(text)
            self.say(f"warning: {text}", "yellow")

    @contextmanager
    def showing(self, runs: Sequence[Record]) -> Iterator[None]:
        self._total, self._ended = len(runs), 0
        self._weight_left = sum(_weight(run.budget) for run in runs)
        self._weight_ended = self._seconds_ended = 0.0
        self._timed = not any(run.budget.iterations for run in runs)
        self._running.clear()
        live = Live(
            console=self.console, get_renderable=self._bar, refresh_per_second=2, transient=True
        )
        with live if self.console.is_terminal else nullcontext():
            yield

    def started(self, draft: Record) -> None:
        self._running[draft.id] = time.monotonic()

    def lost(self, draft: Record) -> None:
        del self._running[draft.id]
        self.say(f"lost a worker on {draft.provenance.host}; {title(draft)} starts again", "yellow")

    def ended(self, record: Record) -> None:
        self._ended += 1
        wall = time.monotonic() - self._running.pop(record.id)
        self._weight_left -= _weight(record.budget)
        count = f"[{self._ended:{len(str(self._total))}}/{self._total}] {title(record)}"
        if not (outcome := record.outcome):
            self.say(f"{count}: FAILED: {record.error}", "red")
            return
        self._weight_ended += _weight(record.budget)
        self._seconds_ended += min(wall, outcome.seconds + 0.1)  # more than that was compiling
        score = f"cost {outcome.cost}" if outcome.feasible else "infeasible"
        score += f", {outcome.unplaced} unplaced" if outcome.unplaced else ""
        starved = " (starved)" if outcome.starved else ""
        eta = "" if self.console.is_terminal or not self._running else f"; {self._eta()}"
        self.say(f"{count}: {score} in {outcome.seconds:.1f} s{starved}{eta}")

    def _eta(self) -> str:
        """Runs that reach cost 0 end early, so go by the share of their budgets that runs took."""
        began = list(self._running.values())
        if not began or not (self._weight_ended or self._timed):
            return "ETA unknown"
        pace = self._seconds_ended / self._weight_ended if self._weight_ended else 1.0
        spent = sum(time.monotonic() - moment for moment in began)
        return f"ETA {duration(max(pace * self._weight_left - spent, 0) / len(began))}"

    def _bar(self) -> Table:
        state = f"{len(self._running)} running, {self._eta()}" if self._running else "waiting"
        row = Table.grid(padding=(0, 1))
        bar = ProgressBar(self._total, self._ended, width=30)
        row.add_row(bar, f"{self._ended}/{self._total}", state)
        return row


def _weight(budget: BudgetInfo) -> float:
    return budget.itc * TYPICAL_SECONDS if budget.itc else budget.seconds or budget.iterations or 0
