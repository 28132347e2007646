"""Keep every worker busy, and hand a run out again if its worker is lost."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from typing import Protocol

from etp_exp.experiment import calibration
from etp_exp.experiment.cluster.ray import Cluster, Worker
from etp_exp.experiment.config import Execution
from etp_exp.experiment.execution.job import Job, failure
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.execution.slot import Node
from etp_exp.experiment.planning.specs import RunSpec
from etp_exp.records import Record

_TICK_SECONDS = 1.0
_PATIENCE_SECONDS = 60
_ATTEMPTS = 3


class HaltedError(RuntimeError):
    """The grid cannot go on. What is recorded is safe, and the same command resumes."""


class Jobs(Protocol):
    def __call__(
        self, run: RunSpec, node: Node, allowance: calibration.Allowance | None
    ) -> Job | None:
        """Make the run's job for this node, or None if it is not to start after all."""


@dataclass(eq=False)
class _Seat:
    worker: Worker
    future: Future | None  # None while it is idle
    node: Node | None = None  # None until it has greeted
    run: RunSpec | None = None
    draft: Record | None = None
    calibrating: bool = False


class Dispatcher:
    """Its workers stay from one call of `run` to the next."""

    def __init__(self, cluster: Cluster, execution: Execution, progress: Progress) -> None:
        self._cluster, self._execution, self._progress = cluster, execution, progress
        self._seats: list[_Seat] = []
        self._waiting: deque[RunSpec] = deque()
        self._losses: Counter[str] = Counter()  # by run, or by the CPU model being calibrated
        self._false_starts = 0
        self._allowances: dict[str, calibration.Allowance | None] = {}
        self._hired_at = float("-inf")

    def run(
        self, runs: Iterable[RunSpec], jobs: Jobs, out_of_time: Callable[[], bool]
    ) -> Iterator[Record]:
        """Yield each record as its run ends, by when its worker has the next run."""
        self._waiting = deque(runs)
        self._losses.clear()
        last_busy = time.monotonic()
        self._hand_out(jobs)
        while (self._waiting or any(seat.run for seat in self._seats)) and not out_of_time():
            self._hire()
            ended = [record for seat in self._answering() if (record := self._hear(seat))]
            self._hand_out(jobs)
            yield from ended
            if any(seat.node for seat in self._seats):
                last_busy = time.monotonic()
            elif time.monotonic() > last_busy + _PATIENCE_SECONDS:
                self._progress.warn("waiting for a free core on the cluster")

    def dismiss_busy(self) -> None:
        """Abandon the runs that are under way."""
        for seat in [seat for seat in self._seats if seat.run]:
            self._dismiss(seat)

    def _hire(self) -> None:
        if time.monotonic() < self._hired_at + _TICK_SECONDS:
            return
        self._hired_at = time.monotonic()
        needed = len(self._waiting) + sum(seat.run is not None for seat in self._seats)
        for _ in range(min(self._cluster.capacity(), needed) - len(self._seats)):
            worker = self._cluster.hire(self._execution.grace_seconds, self._execution.memory_mb)
            self._seats.append(_Seat(worker, worker.call("greet")))

    def _answering(self) -> list[_Seat]:
        asked = {seat.future: seat for seat in self._seats if seat.future}
        if not asked:
            time.sleep(_TICK_SECONDS / 10)
        return [asked[future] for future in wait(asked, _TICK_SECONDS, FIRST_COMPLETED).done]

    def _hear(self, seat: _Seat) -> Record | None:
        assert seat.future
        if error := seat.future.exception():
            return self._lose(seat, str(error).strip())
        answer, seat.future = seat.future.result(), None
        if seat.node is None:
            self._welcome(seat, answer)
        elif seat.calibrating:
            cpu, seat.calibrating = seat.node.provenance.cpu, False
            try:  # shards that measure at the same time all take the first figure
                answer = calibration.store(cpu, answer, replace=False)
            except OSError as cause:
                self._progress.warn(f"the ITC limit could not be stored: {cause}")
            self._allowances[cpu] = answer
            self._progress.say(f"{cpu}: {answer}")
        else:
            seat.run = None
            return answer
        return None

    def _welcome(self, seat: _Seat, node: Node) -> None:
        seat.node, self._false_starts = node, 0
        host, cpu = node.provenance.host, node.provenance.cpu
        if not self._allowances.get(cpu):
            self._allowances[cpu] = calibration.stored(cpu) or node.allowance
        if sum(s.node.provenance.host == host for s in self._seats if s.node) > node.cores:
            self._progress.warn(
                f"workers outnumber the physical cores of {host} ({node.cores}), so timed runs "
                "will get less than a core each"
            )

    def _lose(self, seat: _Seat, cause: str) -> Record | None:
        self._dismiss(seat)
        if seat.node and seat.calibrating:
            cpu = seat.node.provenance.cpu
            self._losses[cpu] += 1
            if self._losses[cpu] == _ATTEMPTS:
                advice = "give it with `etp-exp calibrate --seconds`"
                raise HaltedError(f"{cpu}: the ITC limit cannot be estimated; {advice}\n{cause}")
            return None
        if not seat.run or not seat.draft:
            self._false_starts += 1
            if self._false_starts >= _ATTEMPTS * (len(self._seats) + 1):
                raise HaltedError(f"workers do not start; is etp-exp on every node?\n{cause}")
            return None
        self._losses[seat.run.id] += 1
        if self._losses[seat.run.id] == _ATTEMPTS:
            return failure(seat.draft, f"its worker was lost {_ATTEMPTS} times", cause)
        self._progress.lost(seat.draft)
        self._waiting.appendleft(seat.run)
        return None

    def _dismiss(self, seat: _Seat) -> None:
        self._seats.remove(seat)
        seat.worker.dismiss()

    def _hand_out(self, jobs: Jobs) -> None:
        for seat in self._seats:
            while self._waiting and seat.node and not seat.future:
                allowance = self._allowances[seat.node.provenance.cpu]
                if self._waiting[0].cell.budget.itc and not allowance:
                    self._calibrate(seat, seat.node.provenance.cpu)
                    break
                run = self._waiting.popleft()
                if job := jobs(run, seat.node, allowance):
                    seat.future = seat.worker.call("run", job)
                    seat.run, seat.draft = run, job.record
                    self._progress.started(job.record)

    def _calibrate(self, seat: _Seat, cpu: str) -> None:
        """One worker of each kind of node measures, while the others of that kind wait."""
        if not any(s.calibrating and s.node and s.node.provenance.cpu == cpu for s in self._seats):
            self._progress.say(f"{cpu}: estimating the ITC limit")
            seat.future, seat.calibrating = seat.worker.call("calibrate"), True
