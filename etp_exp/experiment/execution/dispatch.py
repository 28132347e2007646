"""Keep every worker busy, and hand a run out again if it is starved or its worker is lost."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from etp_exp.errors import HaltedError
from etp_exp.experiment import calibration, machine
from etp_exp.experiment.cluster.ray import Cluster, ClusterLostError
from etp_exp.experiment.execution.crew import Crew, Member
from etp_exp.experiment.execution.job import Job, failure
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.execution.worker import Node
from etp_exp.experiment.keys import Execution
from etp_exp.log import warn
from etp_exp.records import BudgetInfo, Provenance, Record

_PATIENCE_SECONDS = 60
_ATTEMPTS = 3

MakeJob = Callable[[Record], Job | None]  # None if the run is not to start after all


class Dispatcher:
    """Hands runs to the workers of a cluster, which stay from one call of `run` to the next.

    Attributes:
        starved: The ids of the last call's runs that were starved at every attempt. They have no
            record, and so stay missing.
    """

    def __init__(self, cluster: Cluster, execution: Execution, progress: Progress) -> None:
        self.starved: set[str] = set()
        self._cluster, self._execution, self._progress = cluster, execution, progress
        self._crew = Crew(cluster, execution)
        self._waiting: deque[Record] = deque()
        self._losses: Counter[str] = Counter()  # by run, or by the CPU model being calibrated
        self._starvings: Counter[str] = Counter()  # by run
        self._false_starts = 0
        self._allowances: dict[str, calibration.Allowance | None] = {}
        self._here = machine.provenance()
        self._restarts = 0  # of Ray, since a run last ended

    def run(
        self, drafts: Iterable[Record], make_job: MakeJob, out_of_time: Callable[[], bool]
    ) -> Iterator[Record]:
        """Yield each record as its run ends, by when its worker has the next run."""
        self._waiting, self.starved, crew = deque(drafts), set(), self._crew
        self._losses.clear()
        self._starvings.clear()
        last_busy = time.monotonic()
        self._hand_out(make_job)
        while (self._waiting or self._running()) and not out_of_time():
            if crew.is_due_to_scale():
                self._scale()
            ended = [self._receive(worker) for worker in crew.answering()]
            silence = f"it did not answer for {crew.longest_silence:g} s"
            ended += [self._lose(worker, silence) for worker in crew.silent()]
            self._hand_out(make_job)
            yield from filter(None, ended)
            self._progress.publish()
            if any(worker.node for worker in crew.members):
                last_busy = time.monotonic()
            elif time.monotonic() > last_busy + _PATIENCE_SECONDS:
                warn("waiting for a free core on the cluster")

    def abandon_runs(self) -> None:
        for worker in [worker for worker in self._crew.members if worker.draft]:
            self._crew.remove(worker)

    def _running(self) -> list[Record]:
        return [worker.draft for worker in self._crew.members if worker.draft]

    def _scale(self) -> None:
        try:
            self._crew.scale([*self._waiting, *self._running()])
        except ClusterLostError as error:
            self._restart(str(error))

    def _restart(self, cause: str) -> None:
        self._restarts += 1
        if self._execution.address or self._restarts > _ATTEMPTS:
            raise HaltedError(cause)
        self._progress.say(f"{cause}; it starts again", "yellow")
        for worker in self._crew.members:
            self._requeue(worker)
        self._crew.members.clear()
        self._cluster.restart()

    def _receive(self, worker: Member) -> Record | None:
        assert worker.future
        error = worker.future.exception()
        if error:
            return self._lose(worker, str(error).strip())
        answer, worker.future, worker.silence = worker.future.result(), None, 0
        if worker.node is None:
            self._register(worker, answer)
        elif worker.calibrating:
            cpu = worker.calibrating
            try:  # shards that measure at the same time all take the first figure
                answer = calibration.store(cpu, answer, replace=False)
            except OSError as cause:
                warn(f"the ITC limit could not be stored: {cause}")
            self._allowances[cpu], worker.calibrating = answer, None
            self._progress.say(f"{cpu}: {answer}")
        else:
            worker.draft, worker.lenders, self._restarts = None, [], 0
            if not (answer.outcome and answer.outcome.starved):
                return answer
            assert worker.planned
            self._starve(worker.planned)
        return None

    def _starve(self, run: Record) -> None:
        """Its next attempt goes to the end of the queue, when the machine may be less busy."""
        self._starvings[run.id] += 1
        if self._starvings[run.id] < _ATTEMPTS:
            self._waiting.append(run)
            self._progress.again(run, "other programs took its cores")
        else:
            self.starved.add(run.id)
            self._progress.given_up(run, f"other programs took its cores {_ATTEMPTS} times")

    def _register(self, worker: Member, node: Node) -> None:
        worker.node, self._false_starts = node, 0
        cpu = node.provenance.cpu
        if not self._allowances.get(cpu):
            self._allowances[cpu] = calibration.stored(cpu) or node.allowance
        if len(self._crew.on(node.host)) > node.cores:
            warn(
                f"workers outnumber the physical cores of {node.host} ({node.cores}), so runs "
                "will get less than a core each"
            )

    def _lose(self, worker: Member, cause: str) -> Record | None:
        self._crew.remove(worker)
        cpu, draft = worker.calibrating, worker.draft
        if cpu:
            self._losses[cpu] += 1
            if self._losses[cpu] == _ATTEMPTS:
                advice = "give it with `etp-exp calibrate --seconds`"
                raise HaltedError(f"{cpu}: the ITC limit cannot be estimated; {advice}\n{cause}")
        elif draft:
            self._losses[draft.id] += 1
            if self._losses[draft.id] == _ATTEMPTS:
                return failure(draft, f"its worker was lost {_ATTEMPTS} times", cause)
            self._requeue(worker)
        else:
            self._false_starts += 1
            if self._false_starts >= _ATTEMPTS * (len(self._crew.members) + 1):
                raise HaltedError(f"workers do not start; is etp-exp on every node?\n{cause}")
        return None

    def _requeue(self, worker: Member) -> None:
        if worker.draft and worker.planned and worker.node:
            self._progress.again(worker.draft, f"lost a worker on {worker.node.host}")
            self._waiting.appendleft(worker.planned)

    def _hand_out(self, make_job: MakeJob) -> None:
        """Give each node the first runs that it is large enough for.

        A run on several cores takes a worker for each. Until so many are idle the node starts
        nothing else, or smaller runs would keep it waiting for ever.
        """
        for host, idle in self._crew.idle_by_host().items():
            size = len(self._crew.on(host))
            while idle:
                place = self._first_that_fits(size)
                if place is None or self._waiting[place].algorithm.cores > len(idle):
                    break
                planned, worker = self._waiting[place], idle[0]
                assert worker.node
                allowance = self._allowances[worker.node.provenance.cpu]
                if planned.budget.itc and not allowance:
                    self._calibrate(worker, worker.node.provenance.cpu)
                    break
                del self._waiting[place]
                job = make_job(_on_node(planned, worker.node, allowance, self._here))
                if job:
                    self._start(job, planned, *idle[: planned.algorithm.cores])
                    del idle[: planned.algorithm.cores]

    def _first_that_fits(self, cores: int) -> int | None:
        """Its place in the queue."""
        places = (place for place, run in enumerate(self._waiting) if run.algorithm.cores <= cores)
        return next(places, None)

    def _start(self, job: Job, planned: Record, worker: Member, *lenders: Member) -> None:
        lent = tuple(lender.node.claimed for lender in lenders if lender.node)
        worker.future = self._cluster.call(worker.actor, "run", replace(job, lent_cores=lent))
        worker.draft, worker.planned, worker.lenders = job.draft, planned, list(lenders)
        self._progress.started(job.draft)

    def _calibrate(self, worker: Member, cpu: str) -> None:
        """One worker of each kind of node measures, while the others of that kind wait."""
        if not any(other.calibrating == cpu for other in self._crew.members):
            self._progress.say(f"{cpu}: estimating the ITC limit")
            worker.future, worker.calibrating = self._cluster.call(worker.actor, "calibrate"), cpu


def _on_node(
    draft: Record, node: Node, allowance: calibration.Allowance | None, driver: Provenance
) -> Record:
    """The draft with the node's provenance, and with the seconds that an ITC budget is there."""
    budget = draft.budget
    if budget.itc and allowance:
        seconds = round(budget.itc * allowance.seconds, 6)
        budget = BudgetInfo(seconds, budget.itc, None, allowance.seconds, allowance.source)
    provenance = machine.on_node(draft.provenance, node.provenance, driver)
    return replace(draft, budget=budget, provenance=provenance)
