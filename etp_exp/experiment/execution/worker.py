"""One core's worker. Each run has a process of its own, which is killed if it exceeds a limit."""

import socket
from contextlib import suppress
from dataclasses import dataclass, replace

import psutil

from etp_exp.experiment import calibration, cores, machine
from etp_exp.experiment.execution.job import HEARTBEAT_SECONDS, Heartbeat, Job, failure
from etp_exp.experiment.execution.run_link import RunLink
from etp_exp.experiment.execution.usage import Times, Usage
from etp_exp.records import Provenance, Record

_GRACES_PER_STALL = 10


@dataclass(frozen=True)
class Node:
    """What a worker tells the driver of its machine."""

    host: str
    provenance: Provenance
    cores: int
    allowance: calibration.Allowance | None
    claimed: frozenset[int] = frozenset()  # the hardware threads of the worker's own core


class _StoppedError(Exception):
    """The run's process has died, or must."""


class Worker:
    """With `pin`, its runs keep to one physical core that no other worker has."""

    def __init__(self, grace_seconds: float, memory_mb: float | None, pin: bool = False) -> None:
        self._core = cores.Claim() if pin else None
        self._grace, self._memory_cap = grace_seconds, memory_mb
        self._links: dict[int, RunLink] = {}  # by a run's cores, which libraries learn at import

    def describe_node(self) -> Node:
        if 1 not in self._links:  # it imports its libraries while we gather the facts
            self._links[1] = RunLink(1)
        allowance = calibration.stored(machine.cpu_model())
        here = socket.gethostname(), machine.provenance(), machine.physical_cores()
        self._ready_process(1)
        return Node(*here, allowance, self._claimed())

    def calibrate(self) -> calibration.Allowance:
        return calibration.estimate()

    def ping(self) -> None:
        """Show the driver that this worker is alive. It is called while another method runs."""

    def run(self, job: Job) -> Record:
        algorithm = job.draft.algorithm
        process = self._ready_process(algorithm.cores)
        link = self._links[algorithm.cores]
        draft = replace(job.draft, provenance=replace(job.draft.provenance, started=machine.now()))
        cores.pin(process.pid, [self._claimed(), *job.lent_cores])
        usage = Usage(process, algorithm.cores)
        try:
            record = self._await(link, replace(job, draft=draft), usage)
            printed = link.take_output()
            with suppress(OSError):
                link.send("measured")
        except _StoppedError as error:
            record, printed = failure(draft, str(error)), link.take_output()
            self._links.pop(algorithm.cores).close()
        log = "\n".join(filter(None, [printed, record.log])) or None
        return replace(record, log=log, outcome=usage.complete(record))

    def close(self) -> None:
        while self._links:
            self._links.popitem()[1].close()

    def _claimed(self) -> frozenset[int]:
        return self._core.threads() if self._core else frozenset()

    def _ready_process(self, count: int) -> psutil.Process:
        """The process for the next run on `count` cores. A server that has died is replaced."""
        if count in self._links:
            with suppress(RuntimeError):
                return self._links[count].ready_process()
            self._links.pop(count).close()
        self._links[count] = RunLink(count)
        return self._links[count].ready_process()

    def _await(self, link: RunLink, job: Job, usage: Usage) -> Record:
        last, origin = Heartbeat(0, None), Times()
        try:
            link.send(job)
            while True:
                message = link.receive(2 * HEARTBEAT_SECONDS)
                beat = message if isinstance(message, Heartbeat) else last._replace(compiling=0)
                usage.sample(beat.compiling)
                self._check_memory(usage.peak_mb)
                if isinstance(message, Record):
                    return message
                # The deadline counts from the first stage's start, or from the last iteration.
                counts_anew = last.iterations is None or job.draft.budget.seconds is None
                if counts_anew and beat.iterations != last.iterations:
                    origin = replace(usage.times)
                last = beat
                working, asleep = usage.times.working, usage.times.asleep
                self._check_deadline(job.draft, working - origin.working, asleep - origin.asleep)
        except (EOFError, OSError):
            raise _StoppedError(f"crashed: {link.cause_of_death()}") from None

    def _check_memory(self, peak: float) -> None:
        cap = self._memory_cap
        if cap and peak > cap:
            raise _StoppedError(f"exceeded its memory cap: {peak:.0f} MB, with memory_mb={cap:g}")

    def _check_deadline(self, draft: Record, working: float, asleep: float) -> None:
        """Time that a busy machine kept the run waiting for a core is not held against it."""
        budget, grace = draft.budget.seconds, f"with grace_seconds={self._grace:g}"
        if budget is None:
            if working + asleep > _GRACES_PER_STALL * self._grace:
                raise _StoppedError(f"hung: no iteration for {working + asleep:.0f} s, {grace}")
            return
        hung = f"hung: past the hard deadline of a {budget:g} s budget, {grace}"
        on_cpu_clock = draft.algorithm.clock == "cpu"
        if on_cpu_clock and asleep > budget + self._grace:
            raise _StoppedError(
                f"{hung}. It waited for {asleep:.0f} s, and its budget counts only CPU time: "
                "if the method is meant to wait, write `clock: wall` in its config"
            )
        if (working if on_cpu_clock else working + asleep) > budget + self._grace:
            raise _StoppedError(hung)
