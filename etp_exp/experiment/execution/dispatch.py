"""Keep every worker busy, and hand a run out again if its worker is lost."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from typing import Any

from etp_exp.errors import HaltedError
from etp_exp.experiment import calibration, machine
from etp_exp.experiment.cluster.capacity import Capacity
from etp_exp.experiment.cluster.ray import Cluster, ClusterLostError
from etp_exp.experiment.execution.job import Job, failure
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.execution.worker import Node
from etp_exp.experiment.keys import Execution
from etp_exp.experiment.planning import sources
from etp_exp.records import BudgetInfo, Record

_TICK_SECONDS = 1.0
_PATIENCE_SECONDS = 60
_ATTEMPTS = 3

MakeJob = Callable[[Record], Job | None]  # None if the run is not to start after all


@dataclass(eq=False)
class _WorkerState:
    actor: Any
    future: Future | None  # None while it is idle
    node: Node | None = None  # None until it has started
    draft: Record | None = None  # of the run that it is doing
    planned: Record | None = None  # that draft as it was before it came to this node
    calibrating: str | None = None  # the CPU model whose ITC limit it is estimating


class Dispatcher:
    """Hands runs to the workers of a cluster, which stay from one call of `run` to the next."""

    def __init__(self, cluster: Cluster, execution: Execution, progress: Progress) -> None:
        self._cluster, self._execution, self._progress = cluster, execution, progress
        self._workers: list[_WorkerState] = []
        self._waiting: deque[Record] = deque()
        self._losses: Counter[str] = Counter()  # by run, or by the CPU model being calibrated
        self._false_starts = 0
        self._allowances: dict[str, calibration.Allowance | None] = {}
        self._capacity = Capacity(execution.workers, progress.warn)
        self._scaled_at = float("-inf")
        self._package_hash = machine.package_hash()
        self._restarts = 0  # of Ray, since a run last ended

    def run(
        self, drafts: Iterable[Record], make_job: MakeJob, out_of_time: Callable[[], bool]
    ) -> Iterator[Record]:
        """Yield each record as its run ends, by when its worker has the next run."""
        self._waiting = deque(drafts)
        self._losses.clear()
        last_busy = time.monotonic()
        self._hand_out(make_job)
        while (self._waiting or any(w.draft for w in self._workers)) and not out_of_time():
            try:
                self._scale()
            except ClusterLostError as error:
                self._restart(str(error))
            ended = [record for worker in self._answering() if (record := self._receive(worker))]
            self._hand_out(make_job)
            yield from ended
            if any(worker.node for worker in self._workers):
                last_busy = time.monotonic()
            elif time.monotonic() > last_busy + _PATIENCE_SECONDS:
                self._progress.warn("waiting for a free core on the cluster")

    def abandon_runs(self) -> None:
        for worker in [worker for worker in self._workers if worker.draft]:
            self._remove(worker)

    def _scale(self) -> None:
        """Ask for as many workers as can be used, and give back what an autoscaler could drop."""
        if time.monotonic() < self._scaled_at + _TICK_SECONDS:
            return
        self._scaled_at, cluster, limits = time.monotonic(), self._cluster, self._execution
        needed = len(self._waiting) + sum(worker.draft is not None for worker in self._workers)
        wanted = self._capacity.workers(cluster.nodes(), cluster.may_grow)
        for _ in range(min(wanted, needed) - len(self._workers)):
            actor = cluster.start_worker(limits.grace_seconds, limits.memory_mb)
            self._workers.append(_WorkerState(actor, cluster.call(actor, "describe_node")))
        if cluster.may_grow:
            spare = [w for w in self._workers if not (w.draft or w.calibrating)]
            spare.sort(key=lambda worker: worker.node is not None)
            for worker in spare[: max(len(self._workers) - needed, 0)]:
                self._remove(worker)

    def _restart(self, cause: str) -> None:
        self._restarts += 1
        if self._execution.address or self._restarts > _ATTEMPTS:
            raise HaltedError(cause)
        self._progress.say(f"{cause}; it starts again", "yellow")
        for worker in self._workers:
            self._requeue(worker)
        self._workers.clear()
        self._cluster.restart()

    def _answering(self) -> list[_WorkerState]:
        asked = {worker.future: worker for worker in self._workers if worker.future}
        if not asked:
            time.sleep(_TICK_SECONDS / 10)
        return [asked[future] for future in wait(asked, _TICK_SECONDS, FIRST_COMPLETED).done]

    def _receive(self, worker: _WorkerState) -> Record | None:
        assert worker.future
        if error := worker.future.exception():
            return self._lose(worker, str(error).strip())
        answer, worker.future = worker.future.result(), None
        if worker.node is None:
            self._register(worker, answer)
        elif cpu := worker.calibrating:
            try:  # shards that measure at the same time all take the first figure
                answer = calibration.store(cpu, answer, replace=False)
            except OSError as cause:
                self._progress.warn(f"the ITC limit could not be stored: {cause}")
            self._allowances[cpu], worker.calibrating = answer, None
            self._progress.say(f"{cpu}: {answer}")
        else:
            worker.draft, self._restarts = None, 0
            return answer
        return None

    def _register(self, worker: _WorkerState, node: Node) -> None:
        worker.node, self._false_starts = node, 0
        host, cpu = node.provenance.host, node.provenance.cpu
        if not self._allowances.get(cpu):
            self._allowances[cpu] = calibration.stored(cpu) or node.allowance
        if sum(w.node.provenance.host == host for w in self._workers if w.node) > node.cores:
            self._progress.warn(
                f"workers outnumber the physical cores of {host} ({node.cores}), so timed runs "
                "will get less than a core each"
            )

    def _lose(self, worker: _WorkerState, cause: str) -> Record | None:
        self._remove(worker)
        if cpu := worker.calibrating:
            self._losses[cpu] += 1
            if self._losses[cpu] == _ATTEMPTS:
                advice = "give it with `etp-exp calibrate --seconds`"
                raise HaltedError(f"{cpu}: the ITC limit cannot be estimated; {advice}\n{cause}")
        elif draft := worker.draft:
            self._losses[draft.id] += 1
            if self._losses[draft.id] == _ATTEMPTS:
                return failure(draft, f"its worker was lost {_ATTEMPTS} times", cause)
            self._requeue(worker)
        else:
            self._false_starts += 1
            if self._false_starts >= _ATTEMPTS * (len(self._workers) + 1):
                raise HaltedError(f"workers do not start; is etp-exp on every node?\n{cause}")
        return None

    def _requeue(self, worker: _WorkerState) -> None:
        if worker.draft and worker.planned:
            self._progress.lost(worker.draft)
            self._waiting.appendleft(worker.planned)

    def _remove(self, worker: _WorkerState) -> None:
        self._workers.remove(worker)
        self._cluster.stop_worker(worker.actor)

    def _hand_out(self, make_job: MakeJob) -> None:
        for worker in self._workers:
            while self._waiting and worker.node and not worker.future:
                allowance = self._allowances[worker.node.provenance.cpu]
                if self._waiting[0].budget.itc and not allowance:
                    self._calibrate(worker, worker.node.provenance.cpu)
                    break
                planned = self._waiting.popleft()
                if job := make_job(_on_node(planned, worker.node, allowance, self._package_hash)):
                    worker.future = self._cluster.call(worker.actor, "run", job)
                    worker.draft, worker.planned = job.draft, planned
                    self._progress.started(job.draft)

    def _calibrate(self, worker: _WorkerState, cpu: str) -> None:
        """One worker of each kind of node measures, while the others of that kind wait."""
        if not any(other.calibrating == cpu for other in self._workers):
            self._progress.say(f"{cpu}: estimating the ITC limit")
            worker.future, worker.calibrating = self._cluster.call(worker.actor, "calibrate"), cpu


def _on_node(
    draft: Record, node: Node, allowance: calibration.Allowance | None, ours: str
) -> Record:
    """The draft with the node's provenance, and with the seconds that an ITC budget is there."""
    budget = draft.budget
    if budget.itc and allowance:
        seconds = round(budget.itc * allowance.seconds, 6)
        budget = BudgetInfo(seconds, budget.itc, None, allowance.seconds, allowance.source)
    code, used = draft.provenance.code_hash, draft.provenance.used_code
    if node.provenance.code_hash != ours:  # the node has another version of the package
        code, used = sources.hash_texts([node.provenance.code_hash.encode(), code.encode()]), None
    provenance = replace(node.provenance, started=machine.now(), code_hash=code, used_code=used)
    return replace(draft, budget=budget, provenance=provenance)
